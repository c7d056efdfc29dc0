//! `==`, `===` and their relatives.
//!
//! `x` is the left operand throughout. The spec's own call passes them the other way round, which changes no result.

use std::cmp::Ordering;

use super::{Completion, Context, bigint};
use crate::{
    base::operator::EqualityOp,
    heap::{Kind, Value},
    trace::{Hint, Rule, Type},
};

impl Context {
    /// [IsLooselyEqual](https://tc39.es/ecma262/2026/#sec-islooselyequal), which is ES5.1 §11.9.3 with Symbol and
    /// BigInt added. The numbers are ES5.1's.
    pub fn is_loosely_equal(&mut self, x: Value, y: Value) -> Completion<bool> {
        use Type::*;
        let operands = &[x, y];
        match (x.type_of(), y.type_of()) {
            // 1. The same type: compare as `===` does.
            (left, right) if left == right => {
                self.step(Rule::SameType, operands, move |cx| Ok(cx.is_strictly_equal(x, y)))
            }

            // 2, 3. null and undefined equal each other.
            (Null, Undefined) => Ok(self.conclude(Rule::NullAndUndefined, operands, true)),
            (Undefined, Null) => Ok(self.conclude(Rule::UndefinedAndNull, operands, true)),

            // 4, 5. A string that meets a number becomes a number.
            (Number, String) => self.step(Rule::NumberAndString, operands, move |cx| {
                let y = cx.to_number(y)?;
                cx.is_loosely_equal(x, Value::float(y))
            }),
            (String, Number) => self.step(Rule::StringAndNumber, operands, move |cx| {
                let x = cx.to_number(x)?;
                cx.is_loosely_equal(Value::float(x), y)
            }),

            // ES2026 7, 8. A string that meets a BigInt becomes a BigInt, if it can.
            (BigInt, String) => self.bigint_equals_string(x, y),
            (String, BigInt) => {
                self.step(Rule::StringAndBigInt, operands, move |cx| cx.is_loosely_equal(y, x))
            }

            // 6, 7. A boolean becomes a number, whatever it meets.
            (Boolean, _) => self.step(Rule::BooleanOnLeft, operands, move |cx| {
                let x = cx.to_number(x)?;
                cx.is_loosely_equal(Value::float(x), y)
            }),
            (_, Boolean) => self.step(Rule::BooleanOnRight, operands, move |cx| {
                let y = cx.to_number(y)?;
                cx.is_loosely_equal(x, Value::float(y))
            }),

            // 8, 9. An object becomes a primitive, unless it meets null or undefined.
            (String | Number | BigInt | Symbol, Object) => {
                self.step(Rule::ObjectOnRight, operands, move |cx| {
                    let y = cx.to_primitive(y, Hint::Default)?;
                    cx.is_loosely_equal(x, y)
                })
            }
            (Object, String | Number | BigInt | Symbol) => {
                self.step(Rule::ObjectOnLeft, operands, move |cx| {
                    let x = cx.to_primitive(x, Hint::Default)?;
                    cx.is_loosely_equal(x, y)
                })
            }

            // ES2026 13. A BigInt and a number are compared by their exact values.
            (BigInt, Number) | (Number, BigInt) => Ok(self.bigint_equals_number(x, y)),

            // 10. Nothing else is equal.
            _ => Ok(self.conclude(Rule::NoRuleApplies, operands, false)),
        }
    }

    /// ES2026's step 7.
    #[cold]
    fn bigint_equals_string(&mut self, x: Value, y: Value) -> Completion<bool> {
        self.step(Rule::BigIntAndString, &[x, y], |cx| {
            match cx.to_string_value(y).and_then(|text| cx.string_to_bigint(text))? {
                Some(y) => cx.is_loosely_equal(x, y),
                None => {
                    cx.cite(Rule::BigIntAndBadString);
                    Ok(false)
                }
            }
        })
    }

    /// ES2026's step 13, with the operands either way round.
    #[cold]
    fn bigint_equals_number(&mut self, x: Value, y: Value) -> bool {
        let number = x.as_number().or(y.as_number()).unwrap_or(f64::NAN);
        let order = x
            .as_bigint()
            .or(y.as_bigint())
            .and_then(|integer| bigint::compare(&self.heap.bigint_of(integer), number));
        let rule = match order {
            _ if !number.is_finite() => Rule::BigIntAndNonFinite,
            Some(Ordering::Equal) => Rule::BigIntEqualsNumber,
            _ => Rule::BigIntIsNotNumber,
        };
        self.conclude(rule, &[x, y], rule == Rule::BigIntEqualsNumber)
    }

