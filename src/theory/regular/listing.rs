//! Listing, counting and picking the words of a finite automaton.

use super::{Dfa, Edge, Nfa, Walker};
use crate::theory::{Budget, Res, StateId, Symbol, Word, graph};
use num_bigint::BigUint;
use std::collections::VecDeque;

/// The first word in word order, in time linear in the automaton.
pub fn shortest(nfa: &Nfa) -> Option<Word> {
    let reversed = nfa.reversed();
    let mut distance = vec![usize::MAX; nfa.len()];
    let mut queue: VecDeque<(StateId, usize)> = reversed.starts.iter().map(|&state| (state, 0)).collect();
    while let Some((state, far)) = queue.pop_front() {
        if far < distance[state.index()] {
            distance[state.index()] = far;
            for edge in reversed.edges_from(state) {
                if edge.read.is_some() { queue.push_back((edge.to, far + 1)) } else { queue.push_front((edge.to, far)) }
            }
        }
    }
    let mut walker = Walker::new(nfa);
    let mut set = walker.start();
    let length = set.iter().map(|state| distance[state.index()]).min().filter(|&length| length < usize::MAX)?;
    let mut word = Word::new();
    for left in (0..length).rev() {
        let edges = set.iter().flat_map(|&state| nfa.edges_from(state));
        let symbol = edges.filter(|edge| distance[edge.to.index()] == left).filter_map(|edge| edge.read).min()?;
        set = walker.step(&set, symbol);
        set.retain(|state| distance[state.index()] == left);
        word.push(symbol);
    }
    Some(word)
}

/// The number of words of one length, in O(length · |δ|) additions.
pub fn count(dfa: &Dfa, length: usize, budget: &Budget) -> Res<BigUint> {
    budget.afford((length as u64).saturating_mul(dfa.table.len() as u64 + 1))?;
    let mut ways: Vec<BigUint> = dfa.accepting.iter().map(|&accepts| u8::from(accepts).into()).collect();
    for _ in 0..length {
        let digits: u64 = ways.iter().map(|number| 6 + number.bits() / 128).sum();
        budget.spend(digits as usize * (dfa.alphabet.len() + 1))?;
        ways = dfa.states.ids().map(|state| dfa.edges_from(state).map(|(_, to)| &ways[to.index()]).sum()).collect();
    }
    Ok(ways.swap_remove(dfa.start.index()))
}

/// Knows which states can accept after exactly so many more symbols, and so never walks into a dead end.
pub struct Horizon<'a> {
    walker: Walker<'a>,
    reversed: Nfa,
    /// The distinct sets for 0, 1, 2, … symbols. Once one repeats, so do all after it.
    layers: indexmap::IndexSet<Vec<StateId>>,
    repeats_from: Option<usize>,
}

impl<'a> Horizon<'a> {
    pub fn new(nfa: &'a Nfa, longest: usize, budget: &Budget) -> Res<Self> {
        let reversed = nfa.reversed();
        let mut backwards = Walker::new(&reversed);
        let (mut layers, mut repeats_from) = (indexmap::IndexSet::from([backwards.start()]), None);
        while layers.len() <= longest && repeats_from.is_none() {
            let last = &layers[layers.len() - 1];
            budget.spend(2 * backwards.cost(last))?;
            let edges = last.iter().flat_map(|&state| reversed.edges_from(state)).filter(|edge| edge.read.is_some());
            let (index, is_new) = layers.insert_full(backwards.closure(edges.map(|edge| edge.to)));
            repeats_from = (!is_new).then_some(index);
        }
        Ok(Self { walker: Walker::new(nfa), reversed, layers, repeats_from })
    }

    fn can_finish(&self, set: &[StateId], left: usize) -> bool {
        let layer = match self.repeats_from {
            Some(first) if left >= first => first + (left - first) % (self.layers.len() - first),
            _ => left,
        };
        set.iter().any(|state| self.layers[layer].binary_search(state).is_ok())
    }

    /// Whether no word has `length` symbols or more.
    pub fn ends_before(&self, length: usize) -> bool {
        self.layers.last().is_some_and(Vec::is_empty) && length + 1 >= self.layers.len()
    }

    fn choices(&mut self, set: &[StateId], left: usize, budget: &Budget) -> Res<Vec<(Symbol, Vec<StateId>)>> {
        budget.spend(self.walker.cost(set) / 2 * self.reversed.alphabet.len())?;
        let mut choices: Vec<_> = self.reversed.alphabet.iter().map(|a| (a, self.walker.step(set, a))).collect();
        choices.retain(|(_, next)| self.can_finish(next, left - 1));
        Ok(choices)
    }

    /// Hands each word of `length` to `found`, in word order.
    pub fn each_word(
        &mut self,
        length: usize,
        budget: &Budget,
        mut found: impl FnMut(&[Symbol]) -> Res<()>,
    ) -> Res<()> {
        budget.spend(20)?;
        let start = self.walker.start();
        let mut open = if self.can_finish(&start, length) { vec![(0, None, start)] } else { Vec::new() };
        let mut word = Word::new();
        while let Some((kept, symbol, set)) = open.pop() {
            word.truncate(kept);
            word.extend(symbol);
            if word.len() == length {
                found(&word)?;
            } else {
                let choices = self.choices(&set, length - word.len(), budget)?;
                open.extend(choices.into_iter().rev().map(|(symbol, next)| (word.len(), Some(symbol), next)));
            }
        }
        Ok(())
    }

    pub fn sample(&mut self, length: usize, random: &mut fastrand::Rng, budget: &Budget) -> Res<Option<Word>> {
        let (mut set, mut word) = (self.walker.start(), Word::new());
        if !self.can_finish(&set, length) {
            return Ok(None);
        }
        for left in (1..=length).rev() {
            let mut choices = self.choices(&set, left, budget)?;
            let (symbol, next) = choices.swap_remove(random.u32(..choices.len() as u32) as usize);
            word.push(symbol);
            set = next;
        }
        Ok(Some(word))
    }
}

/// Words x, y ≠ ε and z such that every x yⁱ z is accepted, and the state that y loops on.
pub fn cycle(nfa: &Nfa) -> Option<([Word; 3], String)> {
    let nfa = nfa.trimmed();
    let edges = |state: usize| nfa.edges_from(StateId::new(state)).iter().map(|edge| (edge.read, edge.to.index()));
    let successors: Vec<Vec<usize>> = (0..nfa.len()).map(|state| edges(state).map(|(_, to)| to).collect()).collect();
    let (_, component) = graph::components(&successors);
    let on_cycle = |edge: &&Edge| edge.read.is_some() && component[edge.from.index()] == component[edge.to.index()];
    let edge = nfa.edges().iter().find(on_cycle)?;
    let hub = edge.from.index();
    let x = graph::shortest_path(nfa.starts.iter().map(|state| state.index()), |state| state == hub, edges)?;
    let y = [vec![edge.read], graph::shortest_path([edge.to.index()], |state| state == hub, edges)?].concat();
    let z = graph::shortest_path([hub], |state| nfa.accepting[state], edges)?;
    Some(([x, y, z].map(|path| path.into_iter().flatten().collect()), nfa.states.name(edge.from)))
}
