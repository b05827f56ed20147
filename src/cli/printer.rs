//! Shows events as they happen, and counts them.

use super::Options;
use super::terminal::{self, Stream};
use crate::diagnostics::{Diagnostics, Sources};
use crate::eval::report::{JsonReport, event_html, exercise_text};
use crate::eval::{Event, Outcome};
use crate::render::{Look, text};
use crate::theory::names::counted;

#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// Each result under its statement.
    Statements,
    Results,
    Failures,
}

pub struct Printer<'a> {
    options: &'a Options,
    look: Look,
    pub detail: Detail,
    pub json: Option<JsonReport>,
    pub html: Option<String>,
    has_printed: bool,
    errors: usize,
    warnings: usize,
    passed: usize,
    failed: usize,
}

impl<'a> Printer<'a> {
    pub fn new(options: &'a Options, detail: Detail) -> Self {
        let look = options.look(Stream::Out);
        Self {
            options,
            look,
            detail,
            json: None,
            html: None,
            has_printed: false,
            errors: 0,
            warnings: 0,
            passed: 0,
            failed: 0,
        }
    }

    pub fn show(&mut self, event: Event, sources: &Sources) {
        terminal::remember(event.status());
        self.html.iter_mut().for_each(|html| *html += &event_html(&event, sources));
        if let Some(json) = &mut self.json {
            return json.add(&event, sources, self.options.ascii);
        }
        match event {
            Event::Diagnostic(diagnostic) => {
                *(if diagnostic.is_error() { &mut self.errors } else { &mut self.warnings }) += 1;
                terminal::report(&diagnostic, sources, self.options);
            }
            Event::Omitted(count) => {
                terminal::note(&format!("{count} more diagnostics are left out; mend these first.\n"))
            }
            Event::Outcome(outcome) => self.outcome(&outcome, sources),
            Event::Saved(path) => terminal::note(&format!("saved {}\n", path.display())),
            Event::Exercise { name, points, max_points, .. } => {
                self.paragraph(&self.look.paint(&exercise_text(&name, points, max_points), "1"))
            }
            Event::Bound(..) => {}
        }
    }

    pub fn show_all(&mut self, diagnostics: Diagnostics, sources: &Sources) {
        Event::all_of(diagnostics).for_each(|event| self.show(event, sources));
    }

    fn paragraph(&mut self, text: &str) {
        let is_apart = std::mem::replace(&mut self.has_printed, true) && self.detail != Detail::Results;
        terminal::print(&format!("{}{text}\n", if is_apart { "\n" } else { "" }));
    }

    fn outcome(&mut self, outcome: &Outcome, sources: &Sources) {
        const LONGEST_STATEMENT: usize = 200;
        self.passed += usize::from(outcome.passed == Some(true));
        self.failed += usize::from(outcome.passed == Some(false));
        let (look, has_failed) = (self.look, outcome.passed == Some(false));
        if self.detail == Detail::Failures && !has_failed {
            return;
        }
        let source = sources.slice(outcome.span);
        let start: String = source.chars().take_while(|&c| c != '\n').take(LONGEST_STATEMENT).collect();
        let statement = look.plain(&if start.len() < source.len() { start + " …" } else { start });
        let mut shown = match sources.file(outcome.span) {
            Some(file) if has_failed => {
                format!(
                    "{} {}:{}: {statement}\n",
                    look.paint("failed", "1;31"),
                    look.plain(&file.name),
                    file.line_number(outcome.span.start)
                )
            }
            _ if self.detail == Detail::Statements && !source.is_empty() => {
                look.paint(&format!("> {statement}"), "1") + "\n"
            }
            _ => String::new(),
        };
        shown.extend(outcome.explanation.iter().map(|steps| text::blocks(steps, look) + "\n\n"));
        self.paragraph(&(shown + &outcome.text(sources, look)));
    }

    pub fn summarise(&mut self) {
        let checks = match (self.passed, self.failed) {
            (0, 0) => "no assertions checked".into(),
            (passed, failed) => format!("{} passed, {failed} failed", counted(passed, "assertion")),
        };
        self.paragraph(&format!("{checks}; {}, {}", counted(self.errors, "error"), counted(self.warnings, "warning")));
    }
}
