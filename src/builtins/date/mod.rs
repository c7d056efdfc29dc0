//! [Date](https://tc39.es/ecma262/2026/#sec-date-objects)

mod format;
mod parse;

use format::Format;

use super::{locale, prelude::*};
use crate::{
    base::calendar::{self, Fields},
    heap::Str,
    trace::{Hint, Rule},
};

const LOCAL: bool = true;
const UTC: bool = false;

const YEAR: usize = 0;
const MONTH: usize = 1;
const DAY: usize = 2;
const HOUR: usize = 3;
const MINUTE: usize = 4;
const SECOND: usize = 5;
const MILLISECOND: usize = 6;

pub const CONSTRUCTOR: Builtin = constructor(
    "Date",
    7,
    construct,
    &[
        prototype(Intrinsic::DatePrototype),
        method("now", 0, |cx, _| Ok(cx.host.now().floor().into())),
        method("parse", 1, |cx, call| {
            cx.to_string_value(call.argument(0)).map(|text| parse_date(cx, text).into())
        }),
        method("UTC", 7, |cx, call| from_arguments(cx, call).map(|time| calendar::clip(time).into())),
    ],
);

pub const PROTOTYPE: Builtin = namespace(&[
    link("constructor", Intrinsic::Date),
    method("toString", 0, |cx, call| show(cx, call, Format::Full)),
    method("toDateString", 0, |cx, call| show(cx, call, Format::Date)),
    method("toTimeString", 0, |cx, call| show(cx, call, Format::Time)),
    method("toISOString", 0, to_iso_string),
    method("toUTCString", 0, |cx, call| show(cx, call, Format::Utc)),
    Member::Alias(Name::Word("toGMTString"), "toUTCString"),
    method("getDate", 0, get::<DAY, LOCAL>),
    method("setDate", 1, set::<DAY, LOCAL>),
    method("getDay", 0, |cx, call| read(cx, call, LOCAL, calendar::weekday)),
    method("getFullYear", 0, get::<YEAR, LOCAL>),
    method("setFullYear", 3, set::<YEAR, LOCAL>),
    method("getHours", 0, get::<HOUR, LOCAL>),
    method("setHours", 4, set::<HOUR, LOCAL>),
    method("getMilliseconds", 0, get::<MILLISECOND, LOCAL>),
    method("setMilliseconds", 1, set::<MILLISECOND, LOCAL>),
    method("getMinutes", 0, get::<MINUTE, LOCAL>),
    method("setMinutes", 3, set::<MINUTE, LOCAL>),
    method("getMonth", 0, get::<MONTH, LOCAL>),
    method("setMonth", 2, set::<MONTH, LOCAL>),
    method("getSeconds", 0, get::<SECOND, LOCAL>),
    method("setSeconds", 2, set::<SECOND, LOCAL>),
    method("getTime", 0, |cx, call| this_time(cx, call).map(Value::from)),
    method("setTime", 1, set_time),
    method("getTimezoneOffset", 0, |cx, call| {
        this_time(cx, call).map(|time| ((time - to_local(cx, time)) / 60_000.0).trunc().into())
    }),
    method("getUTCDate", 0, get::<DAY, UTC>),
    method("setUTCDate", 1, set::<DAY, UTC>),
    method("getUTCDay", 0, |cx, call| read(cx, call, UTC, calendar::weekday)),
    method("getUTCFullYear", 0, get::<YEAR, UTC>),
    method("setUTCFullYear", 3, set::<YEAR, UTC>),
    method("getUTCHours", 0, get::<HOUR, UTC>),
    method("setUTCHours", 4, set::<HOUR, UTC>),
    method("getUTCMilliseconds", 0, get::<MILLISECOND, UTC>),
    method("setUTCMilliseconds", 1, set::<MILLISECOND, UTC>),
    method("getUTCMinutes", 0, get::<MINUTE, UTC>),
    method("setUTCMinutes", 3, set::<MINUTE, UTC>),
    method("getUTCMonth", 0, get::<MONTH, UTC>),
    method("setUTCMonth", 2, set::<MONTH, UTC>),
    method("getUTCSeconds", 0, get::<SECOND, UTC>),
    method("setUTCSeconds", 2, set::<SECOND, UTC>),
    method("valueOf", 0, |cx, call| this_time(cx, call).map(Value::from)),
    method("getYear", 0, |cx, call| read(cx, call, LOCAL, |time| calendar::to_fields(time)[YEAR] - 1900.0)),
    method("setYear", 1, set_year),
    method("toJSON", 1, to_json),
    method("toLocaleString", 0, |cx, call| show_in_locale(cx, call, Format::LocaleFull)),
    method("toLocaleDateString", 0, |cx, call| show_in_locale(cx, call, Format::LocaleDate)),
    method("toLocaleTimeString", 0, |cx, call| show_in_locale(cx, call, Format::LocaleTime)),
    Member::Method(Name::Symbol(WellKnown::ToPrimitive), 1, to_primitive, Attributes::CONFIGURABLE),
]);

