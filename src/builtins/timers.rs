//! `setTimeout` and its kin, as Node has them.

use std::{rc::Rc, time::Duration};

use super::prelude::*;
use crate::runtime::{Schedule, Timer};

/// Node takes any longer delay, and any that is not a positive number, as 1.
const LONGEST_DELAY: f64 = i32::MAX as f64;

pub const TIMEOUT: Builtin =
    constructor("Timeout", 0, illegal_constructor, &[prototype(Intrinsic::TimeoutPrototype)]);

pub const TIMEOUT_PROTOTYPE: Builtin = namespace(&[
    link("constructor", Intrinsic::Timeout),
    method("refresh", 0, refresh),
    method("unref", 0, |cx, call| set_referenced(cx, call, false)),
    method("ref", 0, |cx, call| set_referenced(cx, call, true)),
    method("hasRef", 0, has_ref),
    method("close", 0, close),
    symbol_method(WellKnown::ToPrimitive, 0, |cx, call| Ok(this_timer(cx, call)?.id.into())),
]);

pub const IMMEDIATE: Builtin =
    constructor("Immediate", 0, illegal_constructor, &[prototype(Intrinsic::ImmediatePrototype)]);

pub const IMMEDIATE_PROTOTYPE: Builtin = namespace(&[
    link("constructor", Intrinsic::Immediate),
    method("ref", 0, |cx, call| set_referenced(cx, call, true)),
    method("unref", 0, |cx, call| set_referenced(cx, call, false)),
    method("hasRef", 0, has_ref),
]);

fn illegal_constructor(cx: &mut Context, _: &Call) -> Completion<Value> {
    Err(cx.type_error("Illegal constructor"))
}

fn callback(cx: &mut Context, call: &Call) -> Completion<Value> {
    let given = call.argument(0);
    let received = match given.kind() {
        _ if cx.is_callable(given) => return Ok(given),
        Kind::Undefined | Kind::Null => cx.describe(given),
        Kind::Object(object) => {
            format!("an instance of {}", cx.constructor_name(object).unwrap_or("Object".into()))
        }
        Kind::String(_) => format!("type string ('{}')", cx.describe(given)),
        _ => format!("type {} ({})", cx.type_name(given), cx.brief(given)),
    };
    let throw =
        cx.type_error(format!("The \"callback\" argument must be of type function. Received {received}"));
    Err(cx.advise(
        throw,
        "pass the function itself, without calling it, or wrap the call: `() => run()`".into(),
    ))
}

pub fn set_delayed(cx: &mut Context, call: &Call, schedule: fn(Duration) -> Schedule) -> Completion<Value> {
    let invocation = [&[callback(cx, call)?], call.arguments_from(2)].concat();
    let delay = call.argument(1).defined().map_or(Ok(1.0), |delay| cx.to_number(delay))?;
    let delay = Duration::from_millis(if (1.0..=LONGEST_DELAY).contains(&delay) { delay as u64 } else { 1 });
    Ok(cx.set_timer(schedule(delay), &invocation, Some(Intrinsic::TimeoutPrototype.object())).into())
}

pub fn set_immediate(cx: &mut Context, call: &Call) -> Completion<Value> {
    callback(cx, call)?;
    Ok(cx.set_timer(Schedule::Immediate, call.arguments, Some(Intrinsic::ImmediatePrototype.object())).into())
}

pub fn queue_microtask(cx: &mut Context, call: &Call) -> Completion<Value> {
    let callback = callback(cx, call)?;
    cx.queue_microtask(callback);
    Ok(Value::UNDEFINED)
}

/// Takes a timer, or the number that it converts to.
pub fn clear(cx: &mut Context, call: &Call, is_for_immediates: bool) -> Completion<Value> {
    let timer = match call.argument(0).as_object() {
        Some(object) => cx.heap.host::<Timer>(object),
        None => cx.number_in(call.argument(0)).and_then(|id| cx.waiting_timer(id as u64)),
    };
    if let Some(timer) = timer.filter(|timer| (timer.schedule == Schedule::Immediate) == is_for_immediates) {
        cx.clear_timer(&timer);
    }
    Ok(Value::UNDEFINED)
}

fn this_timer(cx: &mut Context, call: &Call) -> Completion<Rc<Timer>> {
    let timer = call.this.as_object().and_then(|object| cx.heap.host(object));
    timer.ok_or_else(|| cx.complain(call.this, "is not a timer"))
}

fn refresh(cx: &mut Context, call: &Call) -> Completion<Value> {
    let object = this_instance(cx, call.this, Class::Timer, "refresh")?;
    cx.restart_timer(object);
    Ok(call.this)
}

fn set_referenced(cx: &mut Context, call: &Call, is_referenced: bool) -> Completion<Value> {
    let timer = this_timer(cx, call)?;
    cx.set_timer_referenced(&timer, is_referenced);
    Ok(call.this)
}

fn has_ref(cx: &mut Context, call: &Call) -> Completion<Value> {
    Ok(this_timer(cx, call)?.is_referenced.get().into())
}

fn close(cx: &mut Context, call: &Call) -> Completion<Value> {
    let timer = this_timer(cx, call)?;
    cx.clear_timer(&timer);
    Ok(call.this)
}
