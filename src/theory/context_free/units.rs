//! Unit pairs, and removing unit rules.

use super::{Builder, Cfg};
use crate::theory::{Budget, Res, Steps, Table, Var, names};
use indexmap::IndexMap;

/// For each A, every B with A ⇒* B by unit rules, and how many it takes.
pub fn unit_pairs(grammar: &Cfg, budget: &Budget) -> Res<Vec<IndexMap<Var, usize>>> {
    let mut successors = vec![Vec::new(); grammar.variables.len()];
    grammar.rules.iter().for_each(|rule| successors[rule.left.index()].extend(rule.unit()));
    let from = |var: Var| {
        let (mut reached, mut done) = (IndexMap::from([(var, 0)]), 0);
        while let Some((&at, &distance)) = reached.get_index(done) {
            budget.spend(40 + 4 * successors[at.index()].len())?;
            successors[at.index()].iter().for_each(|&next| _ = reached.entry(next).or_insert(distance + 1));
            done += 1;
        }
        Ok(reached)
    };
    grammar.vars().map(from).collect()
}

pub fn rounds_table(grammar: &Cfg, pairs: &[IndexMap<Var, usize>]) -> Table {
    let row = |round: usize| {
        let found = grammar.vars().flat_map(|a| pairs[a.index()].iter().map(move |(&b, &far)| (a, b, far)));
        let shown = found
            .filter(|&(_, _, far)| far == round)
            .map(|(a, b, _)| format!("({},{})", grammar.name(a), grammar.name(b)));
        vec![(round + 1).to_string(), names::listed(shown, 200)]
    };
    Table::new(["round", "new unit pairs"], (0..).map(row).take_while(|row| !row[1].is_empty()))
}

pub fn remove_units(grammar: &Cfg, budget: &Budget, steps: &mut Steps) -> Res<Cfg> {
    if grammar.rules.iter().all(|rule| rule.unit().is_none()) {
        steps.say("There is no unit rule.");
        return Ok(grammar.clone());
    }
    let (pairs, by_left) = (unit_pairs(grammar, budget)?, grammar.rules_by_left());
    steps.say("(A,A) is a unit pair, and with (A,B) and a rule B → C so is (A,C).");
    steps.table(|| rounds_table(grammar, &pairs));
    steps.say("For each pair (A,B), A gets all rules of B that are not unit rules.");
    let mut builder = Builder::like(grammar);
    for left in grammar.vars() {
        let rules = pairs[left.index()].keys().flat_map(|var| &by_left[var.index()]).map(|&rule| &grammar.rules[rule]);
        rules
            .filter(|rule| rule.unit().is_none())
            .try_for_each(|rule| builder.paid_rule(left, rule.right.clone(), budget))?;
    }
    Ok(builder.finish())
}
