//! `parseInt` and `parseFloat`, which read a number from the start of a string.

use super::prelude::*;
use crate::{
    base::number::{count_digits, decimal_prefix, integer_value},
    trace::{Remark, Rule},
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
    if cx.is_looking() {
        numeral.observe(cx, "parseInt", Numeral::integer(&numeral.text, 0).number, call, conclude);
    }
    Ok(conclude(cx))
}

/// [parseFloat](https://tc39.es/ecma262/2026/#sec-parsefloat-string)
pub fn parse_float(cx: &mut Context, call: &Call) -> Completion<Value> {
    let string = cx.to_string_value(call.argument(0))?;
    let numeral = Numeral::decimal(&cx.heap.text(string));
    let conclude = |cx: &mut Context| numeral.conclude(cx, Rule::ParseFloat, &[string.into()]);
    if cx.is_looking() {
        numeral.observe(cx, "parseFloat", numeral.number, call, conclude);
    }
    Ok(conclude(cx))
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

    /// `usual` is what the text gives with no radix.
    fn observe(
        &self,
        cx: &mut Context,
        function: &str,
        usual: f64,
        call: &Call,
        repeat: impl Fn(&mut Context) -> Value,
    ) {
        if self.radix == 10 {
            cx.observe_digits(self.number, |_| self.text.slice(0..self.length), |cx| _ = repeat(cx));
        }
        if self.number != usual || self.length < self.text.len() {
            let act = Act::Parsed { function, text: &self.text, length: self.length, usual };
            let arguments = if call.arguments.is_empty() { &[Value::UNDEFINED] } else { call.arguments };
            cx.observe(act, arguments, self.number.into(), |cx, _| _ = repeat(cx));
        }
    }
}
