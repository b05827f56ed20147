//! Facts about a grammar or machine as it is written.

use super::function::*;
use super::{Call, Failure, Type, Value};
use crate::theory::context_free::first_follow::Lookahead;
use crate::theory::context_free::forms::Form;
use crate::theory::context_free::ll1::Ll1;
use crate::theory::context_free::lr::{Lr, Method};
use crate::theory::context_free::{Cfg, analysis, useless};
use crate::theory::regular::{Walker, epsilon, properties};
use crate::theory::unrestricted::{Grammar, context_sensitive};
use crate::theory::{Language, Part, Steps, Var, Verdict};
use std::sync::Arc;

const NAMES: Returns = Returns::Always(Type::Names);
const VARIABLE: Parameter = Parameter { names_a_variable: true, ..CONTEXT_FREE.named("G.A") };
const FINITE: Parameter = Parameter::new("A", "a finite automaton", |given| {
    matches!(given, Type::Dfa | Type::Nfa | Type::Moore | Type::Mealy)
});

pub const FUNCTIONS: &[Function] = &[
    function(
        "states",
        &[MACHINE],
        Returns::Always(Type::Int),
        "The number of states, without an implicit dead state.",
        "states (minimize /0*1*/)",
        states,
    ),
    function(
        "rules",
        &[Parameter { takes: Type::is_grammar, ..ANY_GRAMMAR }],
        Returns::Always(Type::Int),
        "The number of distinct alternatives.",
        "grammar G { S -> aSb | ε }\nrules G",
        rules,
    ),
    function(
        "nullable",
        &[CONTEXT_FREE],
        NAMES,
        "The variables that derive ε.",
        "grammar G { S -> AB | a; A -> ε; B -> A | b }\nnullable G",
        |call| variables(call, analysis::nullable),
    ),
    function(
        "generating",
        &[CONTEXT_FREE],
        NAMES,
        "The variables that derive some word.",
        "grammar G { allow: unproductive; S -> a | B; B -> bB }\ngenerating G",
        |call| variables(call, analysis::generating),
    ),
    function(
        "reachable",
        &[CONTEXT_FREE],
        NAMES,
        "The variables that occur in some sentential form.",
        "grammar G { S -> aA; A -> b }\nreachable G.A",
        |call| variables(call, analysis::reachable),
    ),
    function(
        "useful",
        &[CONTEXT_FREE],
        NAMES,
        "The variables that occur in the derivation of some word.",
        "grammar G { allow: unproductive; S -> a | AB; A -> a; B -> bB }\nuseful G",
        useful,
    ),
    function(
        "closure",
        &[Parameter::new("N.q", "a finite automaton", |given| matches!(given, Type::Dfa | Type::Nfa))],
        NAMES,
        "The ε-closure of a state.",
        "nfa N { start: p; accept: r; p, ε -> q; q, a -> r }\nclosure N.p",
        closure,
    ),
    function(
        "first",
        &[VARIABLE],
        NAMES,
        "The terminals that start a form derived from the variable, and `ε` if it is nullable.",
        "grammar G { S -> Ab; A -> a | ε }\nfirst G.A",
        |call| lookahead(call, false),
    ),
    function(
        "follow",
        &[VARIABLE],
        NAMES,
        "The terminals that can follow a variable, and `$` for the end.",
        "grammar G { S -> Ab; A -> a | ε }\nfollow G.A",
        |call| lookahead(call, true),
    ),
    function(
        "is_cnf",
        &[ANY_GRAMMAR],
        VERDICT,
        "Whether every rule is A → BC or A → a. A start variable that is on no right side may have an ε-rule.",
        "grammar G { S -> aSb | ab }\nis_cnf G",
        |call| has_form(call, Form::Chomsky),
    ),
    function(
        "is_gnf",
        &[ANY_GRAMMAR],
        VERDICT,
        "Whether every rule is a terminal followed by variables, with the same exception for ε.",
        "grammar G { S -> aSB | aB; B -> b }\nis_gnf G",
        |call| has_form(call, Form::Greibach),
    ),
    function(
        "is_right_linear",
        &[ANY_GRAMMAR],
        VERDICT,
        "Whether every rule is A → wB or A → w.",
        "grammar G { S -> abS | ε }\nis_right_linear G",
        |call| has_form(call, Form::RightLinear),
    ),
    function(
        "is_left_linear",
        &[ANY_GRAMMAR],
        VERDICT,
        "Whether every rule is A → Bw or A → w.",
        "grammar G { S -> Sab | ε }\nis_left_linear G",
        |call| has_form(call, Form::LeftLinear),
    ),
    function(
        "is_linear",
        &[ANY_GRAMMAR],
        VERDICT,
        "Whether no right side has two variables.",
        "grammar G { S -> aSb | ε }\nis_linear G",
        |call| has_form(call, Form::Linear),
    ),
    function(
        "is_noncontracting",
        &[ANY_GRAMMAR],
        VERDICT,
        "Whether no rule shrinks, with the same exception for ε.",
        "grammar G { S -> aSb | ε }\nis_noncontracting G",
        |call| Ok(noncontracting(&*rules_of(call, 0)?).into()),
    ),
    function(
        "is_context_sensitive",
        &[ANY_GRAMMAR],
        VERDICT,
        "Whether every rule is αAβ → αγβ with γ ≠ ε, with the same exception for ε.",
        "type1 G { S -> AB; AB -> BA; A -> a; B -> b }\nis_context_sensitive G",
        |call| Ok(sensitive(&*rules_of(call, 0)?).into()),
    ),
    function(
        "is_complete",
        &[FINITE],
        VERDICT,
        "Whether every state has a transition on every symbol.",
        "is_complete (minimize /ab/)",
        |call| Ok(properties::is_complete(&*finite_automaton(call)?).into()),
    ),
    function(
        "is_deterministic",
        &[MACHINE],
        VERDICT,
        "Whether no configuration has two moves.",
        "is_deterministic (to_nfa /a+b/)",
        is_deterministic,
    ),
    function(
        "is_minimal",
        &[Parameter::new("A", "a dfa", |given| given == Type::Dfa).because("`to_dfa` builds a DFA")],
        VERDICT,
        "Whether every state can be reached and no two are equivalent. Missing transitions count as one implicit dead state.",
        "dfa A { start: p; accept: p, q; p, a -> q; q, a -> p }\nis_minimal A",
        |call| Ok(properties::is_minimal(&*call.language(0)?.dfa(call.budget)?, call.budget, call.steps)?.into()),
    ),
    function(
        "is_ll1",
        &[GRAMMAR],
        VERDICT,
        "Whether one symbol of lookahead picks the rule. A `no` names the conflict.",
        "grammar G { S -> aS | ab }\nis_ll1 G",
        is_ll1,
    ),
    function(
        "is_lr0",
        &[GRAMMAR],
        VERDICT,
        "Whether the LR(0) table has no conflict. The parser accepts on the end of the input.",
        "grammar G { S -> (S) | a }\nis_lr0 G",
        |call| is_lr(call, Method::Lr0),
    ),
    function(
        "is_slr1",
        &[GRAMMAR],
        VERDICT,
        "Whether the SLR(1) table has no conflict.",
        "grammar G { S -> L=R | R; L -> *R | i; R -> L }\nis_slr1 G",
        |call| is_lr(call, Method::Slr1),
    ),
    function(
        "is_lalr1",
        &[GRAMMAR],
        VERDICT,
        "Whether the LALR(1) table has no conflict.",
        "grammar G { S -> L=R | R; L -> *R | i; R -> L }\nis_lalr1 G",
        |call| is_lr(call, Method::Lalr1),
    ),
    function(
        "is_lr1",
        &[GRAMMAR],
        VERDICT,
        "Whether the canonical LR(1) table has no conflict.",
        "grammar G { E -> E+E | a }\nis_lr1 G",
        |call| is_lr(call, Method::Lr1),
    ),
];

