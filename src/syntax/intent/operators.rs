//! The idioms of the binary and logical operators.

use super::{
    Reader, Use,
    shapes::{self, Subject},
    signs::Sign,
};
use crate::{
    base::{
        intent::SurpriseKind,
        operator::{ArithmeticOp, BinaryOp, EqualityOp, LogicalOp},
        source::Span,
        types::Type,
    },
    syntax::ast::{Expr, ExprKind, Infix},
};

const MISSES: [SurpriseKind; 3] =
    [SurpriseKind::MissedType, SurpriseKind::MissedObject, SurpriseKind::MissedNaN];

/// The calls that hand on a value which someone gave. Any other may well answer 0 or "" for "none".
const GIVEN_BY: [&str; 5] = ["Number", "get", "getItem", "parseFloat", "parseInt"];

fn is_comparison(op: Infix) -> bool {
    matches!(op, Infix::Binary(BinaryOp::Equality(_) | BinaryOp::Relational(_)))
}

fn is_nullish(kind: Type) -> bool {
    matches!(kind, Type::Null | Type::Undefined)
}

/// What an operator does with one operand, given the other one and what its own result is for.
fn use_by(op: Infix, is_left: bool, other: Option<&Expr>, purpose: Use) -> Use {
    use ArithmeticOp::*;
    match op {
        Infix::Logical(_) if matches!(purpose, Use::Tested | Use::Discarded) && is_left => Use::Tested,
        Infix::Logical(LogicalOp::And) if is_left => Use::Tested,
        Infix::Logical(LogicalOp::Or) if is_left => Use::Checked,
        Infix::Logical(_) => purpose,
        Infix::Binary(BinaryOp::Arithmetic(BitAnd | ShiftRight | ShiftRightUnsigned)) => Use::Masked,
        Infix::Binary(BinaryOp::Arithmetic(Divide | Remainder)) if !is_left => Use::Divisor,
        Infix::Binary(BinaryOp::Arithmetic(_)) => Use::Calculated,
        Infix::Binary(BinaryOp::Equality(_)) if other.and_then(shapes::number_in) == Some(0.0) => Use::Masked,
        Infix::Binary(BinaryOp::Equality(_)) => Use::TypeName {
            is_object: other.and_then(shapes::string_in).is_some_and(|name| name == "object"),
        },
        Infix::Binary(_) => Use::Value,
    }
}

