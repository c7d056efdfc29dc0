//! Statements other than loops. Lowering one emits any number of nodes: a block's are simply its statements'.

use super::{
    Body, Disposal, Execute, Expr, Flow, Frame, Stmt,
    assignment::{assign, effect},
    condition::{Condition, is_true},
    function::Naming,
    lowering::{JumpTarget, Lowering},
    pattern::BindingMode,
    scope::ScopeEntry,
    suspension::{Resumption, Winner},
    target::{Access, Target},
    variable::store,
};
use crate::{
    base::{
        flavor::Flavor,
        source::{Place, Span},
        text::Text,
    },
    heap::{Mark, Value},
    runtime::{self, Completion, Context},
    surprises::Reason,
    syntax::{
        ast::{self, DeclarationKind, StmtKind},
        scope::{NAMESPACE, Register, Storage},
    },
    trace::{Operation, Site},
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

    fn resume(&self, cx: &mut Context, frame: Frame, at: &Resumption) -> Completion<Flow> {
        let mut bodies = self.branches.iter().map(|(_, body)| body);
        bodies.find(|body| body.holds(at)).unwrap_or(&self.otherwise).resume(cx, frame, at)
    }
}

/// The rest of a [`Use::Test`].
pub(super) struct Then {
    site: Site,
    body: Body,
}

impl Then {
    #[inline(never)]
    pub fn go_on(&self, cx: &mut Context, frame: Frame, test: Value) -> Completion<Flow> {
        if is_true(cx, &self.site, test)? { self.body.execute(cx, frame) } else { Ok(Flow::Next) }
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

    fn resume(&self, cx: &mut Context, frame: Frame, at: &Resumption) -> Completion<Flow> {
        Ok(self.0.resume(cx, frame, at)?.after(self.1))
    }
}

struct Throw(Expr, Place);

impl Execute for Throw {
    fn execute(&self, cx: &mut Context, frame: Frame) -> Completion<Flow> {
        let throw = self.0.evaluate(cx, frame).map(|value| cx.throw_for_script(value))?;
        Err(cx.locate(throw, &self.1))
    }
}

struct TryCatch {
    body: Body,
    entry: ScopeEntry,
    parameter: Option<Box<dyn Access>>,
    handler: Body,
}

impl TryCatch {
    fn handle(&self, cx: &mut Context, frame: Frame, mark: Mark, throw: runtime::Throw) -> Completion<Flow> {
        cx.heap.cut(mark);
        let error = cx.catch_for_script(throw)?;
        self.entry.enter(cx, frame);
        if let Some(parameter) = &self.parameter {
            parameter.write(cx, frame, error)?;
        }
        self.handler.execute(cx, frame)
    }
}

impl Execute for TryCatch {
    fn execute(&self, cx: &mut Context, frame: Frame) -> Completion<Flow> {
        let mark = cx.heap.mark();
        self.body.execute(cx, frame).or_else(|throw| self.handle(cx, frame, mark, throw))
    }

