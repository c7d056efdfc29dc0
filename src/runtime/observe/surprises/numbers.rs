//! Surprises in numbers: text for a number, NaN, rounding, and bits that do not fit.

use std::cmp::Ordering;

use num_bigint::BigInt;

use crate::{
    base::{
        decimal::{EXACT_INTEGERS, has_lost_digits},
        element::ElementType,
        intent::SurpriseKind,
        number::{bigint_to_number, string_to_number},
        operator::ArithmeticOp,
        text::Text,
    },
    heap::{Kind, Value},
    runtime::Context,
    trace::{Birth, BitLoss, Cause, Misuse, Rule, Site},
};

const LONGEST_NUMERAL: usize = 24;

/// The number in a string that holds plain decimal digits and nothing else.
pub(super) fn numeric_text(cx: &Context, value: Value) -> Option<f64> {
    let string = value.as_string().filter(|&string| cx.heap.string_length(string) <= LONGEST_NUMERAL)?;
    let is_among = |unit: u16, ascii: &[u8]| u8::try_from(unit).is_ok_and(|byte| ascii.contains(&byte));
    cx.heap.with_text(string, |text| {
        let is_decimal = text.iter().all(|unit| is_among(unit, b"0123456789.-"))
            && text.iter().next_back().is_some_and(|last| is_among(last, b"0123456789"));
        is_decimal.then(|| string_to_number(text)).filter(|number| !number.is_nan())
    })
}

impl Context {
    /// A quick test, for `+` and `<` to make before they take their shortcuts for two strings.
    #[inline]
    pub fn is_numeric_text(&self, value: Value) -> bool {
        numeric_text(self, value).is_some()
    }

    /// The value of a number, a BigInt or a numeric string.
    pub fn number_in(&self, value: Value) -> Option<f64> {
        match value.kind() {
            Kind::Number(number) => Some(number),
            Kind::BigInt(integer) => Some(bigint_to_number(&self.heap.bigint_of(integer))),
            _ => numeric_text(self, value),
        }
    }

    /// How two such values are ordered, if they differ.
    pub fn order_as_numbers(&self, x: Value, y: Value) -> Option<Ordering> {
        self.number_in(x)?.partial_cmp(&self.number_in(y)?).filter(|order| order.is_ne())
    }

    /// For two numeric strings that were ordered otherwise than their numbers are.
    pub fn notice_text_order(&mut self, x: Value, y: Value, repeat: impl FnOnce(&mut Self)) {
        if self.is_open_to(SurpriseKind::TextOrder) {
            let [first, second] =
                if self.order_as_numbers(x, y) == Some(Ordering::Greater) { [x, y] } else { [y, x] }
                    .map(|text| self.show(text));
            self.surprise(Cause::TextOrder { first, second }, repeat);
        }
    }

    /// For the result of arithmetic, or of a function, on values that have only just been converted to numbers.
    #[inline]
    pub fn notice_nan(&mut self, function: Option<&Text>, operands: &[Value], result: Value) {
        if self.is_open_to(SurpriseKind::NaN) && result.as_number().is_some_and(f64::is_nan) {
            self.find_birth(function, operands);
        }
    }

    #[cold]
    fn find_birth(&mut self, function: Option<&Text>, operands: &[Value]) {
        let is_plain = |primitive: Option<Value>| {
            primitive.is_some_and(|primitive| !primitive.as_number().is_some_and(f64::is_nan))
        };
        // A NaN that was given was born elsewhere.
        if !self.notice_conversion_to_nan(operands)
            && operands.iter().all(|&operand| is_plain(self.primitive_of(operand)))
        {
            let numbers = self.show_all(&operands[..operands.len().min(3)]);
            self.surprise(
                Cause::NaN(Birth::NoAnswer { function: function.map(Text::to_string), numbers }),
                |cx| {
                    if let (Some(_), Some(&first)) = (function, operands.first()) {
                        cx.conclude(Rule::MathFunction, &[first], f64::NAN);
                    }
                },
            );
        }
    }

