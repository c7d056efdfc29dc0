//! [`yield*`](https://tc39.es/ecma262/2026/#sec-generator-function-definitions-runtime-semantics-evaluation), which
//! passes on to another iterator whatever its generator is sent.

use super::{Bookmark, Resumption, iteration::Iteration};
use crate::{
    base::source::{Place, Span},
    eval::{Execute, Flow, Frame, Stmt, lowering::Lowering},
    heap::Value,
    runtime::{Common, Completion, Context, Sent},
    syntax::{ast, scope::Register},
};

/// What it is suspended for. All but the first are an async generator's `await`s.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Yielding,
    Stepping,
    /// The result of the inner iterator's `return`.
    Returning,
    /// The same, before the complaint that it has no `throw`.
    Closing,
    /// The value to return, as the inner iterator has no `return`.
    Leaving,
}

struct Delegation {
    iteration: Iteration,
    is_async: bool,
    bookmark: Bookmark,
    /// Holds the phase, and at the end the value.
    state: Register,
    place: Place,
}

impl Delegation {
    fn pause(&self, cx: &mut Context, frame: Frame, phase: Phase, flow: Flow) -> Completion<Flow> {
        cx.heap.store(frame.at(self.state), (phase as i32).into());
        self.bookmark.set(cx, frame);
        Ok(flow)
    }

    fn send(&self, cx: &mut Context, frame: Frame, sent: Sent) -> Completion<Flow> {
        let record = self.iteration.load(cx, frame)?;
        let iterator = record.iterator.into();
        let method = if let Sent::Next(_) = sent {
            Some(record.next)
        } else {
            cx.get_method(iterator, sent.method())?
        };
        let (phase, value) = match (method, sent) {
            (Some(method), Sent::Return(value)) => (Phase::Returning, cx.call(method, iterator, &[value])?),
            (Some(method), _) => (Phase::Stepping, cx.call(method, iterator, &[sent.value()])?),
            (None, Sent::Return(value)) => (Phase::Leaving, value),
            (None, _) => match cx.get_method(iterator, "return")? {
                Some(close) => (Phase::Closing, cx.call(close, iterator, &[])?),
                None => return Err(cx.no_throw_method()),
            },
        };
        if self.is_async {
            self.pause(cx, frame, phase, Flow::Await(value))
        } else {
            self.receive(cx, frame, phase, value)
        }
    }

    fn receive(&self, cx: &mut Context, frame: Frame, phase: Phase, value: Value) -> Completion<Flow> {
        if phase == Phase::Leaving {
            return Ok(Flow::Return(value));
        }
        let result = cx.require_iterator_result(value)?;
        if phase == Phase::Closing {
            return Err(cx.no_throw_method());
        }
        let is_done = cx.iterator_complete(result)?;
        if !is_done && !self.is_async {
            return self.pause(cx, frame, Phase::Yielding, Flow::Delegate(value));
        }
        let value = cx.get_common(result, Common::Value)?;
        match is_done {
            false => self.pause(cx, frame, Phase::Yielding, Flow::Yield(value)),
            true if phase == Phase::Returning => Ok(Flow::Return(value)),
            true => {
                cx.heap.store(frame.at(self.state), value);
                Ok(Flow::Next)
            }
        }
    }
}

impl Execute for Delegation {
    fn execute(&self, cx: &mut Context, frame: Frame) -> Completion<Flow> {
        self.send(cx, frame, Sent::Next(Value::UNDEFINED)).map_err(|throw| cx.locate(throw, &self.place))
    }

    fn resume(&self, cx: &mut Context, frame: Frame, at: &Resumption) -> Completion<Flow> {
        const ALL: [Phase; 5] =
            [Phase::Yielding, Phase::Stepping, Phase::Returning, Phase::Closing, Phase::Leaving];
        let flow = match (ALL[cx.heap.load(frame.at(self.state)).as_integer().unwrap_or(0) as usize], at.sent)
        {
            (Phase::Yielding, sent) => self.send(cx, frame, sent),
            (_, Sent::Throw(reason)) => Err(cx.throw_reason(reason)),
            (phase, sent) => self.receive(cx, frame, phase, sent.value()),
        };
        flow.map_err(|throw| cx.locate(throw, &self.place))
    }
}

impl Lowering<'_> {
    /// Emits a `yield*`, and gives the register that will hold its value.
    pub(super) fn delegate(&mut self, operand: &ast::Expr, span: Span) -> Register {
        let is_async = self.scope.activation.flavor.is_async();
        self.hoist_suspensions(operand);
        let iterable = self.iterable(operand);
        let iteration = self.open_iteration(iterable, is_async);
        let state = self.temporary();
        let bookmark = self.bookmark();
        self.push(Stmt::new(Delegation { iteration, is_async, bookmark, state, place: self.place(span) }));
        state
    }
}
