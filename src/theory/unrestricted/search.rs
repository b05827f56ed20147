//! Searching the derivations of a type-1 or type-0 grammar, short forms first.

use super::Grammar;
use crate::theory::context_free::parse::show_clipped;
use crate::theory::symbol::{form_of, splice, word_of};
use crate::theory::{Budget, Res, Sym, Symbol, Word, steps};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub enum Found {
    /// The forms of a derivation, and the rules between them.
    Derivation(Vec<Vec<Sym>>, Vec<usize>),
    Never,
    GaveUp,
}

struct Search<'a> {
    /// What each rule replaces, and by what.
    rules: Vec<(&'a [Sym], &'a [Sym])>,
    by_first: FxHashMap<Option<Sym>, Vec<usize>>,
    /// Each form, with the one before it and the rule between them.
    seen: IndexMap<Box<[Sym]>, Option<(usize, usize)>, FxBuildHasher>,
    queue: BinaryHeap<Reverse<(usize, usize, usize)>>,
}

impl<'a> Search<'a> {
    fn new(grammar: &'a Grammar, from: &[Sym], backwards: bool, budget: &Budget) -> Res<Self> {
        budget.spend(30 * grammar.rules.len())?;
        let sides = |rule: &'a super::Rule| {
            if backwards { (&rule.right[..], &rule.left[..]) } else { (&rule.left[..], &rule.right[..]) }
        };
        let rules: Vec<_> = grammar.rules.iter().map(sides).collect();
        let mut by_first = FxHashMap::<_, Vec<_>>::default();
        rules
            .iter()
            .enumerate()
            .for_each(|(index, (old, _))| by_first.entry(old.first().copied()).or_default().push(index));
        Ok(Self {
            rules,
            by_first,
            seen: [(from.into(), None)].into_iter().collect(),
            queue: [Reverse((0, 0, 0))].into(),
        })
    }

    /// Visits one more form, and keeps those of its successors that are `hopeful`. `false` if none was left.
    fn advance(&mut self, hopeful: impl Fn(&[Sym]) -> bool, budget: &Budget) -> Res<bool> {
        let Some(Reverse((_, depth, index))) = self.queue.pop() else { return Ok(false) };
        let form = self.seen.get_index(index).map(|(form, _)| form.clone()).unwrap_or_default();
        for at in 0..=form.len() {
            let firsts = form.get(at).map(|&sym| Some(sym)).into_iter().chain([None]);
            for &rule in firsts.filter_map(|first| self.by_first.get(&first)).flatten() {
                let (old, new) = self.rules[rule];
                budget.spend(2)?;
                if form[at..].starts_with(old) {
                    let next = splice(&form, at, old.len(), new);
                    budget.spend(20 + next.len())?;
                    if hopeful(&next) && !self.seen.contains_key(&next[..]) {
                        budget.spend(80 + 8 * next.len())?;
                        self.queue.push(Reverse((next.len(), depth + 1, self.seen.len())));
                        self.seen.insert(next.into(), Some((index, rule)));
                    }
                }
            }
        }
        Ok(true)
    }

    /// The forms and rules from `goal` back to where the search began.
    fn way_back(&self, goal: &[Sym]) -> Option<(Vec<Vec<Sym>>, Vec<usize>)> {
        let links: Vec<_> = std::iter::successors(*self.seen.get(goal)?, |&(before, _)| self.seen[before]).collect();
        let earlier = links.iter().filter_map(|&(before, _)| Some(self.seen.get_index(before)?.0.to_vec()));
        Some((std::iter::once(goal.to_vec()).chain(earlier).collect(), links.iter().map(|&(_, rule)| rule).collect()))
    }
}

/// What no rule of a grammar can undo, which tells the forms that can no longer lead to a goal.
struct Lasting {
    length: bool,
    terminal_count: bool,
    /// The terminals that are on some left side.
    rewritten: rustc_hash::FxHashSet<Sym>,
}

fn terminals(form: &[Sym]) -> usize {
    form.iter().filter(|sym| sym.var().is_none()).count()
}

