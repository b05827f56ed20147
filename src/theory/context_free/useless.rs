//! Removing the variables that take part in no derivation of a word.

use super::{Cfg, analysis};
use crate::theory::Steps;

/// Drops what is not generating, and only then what is not reachable; the other order can leave some behind.
pub fn remove_useless(grammar: &Cfg, steps: &mut Steps) -> Cfg {
    let generating = analysis::generating(grammar, steps);
    let finishing = grammar.filtered(|rule| rule.vars().all(|var| generating.has(var)));
    if finishing.rules.len() < grammar.rules.len() {
        steps.say("Drop every rule that holds another variable.");
        steps.show(&finishing);
    }
    let reachable = analysis::reachable(&finishing, steps);
    let result = finishing.filtered(|rule| reachable.has(rule.left));
    if result.rules.len() < finishing.rules.len() {
        steps.say("Drop the rules of the other variables.");
    } else if result.rules.len() == grammar.rules.len() {
        steps.say("Every rule is useful.");
    }
    result
}

pub fn trimmed(grammar: &Cfg) -> Cfg {
    remove_useless(grammar, &mut Steps::off())
}
