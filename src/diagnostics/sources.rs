//! All source text in one range of offsets, so that a span needs no file.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Default)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }

    /// The bytes `range`, counted from this span's start.
    pub fn part(self, range: std::ops::Range<usize>) -> Span {
        Span { start: self.start + range.start as u32, end: self.start + range.end as u32 }
    }

    pub fn at_start(self) -> Span {
        Span { start: self.start, end: self.start }
    }

    pub fn at_end(self) -> Span {
        Span { start: self.end, end: self.end }
    }

    pub fn len(self) -> usize {
        self.end.saturating_sub(self.start) as usize
    }

    pub fn contains(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }
}

#[derive(Debug)]
pub struct SourceFile {
    pub name: String,
    /// The folder that its paths are relative to.
    pub folder: PathBuf,
    pub text: String,
    pub span: Span,
    line_starts: OnceLock<Vec<u32>>,
}

/// Lines and columns count characters from 1.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Location {
    pub line: usize,
    pub column: usize,
}

impl SourceFile {
    #[inline]
    pub fn slice(&self, span: Span) -> &str {
        self.text
            .get(span.start.wrapping_sub(self.span.start) as usize..span.end.wrapping_sub(self.span.start) as usize)
            .unwrap_or("")
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let breaks = self.text.match_indices('\n').map(|(at, _)| self.span.start + at as u32 + 1);
            std::iter::once(self.span.start).chain(breaks).collect()
        })
    }

    pub fn line_number(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|&start| start <= offset).max(1)
    }

    /// A line without its line end; past the last, the end of the file.
    pub fn line(&self, number: usize) -> Span {
        let starts = self.line_starts();
        Span {
            start: starts.get(number - 1).copied().unwrap_or(self.span.end),
            end: starts.get(number).map_or(self.span.end, |next| next - 1),
        }
    }

    pub fn line_at(&self, offset: u32) -> Span {
        self.line(self.line_number(offset))
    }

    pub fn locate(&self, offset: u32) -> Location {
        let line = self.line_number(offset);
        Location { line, column: 1 + self.slice(Span { start: self.line(line).start, end: offset }).chars().count() }
    }

    /// The text of `within` after some edits inside it, which are in order.
    pub fn edited(&self, within: Span, edits: &[(Span, String)]) -> String {
        let (mut text, mut start) = (String::new(), within.start);
        for (span, new) in edits {
            text += self.slice(Span { start, end: span.start });
            text += new;
            start = span.end;
        }
        text + self.slice(Span { start, end: within.end })
    }
}

#[derive(Clone, Default, Debug)]
pub struct Sources {
    files: Vec<Arc<SourceFile>>,
}

impl Sources {
    /// `None` once all text together outgrows the offsets.
    pub fn add(&mut self, name: &str, folder: PathBuf, text: String) -> Option<Arc<SourceFile>> {
        let start = self.files.last().map_or(0, |last| last.span.end + 1);
        let end = u32::try_from(start as usize + text.len()).ok().filter(|&end| end < u32::MAX - 1)?;
        let file =
            SourceFile { name: name.into(), folder, text, span: Span { start, end }, line_starts: OnceLock::new() };
        self.files.push(file.into());
        self.files.last().cloned()
    }

    pub fn file(&self, span: Span) -> Option<&Arc<SourceFile>> {
        self.files.get(self.files.partition_point(|file| file.span.end < span.start))
    }

    pub fn slice(&self, span: Span) -> &str {
        self.file(span).map_or("", |file| file.slice(span))
    }
}

impl miette::SourceCode for Sources {
    fn read_span<'a>(
        &'a self,
        span: &miette::SourceSpan,
        before: usize,
        after: usize,
    ) -> Result<Box<dyn miette::SpanContents<'a> + 'a>, miette::MietteError> {
        let start = span.offset() as u32;
        let file = self.file(Span { start, end: start }).ok_or(miette::MietteError::OutOfBounds)?;
        let first = file.line_number(start).saturating_sub(before).max(1);
        let shown = file.line(first).to(file.line(file.line_number(start + span.len() as u32) + after));
        let (data, span) = (file.slice(shown), (shown.start as usize, shown.len()).into());
        Ok(Box::new(miette::MietteSpanContents::new_named(
            file.name.clone(),
            data.as_bytes(),
            span,
            first - 1,
            0,
            data.lines().count(),
        )))
    }
}