fn time_of(cx: &mut Context, value: Value) -> Option<f64> {
    value
        .as_object()
        .filter(|&date| cx.heap.class(date) == Class::Date)
        .and_then(|date| cx.heap.field(date, 0).as_number())
}

fn this_time(cx: &mut Context, call: &Call) -> Completion<f64> {
    time_of(cx, call.this).ok_or_else(|| cx.type_error("this is not a Date object."))
}

fn to_local(cx: &mut Context, time: f64) -> f64 {
    if time.is_nan() { time } else { time + calendar::offset_at(cx.host.time_zone(), time) }
}

/// The years 0 to 99 mean 1900 to 1999.
fn full_year(year: f64) -> f64 {
    if (0.0..=99.0).contains(&year.trunc()) { 1900.0 + year.trunc() } else { year }
}

/// [TimeClip](https://tc39.es/ecma262/2026/#sec-timeclip), which is a step only if it changes the time.
fn time_clip(cx: &mut Context, time: f64) -> f64 {
    let clipped = calendar::clip(time);
    if clipped == time || time.is_nan() {
        clipped
    } else {
        cx.conclude(Rule::TimeClip, &[time.into()], clipped)
    }
}

fn parse_date(cx: &mut Context, string: Str) -> f64 {
    let text = cx.heap.text(string);
    let time = parse::parse(&text, cx.host.time_zone());
    if cx.is_looking() {
        let act = Act::ParsedDate { is_date_alone: parse::is_date_alone(&text) };
        cx.observe(act, &[string.into()], time.into(), |cx, _| {
            _ = cx.conclude(Rule::ParseDate, &[string.into()], time)
        });
    }
    time
}

fn from_arguments(cx: &mut Context, call: &Call) -> Completion<f64> {
    let mut fields: Fields = [f64::NAN, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0];
    for (field, &argument) in fields.iter_mut().zip(call.arguments) {
        let number = cx.to_number(argument)?;
        cx.observe_calculation("a date", &[argument], number);
        *field = if number.is_finite() { cx.to_integer_or_infinity(number.into())? } else { number };
    }
    fields[YEAR] = full_year(fields[YEAR]);
    Ok(calendar::from_fields(fields))
}

fn construct(cx: &mut Context, call: &Call) -> Completion<Value> {
    let now = cx.host.now().floor();
    let time = match *call.arguments {
        _ if !call.is_construction() => {
            return Ok(cx.heap.string(Format::Full.apply(now, cx.host.time_zone())));
        }
        [] => now,
        [date] if let Some(time) = time_of(cx, date) => time,
        [value] => match cx.to_primitive(value, Hint::Default)? {
            primitive if let Some(text) = primitive.as_string() => parse_date(cx, text),
            primitive => {
                let time = cx.to_number(primitive)?;
                cx.observe_calculation("Date", &[primitive], time);
                time_clip(cx, time)
            }
        },
        _ => from_arguments(cx, call).map(|local| calendar::local_to_utc(cx.host.time_zone(), local))?,
    };
    primitive_or_wrapper(cx, call, calendar::clip(time).into(), Class::Date, Intrinsic::DatePrototype)
}

fn read(cx: &mut Context, call: &Call, is_local: bool, part: fn(f64) -> f64) -> Completion<Value> {
    let time = this_time(cx, call)?;
    Ok(if time.is_nan() { time } else { part(if is_local { to_local(cx, time) } else { time }) }.into())
}

