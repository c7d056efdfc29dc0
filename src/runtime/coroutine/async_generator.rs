//! [Async generators](https://tc39.es/ecma262/2026/#sec-asyncgenerator-abstract-operations). The home of one is its
//! queue, with three values for each request: its promise, its kind and its value.

use std::rc::Rc;

use super::{Coroutine, Pause, Resumable, Sent, State};
use crate::{
    heap::{Class, Mark, Object, Value},
    runtime::{Completion, Context, Settlement},
};

const KINDS: [fn(Value) -> Sent; 3] = [Sent::Next, Sent::Throw, Sent::Return];

fn kind_of(sent: Sent) -> i32 {
    match sent {
        Sent::Next(_) => 0,
        Sent::Throw(_) => 1,
        Sent::Return(_) => 2,
    }
}

impl Context {
    pub fn async_generator_start(
        &mut self,
        prototype: Object,
        body: Rc<dyn Resumable>,
        frame: Mark,
    ) -> Object {
        let queue = self.create_array(&[]);
        self.create_coroutine(Class::AsyncGenerator, Some(prototype), body, frame, queue.into())
    }

    /// [AsyncGeneratorEnqueue](https://tc39.es/ecma262/2026/#sec-asyncgeneratorenqueue). Gives the request's promise.
    pub fn async_generator_enqueue(&mut self, this: Value, sent: Sent) -> Completion<Value> {
        let promise = self.create_promise();
        match self.coroutine(this, Class::AsyncGenerator) {
            Some((object, generator)) => {
                let queue = self.requests(object);
                self.heap.enqueue(queue, &[promise.into(), kind_of(sent).into(), sent.value()]);
                self.drain_requests(object, &generator)?;
            }
            None => {
                let throw = self.not_a_generator(this, sent);
                let reason = self.catch_as_reason(throw)?;
                self.settle_promise(promise, Err(reason));
            }
        }
        Ok(promise.into())
    }

    fn requests(&mut self, generator: Object) -> Object {
        self.heap.home(generator).expect("an async generator is made with a queue")
    }

    /// Answers requests in order, until there are none or one has to wait.
    fn drain_requests(&mut self, object: Object, generator: &Coroutine) -> Completion<()> {
        while self.turn(|cx| cx.answer_request(object, generator))? {}
        Ok(())
    }

    fn answer_request(&mut self, object: Object, generator: &Coroutine) -> Completion<bool> {
        let queue = self.requests(object);
        let [Some(kind), Some(value)] = [1, 2].map(|index| self.heap.element(queue, index)) else {
            return Ok(false);
        };
        let sent = KINDS[kind.as_integer().unwrap_or(0) as usize](value);
        match (generator.state.get(), sent) {
            (State::Executing | State::Unwrapping | State::Draining, _) => return Ok(false),
            (state, Sent::Return(value)) => {
                generator.state.set(if state == State::Yielded {
                    State::Unwrapping
                } else {
                    State::Draining
                });
                if let Err(throw) = self.await_value(object, value) {
                    let reason = self.catch_as_reason(throw)?;
                    self.take_awaited(object, generator, Err(reason))?;
                }
            }
            (State::Yielded, _) | (State::Unstarted, Sent::Next(_)) => {
                self.run_async_generator(object, generator, sent)?
            }
            (_, Sent::Next(_)) => {
                self.complete_step(object, generator, Ok(Value::UNDEFINED), State::Completed)?
            }
            (_, Sent::Throw(error)) => self.complete_step(object, generator, Err(error), State::Completed)?,
        }
        Ok(true)
    }

    pub(super) fn wake_async_generator(
        &mut self,
        object: Object,
        generator: &Coroutine,
        awaited: Settlement,
    ) -> Completion<()> {
        self.take_awaited(object, generator, awaited)?;
        self.drain_requests(object, generator)
    }

    fn take_awaited(&mut self, object: Object, generator: &Coroutine, awaited: Settlement) -> Completion<()> {
        match (generator.state.get(), awaited) {
            (State::Draining, _) => self.complete_step(object, generator, awaited, State::Completed),
            (State::Unwrapping, Ok(value)) => {
                self.run_async_generator(object, generator, Sent::Return(value))
            }
            _ => self.run_async_generator(object, generator, awaited.into()),
        }
    }

    fn run_async_generator(&mut self, object: Object, generator: &Coroutine, sent: Sent) -> Completion<()> {
        match self.proceed_to_wait(object, generator, sent) {
            Ok((Pause::Await, _)) => Ok(()),
            Ok((Pause::Yield, value)) => self.complete_step(object, generator, Ok(value), State::Yielded),
            ending => {
                let answer = self.settlement_of(ending.map(|(_, value)| value))?;
                self.complete_step(object, generator, answer, State::Completed)
            }
        }
    }

    /// [AsyncGeneratorCompleteStep](https://tc39.es/ecma262/2026/#sec-asyncgeneratorcompletestep)
    fn complete_step(
        &mut self,
        object: Object,
        generator: &Coroutine,
        answer: Settlement,
        next: State,
    ) -> Completion<()> {
        // Resolving can run a script's getter, whose requests must wait their turn.
        generator.state.set(State::Executing);
        let queue = self.requests(object);
        if let Some(promise) = self.heap.dequeue(queue).and_then(|[promise, _, _]| promise.as_object()) {
            let result = answer.map(|value| self.create_iterator_result(value, next == State::Completed));
            self.resolve_promise(promise, result)?;
        }
        generator.state.set(next);
        Ok(())
    }
}
