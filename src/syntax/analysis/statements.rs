//! Early errors and scopes of statements.

use super::{Analysis, Checked, reject};
use crate::{
    base::{flavor::Flavor, source::Span},
    syntax::{
        ast::*,
        scope::{BindingKind, NAMESPACE, ScopeKind},
    },
};

impl From<DeclarationKind> for BindingKind {
    fn from(kind: DeclarationKind) -> Self {
        match kind {
            DeclarationKind::Var => Self::Var,
            DeclarationKind::Let => Self::Let,
            DeclarationKind::Const => Self::Const,
        }
    }
}

fn declares_lexically(statement: &Stmt) -> bool {
    match &statement.without_labels().kind {
        StmtKind::Declaration(declaration) => declaration.kind != DeclarationKind::Var,
        kind => matches!(kind, StmtKind::Function(_) | StmtKind::Class(_)),
    }
}

impl Analysis<'_> {
    pub(super) fn statements(&mut self, statements: &[Stmt]) -> Checked {
        for statement in statements.iter() {
            self.statement(statement)?;
        }
        Ok(())
    }

    fn statement(&mut self, statement: &Stmt) -> Checked {
        self.nested(statement.span, |analysis| analysis.statement_kind(&statement.kind, statement.span))
    }

    fn statement_kind(&mut self, kind: &StmtKind, span: Span) -> Checked {
        match kind {
            StmtKind::Empty => Ok(()),
            StmtKind::Expression(value) => self.discarded_expression(value),
            StmtKind::Declaration(declaration) => self.declaration(declaration),
            StmtKind::Function(function) => {
                self.declare_function(function)?;
                self.function(function)
            }
            StmtKind::Class(class) => {
                if let Some(name) = &class.name {
                    self.declare(name, BindingKind::Let, span.end)?;
                }
                self.class(class)
            }
            StmtKind::Block(block) => {
                if block.is_implied {
                    self.bare_function(&block.body[0], "a function as the body of an `if`")?;
                }
                self.block(block)
            }
            StmtKind::If(branches, otherwise) => {
                for Branch { test, body } in branches {
                    self.expression(test)?;
                    self.body(body)?;
                }
                if let Some(body) = &otherwise {
                    self.body(body)?;
                }
                Ok(())
            }
            StmtKind::While(branch) | StmtKind::DoWhile(branch) => {
                self.expression(&branch.test)?;
                self.loop_body(&branch.body)
            }
            StmtKind::For(statement) => self.for_statement(statement),
            StmtKind::ForEach(statement) => {
                if statement.each == Each::AwaitedValue {
                    self.suspension("await", Flavor::is_async, span)?;
                }
                self.for_each(statement)
            }
            StmtKind::Switch(switch) => self.switch(switch),
            StmtKind::Labelled(labelled) => self.labelled(&labelled.0, &labelled.1),
            StmtKind::Break(Some(label)) => self.jump_to(label, false),
            StmtKind::Continue(Some(label)) => self.jump_to(label, true),
            StmtKind::Break(None) if !self.jumps.can_break => {
                reject(span, "`break` must be inside a loop or a `switch`")
            }
            StmtKind::Continue(None) if !self.jumps.can_continue => {
                reject(span, "`continue` must be inside a loop")
            }
            StmtKind::Break(None) | StmtKind::Continue(None) => Ok(()),
            StmtKind::Return(_) if !self.jumps.can_return => {
                reject(span, "`return` must be inside a function")
            }
            StmtKind::Return(Some(value)) if self.scope.activation.flavor == Flavor::AsyncGenerator => {
                // An async generator awaits what it returns.
                self.suspension("return", Flavor::is_async, span)?;
                self.expression(value)
            }
            StmtKind::Return(value) => self.optional_expression(value.as_ref()),
            StmtKind::Throw(value) => self.expression(value),
            StmtKind::Try(statement) => {
                self.block(&statement.body)?;
                if let Some(catch) = &statement.catch {
                    self.catch(catch)?;
                }
                if let Some(block) = &statement.finally {
                    self.block(block)?;
                }
                Ok(())
            }
            StmtKind::With(with) => {
                self.reject_if_strict(span, "`with`")?;
                self.expression(&with.object)?;
                self.in_scope(ScopeKind::With, &with.scope, |analysis| {
                    analysis.scope.add(&NAMESPACE, BindingKind::Implicit, 0);
                    analysis.body(&with.body)
                })
            }
        }
    }

    fn block(&mut self, block: &Block) -> Checked {
        self.in_block_scope_if(block.body.iter().any(declares_lexically), &block.scope, |analysis| {
            analysis.statements(&block.body)
        })
    }

    fn in_block_scope_if(
        &mut self,
        is_needed: bool,
        cell: &ScopeCell,
        visit: impl FnOnce(&mut Self) -> Checked,
    ) -> Checked {
        if is_needed { self.in_scope(ScopeKind::Block, cell, visit) } else { visit(self) }
    }

    fn declaration(&mut self, Declaration { kind, declarators }: &Declaration) -> Checked {
        for declarator in declarators {
            match (&declarator.target, &declarator.default) {
                (Pattern::Name(name), None) if *kind == DeclarationKind::Const => {
                    return reject(name.span, "Missing initializer in const declaration");
                }
                (Pattern::Array(_) | Pattern::Object(_), None) => {
                    return reject(
                        declarator.target.span(),
                        "Missing initializer in destructuring declaration",
                    );
                }
                _ => self.declare_element(declarator, (*kind).into())?,
            }
        }
        Ok(())
    }

    /// The one statement that an `if`, a loop or a `with` governs.
    fn body(&mut self, body: &Stmt) -> Checked {
        if matches!(body.without_labels().kind, StmtKind::Function(_)) {
            return reject(body.span, "a function declaration here needs braces around it");
        }
        self.statement(body)
    }

    /// Only a plain function, in sloppy mode, may be declared where a statement is expected.
    fn bare_function(&self, statement: &Stmt, what: &str) -> Checked {
        match &statement.kind {
            StmtKind::Function(function) if function.flavor == Flavor::Plain => {
                self.reject_if_strict(statement.span, what)
            }
            StmtKind::Function(_) => {
                reject(statement.span, "a function declaration here needs braces around it")
            }
            _ => Ok(()),
        }
    }

    fn loop_body(&mut self, body: &Stmt) -> Checked {
        let outer = (self.jumps.can_break, self.jumps.can_continue);
        self.jumps.can_break = true;
        self.jumps.can_continue = true;
        self.body(body)?;
        (self.jumps.can_break, self.jumps.can_continue) = outer;
        Ok(())
    }

    fn for_statement(&mut self, For { start, test, update, body, scope }: &For) -> Checked {
        self.in_block_scope_if(start.as_ref().is_some_and(declares_lexically), scope, |analysis| {
            analysis.statements(start.as_slice())?;
            analysis.optional_expression(test.as_ref())?;
            if let Some(update) = &update {
                analysis.discarded_expression(update)?;
            }
            analysis.loop_body(body)
        })
    }

    fn for_each(&mut self, ForEach { each, declares, variable, subject, body, scope }: &ForEach) -> Checked {
        let span = variable.target.span();
        if variable.default.is_some()
            && (self.scope.is_strict || !matches!(variable.target, Pattern::Name(_)))
        {
            return reject(span, "the variable of a for-in loop cannot have an initial value");
        }
        let written = self.source.slice(span);
        if *each != Each::Key
            && declares.is_none()
            && (written == "async" && *each == Each::Value || written.split(['.', '[']).next() == Some("let"))
        {
            return reject(span, "the variable of a for-of loop cannot start with `let` or be `async`");
        }
        self.in_block_scope_if(declares.is_some_and(|kind| kind != DeclarationKind::Var), scope, |analysis| {
            match declares {
                Some(kind) => analysis.declare_pattern(&variable.target, (*kind).into(), subject.span.end)?,
                None => analysis.assignment_target(&variable.target, true)?,
            }
            analysis.optional_expression(variable.default.as_deref())?;
            analysis.expression(subject)?;
            analysis.loop_body(body)
        })
    }

    fn switch(&mut self, Switch { subject, cases, scope }: &Switch) -> Checked {
        if let Some(second) = cases.iter().filter(|case| case.test.is_none()).nth(1) {
            return reject(second.span, "a `switch` can have only one `default`");
        }
        self.expression(subject)?;
        let could_break = std::mem::replace(&mut self.jumps.can_break, true);
        self.in_scope(ScopeKind::Switch, scope, |analysis| {
            cases.iter().try_for_each(|case| {
                analysis.optional_expression(case.test.as_ref())?;
                analysis.statements(&case.body)
            })
        })?;
        self.jumps.can_break = could_break;
        Ok(())
    }

    fn catch(&mut self, Catch { parameter, body, scope }: &Catch) -> Checked {
        self.in_scope(ScopeKind::Catch, scope, |analysis| {
            match parameter {
                Some(Pattern::Name(name)) => analysis.declare(name, BindingKind::CatchName, 0)?,
                Some(pattern) => analysis.declare_pattern(pattern, BindingKind::Let, pattern.span().end)?,
                None => {}
            }
            analysis.block(body)?;
            let declared = body.scope.get().map(|block| block.bindings()).unwrap_or_default();
            match (declared.iter().find(|binding| analysis.scope.kind_of(&binding.name).is_some()), parameter)
            {
                (Some(clash), Some(parameter)) => {
                    reject(parameter.span(), format!("Identifier '{}' has already been declared", clash.name))
                }
                _ => Ok(()),
            }
        })
    }

    fn labelled(&mut self, label: &Identifier, body: &Stmt) -> Checked {
        self.check_identifier(&label.name, label.span)?;
        if self.jumps.labels.iter().any(|(name, _)| *name == label.name) {
            return reject(label.span, format!("Label '{}' has already been declared", label.name));
        }
        self.bare_function(body, "a label on a function")?;
        let is_loop = matches!(
            body.without_labels().kind,
            StmtKind::While(_) | StmtKind::DoWhile(_) | StmtKind::For(_) | StmtKind::ForEach(_)
        );
        self.jumps.labels.push((label.name.clone(), is_loop));
        self.statement(body)?;
        self.jumps.labels.pop();
        Ok(())
    }

    fn jump_to(&self, label: &Identifier, needs_loop: bool) -> Checked {
        match self.jumps.labels.iter().find(|(name, _)| *name == label.name) {
            None => reject(label.span, format!("Undefined label '{}'", label.name)),
            Some((_, false)) if needs_loop => {
                reject(label.span, "`continue` can only name the label of a loop")
            }
            Some(_) => Ok(()),
        }
    }
}
