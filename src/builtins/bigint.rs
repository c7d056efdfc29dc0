//! [BigInt](https://tc39.es/ecma262/2026/#sec-bigint-objects)

use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::{FromPrimitive, Signed};

use super::{locale, number::to_radix, prelude::*};
use crate::trace::{Hint, Rule};

pub const CONSTRUCTOR: Builtin = constructor(
    "BigInt",
    1,
    construct,
    &[
        prototype(Intrinsic::BigIntPrototype),
        method("asUintN", 2, |cx, call| wrap_to_bits(cx, call, false)),
        method("asIntN", 2, |cx, call| wrap_to_bits(cx, call, true)),
    ],
);

pub const PROTOTYPE: Builtin = namespace(&[
    link("constructor", Intrinsic::BigInt),
    method("toLocaleString", 0, to_locale_string),
    method("toString", 0, to_string),
    method("valueOf", 0, |cx, call| cx.this_primitive(call.this, Class::BigInt, "valueOf")),
    tag("BigInt"),
]);

fn construct(cx: &mut Context, call: &Call) -> Completion<Value> {
    if call.is_construction() {
        return Err(cx.type_error("BigInt is not a constructor"));
    }
    let primitive = cx.to_primitive(call.argument(0), Hint::Number)?;
    let Some(number) = primitive.as_number() else {
        return cx.to_bigint(primitive).map(|integer| cx.heap.bigint(integer));
    };
    cx.step(Rule::BigIntOfNumber, &[primitive], |cx| {
        match BigInt::from_f64(number).filter(|_| number.fract() == 0.0) {
            Some(integer) => Ok(cx.heap.bigint(integer)),
            None => {
                let message = format!(
                    "The number {} cannot be converted to a BigInt because it is not an integer",
                    cx.describe(primitive)
                );
                Err(cx.range_error(message))
            }
        }
    })
}

fn wrap_to_bits(cx: &mut Context, call: &Call, is_signed: bool) -> Completion<Value> {
    let bits = cx.to_index(call.argument(0), "Invalid value: not (convertible to) a safe integer")?;
    let integer = cx.to_bigint(call.argument(1))?;
    if integer.bits() < bits && (is_signed || !integer.is_negative()) {
        return Ok(cx.heap.bigint(integer));
    }
    cx.reserve_bigint(bits)?;
    let modulus = BigInt::from(1) << bits;
    let low: BigInt = &*integer & (&modulus - 1);
    Ok(cx.heap.bigint(if is_signed && bits > 0 && low.bit(bits - 1) { low - modulus } else { low }))
}

fn this_bigint(cx: &mut Context, call: &Call, method: &str) -> Completion<Rc<BigInt>> {
    cx.this_primitive(call.this, Class::BigInt, method).and_then(|integer| cx.to_bigint(integer))
}

fn to_string(cx: &mut Context, call: &Call) -> Completion<Value> {
    let integer = this_bigint(cx, call, "toString")?;
    let radix = to_radix(cx, call.argument(0))?;
    cx.bigint_to_string(&integer, radix).map(|digits| cx.heap.string(digits))
}

fn to_locale_string(cx: &mut Context, call: &Call) -> Completion<Value> {
    let integer = this_bigint(cx, call, "toLocaleString")?;
    locale::require_default(cx, call.arguments)?;
    let digits = locale::group_thousands(&cx.bigint_to_string(&integer.abs(), 10)?.to_string());
    Ok(cx.heap.string(format!("{}{digits}", if integer.is_negative() { "-" } else { "" })))
}
