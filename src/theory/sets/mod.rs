//! Languages in set notation, such as `a^n b^n | n >= 1`.

pub mod automaton;
pub mod linear;
pub mod matcher;
mod palindromes;

use super::{Alphabet, Language, Symbol};
use linear::Linear;

/// Number variables and word variables are each counted from 0.
#[derive(Clone)]
pub struct Notation {
    pub alphabet: Alphabet,
    pub pattern: Vec<Piece>,
    pub condition: Condition,
    pub numbers: usize,
    /// The languages that `in` refers to.
    pub languages: Vec<Language>,
    /// For each word variable, the index of the language that it ranges over.
    pub domains: Vec<usize>,
    /// As it was written.
    pub text: String,
    pub depth: usize,
}

impl Notation {
    /// The notation once the languages that it refers to are known.
    pub fn with_languages(&self, languages: Vec<Language>) -> Notation {
        let alphabet = languages.iter().fold(self.alphabet.clone(), |all, language| all.union(language.alphabet()));
        Notation {
            alphabet,
            depth: 1 + languages.iter().map(Language::depth).max().unwrap_or(0),
            languages,
            ..self.clone()
        }
    }
}

#[derive(Clone, Debug)]
pub enum Piece {
    Symbol(Symbol),
    Word { var: usize, reversed: bool },
    Power(Vec<Piece>, Linear),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub enum Quantity {
    Number(usize),
    Length(usize),
    Count(Symbol, usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Remainder,
}

#[derive(Clone, Debug)]
pub enum Term {
    Constant(i64),
    Quantity(Quantity),
    Binary(Arithmetic, Box<Term>, Box<Term>),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Relation {
    pub fn holds(self, order: std::cmp::Ordering) -> bool {
        match self {
            Relation::Equal => order.is_eq(),
            Relation::Unequal => order.is_ne(),
            Relation::Less => order.is_lt(),
            Relation::AtMost => order.is_le(),
            Relation::Greater => order.is_gt(),
            Relation::AtLeast => order.is_ge(),
        }
    }

    pub fn sign(self) -> &'static str {
        ["==", "!=", "<", "<=", ">", ">="][self as usize]
    }
}

#[derive(Clone, Debug)]
pub enum Condition {
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Not(Box<Condition>),
    Compare(Term, Relation, Term),
    Prime(Term),
    /// A word variable and an index into `languages`.
    In(usize, usize),
    /// Two strings of symbols and word variables are the same word.
    Same(Vec<Piece>, Vec<Piece>),
}

/// The conjunction of values that may be unknown.
pub fn all_of<E>(values: impl IntoIterator<Item = Result<Option<bool>, E>>) -> Result<Option<bool>, E> {
    let mut result = Some(true);
    for value in values {
        match value? {
            Some(false) => return Ok(Some(false)),
            None => result = None,
            Some(true) => {}
        }
    }
    Ok(result)
}

pub fn any_of<E>(values: impl IntoIterator<Item = Result<Option<bool>, E>>) -> Result<Option<bool>, E> {
    Ok(all_of(values.into_iter().map(|value| Ok(value?.map(|holds| !holds))))?.map(|holds| !holds))
}
