//! A shortcut for `typeof x === "string"`, on a local variable, when nobody is watching.

use super::{Evaluate, Expr, Frame, lowering::Lowering};
use crate::{
    base::{operator::EqualityOp, text::Text, types::Type},
    heap::Value,
    runtime::{Completion, Context},
    syntax::{
        ast::{self, ExprKind},
        scope::Register,
    },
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
}

impl Evaluate for TypeTest {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        if cx.is_watching() {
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
    pub(super) fn type_test(&mut self, left: &ast::Expr, op: EqualityOp, name: &Text, in_full: Expr) -> Expr {
        if let ExprKind::TypeOf(operand) = &left.kind
            && !self.hoisted.values.contains_key(&left.span)
            && let ExprKind::Name(variable) = &operand.kind
            && let Expr::Local(variable) = self.name(variable, operand.span)
            && let Some(wanted) = Wanted::named(name)
        {
            return Expr::new(TypeTest { variable, wanted, is_negated: op.is_negated(), in_full });
        }
        in_full
    }
}
