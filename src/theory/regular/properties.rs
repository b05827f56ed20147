//! Whether a finite automaton is complete, deterministic or minimal, and if not, why.

use super::{Dfa, Nfa, minimize, table_filling};
use crate::theory::{Budget, Part, Res, StateId, Steps, Verdict};

pub fn is_complete(nfa: &Nfa) -> Verdict {
    match nfa.gaps().next() {
        Some((state, symbol)) => Verdict::no(format!("{} has no transition on {symbol}", nfa.states.name(state)))
            .blaming(0, Part::State(state), "this state"),
        None => Verdict::yes("every state has a transition on every symbol"),
    }
}

pub fn is_deterministic(nfa: &Nfa) -> Verdict {
    let part = |edge: &super::Edge| Part::Edge(edge.from, edge.read, edge.to);
    if nfa.starts.len() > 1 {
        Verdict::no(format!("it has several start states, {}", nfa.states.set_name(nfa.starts.iter().copied())))
    } else if let Some(edge) = nfa.edges().iter().find(|edge| edge.read.is_none()) {
        Verdict::no(format!("{} has an ε-move", nfa.states.name(edge.from))).blaming(0, part(edge), "this move")
    } else if let Some([a, b]) =
        nfa.edges().windows(2).find(|pair| (pair[0].from, pair[0].read) == (pair[1].from, pair[1].read))
    {
        let summary =
            format!("{} has two transitions on {}", nfa.states.name(a.from), crate::theory::symbol::or_epsilon(a.read));
        Verdict::no(summary).blaming(0, part(a), "this one").blaming(0, part(b), "and this one")
    } else {
        Verdict::yes("no state has two transitions on one symbol, or an ε-move")
    }
}

pub fn is_minimal(dfa: &Dfa, budget: &Budget, steps: &mut Steps) -> Res<Verdict> {
    if steps.is_on() {
        table_filling::minimize(dfa, budget, steps)?;
    }
    if let Some(lost) = dfa.reachable().iter().position(|&reached| !reached).map(StateId::new) {
        return Ok(Verdict::no(format!("no word leads to {}", dfa.states.name(lost))).blaming(
            0,
            Part::State(lost),
            "this state",
        ));
    }
    let (complete, mut leaders) = (dfa.completed(), rustc_hash::FxHashMap::default());
    let mut classes = complete.states.ids().zip(minimize::classes(&complete, budget)?);
    Ok(
        match classes.find_map(|(state, class)| Some([leaders.insert(class, state)?, state])).filter(|_| dfa.len() > 1)
        {
            None => Verdict::yes("every state can be reached, and no two are equivalent"),
            Some([state, dead]) if dead.index() == dfa.len() => {
                let summary = format!("{} accepts nothing, just as the missing transitions do", dfa.states.name(state));
                Verdict::no(summary).blaming(0, Part::State(state), "this state")
            }
            Some([a, b]) => Verdict::no(format!("{} and {} are equivalent", dfa.states.name(a), dfa.states.name(b)))
                .blaming(0, Part::State(a), "no word tells this state")
                .blaming(0, Part::State(b), "from this one"),
        },
    )
}
