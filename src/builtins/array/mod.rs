//! [Array](https://tc39.es/ecma262/2026/#sec-array-objects). Its methods work on any object with a `length`.

mod copying;
mod editing;
mod searching;
mod sorting;
pub mod typed;
mod visiting;

use super::{iterators::array_iterator, object, prelude::*};
use crate::runtime::{Behavior, Common, Listing, MAX_SAFE_INTEGER};
use crate::trace::Remark;

pub const CONSTRUCTOR: Builtin = constructor(
    "Array",
    1,
    construct,
    &[
        prototype(Intrinsic::ArrayPrototype),
        method("isArray", 1, |cx, call| cx.is_array(call.argument(0)).map(Value::from)),
        method("from", 1, from),
        method("of", 0, of),
        SPECIES,
    ],
);

pub const PROTOTYPE: Builtin = instance(
    Class::Array,
    &[
        link("constructor", Intrinsic::Array),
        method("at", 1, searching::at::<ArrayLike>),
        method("concat", 1, copying::concat),
        method("copyWithin", 2, editing::copy_within),
        method("fill", 1, editing::fill),
        method("find", 1, |cx, call| {
            Ok(searching::find_via_predicate::<ArrayLike>(cx, call, Direction::Forward)?[1])
        }),
        method("findIndex", 1, |cx, call| {
            Ok(searching::find_via_predicate::<ArrayLike>(cx, call, Direction::Forward)?[0])
        }),
        method("findLast", 1, |cx, call| {
            Ok(searching::find_via_predicate::<ArrayLike>(cx, call, Direction::Backward)?[1])
        }),
        method("findLastIndex", 1, |cx, call| {
            Ok(searching::find_via_predicate::<ArrayLike>(cx, call, Direction::Backward)?[0])
        }),
        method("lastIndexOf", 1, searching::last_index_of::<ArrayLike>),
        method("pop", 0, |cx, call| editing::remove_end(cx, call, false)),
        method("push", 1, |cx, call| editing::add_to_end(cx, call, false)),
        method("reverse", 0, editing::reverse),
        method("shift", 0, |cx, call| editing::remove_end(cx, call, true)),
        method("unshift", 1, |cx, call| editing::add_to_end(cx, call, true)),
        method("slice", 2, copying::slice),
        method("sort", 1, sorting::sort),
        method("splice", 2, editing::splice),
        method("includes", 1, searching::includes::<ArrayLike>),
        method("indexOf", 1, searching::index_of::<ArrayLike>),
        method("join", 1, join::<ArrayLike>),
        method("keys", 0, |cx, call| array_iterator(cx, call, Listing::Keys)),
        method("entries", 0, |cx, call| array_iterator(cx, call, Listing::Entries)),
        link("values", Intrinsic::ArrayValues),
        method("forEach", 1, visiting::for_each::<ArrayLike>),
        method("filter", 1, visiting::filter),
        method("flat", 0, copying::flat),
        method("flatMap", 1, copying::flat_map),
        method("map", 1, visiting::map),
        method("every", 1, |cx, call| {
            visiting::has_answer::<ArrayLike>(cx, call, false).map(|has_failure| (!has_failure).into())
        }),
        method("some", 1, |cx, call| visiting::has_answer::<ArrayLike>(cx, call, true).map(Value::from)),
        method("reduce", 1, |cx, call| visiting::reduce::<ArrayLike>(cx, call, Direction::Forward)),
        method("reduceRight", 1, |cx, call| visiting::reduce::<ArrayLike>(cx, call, Direction::Backward)),
        method("toLocaleString", 0, to_locale_string::<ArrayLike>),
        link("toString", Intrinsic::ArrayToString),
        method("toReversed", 0, copying::to_reversed),
        method("toSorted", 1, sorting::to_sorted),
        method("toSpliced", 2, copying::to_spliced),
        method("with", 2, copying::with),
        Member::Alias(Name::Symbol(WellKnown::Iterator), "values"),
        Member::Link(
            Name::Symbol(WellKnown::Unscopables),
            Intrinsic::ArrayUnscopables,
            Attributes::CONFIGURABLE,
        ),
    ],
);

pub const VALUES: Builtin =
    shared_function("values", 0, |cx, call| array_iterator(cx, call, Listing::Values));

pub const TO_STRING: Builtin = shared_function("toString", 0, to_string);

macro_rules! all_true {
    ($($name:literal)*) => {
        &[$(Member::Constant($name, || Value::TRUE, Attributes::PLAIN)),*]
    };
}

pub const UNSCOPABLES: Builtin = Builtin {
    inherits: None,
    ..namespace(all_true! {
        "at" "copyWithin" "entries" "fill" "find" "findIndex" "findLast" "findLastIndex" "flat" "flatMap" "includes"
        "keys" "toReversed" "toSorted" "toSpliced" "values"
    })
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
    Forward,
    Backward,
}

