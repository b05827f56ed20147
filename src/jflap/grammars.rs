//! JFLAP's grammars and regular expressions.

use super::automata::cut;
use super::codes::{JFLAP, JFLAP_READING};
use super::drawing::{listed_symbols, named_symbol};
use super::xml::Element;
use super::{Model, Reader};
use crate::diagnostics::Diagnostic;
use crate::theory::context_free::Builder;
use crate::theory::regular::regex::Kind;
use crate::theory::regular::{Regex, RegexLanguage};
use crate::theory::unrestricted::Rule;
use crate::theory::{Alphabet, Language, Part, StateId, Sym, Symbol, Var, names};

impl Reader<'_> {
    pub(super) fn grammar(&mut self, body: Element) -> Result<Model, Diagnostic> {
        let (listed, terminals) = (listed_symbols(body, "variable_alph"), listed_symbols(body, "terminal_alph"));
        let known = listed.union(&terminals).union(&self.options.alphabet);
        let is_variable = |symbol: Symbol| {
            if listed.is_empty() { symbol.as_char().is_some_and(char::is_uppercase) } else { listed.contains(symbol) }
        };
        let productions = body.section("production_set").map_or_else(
            || body.children().filter(|child| child.name() == "production").collect(),
            |set| Vec::from_iter(set.children()),
        );
        let (mut builder, mut variables, mut used) =
            (Builder::<Rule>::over(Alphabet::default()), indexmap::IndexSet::new(), Vec::new());
        variables.extend(named_symbol(body, "start_var").map(|start| Symbol::new(&start)));
        if let Some(section) = body.section("start_var").filter(|_| variables.is_empty()) {
            return Err(JFLAP.at(section.span(), "the grammar has no start variable", "this is empty"));
        }
        for production in productions {
            let ((left, left_span), (right, span)) =
                (production.field(&["left", "lhs"]), production.field(&["right", "rhs"]));
            if left.is_empty() && right.is_empty() {
                continue;
            } else if left.is_empty()
                || (variables.is_empty() && !matches!(cut(&left, &known)[..], [only] if is_variable(only)))
            {
                return Err(JFLAP.at(
                    left_span,
                    if left.is_empty() {
                        "a left side is empty"
                    } else {
                        "the first left side must be one variable, the start"
                    },
                    "this one",
                ));
            } else if right.contains('|') && !known.contains('|'.into()) {
                self.warn(
                    JFLAP_READING
                        .at(span, "JFLAP reads `|` as a terminal", "not a choice")
                        .help("give each alternative a row of its own in JFLAP"),
                );
            }
            self.warn_of_typed_epsilon(&right, span);
            let mut sym = |symbol| {
                if is_variable(symbol) {
                    Sym::V(Var::new(variables.insert_full(symbol).0))
                } else {
                    (used.push(symbol), Sym::T(symbol)).1
                }
            };
            let [left, right] =
                [left, right].map(|side| cut(&side, &known).into_iter().map(&mut sym).collect::<Vec<_>>());
            if let (index, true) = builder.rules.insert_full(Rule { left, right }) {
                self.parts.push((Part::Rule(index), span));
                self.parts.extend((index == 0).then_some((Part::State(StateId(0)), left_span)));
            }
        }
        if variables.is_empty() {
            return Err(JFLAP.at(body.span(), "the grammar has no production", "in this grammar"));
        }
        variables.iter().for_each(|variable| _ = builder.variable(&names::as_variable(&variable.to_string())));
        builder.vocabulary.alphabet = terminals.union(&Alphabet::of(used));
        let grammar = builder.grammar();
        Ok(Model::Language(match grammar.as_cfg() {
            Ok(grammar) => grammar.into(),
            Err(_) if grammar.shrinking_rules().next().is_none() => Language::Type1(grammar.into()),
            Err(_) => Language::Type0(grammar.into()),
        }))
    }

    pub(super) fn regex(&mut self, body: Element) -> Result<Model, Diagnostic> {
        let (text, span) = body.section("exp").unwrap_or(body).field(&["expression", "exp"]);
        let listed = listed_symbols(body, "input_alph");
        let broken = |why: &str| JFLAP.at(span, format!("the expression is broken: {why}"), "this expression");
        if text.contains('|') {
            self.warn(
                JFLAP_READING
                    .at(span, "JFLAP reads `|` as a symbol", "not a union")
                    .help("union is written + in JFLAP"),
            );
        } else if text.contains(' ') {
            self.warn_of_typed_epsilon(" ", span);
        }
        // For each open bracket, its finished alternatives and the factors of the current one.
        let (mut open, mut used): (Vec<(Vec<Regex>, Vec<Regex>)>, _) = (vec![Default::default()], Vec::new());
        for symbol in cut(&text, &listed.union(&self.options.alphabet)).into_iter().map(Some).chain([None]) {
            let depth = open.len();
            let Some((alternatives, factors)) = open.last_mut() else { break };
            match symbol.map(Symbol::as_char) {
                Some(Some('(')) => open.push(Default::default()),
                Some(Some('*')) => {
                    let inner = factors.pop().ok_or_else(|| broken("a * has nothing before it"))?;
                    factors.push(if matches!(inner.kind(), Kind::Star(_)) { inner } else { Kind::Star(inner).into() });
                }
                Some(Some('+' | ')')) | None if factors.is_empty() && !text.is_empty() => {
                    return Err(broken("an operand is missing; the empty word is !"));
                }
                Some(Some('+')) => alternatives.push(Regex::concat(std::mem::take(factors))),
                Some(Some(')')) | None if (depth == 1) != symbol.is_none() => {
                    return Err(broken("its brackets do not match"));
                }
                Some(Some(')')) | None => {
                    alternatives.push(Regex::concat(std::mem::take(factors)));
                    let group = Regex::union(std::mem::take(alternatives));
                    if group.depth() > self.limits.depth {
                        return Err(broken("it nests too deeply; raise the limit with --max-depth"));
                    }
                    open.truncate((depth - 1).max(1));
                    open.last_mut().into_iter().for_each(|(_, factors)| factors.push(group.clone()));
                }
                Some(Some('!' | 'λ' | 'ε')) => factors.push(Regex::epsilon()),
                Some(Some('∅' | 'ø')) => factors.push(Regex::nothing()),
                Some(_) => {
                    used.extend(symbol);
                    factors.push(Regex::read(symbol));
                }
            }
        }
        let regex = Regex::concat(open.pop().map(|(_, factors)| factors).unwrap_or_default());
        Ok(Model::Language(RegexLanguage { regex, alphabet: listed.union(&Alphabet::of(used)) }.into()))
    }
}
