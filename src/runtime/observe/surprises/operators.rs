//! Judges what an operator did.

use std::cmp::Ordering;

use super::numbers::numeric_text;
use crate::{
    base::{
        decimal::differ_by_rounding,
        intent::SurpriseKind,
        operator::{ArithmeticOp, BinaryOp, EqualityOp, LogicalOp, RelationalOp, UnaryOp},
    },
    heap::{Class, Kind, Value},
    runtime::{Completion, Context},
    trace::{Cause, Misuse, Operation, Search, Site, Truth},
};

const MOST_JOINED: usize = 8;

/// The strings that are truthy, though they spell something that is not.
const FALSY_WORDS: [&str; 4] = ["false", "False", "FALSE", "0"];

fn holds(op: RelationalOp, order: Ordering) -> bool {
    match op {
        RelationalOp::Less => order.is_lt(),
        RelationalOp::Greater => order.is_gt(),
        RelationalOp::LessOrEqual => order.is_le(),
        RelationalOp::GreaterOrEqual => order.is_ge(),
    }
}

/// `==` has tried its conversions already, which leaves NaN, separate objects and a boolean beside its spelling.
#[inline]
fn may_miss_loosely(x: Value, y: Value) -> bool {
    match (x.kind(), y.kind()) {
        (Kind::Number(x), Kind::Number(y)) => x.is_nan() && y.is_nan(),
        (Kind::Object(_), Kind::Object(_))
        | (Kind::Boolean(_), Kind::String(_))
        | (Kind::String(_), Kind::Boolean(_)) => true,
        _ => false,
    }
}

impl Context {
    /// A quick test of what `==` or `!=` made of two primitives: could it be a surprise that is news here?
    #[inline]
    pub(in crate::runtime::observe) fn may_surprise_loosely(
        site: &Site,
        [x, y]: [Value; 2],
        is_equal: bool,
    ) -> bool {
        let is_open = |kind| site.is_open_to(kind);
        match (x.as_number(), y.as_number()) {
            (Some(x), Some(y)) => x.is_nan() && is_open(SurpriseKind::MissedNaN) || differ_by_rounding(x, y),
            _ if site.intent().middle.is_some() => is_open(SurpriseKind::ChainedComparison),
            _ if is_equal => is_open(SurpriseKind::LooseEquality) && x.type_of() != y.type_of(),
            _ => is_open(SurpriseKind::MissedType) && may_miss_loosely(x, y),
        }
    }

    pub(in crate::runtime::observe) fn judge(&mut self, site: &Site, operands: &[Value], result: Value) {
        match (site.operation, operands) {
            _ if self.judge_promises(site, operands, result) => {}
            (Operation::Binary(BinaryOp::Equality(op)), &[x, y]) => {
                self.judge_equality(site, op, [x, y], result)
            }
            (Operation::Binary(BinaryOp::Relational(op)), &[x, y]) => {
                self.judge_order(site, op, [x, y], result)
            }
            (Operation::Binary(BinaryOp::Arithmetic(op)) | Operation::CompoundAssignment(op), &[x, y]) => {
                match op {
                    ArithmeticOp::Add if result.as_string().is_some() => {
                        self.judge_join(site, [x, y], result)
                    }
                    _ if op.is_bitwise() => self.judge_bits(site, Some(op), operands, result),
                    _ => self.notice_nan(None, operands, result),
                }
            }
            (Operation::Unary(UnaryOp::BitNot), _) => self.judge_bits(site, None, operands, result),
            (Operation::Unary(UnaryOp::Plus | UnaryOp::Minus) | Operation::Update(_), _) => {
                self.notice_nan(None, operands, result)
            }
            (Operation::Logical(LogicalOp::Or) | Operation::LogicalAssignment(LogicalOp::Or), &[left]) => {
                self.judge_default(site, left, result)
            }
            (Operation::Case, &[subject, test]) => {
                self.judge_equality(site, EqualityOp::Strict, [subject, test], result)
            }
            (Operation::TypeOf, [operand]) if operand.is_null() => self.surprise(Cause::TypeofNull, |_| {}),
            _ => {}
        }
    }

