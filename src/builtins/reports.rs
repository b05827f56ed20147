//! Tables and overviews.

use super::function::*;
use super::{Call, Failure, Type, Value, facts};
use crate::theory::context_free::Cfg;
use crate::theory::context_free::forest::Forest;
use crate::theory::context_free::forms::Form;
use crate::theory::context_free::ll1::Ll1;
use crate::theory::context_free::lr::{Lr, Method};
use crate::theory::context_free::{cnf, units};
use crate::theory::regular::{minimize, nerode};
use crate::theory::symbol::show;
use crate::theory::{Block, Class, Language, Steps, Table, Truth, Verdict, Word};

const REPORT: Returns = Returns::Always(Type::Report);
/// In the order of `Method::ALL`.
const KINDS: &[&str] = &["lr0", "slr1", "lalr1", "lr1"];

pub const FUNCTIONS: &[Function] = &[
    function(
        "table",
        &[MACHINE],
        REPORT,
        "The transition table; `→` marks a start state and `*` an accepting one.",
        "table (minimize /0*1*/)",
        table,
    ),
    function(
        "classify",
        &[ANY_GRAMMAR],
        REPORT,
        "A grammar's place in the Chomsky hierarchy, and which normal forms and parser classes it is in.",
        "grammar G { S -> aSb | ε }\nclassify G",
        classify,
    ),
    function(
        "unit_pairs",
        &[CONTEXT_FREE],
        REPORT,
        "The pairs (A,B) with A ⇒* B by unit rules, round by round.",
        "grammar G { E -> T | E+T; T -> F; F -> a }\nunit_pairs G",
        unit_pairs,
    ),
    function(
        "nerode",
        &[REGULAR.named("L")],
        REPORT,
        "The Myhill–Nerode classes, each with its first word and a regex.",
        "nerode /0*1*/",
        nerode,
    ),
    function(
        "pump",
        &[CONTEXT_FREE.named("L"), WORD],
        REPORT,
        "A split of a word for the regular or the context-free pumping lemma.",
        "grammar G { S -> aSb | ab }\npump G \"aaabbb\"",
        pump,
    ),
    function(
        "ll1_table",
        &[CONTEXT_FREE],
        REPORT,
        "The LL(1) parsing table.",
        "grammar G { S -> aSb | ε }\nll1_table G",
        ll1_table,
    ),
    function(
        "lr_table",
        &[CONTEXT_FREE],
        REPORT,
        "The ACTION and GOTO table, by default for SLR(1). `explain` adds the item sets.",
        "grammar G { S -> (S) | a }\nlr_table G kind=lalr1",
        lr_table,
    )
    .with(&[("kind", OptionKind::Choice(KINDS))]),
];

fn table(call: &mut Call) -> Result<Value, Failure> {
    let table = match call.value(0) {
        Value::Transducer(machine) => machine.transition_table(),
        Value::Language(Language::Dfa(dfa)) => dfa.transition_table(),
        Value::Language(Language::Nfa(nfa)) => nfa.transition_table(),
        Value::Language(Language::Pda(pda)) => pda.transition_table(),
        Value::Language(Language::Tm(tm)) => tm.transition_table(),
        _ => return Err(call.mistyped(0)),
    };
    Ok(Value::Report([Block::Table(table)].into()))
}

fn classify(call: &mut Call) -> Result<Value, Failure> {
    let grammar = facts::rules_of(call, 0)?;
    let forms = [Form::RightLinear, Form::LeftLinear, Form::Linear, Form::Chomsky, Form::Greibach]
        .map(|form| facts::form_verdict(&grammar, form));
    let titles = ["right-linear", "left-linear", "linear", "Chomsky normal form", "Greibach normal form"];
    let mut rows: Vec<(&str, Verdict)> = titles.into_iter().zip(forms).collect();
    rows.extend([
        ("noncontracting", facts::noncontracting(&grammar)),
        ("context-sensitive", facts::sensitive(&grammar)),
    ]);
    let holds = |row: usize| rows[row].1.truth == Truth::Yes;
    let class = match grammar.as_cfg() {
        _ if holds(0) || holds(1) => "3 (regular)",
        Ok(_) => "2 (context-free)",
        Err(_) if holds(5) => "1 (context-sensitive)",
        Err(_) => "0 (unrestricted)",
    };
    if let Ok(grammar) = grammar.as_cfg() {
        rows.push(("LL(1)", Ll1::of(&grammar, call.budget, &mut Steps::off())?.verdict()));
        for method in Method::ALL {
            rows.push((method.name(), Lr::of(&grammar, method, call.budget, &mut Steps::off())?.verdict()));
        }
    }
    let row = |(title, verdict): (&str, Verdict)| {
        vec![
            title.into(),
            verdict.truth.name().into(),
            if verdict.truth == Truth::No { verdict.summary } else { String::new() },
        ]
    };
    let sentence = format!("By the form of its rules, {} is of type {class}.", call.name(0));
    Ok(Value::Report(
        [Block::Text(sentence), Block::Table(Table::new(["property", "holds", "why not"], rows.into_iter().map(row)))]
            .into(),
    ))
}

