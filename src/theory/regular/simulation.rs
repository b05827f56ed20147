//! The simulation preorder of an ε-free NFA, in O(n·m) for n states and m edges.

use super::Nfa;
use crate::theory::{Budget, Res, StateId};
use fixedbitset::FixedBitSet;

/// For each state, the states that it simulates. Their languages lie within its own.
pub fn simulated(nfa: &Nfa, budget: &Budget) -> Res<Vec<FixedBitSet>> {
    let count = nfa.len();
    budget.spend(count.saturating_mul(count))?;
    let set = |keep: &dyn Fn(usize) -> bool| {
        let mut set = FixedBitSet::with_capacity(count);
        set.extend((0..count).filter(|&state| keep(state)));
        set
    };
    let mut above: Vec<FixedBitSet> = (0..count).map(|p| set(&|q| nfa.accepting[q] || !nfa.accepting[p])).collect();
    let reversed = nfa.reversed();
    let mut open: indexmap::IndexSet<StateId> = nfa.states.ids().collect();
    while let Some(target) = open.pop() {
        for arrivals in reversed.edges_from(target).chunk_by(|a, b| a.read == b.read) {
            let mut can_follow = FixedBitSet::with_capacity(count);
            for state in above[target.index()].ones() {
                budget.spend(2 + reversed.edges_from(StateId::new(state)).len())?;
                can_follow.extend(reversed.targets(StateId::new(state), arrivals[0].read).map(StateId::index));
            }
            for source in arrivals.iter().map(|edge| edge.to) {
                budget.spend(1 + count / 64)?;
                if !above[source.index()].is_subset(&can_follow) {
                    above[source.index()].intersect_with(&can_follow);
                    open.insert(source);
                }
            }
        }
    }
    Ok((0..count).map(|q| set(&|p| above[p].contains(q))).collect())
}