    /// Takes an operator's steps again, from the primitives that its operands were converted to.
    pub(super) fn repeat_operator(&mut self, operation: Operation, operands: &[Value]) -> Completion<()> {
        let converts = match (operation, operands) {
            (Operation::Binary(BinaryOp::Equality(EqualityOp::Loose | EqualityOp::LooseNot)), [x, y]) => {
                x.is_object() != y.is_object() && !x.is_nullish() && !y.is_nullish()
            }
            (
                Operation::Binary(BinaryOp::Relational(_) | BinaryOp::Arithmetic(_))
                | Operation::CompoundAssignment(_)
                | Operation::Unary(UnaryOp::Plus | UnaryOp::Minus | UnaryOp::BitNot)
                | Operation::Update(_),
                _,
            ) => true,
            _ => false,
        };
        let primitives: Option<Vec<Value>> = operands
            .iter()
            .map(|&operand| if converts { self.primitive_of(operand) } else { Some(operand) })
            .collect();
        match (operation, primitives.as_deref().unwrap_or_default()) {
            (Operation::Binary(BinaryOp::In | BinaryOp::InstanceOf), _) => {}
            (Operation::Binary(op), &[x, y]) => _ = self.binary(op, x, y)?,
            (Operation::CompoundAssignment(op), &[x, y]) => {
                _ = self.binary(BinaryOp::Arithmetic(op), x, y)?
            }
            (Operation::Case, &[x, y]) => _ = self.is_strictly_equal(x, y),
            (Operation::Unary(op), &[operand]) => _ = self.unary(op, operand)?,
            (Operation::Update(_), &[operand]) => _ = self.to_numeric(operand)?,
            (Operation::Logical(_) | Operation::LogicalAssignment(_), &[left]) => _ = self.to_boolean(left),
            (Operation::TypeOf, &[operand]) => _ = self.typeof_operator(operand),
            _ => {}
        }
        Ok(())
    }

    /// A comparison of a comparison, unless it is with another boolean, as in `a < 0 === b < 0`.
    fn is_chain(&mut self, site: &Site, [x, y]: [Value; 2]) -> bool {
        let is_chain = site.intent().middle.is_some() && x.as_boolean().is_some() && y.as_boolean().is_none();
        if is_chain {
            self.surprise(Cause::ChainedComparison, |_| {});
        }
        is_chain
    }

    fn judge_equality(&mut self, site: &Site, op: EqualityOp, [x, y]: [Value; 2], result: Value) {
        let is_equal = result.as_boolean() == Some(!op.is_negated());
        match (x.as_number(), y.as_number()) {
            _ if self.is_chain(site, [x, y]) => {}
            (Some(x), Some(y)) if differ_by_rounding(x, y) => self.surprise(Cause::RoundedComparison, |_| {}),
            _ if !is_equal && site.operation.is_loose_equality() && !may_miss_loosely(x, y) => {}
            _ if !is_equal => {
                self.notice_miss(
                    if site.operation == Operation::Case { Search::Switch } else { Search::Operator },
                    x,
                    y,
                );
                if !self.has_effort_left() {
                    self.settle(site, SurpriseKind::MissedObject);
                }
            }
            _ if x.type_of() != y.type_of() && self.is_open_to(SurpriseKind::LooseEquality) => {
                let primitives =
                    [x, y].map(|operand| self.show(self.primitive_of(operand).unwrap_or(operand)));
                self.surprise(Cause::LooseEquality(primitives), |_| {});
            }
            _ => {}
        }
    }