fn states(call: &mut Call) -> Result<Value, Failure> {
    let count = match call.value(0) {
        Value::Transducer(machine) => Some(machine.dfa.len()),
        _ => call.language(0)?.states().map(|states| states.len()),
    };
    Ok(Value::Int(count.ok_or_else(|| call.mistyped(0))?.into()))
}

fn rules(call: &mut Call) -> Result<Value, Failure> {
    Ok(Value::Int(
        if let Language::Ebnf(grammar) = call.language(0)? {
            grammar.rules.len()
        } else {
            rules_of(call, 0)?.rules.len()
        }
        .into(),
    ))
}

/// The rules of a grammar of any type, as written.
pub fn rules_of(call: &Call, index: usize) -> Result<Arc<Grammar>, Failure> {
    match call.language(index)? {
        Language::Cfg(grammar) => Ok(Grammar::of_cfg(&grammar).into()),
        Language::Type1(grammar) | Language::Type0(grammar) => Ok(grammar),
        _ => Err(call.mistyped(index)),
    }
}

/// Without the helpers that converting an `ebnf` has added.
fn own_names<'a>(call: &Call, names: impl Iterator<Item = &'a str>) -> Result<Value, Failure> {
    let language = call.language(0)?;
    Ok(Value::names(
        names.filter(|name| !matches!(&language, Language::Ebnf(grammar) if grammar.vocabulary.find(name).is_none())),
    ))
}

