//! `fl run` and `fl check`.

use super::arguments::{Inputs, Run};
use super::disk::{self, Disk};
use super::printer::{Detail, Printer};
use super::{Ending, Options, file_error, repl, terminal};
use crate::check::{Mode, Scope};
use crate::eval::report::JsonReport;
use crate::eval::{Event, Input, Session, Settings, Status};
use crate::jflap::is_jflap;
use crate::render::html;
use std::io::IsTerminal;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

/// Each `.fl` file stands alone but sees the drawings named before it. `-e` sees everything.
fn run_all(session: &mut Session, inputs: &Inputs, printer: &mut Printer) -> Status {
    let (mut status, mut drawings) = (Status::Fine, Scope::default());
    let standard_input = inputs.is_empty().then(|| PathBuf::from("-"));
    printer.json = inputs.json.then(JsonReport::default);
    for path in inputs.files.iter().chain(&standard_input) {
        let is_only_bound =
            is_jflap(path) && !(inputs.statements.is_empty() && inputs.files.iter().all(|path| is_jflap(path)));
        status = status.max(session.run(Input::File(path), drawings.clone(), Mode::File, &mut |event, sources| {
            if !(is_only_bound && matches!(event, Event::Outcome(_))) {
                printer.show(event, sources);
            }
        }));
        if is_jflap(path) {
            let name = crate::eval::save::name_for(path);
            drawings.bindings.extend(session.scope.bindings.get(&name).map(|binding| (name.clone(), binding.clone())));
        }
    }
    if inputs.files.is_empty() && printer.detail == Detail::Statements && !inputs.statements.is_empty() {
        printer.detail = Detail::Results;
    }
    if !inputs.statements.is_empty() && status != Status::Error {
        let input = Input::Text("<-e>", inputs.statements.join("\n"));
        status = status.max(
            session.run(input, session.scope.clone(), Mode::File, &mut |event, sources| printer.show(event, sources)),
        );
    }
    status
}

fn finish_json(printer: &mut Printer) {
    printer.json.take().into_iter().for_each(|report| terminal::print(&format!("{}\n", report.finish())));
}

pub fn run(Run { inputs, interactive, html }: Run, options: &Options) -> Ending {
    let mut session = Disk::session(options);
    if inputs.is_empty() && !inputs.json && html.is_none() {
        return repl::start(session, Vec::new(), options);
    }
    let mut printer = Printer::new(options, Detail::Statements);
    if let Some(path) = &html {
        if inputs.files.iter().any(|file| disk::identity(file) == disk::identity(path))
            || path.extension().is_some_and(|extension| extension == "fl")
        {
            return Err(file_error(
                "write",
                path,
                "the page would replace a source file; name it after --html, as in: fl run FILE --html OUT.html",
            ));
        }
        printer.html = Some(String::new());
    }
    let mut status = run_all(&mut session, &inputs, &mut printer);
    if let Some((path, body)) = html.zip(printer.html.take()) {
        let title =
            inputs.files.first().and_then(|file| file.file_stem()).map_or("fl".into(), |stem| stem.to_string_lossy());
        if let Err(why) = disk::write(&path, html::page(&title, &body).as_bytes()) {
            printer.show(Event::Diagnostic(file_error("write", &path, why)), &session.sources);
            status = Status::Error;
        }
    }
    finish_json(&mut printer);
    if interactive {
        return repl::start(session, inputs.files, options);
    }
    terminal::clear_progress();
    // Freeing a million states one by one would only delay the exit.
    std::mem::forget(session);
    Ok(status)
}

fn versions(paths: &[PathBuf]) -> Vec<Option<(SystemTime, u64)>> {
    paths
        .iter()
        .map(|path| path.metadata().ok().and_then(|metadata| Some((metadata.modified().ok()?, metadata.len()))))
        .collect()
}

pub fn check(inputs: Inputs, watch: bool, options: &Options) -> Ending {
    if inputs.is_empty() && (watch || std::io::stdin().is_terminal()) {
        return Err(super::USAGE.says("`fl check` needs a file"));
    }
    loop {
        let (disk, mut printer, mut seen) =
            (Disk::new(options), Printer::new(options, Detail::Failures), versions(&inputs.files));
        let status = run_all(
            &mut Session::new(disk.clone(), Settings { checks_only: true, ..options.settings() }),
            &inputs,
            &mut printer,
        );
        if inputs.json {
            finish_json(&mut printer)
        } else {
            printer.summarise()
        }
        if !watch {
            return Ok(status);
        }
        terminal::note("Watching for changes; Ctrl-C ends.\n");
        let imported = disk.asked_for.lock().map(|paths| paths.clone()).unwrap_or_default();
        seen.extend(versions(&imported));
        let watched = [&inputs.files[..], &imported].concat();
        while versions(&watched) == seen {
            std::thread::sleep(Duration::from_millis(150));
        }
        if std::io::stdout().is_terminal() && !inputs.json {
            terminal::print("\x1b[2J\x1b[H");
        }
    }
}
