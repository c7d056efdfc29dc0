//! Entering a scope: making its record, marking what is not yet declared, and hoisting its functions.

use super::{
    Evaluate, Expr, Frame,
    assignment::{assign, effect},
    function::Naming,
    lowering::Lowering,
};
use crate::{
    heap::Value,
    runtime::{Completion, Context},
    syntax::{
        ast::{self, StmtKind},
        scope::{Binding, BindingKind, Register, Scope},
    },
};

#[derive(Default)]
pub(super) struct ScopeEntry {
    /// The record's register, its parent's, and what its slots start as.
    record: Option<(Register, Register, Box<[Value]>)>,
    registers: Box<[(Register, Value)]>,
}

fn initial_value(binding: &Binding) -> Value {
    if binding.ready_at > 0 { Value::EMPTY } else { Value::UNDEFINED }
}

impl ScopeEntry {
    pub fn of(scope: &Scope) -> Self {
        let (captured, plain): (Vec<_>, Vec<_>) =
            scope.bindings().into_iter().partition(|binding| binding.is_captured);
        // A frame starts out undefined, but a parameter's default may have used the registers of the body's variables.
        let may_be_dirty =
            |binding: &Binding| binding.kind == BindingKind::Var && !scope.activation.has_simple_parameters;
        let registers = plain.iter().filter(|&binding| binding.may_be_used_early || may_be_dirty(binding));
        Self {
            record: scope
                .record()
                .map(|record| (record, scope.parent_record(), captured.iter().map(initial_value).collect())),
            registers: registers.map(|binding| (Register(binding.index), initial_value(binding))).collect(),
        }
    }

    pub fn is_needed(&self) -> bool {
        self.record.is_some() || !self.registers.is_empty()
    }

    #[inline]
    pub fn enter(&self, cx: &mut Context, frame: Frame) {
        if let Some((record, parent, initial)) = &self.record {
            cx.heap.open_record(frame.at(*record), frame.at(*parent), initial);
        }
        for &(register, value) in &self.registers {
            cx.heap.store(frame.at(register), value);
        }
    }
}

impl Evaluate for ScopeEntry {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        self.enter(cx, frame);
        Ok(Value::UNDEFINED)
    }
}

/// The function declarations among some statements.
pub(super) fn declared_functions<'tree>(
    statements: impl IntoIterator<Item = &'tree ast::Stmt>,
) -> impl Iterator<Item = (&'tree ast::Identifier, &'tree std::rc::Rc<ast::Function>)> {
    statements.into_iter().filter_map(|statement| match &statement.without_labels().kind {
        StmtKind::Function(function) => Some((function.name.as_ref()?, function)),
        _ => None,
    })
}

impl Lowering<'_> {
    pub(super) fn emit(&mut self, expr: Expr) {
        self.push(effect(expr));
    }

    /// Emits whatever entering the current scope takes.
    pub(super) fn enter_scope(&mut self) {
        let entry = ScopeEntry::of(&self.scope);
        if entry.is_needed() {
            self.emit(Expr::new(entry));
        }
    }

    /// Emits the functions that the current scope declares, which exist before its first statement runs.
    pub(super) fn hoist<'tree>(&mut self, statements: impl IntoIterator<Item = &'tree ast::Stmt>) {
        for (name, function) in declared_functions(statements) {
            let target = match self.scope.binding(&name.name) {
                Some(_) => self.declaration_target(&name.name, name.span, false),
                None => self.var_target(&name.name, name.span),
            };
            let closure = self.function_expression(function, Naming::NONE);
            self.emit(assign(target, closure));
        }
    }

    pub(super) fn block(&mut self, block: &ast::Block) {
        self.within(block.scope.get(), |lowering| {
            if block.scope.get().is_some() {
                lowering.enter_scope();
                lowering.hoist(&block.body);
            }
            lowering.statements(&block.body);
        });
    }
}
