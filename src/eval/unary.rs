//! `!`, `-`, `+` and `~`.

use super::{Evaluate, Expr, Frame, logical::is_plain_boolean, lowering::Lowering};
use crate::{
    base::{operator::UnaryOp, source::Span},
    heap::Value,
    runtime::{Completion, Context},
    syntax::ast,
    trace::{Operation, Site},
};

struct Unary {
    operand: Expr,
    op: UnaryOp,
    site: Site,
}

impl Evaluate for Unary {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        let operand = self.operand.evaluate(cx, frame)?;
        match self.op {
            UnaryOp::Not if !cx.is_watching() || is_plain_boolean(&self.site, operand) => {
                Ok((!cx.is_truthy(operand)).into())
            }
            UnaryOp::Minus
                if let Some(number) =
                    operand.as_number().filter(|_| !cx.is_watching() || !self.site.is_prominent()) =>
            {
                Ok((-number).into())
            }
            UnaryOp::Plus if operand.as_number().is_some() && !cx.is_watching() => Ok(operand),
            UnaryOp::BitNot if let Some(integer) = operand.as_integer().filter(|_| !cx.is_watching()) => {
                Ok((!integer).into())
            }
            op => self.in_full(cx, op, operand),
        }
    }
}

impl Unary {
    #[inline(never)]
    fn in_full(&self, cx: &mut Context, op: UnaryOp, operand: Value) -> Completion<Value> {
        if op == UnaryOp::Not
            && let answer = (!cx.is_truthy(operand)).into()
            && cx.count_conversion(&self.site, operand, answer)
        {
            return Ok(answer);
        }
        cx.at(&self.site, &[operand], |cx| cx.unary(op, operand))
    }
}

impl Lowering<'_> {
    pub(super) fn unary(&mut self, op: UnaryOp, operand: &ast::Expr, span: Span) -> Expr {
        match (self.expression(operand), self.site(span, Operation::Unary(op))) {
            // A negative number is a literal to everyone but the grammar.
            (Expr::Constant(value), _) if let (UnaryOp::Minus, Some(number)) = (op, value.as_number()) => {
                Expr::Constant((-number).into())
            }
            (operand, site) => Expr::new(Unary { operand, op, site }),
        }
    }
}