impl Lasting {
    fn of(grammar: &Grammar) -> Self {
        Self {
            length: grammar.shrinking_rules().next().is_none(),
            terminal_count: grammar.rules.iter().all(|rule| terminals(&rule.left) <= terminals(&rule.right)),
            rewritten: grammar
                .rules
                .iter()
                .flat_map(|rule| &rule.left)
                .filter(|sym| sym.var().is_none())
                .copied()
                .collect(),
        }
    }

    fn fits(&self, form: &[Sym], length: usize) -> bool {
        !(self.length && form.len() > length || self.terminal_count && terminals(form) > length)
    }

    fn may_become(&self, form: &[Sym], goal: &[Sym]) -> bool {
        let is_fixed = |sym: &&Sym| sym.var().is_none() && !self.rewritten.contains(sym);
        self.fits(form, goal.len())
            && form.iter().take_while(is_fixed).zip(goal).all(|(a, b)| a == b)
            && form.iter().rev().take_while(is_fixed).zip(goal.iter().rev()).all(|(a, b)| a == b)
    }
}

/// Searches from the start and back from `goal` in turns. If either search runs dry, there is no derivation.
pub fn derive(grammar: &Grammar, goal: &[Sym], limit: u64, budget: &Budget) -> Res<Found> {
    let (start, lasting) = ([Sym::V(grammar.start)], Lasting::of(grammar));
    let (mut forwards, mut backwards) =
        (Search::new(grammar, &start, false, budget)?, Search::new(grammar, goal, true, budget)?);
    let limit = if lasting.length { u64::MAX } else { limit };
    let mut lead = 0i64;
    for _ in 0..=limit {
        if let Some((forms, rules)) = forwards.way_back(goal) {
            return Ok(Found::Derivation(forms.into_iter().rev().collect(), rules.into_iter().rev().collect()));
        } else if let Some((forms, rules)) = backwards.way_back(&start) {
            return Ok(Found::Derivation(forms, rules));
        }
        let (before, forwards_turn) = (budget.spent(), lead <= 0);
        let goes_on = match forwards_turn {
            true => forwards.advance(|form| lasting.may_become(form, goal), budget)?,
            false => backwards.advance(|form| !lasting.length || form.len() <= goal.len().max(1), budget)?,
        };
        if !goes_on {
            return Ok(Found::Never);
        }
        lead += (1 + budget.spent() - before) as i64 * if forwards_turn { 1 } else { -1 };
    }
    Ok(Found::GaveUp)
}

/// The forms of a derivation, joined by ⇒.
pub fn chain(grammar: &Grammar, forms: &[Vec<Sym>]) -> crate::theory::Block {
    let shown = forms.iter().enumerate().filter(|(index, _)| steps::is_shown(*index, forms.len()));
    steps::chain("⇒", shown.map(|(_, form)| show_clipped(grammar, form)).collect(), forms.len())
}

pub fn derive_word(grammar: &Grammar, word: &[Symbol], limit: u64, budget: &Budget) -> Res<Found> {
    derive(grammar, &form_of(word), limit, budget)
}

/// The first of the words derived that `wanted` picks. Only the budget ends the search of an infinite language.
pub fn find_word(
    grammar: &Grammar,
    wanted: &mut dyn FnMut(&[Symbol]) -> Res<bool>,
    budget: &Budget,
) -> Res<Option<Word>> {
    let (mut search, mut tried) = (Search::new(grammar, &[Sym::V(grammar.start)], false, budget)?, 0);
    while search.advance(|_| true, budget)? {
        for word in search.seen[tried..].keys().filter_map(|form| word_of(form)) {
            if wanted(&word)? {
                return Ok(Some(word));
            }
        }
        tried = search.seen.len();
    }
    Ok(None)
}

/// The words of one length, if visiting at most `limit` forms finds them all for certain.
pub fn words(grammar: &Grammar, length: usize, limit: u64, budget: &Budget) -> Res<Option<Vec<Word>>> {
    let (lasting, mut search) = (Lasting::of(grammar), Search::new(grammar, &[Sym::V(grammar.start)], false, budget)?);
    for _ in 0..if lasting.length { u64::MAX } else { limit } {
        if !search.advance(|form| lasting.fits(form, length), budget)? {
            return Ok(Some(
                search.seen.keys().filter(|form| form.len() == length).filter_map(|form| word_of(form)).collect(),
            ));
        }
    }
    Ok(None)
}
