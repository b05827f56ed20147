//! The shortest words of a grammar's variables, and random words of a given length.

use super::{Cfg, cnf};
use crate::theory::{Budget, Res, Steps, Sym, Word};
use fixedbitset::FixedBitSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Knuth's algorithm: each variable's least value and the rule that gives it, where no rule's value is below its parts'.
fn least<T: Ord>(
    grammar: &Cfg,
    mut value: impl FnMut(usize, &[Option<(T, usize)>]) -> Res<Option<T>>,
) -> Res<Vec<Option<(T, usize)>>> {
    let mut best: Vec<Option<(T, usize)>> = grammar.vars().map(|_| None).collect();
    let mut uses = vec![Vec::new(); best.len()];
    grammar
        .rules
        .iter()
        .enumerate()
        .for_each(|(index, rule)| rule.vars().for_each(|var| uses[var.index()].push(index)));
    let mut missing: Vec<usize> = grammar.rules.iter().map(|rule| rule.vars().count()).collect();
    let (mut ready, mut queue): (Vec<usize>, _) =
        ((0..missing.len()).filter(|&r| missing[r] == 0).collect(), BinaryHeap::new());
    loop {
        for rule in ready.drain(..) {
            queue.extend(value(rule, &best)?.map(|value| Reverse((value, rule))));
        }
        let Some(Reverse((value, rule))) = queue.pop() else { return Ok(best) };
        let left = grammar.rules[rule].left.index();
        if best[left].is_none() {
            best[left] = Some((value, rule));
            for &user in &uses[left] {
                missing[user] -= 1;
                ready.extend((missing[user] == 0).then_some(user));
            }
        }
    }
}

/// For each generating variable, the length of its shortest words and a rule to start one with.
pub struct Shortest(Vec<Option<(usize, usize)>>);

impl Shortest {
    pub fn of(grammar: &Cfg) -> Self {
        let length = |rule: usize, best: &[Option<(usize, usize)>]| Ok(Self::sum(&grammar.rules[rule].right, best));
        Self(least(grammar, length).unwrap_or_default())
    }

    fn sum(form: &[Sym], best: &[Option<(usize, usize)>]) -> Option<usize> {
        form.iter().try_fold(0usize, |sum, sym| {
            Some(sum.saturating_add(sym.var().map_or(Some((1, 0)), |v| best[v.index()])?.0))
        })
    }

    pub fn length(&self, form: &[Sym]) -> Option<usize> {
        Self::sum(form, &self.0)
    }

    /// Some shortest word of a form whose variables are all generating.
    pub fn word(&self, grammar: &Cfg, form: &[Sym], budget: &Budget) -> Res<Word> {
        let (mut word, mut open): (Word, Vec<Sym>) = (Word::new(), form.iter().rev().copied().collect());
        while let Some(sym) = open.pop() {
            budget.spend(4)?;
            match sym {
                Sym::T(symbol) => word.push(symbol),
                Sym::V(var) => open.extend(
                    self.0[var.index()].iter().filter(|b| b.0 > 0).flat_map(|b| grammar.rules[b.1].right.iter().rev()),
                ),
            }
        }
        Ok(word)
    }
}

/// The first word of the language in word order.
pub fn first_word(grammar: &Cfg, budget: &Budget) -> Res<Option<Word>> {
    let shortest = Shortest::of(grammar);
    let Some(bound) = shortest.length(&[Sym::V(grammar.start)]) else { return Ok(None) };
    budget.allow_word(bound)?;
    let mut best = least::<(usize, Word)>(grammar, |rule, best| {
        let rule = &grammar.rules[rule];
        let length = shortest.length(&rule.right).unwrap_or(usize::MAX);
        if length > bound || Some(length) != shortest.length(&[Sym::V(rule.left)]) {
            return Ok(None);
        }
        budget.spend(40 + 4 * length)?;
        let mut word = Word::with_capacity(length);
        for sym in &rule.right {
            word.extend(sym.terminal());
            word.extend(
                sym.var().and_then(|var| best[var.index()].as_ref()).into_iter().flat_map(|((_, part), _)| part),
            );
        }
        Ok(Some((length, word)))
    })?;
    Ok(best.swap_remove(grammar.start.index()).map(|((_, word), _)| word))
}

/// A random word of exactly `length`, in O(rules · length²) at worst.
pub fn sample(grammar: &Cfg, length: usize, random: &mut fastrand::Rng, budget: &Budget) -> Res<Option<Word>> {
    let grammar = cnf::cnf(grammar, budget, &mut Steps::off())?;
    budget.spend(grammar.size().saturating_mul(length + 1))?;
    let mut lengths = vec![FixedBitSet::with_capacity(length + 1); grammar.variables.len()];
    let splits = |lengths: &[FixedBitSet], right: &[Sym], total: usize| -> Vec<usize> {
        let [Sym::V(b), Sym::V(c)] = *right else { return Vec::from_iter((right.len() == total).then_some(0)) };
        lengths[b.index()]
            .ones()
            .take_while(|&k| k < total)
            .filter(|&k| k > 0 && lengths[c.index()].contains(total - k))
            .collect()
    };
    for total in 0..=length {
        budget.spend(grammar.rules.len() * (1 + total / 4))?;
        for rule in &grammar.rules {
            if !lengths[rule.left.index()].contains(total) && !splits(&lengths, &rule.right, total).is_empty() {
                lengths[rule.left.index()].insert(total);
            }
        }
    }
    let (sides, mut word, mut open) = (grammar.alternatives(), Word::new(), vec![(grammar.start, length)]);
    while let Some((var, total)) = open.pop() {
        let ways = sides[var.index()]
            .iter()
            .flat_map(|side| splits(&lengths, side, total).into_iter().map(move |k| (side, k)));
        let ways: Vec<_> = ways.collect();
        if ways.is_empty() {
            return Ok(None);
        }
        match ways[random.u32(..ways.len() as u32) as usize] {
            (side, k) if let [Sym::V(b), Sym::V(c)] = side[..] => open.extend([(c, total - k), (b, k)]),
            (side, _) => word.extend(side.iter().filter_map(|sym| sym.terminal())),
        }
    }
    Ok(Some(word))
}