    /// Reports the first of some values that has only just been converted to NaN, and says whether there was one.
    pub fn notice_conversion_to_nan(&mut self, operands: &[Value]) -> bool {
        let becomes_nan = |primitive: &Value| match primitive.kind() {
            Kind::Undefined => true,
            Kind::String(string) => self.heap.with_text(string, string_to_number).is_nan(),
            _ => false,
        };
        let Some((position, primitive)) = operands
            .iter()
            .enumerate()
            .find_map(|(position, &value)| Some((position, self.primitive_of(value).filter(becomes_nan)?)))
        else {
            return false;
        };
        if !self.notice_promise(operands[position], Some(position), Misuse::Number)
            && self.is_open_to(SurpriseKind::NaN)
        {
            let birth = Birth::Converted {
                position,
                value: self.show(operands[position]),
                primitive: self.show(primitive),
            };
            self.surprise(Cause::NaN(birth), |cx| _ = cx.to_number(primitive));
        }
        true
    }

    /// For digits that have been read as a number. `repeat` reads them again.
    #[inline]
    pub fn notice_parsed(
        &mut self,
        number: f64,
        digits: impl FnOnce(&Self) -> Text,
        repeat: impl FnOnce(&mut Self),
    ) {
        if self.is_open_to(SurpriseKind::BigInteger)
            && (EXACT_INTEGERS..f64::INFINITY).contains(&number.abs())
        {
            let digits = digits(self).trim(true, true).to_string();
            if digits.parse::<BigInt>().is_ok_and(|integer| has_lost_digits(&integer, number)) {
                let cause = Cause::BigInteger { digits, number: self.show(number.into()), is_literal: false };
                self.surprise(cause, repeat);
            }
        }
    }

    /// For a value that has been stored in an element too small for it. `repeat` converts it again.
    pub fn notice_wrapped_element(
        &mut self,
        element: ElementType,
        given: Value,
        stored: Value,
        repeat: impl FnOnce(&mut Self),
    ) {
        if self.is_open_to(SurpriseKind::LostBits) && element.range().is_some() {
            let cause = Cause::WrappedElement { element, given: self.show(given), stored: self.show(stored) };
            self.surprise(cause, repeat);
        }
    }

    /// Compares a bitwise operator's result with what it would be if numbers had bits enough. `None` is `~`.
    pub(super) fn judge_bits(
        &mut self,
        site: &Site,
        op: Option<ArithmeticOp>,
        operands: &[Value],
        result: Value,
    ) {
        use ArithmeticOp::*;
        let whole = |value: &Value| {
            let primitive = self.primitive_of(*value)?;
            primitive
                .as_number()
                .or_else(|| numeric_text(self, primitive))
                .filter(|number| number.abs() < 1e30)
                .map(|number| number as i128)
        };
        if !self.is_open_to(SurpriseKind::LostBits) {
            return;
        }
        let (Some(x), Some(y), Some(actual)) =
            (operands.first().and_then(whole), operands.last().and_then(whole), whole(&result))
        else {
            return;
        };
        let exact = match op {
            None => Some(!x),
            Some(BitAnd) => Some(x & y),
            Some(BitOr) => Some(x | y),
            Some(BitXor) => Some(x ^ y),
            // Code that shifts by a negative count, or asks for an unsigned number, knows what it is doing.
            _ if y < 0 => return,
            Some(ShiftRightUnsigned) if x < 0 || y == 0 && x <= u32::MAX.into() => return,
            Some(ShiftLeft) => u32::try_from(y)
                .ok()
                .and_then(|count| x.checked_mul(2_i128.checked_pow(count)?))
                .or((x == 0).then_some(0)),
            Some(_) => Some(x >> y.min(127)),
        };
        let loss = match exact {
            Some(exact) if exact == actual => return,
            _ if matches!(op, Some(ShiftLeft | ShiftRight | ShiftRightUnsigned)) && y >= 32 => {
                BitLoss::Count(y as u32 % 32)
            }
            _ if site.intent().is_masked && (op != Some(BitAnd) || (exact == Some(0)) == (actual == 0)) => {
                return;
            }
            _ if [x, y, exact.unwrap_or(i128::MAX)].iter().all(|number| number.abs() <= u32::MAX.into())
                && exact.is_some_and(|exact| (exact < 0) != (actual < 0)) =>
            {
                BitLoss::Sign
            }
            _ => BitLoss::HighBits,
        };
        self.surprise(Cause::LostBits { exact: exact.filter(|exact| exact.abs() < 1 << 64), loss }, |_| {});
    }
}
