//! [Iterator](https://tc39.es/ecma262/2026/#sec-iterator-objects), and what all iterators inherit.

use super::{
    super::prelude::*,
    consuming, iterator_prototype,
    lazy::{self, Helper},
};
use crate::runtime::IteratorRecord;

pub const CONSTRUCTOR: Builtin = constructor(
    "Iterator",
    0,
    construct,
    &[prototype(Intrinsic::IteratorPrototype), method("from", 1, from)],
);

pub const PROTOTYPE: Builtin = namespace(&[
    Member::Accessor(
        Name::Word("constructor"),
        |_, _| Ok(Intrinsic::Iterator.into()),
        Some(|cx, call| set_own(cx, call, "constructor".into())),
    ),
    method("reduce", 1, consuming::reduce),
    method("toArray", 0, consuming::to_array),
    method("forEach", 1, consuming::for_each),
    method("some", 1, |cx, call| Ok(consuming::search(cx, call, true)?.is_some().into())),
    method("every", 1, |cx, call| Ok(consuming::search(cx, call, false)?.is_none().into())),
    method("find", 1, |cx, call| Ok(consuming::search(cx, call, true)?.unwrap_or(Value::UNDEFINED))),
    method("map", 1, |cx, call| lazy::create(cx, call, Helper::Map)),
    method("filter", 1, |cx, call| lazy::create(cx, call, Helper::Filter)),
    method("take", 1, |cx, call| lazy::create(cx, call, Helper::Take)),
    method("drop", 1, |cx, call| lazy::create(cx, call, Helper::Drop)),
    method("flatMap", 1, |cx, call| lazy::create(cx, call, Helper::FlatMap)),
    symbol_method(WellKnown::Iterator, 0, |_, call| Ok(call.this)),
    Member::Accessor(
        Name::Symbol(WellKnown::ToStringTag),
        |cx, _| Ok(cx.heap.word("Iterator")),
        Some(|cx, call| set_own(cx, call, WellKnown::ToStringTag.into())),
    ),
]);

pub const WRAPPER_PROTOTYPE: Builtin =
    iterator_prototype(&[method("next", 0, wrapper_next), method("return", 0, wrapper_return)]);

fn construct(cx: &mut Context, call: &Call) -> Completion<Value> {
    require_new(cx, call, "Iterator")?;
    if cx.is_identical(call.new_target, call.callee.into()) {
        return Err(cx.type_error("Abstract class Iterator not directly constructable"));
    }
    let prototype = cx.get_prototype_from_constructor(call, Intrinsic::IteratorPrototype)?;
    Ok(cx.ordinary_object_create(Some(prototype)).into())
}

/// [SetterThatIgnoresPrototypeProperties](https://tc39.es/ecma262/2026/#sec-SetterThatIgnoresPrototypeProperties)
fn set_own(cx: &mut Context, call: &Call, key: Key) -> Completion<Value> {
    let Some(object) =
        call.this.as_object().filter(|_| !cx.is_identical(call.this, Intrinsic::IteratorPrototype.into()))
    else {
        return Err(cx.complain_of(
            &format!("Cannot assign to read only property '{key}' of "),
            call.this,
            "",
        ));
    };
    match cx.get_own_property(object, &key)? {
        Some(_) => cx.set(object, key, call.argument(0))?,
        None => cx.create_data_property_or_throw(object, key, call.argument(0))?,
    }
    Ok(Value::UNDEFINED)
}

/// [GetIteratorFlattenable](https://tc39.es/ecma262/2026/#sec-getiteratorflattenable): an iterable or an iterator.
pub(super) fn get_iterator_flattenable(
    cx: &mut Context,
    value: Value,
    takes_strings: bool,
) -> Completion<IteratorRecord> {
    if !(value.is_object() || takes_strings && value.as_string().is_some()) {
        return Err(cx.complain(value, "is not an iterator or an iterable object"));
    }
    match cx.get_method(value, WellKnown::Iterator)? {
        Some(method) => cx.get_iterator_from_method(value, method),
        None => value
            .as_object()
            .ok_or_else(|| cx.not_iterable(value))
            .and_then(|iterator| cx.get_iterator_direct(iterator)),
    }
}

/// A helper's `this` as an iterator, and its argument. If that is wrong, the iterator is closed.
pub(super) fn begin_helper<T>(
    cx: &mut Context,
    call: &Call,
    check: impl FnOnce(&mut Context, Value) -> Completion<T>,
) -> Completion<(IteratorRecord, T)> {
    let Some(iterator) = call.this.as_object() else {
        return Err(cx.type_error(format!("Iterator.prototype.{} called on non-object", name_of(cx, call))));
    };
    let argument = check(cx, call.argument(0))
        .map_err(|throw| cx.abandon_iterator(&cx.iterator_record(iterator, Value::UNDEFINED), throw))?;
    Ok((cx.get_iterator_direct(iterator)?, argument))
}

fn from(cx: &mut Context, call: &Call) -> Completion<Value> {
    let record = get_iterator_flattenable(cx, call.argument(0), true)?;
    if cx.inherits_from(record.iterator, Intrinsic::IteratorPrototype.object())? {
        return Ok(record.iterator.into());
    }
    let fields = Internals::Fields([record.iterator.into(), record.next]);
    Ok(cx
        .heap
        .object(Blueprint::new(
            Class::WrappedIterator,
            Some(Intrinsic::WrappedIteratorPrototype.object()),
            fields,
        ))
        .into())
}

fn wrapper_next(cx: &mut Context, call: &Call) -> Completion<Value> {
    let wrapper = this_instance(cx, call.this, Class::WrappedIterator, "next")?;
    let [iterator, next] = [0, 1].map(|index| cx.heap.field(wrapper, index));
    cx.call(next, iterator, &[])
}

fn wrapper_return(cx: &mut Context, call: &Call) -> Completion<Value> {
    let wrapper = this_instance(cx, call.this, Class::WrappedIterator, "return")?;
    let iterator = cx.heap.field(wrapper, 0);
    match cx.get_method(iterator, "return")? {
        Some(method) => cx.call(method, iterator, &[]),
        None => Ok(cx.create_iterator_result(Value::UNDEFINED, true)),
    }
}
