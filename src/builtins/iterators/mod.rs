//! The built-in iterators. Each holds what it iterates as its home object, and lets go of it at the end.

mod consuming;
pub mod lazy;
pub mod prototype;

use std::{any::Any, cell::Cell, rc::Rc};

use super::prelude::*;
use crate::runtime::{ArrayIteration, CollectionIteration, Listing};

pub const fn iterator_prototype(members: &'static [Member]) -> Builtin {
    Builtin { inherits: Some(Intrinsic::IteratorPrototype), ..namespace(members) }
}

pub const ARRAY_PROTOTYPE: Builtin = iterator_prototype(&[Member::Next(next_element), tag("Array Iterator")]);
pub const STRING_PROTOTYPE: Builtin =
    iterator_prototype(&[Member::Next(next_character), tag("String Iterator")]);
pub const MAP_PROTOTYPE: Builtin = iterator_prototype(&[
    Member::Next(|cx, this| next_member(cx, this, Class::MapIterator)),
    tag("Map Iterator"),
]);
pub const SET_PROTOTYPE: Builtin = iterator_prototype(&[
    Member::Next(|cx, this| next_member(cx, this, Class::SetIterator)),
    tag("Set Iterator"),
]);

pub fn create(
    cx: &mut Context,
    class: Class,
    prototype: Intrinsic,
    state: impl Any,
    subject: Value,
) -> Value {
    let internals = Internals::Host { data: Rc::new(state), record: Value::UNDEFINED, home: subject };
    cx.heap.object(Blueprint::new(class, Some(prototype.object()), internals)).into()
}

/// Takes one step with an iterator's state and subject, unless it has finished.
#[inline]
pub fn advance<State: Any>(
    cx: &mut Context,
    this: Value,
    class: Class,
    step: impl FnOnce(&mut Context, &State, Object) -> Completion<Option<Value>>,
) -> Completion<Option<Value>> {
    let iterator = this_instance(cx, this, class, "next")?;
    let (Some(state), Some(subject)) = (cx.heap.host::<State>(iterator), cx.heap.home(iterator)) else {
        return Ok(None);
    };
    let value = step(cx, &state, subject)?;
    if value.is_none() {
        cx.heap.set_home(iterator, None);
    }
    Ok(value)
}

fn listed(cx: &mut Context, listing: Listing, entry: [Value; 2]) -> Value {
    match listing {
        Listing::Keys => entry[0],
        Listing::Values => entry[1],
        Listing::Entries => cx.create_array(&entry).into(),
    }
}

pub fn array_iterator(cx: &mut Context, call: &Call, listing: Listing) -> Completion<Value> {
    let array = cx.to_object(call.this)?;
    Ok(create(
        cx,
        Class::ArrayIterator,
        Intrinsic::ArrayIteratorPrototype,
        ArrayIteration { position: Cell::new(0), listing },
        array.into(),
    ))
}

fn next_element(cx: &mut Context, this: Value) -> Completion<Option<Value>> {
    advance(cx, this, Class::ArrayIterator, |cx, ArrayIteration { position: next, listing }, array| {
        let index = next.get();
        let length = match cx.typed_array(array) {
            Some(view) => {
                view.length_in_bounds().ok_or_else(|| cx.detached("Array Iterator.prototype.next"))? as u64
            }
            None => cx.length_of_array_like(array)?,
        };
        if index >= length {
            return Ok(None);
        }
        next.set(index + 1);
        let element = if *listing == Listing::Keys { Value::UNDEFINED } else { cx.get_index(array, index)? };
        Ok(Some(listed(cx, *listing, [index.into(), element])))
    })
}

pub fn string_iterator(cx: &mut Context, text: Text) -> Value {
    // A string is not an object, so the state holds it, and any object will do as the subject.
    create(
        cx,
        Class::StringIterator,
        Intrinsic::StringIteratorPrototype,
        (Cell::new(0_usize), text, cx.heap.making),
        Intrinsic::String.into(),
    )
}

fn next_character(cx: &mut Context, this: Value) -> Completion<Option<Value>> {
    advance(cx, this, Class::StringIterator, |cx, (next, text, origin): &(Cell<usize>, Text, u32), _| {
        Ok(text.code_point_at(next.get()).map(|(code_point, length)| {
            let start = next.replace(next.get() + length);
            cx.making(*origin, |cx| match length {
                1 => cx.heap.character(code_point as u16),
                _ => cx.heap.string(text.slice(start..start + length)),
            })
        }))
    })
}

pub fn collection_iterator(
    cx: &mut Context,
    call: &Call,
    class: Class,
    listing: Listing,
) -> Completion<Value> {
    this_instance(cx, call.this, class, ["keys", "values", "entries"][listing as usize])?;
    let state = CollectionIteration { cursor: Cell::default(), listing };
    Ok(match class {
        Class::Map => create(cx, Class::MapIterator, Intrinsic::MapIteratorPrototype, state, call.this),
        _ => create(cx, Class::SetIterator, Intrinsic::SetIteratorPrototype, state, call.this),
    })
}

fn next_member(cx: &mut Context, this: Value, class: Class) -> Completion<Option<Value>> {
    advance(cx, this, class, |cx, state: &CollectionIteration, collection| {
        let mut cursor = state.cursor.get();
        let entry = cx.heap.map_next(collection, &mut cursor);
        state.cursor.set(cursor);
        Ok(entry.map(|entry| listed(cx, state.listing, entry)))
    })
}