    fn resume(&self, cx: &mut Context, frame: Frame, at: &Resumption) -> Completion<Flow> {
        if !self.body.holds(at) {
            return self.handler.resume(cx, frame, at);
        }
        let mark = cx.heap.mark();
        self.body.resume(cx, frame, at).or_else(|throw| self.handle(cx, frame, mark, throw))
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

/// If not, a comment after the statement belongs to its last part.
fn ends_in_block(statement: &ast::Stmt) -> bool {
    match &statement.without_labels().kind {
        StmtKind::Block(_) | StmtKind::Switch(_) | StmtKind::Try(_) | StmtKind::DoWhile(_) => true,
        StmtKind::If(branches, otherwise) => {
            otherwise.as_deref().or(branches.last().map(|branch| &branch.body)).is_some_and(ends_in_block)
        }
        StmtKind::While(it) => ends_in_block(&it.body),
        StmtKind::For(it) => ends_in_block(&it.body),
        StmtKind::ForEach(it) => ends_in_block(&it.body),
        _ => false,
    }
}

impl Lowering<'_> {
    pub(super) fn statements(&mut self, statements: &[ast::Stmt]) {
        for statement in statements.iter() {
            self.statement(statement, Vec::new());
        }
    }

    pub(super) fn top_level_statement(&mut self, statement: &ast::Stmt) {
        let body = self.sub_statement(statement);
        if !body.statements.is_empty() {
            self.push(Stmt::new(TopLevel(body, self.place(statement.span))));
        }
    }

    pub(super) fn sub_statement(&mut self, statement: &ast::Stmt) -> Body {
        self.body(|lowering| lowering.statement(statement, Vec::new()))
    }

    /// `labels` are those written directly before the statement.
    fn statement(&mut self, statement: &ast::Stmt, labels: Vec<Text>) {
        let first_temporary = self.next_temporary;
        let anchor =
            self.anchor_after(statement.span).filter(|anchor| self.observed_anchor != Some(anchor.offset));
        match anchor.filter(|_| ends_in_block(statement)) {
            Some(anchor) => {
                self.observed(anchor, statement.span, |lowering| lowering.statement_kind(statement, labels))
            }
            None => self.statement_kind(statement, labels),
        }
        self.next_temporary = first_temporary;
    }

    fn statement_kind(&mut self, statement: &ast::Stmt, mut labels: Vec<Text>) {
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
            ForEach(each) => return self.for_each(each, statement.span, labels),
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
            If(branches, otherwise) => self.if_statement(branches, otherwise.as_deref()),
            Switch(switch) => self.switch(switch),
            Break(label) => Stmt::new(Flow::Break(
                self.find_jump_target(label.as_ref(), |target| target.takes_bare_break),
            )),
            Continue(label) => {
                Stmt::new(Flow::Continue(self.find_jump_target(label.as_ref(), |target| target.is_loop)))
            }
            Return(None) => {
                Stmt::returning(self.nothing(Value::UNDEFINED, statement.span, Reason::BareReturn))
            }
            Return(Some(value)) => {
                let value = self.whole_expression(value);
                let is_awaited = self.scope.activation.flavor == Flavor::AsyncGenerator;
                Stmt::returning(if is_awaited { self.awaited(value, statement.span) } else { value })
            }
            Throw(value) => Stmt::new(self::Throw(self.whole_expression(value), self.place(statement.span))),
            Try(parts) => return self.try_statement(parts, statement.span),
            With(with) => return self.with(with),
        };
        self.push(lowered);
    }

    fn if_statement(&mut self, branches: &[ast::Branch], otherwise: Option<&ast::Stmt>) -> Stmt {
        if let ([ast::Branch { test, body }], None) = (branches, otherwise)
            && !self.suspends(test.span.to(body.span))
        {
            let (site, test) = (self.lesser_site(test.span, Operation::Condition), self.tested(test));
            return Stmt::Simple(
                test,
                Disposal::Test(Box::new(Then { site, body: self.sub_statement(body) })),
            );
        }
        let otherwise = otherwise.map_or(&[][..], std::slice::from_ref);
        if !branches[1..].iter().any(|branch| self.suspends(branch.test.span)) {
            self.hoist_suspensions(&branches[0].test);
            let branches = branches
                .iter()
                .map(|branch| (self.condition(&branch.test), self.sub_statement(&branch.body)))
                .collect();
            return Stmt::new(If {
                branches,
                otherwise: self.body(|lowering| lowering.statements(otherwise)),
            });
        }
        // A later test needs statements before it, so each branch is an `if` of its own that jumps to the end.
        let target = JumpTarget { labels: Vec::new(), takes_bare_break: false, is_loop: false };
        self.as_jump_target(target, |lowering, number| {
            let body = lowering.body(|lowering| {
                for ast::Branch { test, body } in branches {
                    lowering.hoist_suspensions(test);
                    let test = lowering.condition(test);
                    let yes = lowering.body(|lowering| {
                        lowering.statement(body, Vec::new());
                        lowering.push(Stmt::new(Flow::Break(number)));
                    });
                    let no = lowering.body(|_| {});
                    lowering.branch(test, yes, no);
                }
                lowering.statements(otherwise);
            });
            Stmt::new(Labelled(body, number))
        })
    }

    pub(super) fn branch(&mut self, test: Condition, yes: Body, no: Body) {
        self.push(Stmt::new(If { branches: [(test, yes)].into(), otherwise: no }));
    }

