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
    canvas::{Canvas, Tone, printable},
    test,
};

use crate::{
    arguments::{Options, Test},
    files::{read_script, read_text, replace},
    imports::Folders,
    output::{Failure, Screen, Status, print_line, warn},
};

pub fn run(command: &Test, options: &Options, screen: Screen) -> Result<Status, Failure> {
    let scripts = find_scripts(&command.paths)?;
    let canvas = screen.out;
    let mut failed = 0;
    in_parallel(
        &scripts,
        |path| check(path, command.update, options, canvas),
        |path, verdict| {
            let (tone, word) = match verdict {
                Ok(Passed::AsItWas) => (Tone::Good, "ok"),
                Ok(Passed::Updated) => (Tone::Notable, "updated"),
                Err(_) => (Tone::Bad, "FAILED"),
            };
            print_line(format!(
                "{} {}",
                canvas.paint(tone, format!("{word:7}")),
                printable(&path.display().to_string())
            ));
            if let Err(problems) = verdict {
                failed += 1;
                print_line(textwrap::indent(problems.join("\n\n").trim_end(), "    ") + "\n");
            }
        },
    );
    if scripts.is_empty() {
        warn("error: no .js scripts were found");
    }
    print_line(format!("{} passed, {failed} failed", scripts.len() - failed));
    Ok(if failed > 0 || scripts.is_empty() { Status::Failed } else { Status::Success })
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
            _ => false,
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

enum Passed {
    AsItWas,
    Updated,
}

/// Checks one script, and writes its snapshot if that is wanted. The error is everything that is wrong with it.
fn check(path: &Path, may_update: bool, options: &Options, canvas: Canvas) -> Result<Passed, Vec<String>> {
    let unreadable = |failure: Failure| vec![failure.text(canvas)];
    let input = read_script(path).map_err(unreadable)?;
    let snapshot_path = path.with_extension("snap");
    let snapshot =
        snapshot_path.exists().then(|| read_text(&snapshot_path)).transpose().map_err(unreadable)?;

    let checked = test::check(
        &input,
        snapshot.as_deref(),
        may_update,
        options.setup(),
        Folders::around(std::slice::from_ref(&input)),
    );
    let mut problems: Vec<String> =
        checked.problems.iter().map(|problem| problems::describe(problem, canvas)).collect();
    if let Some(text) = &checked.new_snapshot
        && let Err(error) = replace(&snapshot_path, text)
    {
        problems.push(format!("cannot write {}: {error}", snapshot_path.display()));
    }
    let passed = if checked.new_snapshot.is_some() { Passed::Updated } else { Passed::AsItWas };
    if problems.is_empty() { Ok(passed) } else { Err(problems) }
}
