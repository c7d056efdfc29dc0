//! `Promise.all`, `allSettled`, `any` and `race`.

use super::super::prelude::*;
use crate::{heap::Record, runtime::Capability};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Combinator {
    All,
    AllSettled,
    Any,
    Race,
}

pub fn combine(cx: &mut Context, call: &Call, combinator: Combinator) -> Completion<Value> {
    let capability = cx.new_open_capability(call.this)?;
    if let Err(throw) = watch_each(cx, call, combinator, capability) {
        let reason = cx.catch_as_reason(throw)?;
        cx.resolve_capability(capability, Err(reason))?;
    }
    Ok(capability.promise)
}

fn watch_each(
    cx: &mut Context,
    call: &Call,
    combinator: Combinator,
    capability: Capability,
) -> Completion<()> {
    let Capability { resolve, reject, .. } = capability;
    let promise_resolve = cx.get_v(call.this, &"resolve".into())?;
    cx.require_callable(promise_resolve)?;
    let results = cx.create_array(&[]);
    // The loop counts as one awaited result, so that nothing finishes before it does.
    let gathering = cx.heap.record(&[
        1.into(),
        results.into(),
        if combinator == Combinator::Any { reject } else { resolve },
    ]);
    let mut index = 0_u64;
    cx.iterate(call.argument(0), |cx, item| {
        cx.push(results, Value::UNDEFINED);
        let promise = cx.call(promise_resolve, call.this, &[item])?;
        let entry = cx.heap.record(&[index.into(), gathering.into()]);
        let mut handler = |run: Native| cx.create_closure_over(1, entry, run);
        let handlers = match combinator {
            Combinator::All => {
                [handler(|cx, call| gather(cx, call, call.argument(0), Combinator::All)), reject]
            }
            Combinator::AllSettled => [
                handler(|cx, call| gather_status(cx, call, "fulfilled", "value")),
                handler(|cx, call| gather_status(cx, call, "rejected", "reason")),
            ],
            Combinator::Any => {
                [resolve, handler(|cx, call| gather(cx, call, call.argument(0), Combinator::Any))]
            }
            Combinator::Race => [resolve, reject],
        };
        index += 1;
        add_awaited(cx, gathering, 1.0);
        cx.invoke(promise, "then", &handlers).map(drop)
    })?;
    match combinator {
        Combinator::Race => {}
        _ if add_awaited(cx, gathering, -1.0) > 0.0 => {}
        Combinator::Any => {
            let error = all_rejected(cx, results.into());
            return Err(cx.throw(error));
        }
        _ => _ = cx.call(resolve, Value::UNDEFINED, &[results.into()])?,
    }
    Ok(())
}

/// Changes how many results are still awaited, and gives the new count.
fn add_awaited(cx: &mut Context, gathering: Record, change: f64) -> f64 {
    let count = cx.heap.record_value(gathering, 0).as_number().unwrap_or(0.0) + change;
    cx.heap.set_record_value(gathering, 0, count.into());
    count
}

/// Keeps the first result that is given for an entry. The last entry to get one settles the promise.
fn gather(cx: &mut Context, call: &Call, result: Value, combinator: Combinator) -> Completion<Value> {
    let entry = cx.captures(call);
    let [index, gathering] = cx.heap.unpack(entry);
    let (Some(index), Some(gathering)) = (index.as_number(), gathering.as_record()) else {
        return Ok(Value::UNDEFINED);
    };
    cx.heap.set_record_value(entry, 0, Value::UNDEFINED);
    let [_, results, finish] = cx.heap.unpack(gathering);
    let array = cx.to_object(results)?;
    cx.put(array, index as u64, result);
    if add_awaited(cx, gathering, -1.0) > 0.0 {
        return Ok(Value::UNDEFINED);
    }
    let outcome = if combinator == Combinator::Any { all_rejected(cx, results) } else { results };
    cx.call(finish, Value::UNDEFINED, &[outcome])
}

fn gather_status(cx: &mut Context, call: &Call, status: &'static str, key: &str) -> Completion<Value> {
    let result = cx.create_object();
    let status = cx.heap.word(status);
    cx.put(result, "status", status);
    cx.put(result, key, call.argument(0));
    gather(cx, call, result.into(), Combinator::AllSettled)
}

fn all_rejected(cx: &mut Context, reasons: Value) -> Value {
    let error = cx
        .create_error(Intrinsic::AggregateErrorPrototype.object(), Some("All promises were rejected".into()));
    cx.heap.put(error, &"errors".into(), Property::data(reasons, Attributes::HIDDEN));
    error.into()
}