impl Direction {
    fn over(self, range: std::ops::Range<u64>) -> impl Iterator<Item = u64> {
        range
            .clone()
            .map(move |index| if self == Self::Forward { index } else { range.start + range.end - 1 - index })
    }
}

/// The object that a method was called on, and its length.
#[inline]
fn this_list(cx: &mut Context, call: &Call) -> Completion<(Object, u64)> {
    let object = coercible_this(cx, call, "Array").and_then(|this| cx.to_object(this))?;
    Ok((object, cx.length_of_array_like(object)?))
}

/// What a method that arrays and typed arrays share takes its `this` for.
trait Receiver {
    /// The object, and its length.
    fn list(cx: &mut Context, call: &Call) -> Completion<(Object, u64)>;

    /// `None` for a hole, which a callback is not called for.
    fn element(cx: &mut Context, list: Object, index: u64) -> Completion<Option<Value>>;
}

struct ArrayLike;

impl Receiver for ArrayLike {
    #[inline]
    fn list(cx: &mut Context, call: &Call) -> Completion<(Object, u64)> {
        this_list(cx, call)
    }

    #[inline(always)]
    fn element(cx: &mut Context, list: Object, index: u64) -> Completion<Option<Value>> {
        cx.get_if_present(list, index)
    }
}

/// Does something for each index, in a turn of its own.
#[inline]
fn each(
    cx: &mut Context,
    indices: impl IntoIterator<Item = u64>,
    mut visit: impl FnMut(&mut Context, u64) -> Completion<()>,
) -> Completion<()> {
    for index in indices {
        cx.turn(|cx| visit(cx, index))?;
    }
    Ok(())
}

/// [ArrayCreate](https://tc39.es/ecma262/2026/#sec-arraycreate)
fn array_create(cx: &mut Context, length: u64) -> Completion<Object> {
    let length = u32::try_from(length).map_err(|_| cx.range_error("Invalid array length"))?;
    let array = cx.create_array(&[]);
    cx.heap.set_array_length(array, length, true);
    Ok(array)
}

/// [ArraySpeciesCreate](https://tc39.es/ecma262/2026/#sec-arrayspeciescreate)
fn array_species_create(cx: &mut Context, original: Object, length: u64) -> Completion<Object> {
    let mut constructor = if cx.is_array(original.into())? {
        cx.get_common(original, Common::Constructor)?
    } else {
        Value::UNDEFINED
    };
    if let Some(object) = constructor.as_object() {
        constructor = Some(cx.get_common(object, Common::Species)?)
            .filter(|species| !species.is_null())
            .unwrap_or(Value::UNDEFINED);
    }
    if constructor.is_undefined() || cx.is_identical(constructor, Intrinsic::Array.into()) {
        return array_create(cx, length);
    }
    cx.construct(constructor, &[length.into()], constructor)
}

fn check_length(cx: &mut Context, length: u64) -> Completion<u64> {
    if length > MAX_SAFE_INTEGER { Err(cx.type_error("Invalid array length")) } else { Ok(length) }
}

/// Sets the length of a method's result, and gives the result.
fn finish(cx: &mut Context, array: Object, length: u64) -> Completion<Value> {
    let is_right =
        cx.heap.array_length(array).map(u64::from) == Some(length) && cx.heap.is_length_writable(array);
    if !is_right {
        cx.set(array, Key::LENGTH, length.into())?;
    }
    Ok(array.into())
}

fn construct(cx: &mut Context, call: &Call) -> Completion<Value> {
    let prototype = cx.get_prototype_from_constructor(call, Intrinsic::ArrayPrototype)?;
    match call.arguments {
        [length] if let Some(length @ 0..) = length.as_integer() => {
            let array = cx.heap.list(Class::Array, prototype, &[]);
            cx.heap.set_array_length(array, length as u32, true);
            Ok(array.into())
        }
        [length] if length.as_number().is_some() => {
            let array = cx.heap.list(Class::Array, prototype, &[]);
            cx.set(array, Key::LENGTH, *length)?;
            Ok(array.into())
        }
        elements => Ok(cx.heap.list(Class::Array, prototype, elements).into()),
    }
}

/// The result of `Array.from` or `Array.of`, which a subclass makes for itself.
fn create_for(cx: &mut Context, this: Value, length: Option<u64>) -> Completion<Object> {
    if cx.is_constructor(this) {
        cx.construct(this, length.map(Value::from).as_slice(), this)
    } else {
        array_create(cx, length.unwrap_or(0))
    }
}

