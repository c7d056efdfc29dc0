//! [The global object](https://tc39.es/ecma262/2026/#sec-global-object).

use super::{prelude::*, uri};
use crate::{
    base::number::{count_digits, decimal_prefix, integer_value},
    eval::indirect_eval,
    trace::{Remark, Rule},
};

pub const GLOBAL: Builtin = namespace(&[
    link("globalThis", Intrinsic::Global),
    constant("undefined", || Value::UNDEFINED),
    constant("NaN", || f64::NAN.into()),
    constant("Infinity", || f64::INFINITY.into()),
    link("eval", Intrinsic::Eval),
    link("parseInt", Intrinsic::ParseInt),
    link("parseFloat", Intrinsic::ParseFloat),
    method("isNaN", 1, |cx, call| Ok(cx.to_number(call.argument(0))?.is_nan().into())),
    method("isFinite", 1, |cx, call| Ok(cx.to_number(call.argument(0))?.is_finite().into())),
    method("encodeURI", 1, |cx, call| uri::encode(cx, call, uri::RESERVED)),
    method("encodeURIComponent", 1, |cx, call| uri::encode(cx, call, "")),
    method("decodeURI", 1, |cx, call| uri::decode(cx, call, uri::RESERVED)),
    method("decodeURIComponent", 1, |cx, call| uri::decode(cx, call, "")),
    method("escape", 1, uri::escape),
    method("unescape", 1, uri::unescape),
    link("Object", Intrinsic::Object),
    link("Function", Intrinsic::Function),
    link("Boolean", Intrinsic::Boolean),
    link("Number", Intrinsic::Number),
    link("BigInt", Intrinsic::BigInt),
    link("String", Intrinsic::String),
    link("Symbol", Intrinsic::Symbol),
    link("Array", Intrinsic::Array),
    link("Date", Intrinsic::Date),
    link("RegExp", Intrinsic::RegExp),
    link("Map", Intrinsic::Map),
    link("Set", Intrinsic::Set),
    link("Error", Intrinsic::Error),
    link("TypeError", Intrinsic::TypeError),
    link("RangeError", Intrinsic::RangeError),
    link("ReferenceError", Intrinsic::ReferenceError),
    link("SyntaxError", Intrinsic::SyntaxError),
    link("URIError", Intrinsic::UriError),
    link("EvalError", Intrinsic::EvalError),
    link("AggregateError", Intrinsic::AggregateError),
    link("Math", Intrinsic::Math),
    link("JSON", Intrinsic::Json),
    link("Reflect", Intrinsic::Reflect),
    link("Proxy", Intrinsic::Proxy),
    link("console", Intrinsic::Console),
    tag("global"),
]);

pub const LEXICALS: Builtin = Builtin { inherits: None, ..namespace(&[]) };
pub const EVAL: Builtin = shared_function("eval", 1, |cx, call| indirect_eval(cx, call.argument(0)));
pub const PARSE_INT: Builtin = shared_function("parseInt", 2, parse_int);
pub const PARSE_FLOAT: Builtin = shared_function("parseFloat", 1, parse_float);

/// The ASCII at the start of a string, after any white space.
fn leading_ascii(text: &Text) -> Vec<u8> {
    text.iter().map_while(|unit| u8::try_from(unit).ok().filter(u8::is_ascii_graphic)).collect()
}

/// Records how much of the text was read, and gives the number.
fn conclude<const N: usize>(
    cx: &mut Context,
    rule: Rule,
    inputs: &[Value; N],
    text: &Text,
    (number, length): (f64, usize),
) -> Value {
    let unread = |cx: &mut Context| {
        let rest = cx.heap.string(text.slice(length..text.len()));
        let rest = cx.brief(rest);
        cx.remark(Remark::Unread(rest));
    };
    cx.conclude_with(rule, inputs, number, |cx| {
        if length < text.len() {
            unread(cx)
        }
    })
    .into()
}

/// [parseInt](https://tc39.es/ecma262/2026/#sec-parseint-string-radix)
fn parse_int(cx: &mut Context, call: &Call) -> Completion<Value> {
    let string = cx.to_string_value(call.argument(0))?;
    let radix = call.argument(1).defined().map_or(Ok(0), |radix| cx.to_int32(radix))?;
    let text = cx.heap.text(string).trim(true, false);
    let units = leading_ascii(&text);
    let unsigned = units.strip_prefix(b"-").or(units.strip_prefix(b"+")).unwrap_or(&units);
    let (radix, digits) = match (radix, unsigned) {
        (0 | 16, [b'0', b'x' | b'X', digits @ ..]) => (16, digits),
        (0, _) => (10, unsigned),
        _ => (radix, unsigned),
    };
    let count = if (2..=36).contains(&radix) { count_digits(digits, radix as u32) } else { 0 };
    let sign = if units.starts_with(b"-") { -1.0 } else { 1.0 };
    let read = if count == 0 {
        (f64::NAN, text.len())
    } else {
        (sign * integer_value(&digits[..count], radix as u32), units.len() - digits.len() + count)
    };
    Ok(conclude(cx, Rule::ParseInt, &[string.into(), radix.into()], &text, read))
}

/// [parseFloat](https://tc39.es/ecma262/2026/#sec-parsefloat-string)
fn parse_float(cx: &mut Context, call: &Call) -> Completion<Value> {
    let string = cx.to_string_value(call.argument(0))?;
    let text = cx.heap.text(string).trim(true, false);
    let read = decimal_prefix(&leading_ascii(&text)).unwrap_or((f64::NAN, text.len()));
    Ok(conclude(cx, Rule::ParseFloat, &[string.into()], &text, read))
}
