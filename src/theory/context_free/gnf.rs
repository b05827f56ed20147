//! Greibach normal form.

use super::left_recursion::{self, SUBSTITUTION_STEPS};
use super::{Builder, Cfg, cnf, forms, useless};
use crate::theory::{Budget, Res, Steps, Var, graph};

pub fn gnf(grammar: &Cfg, budget: &Budget, steps: &mut Steps) -> Res<Cfg> {
    if forms::Form::Greibach.offender(grammar).is_none() {
        steps.say("The grammar is in Greibach normal form already.");
        return Ok(grammar.clone());
    }
    let proper = cnf::proper(grammar, budget, steps)?;
    steps.heading("4. Remove left recursion");
    let mut draft = steps.draft();
    let textbook = budget.attempt(SUBSTITUTION_STEPS + 1000 * proper.size() as u64, || {
        if !left_recursion::is_left_recursive(&proper) {
            draft.say("No variable is left recursive.");
            return lead_with_terminals(&proper, budget, &mut draft);
        }
        let grammar = left_recursion::by_substitution(&proper, false, budget, &mut draft)?;
        draft.show(&grammar);
        lead_with_terminals(&grammar, budget, &mut draft)
    })?;
    let grammar = match textbook {
        Some(grammar) => {
            steps.append(draft);
            grammar
        }
        None => lead_with_terminals(&left_recursion::by_left_corners(&proper, budget, steps)?, budget, steps)?,
    };
    steps.heading("6. Replace the later terminals");
    steps.say("Each terminal a behind the first symbol is replaced by a new variable with the rule X → a.");
    let mut builder = Builder::like(&grammar);
    for rule in &grammar.rules {
        let right =
            rule.right.iter().enumerate().map(|(at, &sym)| if at == 0 { sym } else { builder.as_variable(sym) });
        let right = right.collect();
        builder.paid_rule(rule.left, right, budget)?;
    }
    Ok(builder.finish())
}

/// Substitutes leading variables, those that lead with no other first. Needs a grammar without left recursion.
fn lead_with_terminals(grammar: &Cfg, budget: &Budget, steps: &mut Steps) -> Res<Cfg> {
    let (order, _) = graph::components(&left_recursion::left_corners(grammar));
    let (mut builder, mut sides) = (Builder::like(grammar), grammar.alternatives());
    for &var in order.iter().flatten() {
        sides[var] = left_recursion::expand_leading(&sides[var], &sides, |_| true, budget)?;
        sides[var].iter().try_for_each(|side| builder.paid_rule(Var::new(var), side.clone(), budget))?;
    }
    let result = useless::trimmed(&builder.finish());
    steps.heading("5. Make every rule start with a terminal");
    steps.tell(|| {
        let order = crate::theory::names::listed(order.iter().flatten().map(|&var| &grammar.variables[var]), 30);
        format!(
            "Replace each leading variable by its right sides, in the order {order}. Drop what is no longer needed."
        )
    });
    steps.show(&result);
    Ok(result)
}
