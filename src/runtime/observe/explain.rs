//! Decides which runs of which sites are explained, and records those.

use super::{Mode, State};
use crate::{
    base::{
        number::wrap_to_int32,
        operator::{ArithmeticOp, BinaryOp, LogicalOp, UnaryOp},
    },
    heap::Value,
    runtime::{Completion, Context, Event},
    trace::{Action, Operation, Selection, Site, Type},
};

/// Whether an operation will convert one of these operands. `None` if only running it can tell.
#[inline]
fn will_convert(operation: Operation, operands: &[Value]) -> Option<bool> {
    use ArithmeticOp::*;
    let are_all = |kind| operands.iter().all(|&operand| operand.type_of() == kind);
    let are_numerics = || are_all(Type::Number) || are_all(Type::BigInt);
    let fits = |index: usize, is_signed: bool| {
        let wrap = |number| {
            if is_signed { f64::from(wrap_to_int32(number)) } else { f64::from(wrap_to_int32(number) as u32) }
        };
        operands[index].as_number().is_none_or(|number| wrap(number) == number)
    };
    Some(!match operation {
        Operation::Binary(BinaryOp::Arithmetic(op)) | Operation::CompoundAssignment(op) => match op {
            Add => are_numerics() || are_all(Type::String),
            Subtract | Multiply | Divide | Remainder | Power => are_numerics(),
            BitAnd | BitOr | BitXor => are_numerics() && fits(0, true) && fits(1, true),
            ShiftLeft | ShiftRight | ShiftRightUnsigned => {
                are_numerics() && fits(0, op != ShiftRightUnsigned) && fits(1, false)
            }
        },
        Operation::Binary(BinaryOp::Relational(_)) => {
            are_all(Type::String)
                || operands.iter().all(|&operand| matches!(operand.type_of(), Type::Number | Type::BigInt))
        }
        Operation::Binary(BinaryOp::Equality(_) | BinaryOp::InstanceOf)
        | Operation::Logical(LogicalOp::Coalesce) => true,
        Operation::Binary(BinaryOp::In) | Operation::PropertyKey => {
            matches!(operands[0].type_of(), Type::String | Type::Symbol)
        }
        Operation::Unary(UnaryOp::Plus) => are_all(Type::Number),
        Operation::Unary(UnaryOp::Minus) | Operation::Update(_) => are_numerics(),
        Operation::Unary(UnaryOp::BitNot) => are_numerics() && fits(0, true),
        Operation::Unary(UnaryOp::Not) | Operation::Logical(_) | Operation::Condition => {
            are_all(Type::Boolean)
        }
        Operation::Template | Operation::Assignment | Operation::Call => return None,
    })
}

impl Context {
    #[inline(never)]
    pub(super) fn explain(
        &mut self,
        site: &Site,
        operands: &[Value],
        selection: Selection,
        run: &mut dyn FnMut(&mut Self) -> Completion<Value>,
    ) -> Completion<Value> {
        let is_worth_showing = match will_convert(site.operation, operands) {
            _ if site.is_whole || site.operation.is_loose_equality() => true,
            Some(false) => return run(self),
            known => known.is_some(),
        };
        let recorder = &mut self.tracer.recorder;
        let tally = recorder.tally(site);
        let is_selected = selection.line.is_none_or(|line| {
            line == tally.line && !site.place.source.is_dynamic || recorder.is_inside_rule()
        });
        let is_capped = tally.shown.get() >= selection.most_per_place;
        let mode = match is_capped {
            _ if !is_selected => Mode::Off,
            true if is_worth_showing => Mode::Off,
            false if recorder.has_room(false) => Mode::Recording,
            _ => Mode::Counting,
        };
        if mode == Mode::Off {
            tally.hidden.set(tally.hidden.get() + u64::from(is_selected));
            return run(self);
        }
        if mode == Mode::Recording {
            tally.shown.set(tally.shown.get() + u64::from(is_worth_showing));
            let inputs = self.show_all(operands);
            self.tracer.recorder.begin(Action::Source(site.clone()), inputs);
        }

        let outer = std::mem::replace(
            &mut self.tracer.state,
            State { mode, is_worth_showing, has_called_user_code: false },
        );
        let result = run(self);
        let inner = std::mem::replace(&mut self.tracer.state, outer);

        if mode != Mode::Recording {
            tally.hidden.set(tally.hidden.get() + u64::from(is_capped && inner.is_worth_showing));
        } else if self.tracer.recorder.current().is_some_and(|step| step.steps.is_empty()) {
            tally.shown.set(tally.shown.get() - u64::from(is_worth_showing));
            self.tracer.recorder.discard();
        } else {
            tally.shown.set(tally.shown.get() + u64::from(!is_worth_showing));
            let outcome = self.outcome(result.as_ref().ok().copied());
            if let Some(explanation) = self.tracer.recorder.end(outcome) {
                self.emit(Event::Coercion(Box::new(explanation)))?;
            }
        }
        result
    }
}
