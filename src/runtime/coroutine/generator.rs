//! [Generators](https://tc39.es/ecma262/2026/#sec-generator-abstract-operations)

use std::rc::Rc;

use super::{Pause, Resumable, Sent, State};
use crate::{
    heap::{Class, Mark, Object, Value},
    runtime::{Completion, Context},
};

impl Context {
    /// `frame` has the function's parameters bound.
    pub fn generator_start(&mut self, prototype: Object, body: Rc<dyn Resumable>, frame: Mark) -> Object {
        self.create_coroutine(Class::Generator, Some(prototype), body, frame, Value::UNDEFINED)
    }

    /// [GeneratorResume](https://tc39.es/ecma262/2026/#sec-generatorresume) and GeneratorResumeAbrupt.
    pub fn generator_resume(&mut self, this: Value, sent: Sent) -> Completion<Value> {
        Ok(match self.resume_generator(this, sent)? {
            (Pause::Delegate, result) => result,
            (pause, value) => self.create_iterator_result(value, pause == Pause::Done),
        })
    }

    /// `next()` with no result object, for a loop.
    pub(in crate::runtime) fn step_generator(&mut self, this: Value) -> Completion<Option<Value>> {
        match self.resume_generator(this, Sent::Next(Value::UNDEFINED))? {
            (Pause::Done, _) => Ok(None),
            (Pause::Delegate, result) => self.read_iterator_result(result, true),
            (_, value) => Ok(Some(value)),
        }
    }

    #[inline(always)]
    fn resume_generator(&mut self, this: Value, sent: Sent) -> Completion<(Pause, Value)> {
        let Some((object, generator)) = self.coroutine(this, Class::Generator) else {
            return Err(self.not_a_generator(this, sent));
        };
        let result = match (generator.state.get(), sent) {
            (State::Executing, _) => return Err(self.type_error("Generator is already running")),
            (State::Yielded, _) | (State::Unstarted, Sent::Next(_)) => self.proceed(object, &generator, sent),
            (_, Sent::Next(_)) => Ok((Pause::Done, Value::UNDEFINED)),
            (_, Sent::Return(value)) => Ok((Pause::Done, value)),
            (_, Sent::Throw(error)) => Err(self.throw(error)),
        };
        generator.state.set(if matches!(result, Ok((Pause::Yield | Pause::Delegate, _))) {
            State::Yielded
        } else {
            State::Completed
        });
        result
    }
}
