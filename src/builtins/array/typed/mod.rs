//! [Typed arrays](https://tc39.es/ecma262/2026/#sec-typedarray-objects). The methods that only read are those of
//! arrays, given another [`Receiver`].

pub mod creation;
mod methods;

use std::rc::Rc;

use super::{
    super::{iterators::array_iterator, prelude::*},
    Direction, Receiver, join, searching, to_locale_string, visiting,
};
use crate::runtime::{Listing, View};

pub const CONSTRUCTOR: Builtin = constructor(
    "TypedArray",
    0,
    |cx, _| Err(cx.type_error("Abstract class TypedArray not directly constructable")),
    &[
        prototype(Intrinsic::TypedArrayPrototype),
        method("of", 0, creation::of),
        method("from", 1, creation::from),
        SPECIES,
    ],
);

pub const PROTOTYPE: Builtin = namespace(&[
    link("constructor", Intrinsic::TypedArray),
    getter("buffer", buffer),
    getter("byteLength", |cx, call| measure(cx, call, |view| view.length() * view.element.size())),
    getter("byteOffset", |cx, call| {
        measure(cx, call, |view| view.length_in_bounds().map_or(0, |_| view.offset))
    }),
    getter("length", |cx, call| measure(cx, call, View::length)),
    method("entries", 0, |cx, call| iterate(cx, call, Listing::Entries)),
    method("keys", 0, |cx, call| iterate(cx, call, Listing::Keys)),
    method("values", 0, |cx, call| iterate(cx, call, Listing::Values)),
    method("at", 1, searching::at::<Typed>),
    method("copyWithin", 2, methods::copy_within),
    method("every", 1, |cx, call| {
        visiting::has_answer::<Typed>(cx, call, false).map(|has_failure| (!has_failure).into())
    }),
    method("fill", 1, methods::fill),
    method("find", 1, |cx, call| find(cx, call, Direction::Forward, 1)),
    method("findIndex", 1, |cx, call| find(cx, call, Direction::Forward, 0)),
    method("findLast", 1, |cx, call| find(cx, call, Direction::Backward, 1)),
    method("findLastIndex", 1, |cx, call| find(cx, call, Direction::Backward, 0)),
    method("includes", 1, searching::includes::<Typed>),
    method("indexOf", 1, searching::index_of::<Typed>),
    method("join", 1, join::<Typed>),
    method("lastIndexOf", 1, searching::last_index_of::<Typed>),
    method("reverse", 0, methods::reverse),
    method("set", 1, methods::set),
    method("slice", 2, methods::slice),
    method("some", 1, |cx, call| visiting::has_answer::<Typed>(cx, call, true).map(Value::from)),
    method("sort", 1, methods::sort),
    method("subarray", 2, methods::subarray),
    method("toReversed", 0, |cx, call| methods::on_copy(cx, call, methods::reverse)),
    method("toSorted", 1, |cx, call| methods::on_copy(cx, call, methods::sort)),
    method("with", 2, methods::with),
    method("filter", 1, methods::filter),
    method("forEach", 1, visiting::for_each::<Typed>),
    method("map", 1, methods::map),
    method("reduce", 1, |cx, call| visiting::reduce::<Typed>(cx, call, Direction::Forward)),
    method("reduceRight", 1, |cx, call| visiting::reduce::<Typed>(cx, call, Direction::Backward)),
    method("toLocaleString", 0, to_locale_string::<Typed>),
    link("toString", Intrinsic::ArrayToString),
    Member::Accessor(Name::Symbol(WellKnown::ToStringTag), to_string_tag, None),
    Member::Alias(Name::Symbol(WellKnown::Iterator), "values"),
]);

/// A typed array, and the length that it had when it was looked at.
struct Typed {
    object: Object,
    view: Rc<View>,
    length: u64,
}

impl Typed {
    /// Its buffer may be detached.
    fn unchecked(cx: &mut Context, value: Value) -> Completion<Self> {
        match value.as_object().and_then(|object| Some((object, cx.typed_array(object)?))) {
            Some((object, view)) => Ok(Self { object, length: view.length() as u64, view }),
            None => Err(cx.type_error("this is not a typed array.")),
        }
    }

    /// [ValidateTypedArray](https://tc39.es/ecma262/2026/#sec-validatetypedarray)
    fn validate(cx: &mut Context, call: &Call, value: Value) -> Completion<Self> {
        let array = Self::unchecked(cx, value)?;
        match array.view.length_in_bounds() {
            Some(_) => Ok(array),
            None => Err(cx.detached(&format!("%TypedArray%.prototype.{}", name_of(cx, call)))),
        }
    }

    fn this(cx: &mut Context, call: &Call) -> Completion<Self> {
        Self::validate(cx, call, call.this)
    }
}

impl Receiver for Typed {
    fn list(cx: &mut Context, call: &Call) -> Completion<(Object, u64)> {
        Self::this(cx, call).map(|array| (array.object, array.length))
    }

    fn element(cx: &mut Context, list: Object, index: u64) -> Completion<Option<Value>> {
        cx.get_index(list, index).map(Some)
    }
}

fn buffer(cx: &mut Context, call: &Call) -> Completion<Value> {
    let array = Typed::unchecked(cx, call.this)?;
    Ok(cx.heap.home(array.object).map_or(Value::UNDEFINED, Value::from))
}

fn measure(cx: &mut Context, call: &Call, read: fn(&View) -> usize) -> Completion<Value> {
    Typed::unchecked(cx, call.this).map(|array| read(&array.view).into())
}

fn iterate(cx: &mut Context, call: &Call, listing: Listing) -> Completion<Value> {
    Typed::this(cx, call)?;
    array_iterator(cx, call, listing)
}

/// `part` is 0 for the index, and 1 for the element.
fn find(cx: &mut Context, call: &Call, direction: Direction, part: usize) -> Completion<Value> {
    Ok(searching::find_via_predicate::<Typed>(cx, call, direction)?[part])
}

fn to_string_tag(cx: &mut Context, call: &Call) -> Completion<Value> {
    let view = call.this.as_object().and_then(|object| cx.typed_array(object));
    Ok(view.map_or(Value::UNDEFINED, |view| cx.heap.string(view.element.array_name())))
}
