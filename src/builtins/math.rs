//! [Math](https://tc39.es/ecma262/2026/#sec-math-object)

use std::f64::consts;

use super::prelude::*;
use crate::base::element::ElementType;
use crate::{
    base::{decimal::differ_by_rounding, operator::ArithmeticOp},
    runtime::number_arithmetic,
    trace::Rule,
};

/// A row for a function of one number.
macro_rules! unary {
    ($name:literal, $function:expr) => {
        method($name, 1, |cx, call| unary(cx, call, $function))
    };
}

// libm descends from the library that V8 uses, so it has Node's last digit more often than the
// system's does. `log10` is the exception.
pub const MATH: Builtin = namespace(&[
    unary!("abs", f64::abs),
    unary!("acos", libm::acos),
    unary!("acosh", libm::acosh),
    unary!("asin", libm::asin),
    unary!("asinh", libm::asinh),
    unary!("atan", libm::atan),
    unary!("atanh", libm::atanh),
    method("atan2", 2, |cx, call| binary(cx, call, libm::atan2)),
    method("ceil", 1, |cx, call| to_whole(cx, call, "ceil", f64::ceil)),
    unary!("cbrt", libm::cbrt),
    unary!("expm1", libm::expm1),
    method("clz32", 1, |cx, call| Ok(cx.to_uint32(call.argument(0))?.leading_zeros().into())),
    unary!("cos", libm::cos),
    unary!("cosh", libm::cosh),
    unary!("exp", exp),
    method("floor", 1, |cx, call| to_whole(cx, call, "floor", f64::floor)),
    unary!("fround", |number| f64::from(number as f32)),
    unary!("f16round", |number| ElementType::Float16.decode(ElementType::Float16.encode(number))),
    method("hypot", 2, hypot),
    method("imul", 2, |cx, call| {
        Ok(cx.to_int32(call.argument(0))?.wrapping_mul(cx.to_int32(call.argument(1))?).into())
    }),
    unary!("log", libm::log),
    unary!("log1p", libm::log1p),
    unary!("log2", libm::log2),
    unary!("log10", f64::log10),
    method("max", 2, |cx, call| extreme(cx, call, f64::NEG_INFINITY, |x, y| x.total_cmp(&y).is_gt())),
    method("min", 2, |cx, call| extreme(cx, call, f64::INFINITY, |x, y| x.total_cmp(&y).is_lt())),
    method("pow", 2, |cx, call| binary(cx, call, |x, y| number_arithmetic(ArithmeticOp::Power, x, y))),
    method("random", 0, random),
    method("round", 1, |cx, call| to_whole(cx, call, "round", round)),
    unary!("sign", |number| if number == 0.0 { number } else { number.signum() }),
    unary!("sin", libm::sin),
    unary!("sinh", libm::sinh),
    unary!("sqrt", f64::sqrt),
    unary!("tan", libm::tan),
    unary!("tanh", libm::tanh),
    method("trunc", 1, |cx, call| to_whole(cx, call, "trunc", f64::trunc)),
    constant("E", || consts::E.into()),
    constant("LN10", || consts::LN_10.into()),
    constant("LN2", || consts::LN_2.into()),
    constant("LOG10E", || consts::LOG10_E.into()),
    constant("LOG2E", || consts::LOG2_E.into()),
    constant("PI", || consts::PI.into()),
    constant("SQRT1_2", || consts::FRAC_1_SQRT_2.into()),
    constant("SQRT2", || consts::SQRT_2.into()),
    tag("Math"),
]);

/// A function's result, which came from this many of its arguments.
#[inline]
fn result_of(cx: &mut Context, call: &Call, count: usize, result: f64) -> Value {
    if result.is_nan() && cx.is_looking() {
        let arguments: Vec<Value> = (0..count).map(|position| call.argument(position)).collect();
        let name = name_of(cx, call).to_string();
        cx.observe_calculation(&name, &arguments, result);
    }
    result.into()
}

#[inline]
fn unary(cx: &mut Context, call: &Call, function: impl Fn(f64) -> f64) -> Completion<Value> {
    let number = cx.to_number(call.argument(0))?;
    Ok(result_of(cx, call, 1, function(number)))
}

fn binary(cx: &mut Context, call: &Call, function: fn(f64, f64) -> f64) -> Completion<Value> {
    let result = function(cx.to_number(call.argument(0))?, cx.to_number(call.argument(1))?);
    Ok(result_of(cx, call, 2, result))
}

#[inline]
fn to_whole(
    cx: &mut Context,
    call: &Call,
    function: &'static str,
    whole: impl Fn(f64) -> f64,
) -> Completion<Value> {
    let number = cx.to_number(call.argument(0))?;
    let result = whole(number);
    if cx.is_looking() && differ_by_rounding(number, (number * 2.0).round() / 2.0) {
        let repeat =
            |cx: &mut Context, _: &[Value]| _ = cx.conclude(Rule::MathFunction, &[number.into()], result);
        cx.observe(Act::Called(function), &[call.this, number.into()], result.into(), repeat);
    }
    Ok(result_of(cx, call, 1, result))
}

/// libm's `exp(1)` is one unit out, and V8 makes the same exception for it.
fn exp(number: f64) -> f64 {
    if number == 1.0 { consts::E } else { libm::exp(number) }
}

/// A half rounds up, towards +∞.
fn round(number: f64) -> f64 {
    let above = number.ceil();
    if above - 0.5 > number { above - 1.0 } else { above }
}

#[inline]
fn extreme(cx: &mut Context, call: &Call, start: f64, beats: impl Fn(f64, f64) -> bool) -> Completion<Value> {
    let keep_best = |best: f64, &argument| {
        let number = cx.to_number(argument)?;
        Ok(if number.is_nan() || !best.is_nan() && beats(number, best) { number } else { best })
    };
    let best = call.arguments.iter().try_fold(start, keep_best)?;
    if call.arguments.is_empty() && cx.is_featured() {
        cx.conclude(if start < 0.0 { Rule::MaxOfNothing } else { Rule::MinOfNothing }, &[], best);
    }
    Ok(result_of(cx, call, call.arguments.len(), best))
}

/// The squares are scaled so that they cannot overflow, and summed with Kahan's compensation.
fn hypot(cx: &mut Context, call: &Call) -> Completion<Value> {
    let sides = call
        .arguments
        .iter()
        .map(|&side| cx.to_number(side).map(f64::abs))
        .collect::<Completion<Vec<_>>>()?;
    let longest = sides.iter().copied().fold(0.0, f64::max);
    if longest.is_infinite() || sides.iter().all(|&side| side == 0.0) {
        return Ok(longest.into());
    }
    let (sum, _) = sides.iter().fold((0.0_f64, 0.0), |(sum, error), side| {
        let term = (side / longest).powi(2) - error;
        (sum + term, (sum + term - sum) - term)
    });
    Ok(result_of(cx, call, sides.len(), sum.sqrt() * longest))
}

/// SplitMix64, written out so that a seeded sequence, which snapshots record, can never change.
fn random(cx: &mut Context, _: &Call) -> Completion<Value> {
    let state = cx.host.random_state();
    *state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let mixed = (*state ^ *state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    Ok(Value::float(((mixed ^ mixed >> 31) >> 11) as f64 / (1_u64 << 53) as f64))
}