fn get<const FIELD: usize, const IS_LOCAL: bool>(cx: &mut Context, call: &Call) -> Completion<Value> {
    read(cx, call, IS_LOCAL, |time| calendar::to_fields(time)[FIELD])
}

fn store(cx: &mut Context, call: &Call, time: f64) -> Value {
    let time = calendar::clip(time).into();
    if let Some(date) = call.this.as_object() {
        cx.heap.set_fields(date, [time, Value::UNDEFINED]);
    }
    time
}

/// A setter takes its own field, and then optionally the smaller ones of the date, or of the time.
fn set<const FIELD: usize, const IS_LOCAL: bool>(cx: &mut Context, call: &Call) -> Completion<Value> {
    let time = this_time(cx, call)?;
    let most = if FIELD <= DAY { DAY } else { MILLISECOND } + 1 - FIELD;
    let values = (0..call.arguments.len().clamp(1, most))
        .map(|index| cx.to_number(call.argument(index)))
        .collect::<Completion<Vec<_>>>()?;
    Ok(change(cx, call, time, FIELD, &values, IS_LOCAL))
}

fn change(cx: &mut Context, call: &Call, time: f64, first: usize, values: &[f64], is_local: bool) -> Value {
    let mut fields = calendar::to_fields(match time.is_nan() {
        true if first == YEAR => 0.0,
        true => return time.into(),
        false => {
            if is_local {
                to_local(cx, time)
            } else {
                time
            }
        }
    });
    fields[first..][..values.len()].copy_from_slice(values);
    let time = calendar::from_fields(fields);
    let time = if is_local { calendar::local_to_utc(cx.host.time_zone(), time) } else { time };
    store(cx, call, time)
}

fn set_year(cx: &mut Context, call: &Call) -> Completion<Value> {
    let time = this_time(cx, call)?;
    let year = cx.to_number(call.argument(0))?;
    Ok(change(cx, call, time, YEAR, &[full_year(year)], LOCAL))
}

fn set_time(cx: &mut Context, call: &Call) -> Completion<Value> {
    this_time(cx, call)?;
    let time = cx.to_number(call.argument(0))?;
    let time = time_clip(cx, time);
    Ok(store(cx, call, time))
}

fn show(cx: &mut Context, call: &Call, format: Format) -> Completion<Value> {
    this_time(cx, call).map(|time| cx.heap.string(format.apply(time, cx.host.time_zone())))
}

fn show_in_locale(cx: &mut Context, call: &Call, format: Format) -> Completion<Value> {
    locale::require_default(cx, call.arguments)?;
    show(cx, call, format)
}

fn to_iso_string(cx: &mut Context, call: &Call) -> Completion<Value> {
    let time = this_time(cx, call)?;
    if time.is_nan() {
        Err(cx.range_error("Invalid time value"))
    } else {
        Ok(cx.heap.string(calendar::iso_string(time)))
    }
}

fn to_json(cx: &mut Context, call: &Call) -> Completion<Value> {
    let date = cx.to_object(call.this)?.into();
    let time = cx.quietly(|cx| cx.to_primitive(date, Hint::Number))?;
    if time.as_number().is_some_and(|time| !time.is_finite()) {
        Ok(Value::NULL)
    } else {
        cx.invoke(date, "toISOString", &[])
    }
}

/// [Date.prototype\[Symbol.toPrimitive\]](https://tc39.es/ecma262/2026/#sec-date.prototype-%symbol.toprimitive%).
/// Unlike every other built-in object, a date with no preference prefers a string.
fn to_primitive(cx: &mut Context, call: &Call) -> Completion<Value> {
    let Some(date) = call.this.as_object() else {
        return Err(cx.incompatible_receiver("Date.prototype [ @@toPrimitive ]", call.this));
    };
    let (rule, hint) = match call.argument(0).as_string().map(|hint| cx.heap.text(hint)) {
        Some(hint) if hint == *"string" || hint == *"default" => (Rule::DatePrefersString, Hint::String),
        Some(hint) if hint == *"number" => (Rule::DatePrefersNumber, Hint::Number),
        _ => return Err(cx.complain_of("Invalid hint: ", call.argument(0), "")),
    };
    cx.step(rule, &[call.this, call.argument(0)], |cx| cx.ordinary_to_primitive(date, hint))
}
