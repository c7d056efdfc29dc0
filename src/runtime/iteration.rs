//! [Operations on iterators](https://tc39.es/ecma262/2026/#sec-operations-on-iterator-objects).

use std::cell::Cell;

use super::{Behavior, Common, Completion, Context, Intrinsic, Listing, Stepper, Throw};
use crate::{
    base::text::Text,
    heap::{Cursor, Key, Object, Value},
};

/// The state of an iterator over a Map or a Set, which is the iterator's home object until it finishes.
pub struct CollectionIteration {
    pub cursor: Cell<Cursor>,
    pub listing: Listing,
}

pub struct IteratorRecord {
    pub iterator: Object,
    pub next: Value,
    /// A shortcut for when `next` is a built-in: no result object is made.
    stepper: Option<Stepper>,
    /// It has finished or failed, and so must not be closed.
    pub is_done: bool,
}

impl Context {
    /// [GetIterator](https://tc39.es/ecma262/2026/#sec-getiterator). `None` if the value is not iterable.
    pub fn try_get_iterator(&mut self, iterable: Value) -> Completion<Option<IteratorRecord>> {
        let method = match iterable.as_object() {
            Some(object) => self.get_common(object, Common::Iterator)?,
            None if iterable.is_nullish() => iterable,
            None => self.get_v(iterable, &Common::Iterator.key())?,
        };
        self.is_callable(method).then(|| self.get_iterator_from_method(iterable, method)).transpose()
    }

    pub fn get_iterator(&mut self, iterable: Value) -> Completion<IteratorRecord> {
        self.try_get_iterator(iterable)?.ok_or_else(|| self.not_iterable(iterable))
    }

    pub fn get_iterator_from_method(&mut self, iterable: Value, method: Value) -> Completion<IteratorRecord> {
        let Some(iterator) = self.call(method, iterable, &[])?.as_object() else {
            return Err(self.type_error("Result of the Symbol.iterator method is not an object"));
        };
        self.get_iterator_direct(iterator)
    }

    /// [GetIteratorDirect](https://tc39.es/ecma262/2026/#sec-getiteratordirect)
    pub fn get_iterator_direct(&mut self, iterator: Object) -> Completion<IteratorRecord> {
        let next = self.get_common(iterator, Common::Next)?;
        Ok(self.iterator_record(iterator, next))
    }

    #[inline(always)]
    pub fn iterator_record(&self, iterator: Object, next: Value) -> IteratorRecord {
        let stepper = match next.as_object() {
            Some(next) if self.heap.is_same_object(next, Intrinsic::GeneratorNext.object()) => {
                Some(Self::step_generator as Stepper)
            }
            Some(next)
                if let Some(code) = self.code_of(next)
                    && let Behavior::Stepper(step) = code.behavior =>
            {
                Some(step)
            }
            _ => None,
        };
        IteratorRecord { iterator, next, stepper, is_done: false }
    }

    /// [IteratorStepValue](https://tc39.es/ecma262/2026/#sec-iteratorstepvalue). A hole in a pattern does not
    /// want the value, and so does not read it.
    #[inline]
    pub fn iterator_step_value(
        &mut self,
        record: &mut IteratorRecord,
        wants_value: bool,
    ) -> Completion<Option<Value>> {
        if std::mem::replace(&mut record.is_done, true) {
            return Ok(None);
        }
        let value = match record.stepper {
            Some(step) => step(self, record.iterator.into())?,
            None => self.call_next(record, wants_value)?,
        };
        record.is_done = value.is_none();
        Ok(value)
    }

    fn call_next(&mut self, record: &IteratorRecord, wants_value: bool) -> Completion<Option<Value>> {
        let result = self.call(record.next, record.iterator.into(), &[])?;
        self.read_iterator_result(result, wants_value)
    }

