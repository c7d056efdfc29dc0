//! Why arithmetic on numbers did not give what it would on paper.

use crate::{
    base::{
        decimal::{Decimal, EXACT_INTEGERS},
        operator::ArithmeticOp,
    },
    runtime::Context,
    trace::{Oddity, Remark},
};

/// An exact result of more digits than this says nothing to a reader.
const MOST_DIGITS: usize = 12;

impl Context {
    #[inline]
    pub fn remark_on_arithmetic(&mut self, op: ArithmeticOp, x: f64, y: f64, result: f64) {
        if self.is_recording()
            && let Some(remark) = remark_on(op, x, y, result)
        {
            self.remark(remark);
        }
    }
}

#[cold]
fn remark_on(op: ArithmeticOp, x: f64, y: f64, result: f64) -> Option<Remark> {
    use ArithmeticOp::*;
    let oddity = match op {
        ShiftLeft | ShiftRight | ShiftRightUnsigned if y >= 32.0 => {
            return Some(Remark::ShiftCount(y as u32 % 32));
        }
        ShiftLeft if x > 0.0 && result < 0.0 => Oddity::SignBit,
        ShiftLeft | ShiftRight | ShiftRightUnsigned | BitAnd | BitOr | BitXor => return None,
        _ if result.is_nan() && (x.is_nan() || y.is_nan()) => Oddity::NaNOperand,
        Remainder if y == 0.0 => Oddity::RemainderOfZero,
        Power if result.is_nan() && y.is_finite() => Oddity::RootOfNegative,
        _ if result.is_nan() => Oddity::Indeterminate,
        _ if !x.is_finite() || !y.is_finite() => return None,
        Divide if y == 0.0 => Oddity::DivisionByZero,
        Power if x == 0.0 && y < 0.0 => Oddity::DivisionByZero,
        _ if result.is_infinite() => Oddity::Overflow,
        Remainder if x < 0.0 && x.fract() == 0.0 && y.fract() == 0.0 => Oddity::NegativeRemainder,
        _ => rounding(op, x, y, result)?,
    };
    Some(Remark::Arithmetic(oddity))
}

fn rounding(op: ArithmeticOp, x: f64, y: f64, result: f64) -> Option<Oddity> {
    let are_whole = x.fract() == 0.0 && y.fract() == 0.0 && result.abs() >= EXACT_INTEGERS;
    let [x, y, result] = [x, y, result].map(Decimal::printed);
    if op == ArithmeticOp::Divide {
        return result
            .apply(ArithmeticOp::Multiply, &y)?
            .compare(&x)
            .is_ne()
            .then_some(Oddity::RoundedFraction(None));
    }
    let exact = x.apply(op, &y).filter(|exact| exact.compare(&result).is_ne())?;
    let is_short = exact.digit_count() <= MOST_DIGITS && exact.exponent().abs() <= MOST_DIGITS as i32;
    Some(if are_whole {
        Oddity::RoundedInteger
    } else {
        Oddity::RoundedFraction(is_short.then(|| exact.to_string()))
    })
}
