//! Drawing a diagnostic with ariadne.

use super::{SourceFile, Sources, Span};
use ariadne::{CharSet, Color, Config, IndexType, Report, ReportKind, Source};

#[derive(Clone, Copy, Default)]
pub struct Style {
    pub color: bool,
    pub ascii: bool,
}

/// How many bytes of a long line are shown on each side of a label's ends.
const NEAR: u32 = 70;
/// Stands in for a file's name, since ariadne's own column would be that of the shortened line.
const PLACEHOLDER: char = '\u{1}';

/// The lines of one file that labels touch, shortened, with the lines between them left empty.
struct Excerpt {
    text: String,
    first_line: usize,
    /// For each character kept, its offset in the sources and in `text`.
    offsets: Vec<(u32, usize)>,
}

impl Excerpt {
    fn of(file: &SourceFile, spans: &[Span]) -> Self {
        let mut lines: Vec<usize> = spans.iter().map(|span| file.line_number(span.start)).collect();
        lines.sort_unstable();
        lines.dedup();
        let mut excerpt = Self { text: String::new(), first_line: lines[0], offsets: Vec::new() };
        for (&number, previous) in lines.iter().zip(std::iter::once(&lines[0]).chain(&lines)) {
            excerpt.text += &"\n".repeat(number - previous);
            let (line, mut skipping) = (file.line(number), false);
            for (at, c) in
                file.slice(line).char_indices().map(|(at, c)| (line.start + at as u32, c)).chain([(line.end, ' ')])
            {
                let is_near = line.len() < 3 * NEAR as usize
                    || spans.iter().any(|span| span.start.abs_diff(at).min(span.end.abs_diff(at)) < NEAR);
                if is_near {
                    excerpt.offsets.push((at, excerpt.text.len()));
                    excerpt.text.push(if c != '\t' && (c.is_control() || matches!(c, '\u{2028}' | '\u{2029}')) {
                        '\u{FFFD}'
                    } else {
                        c
                    });
                } else if !skipping {
                    excerpt.text.push('…');
                }
                skipping = !is_near;
            }
        }
        excerpt
    }

    /// At least one character, so that an empty span has something to point at.
    fn range(&self, span: Span) -> std::ops::Range<usize> {
        let position = |offset: u32| {
            self.offsets
                .get(self.offsets.partition_point(|&(at, _)| at < offset))
                .map_or(self.text.len(), |&(_, at)| at)
        };
        let start = position(span.start);
        start..position(span.end).max(start + self.text[start..].chars().next().map_or(0, char::len_utf8))
    }
}

struct Cache(Vec<Source>);

impl ariadne::Cache<usize> for Cache {
    type Storage = String;

    fn fetch(&mut self, id: &usize) -> Result<&Source, impl std::fmt::Debug> {
        self.0.get(*id).ok_or("no such file")
    }

    fn display<'a>(&self, id: &'a usize) -> Option<impl std::fmt::Display + 'a> {
        Some(format!("{PLACEHOLDER}{id}{PLACEHOLDER}"))
    }
}

pub fn render(diagnostic: &dyn miette::Diagnostic, sources: &Sources, style: Style) -> String {
    let mut files = indexmap::IndexMap::<u32, (&SourceFile, Vec<Span>, Vec<String>)>::new();
    for label in diagnostic.labels().into_iter().flatten() {
        let span = Span { start: label.offset() as u32, end: (label.offset() + label.len()) as u32 };
        let Some(file) = sources.file(span) else { continue };
        let (_, spans, messages) = files.entry(file.span.start).or_insert((file, Vec::new(), Vec::new()));
        // Only the first line of a long span is shown.
        spans.push(Span { end: span.end.min(file.line_at(span.start).end), ..span });
        messages.push(printable(label.label().unwrap_or("here")));
    }
    let (kind, title, color) = match diagnostic.severity() {
        Some(miette::Severity::Warning) => (ReportKind::Warning, "warning", Color::Yellow),
        Some(miette::Severity::Advice) => (ReportKind::Advice, "note", Color::Cyan),
        _ => (ReportKind::Error, "error", Color::Red),
    };
    let config = Config::default().with_index_type(IndexType::Byte).with_color(style.color);
    let config = config.with_char_set(if style.ascii { CharSet::Ascii } else { CharSet::Unicode });
    let (mut report, mut cache) = (Report::build(kind, (0usize, 0..0)).with_config(config), Cache(Vec::new()));
    for (id, (file, spans, messages)) in files.values().enumerate() {
        let excerpt = Excerpt::of(file, spans);
        let mut labels: Vec<_> = spans.iter().zip(messages).enumerate().collect();
        labels.sort_by_key(|(_, (span, _))| **span);
        for (index, (&span, message)) in labels {
            let color = if id + index == 0 { color } else { Color::Blue };
            report.add_label(
                ariadne::Label::new((id, excerpt.range(span)))
                    .with_message(message)
                    .with_color(color)
                    .with_order(id as i32),
            );
        }
        cache.0.push(Source::from(excerpt.text).with_display_line_offset(excerpt.first_line - 1));
    }
    let mut drawn = Vec::new();
    if !files.is_empty() {
        // Writing to memory cannot fail.
        let _ = report.finish().write(cache, &mut drawn);
    }
    let paint = |text: &str, code: &str| if style.color { format!("\x1b[1;{code}m{text}\x1b[0m") } else { text.into() };
    let code = diagnostic.code().filter(|_| title != "note").map_or(String::new(), |code| format!("[{code}]"));
    let shade = if title == "error" {
        "31"
    } else if title == "warning" {
        "33"
    } else {
        "36"
    };
    let mut text =
        format!("{}: {}\n", paint(&format!("{title}{code}"), shade), paint(&printable(&diagnostic.to_string()), "39"));
    for line in String::from_utf8_lossy(&drawn).lines().skip(1) {
        text += &match line.splitn(3, PLACEHOLDER).collect::<Vec<_>>()[..] {
            [before, id, after]
                if let Some((_, (file, spans, _))) = id.parse().ok().and_then(|id| files.get_index(id)) =>
            {
                let place = file.locate(spans[0].start);
                format!(
                    "{before}{}:{}:{}{}",
                    printable(&file.name),
                    place.line,
                    place.column,
                    &after[after.find(' ').unwrap_or(0)..]
                )
            }
            _ => line.trim_end().into(),
        };
        text.push('\n');
    }
    for line in diagnostic.help().map(|help| help.to_string()).iter().flat_map(|help| help.lines()) {
        text += &if line.starts_with(' ') {
            format!("        {}\n", printable(line))
        } else {
            format!("  {} {}\n", paint("help:", "32"), printable(line))
        };
    }
    text
}

/// Without the characters that would steer a terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{FFFD}")
}