fn from(cx: &mut Context, call: &Call) -> Completion<Value> {
    let items = call.argument(0);
    let mapper = call.argument(1).defined().map(|mapper| cx.require_callable(mapper)).transpose()?;
    let add = |cx: &mut Context, array, index: u64, item| {
        let item =
            mapper.map_or(Ok(item), |mapper| cx.call(mapper, call.argument(2), &[item, index.into()]))?;
        cx.create_data_property_or_throw(array, index, item)
    };
    if items.is_nullish() {
        return Err(cx.not_iterable(items));
    }
    let Some(method) = cx.get_method(items, WellKnown::Iterator)? else {
        let source = cx.to_object(items)?;
        let length = cx.length_of_array_like(source)?;
        let array = create_for(cx, call.this, Some(length))?;
        each(cx, 0..length, |cx, index| {
            cx.get_index(source, index).and_then(|item| add(cx, array, index, item))
        })?;
        return finish(cx, array, length);
    };
    let array = create_for(cx, call.this, None)?;
    let mut record = cx.get_iterator_from_method(items, method)?;
    let mut length = 0;
    cx.drain_iterator(&mut record, |cx, item| {
        add(cx, array, length, item)?;
        length += 1;
        Ok(())
    })?;
    finish(cx, array, length)
}

fn of(cx: &mut Context, call: &Call) -> Completion<Value> {
    let length = call.arguments.len() as u64;
    let array = create_for(cx, call.this, Some(length))?;
    each(cx, 0..length, |cx, index| {
        cx.create_data_property_or_throw(array, index, call.argument(index as usize))
    })?;
    finish(cx, array, length)
}

/// [Array.prototype.join](https://tc39.es/ecma262/2026/#sec-array.prototype.join)
fn join<R: Receiver>(cx: &mut Context, call: &Call) -> Completion<Value> {
    let (array, length) = R::list(cx, call)?;
    let separator =
        call.argument(0).defined().map_or(Ok(Text::short(",")), |separator| cx.to_string(separator))?;
    join_with(cx, array, length, &separator, |cx, element| {
        let text = cx.to_string(element)?;
        cx.observe_text(element, None, false);
        Ok(text)
    })
}

fn to_locale_string<R: Receiver>(cx: &mut Context, call: &Call) -> Completion<Value> {
    let (array, length) = R::list(cx, call)?;
    let localize = |cx: &mut Context, element| {
        let method = cx.get_v(element, &"toLocaleString".into())?;
        // Without Intl the spec passes no arguments. A built-in gets them so that it can refuse a locale.
        let is_built_in = method
            .as_object()
            .and_then(|method| cx.code_of(method))
            .is_some_and(|code| matches!(code.behavior, Behavior::Native(_)));
        cx.call(method, element, if is_built_in { call.arguments } else { &[] })
            .and_then(|text| cx.to_string(text))
    };
    join_with(cx, array, length, &Text::short(","), localize)
}

/// `null` and `undefined` are left out, and so, as in every engine, is an array inside itself.
fn join_with(
    cx: &mut Context,
    array: Object,
    length: u64,
    separator: &Text,
    show: impl Fn(&mut Context, Value) -> Completion<Text>,
) -> Completion<Value> {
    // Shortcut: a lone primitive has nothing to be joined to, and cannot lead back here.
    if let Some(only) =
        cx.heap.element(array, 0).filter(|only| length == 1 && !only.is_object() && !only.is_nullish())
    {
        return show(cx, only).map(|text| cx.heap.string(text));
    }
    let identity = cx.heap.identity(array);
    if cx.arrays_being_joined.contains(&identity) {
        return Ok(cx.heap.string(""));
    }
    cx.reserve_text((length.saturating_sub(1) as usize).saturating_mul(separator.len()), false)?;
    cx.arrays_being_joined.push(identity);
    let mut joined = TextBuilder::default();
    let done = each(cx, 0..length, |cx, index| {
        if index > 0 {
            cx.append(&mut joined, separator)?;
        }
        let element = cx.get_index(array, index)?;
        if element.is_nullish() {
            cx.remark(Remark::LeftBlank);
            Ok(())
        } else {
            show(cx, element).and_then(|text| cx.append(&mut joined, &text))
        }
    });
    cx.arrays_being_joined.pop();
    done?;
    Ok(cx.heap.string(joined.finish()))
}

fn to_string(cx: &mut Context, call: &Call) -> Completion<Value> {
    let array = cx.to_object(call.this)?;
    let join = cx.get_common(array, Common::Join)?;
    if cx.is_callable(join) {
        if cx.is_recording() {
            let code = join.as_object().and_then(|join| cx.code_of(join));
            cx.remark(Remark::CalledJoin {
                is_built_in: code
                    .is_some_and(|code| code.name == *"join" && matches!(code.behavior, Behavior::Native(_))),
            });
        }
        cx.call(join, array.into(), &[])
    } else {
        object::to_string(cx, &Call { this: array.into(), ..*call })
    }
}
