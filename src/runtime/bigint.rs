//! [The BigInt type](https://tc39.es/ecma262/2026/#sec-ecmascript-language-types-bigint-type): its arithmetic and
//! its conversions, within the limits on size and time.

use std::{cmp::Ordering, rc::Rc};

use num_bigint::{BigInt, Sign};
use num_traits::{FromPrimitive, Signed, ToPrimitive, Zero};

use super::{Completion, Context, NativeError};
use crate::{
    base::{
        big,
        number::{are_digits, split_radix_prefix},
        operator::ArithmeticOp,
        text::{Text, Units},
    },
    heap::{Kind, Str, Value},
    trace::{Hint, Rule},
};

/// V8's limit.
const MOST_BITS: u64 = 1 << 30;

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
        // Room for the result, and as much again three times over for the working.
        self.reserve(bits as usize / 8 * 4)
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
        let (x_size, y_size) = (x.magnitude(), y.magnitude());
        self.with_checkpoint(|checkpoint| {
            Ok(match op {
                Add => x + y,
                Subtract => x - y,
                Multiply => {
                    BigInt::from_biguint(x.sign() * y.sign(), big::multiply(x_size, y_size, checkpoint)?)
                }
                Divide => {
                    BigInt::from_biguint(x.sign() * y.sign(), big::divide(x_size, y_size, checkpoint)?.0)
                }
                Remainder => BigInt::from_biguint(x.sign(), big::divide(x_size, y_size, checkpoint)?.1),
                // Only whether the exponent is zero or odd matters to 0, 1 and -1.
                Power if x.bits() <= 1 => x.pow(if y.is_zero() { 0 } else { 2 + u32::from(y.bit(0)) }),
                Power => {
                    let sign = if y.bit(0) { x.sign() } else { Sign::Plus };
                    BigInt::from_biguint(sign, big::power(x_size, amount, checkpoint)?)
                }
                ShiftLeft | ShiftRight | ShiftRightUnsigned if is_shift_left => x << amount.min(MOST_BITS),
                ShiftLeft | ShiftRight | ShiftRightUnsigned => x >> amount.min(MOST_BITS + 1),
                BitAnd => x & y,
                BitOr => x | y,
                BitXor => x ^ y,
            })
        })
    }

    pub fn bigint_to_string(&mut self, integer: &BigInt, radix: u32) -> Completion<Text> {
        self.reserve_text(integer.bits() as usize / radix.ilog2() as usize, true)?;
        let digits =
            self.with_checkpoint(|checkpoint| big::to_digits(integer.magnitude(), radix, checkpoint))?;
        Ok(if integer.is_negative() { format!("-{digits}") } else { digits }.into())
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
        let size = self.with_checkpoint(|checkpoint| big::from_digits(digits, radix, checkpoint))?;
        Ok(Some(BigInt::from(size) * sign))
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
