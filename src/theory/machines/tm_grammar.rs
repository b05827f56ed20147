//! From Turing machines to type-0 grammars.

use super::Tm;
use super::tm::Direction;
use crate::theory::context_free::Builder;
use crate::theory::unrestricted::{Grammar, Rule};
use crate::theory::{Budget, Res, Steps, Sym, Symbol, names};

/// For a machine with one tape and no markers.
pub fn to_grammar(tm: &Tm, budget: &Budget, steps: &mut Steps) -> Res<Grammar> {
    steps.say(
        "The grammar first derives w L q0 w R for any word w: the word, and behind it the machine's first configuration. \
         Further rules make the machine's moves on that copy, where <a> is the tape symbol a. An accepting state erases \
         the copy, which leaves w.",
    );
    let (mut builder, tape) = (Builder::<Rule>::over(tm.alphabet.clone()), tm.tape_alphabet());
    budget.spend((tm.moves.len() + tm.alphabet.len() + tm.accepting.len()).saturating_mul(300 * (tape.len() + 2)))?;
    let mut variable = |name: &str| Sym::V(builder.variable(name));
    let [start, word, left, right] = ["S", "W", "L", "R"].map(&mut variable);
    let states: Vec<Sym> = tm.states.names().iter().map(|name| variable(&names::as_variable(name))).collect();
    let cells: Vec<Sym> = tape.iter().map(|symbol| variable(&names::angled(&[&symbol.to_string()]))).collect();
    let copies: Vec<Sym> =
        tm.alphabet.iter().map(|symbol| variable(&names::angled(&["copy", &symbol.to_string()]))).collect();
    let cell = |symbol: Symbol| cells[tape.letter(symbol).unwrap_or(0)];
    let mut rule = |left: &[Sym], right: &[Sym]| builder.rewrite(left, right);

    rule(&[start], &[word, right]);
    rule(&[word], &[left, states[tm.start.index()]]);
    for (symbol, &copy) in tm.alphabet.iter().zip(&copies) {
        rule(&[word], &[Sym::T(symbol), word, copy]);
        tm.alphabet.iter().for_each(|other| rule(&[copy, cell(other)], &[cell(other), copy]));
        rule(&[copy, right], &[cell(symbol), right]);
    }
    for (_, m) in tm.live_moves() {
        let (from, to, action) = (states[m.from.index()], states[m.to.index()], m.actions[0]);
        let (read, write) = (cell(action.read), cell(action.write));
        match action.direction {
            Direction::Right => rule(&[from, read], &[write, to]),
            Direction::Stay => rule(&[from, read], &[to, write]),
            Direction::Left => {
                cells.iter().for_each(|&before| rule(&[before, from, read], &[to, before, write]));
                rule(&[left, from, read], &[left, to, cell(tm.blank), write]);
            }
        }
        if action.read == tm.blank {
            rule(&[from, right], &[from, read, right]);
        }
    }
    for accept in tm.accepting.iter().map(|state| states[state.index()]) {
        cells.iter().for_each(|&cell| [[cell, accept], [accept, cell]].iter().for_each(|pair| rule(pair, &[accept])));
        rule(&[left, accept, right], &[]);
    }
    Ok(builder.grammar())
}
