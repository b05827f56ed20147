//! The LL(1) table.

use super::Cfg;
use super::first_follow::Lookahead;
use crate::theory::{Budget, Part, Res, Steps, Table, Var, Verdict};
use std::collections::BTreeMap;

pub struct Ll1<'a> {
    grammar: &'a Cfg,
    sets: Lookahead,
    /// The rules for each variable and next letter.
    cells: BTreeMap<(Var, usize), Vec<usize>>,
}

impl<'a> Ll1<'a> {
    pub fn of(grammar: &'a Cfg, budget: &Budget, steps: &mut Steps) -> Res<Self> {
        let sets = Lookahead::of(grammar, budget, steps)?;
        let mut cells = BTreeMap::<_, Vec<usize>>::new();
        for (index, rule) in grammar.rules.iter().enumerate() {
            for letter in sets.first_then(&rule.right, &sets.follow[rule.left.index()]).ones() {
                budget.spend(80)?;
                cells.entry((rule.left, letter)).or_default().push(index);
            }
        }
        steps.heading("LL(1) table");
        steps.say("A → α goes into row A under each terminal of FIRST(α), and under FOLLOW(A) if α can vanish.");
        Ok(Self { grammar, sets, cells })
    }

    pub fn table(&self) -> Table {
        let letters = 0..=self.sets.end();
        let cell = |var, letter| {
            let sides = |rules: &Vec<usize>| {
                self.grammar.show_alternatives(var, rules.iter().map(|&r| &self.grammar.rules[r].right))
            };
            self.cells.get(&(var, letter)).map_or(String::new(), sides)
        };
        let row =
            |var| std::iter::once(self.grammar.name(var).into()).chain(letters.clone().map(|a| cell(var, a))).collect();
        let header = std::iter::once(String::new()).chain(letters.clone().map(|letter| self.sets.name(letter, "$")));
        Table::new(header, self.grammar.vars().map(row))
    }

    pub fn verdict(&self) -> Verdict {
        let Some((&(var, letter), rules)) = self.cells.iter().find(|(_, rules)| rules.len() > 1) else {
            return Verdict::yes("no cell of the LL(1) table holds two rules");
        };
        let [a, b] = [0, 1].map(|which| self.grammar.show_rule(&self.grammar.rules[rules[which]]));
        let next = self.sets.name(letter, "$");
        let verdict = Verdict::no(format!("conflict for {} on {next}: both {a} and {b} apply", self.grammar.name(var)));
        rules[..2]
            .iter()
            .fold(verdict, |verdict, &rule| verdict.blaming(0, Part::Rule(rule), format!("applies on {next}")))
    }
}
