//! Normal forms. All of them keep the language.

use super::function::*;
use super::{Call, Failure, Type, Value};
use crate::theory::context_free::{Cfg, cnf, epsilon, gnf, left_recursion, units, useless};
use crate::theory::regular::{self, Dfa, RegexLanguage, laws, subset, table_filling};
use crate::theory::{Budget, Class, Language, Res, States, Steps};

const A_GRAMMAR: Returns = Returns::Always(Type::Grammar);

pub const FUNCTIONS: &[Function] = &[
    function(
        "minimize",
        &[REGULAR],
        Returns::Always(Type::Dfa),
        "The complete minimal DFA. `explain` shows table filling.",
        "minimize /0*1*/",
        minimize,
    ),
    function(
        "complete",
        &[REGULAR],
        Returns::Depends("dfa or nfa", |types| Ok((if types[0] == Type::Nfa { Type::Nfa } else { Type::Dfa }, None))),
        "Sends every missing transition to a new dead state.",
        "dfa A { allow: missing-transitions; start: p; accept: q; p, a -> q }\ncomplete A",
        complete,
    ),
    function(
        "trim",
        &[CONTEXT_FREE.named("L")],
        Returns::Depends("dfa, nfa or grammar", |types| {
            Ok((if types[0] == Type::Dfa { Type::Dfa } else { plain(types) }, None))
        }),
        "Keeps only the states on an accepting path, or the useful variables.",
        "trim (minimize /0*1*/)",
        trim,
    ),
    function(
        "simplify",
        &[REGULAR.named("R")],
        Returns::Always(Type::Regex),
        "Shortens a regex by the laws for ∅, ε, union and star.",
        "simplify /(ε+1)*0 + 0∅/",
        simplify,
    ),
    function(
        "remove_epsilon",
        &[CONTEXT_FREE.named("L")],
        Returns::Depends("nfa or grammar", |types| Ok((plain(types), None))),
        "An NFA without ε-moves, or a grammar without ε-rules. The empty word stays, through a start rule `S' -> ε`.",
        "grammar G { S -> AB; A -> aAA | ε; B -> bBB | ε }\nremove_epsilon G",
        remove_epsilon,
    ),
    function(
        "remove_units",
        &[CONTEXT_FREE],
        A_GRAMMAR,
        "A grammar without rules A → B.",
        "grammar G { E -> T | E+T; T -> a | (E) }\nremove_units G",
        |call| rewrite(call, units::remove_units),
    ),
    function(
        "remove_useless",
        &[CONTEXT_FREE],
        A_GRAMMAR,
        "Drops the variables that are not generating, and then those that are not reachable.",
        "grammar G { allow: unproductive; S -> AB | a; A -> b; B -> bB }\nremove_useless G",
        |call| rewrite(call, |grammar, _, steps| Ok(useless::remove_useless(grammar, steps))),
    ),
    function(
        "remove_left_recursion",
        &[CONTEXT_FREE],
        A_GRAMMAR,
        "A grammar in which no variable derives a form that starts with itself.",
        "grammar G { E -> E+T | T; T -> a }\nremove_left_recursion G",
        |call| rewrite(call, left_recursion::remove_left_recursion),
    ),
    function("cnf", &[CONTEXT_FREE], A_GRAMMAR, "Chomsky normal form.", "grammar G { S -> aSb | ε }\ncnf G", |call| {
        rewrite(call, cnf::cnf)
    }),
    function("gnf", &[CONTEXT_FREE], A_GRAMMAR, "Greibach normal form.", "grammar G { S -> Sa | b }\ngnf G", |call| {
        rewrite(call, gnf::gnf)
    }),
];

fn plain(types: &[Type]) -> Type {
    Type::plain(types[0].class().unwrap_or(Class::Regular))
}

fn rewrite(call: &mut Call, construction: fn(&Cfg, &Budget, &mut Steps) -> Res<Cfg>) -> Result<Value, Failure> {
    Ok(Value::language(construction(&*call.cfg(0)?, call.budget, call.steps)?))
}

fn minimize(call: &mut Call) -> Result<Value, Failure> {
    let language = call.language(0)?;
    if let Language::Dfa(dfa) = &language {
        return Ok(Value::language(table_filling::minimize(dfa, call.budget, call.steps)?));
    }
    let numbered = |dfa: Dfa| Dfa { states: States::numbered(dfa.len()), ..dfa };
    let dfa = numbered(subset::construct(&*language.nfa(call.budget, call.steps)?, false, call.budget, call.steps)?);
    call.steps.say("From here on the rows are called q0, q1, and so on; the classes at the end are numbered afresh.");
    Ok(Value::language(numbered(table_filling::minimize(&dfa, call.budget, call.steps)?)))
}

fn complete(call: &mut Call) -> Result<Value, Failure> {
    call.steps.say("Each missing transition goes to a new state that does not accept and is never left.");
    Ok(match (call.type_of(0), call.language(0)?) {
        (Type::Nfa, Language::Nfa(nfa)) => {
            call.budget.spend(nfa.len().saturating_mul(24 * nfa.alphabet.len()))?;
            Value::language(nfa.completed())
        }
        (_, other) => Value::language(other.dfa(call.budget)?.completed()),
    })
}

fn trim(call: &mut Call) -> Result<Value, Failure> {
    let language = call.language(0)?;
    if language.class() > Class::Regular {
        return Ok(Value::language(useless::remove_useless(&*call.cfg(0)?, call.steps)));
    }
    let nfa = language.nfa(call.budget, call.steps)?;
    let useful = nfa.useful();
    call.steps.tell(|| {
        let [from, to] = [nfa.reachable(), nfa.reversed().reachable()]
            .map(|set| nfa.states.set_name(nfa.states.ids().filter(|q| set[q.index()])));
        format!("The start reaches {from}, and acceptance is reached from {to}. Only the states in both sets stay.")
    });
    Ok(if let Language::Dfa(dfa) = language {
        Value::language(dfa.restricted(&useful))
    } else {
        Value::language(nfa.trimmed())
    })
}

fn simplify(call: &mut Call) -> Result<Value, Failure> {
    let Value::Language(Language::Regex(given)) = super::converting::to_regex(call)? else {
        return Err(call.mistyped(0));
    };
    Ok(Value::language(RegexLanguage {
        regex: laws::simplify(&given.regex, call.budget, call.steps)?,
        alphabet: given.alphabet.clone(),
    }))
}

fn remove_epsilon(call: &mut Call) -> Result<Value, Failure> {
    match call.language(0)? {
        language if language.class() > Class::Regular => rewrite(call, epsilon::remove_epsilon),
        language => Ok(Value::language(regular::epsilon::remove_epsilon(
            &*language.nfa(call.budget, call.steps)?,
            call.budget,
            call.steps,
        )?)),
    }
}
