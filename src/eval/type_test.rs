//! A shortcut for `typeof x === "string"`, on a local variable.

use super::{Evaluate, Expr, Frame, lowering::Lowering};
use crate::{
    base::{
        operator::{BinaryOp, EqualityOp},
        source::Span,
        text::Text,
        types::Type,
    },
    heap::Value,
    runtime::{Completion, Context},
    syntax::{
        ast::{self, ExprKind},
        scope::Register,
    },
    trace::{Operation, Site},
};

#[derive(Clone, Copy)]
enum Wanted {
    Function,
    /// Anything else that is an object, or `null`.
    Object,
    Primitive(Type),
}

impl Wanted {
    fn named(name: &Text) -> Option<Self> {
        match Type::ALL.into_iter().find(|candidate| name == candidate.name()) {
            Some(Type::Object) => Some(Self::Object),
            Some(Type::Null) => None,
            Some(primitive) => Some(Self::Primitive(primitive)),
            None => (name == "function").then_some(Self::Function),
        }
    }
}

struct TypeTest {
    variable: Register,
    wanted: Wanted,
    is_negated: bool,
    in_full: Expr,
    /// That of the comparison.
    site: Box<Site>,
}

impl TypeTest {
    /// As for `typeof` alone, only a site's first runs and `null` can be a surprise.
    #[inline(never)]
    fn is_worth_watching(&self, cx: &mut Context, frame: Frame) -> bool {
        cx.heap.load(frame.at(self.variable)).is_null()
            || self.site.operation.is_loose_equality()
            || cx.is_new_here(&self.site)
    }
}

impl Evaluate for TypeTest {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        if cx.is_watching() && self.is_worth_watching(cx, frame) {
            return self.in_full.evaluate(cx, frame);
        }
        let value = cx.heap.load(frame.at(self.variable));
        let is_wanted = match self.wanted {
            Wanted::Function => cx.is_callable(value),
            Wanted::Object => value.is_null() || value.is_object() && !cx.is_callable(value),
            Wanted::Primitive(primitive) => value.type_of() == primitive,
        };
        Ok((is_wanted != self.is_negated).into())
    }
}

impl Lowering<'_> {
    /// Puts the shortcut in front of a comparison, if it is such a test.
    pub(super) fn type_test(
        &mut self,
        left: &ast::Expr,
        op: EqualityOp,
        name: &Text,
        span: Span,
        in_full: Expr,
    ) -> Expr {
        if let ExprKind::TypeOf(operand) = &left.kind
            && !self.hoisted.values.contains_key(&left.span)
            && let ExprKind::Name(variable) = &operand.kind
            && let Expr::Local(variable) = self.name(variable, operand.span)
            && let Some(wanted) = Wanted::named(name)
            && let site = Box::new(self.site(span, Operation::Binary(BinaryOp::Equality(op))))
            && !site.is_prominent()
            && !self.site(left.span, Operation::TypeOf).is_prominent()
        {
            return Expr::new(TypeTest { variable, wanted, is_negated: op.is_negated(), in_full, site });
        }
        in_full
    }
}