fn variables(call: &mut Call, find: fn(&Cfg, &mut Steps) -> analysis::Found) -> Result<Value, Failure> {
    let grammar = call.cfg(0)?;
    let found = find(&grammar, call.steps);
    own_names(call, found.vars().map(|var| grammar.name(var)))
}

fn useful(call: &mut Call) -> Result<Value, Failure> {
    let trimmed = useless::remove_useless(&*call.cfg(0)?, call.steps);
    own_names(call, trimmed.rules.iter().map(|rule| trimmed.name(rule.left)))
}

fn closure(call: &mut Call) -> Result<Value, Failure> {
    let nfa = call.language(0)?.nfa(call.budget, call.steps)?;
    epsilon::explain_closures(&nfa, call.steps);
    Ok(Value::names(Walker::new(&nfa).start().into_iter().map(|state| nfa.states.name(state))))
}

fn lookahead(call: &mut Call, follow: bool) -> Result<Value, Failure> {
    if call.arguments[0].variable.is_some() && !call.type_of(0).is_grammar() {
        return Err(Failure::of(0, "only a grammar has variables; `to_grammar` builds one"));
    }
    let grammar = call.cfg(0)?;
    let var = call.arguments[0].variable.map_or(grammar.start, Var::new).index();
    let sets = if follow { Lookahead::of } else { Lookahead::first_only }(&grammar, call.budget, call.steps)?;
    Ok(Value::names(if follow { sets.names(&sets.follow[var], "$") } else { sets.names(&sets.first[var], "ε") }))
}

fn shaped(grammar: &Grammar, offender: Option<usize>, shape: &str) -> Verdict {
    let Some(index) = offender else { return Verdict::yes(format!("every rule has the form {shape}")) };
    let rule = &grammar.rules[index];
    let verdict = Verdict::no(format!("{} does not have the form {shape}", grammar.show_rule(rule))).blaming(
        0,
        Part::Rule(index),
        "this rule",
    );
    if rule.right.is_empty() {
        verdict.noting("Only a start variable that is on no right side may have an ε-rule.")
    } else {
        verdict
    }
}

pub fn form_verdict(grammar: &Grammar, form: Form) -> Verdict {
    shaped(grammar, grammar.as_cfg().map_or_else(Some, |grammar| form.offender(&grammar)), form.shape())
}

fn has_form(call: &mut Call, form: Form) -> Result<Value, Failure> {
    Ok(form_verdict(&*rules_of(call, 0)?, form).into())
}

pub fn noncontracting(grammar: &Grammar) -> Verdict {
    shaped(grammar, grammar.shrinking_rules().next(), "α → β with |α| ≤ |β|")
}

pub fn sensitive(grammar: &Grammar) -> Verdict {
    shaped(grammar, grammar.offenders(context_sensitive::is_context_sensitive).next(), "αAβ → αγβ with γ ≠ ε")
}

fn finite_automaton(call: &mut Call) -> Result<Arc<crate::theory::regular::Nfa>, Failure> {
    match call.value(0) {
        Value::Transducer(machine) => Ok(machine.dfa.to_nfa().into()),
        _ => Ok(call.language(0)?.nfa(call.budget, call.steps)?),
    }
}

fn is_deterministic(call: &mut Call) -> Result<Value, Failure> {
    let conflict = match call.value(0) {
        Value::Language(Language::Pda(pda)) => {
            pda.conflict(call.budget)?.map(|moves| (moves, pda.states.name(pda.moves[moves[0]].from)))
        }
        Value::Language(Language::Tm(tm)) => {
            tm.conflict().map(|moves| (moves, tm.states.name(tm.moves[moves[0]].from)))
        }
        _ => return Ok(properties::is_deterministic(&*finite_automaton(call)?).into()),
    };
    let Some(([first, second], state)) = conflict else {
        return Ok(Verdict::yes("no configuration has two moves").into());
    };
    let verdict = Verdict::no(format!("in {state}, two moves can apply at once"));
    Ok(verdict.blaming(0, Part::Rule(first), "this move").blaming(0, Part::Rule(second), "and this one").into())
}

fn is_ll1(call: &mut Call) -> Result<Value, Failure> {
    let grammar = call.cfg(0)?;
    let analysis = Ll1::of(&grammar, call.budget, call.steps)?;
    call.steps.table(|| analysis.table());
    Ok(analysis.verdict().into())
}

fn is_lr(call: &mut Call, method: Method) -> Result<Value, Failure> {
    let analysis = Lr::of(&*call.cfg(0)?, method, call.budget, call.steps)?;
    call.steps.heading(format!("{} table", method.name()));
    call.steps.table(|| analysis.numbered_rules());
    call.steps.table(|| analysis.table());
    Ok(analysis.verdict().into())
}
