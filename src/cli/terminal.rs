//! Standard output and standard error.

use super::Options;
use crate::diagnostics::{Diagnostic, Sources};
use crate::eval::{Status, report::diagnostic_text};
use crate::render::Look;
use anstream::AutoStream;
use clap::ColorChoice;
use indicatif::{ProgressBar, ProgressStyle};
use std::io::{ErrorKind, IsTerminal, Write, stderr, stdout};
use std::sync::Mutex;
use std::sync::atomic::{AtomicI32, Ordering};
use std::time::Duration;

#[derive(Clone, Copy)]
pub enum Stream {
    Out,
    Err,
}

impl Options {
    pub fn look(&self, stream: Stream) -> Look {
        let color = match (self.color, stream) {
            (ColorChoice::Auto, Stream::Out) => AutoStream::choice(&stdout()) != anstream::ColorChoice::Never,
            (ColorChoice::Auto, Stream::Err) => AutoStream::choice(&stderr()) != anstream::ColorChoice::Never,
            (choice, _) => choice == ColorChoice::Always,
        };
        Look { color, ascii: self.ascii }
    }
}

static SPINNER: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// Shows that a statement is still running, on a terminal only. The next output removes it.
pub fn show_progress(elapsed: Duration) {
    if let Ok(mut spinner) = SPINNER.lock()
        && stderr().is_terminal()
    {
        let style = || ProgressStyle::default_spinner().tick_chars("|/-\\ ");
        let spinner = spinner.get_or_insert_with(|| ProgressBar::new_spinner().with_style(style()));
        spinner.set_message(format!("working for {} s; Ctrl-C stops it", elapsed.as_secs()));
        spinner.tick();
    }
}

pub fn clear_progress() {
    if let Some(spinner) = SPINNER.lock().ok().and_then(|mut spinner| spinner.take()) {
        spinner.finish_and_clear();
    }
}

static WORST: AtomicI32 = AtomicI32::new(0);

/// Notes a failure, so that a closed pipe does not hide it.
pub fn remember(status: Status) {
    WORST.fetch_max(status as i32, Ordering::Relaxed);
}

/// A closed pipe ends the program quietly.
pub fn print(text: &str) {
    clear_progress();
    let mut out = AutoStream::always(stdout().lock());
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => std::process::exit(WORST.load(Ordering::Relaxed)),
        Err(error) => {
            note(&format!("error: cannot write the output: {error}\n"));
            std::process::exit(Status::Error as i32)
        }
        Ok(()) => {}
    }
}

/// Writes to standard error. If that fails, there is nowhere to say so.
pub fn note(text: &str) {
    clear_progress();
    let _ = AutoStream::always(stderr().lock()).write_all(text.as_bytes());
}

pub fn report(diagnostic: &Diagnostic, sources: &Sources, options: &Options) {
    note(&format!("{}\n", diagnostic_text(diagnostic, sources, options.look(Stream::Err)).trim_end()));
}
