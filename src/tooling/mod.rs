//! What the `eqeq` binary needs from the library. None of it is public API, and any release may change it.

mod grid;
mod prompt;

pub use grid::TableRequest;
pub use prompt::is_unfinished;

use crate::{
    Error, Explanation, Location,
    base::source::Place,
    heap::Value,
    report::{audit::Comparison, canvas::Canvas},
    runtime::{Completion, Context, InspectOptions},
    session::{execute, parse},
    syntax::ast::{Script, StmtKind},
    trace::Audit,
};
pub use crate::{
    report::{all_citations, audit, canvas, grid::Grid, html},
    runtime::{Assertion, Interrupter, Limits, Stop, Stream, Watching},
    session::{Reading, Report, Request, Session},
    syntax::{TokenClass, classify_tokens},
    trace::Selection,
};

/// 2000-01-01T00:00:00Z. Snapshots record this and the seed, so neither may ever change.
const FIXED_TIME: f64 = 946_684_800_000.0;
const FIXED_SEED: u64 = 0;

/// A script, and the name that diagnostics give it.
pub struct Input {
    pub name: String,
    pub code: String,
}

/// How a script's value is shown.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Showing {
    /// As `console.log` does, with a string bare.
    Printed,
    /// As the REPL does, which also keeps it in `_`.
    Prompted,
    /// As an explanation does.
    Brief,
}

/// What can be told of a script without running it.
#[derive(Default)]
pub struct Outline {
    /// It starts with a block that could be taken for an object.
    pub starts_with_block: bool,
    pub assertion_comments: Vec<Location>,
    /// It starts with an object, which in a file would be taken for a block.
    starts_with_object: bool,
    /// Where its last statement ends, if the next line could be taken to continue it.
    open_end: Option<usize>,
}

impl Outline {
    /// Typed code, spelled so that it means the same as one of several pieces of a file.
    pub fn as_script(&self, code: &str) -> String {
        let (statements, rest) = code.split_at(self.open_end.unwrap_or(code.len()));
        match self.open_end {
            Some(_) if self.starts_with_object => format!("({statements});{rest}\n"),
            Some(_) => format!("{statements};{rest}\n"),
            None if self.starts_with_object => format!("({});\n", code.trim_end().trim_end_matches(';')),
            None => format!("{code}\n"),
        }
    }
}

impl Session {
    /// Fixes the clock, the time zone and `Math.random`, so that results repeat.
    pub fn make_repeatable(&mut self) {
        let host = &mut self.context().host;
        host.fixed_time = Some(FIXED_TIME);
        host.time_zone = Some(jiff::tz::TimeZone::UTC);
        host.random_state = Some(FIXED_SEED);
    }

    pub fn interrupter(&mut self) -> Interrupter {
        self.context().interrupter()
    }

    pub fn run(&mut self, input: &Input, request: Request) -> Result<(), Error> {
        self.evaluate(&input.name, &input.code, request, |_, _, _| Ok(()))
    }

    pub fn run_and_show(
        &mut self,
        input: &Input,
        request: Request,
        showing: Showing,
    ) -> Result<String, Error> {
        self.evaluate(&input.name, &input.code, Request { has_value: true, ..request }, |cx, value, _| {
            show(cx, value, showing)
        })
    }

    pub fn outline(&mut self, input: &Input, reading: Reading) -> Result<Outline, Error> {
        self.with_script(&input.name, &input.code, reading, |_, script| {
            let locate = |&span| Location::of(&Place { source: script.source.clone(), span });
            let first = script
                .body
                .first()
                .filter(|first| script.source.slice(first.span).starts_with('{'))
                .map(|first| &first.kind);
            let last = script
                .body
                .last()
                .filter(|last| !matches!(last.kind, StmtKind::Function(_) | StmtKind::Class(_)));
            Ok(Outline {
                starts_with_block: matches!(first, Some(StmtKind::Block(_)))
                    && script.body.len() > 1
                    && parse(&script.source, Reading::Expression).is_ok(),
                starts_with_object: matches!(first, Some(StmtKind::Expression(_))),
                open_end: last
                    .filter(|last| !script.source.slice(last.span).ends_with(';'))
                    .map(|last| last.span.end as usize),
                assertion_comments: script.assertion_comments.iter().map(locate).collect(),
            })
        })
    }

    /// Runs the scripts up to the first failure, and judges every loose comparison in all of them.
    pub fn audit(&mut self, inputs: &[Input]) -> (Vec<Comparison>, Result<(), Error>) {
        let mut places = Vec::new();
        let mut result = Ok(());
        for input in inputs {
            let is_running = result.is_ok();
            result = result.and(self.with_script(&input.name, &input.code, Reading::Script, |cx, script| {
                places.extend(comparisons_in(script));
                let request = Request { watching: Watching::Comparisons, ..Request::default() };
                if is_running { execute(cx, script, request).map(drop) } else { Ok(()) }
            }));
        }
        let recorder = self.context().recorder();
        let never_run = Audit::default();
        let judge = |(place, is_nullish): &(Place, bool)| {
            Comparison::new(
                place,
                *is_nullish,
                recorder.comparison(place).map_or(&never_run, |tally| &tally.audit),
            )
        };
        (places.iter().map(judge).collect(), result)
    }
}

fn comparisons_in(script: &Script) -> Vec<(Place, bool)> {
    let mut places: Vec<_> = script
        .comparisons
        .iter()
        .map(|it| (Place { source: script.source.clone(), span: it.span }, it.is_nullish_check))
        .collect();
    places.sort_by_key(|(place, _)| place.span);
    places
}

fn show(cx: &mut Context, value: Value, showing: Showing) -> Completion<String> {
    match (showing, value.as_string()) {
        (Showing::Brief, _) => Ok(cx.brief(value)),
        (Showing::Printed, Some(string)) => Ok(cx.heap.text(string).to_string()),
        (Showing::Printed, None) => cx.inspect(value, InspectOptions::CONSOLE),
        (Showing::Prompted, _) => {
            prompt::remember(cx, value);
            cx.inspect(value, InspectOptions::REPL)
        }
    }
}

pub fn explanation_text(explanation: &Explanation, canvas: Canvas, shows_location: bool) -> String {
    explanation.to_text(canvas, shows_location)
}

pub fn error_text(error: &Error, canvas: Canvas) -> String {
    error.to_text(canvas)
}

/// The first line of an error's text.
pub fn error_headline(error: &Error) -> String {
    error.headline().lines().next().unwrap_or_default().to_owned()
}

pub fn assertion_location(assertion: &Assertion) -> Location {
    Location::of(&assertion.comment)
}
