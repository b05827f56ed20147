//! Breadth-first search through the configurations of a nondeterministic Turing machine.

use super::tm_run::{Ending, Outcome, Runner};
use crate::theory::{Budget, Res, Symbol};

pub(super) fn search(runner: &Runner, word: &[Symbol], limit: u64, budget: &Budget) -> Res<Outcome> {
    // Each configuration, with the one before it and the move between them.
    let mut seen = indexmap::IndexMap::with_hasher(rustc_hash::FxBuildHasher);
    seen.insert(runner.first(word).trimmed(), None);
    let mut at = 0;
    let ending = loop {
        let Some((now, _)) = seen.get_index(at) else {
            at -= 1;
            break Ending::Exhausted;
        };
        if runner.accepts(now) {
            break Ending::Halted;
        } else if at as u64 >= limit && !(at + 1 == seen.len() && runner.choices(now).is_empty()) {
            break Ending::OutOfSteps(limit);
        }
        let now = now.clone();
        for &index in runner.choices(&now) {
            budget.spend(150 * now.tapes.len() + 4 * now.size())?;
            let mut next = now.clone();
            runner.apply(&mut next, index);
            seen.entry(next.trimmed()).or_insert(Some((at, index)));
        }
        at += 1;
    };
    let mut path: Vec<usize> =
        std::iter::successors(seen[at], |&(before, _)| seen[before]).map(|(_, index)| index).collect();
    path.reverse();
    let last = seen.swap_remove_index(at).map_or_else(|| runner.first(word), |(last, _)| last);
    Ok(Outcome { ending, last, moves: path.len() as u64, path: Some(path), checkpoint: None })
}
