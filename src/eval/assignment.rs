//! Assignment in all its forms: `=`, `+=`, `||=`, `++`.

use super::{
    Disposal, Evaluate, Expr, Frame, Stmt,
    function::Naming,
    logical::short_circuit,
    lowering::Lowering,
    operators::{self, Apply, applier, apply, by_the_spec},
    target::{Access, Target, specialize},
    variable::Local,
};
use crate::{
    base::{
        operator::{ArithmeticOp, BinaryOp, LogicalOp, UpdateOp},
        source::Span,
    },
    heap::Value,
    runtime::{Completion, Context},
    syntax::{ast, scope::Register},
    trace::{Operation, Site},
};

struct Assign<A> {
    target: A,
    value: Expr,
}

impl<A: Access> Evaluate for Assign<A> {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        let reference = self.target.resolve(cx, frame)?;
        let value = self.value.evaluate(cx, frame)?;
        self.target.set(cx, frame, reference, value)?;
        Ok(value)
    }
}

pub(super) fn assign(target: Target, value: Expr) -> Expr {
    specialize!(target, |target| Assign { target, value })
}

/// The statement that evaluates an expression for its effects.
pub(super) fn effect(expr: Expr) -> Stmt {
    match expr.into_node::<Assign<Local>>() {
        Ok(assignment) => Stmt::Simple(assignment.value, Disposal::Store(assignment.target.0)),
        Err(expr) => Stmt::Simple(expr, Disposal::Discard),
    }
}

struct Compound<A> {
    target: A,
    value: Expr,
    /// `None` for `+=`, which is common enough to be compiled in.
    apply: Option<Apply>,
    site: Site,
}

impl<A: Access> Evaluate for Compound<A> {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        let mut reference = self.target.resolve(cx, frame)?;
        let (left, right) = (self.target.get(cx, frame, &mut reference)?, self.value.evaluate(cx, frame)?);
        let value = match self.apply {
            None => apply::<operators::Add>(cx, &self.site, left, right)?,
            Some(apply) => apply(cx, &self.site, left, right)?,
        };
        self.target.set(cx, frame, reference, value)?;
        Ok(value)
    }
}

struct LogicalAssign {
    target: Box<dyn Access>,
    value: Expr,
    op: LogicalOp,
    site: Site,
}

impl Evaluate for LogicalAssign {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        let mut reference = self.target.resolve(cx, frame)?;
        let current = self.target.get(cx, frame, &mut reference)?;
        // The explanation still shows this value after the variable has changed.
        let current = cx.heap.copy(current);
        short_circuit(cx, self.op, &self.site, current, |cx| {
            let value = self.value.evaluate(cx, frame)?;
            self.target.set(cx, frame, reference, value)?;
            Ok(value)
        })
    }
}

struct Update<A> {
    target: A,
    op: UpdateOp,
    is_prefix: bool,
    site: Site,
}

impl<A: Access> Evaluate for Update<A> {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        let mut reference = self.target.resolve(cx, frame)?;
        let operand = self.target.get(cx, frame, &mut reference)?;
        let [old, new] = match operand
            .as_integer()
            .and_then(|old| old.checked_add(if self.op == UpdateOp::Increment { 1 } else { -1 }))
        {
            Some(new) => [operand, new.into()],
            None => update(cx, &self.site, self.op, self.is_prefix, operand)?,
        };
        self.target.set(cx, frame, reference, new)?;
        Ok(if self.is_prefix { new } else { old })
    }
}

/// An [`Update`] with no shortcut.
struct ProminentUpdate(Update<Box<dyn Access>>);

impl Evaluate for ProminentUpdate {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        let Update { target, op, is_prefix, site } = &self.0;
        let mut reference = target.resolve(cx, frame)?;
        let operand = target.get(cx, frame, &mut reference)?;
        let values = update(cx, site, *op, *is_prefix, operand)?;
        target.set(cx, frame, reference, values[1])?;
        Ok(values[usize::from(*is_prefix)])
    }
}

#[inline(never)]
fn update(
    cx: &mut Context,
    site: &Site,
    op: UpdateOp,
    is_prefix: bool,
    operand: Value,
) -> Completion<[Value; 2]> {
    let mut values = [operand; 2];
    cx.at(site, &[operand], |cx| {
        values = cx.update(op, is_prefix, operand)?;
        Ok(values[usize::from(is_prefix)])
    })?;
    Ok(values)
}

impl Lowering<'_> {
    pub(super) fn store(&self, register: Register, value: Expr) -> Expr {
        assign(Target::Local(Local(register)), value)
    }

    pub(super) fn compound_assignment(
        &mut self,
        op: ArithmeticOp,
        [target, value]: &[ast::Expr; 2],
        span: Span,
    ) -> Expr {
        let target = self.updated_target(target);
        let value = self.expression(value);
        let site = self.site(span, Operation::CompoundAssignment(op));
        let apply = if site.is_prominent() {
            Some(by_the_spec as Apply)
        } else {
            applier(BinaryOp::Arithmetic(op)).filter(|_| op != ArithmeticOp::Add)
        };
        specialize!(target, |target| Compound { target, value, apply, site })
    }

    pub(super) fn logical_assignment(
        &mut self,
        op: LogicalOp,
        [target, value]: &[ast::Expr; 2],
        span: Span,
    ) -> Expr {
        let naming = if let ast::ExprKind::Name(name) = &target.kind {
            Naming::Known(name.clone())
        } else {
            Naming::NONE
        };
        let target = self.updated_target(target).boxed();
        let value = self.named_expression(value, naming);
        Expr::new(LogicalAssign {
            target,
            value,
            op,
            site: self.site(span, Operation::LogicalAssignment(op)),
        })
    }

    pub(super) fn update(&mut self, op: UpdateOp, is_prefix: bool, target: &ast::Expr, span: Span) -> Expr {
        let site = self.site(span, Operation::Update(op));
        if site.is_prominent() {
            return Expr::new(ProminentUpdate(Update {
                target: self.target(target).boxed(),
                op,
                is_prefix,
                site,
            }));
        }
        specialize!(self.target(target), |target| Update { target, op, is_prefix, site })
    }
}
