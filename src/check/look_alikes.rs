//! Symbols that were most likely meant as ε.

use super::codes::PAPER_NOTATION;
use crate::diagnostics::{Diagnostic, SourceFile, Span};
use crate::theory::{Alphabet, Symbol};

/// Signs of the same shape, and the Λ of some textbooks.
const SIMILAR: &str = "∈∊€єЄƐℇℰΛ\u{FFFD}";
/// What ε and λ become in a file that is saved in a legacy code page. Some textbooks write `e` too.
const MANGLED: &str = "e?åë";
/// Beside other symbols than these, `e` is likely a letter.
const TEXTBOOK_SYMBOLS: &str = "abc01()";

fn is_among(symbol: Symbol, signs: &str) -> bool {
    symbol.as_char().is_some_and(|c| signs.contains(c))
}

pub fn may_be_epsilon(symbol: Symbol) -> bool {
    is_among(symbol, SIMILAR) || is_among(symbol, MANGLED)
}

pub fn suspects(alphabet: &Alphabet) -> impl Iterator<Item = Symbol> {
    let is_textbook =
        alphabet.len() > 1 && alphabet.iter().filter(|&symbol| !is_among(symbol, TEXTBOOK_SYMBOLS)).count() == 1;
    alphabet.iter().filter(move |&symbol| is_among(symbol, SIMILAR) || (is_textbook && is_among(symbol, MANGLED)))
}

/// For a suspect that stands at `places`, which are not empty.
pub fn warning(file: &SourceFile, places: &[Span]) -> Diagnostic {
    let text = file.slice(places[0]);
    let diagnostic = PAPER_NOTATION.says(format!("`{text}` is read as a symbol, not as the empty word"));
    let diagnostic = places.iter().take(8).fold(diagnostic, |diagnostic, &span| diagnostic.label(span, "a symbol"));
    let diagnostic = diagnostic.fix(file, "for the empty word, write", places[0], "ε");
    diagnostic.fix(file, "for the symbol, write", places[0], format!("\"{text}\""))
}
