//! Turning the parser's complaints into advice.

use super::builder::ParseError;
use super::codes::SYNTAX;
use super::token::Token;
use crate::diagnostics::{Diagnostic, SourceFile, Span};

/// The token that the parser stopped at, and the grammar's names for what it would have taken.
pub fn culprit(error: &ParseError) -> (Token, Span, &[String]) {
    match error {
        ParseError::UnrecognizedToken { token: (start, token, end), expected } => {
            (*token, Span { start: *start, end: *end }, expected)
        }
        ParseError::UnrecognizedEof { location, expected } => {
            (Token::End, Span { start: *location, end: *location }, expected)
        }
        ParseError::ExtraToken { token: (start, token, end) } => (*token, Span { start: *start, end: *end }, &[]),
        ParseError::InvalidToken { location } => (Token::Stray, Span { start: *location, end: *location }, &[]),
        ParseError::User { error } => match *error {},
    }
}

fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

/// The `x` of `x = …`, `let x …`, `dfa x …` or a stray rule, so that its later uses raise no further errors.
pub fn name_bound_by(file: &SourceFile, statement: Span) -> Option<Span> {
    let text = file.slice(statement);
    let first = text.find(|c| !is_name_char(c)).unwrap_or(text.len());
    let rest = text[first..].trim_start();
    let second = rest.find(|c| !is_name_char(c)).unwrap_or(rest.len());
    let declares =
        ["let", "regex", "answer"].contains(&&text[..first]) || super::tree::BlockKind::named(&text[..first]).is_some();
    let assigns =
        |text: &str| text.trim_start().starts_with(['=', ':', '-', '→']) && !text.trim_start().starts_with("==");
    match second {
        0 => (first > 0 && assigns(rest)).then(|| statement.part(0..first)),
        _ => (declares || assigns(&rest[second..]))
            .then(|| statement.part(text.len() - rest.len()..text.len() - rest.len() + second)),
    }
}

/// `cyk(G, "ab")` as `cyk G "ab"`.
fn juxtaposed(text: &str) -> String {
    // For each open bracket: whether it is a call's, and whether that call needed parentheses of its own.
    let (mut result, mut open, mut quote) = (String::new(), Vec::<(char, bool, bool)>::new(), None);
    for c in text.chars() {
        match c {
            _ if quote.is_some() => quote = quote.filter(|&closer| closer != c),
            '"' | '/' => quote = Some(c),
            '(' | '[' | '{' => {
                let name = result.trim_end_matches(is_name_char).len();
                let is_call = c == '(' && (name < result.len() || open.is_empty());
                let is_nested = is_call && !open.is_empty();
                open.push((c, is_call, is_nested));
                if is_nested {
                    result.insert(name, '(');
                }
                if is_call {
                    result.push(' ');
                    continue;
                }
            }
            ')' | ']' | '}' if matches!(open.pop(), Some((_, true, false))) => continue,
            ',' if open.last().is_none_or(|&(bracket, ..)| bracket == '(') => {
                result.push(' ');
                continue;
            }
            ' ' if result.ends_with(' ') => continue,
            _ => {}
        }
        result.push(c);
    }
    result.replace("  ", " ")
}

pub fn describe(file: &SourceFile, statement: Span, error: &ParseError) -> Option<Diagnostic> {
    let (token, span, expected) = culprit(error);
    let (found, text) = (file.slice(span), file.slice(statement));
    let expects = |name: &str| expected.iter().any(|terminal| terminal.trim_matches('"') == name);
    let before = file.slice(Span { start: statement.start, end: span.start }).trim_end();
    let wanted = match () {
        _ if expects("(") && expects("regex") && !expects("end") && !expects(")") => "a value",
        _ if expects(")") => "`)`",
        _ if expects("]") => "`,` or `]`",
        _ if expects("end") => "the end of the statement",
        _ if expects("=") => "`=`",
        _ if expects(":") => "`:` and a kind",
        _ if expects("name") => "a name",
        _ if expects("quoted") => "text in quotes",
        _ if expects("number") => "a number",
        _ if expects("{") => "`{`",
        _ => "something else",
    };
    let unexpected = || SYNTAX.at(span, format!("unexpected `{found}`"), format!("expected {wanted}"));
    Some(match token {
        Token::Invalid | Token::Abandoned => return None,
        Token::End | Token::Separator => {
            let end = statement.part(before.len()..before.len());
            SYNTAX.at(end, "the statement ends too early", format!("expected {wanted}"))
        }
        Token::Comma if statement.len() < 500 => SYNTAX
            .at(span, "arguments are not separated by commas", "no comma here")
            .fix(file, "write", statement, juxtaposed(text)),
        Token::Equals
            if file
                .slice(span.at_end().to(file.span.at_end()))
                .chars()
                .filter(|&c| c != ' ')
                .take(2)
                .eq(['(', '{']) =>
        {
            SYNTAX.at(span, "a grammar or machine is declared as a block, not as a tuple", "a tuple follows").help(
                "write: grammar G { S -> aSb | ε }; `alphabet:`, `variables:` and `start:` are optional lines in it",
            )
        }
        _ if before.starts_with("save ") && expects("quoted") && token != Token::End && !expects("(") => {
            unexpected().help("a call that is saved stands in parentheses: save (cnf G) \"a.tex\"")
        }
        Token::Equals if !before.is_empty() && before.chars().all(is_name_char) => SYNTAX
            .at(span, "a binding starts with `let`", "this binds a name")
            .fix(file, "write", statement.at_start(), "let "),
        Token::Equals if expects("comparison") => unexpected().fix(file, "to compare, write", span, "=="),
        Token::CloseBrace | Token::CloseParen | Token::CloseBracket if expects("end") => {
            SYNTAX.at(span, format!("this `{found}` closes nothing"), "nothing is open here")
        }
        Token::Explain => unexpected().help("`explain` stands at the start of a statement"),
        _ if token.is_keyword() && expects("name") && !expects("(") => {
            SYNTAX.at(span, format!("`{found}` is reserved, and cannot be a name"), "choose another name")
        }
        Token::Stray if matches!(found, "*" | "+" | "|" | "∗") => {
            unexpected().help("a regex stands between slashes: /(a+b)*/")
        }
        Token::Stray if matches!(found, "&" | "!") => unexpected().help("verdicts are joined by `and`, `or` and `not`"),
        Token::Stray if found == "-" => {
            unexpected().help("names hold letters, digits and `_`; numbers are not negative")
        }
        Token::Name | Token::Quoted | Token::Number | Token::Regex if expects("end") && before.contains('=') => {
            unexpected().help("options come last, and a call as an option's value or as an argument needs parentheses")
        }
        Token::Name | Token::Quoted | Token::Number | Token::Regex if expects("end") => {
            unexpected().help("a call starts with the function's name")
        }
        Token::Kind if found.is_empty() => SYNTAX.at(span.part(0..1), "unexpected `{`", format!("expected {wanted}")),
        _ => unexpected(),
    })
}
