//! The iterator helpers that use up their iterator, and give an answer.

use super::{super::prelude::*, prototype::begin_helper};

pub fn to_array(cx: &mut Context, call: &Call) -> Completion<Value> {
    let (mut record, ()) = begin_helper(cx, call, |_, _| Ok(()))?;
    let array = cx.create_array(&[]);
    cx.drain_into(&mut record, array)?;
    Ok(array.into())
}

pub fn for_each(cx: &mut Context, call: &Call) -> Completion<Value> {
    let (mut record, callback) = begin_helper(cx, call, Context::require_callable)?;
    let mut count = 0_u64;
    cx.drain_iterator(&mut record, |cx, value| {
        count += 1;
        cx.call(callback, Value::UNDEFINED, &[value, (count - 1).into()]).map(drop)
    })?;
    Ok(Value::UNDEFINED)
}

pub fn reduce(cx: &mut Context, call: &Call) -> Completion<Value> {
    let (mut record, reducer) = begin_helper(cx, call, Context::require_callable)?;
    let (first, mut count) = match call.arguments.get(1) {
        Some(&initial) => (Some(initial), 0_u64),
        None => (cx.iterator_step_value(&mut record, true)?, 1),
    };
    let first = first.ok_or_else(|| cx.type_error("Reduce of a done iterator with no initial value"))?;
    let total = cx.heap.push(first);
    cx.drain_iterator(&mut record, |cx, value| {
        let next = cx.call(reducer, Value::UNDEFINED, &[cx.heap.load(total), value, count.into()])?;
        cx.heap.store(total, next);
        count += 1;
        Ok(())
    })?;
    Ok(cx.heap.load(total))
}

/// The first value for which the callback gives this answer.
pub fn search(cx: &mut Context, call: &Call, wanted: bool) -> Completion<Option<Value>> {
    let (mut record, predicate) = begin_helper(cx, call, Context::require_callable)?;
    let mark = cx.heap.mark();
    let mut count = 0_u64;
    while let Some(value) = cx.iterator_step_value(&mut record, true)? {
        let answer = cx
            .call(predicate, Value::UNDEFINED, &[value, count.into()])
            .map_err(|throw| cx.abandon_iterator(&record, throw))?;
        if cx.to_boolean(answer) == wanted {
            return cx.iterator_close(&record).map(|()| Some(value));
        }
        cx.heap.cut(mark);
        count += 1;
    }
    Ok(None)
}
