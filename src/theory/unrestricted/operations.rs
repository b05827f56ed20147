//! Closure of the type-1 and type-0 languages. If the operands do not shrink, neither do the results.

use super::{Grammar, Rule};
use crate::theory::context_free::Builder;
use crate::theory::morphism::Morphism;
use crate::theory::{Alphabet, Res, Steps, Sym, Symbol};

/// A copy of a grammar inside another one.
struct Part {
    start: Sym,
    /// Whether `S → ε` was left out of the copy.
    has_empty_word: bool,
    /// The variable that stands for each terminal, until the word is finished.
    stand_ins: Vec<(Symbol, Sym)>,
}

/// Copies a grammar with variables of its own in place of terminals, so that no rule reaches into another copy.
fn include(builder: &mut Builder<Rule>, grammar: &Grammar) -> Part {
    let renamed = builder.adopt(grammar);
    let used = Alphabet::of(
        grammar.rules.iter().flat_map(|rule| rule.left.iter().chain(&rule.right)).filter_map(|sym| sym.terminal()),
    );
    let stand_ins: Vec<_> = used.iter().map(|symbol| (symbol, Sym::V(builder.numbered('T')))).collect();
    let image = |&sym: &Sym| {
        sym.terminal().and_then(|a| used.letter(a)).map_or(sym.map_var(|v| renamed[v.index()]), |a| stand_ins[a].1)
    };
    let is_monotone = grammar.shrinking_rules().next().is_none();
    let mut has_empty_word = false;
    for rule in &grammar.rules {
        if is_monotone && rule.right.is_empty() {
            has_empty_word = true;
        } else {
            builder.rewrite(
                &rule.left.iter().map(image).collect::<Vec<_>>(),
                &rule.right.iter().map(image).collect::<Vec<_>>(),
            );
        }
    }
    Part { start: Sym::V(renamed[grammar.start.index()]), has_empty_word, stand_ins }
}

fn begin(alphabet: Alphabet) -> (Builder<Rule>, Sym) {
    let mut builder = Builder::over(alphabet);
    let start = Sym::V(builder.variable("S"));
    (builder, start)
}

/// The union, or with `concatenate` the concatenation.
pub fn join(a: &Grammar, b: &Grammar, concatenate: bool, steps: &mut Steps) -> Grammar {
    steps.say(
        "Both grammars get variables of their own, also in place of terminals, and a new start variable joins them.",
    );
    let (mut builder, start) = begin(a.alphabet.union(&b.alphabet));
    let [a, b] = [a, b].map(|grammar| include(&mut builder, grammar));
    let sides: [(bool, &[Sym]); 4] = match concatenate {
        true => [
            (true, &[a.start, b.start]),
            (b.has_empty_word, &[a.start]),
            (a.has_empty_word, &[b.start]),
            (a.has_empty_word && b.has_empty_word, &[]),
        ],
        false => [(true, &[a.start]), (true, &[b.start]), (a.has_empty_word, &[]), (b.has_empty_word, &[])],
    };
    sides.iter().filter(|(wanted, _)| *wanted).for_each(|(_, side)| builder.rewrite(&[start], side));
    a.stand_ins.iter().chain(&b.stand_ins).for_each(|&(symbol, var)| builder.rewrite(&[var], &[Sym::T(symbol)]));
    builder.grammar()
}

/// L* with `or_none`, else L⁺.
pub fn iterate(grammar: &Grammar, or_none: bool, steps: &mut Steps) -> Grammar {
    let (mut builder, start) = begin(grammar.alphabet.clone());
    let more = Sym::V(builder.variable("R"));
    let part = include(&mut builder, grammar);
    builder.rewrite(&[start], &[more]);
    if or_none || part.has_empty_word {
        builder.rewrite(&[start], &[]);
    }
    if grammar.shrinking_rules().next().is_some() {
        steps.say(
            "A fence stands between the copies, so that no rule reaches across. It goes once a terminal follows it.",
        );
        let [fence, end] = ["F", "E"].map(|name| Sym::V(builder.variable(name)));
        builder.rewrite(&[more], &[part.start, fence, more]);
        builder.rewrite(&[more], &[part.start, fence, end]);
        builder.rewrite(&[fence, fence], &[fence]);
        builder.rewrite(&[fence, end], &[]);
        grammar.alphabet.iter().map(Sym::T).for_each(|terminal| builder.rewrite(&[fence, terminal], &[terminal]));
    } else {
        steps.say("Two copies of the grammar with variables of their own take turns, so that no rule reaches across.");
        let other = include(&mut builder, grammar);
        for side in [&[part.start][..], &[part.start, other.start], &[part.start, other.start, more]] {
            builder.rewrite(&[more], side);
        }
        other.stand_ins.iter().for_each(|&(symbol, var)| builder.rewrite(&[var], &[Sym::T(symbol)]));
    }
    part.stand_ins.iter().for_each(|&(symbol, var)| builder.rewrite(&[var], &[Sym::T(symbol)]));
    builder.grammar()
}

pub fn reverse(grammar: &Grammar, steps: &mut Steps) -> Grammar {
    steps.say("Reverse both sides of every rule.");
    let reversed = |side: &[Sym]| side.iter().rev().copied().collect();
    let rules = grammar.rules.iter().map(|rule| Rule { left: reversed(&rule.left), right: reversed(&rule.right) });
    Grammar { vocabulary: grammar.vocabulary.clone(), rules: rules.collect(), same_as: None }
}

/// For images that are context-free.
pub fn substitute(
    grammar: &Grammar,
    map: &Morphism<crate::theory::context_free::Cfg>,
    range: Alphabet,
    steps: &mut Steps,
) -> Res<Grammar> {
    steps.say(
        "Variables stand in for the terminals. When the word is finished, a cursor passes over it and turns each into \
         its image; before that, an image that is ε could let rules reach across it.",
    );
    let (mut builder, start) = begin(range);
    let [cursor, end] = ["C", "E"].map(|name| Sym::V(builder.variable(name)));
    let part = include(&mut builder, grammar);
    builder.rewrite(&[start], &[cursor, part.start, end]);
    if part.has_empty_word {
        builder.rewrite(&[start], &[]);
    }
    builder.rewrite(&[cursor, end], &[]);
    for &(symbol, var) in &part.stand_ins {
        let image = map.image(symbol)?;
        let renamed = builder.adopt(image);
        for rule in &image.rules {
            let right: Vec<Sym> = rule.right.iter().map(|sym| sym.map_var(|var| renamed[var.index()])).collect();
            builder.rewrite(&[Sym::V(renamed[rule.left.index()])], &right);
        }
        builder.rewrite(&[cursor, var], &[Sym::V(renamed[image.start.index()]), cursor]);
    }
    Ok(builder.grammar())
}
