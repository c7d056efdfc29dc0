//! Statements other than loops. Lowering one emits any number of nodes: a block's are simply its statements'.

use super::{
    Body, Execute, Expr, Flow, Frame, Stmt,
    assignment::assign,
    condition::Condition,
    function::Naming,
    lowering::{JumpTarget, Lowering},
    pattern::BindingMode,
    scope::ScopeEntry,
    target::Access,
    variable::store,
};
use crate::{
    base::{source::Place, text::Text},
    runtime::{Completion, Context},
    syntax::{
        ast::{self, DeclarationKind, StmtKind},
        scope::{NAMESPACE, Register, Storage},
    },
};

struct If {
    branches: Box<[(Condition, Body)]>,
    otherwise: Body,
}

impl Execute for If {
    fn execute(&self, cx: &mut Context, frame: Frame) -> Completion<Flow> {
        let mut chosen = &self.otherwise;
        for (condition, body) in &self.branches {
            if condition.test(cx, frame)? {
                chosen = body;
                break;
            }
        }
        chosen.execute(cx, frame)
    }
}

impl Execute for Flow {
    fn execute(&self, _: &mut Context, _: Frame) -> Completion<Flow> {
        Ok(*self)
    }
}

impl Flow {
    /// How things go on after the statement with this number.
    #[inline]
    pub(super) fn after(self, number: usize) -> Self {
        if matches!(self, Self::Break(target) if target == number) { Self::Next } else { self }
    }
}

struct Labelled(Body, usize);

impl Execute for Labelled {
    fn execute(&self, cx: &mut Context, frame: Frame) -> Completion<Flow> {
        Ok(self.0.execute(cx, frame)?.after(self.1))
    }
}

struct Throw(Expr, Place);

impl Execute for Throw {
    fn execute(&self, cx: &mut Context, frame: Frame) -> Completion<Flow> {
        let throw = self.0.evaluate(cx, frame).map(|value| cx.throw(value))?;
        Err(cx.locate(throw, &self.1))
    }
}

struct TryCatch {
    body: Body,
    entry: ScopeEntry,
    parameter: Option<Box<dyn Access>>,
    handler: Body,
}

impl Execute for TryCatch {
    fn execute(&self, cx: &mut Context, frame: Frame) -> Completion<Flow> {
        let mark = cx.heap.mark();
        self.body.execute(cx, frame).or_else(|throw| {
            cx.heap.cut(mark);
            let (error, _) = cx.catch(throw)?;
            self.entry.enter(cx, frame);
            if let Some(parameter) = &self.parameter {
                parameter.write(cx, frame, error)?;
            }
            self.handler.execute(cx, frame)
        })
    }
}

struct TryFinally {
    body: Body,
    finalizer: Body,
}

impl Execute for TryFinally {
    fn execute(&self, cx: &mut Context, frame: Frame) -> Completion<Flow> {
        let pending = match self.body.execute(cx, frame) {
            Ok(Flow::Return(value)) => Ok(Flow::Return(cx.heap.copy(value))),
            Ok(flow) => Ok(flow),
            // A stop is not caught, so it skips the finalizer too.
            Err(throw) => Err(cx.catch(throw)?),
        };
        match self.finalizer.execute(cx, frame)? {
            Flow::Next => pending.map_err(|(error, unwinding)| cx.rethrow(error, unwinding)),
            jump => Ok(jump),
        }
    }
}

struct With {
    object: Expr,
    entry: ScopeEntry,
    namespace: Storage,
    place: Place,
}

impl Execute for With {
    fn execute(&self, cx: &mut Context, frame: Frame) -> Completion<Flow> {
        let object = self
            .object
            .evaluate(cx, frame)
            .and_then(|value| cx.to_object(value))
            .map_err(|throw| cx.locate(throw, &self.place))?;
        self.entry.enter(cx, frame);
        store(cx, frame, self.namespace, object.into());
        Ok(Flow::Next)
    }
}

