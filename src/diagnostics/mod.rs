//! Source text, what can be said about it, and how that is drawn in a terminal.

mod model;
mod render;
mod sources;
mod suggest;

pub(crate) use model::codes;
pub use model::{Code, Diagnostic, Diagnostics, Fix, Label, Severity};
pub use render::{Style, render};
pub use sources::{SourceFile, Sources, Span};
pub use suggest::{closest, did_you_mean};
