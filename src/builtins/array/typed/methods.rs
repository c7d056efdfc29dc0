//! The methods that write to a typed array, or make a new one.
//!
//! Converting an argument can run a script that shrinks the buffer, so each looks at the length again afterwards.

use std::ops::Range;

use super::{
    super::{
        super::prelude::*,
        each,
        sorting::{comparator, merge_sort, sort_indexed_properties},
    },
    Typed,
    creation::{copy_elements, create_same_type, species_create},
};
use crate::base::element::ElementType;

/// The range that an argument and the next one name.
fn range_from(cx: &mut Context, call: &Call, first: usize, length: u64) -> Completion<Range<u64>> {
    let start = cx.to_relative_index(call.argument(first), length, 0)?;
    Ok(start..cx.to_relative_index(call.argument(first + 1), length, length)?.max(start))
}

pub fn copy_within(cx: &mut Context, call: &Call) -> Completion<Value> {
    let Typed { view, length, .. } = Typed::this(cx, call)?;
    let to = cx.to_relative_index(call.argument(0), length, 0)?;
    let from = range_from(cx, call, 1, length)?;
    let mut count = (from.end - from.start).min(length - to);
    if count > 0 {
        count = count.min(Typed::this(cx, call)?.length.saturating_sub(to.max(from.start)));
    }
    if count > 0 {
        let source = view.bytes_of(from.start as usize..(from.start + count) as usize);
        view.buffer.bytes.borrow_mut().copy_within(source, view.bytes_of(0..to as usize).end);
    }
    Ok(call.this)
}

pub fn fill(cx: &mut Context, call: &Call) -> Completion<Value> {
    let Typed { view, length, .. } = Typed::this(cx, call)?;
    let bits = cx.to_element(view.element, call.argument(0))?;
    let range = range_from(cx, call, 1, length)?;
    Typed::this(cx, call)?;
    for index in range {
        cx.checkpoint()?;
        view.set(index as usize, bits);
    }
    Ok(call.this)
}

pub fn reverse(cx: &mut Context, call: &Call) -> Completion<Value> {
    let Typed { view, length, .. } = Typed::this(cx, call)?;
    let bytes = &mut view.buffer.bytes.borrow_mut()[view.bytes_of(0..length as usize)];
    bytes.reverse();
    for element in bytes.chunks_mut(view.element.size()) {
        element.reverse();
    }
    Ok(call.this)
}

pub fn sort(cx: &mut Context, call: &Call) -> Completion<Value> {
    let comparator = comparator(cx, call)?;
    let Typed { object, view, length } = Typed::this(cx, call)?;
    if comparator.is_some() {
        let sorted = sort_indexed_properties(cx, length, comparator, |cx, index| {
            cx.get_index(object, index).map(Some)
        })?;
        each(cx, 0..length, |cx, index| {
            cx.typed_array_set_element(&view, index as usize, sorted[index as usize])
        })?;
        return Ok(call.this);
    }
    cx.reserve(length as usize * 12)?;
    let mut elements: Vec<u64> = (0..length as usize).filter_map(|index| view.get(index)).collect();
    merge_sort(&mut elements, &mut |x, y| {
        cx.checkpoint()?;
        Ok(match view.element {
            ElementType::BigInt64 => (x as i64) < y as i64,
            ElementType::BigUint64 => x < y,
            element => element.decode(x).total_cmp(&element.decode(y)).is_lt(),
        })
    })?;
    for (index, bits) in elements.into_iter().enumerate() {
        view.set(index, bits);
    }
    Ok(call.this)
}

/// Applies a method that works in place to a copy.
pub fn on_copy(cx: &mut Context, call: &Call, change: Native) -> Completion<Value> {
    let source = Typed::this(cx, call)?;
    let copy = create_same_type(cx, &source)?;
    copy_elements(cx, &source, &copy.view, 0)?;
    change(cx, &Call { this: copy.object.into(), ..*call })
}

