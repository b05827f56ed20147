//! The triple construction, for PDAs and for the product of a grammar with a DFA.
//!
//! A first pass finds the states in which each (state, variable) can end, so that no useless triple is built.

use super::{Builder, Cfg};
use crate::theory::states::Explorer;
use crate::theory::{Alphabet, Budget, Res, StateId, Sym, Symbol, Var};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashSet};

/// One way to replace a variable: go to `state`, and work off `right` from there.
pub struct Expansion {
    /// Handed back with the rules that come from this expansion.
    pub tag: Option<usize>,
    pub state: StateId,
    pub right: Vec<Sym>,
}

pub trait System {
    fn expansions(&self, state: StateId, var: Var) -> Vec<Expansion>;
    fn step(&self, state: StateId, symbol: Symbol) -> Option<StateId>;
    fn name(&self, from: StateId, var: Var, to: StateId) -> String;
}

/// A call, one of its expansions, a position in that, and the state there.
type Item = (u32, u32, u32, StateId);

struct Call {
    expansions: Vec<Expansion>,
    ends: IndexSet<StateId, FxBuildHasher>,
    callers: Vec<Item>,
}

type Calls = IndexMap<(StateId, Var), Call, FxBuildHasher>;

fn summarise(system: &impl System, start: (StateId, Var), budget: &Budget) -> Res<Calls> {
    let (mut calls, mut agenda, mut seen) = (Calls::default(), Vec::<Item>::new(), FxHashSet::default());
    let enter = |calls: &mut Calls, agenda: &mut Vec<Item>, key: (StateId, Var)| {
        if !calls.contains_key(&key) {
            let expansions = system.expansions(key.0, key.1);
            budget.spend(200 + expansions.iter().map(|e| 50 + 8 * e.right.len()).sum::<usize>())?;
            agenda.extend(expansions.iter().zip(0..).map(|(e, index)| (calls.len() as u32, index, 0, e.state)));
            calls.insert(key, Call { expansions, ends: IndexSet::default(), callers: Vec::new() });
        }
        Ok(())
    };
    enter(&mut calls, &mut agenda, start)?;
    while let Some(item @ (call, expansion, dot, state)) = agenda.pop() {
        let is_new = seen.insert(item);
        budget.spend(if is_new { 80 } else { 8 })?;
        let own = &mut calls[call as usize];
        match own.expansions[expansion as usize].right.get(dot as usize).copied() {
            _ if !is_new => {}
            None if own.ends.insert(state) => {
                agenda.extend(own.callers.iter().map(|&(c, e, d, _)| (c, e, d + 1, state)))
            }
            None => {}
            Some(Sym::T(symbol)) => agenda.extend(system.step(state, symbol).map(|to| (call, expansion, dot + 1, to))),
            Some(Sym::V(var)) => {
                enter(&mut calls, &mut agenda, (state, var))?;
                let callee = &mut calls[&(state, var)];
                callee.callers.push(item);
                agenda.extend(callee.ends.iter().map(|&end| (call, expansion, dot + 1, end)));
            }
        }
    }
    Ok(calls)
}

/// The grammar of the words that work off `start` and end in an accepted state, and the tag of each of its rules.
pub fn grammar(
    system: &impl System,
    alphabet: Alphabet,
    start: (StateId, Var),
    accepts: impl Fn(StateId) -> bool,
    budget: &Budget,
) -> Res<(Cfg, Vec<Option<usize>>)> {
    let calls = summarise(system, start, budget)?;
    let mut builder = Builder::over(alphabet);
    let top = builder.variable("S");
    let mut triples = Explorer::new([]);
    let variable = |triples: &mut Explorer<_>, from, var, to| Sym::V(Var(triples.id((from, var, to)).0 + 1));
    for &end in calls[&start].ends.iter().filter(|&&end| accepts(end)) {
        builder.rule(top, [variable(&mut triples, start.0, start.1, end)]);
    }
    let mut tags = vec![None; builder.rules.len()];
    while let Some((_, (from, var, to))) = triples.visit(budget)? {
        let left = builder.variable(&system.name(from, var, to));
        budget.spend(200)?;
        for expansion in &calls[&(from, var)].expansions {
            for path in paths(system, &calls, expansion, to, budget)? {
                let mut triple = |(&sym, ends): (&Sym, &[StateId])| {
                    sym.var().map_or(sym, |v| variable(&mut triples, ends[0], v, ends[1]))
                };
                builder.paid_rule(
                    left,
                    expansion.right.iter().zip(path.windows(2)).map(&mut triple).collect(),
                    budget,
                )?;
                tags.resize(builder.rules.len(), expansion.tag);
            }
        }
    }
    Ok((builder.raw(), tags))
}

/// The sequences of states between the symbols of an expansion that end in `end`.
fn paths(
    system: &impl System,
    calls: &Calls,
    expansion: &Expansion,
    end: StateId,
    budget: &Budget,
) -> Res<Vec<Vec<StateId>>> {
    let mut paths = vec![vec![expansion.state]];
    for (index, &sym) in expansion.right.iter().enumerate() {
        let mut longer = Vec::new();
        for mut path in paths {
            budget.spend(10)?;
            let at = path[index];
            let mut nexts: Vec<StateId> = match sym {
                Sym::T(symbol) => system.step(at, symbol).into_iter().collect(),
                Sym::V(var) if index + 1 == expansion.right.len() => {
                    calls[&(at, var)].ends.get(&end).copied().into_iter().collect()
                }
                Sym::V(var) => calls[&(at, var)].ends.iter().copied().collect(),
            };
            let Some(last) = nexts.pop() else { continue };
            budget.spend(nexts.len() * (40 + 4 * path.len()))?;
            longer.extend(nexts.into_iter().map(|next| [&path[..], &[next]].concat()));
            path.push(last);
            longer.push(path);
        }
        paths = longer;
    }
    paths.retain(|path| path.last() == Some(&end));
    Ok(paths)
}
