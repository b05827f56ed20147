//! Minimisation by table filling, as it is done by hand. O(|Σ| n³) at worst.

use super::{Dfa, minimize};
use crate::theory::{Budget, Res, StateId, Steps, Table, Word, names, symbol};

pub const MOST_STATES_SHOWN: usize = 40;

/// For `p > q`, entry `[p][q]` is a shortest word that tells the two states apart.
type Marks = Vec<Vec<Option<Word>>>;

/// The same result as `minimize::minimize`, with the steps of the textbook method.
pub fn minimize(dfa: &Dfa, budget: &Budget, steps: &mut Steps) -> Res<Dfa> {
    if !steps.is_on() {
        return minimize::minimize(dfa, budget);
    }
    steps.heading("Remove unreachable states");
    let reachable = dfa.reachable();
    let lost: Vec<StateId> = dfa.states.ids().filter(|state| !reachable[state.index()]).collect();
    steps.tell(|| match lost.is_empty() {
        true => "Every state can be reached.".into(),
        false => format!("No word leads to {}.", names::listed(lost.iter().map(|&q| dfa.states.name(q)), 40)),
    });
    let tidy = minimize::tidy(dfa);
    if tidy.len() + lost.len() > dfa.len() {
        let dead = tidy.states.name(StateId::new(tidy.len() - 1));
        steps.tell(|| format!("The missing transitions go to a new state, {dead}, so that the DFA is complete."));
    }
    let classes = if tidy.len() > MOST_STATES_SHOWN {
        steps.tell(|| format!("The table for {} states is too large, so Hopcroft's method was used.", tidy.len()));
        minimize::classes(&tidy, budget)?
    } else {
        classes(&tidy, steps)
    };
    let result = minimize::quotient(&tidy, &classes);
    steps.heading("Merge equivalent states");
    steps.tell(|| format!("The classes are {}.", names::listed(result.states.names(), 60)));
    steps.table(|| result.transition_table());
    Ok(result)
}

/// For each state of a complete DFA, the first state that is equivalent to it.
pub fn classes(dfa: &Dfa, steps: &mut Steps) -> Vec<u32> {
    steps.heading("Mark the pairs of states that a word tells apart");
    let marks = fill(dfa, steps);
    steps.say("Each cell shows a word that tells its pair apart; = marks a pair of equivalent states.");
    steps.table(|| marks_table(dfa, &marks));
    marks.iter().map(|row| row.iter().position(Option::is_none).unwrap_or(row.len()) as u32).collect()
}

fn fill(dfa: &Dfa, steps: &mut Steps) -> Marks {
    let pair = |p: usize, q: usize| dfa.states.set_name([p.min(q), p.max(q)].map(StateId::new));
    let differ = |p: usize, q: usize| (dfa.accepting[p] != dfa.accepting[q]).then(Word::new);
    let mut marks: Marks = (0..dfa.len()).map(|p| (0..p).map(|q| differ(p, q)).collect()).collect();
    let accepting = dfa.states.set_name(dfa.states.ids().filter(|state| dfa.accepting[state.index()]));
    steps.tell(|| format!("Round 0: ε tells the accepting states, {accepting}, from all others."));
    for round in 1.. {
        let (earlier, mut rows) = (marks.clone(), Vec::new());
        for (q, p) in (0..dfa.len()).flat_map(|q| (q + 1..dfa.len()).map(move |p| (q, p))) {
            for (letter, symbol) in dfa.alphabet.iter().enumerate() {
                let [r, s] = [p, q].map(|state| dfa.row(StateId::new(state))[letter].index());
                if let (None, Some(Some(rest))) = (&marks[p][q], earlier[r.max(s)].get(r.min(s))) {
                    marks[p][q] = Some([&[symbol], &rest[..]].concat());
                    rows.push(vec![pair(p, q), symbol.to_string(), pair(r, s)]);
                }
            }
        }
        if rows.is_empty() {
            steps.tell(|| format!("Round {round} marks nothing new."));
            break;
        }
        steps.tell(|| format!("Round {round}: mark each pair that one symbol takes to a marked pair."));
        steps.table(|| Table::new(["pair", "on", "goes to"], rows));
    }
    marks
}

fn marks_table(dfa: &Dfa, marks: &Marks) -> Table {
    let names = dfa.states.names();
    let cell = |mark: &Option<Word>| mark.as_deref().map_or("=".into(), symbol::show);
    let row = |p: usize| std::iter::once(names[p].clone()).chain(marks[p].iter().map(cell)).collect();
    Table::new(std::iter::once("").chain(names[..names.len() - 1].iter().map(String::as_str)), (1..dfa.len()).map(row))
}
