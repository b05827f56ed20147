//! Whether a grammar's language is finite.

use super::{Cfg, analysis};
use crate::theory::{Sym, graph};

/// The rules of a cycle A ⇒⁺ αAβ in which αβ can derive a symbol, each with the position of the next variable.
pub fn growing_cycle(grammar: &Cfg) -> Option<Vec<(usize, usize)>> {
    let useful = analysis::useful_rules(grammar);
    let kept: Vec<usize> = (0..useful.len()).filter(|&rule| useful[rule]).collect();
    let part =
        Cfg { vocabulary: grammar.vocabulary.clone(), rules: kept.iter().map(|&r| grammar.rules[r].clone()).collect() };
    let (solid, by_left) = (analysis::derive_a_symbol(&part), part.rules_by_left());
    let (_, component) = graph::components(&part.dependencies());
    let occurrences = |rule: usize| {
        part.rules[rule].right.iter().enumerate().filter_map(move |(at, sym)| Some(((rule, at), sym.var()?.index())))
    };
    for (index, rule) in part.rules.iter().enumerate() {
        let is_solid = |sym: &Sym| sym.var().is_none_or(|var| solid[var.index()]);
        let solid_count = rule.right.iter().filter(|sym| is_solid(sym)).count();
        let grows = |&((_, at), var): &((usize, usize), usize)| {
            component[var] == component[rule.left.index()] && solid_count > usize::from(is_solid(&rule.right[at]))
        };
        if let Some((first, var)) = occurrences(index).find(grows) {
            let edges = |var: usize| by_left[var].iter().flat_map(|&rule| occurrences(rule));
            let back = graph::shortest_path([var], |at| at == rule.left.index(), edges)?;
            return Some([first].into_iter().chain(back).map(|(rule, at)| (kept[rule], at)).collect());
        }
    }
    None
}
