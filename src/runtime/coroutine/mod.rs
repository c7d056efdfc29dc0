//! Code that can be suspended: generators, async functions and async generators.
//!
//! Each is an object whose record holds the registers of its frame while it is not running.

mod async_function;
mod async_generator;
mod async_iteration;
mod generator;

use std::{cell::Cell, rc::Rc};

use super::{Completion, Context, Intrinsic, Settlement, Throw};
use crate::heap::{Blueprint, Class, Internals, Mark, Object, Value};

/// What suspended code is resumed with.
#[derive(Clone, Copy)]
pub enum Sent {
    Next(Value),
    Throw(Value),
    Return(Value),
}

impl Sent {
    /// The method of an iterator that sends it.
    pub fn method(self) -> &'static str {
        match self {
            Self::Next(_) => "next",
            Self::Throw(_) => "throw",
            Self::Return(_) => "return",
        }
    }

    pub fn value(self) -> Value {
        let (Self::Next(value) | Self::Throw(value) | Self::Return(value)) = self;
        value
    }
}

impl From<Settlement> for Sent {
    fn from(settlement: Settlement) -> Self {
        settlement.map_or_else(Self::Throw, Self::Next)
    }
}

/// Why code has stopped running, other than by throwing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pause {
    Await,
    Yield,
    /// `yield*` passes on a whole result object.
    Delegate,
    Done,
}

/// The body of a function that can be suspended.
pub trait Resumable {
    fn frame_size(&self) -> usize;

    /// Runs from where the frame says that it was, or else from the start.
    fn resume(&self, cx: &mut Context, frame: Mark, sent: Sent) -> Completion<(Pause, Value)>;
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Unstarted,
    Yielded,
    /// Running, or waiting at an `await`.
    Executing,
    /// An async generator at a `yield` is waiting for the value that it was told to return.
    Unwrapping,
    /// The same, for one that has finished.
    Draining,
    Completed,
}

struct Coroutine {
    body: Rc<dyn Resumable>,
    frame_size: usize,
    state: Cell<State>,
}

impl Context {
    fn create_coroutine(
        &mut self,
        class: Class,
        prototype: Option<Object>,
        body: Rc<dyn Resumable>,
        frame: Mark,
        home: Value,
    ) -> Object {
        let frame_size = body.frame_size();
        let record = self.heap.frame_record(frame, frame_size).into();
        let data = Rc::new(Coroutine { body, frame_size, state: Cell::new(State::Unstarted) });
        self.heap.object(Blueprint::new(class, prototype, Internals::Host { data, record, home }))
    }

    #[inline(always)]
    fn coroutine(&self, value: Value, class: Class) -> Option<(Object, Rc<Coroutine>)> {
        let object = value.as_object().filter(|&object| self.heap.class(object) == class)?;
        Some((object, self.heap.host(object)?))
    }

    #[cold]
    fn not_a_generator(&mut self, this: Value, sent: Sent) -> Throw {
        self.complain_of(&format!("{} method called on incompatible receiver ", sent.method()), this, "")
    }

    /// Runs a coroutine until it is next suspended.
    #[inline(always)]
    fn proceed(&mut self, object: Object, coroutine: &Coroutine, sent: Sent) -> Completion<(Pause, Value)> {
        coroutine.state.set(State::Executing);
        let frame = self.heap.restore_frame(object);
        let result = self.nested(
            #[inline(always)]
            |cx| cx.as_user_code(move |cx| coroutine.body.resume(cx, frame, sent)),
        );
        match result {
            Ok((Pause::Done, _)) | Err(_) => self.heap.drop_frame(object),
            Ok(_) => self.heap.save_frame(object, frame, coroutine.frame_size),
        }
        result.map(|(pause, value)| (pause, self.heap.cut_keeping(frame, value)))
    }

    /// [Await](https://tc39.es/ecma262/2026/#await): has a job wake the coroutine. It throws if looking at the
    /// value does.
    #[inline]
    fn await_value(&mut self, coroutine: Object, value: Value) -> Completion<()> {
        // Shortcut: a primitive would only be wrapped in a promise that is already fulfilled.
        if !value.is_object() {
            self.enqueue_job(coroutine.into(), Ok(value));
            return Ok(());
        }
        let promise = self.promise_resolve(Intrinsic::Promise.into(), value)?;
        let promise = self.to_object(promise)?;
        self.add_reaction(promise, coroutine.into());
        Ok(())
    }

    /// Runs a coroutine past its `await`s that fail at once. A [`Pause::Await`] from this is being waited for.
    fn proceed_to_wait(
        &mut self,
        object: Object,
        coroutine: &Coroutine,
        mut sent: Sent,
    ) -> Completion<(Pause, Value)> {
        loop {
            let (pause, value) = self.proceed(object, coroutine, sent)?;
            match if pause == Pause::Await { self.await_value(object, value) } else { Ok(()) } {
                Ok(()) => return Ok((pause, value)),
                Err(throw) => sent = Sent::Throw(self.catch_as_reason(throw)?),
            }
        }
    }

    /// Goes on with a coroutine whose `await` has been answered.
    pub(super) fn wake(&mut self, job: Value, settlement: Settlement) -> Completion<()> {
        if let Some((call, coroutine)) = self.coroutine(job, Class::AsyncCall) {
            return self.continue_async_call(call, &coroutine, settlement.into());
        }
        match self.coroutine(job, Class::AsyncGenerator) {
            Some((generator, coroutine)) => self.wake_async_generator(generator, &coroutine, settlement),
            None => Ok(()),
        }
    }
}
