//! Numbers as the decimals that people write, with exact arithmetic to compare a machine's with.

use std::{cmp::Ordering, fmt};

use num_bigint::BigInt;
use num_traits::{FromPrimitive, Signed, Zero};

use super::{number::split_radix_prefix, operator::ArithmeticOp};

/// Every integer up to this size is a number. Past it, only some are.
pub const EXACT_INTEGERS: f64 = (1_u64 << 53) as f64;

/// `digits` times ten to the power `exponent`.
#[derive(Debug, Clone)]
pub struct Decimal {
    digits: BigInt,
    exponent: i32,
}

impl Decimal {
    /// The shortest decimal that reads as this finite number, which is how it prints.
    pub fn printed(number: f64) -> Self {
        let scientific = format!("{number:e}");
        let (mantissa, exponent) = scientific.split_once('e').unwrap_or_default();
        let fraction_length = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
        Self {
            digits: mantissa.replace('.', "").parse().unwrap_or_default(),
            exponent: exponent.parse::<i32>().unwrap_or(0) - fraction_length,
        }
    }

    /// The power of ten of the last digit.
    pub fn exponent(&self) -> i32 {
        self.exponent
    }

    pub fn ends_in_five(&self) -> bool {
        self.digits.abs() % 10 == BigInt::from(5)
    }

    pub fn digit_count(&self) -> usize {
        self.digits.abs().to_string().trim_end_matches('0').len()
    }

    fn aligned(&self, other: &Self) -> (BigInt, BigInt, i32) {
        let exponent = self.exponent.min(other.exponent);
        let scaled = |it: &Self| &it.digits * BigInt::from(10).pow((it.exponent - exponent) as u32);
        (scaled(self), scaled(other), exponent)
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        let (x, y, _) = self.aligned(other);
        x.cmp(&y)
    }

    /// `None` for an operator whose exact result need not be a decimal.
    pub fn apply(&self, op: ArithmeticOp, other: &Self) -> Option<Self> {
        let (x, y, exponent) = self.aligned(other);
        Some(match op {
            ArithmeticOp::Add => Self { digits: x + y, exponent },
            ArithmeticOp::Subtract => Self { digits: x - y, exponent },
            ArithmeticOp::Remainder if !y.is_zero() => Self { digits: x % y, exponent },
            ArithmeticOp::Multiply => {
                Self { digits: &self.digits * &other.digits, exponent: self.exponent + other.exponent }
            }
            _ => return None,
        })
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let sign = if self.digits.is_negative() { "-" } else { "" };
        let places = self.exponent.min(0).unsigned_abs() as usize;
        let zeros = if self.digits.is_zero() { 0 } else { self.exponent.max(0) as usize };
        let digits =
            format!("{:0>width$}{}", self.digits.abs().to_string(), "0".repeat(zeros), width = places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);
        match fraction.trim_end_matches('0') {
            "" => write!(formatter, "{sign}{whole}"),
            fraction => write!(formatter, "{sign}{whole}.{fraction}"),
        }
    }
}

/// Whether an integer became a number that neither is it nor prints as it.
pub fn has_lost_digits(integer: &BigInt, number: f64) -> bool {
    let written = Decimal { digits: integer.clone(), exponent: 0 };
    number.is_finite()
        && BigInt::from_f64(number).as_ref() != Some(integer)
        && Decimal::printed(number).compare(&written).is_ne()
}

/// Whether two numbers differ, but only as a short decimal does from a rounded result that was meant to be it.
#[inline]
pub fn differ_by_rounding(x: f64, y: f64) -> bool {
    const CLOSE: f64 = 1e-12;
    let gap = (x - y).abs();
    gap > 0.0 && gap < CLOSE * x.abs().max(1.0) && is_rounding(x, y, gap < CLOSE * x.abs())
}

#[cold]
fn is_rounding(x: f64, y: f64, is_relatively_close: bool) -> bool {
    const SHORT_DIGITS: usize = 10;
    // What is left when a subtraction should have cancelled out has only a few significant bits.
    let is_residue = |number: f64| number.abs() > 1e-20 && number.to_bits().trailing_zeros() >= 40;
    let is_short = |number| Decimal::printed(number).digit_count() <= SHORT_DIGITS;
    match (x == 0.0, y == 0.0) {
        (true, _) => is_residue(y),
        (_, true) => is_residue(x),
        // A large number with a few decimals, such as a time in milliseconds, is close to its neighbours by right.
        _ => {
            is_relatively_close
                && [(x, y), (y, x)].into_iter().any(|(meant, got)| {
                    is_short(meant) && got.fract() != 0.0 && Decimal::printed(got).digit_count() >= 15
                })
        }
    }
}

/// The integer that some digits spell. With a point or an exponent they are known to be approximate, and give none.
pub fn integer_in(written: &str) -> Option<BigInt> {
    let (radix, digits) = split_radix_prefix(written.as_bytes()).unwrap_or((10, written.as_bytes()));
    BigInt::parse_bytes(digits, radix)
}
