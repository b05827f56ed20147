//! Quotes, and the look-alikes that typesetting puts in place of plain characters.

use crate::diagnostics::Span;
use std::borrow::Cow;

fn is_single_quote(c: char) -> bool {
    matches!(c, '\'' | '‘' | '’' | '‚')
}

fn is_double_quote(c: char) -> bool {
    matches!(c, '"' | '“' | '”' | '„')
}

/// The length of the quoted text that `text` starts with; as an error, the length of its line.
pub fn quoted_length(text: &str) -> Result<usize, usize> {
    let opener = text.chars().next().unwrap_or('"');
    let is_alike = if is_single_quote(opener) { is_single_quote } else { is_double_quote };
    let (mut escaped, mut fallback) = (false, None);
    for (at, c) in text.char_indices().skip(1) {
        match c {
            '\n' => return fallback.ok_or(at),
            _ if std::mem::take(&mut escaped) => {}
            '\\' => escaped = true,
            // Between plain quotes, typographic ones are text.
            _ if is_alike(c) && (c == opener || !opener.is_ascii()) => return Ok(at + c.len_utf8()),
            _ if is_alike(c) => fallback = fallback.or(Some(at + c.len_utf8())),
            _ => {}
        }
    }
    fallback.ok_or(text.len())
}

/// Text in its plain spelling, which still knows where each part of it was written.
pub struct Plain<'a> {
    pub text: Cow<'a, str>,
    span: Span,
    /// For each byte of `text` and its end, the offset within `span`; empty if nothing was changed.
    offsets: Vec<u32>,
}

impl<'a> Plain<'a> {
    /// Unquoted text, in which subscripts and primes are spelled out: `C₃′` is `C_3'`.
    #[inline]
    pub fn bare(text: &'a str, span: Span) -> Self {
        if text.is_ascii() {
            Self { text: text.into(), span, offsets: Vec::new() }
        } else {
            Self::respelled(text, span, false)
        }
    }

    /// What stands between the quotes of `text`.
    pub fn quoted(text: &'a str, span: Span) -> Self {
        let [first, last] =
            [text.chars().next(), text.chars().next_back()].map(|quote| quote.map_or(0, char::len_utf8));
        let inner = first..text.len().saturating_sub(last).max(first);
        let (text, span) = (&text[inner.clone()], span.part(inner));
        if text.is_ascii() && !text.contains('\\') { Self::bare(text, span) } else { Self::respelled(text, span, true) }
    }

    fn respelled(source: &str, span: Span, is_quoted: bool) -> Self {
        let (mut text, mut offsets, mut chars) = (String::new(), Vec::new(), source.char_indices().peekable());
        let mut in_subscript = false;
        while let Some((at, c)) = chars.next() {
            let lowered = subscript(c).filter(|_| !is_quoted && at > 0);
            if lowered.is_some() && !in_subscript {
                text.push('_');
            }
            in_subscript = lowered.is_some();
            text.push(match c {
                '\\' if is_quoted => chars.next_if(|(_, next)| "\\\"'".contains(*next)).map_or(c, |(_, next)| next),
                '’' | '′' if !is_quoted => '\'',
                _ => lowered.unwrap_or(plain(c)),
            });
            offsets.resize(text.len(), at as u32);
        }
        offsets.push(source.len() as u32);
        Self { text: text.into(), span, offsets }
    }

    /// Where the bytes `range` of the plain text were written.
    pub fn span(&self, range: std::ops::Range<usize>) -> Span {
        let source = |at: usize| self.offsets.get(at).map_or(at, |&offset| offset as usize);
        self.span.part(source(range.start)..source(range.end))
    }
}

/// Whether the characters from `low` to `high` are few, and could each be written in source.
pub fn is_range(low: char, high: char) -> bool {
    let is_letter = |c: char| c.is_alphabetic() && super::decode::clean(format!("a{c}")).chars().eq(['a', c]);
    u32::from(high).wrapping_sub(low.into()) < 1000 && (low..=high).all(|c| matches!(c, ' '..='~') || is_letter(c))
}

pub fn plain(c: char) -> char {
    match c {
        '∗' | '⋆' => '*',
        '∣' => '|',
        '−' | '–' => '-',
        _ => c,
    }
}

fn subscript(c: char) -> Option<char> {
    let letter = || {
        "ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ".chars().zip("aehijklmnoprstuvx".chars()).find(|&(low, _)| low == c).map(|(_, plain)| plain)
    };
    if ('₀'..='₉').contains(&c) { char::from_digit(c as u32 - '₀' as u32, 10) } else { letter() }
}

/// A path or a sentence between quotes: only escapes are resolved.
pub fn unquoted(text: &str) -> String {
    let mut inner = text.chars();
    inner.next();
    inner.next_back();
    inner.as_str().split("\\\\").map(|part| part.replace("\\\"", "\"")).collect::<Vec<_>>().join("\\")
}
