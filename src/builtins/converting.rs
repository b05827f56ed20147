//! From one description of a language to another.

use super::function::*;
use super::{Call, Failure, Type, Value};
use crate::theory::context_free::linear;
use crate::theory::machines::single_tape;
use crate::theory::regular::{Nfa, RegexLanguage, Transducer, elimination, paths, subset, thompson};
use crate::theory::unrestricted::context_sensitive;
use crate::theory::{Class, Language, Part};
use std::sync::Arc;

const LINEAR: Parameter = Parameter {
    wants: "a regular language, or a right- or left-linear grammar",
    takes: |given| given.is_within(Class::Regular) || given == Type::Grammar,
    ..REGULAR
};
const PDA: Parameter = CONTEXT_FREE.named("P");
const SENSITIVE: Parameter =
    Parameter::new("L", "a context-sensitive language", |given| given.is_within(Class::ContextSensitive))
        .because("not every such language is context-sensitive");
const A_PDA: Returns = Returns::Always(Type::Pda);

pub const FUNCTIONS: &[Function] = &[
    function("to_dfa", &[LINEAR], Returns::Always(Type::Dfa),
        "The subset construction: the ε-closed subsets that can be reached, with ∅ if it is. `all=yes` takes the whole power set. A regex first becomes a small NFA, which `explain` shows; `to_dfa (to_nfa R)` starts from Thompson's.",
        "nfa N { start: p; accept: q; p, a|b -> p; p, b -> q }\nto_dfa N", to_dfa).with(&[("all", YES_OR_NO)]).also_called("determinize"),
    function("to_nfa", &[LINEAR], Returns::Always(Type::Nfa), "An NFA; for a regex, by Thompson's construction.", "to_nfa /ab*/", to_nfa),
    function("to_regex", &[LINEAR], Returns::Always(Type::Regex), "A regex, by eliminating states or by the table R(i,j,k) of paths.",
        "dfa A { start: p; accept: q; p, 1 -> p; p, 0 -> q; q, 0|1 -> q }\nto_regex A", to_regex).with(&[("method", OptionKind::Choice(&["elimination", "paths"]))]),
    function("to_grammar", &[LANGUAGE], Returns::Depends("grammar, type1 or type0", grammar_type),
        "A grammar: right-linear for a regular language, by triples for a PDA, of type 1 for an LBA and of type 0 for a Turing machine.",
        "to_grammar /ab*/", to_grammar),
    function("to_pda", &[CONTEXT_FREE], A_PDA, "The PDA that follows leftmost derivations and accepts by empty stack.",
        "grammar G { S -> aSb | ε }\nto_pda G", |call| Ok(Value::Language(Language::Pda(call.language(0)?.pda(call.budget, call.steps)?)))),
    function("to_final_state", &[PDA], A_PDA, "A PDA that accepts by final state.", "grammar G { S -> aSb | ε }\nto_final_state (to_pda G)",
        |call| Ok(Value::language(call.language(0)?.pda(call.budget, call.steps)?.to_final_state(call.steps)))),
    function("to_empty_stack", &[PDA], A_PDA, "A PDA that accepts by empty stack.", "pda P { start: p; accept: p; p, a, ε -> p, A }\nto_empty_stack P",
        |call| Ok(Value::language(call.language(0)?.pda(call.budget, call.steps)?.to_empty_stack(call.steps)))),
    function("to_moore", &[WITH_OUTPUT], Returns::Always(Type::Moore), "A Moore machine. That of a DFA puts out 1 in accepting states and 0 elsewhere.",
        "mealy M { start: p; p, a -> p, x; p, b -> p, y }\nto_moore M", |call| Ok(Value::Transducer(transducer(call)?.to_moore(call.budget, call.steps)?.into()))),
    function("to_mealy", &[WITH_OUTPUT], Returns::Always(Type::Mealy), "A Mealy machine. It lacks the output of a Moore machine's start state.",
        "moore M { start: p; output: p = 0, q = 1; p, a -> q; q, a -> p }\nto_mealy M", |call| Ok(Value::Transducer(transducer(call)?.to_mealy(call.steps).into()))),
    function("to_context_sensitive", &[SENSITIVE], Returns::Always(Type::Type1), "A grammar whose rules all have the form αAβ → αγβ.",
        "type1 G { S -> AB; AB -> BA; A -> a; B -> b }\nto_context_sensitive G", to_context_sensitive),
    function("to_tm", &[LANGUAGE], Returns::Always(Type::Tm), "A Turing machine. That of a grammar guesses a derivation, backwards.", "to_tm /ab*/", |call| machine(call, false)),
    function("to_lba", &[SENSITIVE], Returns::Always(Type::Lba), "A linear bounded automaton.", "to_lba /ab*/", |call| machine(call, true)),
    function("to_single_tape", &[LANGUAGE.named("M")], Returns::Always(Type::Tm), "A Turing machine that keeps all tapes on the tracks of one.",
        "tm M { tapes: 2; start: p; accept: f; p, a _ -> f, a a, R R }\naccepts (to_single_tape M) \"a\"", to_single_tape),
];

