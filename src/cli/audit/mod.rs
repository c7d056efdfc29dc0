//! `eqeq audit`

mod progress;
mod under_command;

use std::path::PathBuf;

use eqeq::{
    ErrorKind,
    commands::{
        Record, Report, Stop,
        audit_text::{Layout, report},
        canvas::{counted, printable},
    },
    project::{File, Found, find},
};
use progress::Progress;

use crate::{
    arguments::{Audit, AuditFormat, Options},
    files::read_scripts,
    output::{Failure, Screen, Status, print, print_bytes, print_json, relay, relay_as_json, warn},
};

/// The files with their verdicts, and whether the run that gave those went well.
struct Audited {
    files: Vec<File>,
    run: Result<(), Failure>,
}

pub fn run(command: &Audit, options: &Options, screen: Screen) -> Result<Status, Failure> {
    let wants_changes = command.fix || command.format == AuditFormat::Diff;
    if (wants_changes || command.run.is_some()) && command.paths.iter().any(|path| path == "-") {
        return Err(Failure::Usage("--run, --fix and --format diff need files, not standard input".into()));
    }
    let Audited { files, run } = match &command.run {
        Some(line) => under_command::audit(&command.paths, line, options)?,
        None => audit_in_eqeq(command, options)?,
    };
    let comparisons: Vec<_> = files.iter().flat_map(|file| &file.comparisons).collect();
    match command.format {
        AuditFormat::Json => {
            comparisons.iter().for_each(|comparison| print_json(&Record::Comparison(comparison)))
        }
        AuditFormat::Text if run.is_ok() || !comparisons.is_empty() => {
            let layout =
                Layout { canvas: screen.out, lists_all: command.all, is_fixing: command.fix && run.is_ok() };
            print(&report(&comparisons, layout));
        }
        _ => {}
    }
    if let Err(failure) = run {
        let may_need_node = matches!(&failure, Failure::Script(error) if matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::Uncaught));
        let status = failure.report(screen);
        if may_need_node {
            warn("If this code needs Node or a compiler, audit it under its own tests: --run 'npm test'");
        }
        if wants_changes {
            warn("Nothing was fixed, since a run that went wrong is no evidence.");
        }
        return Ok(status);
    }
    let is_all_changed = !wants_changes || change(&files, command.format);
    let fails_check = command.check && comparisons.iter().any(|comparison| comparison.needs_a_person());
    Ok(if fails_check || !is_all_changed { Status::Failed } else { Status::Success })
}

fn skip(name: &str, cause: &str) {
    warn(&printable(&format!("warning: skipped {name}: {cause}")));
}

fn find_files(paths: &[&PathBuf]) -> Result<Vec<Found>, Failure> {
    find(paths, |problem| warn(&printable(&format!("warning: {problem}")))).map_err(Failure::Usage)
}

fn read_files(found: &[Found]) -> Vec<File> {
    let mut progress = Progress::new();
    let mut files = Vec::new();
    for (position, file) in found.iter().enumerate() {
        progress.show(|| format!("Reading file {} of {}", position + 1, found.len()));
        match File::read(file) {
            Ok(file) => files.push(file),
            Err(cause) => {
                progress.clear();
                skip(&file.name, &cause);
            }
        }
    }
    files
}

fn audit_in_eqeq(command: &Audit, options: &Options) -> Result<Audited, Failure> {
    let (folders, scripts): (Vec<_>, Vec<_>) = command.paths.iter().partition(|path| path.is_dir());
    let inputs = read_scripts(&scripts)?;
    if scripts.is_empty() {
        warn("note: nothing was run, as a folder is only read; add --run 'npm test' to see the values");
    }
    let mut found = find_files(&folders)?;
    let run_paths: Vec<PathBuf> = scripts.iter().filter_map(|path| path.canonicalize().ok()).collect();
    found.retain(|file| !run_paths.contains(&file.path));

    let session = options.lasting_session(&inputs);
    session.listen(match command.format {
        AuditFormat::Text => relay,
        AuditFormat::Json => relay_as_json,
        AuditFormat::Diff => relay_aside,
    });
    session.forgo_explanations();
    let (comparisons, run) = session.audit(&inputs);
    let mut files: Vec<File> =
        inputs.iter().zip(comparisons).map(|(input, found)| File::of_script(input, found)).collect();
    files.extend(read_files(&found));
    Ok(Audited { files, run: run.map_err(Failure::from) })
}

/// Keeps what a script prints out of a patch.
fn relay_aside(report: Report) -> Result<(), Stop> {
    if let Report::Output(_, text) = report {
        warn(&text);
    }
    Ok(())
}

/// Fixes the files, or prints the patch. Gives whether none had to be skipped.
fn change(files: &[File], format: AuditFormat) -> bool {
    let (mut place_count, mut file_count, mut is_complete) = (0, 0, true);
    for file in files.iter().filter(|file| file.fix_count() > 0) {
        let done = if format == AuditFormat::Diff {
            file.patch().map(|patch| print_bytes(&patch))
        } else {
            file.fix()
        };
        if let Err(cause) = done {
            skip(&file.name, &cause);
            is_complete = false;
        } else {
            place_count += file.fix_count() as u64;
            file_count += 1;
        }
    }
    let summary = format!("{} in {}.", counted(place_count, "comparison"), counted(file_count, "file"));
    match format {
        AuditFormat::Text => print(&format!("Fixed {summary}\n")),
        AuditFormat::Json => warn(&format!("Fixed {summary}")),
        AuditFormat::Diff => warn(&format!("The patch fixes {summary}")),
    }
    is_complete
}
