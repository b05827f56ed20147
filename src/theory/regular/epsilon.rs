//! ε-closures, and removing ε-moves.

use super::{Edge, Nfa, Walker};
use crate::theory::{Budget, Res, Steps, Table};

pub fn explain_closures(nfa: &Nfa, steps: &mut Steps) {
    steps.heading("ε-closures");
    steps.say("The ε-closure of a state holds the state itself and all that it reaches by ε-moves alone.");
    steps.table(|| {
        let mut walker = Walker::new(nfa);
        let row = |state| vec![nfa.states.name(state), nfa.states.set_name(walker.closure([state]))];
        Table::new(["state", "ε-closure"], nfa.states.ids().map(row))
    });
}

/// The same states, each with the moves and the acceptance of its whole closure.
pub fn remove_epsilon(nfa: &Nfa, budget: &Budget, steps: &mut Steps) -> Res<Nfa> {
    if !nfa.has_epsilon() {
        steps.say("There is no ε-move, so nothing changes.");
        return Ok(nfa.clone());
    }
    let mut walker = Walker::new(nfa);
    let (mut edges, mut accepting) = (Vec::new(), Vec::new());
    for from in nfa.states.ids() {
        let closure = walker.closure([from]);
        budget.spend(8 * walker.cost(&closure))?;
        accepting.push(nfa.any_accepts(&closure));
        let moves = closure.iter().flat_map(|&state| nfa.edges_from(state)).filter(|edge| edge.read.is_some());
        edges.extend(moves.map(|edge| Edge { from, ..*edge }));
    }
    let result = Nfa::new(nfa.alphabet.clone(), nfa.states.clone(), nfa.starts.clone(), accepting, edges);
    explain_closures(nfa, steps);
    steps.heading("Transitions without ε");
    steps.say("A state takes over the transitions of its ε-closure, and accepts if a member of it does.");
    steps.table(|| result.transition_table());
    Ok(result)
}