const WITH_OUTPUT: Parameter = Parameter::new("M", "a moore, a mealy or a regular language", |given| {
    matches!(given, Type::Moore | Type::Mealy) || given.is_within(Class::Regular)
});

fn automaton(call: &mut Call) -> Result<Arc<Nfa>, Failure> {
    let Language::Cfg(grammar) = call.language(0)? else { return Ok(call.language(0)?.nfa(call.budget, call.steps)?) };
    let nfa = linear::to_nfa(&grammar, call.steps).map_err(|[first, second]| {
        let [a, b] = [first, second].map(|rule| grammar.show_rule(&grammar.rules[rule]));
        let (message, parts) = match first == second {
            true => (format!("{a} is neither right- nor left-linear"), vec![(Part::Rule(first), "this rule".into())]),
            false => (
                format!("{a} is not right-linear, and {b} is not left-linear"),
                vec![(Part::Rule(first), "not right-linear".into()), (Part::Rule(second), "not left-linear".into())],
            ),
        };
        let help = Some("only a grammar that is linear on one side is sure to be regular; `equiv` compares any grammar with a regex".into());
        Failure::Unsuitable { argument: 0, message, parts, help }
    })?;
    call.steps.table(|| nfa.transition_table());
    Ok(nfa.into())
}

fn to_dfa(call: &mut Call) -> Result<Value, Failure> {
    let (nfa, all) = (automaton(call)?, call.choice("all") == Some("yes"));
    Ok(Value::language(subset::construct(&nfa, all, call.budget, call.steps)?))
}

fn to_nfa(call: &mut Call) -> Result<Value, Failure> {
    Ok(Value::Language(match call.language(0)? {
        Language::Regex(regex) => thompson::thompson(&regex, call.budget, call.steps)?.into(),
        _ => Language::Nfa(automaton(call)?),
    }))
}

pub fn to_regex(call: &mut Call) -> Result<Value, Failure> {
    if call.type_of(0) == Type::Regex {
        return Ok(call.value(0));
    }
    let (nfa, method) = (
        automaton(call)?,
        if call.choice("method") == Some("paths") { paths::to_regex } else { elimination::to_regex },
    );
    Ok(Value::language(RegexLanguage { regex: method(&nfa, call.budget, call.steps)?, alphabet: nfa.alphabet.clone() }))
}

fn grammar_type(types: &[Type]) -> Result<Inferred, &'static str> {
    Ok(match types[0].class() {
        Some(Class::ContextSensitive) => (Type::Type1, None),
        Some(Class::Decidable | Class::Enumerable) => (Type::Type0, None),
        _ => (Type::Grammar, None),
    })
}

fn to_grammar(call: &mut Call) -> Result<Value, Failure> {
    let language = call.language(0)?;
    Ok(Value::Language(match language.class() {
        _ if matches!(language, Language::Type1(_) | Language::Type0(_)) => language,
        Class::Regular | Class::ContextFree => Language::Cfg(language.cfg(call.budget, call.steps)?),
        Class::ContextSensitive => Language::Type1(language.grammar(call.budget, call.steps)?).built_from(&language),
        _ => Language::Type0(language.grammar(call.budget, call.steps)?).built_from(&language),
    }))
}

fn transducer(call: &mut Call) -> Result<Arc<Transducer>, Failure> {
    match call.value(0) {
        Value::Transducer(machine) => Ok(machine),
        _ => Ok(Transducer::of_dfa(&*call.language(0)?.dfa(call.budget)?, call.steps).into()),
    }
}

fn to_context_sensitive(call: &mut Call) -> Result<Value, Failure> {
    let language = call.language(0)?;
    let grammar =
        context_sensitive::to_context_sensitive(&*language.grammar(call.budget, call.steps)?, call.budget, call.steps)?;
    Ok(Value::Language(Language::Type1(grammar.into()).built_from(&language)))
}

fn machine(call: &mut Call, bounded: bool) -> Result<Value, Failure> {
    let language = call.language(0)?;
    Ok(Value::Language(Language::from(language.machine(bounded, call.budget, call.steps)?).built_from(&language)))
}

fn to_single_tape(call: &mut Call) -> Result<Value, Failure> {
    let language = call.language(0)?;
    let machine =
        single_tape::to_single_tape(&language.machine(false, call.budget, call.steps)?, call.budget, call.steps)?;
    Ok(Value::Language(Language::from(machine).built_from(&language)))
}
