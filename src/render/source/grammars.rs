//! The lines of a grammar's block.

use super::{Lines, Printer, list, piece};
use crate::theory::context_free::{Ebnf, Vocabulary};
use crate::theory::names::{is_capital, quoted};
use crate::theory::regular::regex::Notation;
use crate::theory::{Sym, Symbol};

impl Printer {
    /// How each symbol of a grammar is spelled, and whether symbols may stand side by side.
    fn spelling(vocabulary: &Vocabulary, also_quoted: &'static str) -> (impl Fn(Sym) -> String, bool) {
        let are_capitals = vocabulary.variables.iter().all(|name| is_capital(name));
        let taken: rustc_hash::FxHashSet<&str> = vocabulary.variables.iter().map(String::as_str).collect();
        let uses_angles = vocabulary.variables.iter().any(|name| name.starts_with('<'));
        let spell = move |sym: Sym| {
            let text = vocabulary.show_sym(sym);
            let is_misread = taken.contains(&*text)
                || text.starts_with(char::is_uppercase)
                || also_quoted.contains(&*text)
                || (uses_angles && text.contains(['<', '>']));
            if sym.var().is_some() {
                text
            } else if is_misread {
                quoted(&text)
            } else {
                piece(&text)
            }
        };
        (spell, are_capitals && !vocabulary.alphabet.has_long_symbols())
    }

    fn headers(vocabulary: &Vocabulary, lefts: &[&[Sym]], used: impl Iterator<Item = Sym>, lines: &mut Lines) {
        let mut has_rules = vec![false; vocabulary.variables.len()];
        lefts
            .iter()
            .flat_map(|left| left.iter().filter_map(|sym| sym.var()))
            .for_each(|var| has_rules[var.index()] = true);
        let is_plain = |(name, has_rules): (&String, bool)| {
            has_rules
                && !vocabulary.alphabet.contains(Symbol::new(name))
                && (is_capital(name)
                    || (matches!(lines.0, "grammar" | "ebnf") && !name.contains(char::is_numeric))
                    || name.starts_with('<') && lines.0 == "grammar")
        };
        let all_plain = vocabulary.variables.iter().zip(has_rules).all(is_plain);
        lines.alphabet(&vocabulary.alphabet, used.filter_map(Sym::terminal));
        if !all_plain {
            lines.add(format_args!("variables: {}", list(vocabulary.variables.iter().map(|name| piece(name)))));
        }
        if lefts.first().is_none_or(|first| *first != [Sym::V(vocabulary.start)]) {
            lines.add(format_args!("start: {}", piece(vocabulary.name(vocabulary.start))));
        }
    }

    fn aligned(rows: Vec<(String, Vec<String>)>, lines: &mut Lines) {
        let width = rows.iter().map(|(left, _)| left.chars().count()).filter(|&width| width <= 20).max().unwrap_or(0);
        for (left, sides) in rows {
            let is_wide = sides.iter().map(|side| side.len() + 3).sum::<usize>() > 100;
            let gap = if is_wide { format!("\n{}| ", " ".repeat(width + 4)) } else { " | ".into() };
            lines.add(format_args!("{left:width$} -> {}", sides.join(&gap)));
        }
    }

    pub(super) fn rules<'a>(
        self,
        vocabulary: &Vocabulary,
        rules: impl Iterator<Item = (&'a [Sym], &'a [Sym])> + Clone,
        lines: &mut Lines,
    ) {
        let mut by_left = indexmap::IndexMap::<&[Sym], Vec<&[Sym]>>::new();
        rules.clone().for_each(|(left, right)| by_left.entry(left).or_default().push(right));
        Self::headers(
            vocabulary,
            &Vec::from_iter(by_left.keys().copied()),
            rules.flat_map(|(left, right)| left.iter().chain(right)).copied(),
            lines,
        );
        let (spell, is_tight) = Self::spelling(vocabulary, "");
        let form = |form: &[Sym]| {
            let pieces: Vec<String> = form.iter().map(|&sym| spell(sym)).collect();
            if is_tight || form.is_empty() { self.string(pieces) } else { pieces.join(" ") }
        };
        Self::aligned(
            by_left.iter().map(|(left, sides)| (form(left), sides.iter().map(|side| form(side)).collect())).collect(),
            lines,
        );
    }

    pub(super) fn ebnf(self, grammar: &Ebnf, lines: &mut Lines) {
        let (spell, _) = Self::spelling(&grammar.vocabulary, "()[]*+?⁺");
        let notation =
            Notation { or: " | ", then: " ", plus: "+", epsilon: self.epsilon(), leaf: &spell, ..Notation::SOURCE };
        let mut by_left = indexmap::IndexMap::<[Sym; 1], Vec<String>>::new();
        for (left, regex) in &grammar.rules {
            let is_union = matches!(regex.kind(), crate::theory::regular::regex::Kind::Union(_));
            by_left.entry([Sym::V(*left)]).or_default().push(if is_union {
                format!("({})", regex.spelled(&notation))
            } else {
                regex.spelled(&notation)
            });
        }
        let lefts: Vec<&[Sym]> = by_left.keys().map(|left| &left[..]).collect();
        Self::headers(&grammar.vocabulary, &lefts, grammar.rules.iter().flat_map(|(_, regex)| regex.leaves()), lines);
        Self::aligned(by_left.into_iter().map(|([left], sides)| (spell(left), sides)).collect(), lines);
    }
}
