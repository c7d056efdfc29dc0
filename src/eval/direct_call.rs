//! A shortcut for the commonest call: of a plain function of the script's.

use std::{
    cell::OnceCell,
    rc::{Rc, Weak},
};

use super::{
    Expr, Flow, Frame,
    function::{Lowered, Script},
};
use crate::{
    base::source::Place,
    heap::{Object, Value},
    runtime::{Behavior, Code, Completion, Context},
    syntax::scope::Register,
};

/// The first plain function that a site called. The processor can fetch its body while it still follows the callee's own
/// chain of pointers.
#[derive(Default)]
pub(super) struct UsualCallee(OnceCell<Known>);

struct Known {
    address: usize,
    /// It keeps other code from getting that address.
    _code: Weak<Code>,
    /// It is weak because a body may hold a call to itself.
    body: Weak<Lowered>,
}

#[inline(always)]
fn direct_body_of(code: &Code) -> Option<&Rc<Lowered>> {
    if let Behavior::Script(_, Script::Plain(script)) = &code.behavior { script.direct() } else { None }
}

impl UsualCallee {
    #[inline]
    pub fn learn(&self, code: &Rc<Code>) {
        if let Some(body) = direct_body_of(code) {
            let address = Rc::as_ptr(code).addr();
            self.0.get_or_init(|| Known { address, _code: Rc::downgrade(code), body: Rc::downgrade(body) });
        }
    }

    /// Pushes the frame of any callee that can be called directly. A site that has met none yet does not look.
    #[inline(always)]
    pub fn push_frame(
        &self,
        cx: &mut Context,
        callee: Object,
        this: Value,
        argument_count: usize,
    ) -> Option<(Rc<Lowered>, Frame)> {
        let (known, is_watching) = (self.0.get()?, cx.is_watching());
        if is_watching && !cx.is_between_sites() {
            return None;
        }
        let (body, mark) = cx.heap.try_push_frame(
            callee,
            #[inline(always)]
            |code| {
                let body = match Rc::as_ptr(code).addr() == known.address {
                    true => known.body.upgrade()?,
                    false => direct_body_of(code)?.clone(),
                };
                let size = body.entrance.frame_size;
                (!is_watching || !body.would_lack(this, argument_count)).then_some((body, size))
            },
        )?;
        Some((body, Frame(mark)))
    }
}

impl Lowered {
    /// Whether a call would give it an `undefined` that has no origin yet.
    #[inline(always)]
    fn would_lack(&self, this: Value, argument_count: usize) -> bool {
        argument_count < self.entrance.argument_count
            || self.entrance.may_see_no_this && this.is_new_undefined()
    }

    /// Evaluates the arguments straight into the callee's frame, and runs its body.
    #[inline(always)]
    pub(super) fn call_directly(
        &self,
        cx: &mut Context,
        [caller, frame]: [Frame; 2],
        callee: Object,
        this: Value,
        arguments: &[Expr],
        place: &Place,
    ) -> Completion<Value> {
        self.entrance.bind_this(cx, frame, this)?;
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
