//! `eqeq test`

use std::{
    cell::RefCell,
    collections::BTreeMap,
    io::Write,
    path::{Path, PathBuf},
    rc::Rc,
    sync::{
        atomic::{AtomicUsize, Ordering},
        mpsc,
    },
    thread,
    time::Duration,
};

use eqeq::{
    ErrorKind, Explanation,
    tooling::{
        Assertion, Reading, Report, Request, Stop, assertion_location,
        canvas::{Canvas, Tone, one_line, printable},
        error_headline, error_text, explanation_text,
    },
};
use similar::TextDiff;

use crate::{
    arguments::{Options, Test},
    assertions,
    files::{read_script, read_text, reads_back},
    output::{Failure, Screen, Status, print_line, warn},
};

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);
/// A script that prints more than this is surely stuck in a loop.
const MOST_OUTPUT_BYTES: usize = 64 << 20;
const MOST_DIFF_LINES: usize = 200;
const MOST_EXPLANATIONS: usize = 8;
const NOTHING_CHECKED: &str =
    "it has no snapshot and no // => assertion; `eqeq test --update` records a snapshot";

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
        if entry.path().is_file() && path.extension().is_some_and(|extension| extension == "js") {
            scripts.push(path.to_owned());
        }
    }
    let mut seen = std::collections::HashSet::new();
    scripts.retain(|path| seen.insert(path.clone()));
    Ok(scripts)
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

/// What a script did.
#[derive(Default)]
struct Observed {
    output: String,
    /// Those of the assertion that is running.
    explanations: Vec<Explanation>,
    /// For the line of each assertion that ran: its first failure, if it had one.
    assertions: BTreeMap<usize, Option<String>>,
}

impl Observed {
    fn hear(&mut self, report: Report, canvas: Canvas) {
        match report {
            Report::Output(_, text) => self.output.extend([&text, "\n"]),
            Report::Explanation(explanation) => {
                self.explanations.push(*explanation);
                self.explanations.drain(..self.explanations.len().saturating_sub(MOST_EXPLANATIONS));
            }
            Report::Assertion(assertion) => {
                let explanations = std::mem::take(&mut self.explanations);
                let failure = self.assertions.entry(assertion.comment.line()).or_default();
                if failure.is_none() && !assertions::holds(&assertion) {
                    *failure = Some(describe_failure(&assertion, &explanations, canvas));
                }
            }
        }
    }
}

fn describe_failure(assertion: &Assertion, explanations: &[Explanation], canvas: Canvas) -> String {
    let actual = assertion.outcome.clone().unwrap_or_else(|thrown| format!("throws {thrown}"));
    let narrower = Canvas { width: canvas.width.saturating_sub(4), ..canvas };
    let heading = format!(
        "{}: {}\n  expected  {}\n  but got   {}\n",
        canvas.paint(Tone::Accent, assertion_location(assertion)),
        one_line(assertion.statement.text(), 60),
        printable(assertion.expected()),
        one_line(&actual, 2000)
    );
    explanations
        .iter()
        .fold(heading, |text, explanation| text + "\n" + &explanation_text(explanation, narrower, false))
        .trim_end()
        .to_owned()
}

