//! Grammars whose right sides are regexes.

use super::{Builder, Cfg, Vocabulary};
use crate::theory::regular::regex::{Kind, Notation, Regex};
use crate::theory::{Budget, Res, Steps, Sym, Table, Var};

#[derive(Clone)]
pub struct Ebnf {
    pub vocabulary: Vocabulary,
    /// One entry for each alternative.
    pub rules: Vec<(Var, Regex)>,
}

impl Ebnf {
    /// A plain grammar with the same variables, whose first rules stand for `rules`, in that order.
    pub fn to_cfg(&self, budget: &Budget, steps: &mut Steps) -> Res<Cfg> {
        let mut builder = Builder::like(&self.vocabulary);
        let mut helpers = indexmap::IndexMap::new();
        for (left, regex) in &self.rules {
            let right = flatten(regex, &mut builder, &mut helpers);
            builder.paid_rule(*left, right, budget)?;
        }
        let mut done = 0;
        while let Some((regex, &var)) = helpers.get_index(done) {
            let regex: Regex = regex.clone();
            done += 1;
            let sides: Vec<_> =
                regex.kind().parts().iter().map(|part| flatten(part, &mut builder, &mut helpers)).collect();
            for side in sides {
                let again = [&side[..], &[Sym::V(var)]].concat();
                let rights = match regex.kind() {
                    Kind::Star(_) => vec![again, Vec::new()],
                    Kind::Plus(_) => vec![again, side],
                    Kind::Repeat(..) => vec![side, Vec::new()],
                    _ => vec![side],
                };
                rights.into_iter().try_for_each(|right| builder.paid_rule(var, right, budget))?;
            }
        }
        let grammar = builder.raw();
        steps.say("Each group, option and repetition gets a variable of its own: α* becomes H → αH | ε.");
        steps.table(|| {
            let leaf = |sym| grammar.show_sym(sym);
            let (notation, sides) =
                (Notation { or: " | ", then: " ", plus: "+", leaf: &leaf, ..Notation::SOURCE }, grammar.alternatives());
            let row = |(regex, &var): (&Regex, &Var)| {
                vec![regex.spelled(&notation), grammar.show_alternatives(var, &sides[var.index()])]
            };
            Table::new(["part", "becomes"], helpers.iter().map(row))
        });
        Ok(grammar)
    }
}

/// `regex` as a string of symbols, with a helper variable for each part that is no concatenation.
fn flatten(regex: &Regex, builder: &mut Builder, helpers: &mut indexmap::IndexMap<Regex, Var>) -> Vec<Sym> {
    match regex.kind() {
        Kind::Epsilon => Vec::new(),
        Kind::Leaf(sym) => vec![*sym],
        Kind::Concat(parts) => parts.iter().flat_map(|part| flatten(part, builder, helpers)).collect(),
        _ => vec![Sym::V(*helpers.entry(regex.clone()).or_insert_with(|| builder.numbered('H')))],
    }
}
