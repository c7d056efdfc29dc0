//! `parseInt` and `parseFloat`, which read a number from the start of a string.

use super::prelude::*;
use crate::{
    base::{
        intent::SurpriseKind,
        number::{count_digits, decimal_prefix, integer_value},
    },
    trace::{Birth, Cause, Remark, Rule},
};

/// What was read of a string.
struct Numeral {
    /// Without its leading white space.
    text: Text,
    number: f64,
    /// How much of the text the number took.
    length: usize,
    radix: i32,
    has_hex_prefix: bool,
}

/// [parseInt](https://tc39.es/ecma262/2026/#sec-parseint-string-radix)
pub fn parse_int(cx: &mut Context, call: &Call) -> Completion<Value> {
    let string = cx.to_string_value(call.argument(0))?;
    let radix = call.argument(1).defined().map_or(Ok(0), |radix| cx.to_int32(radix))?;
    let numeral = Numeral::integer(&cx.heap.text(string), radix);
    let inputs = [string.into(), numeral.radix.into()];
    let conclude = |cx: &mut Context| numeral.conclude(cx, Rule::ParseInt, &inputs);
    if cx.is_watching() {
        if is_called_back(cx, call)
            && !cx.same_value(numeral.number.into(), Numeral::integer(&numeral.text, 0).number.into())
        {
            numeral.notice_index(cx, string.into(), radix, conclude);
        } else {
            numeral.notice(cx, "parseInt", call.argument(0), string.into(), conclude);
        }
    }
    Ok(conclude(cx))
}

/// [parseFloat](https://tc39.es/ecma262/2026/#sec-parsefloat-string)
pub fn parse_float(cx: &mut Context, call: &Call) -> Completion<Value> {
    let string = cx.to_string_value(call.argument(0))?;
    let numeral = Numeral::decimal(&cx.heap.text(string));
    let conclude = |cx: &mut Context| numeral.conclude(cx, Rule::ParseFloat, &[string.into()]);
    if cx.is_watching() {
        numeral.notice(cx, "parseFloat", call.argument(0), string.into(), conclude);
    }
    Ok(conclude(cx))
}

/// Whether the arguments are those that `map` gives: an element, its index and the array.
fn is_called_back(cx: &Context, call: &Call) -> bool {
    matches!(call.arguments, [_, index, array] if index.as_number().is_some() && array.as_object().is_some_and(|array| cx.heap.class(array) == Class::Array))
}

fn leading_ascii(text: &Text) -> Vec<u8> {
    text.iter().map_while(|unit| u8::try_from(unit).ok().filter(u8::is_ascii_graphic)).collect()
}

impl Numeral {
    fn integer(text: &Text, radix: i32) -> Self {
        let text = text.trim(true, false);
        let units = leading_ascii(&text);
        let unsigned = units.strip_prefix(b"-").or(units.strip_prefix(b"+")).unwrap_or(&units);
        let (radix, digits) = match (radix, unsigned) {
            (0 | 16, [b'0', b'x' | b'X', digits @ ..]) => (16, digits),
            (0, _) => (10, unsigned),
            _ => (radix, unsigned),
        };
        let count = if (2..=36).contains(&radix) { count_digits(digits, radix as u32) } else { 0 };
        let sign = if units.starts_with(b"-") { -1.0 } else { 1.0 };
        let (number, length) = match count {
            0 => (f64::NAN, text.len()),
            _ => (sign * integer_value(&digits[..count], radix as u32), units.len() - digits.len() + count),
        };
        Self { text, number, length, radix, has_hex_prefix: digits.len() < unsigned.len() }
    }

    fn decimal(text: &Text) -> Self {
        let text = text.trim(true, false);
        let (number, length) = decimal_prefix(&leading_ascii(&text)).unwrap_or((f64::NAN, text.len()));
        Self { text, number, length, radix: 10, has_hex_prefix: false }
    }

    fn unread(&self) -> Text {
        self.text.slice(self.length..self.text.len())
    }

    fn conclude<const N: usize>(&self, cx: &mut Context, rule: Rule, inputs: &[Value; N]) -> Value {
        let annotate = |cx: &mut Context| {
            if self.length < self.text.len() {
                let unread = cx.heap.string(self.unread());
                let unread = cx.brief(unread);
                cx.remark(Remark::Unread(unread));
            }
            if self.has_hex_prefix {
                cx.remark(Remark::HexPrefix);
            }
        };
        cx.conclude_with(rule, inputs, self.number, annotate).into()
    }

    fn notice_index(
        &self,
        cx: &mut Context,
        string: Value,
        index: i32,
        repeat: impl Fn(&mut Context) -> Value,
    ) {
        if cx.is_open_to(SurpriseKind::IndexAsRadix) {
            let cause =
                Cause::IndexAsRadix { text: cx.show(string), index, result: cx.show(self.number.into()) };
            cx.surprise(cause, |cx| _ = repeat(cx));
        }
    }

    /// `given` is the argument, and `string` is what it was converted to.
    fn notice(
        &self,
        cx: &mut Context,
        function: &'static str,
        given: Value,
        string: Value,
        repeat: impl Fn(&mut Context) -> Value,
    ) {
        let repeat = |cx: &mut Context| _ = repeat(cx);
        if self.number.is_nan() {
            if cx.is_open_to(SurpriseKind::NaN) && !given.as_number().is_some_and(f64::is_nan) {
                let cause = Cause::NaN(Birth::NoDigits { function, text: cx.show(string) });
                cx.surprise(cause, repeat);
            }
            return;
        }
        if self.radix == 10 {
            cx.notice_parsed(self.number, |_| self.text.slice(0..self.length), repeat);
        }
        // `parseInt(7 / 2)` is an old way to drop a fraction, which fails only when there is an exponent.
        let was_number = given.as_number().is_some();
        let is_lost = |unit: u16| {
            u8::try_from(unit).is_ok_and(|byte| if was_number { byte == b'e' } else { byte.is_ascii_digit() })
        };
        let is_whole = || {
            self.text.has_at(self.length, b'.')
                && self.text.iter().skip(self.length + 1).all(|unit| unit == u16::from(b'0'))
        };
        if cx.is_open_to(SurpriseKind::UnreadDigits)
            && self.text.iter().skip(self.length).any(is_lost)
            && !is_whole()
        {
            let unread = cx.heap.string(self.unread());
            let cause = Cause::UnreadDigits {
                function,
                text: cx.show(string),
                unread: cx.show(unread),
                result: cx.show(self.number.into()),
                was_number,
            };
            cx.surprise(cause, repeat);
        }
    }
}
