//! From linear bounded automata to noncontracting grammars.

use super::Tm;
use super::tm::{Direction, Move};
use crate::theory::context_free::Builder;
use crate::theory::states::Explorer;
use crate::theory::unrestricted::{Grammar, Rule};
use crate::theory::{Budget, Res, StateId, Steps, Sym, Symbol, Var, names};

/// Where the head stands within a variable: the first and the last cell also hold their marker.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Spot {
    LeftMarker,
    Cell,
    RightMarker,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Cell {
    input: Symbol,
    content: Symbol,
    is_first: bool,
    is_last: bool,
    head: Option<(StateId, Spot)>,
}

const FIXED_VARIABLES: u32 = 2;

pub fn to_grammar(
    lba: &Tm,
    [left, right]: [Symbol; 2],
    accepts_empty_word: bool,
    budget: &Budget,
    steps: &mut Steps,
) -> Res<Grammar> {
    steps.say(
        "Each variable is one cell: <input.content>, with [ or ] if it carries a marker, and with a state if the head is \
         there. The grammar guesses the input, makes the machine's moves on the contents, and after an accepting state \
         turns every cell back into its input symbol.",
    );
    let mut builder = Builder::<Rule>::over(lba.alphabet.clone());
    let [start, rest] = ["S", "A"].map(|name| Sym::V(builder.variable(name)));
    let mut by_read = rustc_hash::FxHashMap::<_, Vec<&Move>>::default();
    lba.live_moves().for_each(|(_, m)| by_read.entry((m.from, m.actions[0].read)).or_default().push(m));
    let plain = plain_cells(lba, budget)?;
    let mut cells = Explorer::new([]);
    let var = |cells: &mut Explorer<Cell>, cell: Cell| Sym::V(Var(cells.id(cell).0 + FIXED_VARIABLES));
    if accepts_empty_word {
        builder.rewrite(&[start], &[]);
    }
    for (input, is_last) in lba.alphabet.iter().flat_map(|input| [(input, false), (input, true)]) {
        let later = Cell { input, content: input, is_first: false, is_last, head: None };
        let first = Cell { is_first: true, head: Some((lba.start, Spot::Cell)), ..later };
        for (from, cell) in [(start, first), (rest, later)] {
            builder.rewrite(&[from], &[var(&mut cells, cell), rest][..if is_last { 1 } else { 2 }]);
        }
    }
    while let Some((_, cell)) = cells.visit(budget)? {
        let own = Sym::V(builder.variable(&name(lba, cell)));
        let input = Sym::T(cell.input);
        let Some((state, spot)) = cell.head else {
            for done in lba.alphabet.iter().map(Sym::T) {
                [(!cell.is_first, [done, own], [done, input]), (!cell.is_last, [own, done], [input, done])]
                    .iter()
                    .filter(|(possible, ..)| *possible)
                    .for_each(|(_, before, after)| builder.rewrite(before, after));
            }
            continue;
        };
        if lba.accepting.contains(&state) {
            builder.rewrite(&[own], &[input]);
        }
        for m in by_read.get(&(state, [left, cell.content, right][spot as usize])).into_iter().flatten() {
            let content = if spot == Spot::Cell { m.actions[0].write } else { cell.content };
            let direction = m.actions[0].direction;
            let within = match (spot, direction) {
                (spot, Direction::Stay) => Some(spot),
                (Spot::Cell, Direction::Left) => cell.is_first.then_some(Spot::LeftMarker),
                (Spot::Cell, Direction::Right) => cell.is_last.then_some(Spot::RightMarker),
                _ => Some(Spot::Cell),
            };
            let after = var(&mut cells, Cell { content, head: within.map(|spot| (m.to, spot)), ..cell });
            if within.is_some() {
                builder.rewrite(&[own], &[after]);
                continue;
            }
            budget.spend(600 * plain.len())?;
            for (&(input, content), at_end) in plain.iter().flat_map(|pair| [(pair, false), (pair, true)]) {
                let goes_left = direction == Direction::Left;
                let next =
                    Cell { input, content, is_first: at_end && goes_left, is_last: at_end && !goes_left, head: None };
                let [old, new] = [None, Some((m.to, Spot::Cell))].map(|head| var(&mut cells, Cell { head, ..next }));
                if goes_left {
                    builder.rewrite(&[old, own], &[new, after])
                } else {
                    builder.rewrite(&[own, old], &[after, new])
                }
            }
            budget.allow_states(builder.rules.len())?;
        }
    }
    Ok(builder.grammar())
}

/// Each input symbol, with each symbol that can come to stand in its place.
fn plain_cells(lba: &Tm, budget: &Budget) -> Res<Vec<(Symbol, Symbol)>> {
    let mut pairs = Explorer::new(lba.alphabet.iter().map(|symbol| (symbol, symbol)));
    while let Some((_, (input, content))) = pairs.visit(budget)? {
        budget.spend(lba.moves.len())?;
        lba.moves
            .iter()
            .filter(|m| m.actions[0].read == content)
            .for_each(|m| _ = pairs.id((input, m.actions[0].write)));
    }
    Ok(pairs.found.into_iter().collect())
}

fn name(lba: &Tm, cell: Cell) -> String {
    let head = |spot| cell.head.filter(|head| head.1 == spot).map(|(state, _)| lba.states.name(state));
    let parts = [
        Some(cell.input.to_string()),
        head(Spot::LeftMarker),
        cell.is_first.then(|| "[".into()),
        head(Spot::Cell),
        Some(cell.content.to_string()),
        head(Spot::RightMarker),
        cell.is_last.then(|| "]".into()),
    ];
    names::angled(&parts.iter().flatten().map(String::as_str).collect::<Vec<_>>())
}
