//! A `finally` across which code may be suspended, so that how its body ended must wait in registers.

use super::Resumption;
use crate::{
    eval::{Body, Execute, Flow, Frame, Stmt, lowering::Lowering},
    heap::Value,
    runtime::{Completion, Context},
    syntax::scope::Register,
};

/// Which error goes on, if the body and the finalizer both throw.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::eval) enum Winner {
    /// As when an iterator is closed.
    Body,
    Finalizer,
}

#[derive(Clone, Copy)]
enum Ending {
    Next,
    Break,
    Continue,
    Return,
    Throw,
}

struct Guarded {
    body: Body,
    finalizer: Body,
    winner: Winner,
    ending: Register,
    /// What is returned or thrown, or the number of the statement that a jump is for.
    payload: Register,
}

impl Guarded {
    #[inline(always)]
    fn after_body(&self, cx: &mut Context, frame: Frame, result: Completion<Flow>) -> Completion<Flow> {
        if let Ok(Flow::Await(_) | Flow::Yield(_) | Flow::Delegate(_)) = result {
            result
        } else {
            self.finalize(cx, frame, result)
        }
    }

    #[inline(never)]
    fn finalize(&self, cx: &mut Context, frame: Frame, result: Completion<Flow>) -> Completion<Flow> {
        let mut unwinding = None;
        let (ending, payload) = match result {
            Ok(Flow::Break(target)) => (Ending::Break, target.into()),
            Ok(Flow::Continue(target)) => (Ending::Continue, target.into()),
            Ok(Flow::Return(value)) => (Ending::Return, value),
            Ok(_) => (Ending::Next, Value::UNDEFINED),
            Err(throw) => {
                let (error, so_far) = cx.catch(throw)?;
                cx.remember_unwinding(error, &so_far);
                unwinding = Some(so_far);
                (Ending::Throw, error)
            }
        };
        cx.heap.store(frame.at(self.payload), payload);
        cx.heap.store(frame.at(self.ending), (ending as i32).into());
        let result = self.finalizer.execute(cx, frame);
        match (result, unwinding) {
            (Ok(Flow::Next), Some(unwinding)) => Err(cx.rethrow(payload, unwinding)),
            (result, _) => self.after_finalizer(cx, frame, result),
        }
    }

    fn after_finalizer(&self, cx: &mut Context, frame: Frame, result: Completion<Flow>) -> Completion<Flow> {
        const ALL: [Ending; 5] =
            [Ending::Next, Ending::Break, Ending::Continue, Ending::Return, Ending::Throw];
        let number_in =
            |cx: &Context, register| cx.heap.load(frame.at(register)).as_integer().unwrap_or(0) as usize;
        let ending = ALL[number_in(cx, self.ending)];
        match (result, ending) {
            (Ok(Flow::Next), _) => {}
            (Err(throw), Ending::Throw) if self.winner == Winner::Body => _ = cx.catch(throw)?,
            (result, _) => return result,
        }
        let payload = cx.heap.load(frame.at(self.payload));
        match ending {
            Ending::Next => Ok(Flow::Next),
            Ending::Break => Ok(Flow::Break(number_in(cx, self.payload))),
            Ending::Continue => Ok(Flow::Continue(number_in(cx, self.payload))),
            Ending::Return => Ok(Flow::Return(cx.heap.copy(payload))),
            Ending::Throw => Err(cx.throw_reason(payload)),
        }
    }
}

impl Execute for Guarded {
    fn execute(&self, cx: &mut Context, frame: Frame) -> Completion<Flow> {
        let result = self.body.execute(cx, frame);
        self.after_body(cx, frame, result)
    }

    fn resume(&self, cx: &mut Context, frame: Frame, at: &Resumption) -> Completion<Flow> {
        if self.body.holds(at) {
            let result = self.body.resume(cx, frame, at);
            return self.after_body(cx, frame, result);
        }
        let result = self.finalizer.resume(cx, frame, at);
        self.after_finalizer(cx, frame, result)
    }
}

impl Lowering<'_> {
    pub(in crate::eval) fn guarded(
        &mut self,
        winner: Winner,
        body: impl FnOnce(&mut Self),
        finalizer: impl FnOnce(&mut Self),
    ) {
        let ending = self.temporary();
        let payload = self.temporary();
        let body = self.body(body);
        let finalizer = self.body(finalizer);
        self.push(Stmt::new(Guarded { body, finalizer, winner, ending, payload }));
    }
}
