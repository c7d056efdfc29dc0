//! Expressions whose truth is wanted.

use super::{
    Expr, Frame,
    lowering::Lowering,
    operators::{Apply, applier},
};
use crate::{
    base::operator::{BinaryOp, EqualityOp, RelationalOp},
    heap::Value,
    runtime::{Completion, Context},
    surprises::Act,
    syntax::ast::{self, ExprKind, Infix},
    trace::{Operation, Site},
};

pub(super) struct Condition {
    first: Expr,
    /// Most conditions compare two integers, which is done here with no node of its own.
    comparison: Option<OrderTest>,
    site: Site,
}

struct OrderTest {
    second: Expr,
    /// The answer if the first is less, equal or greater.
    answers: [bool; 3],
    apply: Apply,
}

fn answers(op: BinaryOp) -> Option<[bool; 3]> {
    Some(match op {
        BinaryOp::Equality(EqualityOp::Loose | EqualityOp::Strict) => [false, true, false],
        BinaryOp::Equality(EqualityOp::LooseNot | EqualityOp::StrictNot) => [true, false, true],
        BinaryOp::Relational(RelationalOp::Less) => [true, false, false],
        BinaryOp::Relational(RelationalOp::Greater) => [false, false, true],
        BinaryOp::Relational(RelationalOp::LessOrEqual) => [true, true, false],
        BinaryOp::Relational(RelationalOp::GreaterOrEqual) => [false, true, true],
        _ => return None,
    })
}

impl Condition {
    #[inline(always)]
    pub fn test(&self, cx: &mut Context, frame: Frame) -> Completion<bool> {
        let mut value = self.first.evaluate(cx, frame)?;
        if let Some(OrderTest { second, answers, apply }) = &self.comparison {
            let second = second.evaluate(cx, frame)?;
            if let (Some(x), Some(y)) = (value.as_integer(), second.as_integer())
                && !(cx.is_watching() && self.site.operation.is_loose_equality())
            {
                return Ok(answers[usize::from(x >= y) + usize::from(x > y)]);
            }
            value = apply(cx, &self.site, value, second)?;
        }
        is_true(cx, &self.site, value)
    }
}

#[inline(always)]
pub(super) fn is_true(cx: &mut Context, site: &Site, value: Value) -> Completion<bool> {
    #[cold]
    fn explain(cx: &mut Context, site: &Site, value: Value) -> Completion<bool> {
        let answer = cx.is_truthy(value);
        if cx.count_conversion(site, value, answer.into()) {
            return Ok(answer);
        }
        cx.at(site, &[value], |cx| Ok(cx.to_boolean(value).into())).map(|answer| cx.is_truthy(answer))
    }

    match value.as_boolean() {
        Some(boolean) => Ok(boolean),
        None if cx.is_watching() => explain(cx, site, value),
        None => Ok(cx.is_truthy(value)),
    }
}

impl Lowering<'_> {
    pub(super) fn condition(&mut self, test: &ast::Expr) -> Condition {
        if let ExprKind::Operations(first, rest) = &test.kind
            && let [before @ .., (Infix::Binary(op), last)] = &rest[..]
            && first.as_text().or(last.as_text()).is_none()
            && let Some((answers, apply)) = answers(*op).zip(applier(*op))
            && !self.site(test.span, Operation::Binary(*op)).is_prominent()
        {
            let (first, second) = (self.operations(first, before), self.expression(last));
            let site = self.site(test.span, Operation::Binary(*op));
            return Condition { first, comparison: Some(OrderTest { second, answers, apply }), site };
        }
        Condition {
            first: self.tested(test),
            comparison: None,
            site: self.lesser_site(test.span, Operation::Condition),
        }
    }

    /// A boolean is tested with no site to see it, and one that has just been assigned is worth a look.
    pub(super) fn tested(&mut self, test: &ast::Expr) -> Expr {
        let (value, place) = (self.expression(test), self.place(test.span));
        if !self.cx.is_watching() || !matches!(test.without_parentheses().kind, ExprKind::Assign(_)) {
            return value;
        }
        Expr::from_fn(move |cx, frame| {
            let value = value.evaluate(cx, frame)?;
            if value.as_boolean().is_some() {
                cx.observe_at(&place, Operation::Condition, Act::Tested, &[value], value)?;
            }
            Ok(value)
        })
    }
}
