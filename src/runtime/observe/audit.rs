//! Counts what each `==` is given, and notices when `===` would have done otherwise.

use crate::{
    base::operator::{BinaryOp, EqualityOp},
    heap::Value,
    runtime::{Completion, Context},
    trace::{Example, Operation, Site},
};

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
        let outer = std::mem::take(&mut self.tracer.state);
        let result = run(self);
        if std::mem::replace(&mut self.tracer.state, outer).has_called_user_code {
            audit.has_called_user_code.set(true);
        }
        let strict_result = site.operation == Operation::Binary(BinaryOp::Equality(EqualityOp::LooseNot));
        let value = result.as_ref().ok().copied();
        let differs =
            value.map_or_else(|| self.thrown().is_some(), |value| value.as_boolean() != Some(strict_result));
        if differs && audit.difference.borrow().is_none() {
            let example = Example {
                operands: [x, y].map(|operand| self.show(operand)),
                outcome: self.outcome(value),
                strict_result,
            };
            audit.difference.replace(Some(example));
        }
        result
    }
}
