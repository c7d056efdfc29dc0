//! Getting an async iterator, and [making one from an ordinary
//! one](https://tc39.es/ecma262/2026/#sec-async-from-sync-iterator-objects).

use super::Sent;
use crate::{
    heap::{Value, WellKnown},
    runtime::{Call, Capability, Common, Completion, Context, Intrinsic, IteratorRecord, Native},
};

impl Context {
    /// GetIterator for `for await`. `None` if the value is not iterable.
    pub fn try_get_async_iterator(&mut self, iterable: Value) -> Completion<Option<IteratorRecord>> {
        if let Some(method) = self.get_method(iterable, WellKnown::AsyncIterator)? {
            return self.get_iterator_from_method(iterable, method).map(Some);
        }
        let Some(inner) = self.try_get_iterator(iterable)? else { return Ok(None) };
        let shared = self.heap.record(&[inner.iterator.into(), inner.next]);
        let wrapper = self.ordinary_object_create(None);
        let methods: [(&str, Native); 3] = [
            ("next", |cx, call| forward(cx, call, Sent::Next(call.argument(0)))),
            ("return", |cx, call| forward(cx, call, Sent::Return(call.argument(0)))),
            ("throw", |cx, call| forward(cx, call, Sent::Throw(call.argument(0)))),
        ];
        for (name, run) in methods {
            let method = self.create_closure_over(1, shared, run);
            self.put(wrapper, name, method);
        }
        self.get_iterator_direct(wrapper).map(Some)
    }
}

fn forward(cx: &mut Context, call: &Call, sent: Sent) -> Completion<Value> {
    let capability = Capability::of(cx.create_promise());
    if let Err(throw) = try_to_forward(cx, call, sent, capability) {
        let reason = cx.catch_as_reason(throw)?;
        cx.resolve_capability(capability, Err(reason))?;
    }
    Ok(capability.promise)
}

fn try_to_forward(cx: &mut Context, call: &Call, sent: Sent, capability: Capability) -> Completion<()> {
    let [iterator, next] = cx.captured(call);
    let record = cx.to_object(iterator).map(|iterator| cx.iterator_record(iterator, next))?;
    let method = if let Sent::Next(_) = sent { Some(next) } else { cx.get_method(iterator, sent.method())? };
    let result = match (method, sent) {
        (Some(method), _) => cx.call(method, iterator, call.arguments)?,
        (None, Sent::Return(value)) => {
            let result = cx.create_iterator_result(value, true);
            return cx.resolve_capability(capability, Ok(result)).map(drop);
        }
        (None, _) => {
            cx.iterator_close(&record)?;
            return Err(cx.no_throw_method());
        }
    };
    let result = cx.require_iterator_result(result)?;
    let is_done = cx.iterator_complete(result)?;
    let value = cx.get_common(result, Common::Value)?;
    let closes_on_rejection = !is_done && !matches!(sent, Sent::Return(_));
    let promise = match cx.promise_resolve(Intrinsic::Promise.into(), value) {
        Err(throw) if closes_on_rejection => return Err(cx.abandon_iterator(&record, throw)),
        promise => cx.to_object(promise?)?,
    };
    let shared = cx.heap.record(&[is_done.into(), iterator]);
    let fulfilled = cx.create_closure_over(1, shared, unwrap);
    let rejected =
        if closes_on_rejection { cx.create_closure_over(1, shared, close) } else { Value::UNDEFINED };
    cx.perform_promise_then(promise, [fulfilled, rejected], capability);
    Ok(())
}

fn unwrap(cx: &mut Context, call: &Call) -> Completion<Value> {
    let [is_done] = cx.captured(call);
    Ok(cx.create_iterator_result(call.argument(0), cx.is_truthy(is_done)))
}

fn close(cx: &mut Context, call: &Call) -> Completion<Value> {
    let [_, iterator] = cx.captured(call);
    let record = cx.to_object(iterator).map(|iterator| cx.iterator_record(iterator, Value::UNDEFINED))?;
    let throw = cx.throw(call.argument(0));
    Err(cx.abandon_iterator(&record, throw))
}
