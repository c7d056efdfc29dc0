//! [Operations on iterators](https://tc39.es/ecma262/2026/#sec-operations-on-iterator-objects).

use std::cell::Cell;

use super::{Behavior, Common, Completion, Context, Intrinsic, Listing, Stepper, Throw};
use crate::{
    base::text::Text,
    heap::{Class, Cursor, Key, Lookup, Object, Value},
};

/// The state of an iterator over a Map or a Set, which is the iterator's home object until it finishes.
pub struct CollectionIteration {
    pub cursor: Cell<Cursor>,
    pub listing: Listing,
}

/// The state of an iterator over an array, or anything else with a `length`.
pub struct ArrayIteration {
    pub position: Cell<u64>,
    pub listing: Listing,
}

pub struct IteratorRecord {
    pub iterator: Object,
    pub next: Value,
    /// A shortcut for when `next` is a built-in: no result object is made.
    stepper: Option<Stepper>,
    /// A shortcut for an array that has the built-in iterator, which is not even made: `iterator` is the array itself.
    position: Option<u32>,
    /// It has finished or failed, and so must not be closed.
    pub is_done: bool,
}

impl Context {
    /// [GetIterator](https://tc39.es/ecma262/2026/#sec-getiterator). `None` if the value is not iterable.
    pub fn try_get_iterator(&mut self, iterable: Value) -> Completion<Option<IteratorRecord>> {
        let method = self.iterator_method(iterable)?;
        self.is_callable(method).then(|| self.get_iterator_from_method(iterable, method)).transpose()
    }

    /// The same, for a record that is only stepped and closed, and whose parts are never used on their own.
    pub fn try_start_iterating(&mut self, iterable: Value) -> Completion<Option<IteratorRecord>> {
        let method = self.iterator_method(iterable)?;
        if let Some(array) = iterable.as_object().filter(|&object| self.heap.class(object) == Class::Array)
            && self.is_identical(method, Intrinsic::ArrayValues.into())
            && self.arrays_iterate_plainly()
        {
            let record = IteratorRecord {
                iterator: array,
                next: Value::UNDEFINED,
                stepper: None,
                position: Some(0),
                is_done: false,
            };
            return Ok(Some(record));
        }
        self.is_callable(method).then(|| self.get_iterator_from_method(iterable, method)).transpose()
    }

    fn iterator_method(&mut self, iterable: Value) -> Completion<Value> {
        match iterable.as_object() {
            Some(object) => self.get_common(object, Common::Iterator),
            None if iterable.is_nullish() => Ok(iterable),
            None => self.get_v(iterable, &Common::Iterator.key()),
        }
    }

    /// A built-in `next` has the prototype that it was made for as its home.
    fn arrays_iterate_plainly(&mut self) -> bool {
        let prototype = Intrinsic::ArrayIteratorPrototype.object();
        let next = self.peek(prototype, "next").and_then(Value::as_object);
        let is_built_in =
            |next| self.code_of(next).is_some_and(|code| matches!(code.behavior, Behavior::Stepper(_)));
        let home = next.filter(|&next| is_built_in(next)).and_then(|next| self.heap.home(next));
        home.is_some_and(|home| self.heap.is_same_object(home, prototype))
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
        IteratorRecord { iterator, next, stepper, position: None, is_done: false }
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
        let value = match (record.position, record.stepper) {
            (Some(position), _) if Some(position) >= self.heap.array_length(record.iterator) => None,
            (Some(position), _) => {
                record.position = Some(position + 1);
                Some(self.get_index(record.iterator, position.into())?)
            }
            (_, Some(step)) => step(self, record.iterator.into())?,
            (_, None) => self.call_next(record, wants_value)?,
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
        let mut iterator: Value = record.iterator.into();
        if let Some(position) = record.position {
            if let Lookup::Absent =
                self.heap.look_up(Intrinsic::ArrayIteratorPrototype.object(), &"return".into())
            {
                return Ok(());
            }
            // A script has added a `return`, and so will see the iterator after all.
            iterator = self.call(Intrinsic::ArrayValues.into(), iterator, &[])?;
            if let Some(state) =
                iterator.as_object().and_then(|iterator| self.heap.host::<ArrayIteration>(iterator))
            {
                state.position.set(position.into());
            }
        }
        let Some(method) = self.get_method(iterator, "return")? else { return Ok(()) };
        let result = self.call(method, iterator, &[])?;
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
        let mut record = self.try_start_iterating(iterable)?.ok_or_else(|| self.not_iterable(iterable))?;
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