    /// The value in what `next` gave, unless that says that it is done.
    pub fn read_iterator_result(&mut self, result: Value, wants_value: bool) -> Completion<Option<Value>> {
        let result = self.require_iterator_result(result)?;
        match self.iterator_complete(result)? {
            true => Ok(None),
            false if wants_value => self.get_common(result, Common::Value).map(Some),
            false => Ok(Some(Value::UNDEFINED)),
        }
    }

    pub fn require_iterator_result(&mut self, result: Value) -> Completion<Object> {
        result.as_object().ok_or_else(|| self.complain_of("Iterator result ", result, " is not an object"))
    }

    /// [IteratorComplete](https://tc39.es/ecma262/2026/#sec-iteratorcomplete)
    pub fn iterator_complete(&mut self, result: Object) -> Completion<bool> {
        self.get_common(result, Common::Done).map(|done| self.is_truthy(done))
    }

    #[cold]
    pub fn no_throw_method(&mut self) -> Throw {
        self.type_error("The iterator does not provide a 'throw' method")
    }

    /// [IteratorClose](https://tc39.es/ecma262/2026/#sec-iteratorclose), for an iterator that was left early.
    pub fn iterator_close(&mut self, record: &IteratorRecord) -> Completion<()> {
        if record.is_done {
            return Ok(());
        }
        let Some(method) = self.get_method(record.iterator.into(), "return")? else { return Ok(()) };
        let result = self.call(method, record.iterator.into(), &[])?;
        self.require_iterator_result(result).map(drop)
    }

    /// IteratorClose after a throw, which goes on whatever closing does.
    #[cold]
    pub fn abandon_iterator(&mut self, record: &IteratorRecord, throw: Throw) -> Throw {
        let closed = self.catch(throw).and_then(|caught| {
            self.iterator_close(record).or_else(|second| self.catch(second).map(drop))?;
            Ok(caught)
        });
        closed.map_or_else(|stop| stop, |(value, unwinding)| self.rethrow(value, unwinding))
    }

    /// Visits each remaining value, and closes the iterator if a visit throws. The handles end with each visit.
    pub fn drain_iterator(
        &mut self,
        record: &mut IteratorRecord,
        mut visit: impl FnMut(&mut Self, Value) -> Completion<()>,
    ) -> Completion<()> {
        loop {
            match self
                .turn(|cx| cx.iterator_step_value(record, true)?.map(|value| visit(cx, value)).transpose())
            {
                Ok(Some(())) => {}
                Ok(None) => return Ok(()),
                Err(throw) => return Err(self.abandon_iterator(record, throw)),
            }
        }
    }

    pub fn iterate(
        &mut self,
        iterable: Value,
        visit: impl FnMut(&mut Self, Value) -> Completion<()>,
    ) -> Completion<()> {
        let mut record = self.get_iterator(iterable)?;
        self.drain_iterator(&mut record, visit)
    }

    /// Adds each remaining value to an array that no script has seen yet.
    pub fn drain_into(&mut self, record: &mut IteratorRecord, array: Object) -> Completion<()> {
        self.drain_iterator(record, |cx, value| {
            cx.push(array, value);
            Ok(())
        })
    }

    /// A built-in `next`, with its result object.
    #[inline(never)]
    pub(super) fn step_with_result(&mut self, step: Stepper, iterator: Value) -> Completion<Value> {
        let value = step(self, iterator)?;
        Ok(self.create_iterator_result(value.unwrap_or(Value::UNDEFINED), value.is_none()))
    }

    /// [CreateIteratorResultObject](https://tc39.es/ecma262/2026/#sec-createiterresultobject)
    pub fn create_iterator_result(&mut self, value: Value, is_done: bool) -> Value {
        let keys = [Key::String(Text::short("value")), Key::String(Text::short("done"))];
        self.heap
            .object_literal(
                Intrinsic::ObjectPrototype.object(),
                &keys,
                &[value, is_done.into()],
                &self.result_cache,
            )
            .into()
    }
}
