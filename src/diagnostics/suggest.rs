//! Guessing which name was meant.

use super::{Diagnostic, Span};

/// The candidate that `name` is most likely a slip for.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (lower, length) = (name.to_lowercase(), name.chars().count());
    let distance = |candidate: &&str| {
        let other = candidate.to_lowercase();
        let edits = strsim::damerau_levenshtein(&lower, &other);
        let is_start = length.min(other.len()) >= 4 && (other.starts_with(&lower) || lower.starts_with(&other));
        (edits == 0 || (edits <= (length + 1) / 3 && edits < length.min(other.len())) || is_start).then_some(edits)
    };
    let comparable = candidates
        .into_iter()
        .take(20_000)
        .filter(|candidate| *candidate != name && length < 60 && candidate.len() < 60);
    comparable
        .filter_map(|candidate| Some((distance(&candidate)?, candidate)))
        .min_by_key(|&(edits, _)| edits)
        .map(|(_, candidate)| candidate)
}

pub fn did_you_mean(diagnostic: Diagnostic, span: Span, meant: Option<&str>) -> Diagnostic {
    match meant {
        Some(meant) => diagnostic
            .help(format!("did you mean `{meant}`?"))
            .edit(format!("Change to `{meant}`"), vec![(span, meant.into())]),
        None => diagnostic,
    }
}