impl Reader<'_> {
    pub(super) fn operations(&mut self, first: &Expr, rest: &[(Infix, Expr)], purpose: Use) {
        // What each operator's result is for follows from the operator after it.
        let mut purposes = vec![purpose; rest.len()];
        for position in (1..rest.len()).rev() {
            let (op, right) = &rest[position];
            purposes[position - 1] = use_by(*op, true, Some(right), purposes[position]);
        }
        self.expression(first, use_by(rest[0].0, true, Some(&rest[0].1), purposes[0]));

        let mut left_span = first.span;
        let mut is_on_literals = shapes::is_literal(first);
        let mut is_left_text = shapes::is_meant_as_text(first);
        for (position, ((op, right), &purpose)) in rest.iter().zip(&purposes).enumerate() {
            let span = first.span.to(right.span);
            let before = position.checked_sub(1).map(|previous| &rest[previous]);
            let left = before.is_none().then_some(first);
            is_on_literals = is_on_literals && shapes::is_literal(right);
            self.rank(span, is_on_literals);
            let intent = self.intent(span);
            intent.operands = vec![left_span, right.span];
            intent.is_right_compound = matches!(right.kind, ExprKind::Operations(..));
            is_left_text = *op == Infix::Binary(BinaryOp::Arithmetic(ArithmeticOp::Add))
                && (is_left_text || shapes::is_meant_as_text(right));
            if is_left_text {
                self.excuse(span, SurpriseKind::JoinedNumbers);
            }
            if matches!(op, Infix::Logical(_)) {
                self.excuse_test(left.and_then(Subject::of), span);
            }
            match (*op, before) {
                (Infix::Binary(BinaryOp::Arithmetic(op)), _) => {
                    self.arithmetic(op, span, left, right, purpose)
                }
                (_, Some((previous, middle))) if is_comparison(*op) && is_comparison(*previous) => {
                    self.intent(span).middle = Some(middle.span);
                }
                (Infix::Binary(BinaryOp::Equality(op)), _) => self.equality(op, span, left, right),
                (Infix::Binary(BinaryOp::InstanceOf), None) if purpose != Use::Logged => {
                    self.see(first, &[Sign::SortsByType])
                }
                (Infix::Logical(LogicalOp::Or), None) => self.default(span, first, right, purpose),
                // In `a === b || isEqual(a, b)`, the first test is only a shortcut.
                (Infix::Logical(LogicalOp::Or), Some((Infix::Binary(BinaryOp::Equality(_)), _))) => {
                    self.excuse(span, SurpriseKind::LostDefault);
                    if shapes::has_call(right) {
                        self.excuse(left_span, SurpriseKind::MissedObject);
                    }
                }
                (Infix::Logical(LogicalOp::Or), Some((Infix::Logical(LogicalOp::Or), left))) => {
                    self.default(span, left, right, purpose)
                }
                (Infix::Logical(LogicalOp::Or), _) => self.excuse(span, SurpriseKind::LostDefault),
                _ => {}
            }
            self.expression(right, use_by(*op, false, left, purpose));
            left_span = span;
        }
    }

    pub(super) fn compound_assignment(&mut self, op: ArithmeticOp, [target, value]: &[Expr; 2], span: Span) {
        self.rank(span, false);
        self.intent(span).operands = vec![target.span, value.span];
        if shapes::is_meant_as_text(value) {
            self.excuse(span, SurpriseKind::JoinedNumbers);
        }
        if op.is_bitwise() {
            self.excuse(target.span, SurpriseKind::LostBits);
        }
        self.arithmetic(op, span, Some(target), value, Subject::of(target).map_or(Use::Value, Use::Stored));
        self.intent(span).accumulates = true;
        self.target(target);
        self.expression(
            value,
            use_by(Infix::Binary(BinaryOp::Arithmetic(op)), false, Some(target), Use::Value),
        );
    }

    /// `left` is `None` where the left side is the result of the operators before.
    fn arithmetic(&mut self, op: ArithmeticOp, span: Span, left: Option<&Expr>, right: &Expr, purpose: Use) {
        use ArithmeticOp::*;
        let mut operands = left.into_iter().chain([right]);
        let feeds_back = matches!(purpose, Use::Stored(target) if operands.clone().any(|operand| shapes::calculates_with(operand, target)));
        // Minifiers write NaN as 0 / 0.
        let spells_nan = op == Divide
            && purpose != Use::Logged
            && [left, Some(right)].iter().all(|side| side.and_then(shapes::number_in) == Some(0.0));
        if spells_nan || matches!(purpose, Use::Checked | Use::Tested) {
            self.excuse(span, SurpriseKind::NaN);
        }
        match op {
            Add => {
                let wants_any_text = self.is_in_error_message
                    || operands.any(|operand| shapes::string_in(operand).is_some_and(|text| text.is_empty()));
                let intent = self.intent(span);
                intent.wants_any_text = wants_any_text;
                intent.accumulates = feeds_back;
            }
            BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight | ShiftRightUnsigned => {
                self.bitwise(span, purpose);
                // `hash = hash * 31 | 0`, `hash &= hash` and `(a + b) | 0` do nothing but wrap.
                let keeps_all_bits = match (op, shapes::number_in(right)) {
                    (BitOr | ShiftLeft | ShiftRight, Some(0.0)) | (BitAnd, Some(4_294_967_295.0)) => true,
                    _ => {
                        op == BitAnd
                            && left.and_then(Subject::of).is_some_and(|left| Subject::of(right) == Some(left))
                    }
                };
                let is_sum = left.is_some_and(|left| matches!(&left.without_parentheses().kind, ExprKind::Operations(_, rest) if matches!(rest.last(), Some((Infix::Binary(BinaryOp::Arithmetic(Add | Subtract)), _)))));
                self.bits.is_deliberate |= shapes::is_bit_trick(op, left, right)
                    || matches!(op, BitXor | ShiftRightUnsigned) && purpose != Use::Logged
                    || keeps_all_bits && (feeds_back || is_sum && purpose != Use::Logged);
            }
            Subtract | Multiply | Divide | Remainder | Power => {}
        }
        // `(hash << 5) - hash` is how a hash multiplies.
        if let (Add | Subtract, Some(ExprKind::Operations(shifted, shift))) =
            (op, left.map(|left| &left.without_parentheses().kind))
            && matches!(shift[..], [(Infix::Binary(BinaryOp::Arithmetic(ShiftLeft)), _)])
        {
            self.bits.is_deliberate |=
                Subject::of(shifted).is_some_and(|shifted| Subject::of(right) == Some(shifted));
        }
    }

    pub(super) fn bitwise(&mut self, span: Span, purpose: Use) {
        self.bits.sites.push(span);
        self.intent(span).is_masked = matches!(purpose, Use::Masked | Use::Tested);
    }

    fn equality(&mut self, op: EqualityOp, span: Span, left: Option<&Expr>, right: &Expr) {
        let is_null_idiom =
            left.into_iter().chain([right]).any(|side| shapes::written_type(side).is_some_and(is_nullish));
        if is_null_idiom {
            self.excuse(span, SurpriseKind::LooseEquality);
        }
        let Some(left) = left else { return };
        if is_null_idiom && matches!(op, EqualityOp::Loose | EqualityOp::LooseNot) {
            for side in [left, right] {
                self.see(side, &[Sign::Expects(Type::Null), Sign::Expects(Type::Undefined)]);
            }
        }
        self.strict_comparison(span, left, right);
    }

    pub(super) fn strict_comparison(&mut self, span: Span, left: &Expr, right: &Expr) {
        let subjects = [left, right].map(Subject::of);
        if subjects[0].is_some() && subjects[0] == subjects[1] && shapes::written_type(left).is_none() {
            self.excuse(span, SurpriseKind::MissedNaN);
            self.see(left, &[Sign::ChecksForNaN, Sign::SortsByType]);
        }
        for ((one, subject), other) in [left, right].into_iter().zip(subjects).zip([right, left]) {
            if let ExprKind::TypeOf(operand) = &one.without_parentheses().kind {
                let asks_if_undefined = shapes::string_in(other).is_some_and(|name| name == "undefined");
                self.see(
                    operand,
                    &[if asks_if_undefined { Sign::Expects(Type::Undefined) } else { Sign::SortsByType }],
                );
            }
            for kind in MISSES {
                self.excuse_if(subject, Sign::SortsByType, span, kind);
            }
            // A value that is compared with literals of two types is known to come in both.
            let Some(written) = shapes::written_type(other) else { continue };
            self.see(one, &[Sign::Expects(written)]);
            // `x || x === 0` singles out one falsy value from the rest.
            if !is_nullish(written) && shapes::is_falsy_literal(other) {
                self.excuse_if(subject, Sign::TestsTruth, span, SurpriseKind::MissedType);
            }
            for kind in Type::ALL
                .into_iter()
                .filter(|&kind| kind != written && is_nullish(kind) == is_nullish(written))
            {
                self.excuse_if(subject, Sign::Expects(kind), span, SurpriseKind::MissedType);
            }
        }
    }

    /// `left || right`, which is a default only if a value that was given is used in place of one that was not.
    pub(super) fn default(&mut self, span: Span, left: &Expr, right: &Expr, purpose: Use) {
        let is_named_default = match &right.without_parentheses().kind {
            ExprKind::Chain(base, _) => shapes::last_name(base),
            _ => shapes::last_name(right),
        }
        .is_some_and(|name| name.to_string().to_lowercase().starts_with("default"));
        let has_plain_default = shapes::is_literal(right) || is_named_default;
        let is_given = match &left.without_parentheses().kind {
            _ if shapes::is_any(shapes::last_name(left), &["length", "size"]) => false,
            ExprKind::Literal(_) => true,
            ExprKind::Unary(..) => has_plain_default,
            _ if shapes::calls_any(left, &GIVEN_BY) => has_plain_default,
            _ => Subject::of(left).is_some(),
        };
        if !is_given || matches!(purpose, Use::Tested | Use::Discarded | Use::Divisor) {
            self.excuse(span, SurpriseKind::LostDefault);
        }
        self.intent(span).has_plain_default = has_plain_default;
    }
}