    fn expression_statement(&mut self, expr: &ast::Expr) -> Stmt {
        let value = match self.anchor_after(expr.span) {
            Some(anchor) => {
                let outer = self.whole.replace(expr.without_parentheses().span);
                let asserted = self.asserted(anchor, expr.span, |lowering| lowering.whole_expression(expr));
                self.whole = outer;
                asserted
            }
            None => self.whole_expression(expr),
        };
        effect(match self.completion {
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
            if let (DeclarationKind::Var, ast::Pattern::Name(name)) = (kind, target) {
                self.note_var(name, if default.is_some() { Reason::NotSetYet } else { Reason::NeverSet });
            }
            let effect = match default {
                Some(value) => {
                    let lower =
                        |lowering: &mut Self| match lowering.hoist_binding(target, (*kind).into(), value) {
                            Some(bound) => Expr::Local(bound),
                            None => lowering.bind(target, (*kind).into(), value),
                        };
                    match self.anchor_after(value.span) {
                        Some(anchor) => self.asserted(anchor, target.span().to(value.span), lower),
                        None => lower(self),
                    }
                }
                None if *kind == DeclarationKind::Var => continue,
                None => assign(
                    self.pattern(target, (*kind).into(), None),
                    self.nothing(Value::UNDEFINED, target.span(), Reason::NeverSet),
                ),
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
            self.hoist_class_if_needed(class);
            let definition = assign(
                self.declaration_target(&name.name, name.span, false),
                self.class(class, Naming::NONE),
            );
            self.emit(definition);
        }
    }

    fn try_statement(&mut self, ast::Try { body, catch, finally }: &ast::Try, span: Span) {
        let guarded = |lowering: &mut Self| match catch {
            Some(catch) => lowering.try_catch(body, catch),
            None => lowering.block(body),
        };
        let Some(finally) = finally else { return guarded(self) };
        let finalizer = |lowering: &mut Self| {
            // A finalizer that runs to its end leaves the statement's value as it was.
            let saved =
                lowering.completion.map(|completion| (completion, lowering.keep(Expr::Local(completion))));
            lowering.reset_completion();
            lowering.block(finally);
            if let Some((completion, saved)) = saved {
                lowering.emit(lowering.store(completion, Expr::Local(saved)))
            }
        };
        if self.suspends(span) {
            return self.guarded(Winner::Finalizer, guarded, finalizer);
        }
        let statement = TryFinally { body: self.body(guarded), finalizer: self.body(finalizer) };
        self.push(Stmt::new(statement));
    }

    fn try_catch(&mut self, body: &ast::Block, catch: &ast::Catch) {
        let body = self.body(|lowering| lowering.block(body));
        self.within(catch.scope.get(), |lowering| {
            let entry = ScopeEntry::of(&lowering.scope);
            let suspending = catch.parameter.as_ref().filter(|parameter| lowering.suspends(parameter.span()));
            let suspending = suspending.map(|parameter| (parameter, lowering.temporary()));
            let parameter = match suspending {
                Some((_, error)) => Some(lowering.unchecked(Storage::Register(error))),
                None => catch
                    .parameter
                    .as_ref()
                    .map(|parameter| lowering.pattern(parameter, BindingMode::Initialize, None)),
            };
            let handler = lowering.body(|lowering| {
                if let Some((parameter, error)) = suspending {
                    lowering.bind_register(parameter, BindingMode::Initialize, error);
                }
                lowering.reset_completion();
                lowering.block(&catch.body);
            });
            lowering.push(Stmt::new(TryCatch {
                body,
                entry,
                parameter: parameter.map(Target::boxed),
                handler,
            }));
        });
    }

    /// Emits statements, and gives a register that will hold what they threw, or else be empty.
    pub(super) fn catching(&mut self, lower: impl FnOnce(&mut Self)) -> Register {
        let error = self.keep(Expr::Constant(Value::EMPTY));
        let parameter = Some(self.unchecked(Storage::Register(error)).boxed());
        let statement = TryCatch {
            body: self.body(lower),
            entry: ScopeEntry::default(),
            parameter,
            handler: self.body(|_| {}),
        };
        self.push(Stmt::new(statement));
        error
    }

    fn with(&mut self, with: &ast::With) {
        let object = self.whole_expression(&with.object);
        let place = self.place(with.object.span);
        self.within(with.scope.get(), |lowering| {
            let scope = &lowering.scope;
            let Some(namespace) = scope.binding(&NAMESPACE).map(|binding| scope.locate(scope, &binding))
            else {
                return;
            };
            lowering.push(Stmt::new(With { object, entry: ScopeEntry::of(scope), namespace, place }));
            lowering.statement(&with.body, Vec::new());
        });
    }
}

/// A script's own statement, which lets go of its handles, since a script's frame lasts so long.
struct TopLevel(Body, Place);

impl Execute for TopLevel {
    fn execute(&self, cx: &mut Context, frame: Frame) -> Completion<Flow> {
        let mark = cx.heap.mark();
        let flow = cx.checkpoint().and_then(|()| self.0.execute(cx, frame));
        if let Ok(Flow::Next) = flow {
            cx.heap.cut(mark);
        }
        flow.map_err(|throw| cx.locate(throw, &self.1))
    }

    fn resume(&self, cx: &mut Context, frame: Frame, at: &Resumption) -> Completion<Flow> {
        self.0.resume(cx, frame, at).map_err(|throw| cx.locate(throw, &self.1))
    }
}
