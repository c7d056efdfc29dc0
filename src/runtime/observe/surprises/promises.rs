//! A promise that is used where its value was meant.

use crate::{
    base::{intent::SurpriseKind, operator::BinaryOp},
    heap::Value,
    runtime::Context,
    trace::{Cause, Misuse, Operation, Site},
};

impl Context {
    /// Reports the value if it is a promise, and says whether it is.
    #[inline]
    pub(super) fn notice_promise(&mut self, value: Value, position: Option<usize>, misuse: Misuse) -> bool {
        let is_promise = self.is_watching() && self.as_promise(value).is_some();
        if is_promise {
            self.surprise(Cause::MissingAwait { position, misuse }, |cx| {
                if misuse == Misuse::Condition {
                    cx.to_boolean(value);
                }
            });
        }
        is_promise
    }

    /// Whether one side is a promise and the other a primitive. To compare one with `null` is to ask if there is one.
    #[inline]
    pub(super) fn compares_a_promise(&self, x: Value, y: Value) -> bool {
        [[x, y], [y, x]]
            .iter()
            .any(|&[x, y]| !y.is_object() && !y.is_nullish() && self.as_promise(x).is_some())
    }

    /// Judges an operator that was given a promise, and says whether it was.
    pub(super) fn judge_promises(&mut self, site: &Site, operands: &[Value], result: Value) -> bool {
        let Some(position) = operands.iter().position(|&operand| self.as_promise(operand).is_some()) else {
            return false;
        };
        let misuse = match (site.operation, operands) {
            (Operation::Binary(BinaryOp::Equality(_)) | Operation::Case, &[x, y])
                if self.compares_a_promise(x, y)
                    && result.as_boolean()
                        == Some(matches!(
                            site.operation,
                            Operation::Binary(BinaryOp::Equality(op)) if op.is_negated()
                        )) =>
            {
                Misuse::Compared
            }
            (Operation::Binary(BinaryOp::Arithmetic(_)) | Operation::CompoundAssignment(_), _)
                if result.as_string().is_some() =>
            {
                Misuse::Text
            }
            (Operation::Binary(BinaryOp::Relational(_)), &[x, y])
                if x.as_number().or(y.as_number()).is_some() =>
            {
                Misuse::Number
            }
            (Operation::Binary(BinaryOp::Arithmetic(_)) | Operation::CompoundAssignment(_), _) => {
                Misuse::Number
            }
            _ => {
                // A site that has met nothing as well as a promise asks whether there is one, as a cache does.
                if self.has_met_nothing(site) {
                    self.withdraw(SurpriseKind::MissingAwait);
                }
                return false;
            }
        };
        self.notice_promise(operands[position], Some(position), misuse)
    }
}
