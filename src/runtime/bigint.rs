//! [The BigInt type](https://tc39.es/ecma262/2026/#sec-ecmascript-language-types-bigint-type): its arithmetic and
//! its conversions, within the limits on size and time.

use std::{cmp::Ordering, rc::Rc};

use num_bigint::BigInt;
use num_traits::{FromPrimitive, Signed, ToPrimitive, Zero};

use super::{Completion, Context, NativeError};
use crate::{
    base::{
        number::{are_digits, split_radix_prefix},
        operator::ArithmeticOp,
        text::{Text, Units},
    },
    heap::{Kind, Str, Value},
    trace::{Hint, Rule},
};

/// V8's limit.
const MOST_BITS: u64 = 1 << 30;
/// Multiplying, dividing or printing more bits than this takes long enough to need a way out.
const SLOW_BITS: u64 = 1 << 18;

/// Orders a BigInt and a number by their exact values. `None` if the number is NaN.
pub(super) fn compare(integer: &BigInt, number: f64) -> Option<Ordering> {
    match BigInt::from_f64(number.trunc()) {
        Some(whole) => Some(integer.cmp(&whole).then(0.0.partial_cmp(&number.fract())?)),
        None => 0.0.partial_cmp(&number),
    }
}

impl Context {
    pub fn reserve_bigint(&mut self, bits: u64) -> Completion<()> {
        if bits > MOST_BITS {
            return Err(self.range_error("Maximum BigInt size exceeded"));
        }
        // Room for the result, and as much again twice over for the working.
        self.reserve(bits as usize / 8 * 3)
    }

    pub(super) fn bigint_arithmetic(
        &mut self,
        op: ArithmeticOp,
        x: &BigInt,
        y: &BigInt,
    ) -> Completion<BigInt> {
        use ArithmeticOp::*;
        let amount = y.magnitude().to_u64().unwrap_or(u64::MAX);
        let is_shift_left = (op == ShiftLeft) != y.is_negative();
        let bits = match op {
            Divide | Remainder if y.is_zero() => return Err(self.range_error("Division by zero")),
            Power if y.is_negative() => return Err(self.range_error("Exponent must be non-negative")),
            ShiftRightUnsigned => {
                return Err(self.type_error("BigInts have no unsigned right shift, use >> instead"));
            }
            Power if x.bits() <= 1 => 1,
            Power => (x.bits() - 1).saturating_mul(amount),
            Multiply => x.bits() + y.bits(),
            ShiftLeft | ShiftRight if is_shift_left && !x.is_zero() => x.bits().saturating_add(amount),
            _ => x.bits().max(y.bits()),
        };
        self.reserve_bigint(bits)?;
        let apply = move |x: &BigInt, y: &BigInt| match op {
            Add => x + y,
            Subtract => x - y,
            Multiply => x * y,
            Divide => x / y,
            Remainder => x % y,
            // Only whether the exponent is zero or odd matters to 0, 1 and -1.
            Power if x.bits() <= 1 => x.pow(if y.is_zero() { 0 } else { 2 + u32::from(y.bit(0)) }),
            Power => x.pow(amount as u32),
            ShiftLeft | ShiftRight | ShiftRightUnsigned if is_shift_left => x << amount.min(MOST_BITS),
            ShiftLeft | ShiftRight | ShiftRightUnsigned => x >> amount.min(MOST_BITS + 1),
            BitAnd => x & y,
            BitOr => x | y,
            BitXor => x ^ y,
        };
        let is_slow =
            op == Power || matches!(op, Multiply | Divide | Remainder) && x.bits().min(y.bits()) > 1 << 10;
        if is_slow && bits > SLOW_BITS {
            let (x, y) = (x.clone(), y.clone());
            return self.offload(move || apply(&x, &y));
        }
        Ok(apply(x, y))
    }

    pub fn bigint_to_string(&mut self, integer: &BigInt, radix: u32) -> Completion<Text> {
        self.reserve_text(integer.bits() as usize / radix.ilog2() as usize, true)?;
        if integer.bits() <= SLOW_BITS {
            return Ok(integer.to_str_radix(radix).into());
        }
        let integer = integer.clone();
        self.offload(move || integer.to_str_radix(radix)).map(Text::from)
    }

    /// [StringToBigInt](https://tc39.es/ecma262/2026/#sec-stringtobigint)
    pub fn string_to_bigint(&mut self, string: Str) -> Completion<Option<Value>> {
        let result = self.step(Rule::StringToBigInt, &[string.into()], |cx| {
            match cx.parse_bigint(&cx.heap.text(string))? {
                Some(integer) => Ok(cx.heap.bigint(integer)),
                None => {
                    cx.cite(Rule::StringIsNoBigInt);
                    cx.remark_on_bigint_numeral(string);
                    Ok(Value::UNDEFINED)
                }
            }
        });
        result.map(Value::defined)
    }

    fn parse_bigint(&mut self, text: &Text) -> Completion<Option<BigInt>> {
        let text = text.trim(true, true);
        let Units::Narrow(units) = text.units() else { return Ok(None) };
        let (sign, (radix, digits)) = match units {
            [] => return Ok(Some(BigInt::ZERO)),
            [b'-', digits @ ..] => (-1, (10, digits)),
            [b'+', digits @ ..] => (1, (10, digits)),
            _ => (1, split_radix_prefix(units).unwrap_or((10, units))),
        };
        if !are_digits(digits, radix) {
            return Ok(None);
        }
        let bits = digits.len() as u64 * u64::from(radix.ilog2());
        self.reserve_bigint(bits)?;
        let digits = digits.to_vec();
        let parse = move || BigInt::parse_bytes(&digits, radix).map(|integer| integer * sign);
        if bits > SLOW_BITS { self.offload(parse) } else { Ok(parse()) }
    }

    /// [ToBigInt](https://tc39.es/ecma262/2026/#sec-tobigint)
    #[allow(clippy::wrong_self_convention, reason = "this is the spec's name")]
    pub fn to_bigint(&mut self, value: Value) -> Completion<Rc<BigInt>> {
        let primitive = self.to_primitive(value, Hint::Number)?;
        if let Some(integer) = primitive.as_bigint() {
            return Ok(self.heap.bigint_of(integer));
        }
        let converted = self.step(Rule::ToBigInt, &[primitive], |cx| {
            let (integer, kind) = match primitive.kind() {
                Kind::Boolean(boolean) => return Ok(cx.heap.bigint(BigInt::from(u8::from(boolean)))),
                Kind::String(string) => (cx.string_to_bigint(string)?, NativeError::Syntax),
                _ => (None, NativeError::Type),
            };
            integer.ok_or_else(|| {
                let message = format!("Cannot convert {} to a BigInt", cx.describe(primitive));
                cx.error(kind, message)
            })
        })?;
        self.to_bigint(converted)
    }
}