    fn judge_order(&mut self, site: &Site, op: RelationalOp, operands: [Value; 2], result: Value) {
        let [Some(x), Some(y)] = operands.map(|operand| self.primitive_of(operand)) else { return };
        let would_differ = |order| result.as_boolean() != Some(holds(op, order));
        match (x.kind(), y.kind()) {
            _ if self.is_chain(site, operands) => {}
            (Kind::Number(x), Kind::Number(y))
                if differ_by_rounding(x, y)
                    && would_differ(Ordering::Equal)
                    && !operands.iter().any(|operand| operand.is_object()) =>
            {
                self.surprise(Cause::RoundedComparison, |_| {})
            }
            (Kind::String(_), Kind::String(_)) if self.order_as_numbers(x, y).is_some_and(would_differ) => {
                self.notice_text_order(x, y, |_| {})
            }
            (Kind::String(_), Kind::String(_)) => {}
            (Kind::BigInt(_), Kind::String(_)) | (Kind::String(_), Kind::BigInt(_)) => {}
            _ if self.is_open_to(SurpriseKind::NaN) && self.notice_conversion_to_nan(&operands) => {}
            (Kind::Null, _) | (_, Kind::Null) => self.surprise(Cause::NullOrder, |_| {}),
            _ => {}
        }
    }

    fn judge_join(&mut self, site: &Site, operands: [Value; 2], result: Value) {
        for (position, operand) in operands.into_iter().enumerate() {
            self.notice_text(operand, Some(position), site.intent().wants_any_text);
        }
        if !self.is_open_to(SurpriseKind::JoinedNumbers) {
            return;
        }
        // Whoever starts from "" is building a string.
        if site.intent().accumulates
            && operands
                .iter()
                .any(|operand| operand.as_string().is_some_and(|string| self.heap.string_length(string) == 0))
        {
            return self.settle(site, SurpriseKind::JoinedNumbers);
        }
        if !operands.iter().all(|&operand| {
            operand.as_number().is_some_and(f64::is_finite) || numeric_text(self, operand).is_some()
        }) {
            return;
        }
        let texts = operands.map(|operand| operand.as_string().map(|string| self.heap.text(string)));
        let joined = &mut self.tracer.evidence.joined;
        if texts.iter().flatten().any(|text| joined.iter().any(|earlier| text.matches_at(0, earlier))) {
            return;
        }
        if let Some(result) = result.as_string() {
            joined.push_front(self.heap.text(result));
            joined.truncate(MOST_JOINED);
        }
        self.surprise(Cause::JoinedNumbers, |_| {});
    }

    fn judge_default(&mut self, site: &Site, left: Value, result: Value) {
        let is_lost = match left.kind() {
            // To keep "0" in place of a default is what was meant.
            Kind::String(string)
                if self.heap.string_length(string) == 1 && site.is_open_to(SurpriseKind::LostDefault) =>
            {
                return self.withdraw(SurpriseKind::Truthy);
            }
            _ if self.is_truthy(left) => false,
            Kind::Number(0.0) => self.is_truthy(result) || result.is_null() || result.as_string().is_some(),
            Kind::String(_) => self.is_truthy(result),
            Kind::Boolean(_) => self.is_truthy(result) && site.intent().has_plain_default,
            _ => false,
        };
        if is_lost {
            self.surprise(Cause::LostDefault, |_| {});
        }
    }

    /// Takes back the finding that the running site has just made, if it is of this kind.
    pub(super) fn withdraw(&mut self, kind: SurpriseKind) {
        if !self.is_open_to(kind) {
            self.tracer.evidence.findings.pop_if(|finding| finding.cause.kind() == kind);
        }
    }

    /// For a value that has just been found truthy.
    #[inline]
    pub fn notice_truthy(&mut self, value: Value) {
        if !self.notice_promise(value, Some(0), Misuse::Condition)
            && self.is_open_to(SurpriseKind::Truthy)
            && let Some(why) = self.looks_falsy(value)
        {
            let cause = Cause::Truthy { value: self.show(value), why };
            self.surprise(cause, |cx| _ = cx.to_boolean(value));
        }
    }

    pub fn looks_falsy(&mut self, value: Value) -> Option<Truth> {
        match value.kind() {
            Kind::String(string) if self.heap.string_length(string) <= "false".len() => self
                .heap
                .with_text(string, |text| FALSY_WORDS.iter().any(|&word| text == word))
                .then_some(Truth::Text),
            Kind::Object(object)
                if matches!(self.heap.class(object), Class::Boolean | Class::Number | Class::String) =>
            {
                let wrapped = self.heap.field(object, 0);
                (!self.is_truthy(wrapped)).then_some(Truth::Wrapper)
            }
            _ => None,
        }
    }
}