    /// [IsStrictlyEqual](https://tc39.es/ecma262/2026/#sec-isstrictlyequal), ES5.1 §11.9.6.
    #[inline(always)]
    pub fn is_strictly_equal(&mut self, x: Value, y: Value) -> bool {
        if self.is_tracing() { self.trace_strict_equality(x, y) } else { self.is_identical(x, y) }
    }

    #[cold]
    fn trace_strict_equality(&mut self, x: Value, y: Value) -> bool {
        let (rule, is_equal) = self.compare_strictly(x, y);
        self.conclude_with(rule, &[x, y], is_equal, |cx| cx.remark_on_inequality(rule, x, y))
    }

    /// Which step of IsStrictlyEqual decides, and how.
    #[inline(always)]
    fn compare_strictly(&self, x: Value, y: Value) -> (Rule, bool) {
        use Kind::*;
        let heap = &self.heap;
        let either = |is_equal, same, different| (if is_equal { same } else { different }, is_equal);
        match (x.kind(), y.kind()) {
            (Undefined, Undefined) => (Rule::BothUndefined, true),
            (Null, Null) => (Rule::BothNull, true),
            (Number(x), Number(y)) => (number_rule(x, y), x == y),
            (BigInt(x), BigInt(y)) => (Rule::BothBigInts, heap.bigint_of(x) == heap.bigint_of(y)),
            (String(x), String(y)) => {
                either(heap.is_same_text(x, y), Rule::SameString, Rule::DifferentStrings)
            }
            (Boolean(x), Boolean(y)) => either(x == y, Rule::SameBoolean, Rule::DifferentBooleans),
            (Symbol(x), Symbol(y)) => {
                either(heap.symbol_of(x) == heap.symbol_of(y), Rule::SameIdentity, Rule::DifferentIdentities)
            }
            (Object(x), Object(y)) => {
                either(heap.is_same_object(x, y), Rule::SameIdentity, Rule::DifferentIdentities)
            }
            _ => (Rule::DifferentTypes, false),
        }
    }

    /// The [equality operators](https://tc39.es/ecma262/2026/#sec-equality-operators-runtime-semantics-evaluation).
    #[inline(always)]
    pub fn equality(&mut self, op: EqualityOp, x: Value, y: Value) -> Completion<bool> {
        let (is_equal, negation) = match op {
            EqualityOp::Loose => return self.is_loosely_equal(x, y),
            EqualityOp::Strict => return Ok(self.is_strictly_equal(x, y)),
            EqualityOp::LooseNot => (self.is_loosely_equal(x, y)?, Rule::LooseNot),
            EqualityOp::StrictNot => (self.is_strictly_equal(x, y), Rule::StrictNot),
        };
        Ok(self.conclude(negation, &[is_equal.into()], !is_equal))
    }

    /// `===`, for where it is not being explained.
    #[inline(always)]
    pub fn is_identical(&self, x: Value, y: Value) -> bool {
        if !x.is_handle() {
            return x.as_number().map_or(x.is_same_constant(y), |x| Some(x) == y.as_number());
        }
        match (x.as_object(), y.as_object(), x.as_string(), y.as_string()) {
            (Some(x), Some(y), ..) => self.heap.is_same_object(x, y),
            (.., Some(x), Some(y)) => self.heap.is_same_text(x, y),
            _ => x.has_tag_of(y) && self.are_rare_values_identical(x, y),
        }
    }

    #[inline(never)]
    fn are_rare_values_identical(&self, x: Value, y: Value) -> bool {
        self.compare_strictly(x, y).1
    }

    /// [SameValue](https://tc39.es/ecma262/2026/#sec-samevalue), which is `Object.is`.
    pub fn same_value(&self, x: Value, y: Value) -> bool {
        match (x.as_number(), y.as_number()) {
            (Some(x), Some(y)) => x.to_bits() == y.to_bits() || x.is_nan() && y.is_nan(),
            _ => self.is_identical(x, y),
        }
    }

    /// [SameValueZero](https://tc39.es/ecma262/2026/#sec-samevaluezero)
    pub fn same_value_zero(&self, x: Value, y: Value) -> bool {
        self.is_identical(x, y) || self.same_value(x, y)
    }
}

/// The step of [Number::equal](https://tc39.es/ecma262/2026/#sec-numeric-types-number-equal) that decides.
#[inline(always)]
fn number_rule(x: f64, y: f64) -> Rule {
    match x == y {
        _ if x.is_nan() => Rule::NaNOnLeft,
        _ if y.is_nan() => Rule::NaNOnRight,
        true if x.to_bits() == y.to_bits() => Rule::SameNumber,
        true if y.is_sign_negative() => Rule::ZeroAndMinusZero,
        true => Rule::MinusZeroAndZero,
        false => Rule::DifferentNumbers,
    }
}
