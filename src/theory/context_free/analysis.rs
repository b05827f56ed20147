//! Nullable, generating and reachable variables, each in linear time.

use super::Cfg;
use crate::theory::{Steps, Sym, Table, Var};

/// A set of variables, with the rounds in which they were found and the rule that showed each.
pub struct Found {
    pub holds: Vec<bool>,
    rounds: Vec<Vec<(Var, Option<usize>)>>,
}

impl Found {
    pub fn has(&self, var: Var) -> bool {
        self.holds[var.index()]
    }

    /// Whether `sym` is a variable of the set.
    pub fn has_sym(&self, sym: &Sym) -> bool {
        sym.var().is_some_and(|var| self.has(var))
    }

    pub fn vars(&self) -> impl Iterator<Item = Var> + '_ {
        (0..self.holds.len()).map(Var::new).filter(|&var| self.has(var))
    }

    fn explain(self, grammar: &Cfg, adjective: &str, definition: &str, steps: &mut Steps) -> Self {
        steps.say(definition);
        if !self.rounds.is_empty() {
            steps.table(|| {
                let row = |(round, found): (usize, &Vec<(Var, Option<usize>)>)| {
                    let reason =
                        |rule: Option<usize>| rule.map_or("start".into(), |r| grammar.show_rule(&grammar.rules[r]));
                    let rules = indexmap::IndexSet::<_>::from_iter(found.iter().map(|&(_, rule)| rule));
                    let reasons = crate::theory::names::listed(rules.into_iter().map(reason), 20);
                    vec![(round + 1).to_string(), grammar.show_vars(found.iter().map(|&(var, _)| var)), reasons]
                };
                Table::new(["round", "new", "because of"], self.rounds.iter().enumerate().map(row))
            });
        }
        steps.tell(|| format!("The {adjective} variables are {}.", grammar.show_vars(self.vars())));
        self
    }
}

/// The variables with a rule whose symbols all qualify, where terminals qualify if `terminals` says so.
fn bottom_up(grammar: &Cfg, terminals: bool) -> Found {
    let mut uses = vec![Vec::new(); grammar.variables.len()];
    let mut missing = Vec::new();
    for (index, rule) in grammar.rules.iter().enumerate() {
        rule.vars().for_each(|var| uses[var.index()].push(index));
        missing.push(if terminals { rule.vars().count() } else { rule.right.len() });
    }
    let mut found = Found { holds: vec![false; uses.len()], rounds: Vec::new() };
    let mut ready: Vec<usize> = (0..missing.len()).filter(|&rule| missing[rule] == 0).collect();
    loop {
        ready.sort_unstable();
        let mut round = Vec::new();
        for rule in std::mem::take(&mut ready) {
            let left = grammar.rules[rule].left;
            if !std::mem::replace(&mut found.holds[left.index()], true) {
                round.push((left, Some(rule)));
                for &user in &uses[left.index()] {
                    missing[user] -= 1;
                    ready.extend((missing[user] == 0).then_some(user));
                }
            }
        }
        if round.is_empty() {
            return found;
        }
        found.rounds.push(round);
    }
}

pub fn nullable(grammar: &Cfg, steps: &mut Steps) -> Found {
    let definition = "A variable is nullable if one of its right sides is ε or holds only nullable variables.";
    bottom_up(grammar, false).explain(grammar, "nullable", definition, steps)
}

pub fn generating(grammar: &Cfg, steps: &mut Steps) -> Found {
    let definition =
        "A variable is generating if one of its right sides holds only terminals and generating variables.";
    bottom_up(grammar, true).explain(grammar, "generating", definition, steps)
}

pub fn reachable(grammar: &Cfg, steps: &mut Steps) -> Found {
    let by_left = grammar.rules_by_left();
    let mut found = Found { holds: vec![false; by_left.len()], rounds: Vec::new() };
    found.holds[grammar.start.index()] = true;
    let mut round = vec![(grammar.start, None)];
    while !round.is_empty() {
        let rules = round.iter().flat_map(|(var, _)| &by_left[var.index()]);
        let seen = rules.flat_map(|&rule| grammar.rules[rule].vars().map(move |var| (var, Some(rule))));
        let next = seen.filter(|(var, _)| !std::mem::replace(&mut found.holds[var.index()], true)).collect();
        found.rounds.push(std::mem::replace(&mut round, next));
    }
    let definition = "The start variable is reachable, and so is every variable on a right side of a reachable one.";
    found.explain(grammar, "reachable", definition, steps)
}

/// Which rules occur in the derivation of some word.
pub fn useful_rules(grammar: &Cfg) -> Vec<bool> {
    let generating = bottom_up(grammar, true);
    let finishes: Vec<bool> = grammar.rules.iter().map(|rule| rule.vars().all(|var| generating.has(var))).collect();
    let by_left = grammar.rules_by_left();
    let reached = crate::theory::graph::reachable(by_left.len(), [grammar.start.index()], |var| {
        by_left[var].iter().filter(|&&rule| finishes[rule]).flat_map(|&rule| grammar.rules[rule].vars().map(Var::index))
    });
    grammar.rules.iter().zip(finishes).map(|(rule, finishes)| finishes && reached[rule.left.index()]).collect()
}

/// Which variables of a grammar without useless ones derive a word other than ε.
pub fn derive_a_symbol(grammar: &Cfg) -> Vec<bool> {
    let mut users = vec![Vec::new(); grammar.variables.len()];
    grammar.rules.iter().for_each(|rule| rule.vars().for_each(|var| users[var.index()].push(rule.left.index())));
    let direct = grammar.rules.iter().filter(|rule| rule.vars().count() < rule.right.len());
    crate::theory::graph::reachable(users.len(), direct.map(|rule| rule.left.index()), |var| users[var].iter().copied())
}
