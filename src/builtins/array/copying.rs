//! The methods that build a new array from the elements of others.

use std::ops::Range;

use super::{
    super::prelude::*, array_create, array_species_create, check_length, each, editing::spliced_range,
    finish, this_list,
};

/// Copies elements, leaving holes as holes.
pub fn copy_range(
    cx: &mut Context,
    source: Object,
    from: Range<u64>,
    target: Object,
    to: u64,
) -> Completion<()> {
    if cx.heap.try_append_range(target, to, source, from.clone()) {
        return cx.checkpoint();
    }
    each(cx, from.clone(), |cx, index| {
        cx.get_if_present(source, index)?.map_or(Ok(()), |element| {
            cx.create_data_property_or_throw(target, to + (index - from.start), element)
        })
    })
}

/// A plain array with no holes.
fn build(
    cx: &mut Context,
    length: u64,
    element_at: impl Fn(&mut Context, u64) -> Completion<Value>,
) -> Completion<Value> {
    let result = array_create(cx, length)?;
    each(cx, 0..length, |cx, index| {
        element_at(cx, index).and_then(|element| cx.create_data_property_or_throw(result, index, element))
    })?;
    Ok(result.into())
}

pub fn slice(cx: &mut Context, call: &Call) -> Completion<Value> {
    let (array, length) = this_list(cx, call)?;
    let range = cx.to_relative_index(call.argument(0), length, 0)?
        ..cx.to_relative_index(call.argument(1), length, length)?;
    let count = range.end.saturating_sub(range.start);
    let result = array_species_create(cx, array, count)?;
    copy_range(cx, array, range, result, 0)?;
    finish(cx, result, count)
}

/// [IsConcatSpreadable](https://tc39.es/ecma262/2026/#sec-isconcatspreadable)
fn is_concat_spreadable(cx: &mut Context, object: Object) -> Completion<bool> {
    match cx.get(object, WellKnown::IsConcatSpreadable)?.defined() {
        Some(choice) => Ok(cx.to_boolean(choice)),
        None => cx.is_array(object.into()),
    }
}

pub fn concat(cx: &mut Context, call: &Call) -> Completion<Value> {
    let array = cx.to_object(call.this)?;
    let result = array_species_create(cx, array, 0)?;
    let mut length = 0;
    for &item in std::iter::once(&array.into()).chain(call.arguments) {
        let start = length;
        match item.as_object() {
            Some(source) if is_concat_spreadable(cx, source)? => {
                length = cx.length_of_array_like(source).and_then(|count| check_length(cx, start + count))?;
                copy_range(cx, source, 0..length - start, result, start)?;
            }
            _ => {
                length = check_length(cx, start + 1)?;
                cx.create_data_property_or_throw(result, start, item)?;
            }
        }
    }
    finish(cx, result, length)
}

/// [FlattenIntoArray](https://tc39.es/ecma262/2026/#sec-flattenintoarray), for one element.
fn flatten_into_array(
    cx: &mut Context,
    element: Value,
    depth: f64,
    target: Object,
    next: &mut u64,
) -> Completion<()> {
    match element.as_object() {
        Some(source) if depth > 0.0 && cx.is_array(element)? => cx.nested(|cx| {
            let length = cx.length_of_array_like(source)?;
            each(cx, 0..length, |cx, index| {
                cx.get_if_present(source, index)?
                    .map_or(Ok(()), |inner| flatten_into_array(cx, inner, depth - 1.0, target, next))
            })
        }),
        _ => {
            cx.create_data_property_or_throw(target, *next, element)?;
            *next += 1;
            Ok(())
        }
    }
}

fn flatten_all(
    cx: &mut Context,
    (array, length): (Object, u64),
    depth: f64,
    map: impl Fn(&mut Context, Value, u64) -> Completion<Value>,
) -> Completion<Value> {
    let result = array_species_create(cx, array, 0)?;
    let mut next = 0;
    each(cx, 0..length, |cx, index| {
        let Some(element) = cx.get_if_present(array, index)? else { return Ok(()) };
        map(cx, element, index).and_then(|element| flatten_into_array(cx, element, depth, result, &mut next))
    })?;
    Ok(result.into())
}

pub fn flat(cx: &mut Context, call: &Call) -> Completion<Value> {
    let list = this_list(cx, call)?;
    let depth = call.argument(0).defined().map_or(Ok(1.0), |depth| cx.to_integer_or_infinity(depth))?;
    flatten_all(cx, list, depth, |_, element, _| Ok(element))
}

pub fn flat_map(cx: &mut Context, call: &Call) -> Completion<Value> {
    let list = this_list(cx, call)?;
    let mapper = cx.require_callable(call.argument(0))?;
    flatten_all(cx, list, 1.0, |cx, element, index| {
        cx.call(mapper, call.argument(1), &[element, index.into(), list.0.into()])
    })
}

pub fn to_reversed(cx: &mut Context, call: &Call) -> Completion<Value> {
    let (array, length) = this_list(cx, call)?;
    build(cx, length, |cx, index| cx.get_index(array, length - 1 - index))
}

pub fn to_spliced(cx: &mut Context, call: &Call) -> Completion<Value> {
    let (array, length) = this_list(cx, call)?;
    let range = spliced_range(cx, call, length)?;
    let items = call.arguments_from(2);
    let items_end = range.start + items.len() as u64;
    build(cx, items_end + (length - range.end), |cx, index| match index {
        _ if index < range.start => cx.get_index(array, index),
        _ if index < items_end => Ok(items[(index - range.start) as usize]),
        _ => cx.get_index(array, range.end + (index - items_end)),
    })
}

pub fn with(cx: &mut Context, call: &Call) -> Completion<Value> {
    let (array, length) = this_list(cx, call)?;
    let Some(replaced) = cx.to_index_within(call.argument(0), length)? else {
        let message = format!("Invalid index : {}", cx.describe(call.argument(0)));
        return Err(cx.range_error(message));
    };
    build(
        cx,
        length,
        |cx, index| if index == replaced { Ok(call.argument(1)) } else { cx.get_index(array, index) },
    )
}
