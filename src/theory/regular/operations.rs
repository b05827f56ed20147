//! Closure of the regular languages under concatenation, iteration, reversal and morphisms.

use super::{Dfa, Edge, Nfa};
use crate::theory::morphism::{Hom, Morphism};
use crate::theory::states::StateList;
use crate::theory::{Alphabet, Budget, Res, StateId, States, Steps};

fn hop(from: StateId, to: StateId) -> Edge {
    Edge { from, read: None, to }
}

/// Copies `nfa` between two states of an automaton under construction.
pub fn embed(nfa: &Nfa, from: StateId, to: StateId, count: &mut usize, edges: &mut Vec<Edge>) {
    let offset = std::mem::replace(count, *count + nfa.len());
    let copy = |state: StateId| StateId::new(state.index() + offset);
    edges.extend(nfa.starts.iter().map(|&start| hop(from, copy(start))));
    edges.extend(nfa.edges().iter().map(|edge| Edge { from: copy(edge.from), read: edge.read, to: copy(edge.to) }));
    edges.extend(nfa.accepting_states().map(|end| hop(copy(end), to)));
}

pub fn concat(left: &Nfa, right: &Nfa, budget: &Budget, steps: &mut Steps) -> Res<Nfa> {
    budget.allow_states(left.len() + right.len())?;
    budget.spend(left.accepting_states().count().saturating_mul(24 * right.starts.len()))?;
    steps.say(
        "ε-moves lead from the accepting states of the first automaton to the start of the second. Only the \
         accepting states of the second still accept.",
    );
    let both = left.beside(right);
    let mut states = StateList::from(&left.states);
    let second = states.add_all(&right.states);
    let mut edges = both.edges().to_vec();
    edges.extend(left.accepting_states().flat_map(|end| right.starts.iter().map(move |&q| hop(end, second(q)))));
    let accepting = [vec![false; left.len()], right.accepting.clone()].concat();
    Ok(Nfa::new(both.alphabet, states.finish(), left.starts.clone(), accepting, edges))
}

/// L* with `or_none`, else L⁺.
pub fn iterate(nfa: &Nfa, or_none: bool, steps: &mut Steps) -> Nfa {
    steps.say("A new start state has an ε-move to the old start, and each accepting state has an ε-move back to it.");
    if or_none {
        steps.say("The new start state accepts, for the empty word.");
    }
    let start = StateId::new(nfa.len());
    let mut edges = nfa.edges().to_vec();
    edges.extend(nfa.starts.iter().map(|&old| hop(start, old)));
    edges.extend(nfa.accepting_states().map(|end| hop(end, start)));
    let accepting = [&nfa.accepting[..], &[or_none]].concat();
    Nfa::new(nfa.alphabet.clone(), nfa.states.and_one_more("s"), vec![start], accepting, edges)
}

pub fn reverse(nfa: &Nfa, steps: &mut Steps) -> Nfa {
    steps.say("Turn every transition around, and swap the roles of start states and accepting states.");
    let reversed = nfa.reversed();
    if reversed.starts.is_empty() { reversed.trimmed() } else { reversed }
}

pub fn substitute(nfa: &Nfa, map: &Morphism<Nfa>, range: Alphabet, budget: &Budget, steps: &mut Steps) -> Res<Nfa> {
    steps.say("Replace each transition by a copy of an automaton for the image of its symbol, joined by ε-moves.");
    let (mut count, mut edges) = (nfa.len(), Vec::new());
    for edge in nfa.edges() {
        let Some(symbol) = edge.read else {
            edges.push(*edge);
            continue;
        };
        let image = map.image(symbol)?;
        budget.allow_states(count + image.len())?;
        budget.spend(24 * image.edges().len())?;
        embed(image, edge.from, edge.to, &mut count, &mut edges);
    }
    let mut accepting = nfa.accepting.clone();
    accepting.resize(count, false);
    Ok(Nfa::new(range, States::numbered(count), nfa.starts.clone(), accepting, edges))
}

pub fn preimage(dfa: &Dfa, hom: &Hom, budget: &Budget, steps: &mut Steps) -> Res<Dfa> {
    let alphabet = hom.domain();
    let mut table = Vec::new();
    for state in dfa.states.ids() {
        for symbol in alphabet.iter() {
            let image = hom.image(symbol)?;
            budget.spend(8 + image.len())?;
            table.push(dfa.after(state, image).unwrap_or(Dfa::MISSING));
        }
    }
    let result = Dfa { alphabet, table, ..dfa.clone() };
    steps.say("Keep the states of a DFA for the language. On a symbol a, go where that DFA goes on the word h(a).");
    steps.table(|| result.transition_table());
    Ok(result)
}
