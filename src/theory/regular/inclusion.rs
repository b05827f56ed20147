//! Equivalence and inclusion of NFAs, without determinising them first.
//!
//! Pairs of state sets are explored in word order, and a pair is skipped if it follows from earlier ones. A word that
//! separates a skipped pair separates an earlier one too, so the first difference found is the first in word order.
//! Forwards or backwards, with or without simulation, can differ exponentially; the four take turns.

use super::{Nfa, Walker, epsilon, simulation};
use crate::theory::graph::UnionFind;
use crate::theory::states::Explorer;
use crate::theory::{Budget, Res, StateId, Steps, Symbol, Word};
use fixedbitset::FixedBitSet;

/// The first word that is in `left` but not in `right`; with `either_way`, the first that is in exactly one.
pub fn first_difference(left: &Nfa, right: &Nfa, either_way: bool, budget: &Budget) -> Res<Option<Word>> {
    let (left, right) = (left.trimmed(), right.trimmed());
    let problem = |backwards: bool| Problem::new(&left, &right, either_way, backwards);
    let problems = [problem(false), problem(true)];
    let size = (problems[0].nfa.edges().len() + problems[0].nfa.len() * problems[0].nfa.alphabet.len()) as u64;
    let mut allowance = 20_000 + 200 * size;
    loop {
        for (clever, problem) in [false, true].into_iter().flat_map(|clever| problems.iter().map(move |p| (clever, p)))
        {
            let search = || if clever { problem.up_to_congruence(budget) } else { problem.up_to_equivalence(budget) };
            if let Some(answer) = budget.attempt(allowance, search)? {
                return Ok(answer);
            }
        }
        budget.spend(allowance as usize / 8)?;
        allowance = allowance.saturating_mul(4);
    }
}

pub(super) struct Problem {
    /// Both automata, side by side.
    nfa: Nfa,
    starts: [Vec<StateId>; 2],
    backwards: bool,
}

impl Problem {
    pub(super) fn new(left: &Nfa, right: &Nfa, either_way: bool, backwards: bool) -> Self {
        let nfa = if backwards { left.beside(right).reversed() } else { left.beside(right) };
        let (own, others): (Vec<_>, Vec<_>) = nfa.starts.iter().partition(|state| state.index() < left.len());
        // A ⊆ B holds exactly if A ∪ B = B.
        let starts = [if either_way { own } else { nfa.starts.clone() }, others];
        Self { nfa, starts, backwards }
    }

    /// Hopcroft and Karp's method: a pair is skipped if it follows by symmetry and transitivity.
    pub(super) fn up_to_equivalence(&self, budget: &Budget) -> Res<Option<Word>> {
        let mut walker = Walker::new(&self.nfa);
        let start = self.starts.clone().map(|states| walker.closure(states));
        let (mut sets, mut classes) = (Explorer::new([]), UnionFind::default());
        self.search(
            start,
            |set, symbol| budget.spend(walker.cost(set) + 4 * set.len()).map(|()| walker.step(set, symbol)),
            |set| self.nfa.any_accepts(set),
            |pair| {
                let [a, b] = pair.clone().map(|set| sets.id(set).index());
                Ok(classes.merge(a, b))
            },
        )
    }

    /// Bonchi and Pous's method, on sets closed under simulation: a pair may also follow by taking unions.
    pub(super) fn up_to_congruence(&self, budget: &Budget) -> Res<Option<Word>> {
        let nfa = epsilon::remove_epsilon(&self.nfa, budget, &mut Steps::off())?;
        let below = simulation::simulated(&nfa, budget)?;
        let blocks = 1 + nfa.len() / 64;
        let saturated = |states: &mut dyn Iterator<Item = StateId>| {
            let mut set = FixedBitSet::with_capacity(nfa.len());
            for state in states {
                if !set.contains(state.index()) {
                    set.union_with(&below[state.index()]);
                }
            }
            set
        };
        let mut known: Vec<[FixedBitSet; 2]> = Vec::new();
        self.search(
            self.starts.clone().map(|states| saturated(&mut states.into_iter())),
            |set, symbol| {
                budget.spend(24 + 8 * blocks + set.count_ones(..) * (4 + blocks))?;
                Ok(saturated(&mut set.ones().flat_map(|state| nfa.targets(StateId::new(state), Some(symbol)))))
            },
            |set| set.ones().any(|state| nfa.accepting[state]),
            |pair| {
                let covers = |from, to| grows_to(from, to, &known, blocks, budget);
                let is_new = !(covers(&pair[0], &pair[1])? && covers(&pair[1], &pair[0])?);
                known.extend(is_new.then(|| pair.clone()));
                Ok(is_new)
            },
        )
    }

    fn search<S>(
        &self,
        start: [S; 2],
        mut step: impl FnMut(&S, Symbol) -> Res<S>,
        accepts: impl Fn(&S) -> bool,
        mut is_new: impl FnMut(&[S; 2]) -> Res<bool>,
    ) -> Res<Option<Word>> {
        if accepts(&start[0]) != accepts(&start[1]) {
            return Ok(Some(Word::new()));
        }
        let symbols = self.nfa.alphabet.symbols();
        let mut trail: Vec<(Option<usize>, Symbol)> = Vec::new();
        let mut level: Vec<(Option<usize>, [S; 2])> = if is_new(&start)? { vec![(None, start)] } else { Vec::new() };
        while !level.is_empty() {
            let mut next_level = Vec::new();
            for turn in 0..level.len() * symbols.len() {
                // Backwards, the new symbol stands first in the word, so it decides the order.
                let ((parent, pair), symbol) = match self.backwards {
                    true => (&level[turn % level.len()], symbols[turn / level.len()]),
                    false => (&level[turn / symbols.len()], symbols[turn % symbols.len()]),
                };
                let next = [step(&pair[0], symbol)?, step(&pair[1], symbol)?];
                if accepts(&next[0]) != accepts(&next[1]) {
                    let path = std::iter::successors(Some((*parent, symbol)), |(parent, _)| Some(trail[(*parent)?]));
                    let mut word: Word = path.map(|(_, symbol)| symbol).collect();
                    if !self.backwards {
                        word.reverse();
                    }
                    return Ok(Some(word));
                }
                if is_new(&next)? {
                    next_level.push((Some(trail.len()), next));
                    trail.push((*parent, symbol));
                }
            }
            level = next_level;
        }
        Ok(None)
    }
}

/// Whether `from` comes to hold `to` if, wherever it holds one side of a known pair, it gains the other.
fn grows_to(
    from: &FixedBitSet,
    to: &FixedBitSet,
    known: &[[FixedBitSet; 2]],
    blocks: usize,
    budget: &Budget,
) -> Res<bool> {
    let mut set = from.clone();
    while !to.is_subset(&set) {
        budget.spend(known.len() * (2 + blocks))?;
        let mut grew = false;
        for [a, b] in known {
            if a.is_subset(&set) != b.is_subset(&set) {
                set.union_with(a);
                set.union_with(b);
                grew = true;
            }
        }
        if !grew {
            return Ok(false);
        }
    }
    Ok(true)
}
