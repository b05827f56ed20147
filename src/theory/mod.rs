//! The mathematics. Nothing here knows about spans, files or terminals.

pub mod alphabet;
pub mod budget;
pub mod closure;
pub mod compare;
pub mod context_free;
pub mod convert;
pub mod graph;
pub mod language;
pub mod listing;
pub mod machines;
pub mod membership;
pub mod morphism;
pub mod names;
pub mod regular;
pub mod sets;
pub mod slices;
pub mod states;
pub mod steps;
pub mod symbol;
#[cfg(test)]
pub mod testing;
pub mod unrestricted;
pub mod verdict;
pub mod word_sets;

pub use alphabet::Alphabet;
pub use budget::{Budget, Limits, Res, Stop};
pub use language::{Class, Language};
pub use states::{StateId, States};
pub use steps::{Block, Steps, Table};
pub use symbol::{Sym, Symbol, Var, Word};
pub use verdict::{Part, Side, Truth, Verdict};
