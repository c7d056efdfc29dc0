//! `+`, the other arithmetic and bitwise operators, and the unary ones.

use std::rc::Rc;

use num_bigint::BigInt;

use super::{Completion, Context};
use crate::{
    base::{
        number::wrap_to_int32,
        operator::{ArithmeticOp, BinaryOp, UnaryOp, UpdateOp},
    },
    heap::{Str, Value},
    trace::{
        Hint, Oddity, Remark, Rule,
        Side::{Left, Right},
    },
};

#[derive(Clone)]
pub enum Numeric {
    Number(f64),
    BigInt(Rc<BigInt>),
}

impl Numeric {
    #[inline]
    pub fn into_value(self, cx: &mut Context) -> Value {
        match self {
            Self::Number(number) => number.into(),
            Self::BigInt(integer) => cx.heap.bigint(integer),
        }
    }
}

/// How much of a number an operator uses.
#[derive(Clone, Copy)]
enum Width {
    Full,
    Int32,
    Uint32,
}

impl Width {
    fn of_operands(op: ArithmeticOp) -> [Self; 2] {
        use ArithmeticOp::*;
        match op {
            Add | Subtract | Multiply | Divide | Remainder | Power => [Self::Full; 2],
            BitAnd | BitOr | BitXor => [Self::Int32; 2],
            ShiftLeft | ShiftRight => [Self::Int32, Self::Uint32],
            ShiftRightUnsigned => [Self::Uint32; 2],
        }
    }
}

impl Context {
    #[inline(always)]
    pub fn binary(&mut self, op: BinaryOp, left: Value, right: Value) -> Completion<Value> {
        match op {
            BinaryOp::Equality(op) => self.equality(op, left, right).map(Value::from),
            BinaryOp::Relational(op) => self.relation(op, left, right).map(Value::from),
            BinaryOp::Arithmetic(ArithmeticOp::Add) => self.add(left, right),
            BinaryOp::Arithmetic(op) => {
                self.step(Rule::OperandsToNumeric, &[left, right], |cx| cx.apply_numeric(op, left, right))
            }
            BinaryOp::In => self.has_key(right, left).map(Value::from),
            BinaryOp::InstanceOf => self.instanceof_operator(left, right).map(Value::from),
        }
    }

    /// `+`, by [ApplyStringOrNumericBinaryOperator](https://tc39.es/ecma262/2026/#sec-applystringornumericbinaryoperator).
    /// The numbers are those of ES5.1 §11.6.1.
    fn add(&mut self, left: Value, right: Value) -> Completion<Value> {
        self.step(Rule::AddendsToPrimitive, &[left, right], |cx| {
            // 5, 6. Both become primitives, with no preference for either type.
            let left = cx.on(Left, |cx| cx.to_primitive(left, Hint::Default))?;
            let right = cx.on(Right, |cx| cx.to_primitive(right, Hint::Default))?;
            // 7. If either is a string, both become strings.
            if left.as_string().is_some() || right.as_string().is_some() {
                cx.cite(Rule::Concatenate);
                let left = cx.on(Left, |cx| cx.to_string_value(left))?;
                let right = cx.on(Right, |cx| cx.to_string_value(right))?;
                return cx.concatenate(left, right);
            }
            // 8. Otherwise both become numbers.
            cx.cite(Rule::Add);
            cx.apply_numeric(ArithmeticOp::Add, left, right)
        })
    }

    pub fn concatenate(&mut self, left: Str, right: Str) -> Completion<Value> {
        let (left_length, left_is_wide) = self.heap.measure(left);
        let (right_length, right_is_wide) = self.heap.measure(right);
        // A rope is small, but there must be room to flatten it.
        self.reserve_text(left_length + right_length, left_is_wide || right_is_wide)?;
        Ok(self.heap.concatenate(left, right))
    }

    fn apply_numeric(&mut self, op: ArithmeticOp, left: Value, right: Value) -> Completion<Value> {
        let left = self.on(Left, |cx| cx.to_numeric(left))?;
        let right = self.on(Right, |cx| cx.to_numeric(right))?;
        self.cite(rule_of(op));
        match (left, right) {
            (Numeric::Number(x), Numeric::Number(y)) => {
                let [x_width, y_width] = Width::of_operands(op);
                let x = self.on(Left, |cx| cx.narrow(x, x_width))?;
                let y = self.on(Right, |cx| cx.narrow(y, y_width))?;
                let result = number_arithmetic(op, x, y);
                self.remark_on_arithmetic(op, x, y, result);
                Ok(result.into())
            }
            (Numeric::BigInt(x), Numeric::BigInt(y)) => {
                let result = self.bigint_arithmetic(op, &x, &y);
                if result.is_err() {
                    self.cite(Rule::BigIntArithmetic);
                } else if self.is_recording()
                    && op == ArithmeticOp::Divide
                    && result.as_ref().is_ok_and(|quotient| quotient * &*y != *x)
                {
                    self.remark(Remark::Arithmetic(Oddity::DroppedFraction));
                }
                Ok(self.heap.bigint(result?))
            }
            _ => {
                self.cite(Rule::MixedNumerics);
                Err(self.type_error("Cannot mix BigInt and other types, use explicit conversions"))
            }
        }
    }

    fn narrow(&mut self, number: f64, width: Width) -> Completion<f64> {
        match width {
            Width::Full => Ok(number),
            Width::Int32 => self.to_int32(Value::float(number)).map(f64::from),
            Width::Uint32 => self.to_uint32(Value::float(number)).map(f64::from),
        }
    }

