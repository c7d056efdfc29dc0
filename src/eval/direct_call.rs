//! A shortcut for the commonest call: of a plain function of the script's.

use super::{Expr, Flow, Frame, function::Lowered};
use crate::{
    base::source::Place,
    heap::{Object, Value},
    runtime::{Completion, Context},
    syntax::scope::Register,
};

impl Lowered {
    /// Evaluates the arguments straight into the callee's frame, and runs its body.
    #[inline(always)]
    pub(super) fn call_directly(
        &self,
        cx: &mut Context,
        caller: Frame,
        callee: Object,
        this: Value,
        arguments: &[Expr],
        place: &Place,
    ) -> Completion<Value> {
        let frame = self.entrance.push_frame(cx, callee, this, &[])?;
        for (position, argument) in arguments.iter().enumerate() {
            let register = frame.at(Register::argument(position));
            match argument {
                _ if position >= self.entrance.argument_count => _ = argument.evaluate(cx, caller)?,
                Expr::Local(local) => cx.heap.store_copy(register, caller.at(*local)),
                _ => {
                    let value = argument.evaluate(cx, caller)?;
                    cx.heap.store(register, value);
                }
            }
        }
        let result = cx.nested(
            #[inline(always)]
            |cx| {
                let flow = match self.entrance.finish(cx, frame, callee, this) {
                    Ok(()) => self.body.execute(cx, frame),
                    Err(throw) => Err(throw),
                };
                match flow {
                    Ok(Flow::Return(value)) => Ok(cx.heap.cut_keeping(frame.0, value)),
                    Ok(_) => Ok(cx.heap.cut_keeping(frame.0, Value::UNDEFINED)),
                    Err(throw) => {
                        cx.leave_function(Some(&self.name));
                        Err(throw)
                    }
                }
            },
        );
        result.map_err(|throw| cx.locate(throw, place))
    }
}
