//! Loops that are suspended in their head, or that have more to remember than their variables. Each becomes a
//! `for (;;)` whose body does the rest.

use super::Resumption;
use crate::{
    base::{source::Span, text::Text},
    eval::{
        Body, Execute, Expr, Flow, Frame, Stmt,
        loops::{enumerate, is_due},
        lowering::Lowering,
        pattern::BindingMode,
    },
    heap::Value,
    runtime::{Completion, Context},
    surprises::Reason,
    syntax::{
        ast::{self, Each},
        scope::Register,
    },
};

/// A loop's own body, where something follows it that `continue` must not skip.
struct Continued(Body, usize);

impl Continued {
    fn after(&self, flow: Flow) -> Flow {
        if matches!(flow, Flow::Continue(target) if target == self.1) { Flow::Next } else { flow }
    }
}

impl Execute for Continued {
    fn execute(&self, cx: &mut Context, frame: Frame) -> Completion<Flow> {
        self.0.execute(cx, frame).map(|flow| self.after(flow))
    }

    fn resume(&self, cx: &mut Context, frame: Frame, at: &Resumption) -> Completion<Flow> {
        self.0.resume(cx, frame, at).map(|flow| self.after(flow))
    }
}

/// Takes a loop's next value, or else leaves the loop.
struct Advance {
    step: Expr,
    value: Register,
    number: usize,
}

impl Execute for Advance {
    fn execute(&self, cx: &mut Context, frame: Frame) -> Completion<Flow> {
        let value = self.step.evaluate(cx, frame)?;
        cx.heap.store(frame.at(self.value), value);
        Ok(if value.is_empty() { Flow::Break(self.number) } else { Flow::Next })
    }
}

impl Lowering<'_> {
    fn leave_unless(&mut self, test: &ast::Expr, number: usize) {
        self.hoist_suspensions(test);
        let test = self.condition(test);
        let stay = self.body(|_| {});
        let leave = self.body(|lowering| lowering.push(Stmt::new(Flow::Break(number))));
        self.branch(test, stay, leave);
    }

    fn continued(&mut self, body: &ast::Stmt, number: usize) {
        let body = self.sub_statement(body);
        self.push(Stmt::new(Continued(body, number)));
    }

    pub(in crate::eval) fn suspending_while(
        &mut self,
        branch: &ast::Branch,
        tests_first: bool,
        labels: Vec<Text>,
    ) -> Stmt {
        self.endless_loop(labels, |lowering, number| {
            if tests_first {
                lowering.leave_unless(&branch.test, number);
            }
            lowering.continued(&branch.body, number);
            if !tests_first {
                lowering.leave_unless(&branch.test, number);
            }
        })
    }

    /// `renewed` is the record of the loop's `let` variables.
    pub(in crate::eval) fn suspending_for(
        &mut self,
        ast::For { test, update, body, .. }: &ast::For,
        renewed: Option<Register>,
        labels: Vec<Text>,
    ) -> Stmt {
        let renew = |lowering: &mut Self| {
            if let Some(record) = renewed {
                lowering.emit(Expr::from_fn(move |cx, frame| {
                    cx.heap.renew_record(frame.at(record));
                    Ok(Value::UNDEFINED)
                }));
            }
        };
        renew(self);
        self.endless_loop(labels, |lowering, number| {
            if let Some(test) = test {
                lowering.leave_unless(test, number);
            }
            lowering.continued(body, number);
            renew(lowering);
            if let Some(update) = update {
                let update = lowering.whole_expression(update);
                lowering.emit(update);
            }
        })
    }

    /// Emits a `for-in`, a `for-of` or a `for await`, inside its own scope.
    pub(in crate::eval) fn suspending_for_each(
        &mut self,
        statement: &ast::ForEach,
        span: Span,
        labels: Vec<Text>,
    ) {
        if statement.scope.get().is_some() {
            self.enter_scope();
        }
        let subject = &statement.subject;
        self.hoist_suspensions(subject);
        if statement.each == Each::Key {
            let next_key = self.list_keys(statement);
            return self.visit_each(statement, labels, |_| next_key);
        }
        let iterable = self.iterable(subject);
        let iteration = self.open_iteration(iterable, statement.each == Each::AwaitedValue);
        if statement.each == Each::AwaitedValue {
            let head = Span::new(span.start, subject.span.end);
            return self.closing_async(iteration, head, |lowering| {
                lowering.visit_each(statement, labels, |lowering| lowering.step_async(iteration, head))
            });
        }
        let step =
            iteration.using(|cx, record| Ok(cx.iterator_step_value(record, true)?.unwrap_or(Value::EMPTY)));
        self.closing(iteration, |lowering| lowering.visit_each(statement, labels, |_| step));
    }

    /// `step` gives the next value, which is empty at the end.
    fn visit_each(
        &mut self,
        statement: &ast::ForEach,
        labels: Vec<Text>,
        step: impl FnOnce(&mut Self) -> Expr,
    ) {
        let visits = self.endless_loop(labels, |lowering, number| {
            let step = step(lowering);
            let value = lowering.temporary();
            lowering.push(Stmt::new(Advance { step, value, number }));
            if statement.scope.get().is_some() {
                lowering.enter_scope();
            }
            let mode = statement.declares.map_or(BindingMode::Assign, BindingMode::from);
            lowering.bind_register(&statement.variable.target, mode, value);
            lowering.statements(std::slice::from_ref(&statement.body));
        });
        self.push(visits);
    }

    /// Emits the listing of a subject's keys, and gives what takes the next one that is still there.
    fn list_keys(&mut self, ast::ForEach { subject, variable, .. }: &ast::ForEach) -> Expr {
        let origin = self.origin(variable.target.span(), Reason::ForInKey);
        let subject = self.expression(subject);
        let object = self.temporary();
        let queue = self.keep(Expr::from_fn(move |cx, frame| {
            let subject = subject.evaluate(cx, frame)?;
            let queue = cx.create_array(&[]);
            if !subject.is_nullish() {
                let subject = cx.heap.copy(subject);
                let subject = cx.to_object(subject)?;
                cx.heap.store(frame.at(object), subject.into());
                for name in enumerate(cx, subject)?.iter().filter_map(|key| key.to_text()) {
                    cx.push_text(queue, name)?;
                }
            }
            Ok(queue.into())
        }));
        Expr::from_fn(move |cx, frame| {
            let queue = cx.to_object(cx.heap.load(frame.at(queue)))?;
            while let Some([name]) = cx.heap.dequeue(queue) {
                let object = cx.to_object(cx.heap.load(frame.at(object)))?;
                let key = cx.to_property_key(name)?;
                if is_due(cx, object, &key)? {
                    return Ok(name.as_string().map_or(name, |name| cx.heap.string_from(name, origin)));
                }
            }
            Ok(Value::EMPTY)
        })
    }
}
