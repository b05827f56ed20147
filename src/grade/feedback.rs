//! What a student gets to see. It never holds a hidden check or the sheet's own solution.

use super::Sheet;
use super::marking::{Graded, GradedCheck};
use crate::builtins::Type;
use crate::check::{Node, NodeKind};
use crate::diagnostics::Sources;
use crate::render::html::{page, tagged};

/// A claim with the languages and results that the sheet wrote replaced by `…`.
pub fn title(node: &Node, sources: &Sources) -> String {
    let joined =
        |parts: &[Node], gap: &str| Vec::from_iter(parts.iter().take(8).map(|part| title(part, sources))).join(gap);
    match &node.kind {
        NodeKind::Call { function, arguments, .. } => {
            let operand = |node: &Node| match (&node.kind, title(node, sources)) {
                (NodeKind::Call { .. }, inner)
                    if inner
                        .split([' ', '(', ')'])
                        .any(|word| !word.is_empty() && word != "…" && crate::builtins::function(word).is_none()) =>
                {
                    format!("({inner})")
                }
                (NodeKind::Call { .. }, _) => "…".into(),
                (_, inner) => inner,
            };
            format!("{} {}", function.name, Vec::from_iter(arguments.iter().map(operand)).join(" "))
        }
        NodeKind::Compare(left, comparison, right) => {
            let bound = if node_is_bound(*comparison, right) {
                sources.slice(right.span).into()
            } else {
                title(right, sources)
            };
            format!("{} {} {bound}", title(left, sources), crate::check::relation(*comparison).sign())
        }
        NodeKind::Not(inner) => format!("not {}", title(inner, sources)),
        NodeKind::And(parts) => joined(parts, " and "),
        NodeKind::Or(parts) => joined(parts, " or "),
        NodeKind::Slot(_) | NodeKind::StartedAt(..) if sources.slice(node.span).len() < 30 => {
            sources.slice(node.span).into()
        }
        _ => "…".into(),
    }
}

/// A limit such as the 3 of `states A <= 3` is part of the task, not of its solution.
fn node_is_bound(comparison: crate::syntax::tree::Comparison, node: &Node) -> bool {
    comparison != crate::syntax::tree::Comparison::Equal && node.ty == Some(Type::Int) && node.as_constant().is_some()
}

impl GradedCheck {
    pub fn heading(&self) -> String {
        match self.is_required {
            true => format!("Required: {}", self.title),
            false => format!("{}: {} of {}", self.title, self.points, self.max_points),
        }
    }
}

pub fn html(graded: &Graded, sheet: &Sheet) -> String {
    let mut body = tagged("p", "", &format!("{} of {} points", graded.points(), graded.max_points()));
    if graded.exercises.iter().flat_map(|exercise| &exercise.checks).any(|check| check.needs_review && !check.is_hidden)
    {
        body += &tagged("p", "hint", "Some checks could not be decided automatically, so a tutor will look at them.");
    }
    body.extend(
        graded.diagnostics.iter().map(|(json, text)| tagged("pre", json["severity"].as_str().unwrap_or(""), text)),
    );
    for (exercise, asked) in graded.exercises.iter().zip(&sheet.exercises) {
        body += &tagged(
            "h2",
            "",
            &format!("Exercise {}: {} of {}", exercise.name, exercise.points(), exercise.max_points()),
        );
        body.extend(asked.tasks.iter().map(|task| tagged("p", "task", task)));
        let mut shown: Vec<&GradedCheck> = exercise.checks.iter().filter(|check| !check.is_hidden).collect();
        // One message is enough for an answer that is missing.
        shown.dedup_by(|a, b| exercise.problem.is_some() && a.text == b.text);
        body.extend(
            shown
                .iter()
                .map(|check| format!("<section>\n{}{}</section>\n", tagged("h3", "", &check.heading()), check.html)),
        );
    }
    page(&format!("Feedback for {}", graded.name), &body)
}
