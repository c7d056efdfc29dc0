//! [Error](https://tc39.es/ecma262/2026/#sec-error-objects) and its kinds.

use super::prelude::*;

const fn text(name: &'static str, value: &'static str) -> Member {
    Member::Text(Name::Word(name), value, Attributes::HIDDEN)
}

pub const ERROR: Builtin = constructor(
    "Error",
    1,
    |cx, call| construct(cx, call, Intrinsic::ErrorPrototype),
    &[prototype(Intrinsic::ErrorPrototype), method("captureStackTrace", 2, capture_stack_trace)],
);

pub const PROTOTYPE: Builtin = namespace(&[
    link("constructor", Intrinsic::Error),
    text("name", "Error"),
    text("message", ""),
    method("toString", 0, to_string),
]);

/// A kind of error: its constructor and its prototype.
macro_rules! kinds {
    ($($pair:ident: $name:literal, $length:literal, $constructor:ident, $prototype:ident;)*) => {$(
        pub const $pair: [Builtin; 2] = [
            Builtin {
                inherits: Some(Intrinsic::Error),
                ..constructor($name, $length, |cx, call| construct(cx, call, Intrinsic::$prototype), &[
                    prototype(Intrinsic::$prototype),
                ])
            },
            Builtin {
                inherits: Some(Intrinsic::ErrorPrototype),
                ..namespace(&[
                    link("constructor", Intrinsic::$constructor),
                    text("name", $name),
                    text("message", ""),
                ])
            },
        ];
    )*};
}

kinds! {
    TYPE: "TypeError", 1, TypeError, TypeErrorPrototype;
    RANGE: "RangeError", 1, RangeError, RangeErrorPrototype;
    REFERENCE: "ReferenceError", 1, ReferenceError, ReferenceErrorPrototype;
    SYNTAX: "SyntaxError", 1, SyntaxError, SyntaxErrorPrototype;
    URI: "URIError", 1, UriError, UriErrorPrototype;
    EVAL: "EvalError", 1, EvalError, EvalErrorPrototype;
    AGGREGATE: "AggregateError", 2, AggregateError, AggregateErrorPrototype;
}

fn construct(cx: &mut Context, call: &Call, default: Intrinsic) -> Completion<Value> {
    let is_aggregate = default == Intrinsic::AggregateErrorPrototype;
    let [message, options] = [0, 1].map(|position| call.argument(position + usize::from(is_aggregate)));
    let prototype = cx.get_prototype_from_constructor(call, default)?;
    let message = message.defined().map(|message| cx.to_string(message)).transpose()?;
    let error = cx.create_error(prototype, message);
    if let Some(options) = options.as_object()
        && cx.has_property(options, &"cause".into())?
    {
        let cause = cx.get(options, "cause")?;
        cx.heap.put(error, &"cause".into(), Property::data(cause, Attributes::HIDDEN));
    }
    if is_aggregate {
        let mut record = cx.get_iterator(call.argument(0))?;
        let errors = cx.create_array(&[]);
        cx.drain_into(&mut record, errors)?;
        cx.heap.put(error, &"errors".into(), Property::data(errors.into(), Attributes::HIDDEN));
    }
    Ok(error.into())
}

fn capture_stack_trace(cx: &mut Context, call: &Call) -> Completion<Value> {
    let Some(object) = call.argument(0).as_object() else {
        return Err(cx.complain_of("Invalid argument ", call.argument(0), ""));
    };
    let stack = cx.stack_property(object);
    cx.define_property_or_throw(object, &"stack".into(), &stack.into())?;
    Ok(Value::UNDEFINED)
}

fn to_string(cx: &mut Context, call: &Call) -> Completion<Value> {
    let Some(error) = call.this.as_object() else {
        return Err(cx.incompatible_receiver("Error.prototype.toString", call.this));
    };
    let mut part = |key, default: &str| {
        cx.get(error, key)?.defined().map_or(Ok(default.into()), |value| cx.to_string(value))
    };
    let name = part("name", "Error")?;
    let message = part("message", "")?;
    cx.join_texts(&[&name, &if name.is_empty() || message.is_empty() { "" } else { ": " }.into(), &message])
}
