//! The real world as a host: files, Ctrl-C and the clock.

use super::{Options, terminal};
use crate::check::Host;
use crate::eval::Session;
use crate::theory::{Stop, budget::Watch};
use std::cell::Cell;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// Set by Ctrl-C in the REPL.
pub static INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[derive(Default)]
pub struct Disk {
    pub timeout: Option<Duration>,
    pub shows_progress: bool,
    /// Every file that was asked for, so that it can be watched.
    pub asked_for: Mutex<Vec<PathBuf>>,
}

impl Disk {
    pub fn new(options: &Options) -> Arc<Self> {
        Arc::new(Self { timeout: options.timeout, shows_progress: true, ..Self::default() })
    }

    pub fn session(options: &Options) -> Session {
        Session::new(Self::new(options), options.settings())
    }
}

pub fn reason(error: io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file or folder".into(),
        io::ErrorKind::IsADirectory => "it is a folder".into(),
        _ => error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase(),
    }
}

/// At most `most + 1` bytes. `-` is standard input.
pub fn read(path: &Path, most: usize) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        let file = File::open(path).map_err(reason)?;
        bytes.reserve(file.metadata().map_or(0, |metadata| metadata.len().min(most as u64) as usize) + 1);
        Box::new(file)
    };
    source.take(most as u64 + 1).read_to_end(&mut bytes).map_err(reason)?;
    Ok(bytes)
}

/// Whole or not at all. A link stays a link, and a file keeps its permissions.
pub fn write(path: &Path, content: &[u8]) -> Result<(), String> {
    let attempt = || {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return fs::write(path, content);
        } else if existing.as_ref().is_some_and(|metadata| metadata.permissions().readonly()) {
            return Err(io::Error::other("it is read-only"));
        }
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let create = |name: &Path| File::create_new(name);
        let mut draft =
            tempfile::Builder::new().prefix(".fl-").make_in(target.parent().unwrap_or(Path::new(".")), create)?;
        draft.write_all(content)?;
        existing.map_or(Ok(()), |metadata| draft.as_file().set_permissions(metadata.permissions()))?;
        draft.persist(target).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(reason)
}

pub fn identity(path: &Path) -> PathBuf {
    fs::canonicalize(path).or_else(|_| std::path::absolute(path)).unwrap_or_else(|_| path.into())
}

impl Host for Disk {
    fn read(&self, path: &Path, most: usize) -> Result<Vec<u8>, String> {
        self.asked_for.lock().iter_mut().for_each(|paths| paths.push(path.into()));
        read(path, most)
    }

    fn write(&self, path: &Path, content: &[u8]) -> Result<(), String> {
        write(path, content)
    }

    fn identify(&self, path: &Path) -> PathBuf {
        identity(path)
    }

    fn watch(&self) -> Option<Watch> {
        let (start, timeout, shows_progress) = (Instant::now(), self.timeout, self.shows_progress);
        let next_frame = Cell::new(Duration::from_millis(700));
        Some(Box::new(move |_| {
            let elapsed = start.elapsed();
            if shows_progress && elapsed > next_frame.get() {
                next_frame.set(elapsed + Duration::from_millis(120));
                terminal::show_progress(elapsed);
            }
            let is_late = timeout.is_some_and(|timeout| elapsed > timeout);
            INTERRUPTED.load(Ordering::Relaxed).then_some(Stop::Interrupted).or(is_late.then_some(Stop::Timeout))
        }))
    }
}
