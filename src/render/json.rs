//! The JSON of a value.

use super::source::Printer;
use super::{Look, text};
use crate::builtins::Value;
use crate::theory::{Side, Verdict};
use serde_json::{Map, Value as Json, json};

/// A number of any size or precision, from its digits.
pub fn number(digits: impl ToString) -> Json {
    digits.to_string().parse().map_or(Json::Null, Json::Number)
}

/// The fields that a verdict has besides its value.
pub fn details(verdict: &Verdict) -> Map<String, Json> {
    let fields = [
        ("witness", json!(verdict.witness)),
        ("only_in", json!(verdict.only_in.map(|side| if side == Side::Left { "left" } else { "right" }))),
        ("shortest", json!(verdict.shortest)),
        ("up_to", json!(verdict.up_to)),
        ("method", json!(verdict.method)),
        ("steps", json!(verdict.trace.as_ref().map(|trace| trace.moves))),
        ("chart", json!(verdict.chart.as_ref().map(|chart| &chart.rows))),
    ];
    fields.into_iter().filter(|(_, value)| !value.is_null()).map(|(name, value)| (name.into(), value)).collect()
}

pub fn value(value: &Value) -> Json {
    match value {
        Value::Verdict(verdict) => verdict.truth.name().into(),
        Value::Int(int) => number(int),
        Value::Word(word) => word.alphabet.spell(&word.symbols()).into(),
        Value::Words(words) => text::ordered(words).into(),
        Value::Names(names) => names.to_vec().into(),
        _ => Printer { ascii: false }.expression(value).unwrap_or_else(|| text::value(value, Look::default())).into(),
    }
}
