//! Finds surprises. Nothing here runs JavaScript or changes a result.
//!
//! An operator is judged after it has run, from its operands and its result. A built-in calls one of the `notice_`
//! hooks, each of which is one branch unless the running site is open to that kind of surprise.

mod junk;
mod misses;
mod numbers;
mod operators;
mod promises;

use std::collections::VecDeque;

use super::{Mode, State};
use crate::{
    base::{
        intent::{KindSet, SurpriseKind},
        text::Text,
    },
    heap::{Object, Value},
    runtime::{Completion, Context, Event},
    trace::{Action, Cause, RecordedStep, Site, Surprise},
};

/// A site stops searching for near misses after examining this many values, so that watching stays cheap.
const MOST_EFFORT: u32 = 200_000;

struct Finding {
    cause: Cause,
    /// The steps that show it, for when the run was not being recorded or did not take them.
    steps: Vec<RecordedStep>,
}

#[derive(Default)]
pub(super) struct Evidence {
    /// Those of the sites that are running, innermost last.
    findings: Vec<Finding>,
    /// The latest two objects to be converted, by identity, and what they became.
    primitives: [Option<(usize, Value)>; 2],
    /// The latest results of joining numbers. To join more to one of them is the same mistake again.
    joined: VecDeque<Text>,
}

impl Evidence {
    #[inline]
    pub fn count(&self) -> usize {
        self.findings.len()
    }
}

impl Context {
    #[inline]
    pub fn is_open_to(&self, kind: SurpriseKind) -> bool {
        self.tracer.state.open_kinds.has(kind)
    }

    /// Reports a surprise at the running site. `repeat` takes the deciding steps again, on primitives, to record them.
    #[cold]
    pub fn surprise(&mut self, cause: Cause, repeat: impl FnOnce(&mut Self)) {
        if self.is_open_to(cause.kind()) {
            self.tracer.state.open_kinds = self.tracer.state.open_kinds.without(cause.kind());
            let ((), steps) = self.record_apart(repeat);
            self.tracer.evidence.findings.push(Finding { cause, steps });
        }
    }

    /// Records some steps that are no part of the running site's.
    fn record_apart<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> (T, Vec<RecordedStep>) {
        let recorder = std::mem::take(&mut self.tracer.recorder);
        let state =
            std::mem::replace(&mut self.tracer.state, State { mode: Mode::Recording, ..State::default() });
        let result = run(self);
        self.tracer.state = state;
        (result, std::mem::replace(&mut self.tracer.recorder, recorder).loose_steps)
    }

    /// Reports the findings from `first` on, each once for its site and kind. Says whether any was new.
    pub(super) fn report_findings(
        &mut self,
        site: &Site,
        operands: &[Value],
        first: usize,
        recorded: Option<RecordedStep>,
        value: Option<Value>,
    ) -> Completion<bool> {
        let mut findings = self.tracer.evidence.findings.split_off(first);
        // A run inside this one may have reported the same.
        findings.retain(|finding| site.is_open_to(finding.cause.kind()));
        if findings.is_empty() {
            return Ok(false);
        }
        let outcome = self.outcome(value);
        let mut run = match recorded {
            Some(run) => run,
            None => {
                let mut run = RecordedStep::new(Action::Source(site.clone()), self.show_all(operands));
                if value.is_some() {
                    let (repeated, steps) =
                        self.record_apart(|cx| cx.repeat_operator(site.operation, operands));
                    repeated?;
                    run.steps = steps;
                }
                run
            }
        };
        run.outcome = outcome;
        for Finding { cause, steps } in findings {
            self.settle(site, cause.kind());
            let mut run = run.clone();
            if steps.last().is_some_and(|last| !has_step_like(&run, last)) {
                run.steps.extend(steps);
            }
            self.emit(Event::Surprise(Box::new(Surprise { cause, run })))?;
        }
        Ok(true)
    }

    /// Stops looking for a kind of surprise at a site.
    fn settle(&mut self, site: &Site, kind: SurpriseKind) {
        let settled = &self.tracer.recorder.tally(site).settled;
        settled.set(KindSet::with(settled.get(), kind));
    }

    pub(super) fn spend_effort(&mut self, values: usize) {
        let effort = &mut self.tracer.state.effort;
        *effort = effort.saturating_add(values.try_into().unwrap_or(u32::MAX));
    }

    fn has_effort_left(&self) -> bool {
        self.tracer.state.effort < MOST_EFFORT
    }

    /// Converts an object to a primitive, and remembers which one it was.
    #[inline]
    pub fn remembering_primitive(
        &mut self,
        object: Object,
        convert: impl FnOnce(&mut Self) -> Completion<Value>,
    ) -> Completion<Value> {
        if !self.is_watching() {
            return convert(self);
        }
        let [_, previous] = self.tracer.evidence.primitives;
        let primitive = convert(self)?;
        self.tracer.evidence.primitives = [previous, Some((self.heap.identity(object), primitive))];
        Ok(primitive)
    }

    /// The primitive that a value is, or has only just been converted to.
    fn primitive_of(&self, value: Value) -> Option<Value> {
        let Some(object) = value.as_object() else { return Some(value) };
        let mut latest_first = self.tracer.evidence.primitives.into_iter().rev().flatten();
        latest_first
            .find(|&(identity, _)| identity == self.heap.identity(object))
            .map(|(_, primitive)| primitive)
    }
}

fn has_step_like(run: &RecordedStep, wanted: &RecordedStep) -> bool {
    run.steps.iter().any(|step| step.rule() == wanted.rule() || has_step_like(step, wanted))
}