    /// The [unary operators](https://tc39.es/ecma262/2026/#sec-unary-operators) that convert their operand.
    pub fn unary(&mut self, op: UnaryOp, operand: Value) -> Completion<Value> {
        match op {
            UnaryOp::Plus => self.to_number(operand).map(Value::from),
            UnaryOp::Not => {
                let is_truthy = self.to_boolean(operand);
                Ok(self
                    .conclude(
                        if is_truthy { Rule::NotTrue } else { Rule::NotFalse },
                        &[is_truthy.into()],
                        !is_truthy,
                    )
                    .into())
            }
            UnaryOp::Minus => self.step(Rule::Negate, &[operand], |cx| match cx.to_numeric(operand)? {
                Numeric::Number(number) => Ok((-number).into()),
                Numeric::BigInt(integer) => Ok(cx.heap.bigint(-&*integer)),
            }),
            UnaryOp::BitNot => {
                self.step(Rule::BitwiseNot, &[operand], |cx| match cx.to_numeric(operand)? {
                    Numeric::Number(number) => Ok((!cx.to_int32(Value::float(number))?).into()),
                    Numeric::BigInt(integer) => Ok(cx.heap.bigint(!&*integer)),
                })
            }
        }
    }

    /// [`++` and `--`](https://tc39.es/ecma262/2026/#sec-update-expressions): the old value as a number, and the new.
    pub fn update(&mut self, op: UpdateOp, is_prefix: bool, operand: Value) -> Completion<[Value; 2]> {
        let (rule, change) = match (op, is_prefix) {
            (UpdateOp::Increment, false) => (Rule::PostfixIncrement, 1),
            (UpdateOp::Decrement, false) => (Rule::PostfixDecrement, -1),
            (UpdateOp::Increment, true) => (Rule::PrefixIncrement, 1),
            (UpdateOp::Decrement, true) => (Rule::PrefixDecrement, -1),
        };
        let old = self.to_numeric(operand)?;
        let new = match &old {
            Numeric::Number(number) => Numeric::Number(number + f64::from(change)),
            Numeric::BigInt(integer) => Numeric::BigInt(Rc::new(&**integer + change)),
        };
        let (old, new) = (old.into_value(self), new.into_value(self));
        self.conclude(rule, &[old], new);
        if !is_prefix {
            self.conclude(
                if op == UpdateOp::Increment { Rule::OldValueOfIncrement } else { Rule::OldValueOfDecrement },
                &[old],
                old,
            );
        }
        Ok([old, new])
    }
}

fn rule_of(op: ArithmeticOp) -> Rule {
    use ArithmeticOp::*;
    match op {
        Add => Rule::Add,
        Subtract => Rule::Subtract,
        Multiply | Divide | Remainder => Rule::Multiplicative,
        Power => Rule::Power,
        ShiftLeft => Rule::ShiftLeft,
        ShiftRight => Rule::ShiftRight,
        ShiftRightUnsigned => Rule::ShiftRightUnsigned,
        BitAnd | BitOr | BitXor => Rule::Bitwise,
    }
}

/// The operations of [the Number type](https://tc39.es/ecma262/2026/#sec-ecmascript-language-types-number-type).
#[inline(always)]
pub fn number_arithmetic(op: ArithmeticOp, x: f64, y: f64) -> f64 {
    use ArithmeticOp::*;
    let bits = wrap_to_int32;
    match op {
        Add => x + y,
        Subtract => x - y,
        Multiply => x * y,
        Divide => x / y,
        Remainder => remainder(x, y),
        // Unlike C's `pow`, 1 to an infinite or NaN power is NaN.
        Power if x.abs() == 1.0 && !y.is_finite() => f64::NAN,
        Power => x.powf(y),
        ShiftLeft => bits(x).wrapping_shl(bits(y) as u32).into(),
        ShiftRight => bits(x).wrapping_shr(bits(y) as u32).into(),
        ShiftRightUnsigned => (bits(x) as u32).wrapping_shr(bits(y) as u32).into(),
        BitAnd => (bits(x) & bits(y)).into(),
        BitOr => (bits(x) | bits(y)).into(),
        BitXor => (bits(x) ^ bits(y)).into(),
    }
}

#[inline]
fn remainder(x: f64, y: f64) -> f64 {
    // Shortcut: dividing integers is far quicker than `fmod`.
    let whole_x = x as i64;
    let whole_y = y as i64;
    let are_whole = whole_x as f64 == x && whole_y as f64 == y && whole_x.max(whole_y) < i64::MAX;
    if are_whole && whole_x > 0 && whole_y > 0 { (whole_x % whole_y) as f64 } else { x % y }
}

/// A shortcut for [`number_arithmetic`], for when the operands and the result are all 32-bit integers.
#[inline(always)]
pub fn integer_arithmetic(op: ArithmeticOp, x: i32, y: i32) -> Option<i32> {
    use ArithmeticOp::*;
    match op {
        Add => x.checked_add(y),
        Subtract => x.checked_sub(y),
        // A zero from a negative operand is -0.
        Multiply => x.checked_mul(y).filter(|&product| product != 0 || x | y >= 0),
        Remainder => (x >= 0 && y > 0).then(|| (x as u32 % y as u32) as i32),
        Divide | Power => None,
        ShiftLeft => Some(x.wrapping_shl(y as u32)),
        ShiftRight => Some(x.wrapping_shr(y as u32)),
        ShiftRightUnsigned => (x as u32).wrapping_shr(y as u32).try_into().ok(),
        BitAnd => Some(x & y),
        BitOr => Some(x | y),
        BitXor => Some(x ^ y),
    }
}
