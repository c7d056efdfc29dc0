//! The methods that call a function for each element that is there.

use super::{
    super::prelude::*, ArrayLike, Direction, Receiver, array_species_create, each, searching::first,
};

/// A method's array and its callback.
struct Visit {
    array: Object,
    length: u64,
    callback: Value,
    this: Value,
}

impl Visit {
    fn begin<R: Receiver>(cx: &mut Context, call: &Call) -> Completion<Self> {
        let (array, length) = R::list(cx, call)?;
        Ok(Self { array, length, callback: cx.require_callable(call.argument(0))?, this: call.argument(1) })
    }

    /// The element at an index and what the callback makes of it, unless there is a hole.
    #[inline(always)]
    fn at<R: Receiver>(&self, cx: &mut Context, index: u64) -> Completion<Option<(Value, Value)>> {
        let Some(element) = R::element(cx, self.array, index)? else { return Ok(None) };
        Ok(Some((element, cx.call(self.callback, self.this, &[element, index.into(), self.array.into()])?)))
    }
}

pub(super) fn for_each<R: Receiver>(cx: &mut Context, call: &Call) -> Completion<Value> {
    let visit = Visit::begin::<R>(cx, call)?;
    each(cx, 0..visit.length, |cx, index| visit.at::<R>(cx, index).map(drop))?;
    Ok(Value::UNDEFINED)
}

pub fn map(cx: &mut Context, call: &Call) -> Completion<Value> {
    let visit = Visit::begin::<ArrayLike>(cx, call)?;
    let result = array_species_create(cx, visit.array, visit.length)?;
    each(cx, 0..visit.length, |cx, index| {
        visit
            .at::<ArrayLike>(cx, index)?
            .map_or(Ok(()), |(_, mapped)| cx.create_data_property_or_throw(result, index, mapped))
    })?;
    Ok(result.into())
}

pub fn filter(cx: &mut Context, call: &Call) -> Completion<Value> {
    let visit = Visit::begin::<ArrayLike>(cx, call)?;
    let result = array_species_create(cx, visit.array, 0)?;
    let mut kept = 0_u64;
    each(cx, 0..visit.length, |cx, index| match visit.at::<ArrayLike>(cx, index)? {
        Some((element, answer)) if cx.to_boolean(answer) => {
            cx.create_data_property_or_throw(result, kept, element)?;
            kept += 1;
            Ok(())
        }
        _ => Ok(()),
    })?;
    Ok(result.into())
}

/// Whether the callback gives this answer for any element.
pub(super) fn has_answer<R: Receiver>(cx: &mut Context, call: &Call, wanted: bool) -> Completion<bool> {
    let visit = Visit::begin::<R>(cx, call)?;
    let found = first(cx, 0..visit.length, |cx, index| {
        Ok(visit.at::<R>(cx, index)?.is_some_and(|(_, answer)| cx.to_boolean(answer) == wanted))
    })?;
    Ok(found.is_some())
}

pub(super) fn reduce<R: Receiver>(cx: &mut Context, call: &Call, direction: Direction) -> Completion<Value> {
    let Visit { array, length, callback, .. } = Visit::begin::<R>(cx, call)?;
    let total = cx.heap.push(call.arguments.get(1).copied().unwrap_or(Value::EMPTY));
    each(cx, direction.over(0..length), |cx, index| {
        let Some(element) = R::element(cx, array, index)? else { return Ok(()) };
        let next = match cx.heap.load(total) {
            nothing if nothing.is_empty() => element,
            so_far => cx.call(callback, Value::UNDEFINED, &[so_far, element, index.into(), array.into()])?,
        };
        cx.heap.store(total, next);
        Ok(())
    })?;
    Some(cx.heap.load(total))
        .filter(|total| !total.is_empty())
        .ok_or_else(|| cx.type_error("Reduce of empty array with no initial value"))
}
