//! [The global object](https://tc39.es/ecma262/2026/#sec-global-object).

use super::{numerals, prelude::*, timers, uri};
use crate::{eval::indirect_eval, runtime::Schedule};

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
    link("Promise", Intrinsic::Promise),
    method("setTimeout", 5, |cx, call| timers::set_delayed(cx, call, Schedule::Once)),
    method("setInterval", 5, |cx, call| timers::set_delayed(cx, call, Schedule::Every)),
    method("setImmediate", 4, timers::set_immediate),
    method("clearTimeout", 1, |cx, call| timers::clear(cx, call, false)),
    method("clearInterval", 1, |cx, call| timers::clear(cx, call, false)),
    method("clearImmediate", 1, |cx, call| timers::clear(cx, call, true)),
    method("queueMicrotask", 1, timers::queue_microtask),
    link("console", Intrinsic::Console),
    tag("global"),
]);

pub const LEXICALS: Builtin = Builtin { inherits: None, ..namespace(&[]) };
pub const EVAL: Builtin = shared_function("eval", 1, |cx, call| indirect_eval(cx, call.argument(0)));
pub const PARSE_INT: Builtin = shared_function("parseInt", 2, numerals::parse_int);
pub const PARSE_FLOAT: Builtin = shared_function("parseFloat", 1, numerals::parse_float);
