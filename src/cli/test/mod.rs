//! `eqeq test`

mod problems;

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    sync::{
        atomic::{AtomicUsize, Ordering},
        mpsc,
    },
    thread,
};

use eqeq::commands::{
    canvas::{Canvas, Tone, counted, printable},
    test::{Checked, Checker, Comments},
};
use eqeq::disk::replace_text;

use crate::{
    arguments::{CommentStyles, Options, Test},
    files::{read_script, read_text},
    imports::Folders,
    lesson::{blocks_of, is_lesson},
    output::{Failure, Screen, Status, print_line, warn},
};

pub fn run(command: &Test, options: &Options, screen: Screen) -> Result<Status, Failure> {
    let scripts = find_scripts(&command.paths)?;
    let canvas = screen.out;
    let (mut failed, mut assertions, mut unchecked) = (0, 0, 0);
    in_parallel(
        &scripts,
        |path| {
            check(path, command, options, canvas).unwrap_or_else(|failure| Outcome {
                problems: vec![failure.text(canvas)],
                ..Outcome::default()
            })
        },
        |path, outcome| {
            failed += usize::from(!outcome.problems.is_empty());
            assertions += outcome.assertion_count as u64;
            unchecked += outcome.unchecked_count as u64;
            report(path, &outcome, canvas);
        },
    );
    if unchecked > 0 {
        let advice = if command.comments == CommentStyles::All || scripts.iter().all(|path| is_lesson(path)) {
            "no statement before it ran"
        } else {
            "use --comments all"
        };
        let verb = if unchecked == 1 { "looks like a result and was" } else { "look like results and were" };
        print_line(canvas.paint(
            Tone::Notable,
            format!("{} {verb} not checked ({advice})", counted(unchecked, "comment")),
        ));
    }
    if assertions > 0 {
        print_line(format!("{} checked", counted(assertions, "assertion")));
    }
    if scripts.is_empty() {
        warn("error: no .js scripts were found");
    }
    print_line(format!("{} passed, {failed} failed", scripts.len() - failed));
    Ok(if failed > 0 || scripts.is_empty() { Status::Failed } else { Status::Success })
}

fn report(path: &Path, outcome: &Outcome, canvas: Canvas) {
    let (tone, word) = match outcome {
        _ if !outcome.problems.is_empty() => (Tone::Bad, "FAILED"),
        _ if outcome.is_updated => (Tone::Notable, "updated"),
        _ => (Tone::Good, "ok"),
    };
    print_line(format!(
        "{} {}",
        canvas.paint(tone, format!("{word:7}")),
        printable(&path.display().to_string())
    ));
    if let Some(error) = &outcome.recorded_error {
        print_line(
            canvas.paint(Tone::Notable, format!("    the snapshot records an error: {}", printable(error))),
        );
    }
    if !outcome.problems.is_empty() {
        print_line(textwrap::indent(outcome.problems.join("\n\n").trim_end(), "    ") + "\n");
    }
}

fn find_scripts(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    let is_skipped = |entry: &walkdir::DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() > 0 && entry.file_type().is_dir() && (name.starts_with('.') || name == "node_modules")
    };
    let mut scripts = Vec::new();
    for entry in paths.iter().flat_map(|path| {
        walkdir::WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(|entry| !is_skipped(entry))
    }) {
        let entry = entry.map_err(|error| Failure::Usage(format!("cannot search for scripts: {error}")))?;
        let path = entry.path().strip_prefix(".").unwrap_or(entry.path());
        let is_script = match path.extension().and_then(|extension| extension.to_str()) {
            Some("js") => true,
            Some("mjs") => entry.depth() == 0 || is_checked_module(path),
            _ => entry.depth() == 0 && is_lesson(path),
        };
        if is_script && entry.path().is_file() {
            scripts.push(path.to_owned());
        }
    }
    let mut seen = std::collections::HashSet::new();
    scripts.retain(|path| seen.insert(path.clone()));
    Ok(scripts)
}

/// A module that is found in a folder may be a tool's settings, so it counts only if it has something to check.
fn is_checked_module(path: &Path) -> bool {
    path.with_extension("snap").exists() && !path.with_extension("js").exists()
        || path.is_file() && read_text(path).is_ok_and(|code| code.contains("// =>"))
}

/// Does the work on every core, and hands over the results in order, each as soon as it can.
fn in_parallel<T: Send>(
    paths: &[PathBuf],
    work: impl Fn(&Path) -> T + Sync,
    mut finish: impl FnMut(&Path, T),
) {
    let next = AtomicUsize::new(0);
    let (sender, receiver) = mpsc::channel();
    thread::scope(|scope| {
        for sender in std::iter::repeat_n(
            sender,
            thread::available_parallelism().map_or(1, usize::from).min(paths.len()),
        ) {
            let claimed = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
                .take_while(|&index| index < paths.len());
            let work = &work;
            scope.spawn(move || claimed.for_each(|index| _ = sender.send((index, work(&paths[index])))));
        }
        let mut waiting = BTreeMap::new();
        let mut due = 0;
        for (index, result) in receiver {
            waiting.insert(index, result);
            while let Some(result) = waiting.remove(&due) {
                finish(&paths[due], result);
                due += 1;
            }
        }
    });
}

/// What came of one file.
#[derive(Default)]
struct Outcome {
    /// With none, it passed.
    problems: Vec<String>,
    is_updated: bool,
    recorded_error: Option<String>,
    assertion_count: usize,
    unchecked_count: usize,
}

/// The snapshot beside a script, if there is one.
fn read_snapshot(path: &Path) -> Result<Option<String>, Failure> {
    if path.is_symlink() && !path.exists() {
        return Err(Failure::Usage(format!("{} is a link to a file that does not exist", path.display())));
    }
    path.exists().then(|| read_text(path)).transpose()
}

/// Checks one file, and writes its snapshot if that is wanted.
fn check(path: &Path, command: &Test, options: &Options, canvas: Canvas) -> Result<Outcome, Failure> {
    let input = read_script(path)?;
    let snapshot_path = path.with_extension("snap");
    let comments = if command.comments == CommentStyles::All || is_lesson(path) {
        Comments::All
    } else {
        Comments::Arrows
    };
    let checker = Checker::new(options.setup(), comments, Folders::around(std::slice::from_ref(&input)));
    let checked = match is_lesson(path) {
        true => checker.check_lesson(&blocks_of(&input)),
        false => checker.check_script(&input, read_snapshot(&snapshot_path)?.as_deref(), command.update),
    };
    let mut problems: Vec<String> =
        checked.problems.iter().map(|problem| problems::describe(problem, canvas)).collect();
    if let Some(text) = &checked.new_snapshot
        && let Err(error) = replace_text(&snapshot_path, text)
    {
        problems.push(format!("cannot write {}: {error}", snapshot_path.display()));
    }
    let Checked { new_snapshot, recorded_error, assertion_count, unchecked_count, .. } = checked;
    Ok(Outcome {
        problems,
        is_updated: new_snapshot.is_some(),
        recorded_error,
        assertion_count,
        unchecked_count,
    })
}
