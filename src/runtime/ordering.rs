//! `<`, `>`, `<=` and `>=`.

use std::cmp::Ordering;

use super::{Completion, Context, Numeric, bigint};
use crate::{
    base::{operator::RelationalOp, text::Text},
    heap::{Kind, Value},
    trace::{
        Hint, Rule,
        Side::{Left, Right},
    },
};

impl Context {
    /// The [relational operators](https://tc39.es/ecma262/2026/#sec-relational-operators-runtime-semantics-evaluation).
    /// Each is a question about `<`, whose answer may be that there is no order.
    pub fn relation(&mut self, op: RelationalOp, left: Value, right: Value) -> Completion<bool> {
        let (rule, answer, wanted) = match op {
            RelationalOp::Less => (Rule::Less, self.is_less_than(left, right, true)?, true),
            RelationalOp::Greater => (Rule::Greater, self.is_less_than(right, left, false)?, true),
            RelationalOp::LessOrEqual => (Rule::LessOrEqual, self.is_less_than(right, left, false)?, false),
            RelationalOp::GreaterOrEqual => {
                (Rule::GreaterOrEqual, self.is_less_than(left, right, true)?, false)
            }
        };
        Ok(self.conclude(rule, &[answer.map_or(Value::UNDEFINED, Value::from)], answer == Some(wanted)))
    }

    /// [IsLessThan](https://tc39.es/ecma262/2026/#sec-islessthan), ES5.1 §11.8.5. The numbers are ES2026's.
    fn is_less_than(&mut self, x: Value, y: Value, is_left_first: bool) -> Completion<Option<bool>> {
        self.step(if is_left_first { Rule::LeftFirst } else { Rule::RightFirst }, &[x, y], |cx| {
            // 1, 2. Both become primitives, in the order they were written.
            let mut primitive = |side, value| cx.on(side, |cx| cx.to_primitive(value, Hint::Number));
            let (x, y) = if is_left_first {
                (primitive(Left, x)?, primitive(Right, y)?)
            } else {
                let y = primitive(Right, y)?;
                (primitive(Left, x)?, y)
            };

            let (rule, answer) = match (x.kind(), y.kind()) {
                // 3. Two strings are ordered by their code units.
                (Kind::String(x), Kind::String(y)) => {
                    cx.remark_on_text_order(x, y);
                    order_strings(&cx.heap.text(x), &cx.heap.text(y))
                }
                // 4, 5. A string that meets a BigInt becomes one, if it can.
                (Kind::BigInt(_), Kind::String(y)) => match cx.on(Right, |cx| cx.string_to_bigint(y))? {
                    Some(y) => (Rule::BigIntBelowString, cx.order_numerics(x, y)?.1),
                    None => (Rule::BigIntBelowBadString, None),
                },
                (Kind::String(x), Kind::BigInt(_)) => match cx.on(Left, |cx| cx.string_to_bigint(x))? {
                    Some(x) => (Rule::StringBelowBigInt, cx.order_numerics(x, y)?.1),
                    None => (Rule::BadStringBelowBigInt, None),
                },
                // 7 to 15. Anything else is ordered as numbers.
                _ => {
                    cx.cite(Rule::NumericOperands);
                    cx.order_numerics(x, y)?
                }
            };
            cx.cite(rule);
            Ok(answer)
        })
    }

    fn order_numerics(&mut self, x: Value, y: Value) -> Completion<(Rule, Option<bool>)> {
        let x = self.on(Left, |cx| cx.to_numeric(x))?;
        let y = self.on(Right, |cx| cx.to_numeric(y))?;
        let (order, number) = match (x, y) {
            (Numeric::Number(x), Numeric::Number(y)) => {
                return Ok((number_rule(x, y), x.partial_cmp(&y).map(Ordering::is_lt)));
            }
            (Numeric::BigInt(x), Numeric::BigInt(y)) => return Ok((Rule::OrderedBigInts, Some(x < y))),
            (Numeric::BigInt(x), Numeric::Number(y)) => (bigint::compare(&x, y), y),
            (Numeric::Number(x), Numeric::BigInt(y)) => (bigint::compare(&y, x).map(Ordering::reverse), x),
        };
        let answer = order.map(Ordering::is_lt);
        let rule = match (answer, number.is_infinite()) {
            (None, _) => Rule::BigIntAgainstNaN,
            (Some(true), true) => Rule::InfinitelyLess,
            (Some(false), true) => Rule::InfinitelyGreater,
            (Some(true), false) => Rule::ExactlyLess,
            (Some(false), false) => Rule::ExactlyNotLess,
        };
        Ok((rule, answer))
    }
}

fn order_strings(x: &Text, y: &Text) -> (Rule, Option<bool>) {
    match x.iter().zip(y.iter()).find(|(x, y)| x != y) {
        Some((x, y)) if x < y => (Rule::UnitIsLess, Some(true)),
        Some(_) => (Rule::UnitIsGreater, Some(false)),
        None if x.len() < y.len() => (Rule::ShorterPrefix, Some(true)),
        None => (Rule::NoShorterPrefix, Some(false)),
    }
}

/// The step of [Number::lessThan](https://tc39.es/ecma262/2026/#sec-numeric-types-number-lessThan) that decides.
fn number_rule(x: f64, y: f64) -> Rule {
    match (x, y) {
        _ if x.is_nan() => Rule::NaNBelow,
        _ if y.is_nan() => Rule::BelowNaN,
        _ if x.to_bits() == y.to_bits() => Rule::BelowItself,
        _ if x == y && y.is_sign_negative() => Rule::ZeroBelowMinusZero,
        _ if x == y => Rule::MinusZeroBelowZero,
        (f64::INFINITY, _) => Rule::InfinityBelow,
        (_, f64::INFINITY) => Rule::BelowInfinity,
        (_, f64::NEG_INFINITY) => Rule::BelowMinusInfinity,
        (f64::NEG_INFINITY, _) => Rule::MinusInfinityBelow,
        _ if x < y => Rule::NumberIsLess,
        _ => Rule::NumberIsGreater,
    }
}
