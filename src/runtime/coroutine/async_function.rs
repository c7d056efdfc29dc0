//! A call of an [async function](https://tc39.es/ecma262/2026/#sec-async-functions-abstract-operations). Its home
//! is its promise.

use std::rc::Rc;

use super::{Coroutine, Pause, Resumable, Sent};
use crate::{
    heap::{Class, Mark, Object, Value},
    runtime::{Completion, Context},
};

impl Context {
    /// [AsyncFunctionStart](https://tc39.es/ecma262/2026/#sec-async-functions-abstract-operations-async-function-start).
    /// A call that never waits needs no object.
    pub fn async_function_start<Body: Resumable + 'static>(
        &mut self,
        promise: Object,
        body: &Rc<Body>,
        frame: Mark,
    ) -> Completion<()> {
        let value = match body.resume(self, frame, Sent::Next(Value::UNDEFINED)) {
            Ok((Pause::Await, value)) => value,
            ending => return self.end_async_call(promise, ending),
        };
        let call = self.create_coroutine(Class::AsyncCall, None, body.clone(), frame, promise.into());
        self.await_value(call, value).or_else(|throw| {
            let reason = self.catch_as_reason(throw)?;
            self.wake(call.into(), Err(reason))
        })
    }

    /// The statements of a module or a script, ready to be run later in a copy of this frame.
    pub fn prepare_code(&mut self, body: Rc<dyn Resumable>, frame: Mark) -> Value {
        self.create_coroutine(Class::AsyncCall, None, body, frame, Value::UNDEFINED).into()
    }

    /// Runs prepared code that has no `await`.
    pub(in crate::runtime) fn run_prepared_code(&mut self, code: Value) -> Completion<()> {
        let Some((call, coroutine)) = self.coroutine(code, Class::AsyncCall) else { return Ok(()) };
        self.proceed(call, &coroutine, Sent::Next(Value::UNDEFINED)).map(drop)
    }

    /// Starts prepared code, and gives the promise of its end.
    pub fn start_prepared_code(&mut self, code: Value) -> Completion<Object> {
        let promise = self.create_promise();
        let call = self.to_object(code)?;
        self.heap.set_home(call, Some(promise));
        self.wake(code, Ok(Value::UNDEFINED))?;
        Ok(promise)
    }

    pub(super) fn continue_async_call(
        &mut self,
        call: Object,
        coroutine: &Coroutine,
        sent: Sent,
    ) -> Completion<()> {
        match self.proceed_to_wait(call, coroutine, sent) {
            Ok((Pause::Await, _)) => Ok(()),
            ending => self.heap.home(call).map_or(Ok(()), |promise| self.end_async_call(promise, ending)),
        }
    }

    fn end_async_call(&mut self, promise: Object, ending: Completion<(Pause, Value)>) -> Completion<()> {
        let resolution = self.settlement_of(ending.map(|(_, value)| value))?;
        self.resolve_promise(promise, resolution)
    }
}