fn unit_pairs(call: &mut Call) -> Result<Value, Failure> {
    let grammar = call.cfg(0)?;
    call.steps.say("(A,A) is a unit pair, and with (A,B) and a rule B → C so is (A,C).");
    Ok(Value::Report([Block::Table(units::rounds_table(&grammar, &units::unit_pairs(&grammar, call.budget)?))].into()))
}

fn nerode(call: &mut Call) -> Result<Value, Failure> {
    let minimal = crate::theory::regular::table_filling::minimize(
        &*call.language(0)?.dfa(call.budget)?,
        call.budget,
        call.steps,
    )?;
    Ok(Value::Report(nerode::classes(&minimal, call.budget)?.into()))
}

fn pump(call: &mut Call) -> Result<Value, Failure> {
    let language = call.language(0)?;
    let word = call.word(1, language.alphabet())?;
    let missing = Failure::of(
        1,
        format!("{} is not in {}, so there is nothing to pump", language.alphabet().quote(&word), call.name(0)),
    );
    let (letters, parts, sentence): (&str, Vec<Word>, _) = if language.class() == Class::Regular {
        let minimal = minimize::minimize(&*language.dfa(call.budget)?, call.budget)?;
        let parts = if minimal.accepts(&word) { nerode::pump(&minimal, &word)? } else { return Err(missing) };
        (
            "xyz",
            parts.into(),
            format!(
                "The minimal DFA has {} states, and is in the same one before and after y. So every x yⁱ z is accepted.",
                minimal.len()
            ),
        )
    } else {
        let (mut grammar, mut form) = (call.cfg(0)?, "the grammar");
        let parse_in = |grammar: &Cfg| {
            Ok::<_, Failure>(Forest::parse(grammar, &word, call.budget)?.smallest(1, call.budget)?.pop())
        };
        let mut parse = parse_in(&grammar)?.ok_or(missing)?;
        if parse.pump(&grammar, &word).is_none() {
            (grammar, form) = (cnf::cnf(&grammar, call.budget, &mut Steps::off())?.into(), "Chomsky normal form");
            parse = parse_in(&grammar)?.unwrap_or(parse);
        }
        let short = || {
            Failure::of(
                1,
                format!(
                    "no variable repeats in the word's tree; one does from length 2^{} on",
                    grammar.variables.len()
                ),
            )
        };
        let (parts, var) = parse.pump(&grammar, &word).ok_or_else(short)?;
        call.steps.tell(|| format!("The tree in {form}:"));
        call.steps.add(|| Block::Tree(parse.tree(&grammar)));
        (
            "uvwxy",
            parts.into(),
            format!("In {form}, {var} ⇒* v {var} x and {var} ⇒* w. So every u vⁱ w xⁱ y is in the language."),
        )
    };
    let pumped = |times: usize| {
        parts
            .iter()
            .enumerate()
            .flat_map(|(index, part)| part.repeat(if index % 2 == 1 { times } else { 1 }))
            .collect::<Word>()
    };
    let split = Table::new(letters.chars(), [parts.iter().map(|part| show(part)).collect()]);
    let examples = Table::new(["i", "word"], (0..4).map(|times| vec![times.to_string(), show(&pumped(times))]));
    Ok(Value::Report([Block::Table(split), Block::Text(sentence), Block::Table(examples)].into()))
}

fn with_conflict(mut blocks: Vec<Block>, verdict: Verdict) -> Value {
    blocks.extend((verdict.truth == Truth::No).then(|| Block::Text(format!("There is a {}.", verdict.summary))));
    Value::Report(blocks.into())
}

fn ll1_table(call: &mut Call) -> Result<Value, Failure> {
    let grammar = call.cfg(0)?;
    let analysis = Ll1::of(&grammar, call.budget, call.steps)?;
    Ok(with_conflict(vec![Block::Table(analysis.table())], analysis.verdict()))
}

fn lr_table(call: &mut Call) -> Result<Value, Failure> {
    let method = KINDS
        .iter()
        .position(|&kind| Some(kind) == call.choice("kind"))
        .map_or(Method::Slr1, |index| Method::ALL[index]);
    let analysis = Lr::of(&*call.cfg(0)?, method, call.budget, call.steps)?;
    Ok(with_conflict(vec![Block::Table(analysis.numbered_rules()), Block::Table(analysis.table())], analysis.verdict()))
}
