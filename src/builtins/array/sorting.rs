//! `sort` and `toSorted`.
//!
//! Rust's own sort may panic if a comparison is inconsistent, as `(a, b) => a > b` is, and cannot be left by a
//! throw. A short array is sorted with the very comparisons that V8 makes, so such mistakes give Node's result.

use super::{super::prelude::*, array_create, each, this_list};
use crate::trace::Rule;

const LONGEST_INSERTION_SORT: usize = 63;

pub fn sort(cx: &mut Context, call: &Call) -> Completion<Value> {
    let comparator = comparator(cx, call)?;
    let (array, length) = this_list(cx, call)?;
    let sorted =
        sort_indexed_properties(cx, length, comparator, |cx, index| cx.get_if_present(array, index))?;
    each(cx, 0..length, |cx, index| match sorted.get(index as usize) {
        Some(&element) => cx.set_index(array, index, element),
        None => cx.delete_property_or_throw(array, index),
    })?;
    Ok(array.into())
}

pub fn to_sorted(cx: &mut Context, call: &Call) -> Completion<Value> {
    let comparator = comparator(cx, call)?;
    let (array, length) = this_list(cx, call)?;
    array_create(cx, length)?;
    let sorted =
        sort_indexed_properties(cx, length, comparator, |cx, index| cx.get_index(array, index).map(Some))?;
    Ok(cx.create_array(&sorted).into())
}

pub fn comparator(cx: &mut Context, call: &Call) -> Completion<Option<Value>> {
    match call.argument(0).defined() {
        Some(other) if !cx.is_callable(other) => {
            Err(cx.type_error("The comparison function must be either a function or undefined"))
        }
        comparator => Ok(comparator),
    }
}

/// [SortIndexedProperties](https://tc39.es/ecma262/2026/#sec-sortindexedproperties)
pub fn sort_indexed_properties(
    cx: &mut Context,
    length: u64,
    comparator: Option<Value>,
    read: impl Fn(&mut Context, u64) -> Completion<Option<Value>>,
) -> Completion<Vec<Value>> {
    let mut elements = Vec::new();
    let mut count = 0;
    for index in 0..length {
        cx.checkpoint()?;
        cx.reserve(count * 2 * size_of::<Value>())?;
        let element = read(cx, index)?;
        count += usize::from(element.is_some());
        elements.extend(element.and_then(Value::defined));
    }
    match comparator {
        Some(comparator) => merge_sort(&mut elements, &mut |x, y| {
            cx.turn(|cx| {
                let order = cx.call(comparator, Value::UNDEFINED, &[x, y])?;
                let number = cx.to_number(order)?;
                if order.as_number().is_none() {
                    let repeat =
                        |cx: &mut Context, _: &[Value]| _ = (!order.is_object()).then(|| cx.to_number(order));
                    cx.observe_unless_routine(Act::Ordered, &[order], number.into(), repeat);
                }
                Ok(number < 0.0)
            })
        })?,
        None if elements.len() > 1 => sort_as_strings(cx, &mut elements)?,
        None => {}
    }
    // `undefined` goes last, without being compared.
    if count > elements.len() && count > 1 && (cx.is_featured() || cx.has_steps()) {
        cx.conclude(Rule::UndefinedSortsLast, &[Value::UNDEFINED], Value::EMPTY);
    }
    elements.resize(count, Value::UNDEFINED);
    Ok(elements)
}

/// A primitive is converted once. An object, or a symbol that will throw, waits for each comparison,
/// as a script can tell when.
fn sort_as_strings(cx: &mut Context, elements: &mut [Value]) -> Completion<()> {
    let mut pairs = Vec::new();
    for &element in &*elements {
        cx.checkpoint()?;
        pairs.push((
            element,
            if element.is_object() || element.as_symbol().is_some() {
                element
            } else {
                cx.to_string_value(element)?.into()
            },
        ));
    }
    merge_sort(&mut pairs, &mut |(_, x), (_, y)| {
        cx.turn(|cx| {
            let first = cx.to_string(x)?;
            cx.observe_text(x, None, true);
            Ok(first < cx.to_string(y)?)
        })
    })?;
    for (element, (sorted, _)) in elements.iter_mut().zip(pairs) {
        *element = sorted;
    }
    cx.conclude(Rule::SortAsStrings, &[], Value::EMPTY);
    if cx.is_looking() {
        cx.observe(Act::SortedAsText, elements, Value::EMPTY, |cx, misplaced| {
            misplaced
                .iter()
                .filter(|element| !element.is_object())
                .for_each(|&element| _ = cx.to_string(element));
            cx.conclude(Rule::SortAsStrings, &[], Value::EMPTY);
        });
    }
    Ok(())
}

pub fn merge_sort<T: Copy>(
    items: &mut [T],
    is_before: &mut impl FnMut(T, T) -> Completion<bool>,
) -> Completion<()> {
    if items.len() <= LONGEST_INSERTION_SORT {
        return insertion_sort(items, is_before);
    }
    let middle = items.len() / 2;
    merge_sort(&mut items[..middle], is_before)?;
    merge_sort(&mut items[middle..], is_before)?;
    if !is_before(items[middle], items[middle - 1])? {
        return Ok(());
    }
    let mut right = middle;
    let mut next = 0;
    let left_half = items[..middle].to_vec();
    for left in left_half {
        while right < items.len() && is_before(items[right], left)? {
            items[next] = items[right];
            right += 1;
            next += 1;
        }
        items[next] = left;
        next += 1;
    }
    Ok(())
}

/// Keeps the run that the items start with, and finds a place for each of the rest by binary search.
fn insertion_sort<T: Copy>(
    items: &mut [T],
    is_before: &mut impl FnMut(T, T) -> Completion<bool>,
) -> Completion<()> {
    let [first, second, ..] = *items else { return Ok(()) };
    let is_descending = is_before(second, first)?;
    let mut run = 2;
    while run < items.len() && is_before(items[run], items[run - 1])? == is_descending {
        run += 1;
    }
    if is_descending {
        items[..run].reverse();
    }
    for next in run..items.len() {
        let mut low = 0;
        let mut high = next;
        while low < high {
            let middle = low.midpoint(high);
            (low, high) =
                if is_before(items[next], items[middle])? { (low, middle) } else { (middle + 1, high) };
        }
        items[low..=next].rotate_right(1);
    }
    Ok(())
}
