//! [Reflect](https://tc39.es/ecma262/2026/#sec-reflect-object): an object's internal methods, as functions.

use super::{object, prelude::*};

pub const REFLECT: Builtin = namespace(&[
    method("defineProperty", 3, define_property),
    method("deleteProperty", 2, |cx, call| ask(cx, call, Context::delete)),
    method("apply", 3, apply),
    method("construct", 2, construct),
    method("get", 2, get),
    method("getOwnPropertyDescriptor", 2, |cx, call| {
        target(cx, call).and_then(|_| object::get_own_property_descriptor(cx, call))
    }),
    method("getPrototypeOf", 1, |cx, call| {
        target(cx, call).and_then(|target| object::prototype_of(cx, target.into()))
    }),
    method("has", 2, |cx, call| ask(cx, call, Context::has_property)),
    method("isExtensible", 1, |cx, call| {
        target(cx, call).and_then(|target| cx.is_extensible(target)).map(Value::from)
    }),
    method("ownKeys", 1, |cx, call| {
        target(cx, call).and_then(|target| object::own_keys(cx, target.into(), |_| true))
    }),
    method("preventExtensions", 1, |cx, call| {
        target(cx, call).and_then(|target| cx.prevent_extensions(target)).map(Value::from)
    }),
    method("set", 3, set),
    method("setPrototypeOf", 2, set_prototype_of),
    tag("Reflect"),
]);

fn target(cx: &mut Context, call: &Call) -> Completion<Object> {
    call.argument(0).as_object().ok_or_else(|| {
        let name = cx.code_of(call.callee).map_or(Text::EMPTY, |code| code.name.clone());
        cx.type_error(format!("Reflect.{name} called on non-object"))
    })
}

fn target_and_key(cx: &mut Context, call: &Call) -> Completion<(Object, Key)> {
    Ok((target(cx, call)?, cx.to_property_key(call.argument(1))?))
}

fn ask(
    cx: &mut Context,
    call: &Call,
    question: fn(&mut Context, Object, &Key) -> Completion<bool>,
) -> Completion<Value> {
    let (target, key) = target_and_key(cx, call)?;
    question(cx, target, &key).map(Value::from)
}

fn define_property(cx: &mut Context, call: &Call) -> Completion<Value> {
    let (target, key) = target_and_key(cx, call)?;
    let change = cx.to_property_descriptor(call.argument(2))?;
    cx.define_own_property(target, &key, &change).map(Value::from)
}

fn apply(cx: &mut Context, call: &Call) -> Completion<Value> {
    let function = cx.require_callable(call.argument(0))?;
    let arguments = cx.create_list_from_array_like(call.argument(2))?;
    cx.call(function, call.argument(1), &arguments)
}

fn construct(cx: &mut Context, call: &Call) -> Completion<Value> {
    let constructor = call.argument(0);
    let new_target = call.arguments.get(2).copied().unwrap_or(call.argument(0));
    if let Some(other) = [constructor, new_target].into_iter().find(|&value| !cx.is_constructor(value)) {
        return Err(cx.complain(other, "is not a constructor"));
    }
    let arguments = cx.create_list_from_array_like(call.argument(1))?;
    cx.construct(constructor, &arguments, new_target).map(Value::from)
}

fn get(cx: &mut Context, call: &Call) -> Completion<Value> {
    let (target, key) = target_and_key(cx, call)?;
    cx.get_with_receiver(target, &key, call.arguments.get(2).copied().unwrap_or(target.into()))
}

fn set(cx: &mut Context, call: &Call) -> Completion<Value> {
    let (target, key) = target_and_key(cx, call)?;
    cx.set_with_receiver(
        target,
        &key,
        call.argument(2),
        call.arguments.get(3).copied().unwrap_or(target.into()),
    )
    .map(Value::from)
}

fn set_prototype_of(cx: &mut Context, call: &Call) -> Completion<Value> {
    let target = target(cx, call)?;
    let prototype = object::to_prototype(cx, call.argument(1))?;
    cx.set_prototype_of(target, prototype).map(Value::from)
}
