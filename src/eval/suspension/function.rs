//! Calling a generator or an async function.

use std::{cell::OnceCell, rc::Rc};

use super::Resumption;
use crate::{
    base::{flavor::Flavor, text::Text},
    eval::{Body, Flow, Frame, entrance::Entrance, function::ScriptFunction, lowering::Lowering},
    heap::{Mark, Value},
    runtime::{Call, Common, Completion, Context, Intrinsic, Pause, Resumable, Runnable, Sent},
    syntax::scope::Register,
};

/// A body that can be suspended, of a function or of a whole script.
pub(in crate::eval) struct Suspendable {
    body: Body,
    frame_size: usize,
    point: Register,
    /// `None` for a script.
    name: Option<Text>,
}

impl Lowering<'_> {
    pub(in crate::eval) fn suspendable(&self, body: Body, name: Option<Text>) -> Rc<Suspendable> {
        let point = Register(self.scope.activation.registers.get());
        Rc::new(Suspendable { body, frame_size: self.frame_size as usize, point, name })
    }
}

impl Suspendable {
    /// A frame for a script. `record` is that of the scope around it.
    pub fn push_frame(&self, cx: &mut Context, record: Value) -> Frame {
        let frame = Frame(cx.heap.push(record));
        for _ in 1..self.frame_size {
            cx.heap.push(Value::UNDEFINED);
        }
        frame
    }

    /// Runs a script that turned out to have no suspension.
    pub fn run_straight(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        Ok(if let Flow::Return(value) = self.body.execute(cx, frame)? { value } else { Value::UNDEFINED })
    }
}

impl Resumable for Suspendable {
    fn frame_size(&self) -> usize {
        self.frame_size
    }

    fn resume(&self, cx: &mut Context, frame: Mark, sent: Sent) -> Completion<(Pause, Value)> {
        let frame = Frame(frame);
        let flow = match cx.heap.load(frame.at(self.point)).as_integer() {
            Some(point) => self.body.resume(cx, frame, &Resumption { point: point as u32, sent }),
            None => self.body.execute(cx, frame),
        };
        match flow {
            Ok(Flow::Await(value)) => Ok((Pause::Await, value)),
            Ok(Flow::Yield(value)) => Ok((Pause::Yield, value)),
            Ok(Flow::Delegate(result)) => Ok((Pause::Delegate, result)),
            Ok(Flow::Return(value)) => Ok((Pause::Done, value)),
            Ok(Flow::Next | Flow::Break(_) | Flow::Continue(_)) => Ok((Pause::Done, Value::UNDEFINED)),
            Err(throw) => {
                cx.leave_function(self.name.as_ref());
                Err(throw)
            }
        }
    }
}

pub(in crate::eval) struct SuspendingFunction {
    function: ScriptFunction,
    flavor: Flavor,
    lowered: OnceCell<(Entrance, Rc<Suspendable>)>,
}

impl SuspendingFunction {
    pub fn new(function: ScriptFunction, flavor: Flavor) -> Self {
        Self { function, flavor, lowered: OnceCell::new() }
    }

    fn start(&self, cx: &mut Context, call: &Call) -> Completion<Value> {
        let (entrance, body) = self.lowered.get_or_init(|| {
            let (mut lowering, tree) = self.function.begin_lowering(cx);
            let (entrance, body) = lowering.function_body(&tree);
            (entrance, lowering.suspendable(body, Some(self.function.name.clone())))
        });
        let frame = entrance.enter(cx, call, call.this);
        if frame.is_err() {
            cx.leave_function(Some(&self.function.name));
        }
        let flavor = self.flavor;
        if flavor == Flavor::Async {
            let promise = cx.create_promise();
            match frame {
                Ok(frame) => cx.async_function_start(promise, body, frame.0)?,
                Err(throw) => {
                    cx.catch_as_reason(throw).and_then(|reason| cx.resolve_promise(promise, Err(reason)))?
                }
            }
            return Ok(promise.into());
        }
        let Frame(frame) = frame?;
        let prototype = cx.get_common(call.callee, Common::Prototype)?.as_object();
        let prototype = prototype.unwrap_or(Intrinsic::generator_prototype(flavor).object());
        let start = if flavor.is_async() { Context::async_generator_start } else { Context::generator_start };
        Ok(start(cx, prototype, body.clone(), frame).into())
    }
}

impl Runnable for SuspendingFunction {
    fn run(&self, cx: &mut Context, call: &Call) -> Completion<Value> {
        cx.scoped(|cx| self.start(cx, call))
    }
}