impl Lowering<'_> {
    pub(super) fn statements(&mut self, statements: &[ast::Stmt]) {
        for statement in statements.iter() {
            self.statement(statement, Vec::new());
        }
    }

    pub(super) fn sub_statement(&mut self, statement: &ast::Stmt) -> Body {
        self.body(|lowering| lowering.statement(statement, Vec::new()))
    }

    /// `labels` are those written directly before the statement.
    fn statement(&mut self, statement: &ast::Stmt, mut labels: Vec<Text>) {
        use StmtKind::*;
        if matches!(
            statement.kind,
            If(..) | While(_) | DoWhile(_) | For(_) | ForEach(_) | Switch(_) | Try(_) | With(_)
        ) {
            self.reset_completion();
        }
        let lowered = match &statement.kind {
            Labelled(labelled) => {
                labels.push(labelled.0.name.clone());
                return self.statement(&labelled.1, labels);
            }
            While(branch) => self.while_loop(branch, true, labels),
            DoWhile(branch) => self.while_loop(branch, false, labels),
            For(statement) => self.for_loop(statement, labels),
            ForEach(statement) => self.for_each(statement, labels),
            _ if !labels.is_empty() => {
                let target = JumpTarget { labels, takes_bare_break: false, is_loop: false };
                self.as_jump_target(target, |lowering, number| {
                    Stmt::new(self::Labelled(lowering.sub_statement(statement), number))
                })
            }
            Empty => return,
            Expression(expr) => self.expression_statement(expr),
            Declaration(declaration) => return self.declaration(declaration),
            Function(function) => return self.function_declaration(function),
            Class(class) => return self.class_declaration(class),
            Block(block) => return self.block(block),
            If(branches, otherwise) => Stmt::new(self::If {
                branches: branches
                    .iter()
                    .map(|branch| (self.condition(&branch.test), self.sub_statement(&branch.body)))
                    .collect(),
                otherwise: self.body(|lowering| {
                    lowering.statements(otherwise.as_deref().map_or(&[], std::slice::from_ref))
                }),
            }),
            Switch(switch) => self.switch(switch),
            Break(label) => Stmt::new(Flow::Break(
                self.find_jump_target(label.as_ref(), |target| target.takes_bare_break),
            )),
            Continue(label) => {
                Stmt::new(Flow::Continue(self.find_jump_target(label.as_ref(), |target| target.is_loop)))
            }
            Return(value) => {
                Stmt::Return(value.as_ref().map_or(Expr::UNDEFINED, |value| self.expression(value)))
            }
            Throw(value) => Stmt::new(self::Throw(self.expression(value), self.place(statement.span))),
            Try(statement) => return self.try_statement(statement),
            With(with) => return self.with(with),
        };
        self.output.push(lowered);
    }

    fn expression_statement(&mut self, expr: &ast::Expr) -> Stmt {
        let value = self.assertion(expr).unwrap_or_else(|| self.expression(expr));
        Stmt::Expression(match self.completion {
            Some(register) => self.store(register, value),
            None => value,
        })
    }

    /// A statement that holds others has the value `undefined` unless one of them gives it another.
    fn reset_completion(&mut self) {
        if let Some(register) = self.completion {
            self.emit(self.store(register, Expr::UNDEFINED));
        }
    }

    pub(super) fn as_jump_target<T>(
        &mut self,
        target: JumpTarget,
        lower: impl FnOnce(&mut Self, usize) -> T,
    ) -> T {
        self.jump_targets.push(target);
        let lowered = lower(self, self.jump_targets.len() - 1);
        self.jump_targets.pop();
        lowered
    }

    fn find_jump_target(
        &self,
        label: Option<&ast::Identifier>,
        takes_bare: fn(&JumpTarget) -> bool,
    ) -> usize {
        let is_it = |target: &JumpTarget| {
            label.map_or_else(|| takes_bare(target), |label| target.labels.contains(&label.name))
        };
        self.jump_targets.iter().rposition(is_it).unwrap_or(0)
    }

    fn declaration(&mut self, ast::Declaration { kind, declarators }: &ast::Declaration) {
        for ast::Element { target, default } in declarators {
            let effect = match default {
                Some(value) => self.bind(target, (*kind).into(), value),
                None if *kind == DeclarationKind::Var => continue,
                None => assign(self.pattern(target, (*kind).into(), None), Expr::UNDEFINED),
            };
            self.emit(effect);
        }
    }

    /// The function was hoisted. In sloppy mode, reaching its declaration also copies it out of its block.
    fn function_declaration(&mut self, function: &ast::Function) {
        if let Some(name) = function.name.as_ref().filter(|_| function.is_also_var.get()) {
            let copy = assign(self.var_target(&name.name, name.span), self.name(&name.name, name.span));
            self.emit(copy);
        }
    }

    fn class_declaration(&mut self, class: &ast::Class) {
        if let Some(name) = &class.name {
            let definition = assign(
                self.declaration_target(&name.name, name.span, false),
                self.class(class, Naming::NONE),
            );
            self.emit(definition);
        }
    }

    fn try_statement(&mut self, ast::Try { body, catch, finally }: &ast::Try) {
        let guarded = |lowering: &mut Self| match catch {
            Some(catch) => lowering.try_catch(body, catch),
            None => lowering.block(body),
        };
        let Some(finally) = finally else { return guarded(self) };
        let body = self.body(guarded);
        // A finalizer that runs to its end leaves the statement's value as it was.
        let saved: Option<(Register, Register)> =
            self.completion.map(|completion| (completion, self.temporary()));
        let finalizer = self.body(|lowering| {
            if let Some((completion, saved)) = saved {
                lowering.emit(lowering.store(saved, Expr::Local(completion)))
            }
            lowering.reset_completion();
            lowering.block(finally);
            if let Some((completion, saved)) = saved {
                lowering.emit(lowering.store(completion, Expr::Local(saved)))
            }
        });
        self.output.push(Stmt::new(TryFinally { body, finalizer }));
    }

    fn try_catch(&mut self, body: &ast::Block, catch: &ast::Catch) {
        let body = self.body(|lowering| lowering.block(body));
        let statement = self.within(catch.scope.get(), |lowering| TryCatch {
            body,
            entry: ScopeEntry::of(&lowering.scope),
            parameter: catch
                .parameter
                .as_ref()
                .map(|parameter| lowering.pattern(parameter, BindingMode::Initialize, None).boxed()),
            handler: lowering.body(|lowering| {
                lowering.reset_completion();
                lowering.block(&catch.body);
            }),
        });
        self.output.push(Stmt::new(statement));
    }

    fn with(&mut self, with: &ast::With) {
        let object = self.expression(&with.object);
        let place = self.place(with.object.span);
        self.within(with.scope.get(), |lowering| {
            let scope = &lowering.scope;
            let Some(namespace) = scope.binding(&NAMESPACE).map(|binding| scope.locate(scope, &binding))
            else {
                return;
            };
            lowering.output.push(Stmt::new(With { object, entry: ScopeEntry::of(scope), namespace, place }));
            lowering.statement(&with.body, Vec::new());
        });
    }
}

/// Runs a script's own statements, letting go of each one's handles, since a script's frame lasts so long.
pub(super) fn run_top_level(cx: &mut Context, frame: Frame, statements: &[(Body, Place)]) -> Completion<()> {
    for (body, place) in statements {
        cx.turn(|cx| body.execute(cx, frame).map(drop)).map_err(|throw| cx.locate(throw, place))?;
    }
    Ok(())
}
