//! [Promise](https://tc39.es/ecma262/2026/#sec-promise-objects). How one is settled is in the runtime.

mod combinators;

use combinators::{Combinator, combine};

use super::prelude::*;

pub const CONSTRUCTOR: Builtin = constructor(
    "Promise",
    1,
    construct,
    &[
        prototype(Intrinsic::PromisePrototype),
        method("all", 1, |cx, call| combine(cx, call, Combinator::All)),
        method("allSettled", 1, |cx, call| combine(cx, call, Combinator::AllSettled)),
        method("any", 1, |cx, call| combine(cx, call, Combinator::Any)),
        method("resolve", 1, resolve),
        method("race", 1, |cx, call| combine(cx, call, Combinator::Race)),
        method("reject", 1, reject),
        method("try", 1, attempt),
        method("withResolvers", 0, with_resolvers),
        SPECIES,
    ],
);

pub const PROTOTYPE: Builtin = namespace(&[
    link("constructor", Intrinsic::Promise),
    method("then", 2, then),
    method("catch", 1, |cx, call| cx.invoke(call.this, "then", &[Value::UNDEFINED, call.argument(0)])),
    method("finally", 1, finally),
    tag("Promise"),
]);

fn construct(cx: &mut Context, call: &Call) -> Completion<Value> {
    if !call.is_construction() {
        return Err(cx.type_error("Promise constructor cannot be invoked without 'new'"));
    }
    let executor = call.argument(0);
    if !cx.is_callable(executor) {
        return Err(cx.complain_of("Promise resolver ", executor, " is not a function"));
    }
    let prototype = cx.get_prototype_from_constructor(call, Intrinsic::PromisePrototype)?;
    let promise = cx.create_promise_with(prototype).into();
    cx.run_executor(promise, executor, Value::UNDEFINED)?;
    Ok(promise)
}

fn resolve(cx: &mut Context, call: &Call) -> Completion<Value> {
    if !call.this.is_object() {
        return Err(cx.type_error("PromiseResolve called on non-object"));
    }
    cx.promise_resolve(call.this, call.argument(0))
}

fn reject(cx: &mut Context, call: &Call) -> Completion<Value> {
    let capability = cx.new_promise_capability(call.this)?;
    cx.resolve_capability(capability, Err(call.argument(0)))
}

fn attempt(cx: &mut Context, call: &Call) -> Completion<Value> {
    let capability = cx.new_promise_capability(call.this)?;
    let result = cx.call(call.argument(0), Value::UNDEFINED, call.arguments_from(1));
    let resolution = cx.settlement_of(result)?;
    cx.resolve_capability(capability, resolution)
}

fn with_resolvers(cx: &mut Context, call: &Call) -> Completion<Value> {
    let capability = cx.new_open_capability(call.this)?;
    let result = cx.create_object();
    cx.put(result, "promise", capability.promise);
    cx.put(result, "resolve", capability.resolve);
    cx.put(result, "reject", capability.reject);
    Ok(result.into())
}

fn then(cx: &mut Context, call: &Call) -> Completion<Value> {
    let promise = this_instance(cx, call.this, Class::Promise, "then")?;
    let constructor = cx.species_constructor(promise, Intrinsic::Promise)?;
    let result = cx.new_promise_capability(constructor)?;
    cx.perform_promise_then(promise, [call.argument(0), call.argument(1)], result);
    Ok(result.promise)
}

fn finally(cx: &mut Context, call: &Call) -> Completion<Value> {
    let Some(promise) = call.this.as_object() else {
        return Err(cx.type_error("Promise.prototype.finally called on non-object"));
    };
    let constructor = cx.species_constructor(promise, Intrinsic::Promise)?;
    let mut handlers = [call.argument(0); 2];
    if cx.is_callable(call.argument(0)) {
        let shared = cx.heap.record(&[call.argument(0), constructor]);
        handlers = [
            cx.create_closure_over(1, shared, |cx, call| run_finally(cx, call, give_captured)),
            cx.create_closure_over(1, shared, |cx, call| run_finally(cx, call, throw_captured)),
        ];
    }
    cx.invoke(call.this, "then", &handlers)
}

/// Calls the handler that `finally` was given, waits for its result, and then passes on what came before.
fn run_finally(cx: &mut Context, call: &Call, pass_on: Native) -> Completion<Value> {
    let [handler, constructor] = cx.captured(call);
    let result = cx.call(handler, Value::UNDEFINED, &[])?;
    let promise = cx.promise_resolve(constructor, result)?;
    let pass_on = cx.create_closure(0, &[call.argument(0)], pass_on);
    cx.invoke(promise, "then", &[pass_on])
}

fn give_captured(cx: &mut Context, call: &Call) -> Completion<Value> {
    let [value] = cx.captured(call);
    Ok(value)
}

fn throw_captured(cx: &mut Context, call: &Call) -> Completion<Value> {
    let [reason] = cx.captured(call);
    Err(cx.throw(reason))
}
