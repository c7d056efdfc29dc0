//! Counts what each `==` is given, and notices when `===` would have done otherwise.

use super::Mode;
use crate::{
    base::operator::{BinaryOp, EqualityOp},
    heap::Value,
    runtime::{Completion, Context},
    trace::{Action, Example, Operation, RecordedStep, Site},
};

/// An object cannot be converted twice, so its steps are recorded before they are known to matter. That is slow.
const MOST_RECORDED: u32 = 1000;

impl Context {
    #[inline(never)]
    pub(super) fn audit(
        &mut self,
        site: &Site,
        [x, y]: [Value; 2],
        run: &mut dyn FnMut(&mut Self) -> Completion<Value>,
    ) -> Completion<Value> {
        let audit = &self.tracer.recorder.tally(site).audit;
        audit.count(x.type_of(), y.type_of());
        // The two operators are the same algorithm when the types are the same.
        if x.type_of() == y.type_of() {
            return run(self);
        }
        let is_recorded = audit.difference.borrow().is_none()
            && (x.is_object() || y.is_object())
            && !x.is_nullish()
            && !y.is_nullish()
            && audit.recorded.get() < MOST_RECORDED;
        audit.recorded.set(audit.recorded.get() + u32::from(is_recorded));
        let (result, has_called_user_code, mut steps) = self.run_apart(site, [x, y], is_recorded, run);

        let strict_result = site.operation == Operation::Binary(BinaryOp::Equality(EqualityOp::LooseNot));
        let value = result.as_ref().ok().copied();
        let differs =
            value.map_or_else(|| self.thrown().is_some(), |value| value.as_boolean() != Some(strict_result));
        let kept = if differs { &audit.difference } else { &audit.user_call };
        if (differs || has_called_user_code) && kept.borrow().is_none() {
            // Comparing primitives has no effects, so it can be done again for its steps.
            if !x.is_object() && !y.is_object() {
                (_, _, steps) = self.run_apart(site, [x, y], true, run);
            }
            let operands = [x, y].map(|operand| self.show(operand));
            kept.replace(Some(Box::new(Example { operands, outcome: self.outcome(value), steps })));
        }
        result
    }

    /// Gives the result, whether the user's code was called, and the steps if they were asked for.
    #[inline]
    fn run_apart(
        &mut self,
        site: &Site,
        operands: [Value; 2],
        is_recorded: bool,
        run: &mut dyn FnMut(&mut Self) -> Completion<Value>,
    ) -> (Completion<Value>, bool, Option<RecordedStep>) {
        let is_recorded = is_recorded && !self.tracer.recorder.is_inside_rule();
        let outer = std::mem::take(&mut self.tracer.state);
        if is_recorded {
            let inputs = self.show_all(&operands);
            self.tracer.recorder.begin(Action::Source(site.clone()), inputs);
            self.tracer.state.mode = Mode::Recording;
        }
        let result = run(self);
        let state = std::mem::replace(&mut self.tracer.state, outer);
        let mut steps = None;
        if is_recorded {
            let outcome = self.outcome(result.as_ref().ok().copied());
            steps = self.tracer.recorder.end(outcome);
        }
        (result, state.has_called_user_code, steps)
    }
}