/// Runs one script in a fresh realm. The error is everything that is wrong with it.
fn check(path: &Path, may_update: bool, options: &Options, canvas: Canvas) -> Result<Passed, Vec<String>> {
    let unreadable = |failure: Failure| vec![failure.text(canvas)];
    let input = read_script(path).map_err(unreadable)?;
    let snapshot_path = path.with_extension("snap");
    let snapshot =
        snapshot_path.exists().then(|| read_text(&snapshot_path)).transpose().map_err(unreadable)?;

    let observed = Rc::new(RefCell::new(Observed::default()));
    let listener = observed.clone();
    let most_bytes = options.limits().max_memory.min(MOST_OUTPUT_BYTES);
    let mut session = options.session(move |report| {
        listener.borrow_mut().hear(report, canvas);
        if listener.borrow().output.len() > most_bytes { Err(Stop::Interrupted) } else { Ok(()) }
    });
    session.limits().timeout.get_or_insert(DEFAULT_TIMEOUT);
    // It would end the process, and with it the other scripts.
    session.limits().backstop = None;
    session.make_repeatable();
    let comments = session.outline(&input, Reading::Script).unwrap_or_default().assertion_comments;
    let error = session.run(&input, Request { checks_assertions: true, ..Request::default() }).err();
    let Observed { mut output, assertions, .. } = observed.take();

    let mut problems: Vec<String> = assertions.values().flatten().cloned().collect();
    let never_ran = comments.iter().filter(|comment| !assertions.contains_key(&comment.line));
    problems.extend(never_ran.map(|comment| {
        format!("{comment}: this assertion never ran; it must follow an expression statement that does")
    }));
    match &error {
        Some(error) if error.kind() == ErrorKind::Interrupted => {
            return Err(vec![format!("it printed more than {} MiB", most_bytes >> 20)]);
        }
        Some(error)
            if matches!(
                error.kind(),
                ErrorKind::Timeout | ErrorKind::OutOfMemory | ErrorKind::Unsupported
            ) =>
        {
            return Err(vec![error_text(error, canvas)]);
        }
        Some(error) => output.extend([&error_headline(error), "\n"]),
        None => {}
    }
    let mut passed = Passed::AsItWas;
    match snapshot.as_deref().map(without_line_ends) {
        Some(snapshot) if snapshot == without_line_ends(&output) => {}
        None if !comments.is_empty() && error.is_none() && (!may_update || output.is_empty()) => {}
        _ if may_update => match replace(&snapshot_path, &output) {
            Ok(()) => passed = Passed::Updated,
            Err(error) => problems.push(format!("cannot write {}: {error}", snapshot_path.display())),
        },
        snapshot => {
            problems.extend(error.iter().map(|error| error_text(error, canvas)));
            problems.extend(
                snapshot
                    .map(|snapshot| diff(&snapshot, &without_line_ends(&output), canvas))
                    .or_else(|| comments.is_empty().then(|| NOTHING_CHECKED.into())),
            );
        }
    }
    if problems.is_empty() { Ok(passed) } else { Err(problems) }
}

/// Every line ending in `\n`, the last included, whatever an editor or git has made of them.
fn without_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n").lines().flat_map(|line| [line, "\n"]).collect()
}

fn diff(snapshot: &str, output: &str, canvas: Canvas) -> String {
    let unified = TextDiff::configure()
        .timeout(Duration::from_secs(1))
        .diff_lines(snapshot, output)
        .unified_diff()
        .header("snapshot", "output")
        .to_string();
    let paint = |line: &str| match line.chars().next() {
        Some('-') => canvas.paint(Tone::Bad, printable(line)),
        Some('+') => canvas.paint(Tone::Good, printable(line)),
        _ => printable(line),
    };
    let mut lines: Vec<String> = unified.lines().take(MOST_DIFF_LINES).map(paint).collect();
    lines.extend(unified.lines().nth(MOST_DIFF_LINES).map(|_| "…".into()));
    lines.join("\n") + "\nIf the output is right, `eqeq test --update` records it."
}

/// Writes beside the file and then renames, so that it is only ever wholly old or wholly new.
fn replace(path: &Path, text: &str) -> std::io::Result<()> {
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
    let mut file =
        tempfile::Builder::new().prefix(".eqeq-").make_in(folder, |path| std::fs::File::create_new(path))?;
    // Without a byte order mark, some text would be read back as binary or as UTF-16.
    let mark = if reads_back(text) { "" } else { "\u{FEFF}" };
    file.write_all(format!("{mark}{text}").as_bytes())?;
    if let Ok(old) = path.metadata() {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file().sync_all()?;
    file.persist(path).map(drop).map_err(|failure| failure.error)
}
