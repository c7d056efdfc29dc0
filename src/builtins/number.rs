//! [Number](https://tc39.es/ecma262/2026/#sec-number-objects)

use super::{digits, locale, prelude::*};
use crate::{
    base::number::{bigint_to_number, number_to_string},
    runtime::{MAX_SAFE_INTEGER, Numeric},
    trace::Rule,
};

pub const CONSTRUCTOR: Builtin = constructor(
    "Number",
    1,
    construct,
    &[
        prototype(Intrinsic::NumberPrototype),
        method("isFinite", 1, |_, call| test(call, f64::is_finite)),
        method("isInteger", 1, |_, call| test(call, |number| number.fract() == 0.0)),
        method("isNaN", 1, |_, call| test(call, f64::is_nan)),
        method("isSafeInteger", 1, |_, call| {
            test(call, |number| number.fract() == 0.0 && number.abs() <= MAX_SAFE_INTEGER as f64)
        }),
        link("parseFloat", Intrinsic::ParseFloat),
        link("parseInt", Intrinsic::ParseInt),
        constant("MAX_VALUE", || f64::MAX.into()),
        constant("MIN_VALUE", || f64::from_bits(1).into()),
        constant("NaN", || f64::NAN.into()),
        constant("NEGATIVE_INFINITY", || f64::NEG_INFINITY.into()),
        constant("POSITIVE_INFINITY", || f64::INFINITY.into()),
        constant("MAX_SAFE_INTEGER", || MAX_SAFE_INTEGER.into()),
        constant("MIN_SAFE_INTEGER", || (-(MAX_SAFE_INTEGER as f64)).into()),
        constant("EPSILON", || f64::EPSILON.into()),
    ],
);

pub const PROTOTYPE: Builtin = instance(
    Class::Number,
    &[
        link("constructor", Intrinsic::Number),
        method("toExponential", 1, to_exponential),
        method("toFixed", 1, to_fixed),
        method("toPrecision", 1, to_precision),
        method("toString", 1, to_string),
        method("valueOf", 0, |cx, call| cx.this_primitive(call.this, Class::Number, "valueOf")),
        method("toLocaleString", 0, to_locale_string),
    ],
);

fn construct(cx: &mut Context, call: &Call) -> Completion<Value> {
    let number = match call.arguments.first().map(|&value| cx.to_numeric(value)).transpose()? {
        None => 0.0,
        Some(Numeric::Number(number)) => number,
        Some(Numeric::BigInt(integer)) => {
            let input = cx.heap.bigint(integer.clone());
            let number = bigint_to_number(&integer);
            let conclude = |cx: &mut Context| cx.conclude(Rule::NumberOfBigInt, &[input], number);
            cx.observe_digits(number, |_| integer.to_string().into(), |cx| _ = conclude(cx));
            conclude(cx)
        }
    };
    cx.observe_calculation("Number", &[call.argument(0)], number);
    primitive_or_wrapper(cx, call, number.into(), Class::Number, Intrinsic::NumberPrototype)
}

/// Unlike the global `isNaN` and `isFinite`, these convert nothing.
fn test(call: &Call, holds: fn(f64) -> bool) -> Completion<Value> {
    Ok(call.argument(0).as_number().is_some_and(holds).into())
}

fn this_number(cx: &mut Context, call: &Call, method: &str) -> Completion<f64> {
    Ok(cx.this_primitive(call.this, Class::Number, method)?.as_number().unwrap_or(f64::NAN))
}

fn digit_count(cx: &mut Context, count: f64, least: u8, what: &str) -> Completion<usize> {
    match (f64::from(least)..=100.0).contains(&count) {
        true => Ok(count as usize),
        false => Err(cx.range_error(format!("{what} argument must be between {least} and 100"))),
    }
}

fn to_exponential(cx: &mut Context, call: &Call) -> Completion<Value> {
    let number = this_number(cx, call, "toExponential")?;
    let count = cx.to_integer_or_infinity(call.argument(0))?;
    if !number.is_finite() {
        return Ok(cx.heap.string(number_to_string(number)));
    }
    let count = digit_count(cx, count, 0, "toExponential()")?;
    Ok(cx.heap.string(digits::exponential(number, call.argument(0).defined().map(|_| count + 1))))
}

fn to_fixed(cx: &mut Context, call: &Call) -> Completion<Value> {
    let number = this_number(cx, call, "toFixed")?;
    let count = cx.to_integer_or_infinity(call.argument(0))?;
    let count = digit_count(cx, count, 0, "toFixed() digits")?;
    let result = cx.heap.string(ryu_js::Buffer::new().format_to_fixed(number, count as u8));
    let is_near_a_half = || ((number * 10_f64.powi(count as i32)).fract().abs() - 0.5).abs() < 1e-3;
    if cx.is_looking() && is_near_a_half() {
        let repeat = |cx: &mut Context, _: &[Value]| _ = cx.conclude(Rule::ToFixed, &[number.into()], result);
        cx.observe(Act::Called("toFixed"), &[number.into(), count.into()], result, repeat);
    }
    Ok(result)
}

fn to_precision(cx: &mut Context, call: &Call) -> Completion<Value> {
    let number = this_number(cx, call, "toPrecision")?;
    let count = cx.to_integer_or_infinity(call.argument(0))?;
    if call.argument(0).is_undefined() || !number.is_finite() {
        return Ok(cx.heap.string(number_to_string(number)));
    }
    let count = digit_count(cx, count, 1, "toPrecision()")?;
    Ok(cx.heap.string(digits::precision(number, count)))
}

pub fn to_radix(cx: &mut Context, value: Value) -> Completion<u32> {
    match value.defined().map_or(Ok(10.0), |radix| cx.to_integer_or_infinity(radix))? {
        radix @ 2.0..=36.0 => Ok(radix as u32),
        _ => Err(cx.range_error("toString() radix argument must be between 2 and 36")),
    }
}

fn to_string(cx: &mut Context, call: &Call) -> Completion<Value> {
    let number = this_number(cx, call, "toString")?;
    let radix = to_radix(cx, call.argument(0))?;
    Ok(cx.heap.string(if radix == 10 || !number.is_finite() {
        number_to_string(number)
    } else {
        digits::in_radix(number, radix).into()
    }))
}

fn to_locale_string(cx: &mut Context, call: &Call) -> Completion<Value> {
    let number = this_number(cx, call, "toLocaleString")?;
    locale::require_default(cx, call.arguments)?;
    Ok(cx.heap.string(locale::number(number)))
}
