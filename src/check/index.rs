//! What an editor needs to know about a file: where each name stands, and what it means.

use crate::diagnostics::Span;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Role {
    Binding,
    Function,
    Variable,
    State,
    Terminal,
}

pub struct Occurrence {
    pub span: Span,
    pub role: Role,
    /// The offset of the binding or block that the name belongs to. With `name`, it tells which thing this is.
    pub owner: u32,
    pub name: String,
    pub is_definition: bool,
}

#[derive(Default)]
pub struct Index {
    pub occurrences: Vec<Occurrence>,
    /// What to show when the pointer rests on a span, in Markdown.
    pub hovers: Vec<(Span, String)>,
}

impl Index {
    pub fn note(&mut self, span: Span, role: Role, owner: u32, name: &str, is_definition: bool) {
        self.occurrences.push(Occurrence { span, role, owner, name: name.into(), is_definition });
    }
}
