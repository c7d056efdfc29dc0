//! [Boolean](https://tc39.es/ecma262/2026/#sec-boolean-objects)

use super::prelude::*;

pub const CONSTRUCTOR: Builtin =
    constructor("Boolean", 1, construct, &[prototype(Intrinsic::BooleanPrototype)]);

pub const PROTOTYPE: Builtin = instance(
    Class::Boolean,
    &[
        link("constructor", Intrinsic::Boolean),
        method("toString", 0, to_string),
        method("valueOf", 0, |cx, call| cx.this_primitive(call.this, Class::Boolean, "valueOf")),
    ],
);

fn construct(cx: &mut Context, call: &Call) -> Completion<Value> {
    let boolean = cx.to_boolean(call.argument(0)).into();
    primitive_or_wrapper(cx, call, boolean, Class::Boolean, Intrinsic::BooleanPrototype)
}

fn to_string(cx: &mut Context, call: &Call) -> Completion<Value> {
    let boolean = cx.this_primitive(call.this, Class::Boolean, "toString")?;
    Ok(cx.heap.string(if cx.is_truthy(boolean) { "true" } else { "false" }))
}