pub fn set(cx: &mut Context, call: &Call) -> Completion<Value> {
    Typed::unchecked(cx, call.this)?;
    let offset = cx.to_integer_or_infinity(call.argument(1))?;
    let check = |cx: &mut Context, fits: bool| {
        if fits { Ok(()) } else { Err(cx.range_error("offset is out of bounds")) }
    };
    check(cx, offset >= 0.0)?;
    let target = Typed::this(cx, call)?;
    let source = cx.to_object(call.argument(0))?;
    if cx.typed_array(source).is_some() {
        let source = Typed::validate(cx, call, source.into())?;
        check(cx, offset + source.length as f64 <= target.length as f64)?;
        copy_elements(cx, &source, &target.view, offset as usize)?;
        return Ok(Value::UNDEFINED);
    }
    let length = cx.length_of_array_like(source)?;
    check(cx, offset + length as f64 <= target.length as f64)?;
    each(cx, 0..length, |cx, index| {
        let value = cx.get_index(source, index)?;
        cx.typed_array_set_element(&target.view, offset as usize + index as usize, value)
    })?;
    Ok(Value::UNDEFINED)
}

pub fn slice(cx: &mut Context, call: &Call) -> Completion<Value> {
    let source = Typed::this(cx, call)?;
    let range = range_from(cx, call, 0, source.length)?;
    let result = species_create(cx, call, &source, &[(range.end - range.start).into()])?;
    if !range.is_empty() {
        let end = range.end.min(Typed::this(cx, call)?.length);
        each(cx, range.start..end, |cx, index| {
            let position = (index - range.start) as usize;
            match source.view.get(index as usize) {
                Some(bits) if source.view.element == result.view.element => {
                    result.view.set(position, bits);
                    Ok(())
                }
                _ => cx
                    .get_index(source.object, index)
                    .and_then(|value| cx.typed_array_set_element(&result.view, position, value)),
            }
        })?;
    }
    Ok(result.object.into())
}

pub fn subarray(cx: &mut Context, call: &Call) -> Completion<Value> {
    let source = Typed::unchecked(cx, call.this)?;
    let range = range_from(cx, call, 0, source.length)?;
    let buffer = cx.heap.home(source.object).map_or(Value::UNDEFINED, Value::from);
    let arguments =
        [buffer, source.view.bytes_of(0..range.start as usize).end.into(), (range.end - range.start).into()];
    let follows_buffer = source.view.fixed_length.is_none() && call.argument(1).is_undefined();
    Ok(species_create(cx, call, &source, &arguments[..if follows_buffer { 2 } else { 3 }])?.object.into())
}

pub fn with(cx: &mut Context, call: &Call) -> Completion<Value> {
    let source = Typed::this(cx, call)?;
    let index = cx.to_integer_or_infinity(call.argument(0))?;
    let index = if index < 0.0 { source.length as f64 + index } else { index };
    let bits = cx.to_element(source.view.element, call.argument(1))?;
    if !(0.0..source.view.length() as f64).contains(&index) {
        return Err(cx.range_error("Invalid typed array index"));
    }
    let copy = create_same_type(cx, &source)?;
    each(cx, 0..source.length, |cx, position| {
        let value = cx.typed_array_get_element(&source.view, position as usize);
        cx.typed_array_set_element(&copy.view, position as usize, value)
    })?;
    copy.view.set(index as usize, bits);
    Ok(copy.object.into())
}

pub fn map(cx: &mut Context, call: &Call) -> Completion<Value> {
    let source = Typed::this(cx, call)?;
    let callback = cx.require_callable(call.argument(0))?;
    let result = species_create(cx, call, &source, &[source.length.into()])?;
    each(cx, 0..source.length, |cx, index| {
        let element = cx.typed_array_get_element(&source.view, index as usize);
        let mapped = cx.call(callback, call.argument(1), &[element, index.into(), call.this])?;
        cx.typed_array_set_element(&result.view, index as usize, mapped)
    })?;
    Ok(result.object.into())
}

pub fn filter(cx: &mut Context, call: &Call) -> Completion<Value> {
    let source = Typed::this(cx, call)?;
    let callback = cx.require_callable(call.argument(0))?;
    let kept = cx.create_array(&[]);
    each(cx, 0..source.length, |cx, index| {
        let element = cx.typed_array_get_element(&source.view, index as usize);
        let answer = cx.call(callback, call.argument(1), &[element, index.into(), call.this])?;
        if cx.to_boolean(answer) {
            cx.push(kept, element);
        }
        Ok(())
    })?;
    let length = cx.length_of_array_like(kept)?;
    let result = species_create(cx, call, &source, &[length.into()])?;
    each(cx, 0..length, |cx, index| {
        cx.get_index(kept, index)
            .and_then(|value| cx.typed_array_set_element(&result.view, index as usize, value))
    })?;
    Ok(result.object.into())
}
