//! Drawing a diagnostic with ariadne.

use super::{SourceFile, Sources, Span};
use ariadne::{CharSet, Color, Config, IndexType, Report, ReportKind, Source};
use std::cmp::Reverse;

#[derive(Clone, Copy, Default)]
pub struct Style {
    pub color: bool,
    pub ascii: bool,
}

/// How many bytes of a long line are shown on each side of a label's ends.
const NEAR: u32 = 70;
/// Stands in for a file's name, since ariadne's own column would be that of the shortened line.
const PLACEHOLDER: char = '\u{1}';

/// The lines of one file that labels touch, shortened, with one empty line for each gap.
struct Excerpt {
    text: String,
    /// The number that each line of `text` has in the file.
    numbers: Vec<usize>,
    /// For each character kept, its offset in the sources and in `text`.
    offsets: Vec<(u32, usize)>,
}

impl Excerpt {
    fn of(file: &SourceFile, spans: &[Span]) -> Self {
        let mut lines: Vec<usize> = spans.iter().map(|span| file.line_number(span.start)).collect();
        lines.sort_unstable();
        lines.dedup();
        let mut excerpt = Self { text: String::new(), numbers: vec![lines[0]], offsets: Vec::new() };
        for (&number, previous) in lines.iter().zip(std::iter::once(&lines[0]).chain(&lines)) {
            for skipped in (0..(number - previous).min(2)).rev() {
                excerpt.text.push('\n');
                excerpt.numbers.push(number - skipped);
            }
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

/// Ariadne numbers the lines of the excerpts. This puts the files' own numbers in their place.
struct Margin {
    numbers: Vec<Vec<usize>>,
    file: usize,
    drawn_width: usize,
    width: usize,
}

impl Margin {
    fn new(numbers: Vec<Vec<usize>>) -> Self {
        let digits = |largest: Option<usize>| largest.unwrap_or(0).to_string().len();
        let (drawn_width, width) =
            (digits(numbers.iter().map(Vec::len).max()), digits(numbers.concat().into_iter().max()));
        Self { numbers, file: 0, drawn_width, width }
    }

    fn renumbered(&self, line: &str) -> String {
        let (mut colour, mut field, mut rest) = (String::new(), String::new(), line.chars());
        while field.chars().count() <= self.drawn_width {
            match rest.next() {
                Some('\x1b') => {
                    colour += &format!("\x1b{}m", String::from_iter(rest.by_ref().take_while(|&c| c != 'm')))
                }
                Some(c) => field.push(c),
                None => return line.into(),
            }
        }
        let real = |drawn: usize| self.numbers.get(self.file)?.get(drawn.checked_sub(1)?);
        let widened = match field.trim().parse().ok().and_then(real) {
            Some(number) => format!(" {number:>0$}", self.width),
            None => field.chars().take(1).cycle().take(1 + self.width).collect(),
        };
        colour + &widened + rest.as_str()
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
    let (mut numbers, mut order) = (Vec::new(), 0);
    for (id, (file, spans, messages)) in files.values().enumerate() {
        let excerpt = Excerpt::of(file, spans);
        let mut labels: Vec<_> = spans.iter().zip(messages).enumerate().collect();
        // From right to left within a line, so that no arrow crosses another.
        labels.sort_by_key(|(_, (span, _))| (file.line_number(span.start), Reverse(span.start / 2 + span.end / 2)));
        for (index, (&span, message)) in labels {
            let color = if id + index == 0 { color } else { Color::Blue };
            report.add_label(
                ariadne::Label::new((id, excerpt.range(span)))
                    .with_message(message)
                    .with_color(color)
                    .with_order(order),
            );
            order += 1;
        }
        cache.0.push(Source::from(excerpt.text));
        numbers.push(excerpt.numbers);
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
    let mut margin = Margin::new(numbers);
    for line in String::from_utf8_lossy(&drawn).lines().skip(1) {
        let line = margin.renumbered(line);
        text += &match line.splitn(3, PLACEHOLDER).collect::<Vec<_>>()[..] {
            [before, id, after]
                if let Ok(id) = id.parse()
                    && let Some((_, (file, spans, _))) = files.get_index(id) =>
            {
                margin.file = id;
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
