//! The modal lexer. It keeps a stack of what is open, and ends statements, entries and blocks for the parser.

mod blocks;
mod lookahead;
mod statements;

use super::codes::UNCLOSED;
use super::token::Token;
use super::tree::BlockKind;
use crate::diagnostics::{Diagnostics, SourceFile, Span};
use std::collections::VecDeque;

enum Context {
    Exercise(Span),
    Bracket(Span),
    Block(blocks::Block),
    /// The expression behind the arrow of a `subst`.
    Image,
}

pub struct Lexer<'a> {
    file: &'a SourceFile,
    /// How much of the file is read.
    at: usize,
    open: Vec<Context>,
    ready: VecDeque<(Token, Span)>,
    previous: (Token, Span),
    /// The kind of the block whose `{` comes next.
    coming: Option<BlockKind>,
    /// Whether the last keyword was `exercise`, so that a `{` behind quotes opens its body.
    is_exercise_title: bool,
    /// Up to here, the open brackets are known to close.
    closes_at: usize,
    failed_lookaheads: usize,
    is_done: bool,
    pub comments: Vec<Span>,
    pub diagnostics: Diagnostics,
    pub is_unfinished: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(file: &'a SourceFile) -> Self {
        Self {
            file,
            at: 0,
            open: Vec::new(),
            ready: VecDeque::new(),
            previous: (Token::End, file.span.at_start()),
            coming: None,
            is_exercise_title: false,
            closes_at: 0,
            failed_lookaheads: 0,
            is_done: false,
            comments: Vec::new(),
            diagnostics: Diagnostics::default(),
            is_unfinished: false,
        }
    }

    #[inline]
    fn rest(&self) -> &'a str {
        &self.file.text[self.at..]
    }

    /// Moves over the next `length` bytes.
    #[inline]
    fn take(&mut self, length: usize) -> Span {
        self.at += length;
        self.file.span.part(self.at - length..self.at)
    }

    #[inline]
    fn emit(&mut self, token: Token, span: Span) {
        self.previous = (token, span);
        self.ready.push_back((token, span));
    }

    /// Emits a token that has no text, behind the last one.
    fn imply(&mut self, token: Token) {
        self.emit(token, self.previous.1.at_end());
    }

    fn skip_comment(&mut self) {
        let span = self.take(lookahead::line_length(self.rest()));
        self.comments.push(span);
    }

    /// `last` is what seems to end it, if that is not the last token.
    fn report_unclosed(&mut self, opener: Span, last: Option<Span>, what: &str, closer: &str) {
        let end = last.unwrap_or(self.previous.1).at_end();
        let diagnostic = UNCLOSED.at(opener, format!("this {what} is never closed"), "opened here");
        let insertion = if closer == "}" && self.file.line_number(opener.start) < self.file.line_number(end.start) {
            "\n}"
        } else {
            closer
        };
        self.diagnostics.push(
            diagnostic
                .help(format!("add `{closer}` where it ends"))
                .edit(format!("Add `{closer}`"), vec![(end, insertion.into())]),
        );
    }

    /// Closes what is still open when the text ends.
    fn finish(&mut self) {
        let reported = self.diagnostics.errors;
        loop {
            self.is_unfinished |=
                self.open.iter().any(|context| !matches!(context, Context::Block(block) if block.is_header_line()));
            match self.open.last() {
                Some(Context::Block(_)) => self.abandon_block(self.diagnostics.errors == reported),
                Some(Context::Bracket(_)) => self.abandon_brackets(),
                Some(Context::Image) => _ = self.open.pop(),
                Some(Context::Exercise(_)) => self.abandon_exercise(self.diagnostics.errors == reported),
                None => break,
            }
        }
        self.imply(Token::End);
        self.is_done = true;
    }
}

impl Iterator for Lexer<'_> {
    type Item = (Token, Span);

    #[inline]
    fn next(&mut self) -> Option<(Token, Span)> {
        while self.ready.is_empty() && !self.is_done {
            self.at += self.rest().bytes().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
            match self.open.last() {
                _ if self.rest().is_empty() => self.finish(),
                Some(Context::Block(_)) => self.lex_in_block(),
                _ => self.lex_in_statement(),
            }
        }
        self.ready.pop_front()
    }
}
