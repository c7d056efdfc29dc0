//! `test`: checks one script against its snapshot and its `// =>` comments.

mod assertions;

use std::{cell::RefCell, collections::BTreeMap, rc::Rc, time::Duration};

use super::Input;
use crate::{
    Error, ErrorKind, Explanation, Location,
    runtime::{Assertion, Loader, Stop},
    session::{Reading, Report, Request, Session, Setup},
};

/// 2000-01-01T00:00:00Z. Snapshots record this and the seed, so neither may ever change.
const FIXED_TIME: f64 = 946_684_800_000.0;
const FIXED_SEED: u64 = 0;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);
/// A script that prints more than this is surely stuck in a loop.
const MOST_OUTPUT_BYTES: usize = 64 << 20;
const MOST_EXPLANATIONS: usize = 8;

#[derive(Default)]
pub struct Checked {
    /// With none, the script passes.
    pub problems: Vec<Problem>,
    /// What the snapshot is to be replaced with, if an update was asked for and is needed.
    pub new_snapshot: Option<String>,
}

pub enum Problem {
    Assertion(Box<FailedAssertion>),
    AssertionNeverRan(Location),
    TooMuchOutput { most_bytes: usize },
    Error(Error),
    SnapshotDiffers { snapshot: String, output: String },
    NothingChecked,
}

pub struct FailedAssertion {
    pub location: Location,
    pub statement: String,
    pub expected: String,
    pub actual: String,
    pub explanations: Vec<Explanation>,
}

/// What a script did.
#[derive(Default)]
struct Observed {
    output: String,
    /// Those of the assertion that is running.
    explanations: Vec<Explanation>,
    /// For the line of each assertion that ran: its first failure, if it had one.
    assertions: BTreeMap<usize, Option<Box<FailedAssertion>>>,
}

impl Observed {
    fn hear(&mut self, report: Report) {
        match report {
            Report::Output(_, text) => self.output.extend([&text, "\n"]),
            Report::Explanation(explanation) => {
                self.explanations.push(*explanation);
                self.explanations.drain(..self.explanations.len().saturating_sub(MOST_EXPLANATIONS));
            }
            Report::Assertion(assertion) => self.judge(&assertion),
            Report::Surprise(_) | Report::OutlineBegins(_) | Report::Outline(_) => {}
        }
    }

    fn judge(&mut self, assertion: &Assertion) {
        let explanations = std::mem::take(&mut self.explanations);
        let failure = self.assertions.entry(assertion.comment.line()).or_default();
        if failure.is_none() && !assertions::holds(assertion) {
            *failure = Some(Box::new(FailedAssertion {
                location: Location::of(&assertion.comment),
                statement: assertion.statement.text().into(),
                expected: assertion.expected().into(),
                actual: assertion.outcome.clone().unwrap_or_else(|thrown| format!("throws {}", thrown.text)),
                explanations,
            }));
        }
    }
}

/// A fresh realm whose clock, time zone and `Math.random` are fixed, so that results repeat.
fn repeatable_session(setup: Setup) -> Session {
    let mut session = Session::new(setup);
    session.limits().timeout.get_or_insert(DEFAULT_TIMEOUT);
    let host = &mut session.context().host;
    host.fixed_time = Some(FIXED_TIME);
    host.time_zone = Some(jiff::tz::TimeZone::UTC);
    host.random_state = Some(FIXED_SEED);
    session
}

pub fn check(
    input: &Input,
    snapshot: Option<&str>,
    may_update: bool,
    setup: Setup,
    loader: impl Loader + 'static,
) -> Checked {
    let observed = Rc::new(RefCell::new(Observed::default()));
    let listener = observed.clone();
    let most_bytes = setup.limits.max_memory.min(MOST_OUTPUT_BYTES);
    let mut session = repeatable_session(setup);
    session.allow_imports(loader);
    session.listen(move |report| {
        listener.borrow_mut().hear(report);
        if listener.borrow().output.len() > most_bytes { Err(Stop::Interrupted) } else { Ok(()) }
    });
    let comments = session.survey(input, Reading::File).unwrap_or_default().assertion_comments;
    let error = session.run(input, Request { checks_assertions: true, ..Request::default() }).err();
    let Observed { mut output, assertions, .. } = observed.take();

    if let Some(error) = &error {
        let only = |problem| Checked { problems: vec![problem], new_snapshot: None };
        match error.kind() {
            ErrorKind::Interrupted => return only(Problem::TooMuchOutput { most_bytes }),
            ErrorKind::Timeout | ErrorKind::OutOfMemory | ErrorKind::Unsupported => {
                return only(Problem::Error(error.clone()));
            }
            ErrorKind::Syntax | ErrorKind::Uncaught => {
                output.extend([error.headline().lines().next().unwrap_or_default(), "\n"])
            }
        }
    }
    let never_ran: Vec<_> =
        comments.iter().filter(|comment| !assertions.contains_key(&comment.line)).cloned().collect();
    let mut checked = Checked::default();
    checked.problems.extend(assertions.into_values().flatten().map(Problem::Assertion));
    checked.problems.extend(never_ran.into_iter().map(Problem::AssertionNeverRan));
    match snapshot.map(with_plain_line_ends) {
        Some(snapshot) if snapshot == with_plain_line_ends(&output) => {}
        None if !comments.is_empty() && error.is_none() && (!may_update || output.is_empty()) => {}
        _ if may_update => checked.new_snapshot = Some(output),
        snapshot => {
            checked.problems.extend(error.map(Problem::Error));
            if let Some(snapshot) = snapshot {
                checked
                    .problems
                    .push(Problem::SnapshotDiffers { snapshot, output: with_plain_line_ends(&output) });
            } else if comments.is_empty() {
                checked.problems.push(Problem::NothingChecked);
            }
        }
    }
    checked
}

/// Every line ending in `\n`, the last included, whatever an editor or git has made of them.
fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n").lines().flat_map(|line| [line, "\n"]).collect()
}
