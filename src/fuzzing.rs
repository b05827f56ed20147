//! What the fuzz targets in `tests/fuzz` call. No input may panic, and whatever is printed must read back.

use crate::builtins::Value;
use crate::check::{Host, Mode};
use crate::diagnostics::{Diagnostics, Sources};
use crate::eval::report::{JsonReport, diagnostic_text};
use crate::eval::{Event, Input, Session, Settings, Status, save};
use crate::render::Look;
use crate::syntax::{self, decode, format::format};
use crate::theory::{Budget, Limits, listing};
use std::path::Path;
use std::sync::Arc;

/// Holds one file, called `input` with any extension.
struct OneFile(Vec<u8>);

impl Host for OneFile {
    fn read(&self, path: &Path, _: usize) -> Result<Vec<u8>, String> {
        path.file_stem().filter(|stem| *stem == "input").map(|_| self.0.clone()).ok_or("no such file".into())
    }
}

/// So small that the time goes into the readers, and that the fuzzer's own stack will do.
fn limits() -> Limits {
    Limits { steps: 100_000, states: 500, word_length: 1000, depth: 100, output: 20_000, ..Limits::default() }
}

/// The status, and the values of all results and bindings.
fn run(path: &str, bytes: &[u8]) -> (Status, Vec<Value>) {
    let settings = Settings { limits: limits(), checks_only: true, strict: false };
    let (mut session, mut values) = (Session::new(Arc::new(OneFile(bytes.into())), settings), Vec::new());
    let status = session.run(Input::File(path.as_ref()), Default::default(), Mode::File, &mut |event, sources| {
        JsonReport::default().add(&event, sources, false);
        match event {
            Event::Diagnostic(diagnostic) => drop(diagnostic_text(&diagnostic, sources, Look::default())),
            Event::Outcome(outcome) => values.push(outcome.value),
            Event::Bound(_, value) => values.extend(value),
            _ => {}
        }
    });
    (status, values)
}

fn saved(value: &Value, path: &str) -> Option<String> {
    save::content(value, None, "X", path.as_ref(), false, &Budget::new(limits(), None)).ok()
}

/// Saves the value under `path`, reads that file, and compares the short words.
fn reads_back(value: &Value, path: &str) {
    let words = |value: &Value| {
        let budget = Budget::new(limits(), None);
        listing::words(&value.as_language(&Default::default(), &budget).ok()??, 3, &budget).ok()
    };
    let Some((text, expected)) = saved(value, path).zip(words(value)) else { return };
    let (status, values) = run(path, text.as_bytes());
    assert!(status == Status::Fine || text.len() > 1000, "this does not read back:\n{text}");
    if let Some(found) = values.last().and_then(words) {
        assert_eq!(found, expected, "this reads back as another language:\n{text}");
    }
}

/// `None` if there is a syntax error.
fn formatted(text: &str) -> Option<String> {
    let (file, mut diagnostics) =
        (Sources::default().add("", Default::default(), decode::clean(text.into()))?, Diagnostics::default());
    syntax::parse(&file, limits().depth, &mut diagnostics);
    (diagnostics.errors == 0).then(|| format(&file))
}

pub fn source(bytes: &[u8]) {
    let (status, values) = run("input.fl", bytes);
    values.iter().take(3).for_each(|value| reads_back(value, "input.fl"));
    if let Some(once) = decode::decode(bytes.into()).ok().and_then(|text| formatted(&text)) {
        assert_eq!(formatted(&once).as_ref(), Some(&once), "formatting twice changes more");
        let meaning = |values: &[Value]| {
            let is_printed = |value: &&Value| value.type_of() != crate::builtins::Type::Language;
            Vec::from_iter(values.iter().filter(is_printed).map(|value| saved(value, "input.fl")))
        };
        let (new_status, new_values) = run("input.fl", once.as_bytes());
        assert_eq!((new_status, meaning(&new_values)), (status, meaning(&values)), "formatting changes:\n{once}");
    }
}

pub fn regex(bytes: &[u8]) {
    let (_, values) = run("input.fl", &[b"regex R = /", bytes, b"/\nsimplify R\nto_nfa R"].concat());
    values.iter().for_each(|value| reads_back(value, "input.fl"));
}

pub fn jflap(bytes: &[u8]) {
    for value in run("input.jff", bytes).1.iter().take(1) {
        reads_back(value, "input.fl");
        reads_back(value, "input.jff");
    }
}

#[cfg(test)]
mod tests {
    use crate::theory::testing::seeded;
    use fastrand::Rng;

    const SPLINTERS: [&str; 24] = [
        "{", "}", "\n", " ", "\"", "'", "|", ",", ";", "->", "ε", "//", "/", "#", "(", ")", "*", "+", "\\", ":", "<",
        ">", "A", "0",
    ];

    fn samples(folder: &str, extension: &str) -> Vec<String> {
        let entries = std::fs::read_dir(format!("{}/{folder}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
        paths.retain(|path| path.extension().is_some_and(|own| own == extension));
        paths.sort();
        paths.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect()
    }

    fn mutate(samples: &[String], rounds: u64, target: fn(&[u8])) {
        seeded(rounds, |random: &mut Rng| {
            let mut text: Vec<char> = random.choice(samples).unwrap().chars().collect();
            for _ in 0..random.usize(..4) {
                let at = random.usize(..=text.len());
                let end = text.len().min(at + random.usize(..3));
                text.splice(at..end, random.choice(SPLINTERS).unwrap().chars().take(random.usize(..3)));
            }
            target(String::from_iter(text).as_bytes());
        });
    }

    #[test]
    fn mutated_sources_are_read_and_formatting_keeps_their_meaning() {
        let files = ["examples/course", "tests/diagnostics", "tests/cases/core"].map(|folder| samples(folder, "fl"));
        let paragraphs: Vec<String> =
            files.concat().iter().flat_map(|text| text.split("\n\n")).map(Into::into).collect();
        mutate(&paragraphs, 3000, super::source);
    }

    #[test]
    fn mutated_regexes_are_read() {
        mutate(&["(0+1)*01", "[a-c]{2,3}|ε", r"\(a?\)^+∅", "a·b∪c⁺"].map(Into::into), 2000, super::regex);
    }

    #[test]
    fn mutated_drawings_are_read() {
        mutate(&samples("tests/jflap", "jff"), 1500, super::jflap);
    }
}
