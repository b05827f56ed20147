//! From noncontracting rules to rules of the form αAβ → αγβ.

use super::{Grammar, Rule};
use crate::theory::context_free::Builder;
use crate::theory::{Budget, Res, Steps, Sym, Table};

pub fn is_context_sensitive(Rule { left, right }: &Rule) -> bool {
    let replaces =
        |at: usize| left[at].var().is_some() && right.starts_with(&left[..at]) && right.ends_with(&left[at + 1..]);
    left.len() <= right.len() && (0..left.len()).any(replaces)
}

/// For a noncontracting grammar.
pub fn to_context_sensitive(grammar: &Grammar, budget: &Budget, steps: &mut Steps) -> Res<Grammar> {
    let offenders: Vec<usize> = grammar.offenders(is_context_sensitive).collect();
    if offenders.is_empty() {
        steps.say("Every rule has the form αAβ → αγβ already.");
        return Ok(grammar.clone());
    }
    let mut builder = Builder::<Rule>::like(grammar);
    let hides_terminals = offenders.iter().flat_map(|&index| &grammar.rules[index].left).any(|sym| sym.var().is_none());
    if hides_terminals {
        steps.say("Terminals cannot be rewritten, so each terminal a is replaced by a variable with the rule X → a.");
    }
    steps.say(
        "A rule of another form changes one symbol at a time: first each symbol of its left side into a variable of its \
         own, and then each of those into the right side.",
    );
    let mut chains = Vec::new();
    for (index, rule) in grammar.rules.iter().enumerate() {
        budget.spend(200 + 32 * rule.left.len() * (rule.left.len() + rule.right.len()))?;
        let [left, right] = [&rule.left, &rule.right]
            .map(|side| if hides_terminals { builder.without_terminals(side) } else { side.clone() });
        if offenders.binary_search(&index).is_err() {
            builder.rewrite(&left, &right);
            continue;
        }
        let (mut forms, last) = (vec![left.clone()], left.len() - 1);
        for turn in 0..2 * left.len() {
            let (mut form, at) = (forms[turn].clone(), turn % left.len());
            if turn < left.len() {
                form[at] = Sym::V(builder.numbered('Z'));
            } else {
                form.splice(at..=at, right[at..if at == last { right.len() } else { at + 1 }].iter().copied());
            }
            builder.rewrite(&forms[turn], &form);
            forms.push(form);
        }
        chains.push((rule, forms));
    }
    let result = builder.grammar();
    steps.table(|| {
        let chain =
            |forms: &[Vec<Sym>]| forms.iter().map(|form| result.show_form(form)).collect::<Vec<_>>().join(" → ");
        Table::new(["rule", "becomes"], chains.iter().map(|(rule, forms)| vec![grammar.show_rule(rule), chain(forms)]))
    });
    Ok(result)
}

impl Builder<Rule> {
    fn without_terminals(&mut self, form: &[Sym]) -> Vec<Sym> {
        let mut hide = |&sym: &Sym| {
            let Sym::T(symbol) = sym else { return sym };
            let stand_in = Sym::V(self.stand_in(symbol).0);
            self.rewrite(&[stand_in], &[sym]);
            stand_in
        };
        form.iter().map(&mut hide).collect()
    }
}
