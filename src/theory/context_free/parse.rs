//! One parse tree, and what can be read off it.

use super::{Cfg, Vocabulary};
use crate::theory::steps::{self, Tree};
use crate::theory::{Block, Sym, Symbol, Word};

/// The rules of a leftmost derivation, which is the tree in preorder.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Parse {
    pub rules: Vec<usize>,
}

/// A form as a derivation shows it, with its middle left out if it is long.
pub fn show_clipped(vocabulary: &Vocabulary, form: &[Sym]) -> String {
    const SHOWN: usize = 40;
    match form.len() {
        n if n > 2 * SHOWN => {
            format!("{}…{}", vocabulary.show_form(&form[..SHOWN]), vocabulary.show_form(&form[n - SHOWN..]))
        }
        _ => vocabulary.show_form(form),
    }
}

impl Parse {
    /// Each symbol of the tree in preorder, with its depth; `None` is the leaf ε.
    fn walk<'a>(&'a self, grammar: &'a Cfg) -> impl Iterator<Item = (usize, Option<Sym>)> + 'a {
        let (mut rules, mut open) = (self.rules.iter(), vec![(0, Some(Sym::V(grammar.start)))]);
        std::iter::from_fn(move || {
            let (depth, sym) = open.pop()?;
            if let Some(Sym::V(_)) = sym {
                let right = &grammar.rules[*rules.next()?].right;
                open.extend(right.iter().rev().map(|&sym| (depth + 1, Some(sym))));
                open.extend(right.is_empty().then_some((depth + 1, None)));
            }
            Some((depth, sym))
        })
    }

    pub fn tree(&self, grammar: &Cfg) -> Tree {
        Tree { nodes: self.walk(grammar).map(|(depth, sym)| (depth, grammar.show_form(sym.as_slice()))).collect() }
    }

    #[cfg(test)]
    pub fn word(&self, grammar: &Cfg) -> Word {
        self.walk(grammar).filter_map(|(_, sym)| sym?.terminal()).collect()
    }

    /// The same tree with its rules in the order of a rightmost derivation.
    fn right_to_left(&self, grammar: &Cfg) -> Vec<usize> {
        let (mut postorder, mut open) = (Vec::new(), Vec::<(usize, usize)>::new());
        for &rule in &self.rules {
            open.push((rule, grammar.rules[rule].vars().count()));
            while let Some(&(finished, 0)) = open.last() {
                postorder.push(finished);
                open.pop();
                open.last_mut().into_iter().for_each(|parent| parent.1 -= 1);
            }
        }
        postorder.reverse();
        postorder
    }

    pub fn derivation(&self, grammar: &Cfg, rightmost: bool) -> Block {
        let rules = if rightmost { self.right_to_left(grammar) } else { self.rules.clone() };
        // `done` and `open` meet at the variable that is replaced next.
        let (mut done, mut open, mut shown) = (Vec::new(), vec![Sym::V(grammar.start)], Vec::new());
        for index in 0..=rules.len() {
            if steps::is_shown(index, rules.len() + 1) {
                let (front, back) = if rightmost { (&open, &done) } else { (&done, &open) };
                shown.push(show_clipped(grammar, &front.iter().chain(back.iter().rev()).copied().collect::<Vec<_>>()));
            }
            let Some(&rule) = rules.get(index) else { break };
            open.pop();
            let right = &grammar.rules[rule].right;
            if rightmost {
                open.extend(right)
            } else {
                open.extend(right.iter().rev())
            }
            while let Some(terminal) = open.pop_if(|sym| sym.var().is_none()) {
                done.push(terminal);
            }
        }
        steps::chain("⇒", shown, rules.len() + 1)
    }

    /// A split u, v, w, x, y at a variable that stands below itself, with vwx as short as can be, and that variable.
    pub fn pump(&self, grammar: &Cfg, word: &[Symbol]) -> Option<([Word; 5], String)> {
        // For each variable's node: its range of the word, and its nearest ancestor with the same variable.
        let (mut nodes, mut path) = (Vec::<(Sym, usize, usize, Option<usize>)>::new(), Vec::<usize>::new());
        let (mut nearest, mut position) = (rustc_hash::FxHashMap::default(), 0);
        for (depth, sym) in self.walk(grammar).chain([(0, None)]) {
            for closed in path.drain(depth..).rev() {
                nodes[closed].2 = position;
                nearest.insert(nodes[closed].0, nodes[closed].3);
            }
            match sym {
                Some(sym @ Sym::V(_)) => {
                    path.push(nodes.len());
                    nodes.push((sym, position, position, nearest.insert(sym, Some(nodes.len())).flatten()));
                }
                Some(Sym::T(_)) => position += 1,
                None => {}
            }
        }
        let nested = nodes.iter().filter_map(|inner| Some((&nodes[inner.3?], inner)));
        let growing = nested.filter(|(outer, inner)| outer.2 - outer.1 > inner.2 - inner.1);
        let (outer, inner) = growing.min_by_key(|(outer, _)| outer.2 - outer.1)?;
        let cuts = [0, outer.1, inner.1, inner.2, outer.2, word.len()];
        Some((std::array::from_fn(|part| word[cuts[part]..cuts[part + 1]].to_vec()), grammar.show_sym(outer.0)))
    }
}
