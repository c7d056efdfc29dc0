//! Expression statements with a `// =>` comment, whose outcome is reported for checking.

use super::{Evaluate, Expr, Frame, lowering::Lowering};
use crate::{
    base::source::{Place, Span},
    heap::Value,
    runtime::{Assertion, Completion, Context, Event, InspectOptions, Watching},
    syntax::ast,
    trace::Selection,
};

struct Asserted {
    expr: Expr,
    statement: Place,
    comment: Place,
}

impl Evaluate for Asserted {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        // The steps are recorded now, since a failure cannot be explained by running it again.
        let outer = cx.set_watching(Watching::Coercions(Selection::default()));
        let result = self.expr.evaluate(cx, frame);
        cx.set_watching(outer);
        cx.recorder().take_hidden();

        let (outcome, caught) = match result {
            Ok(value) => (
                Ok(cx.inspect(value, InspectOptions { line_width: usize::MAX, ..InspectOptions::REPL })?),
                None,
            ),
            Err(throw) => cx.catch(throw).map(|caught| (Err(cx.brief_thrown(caught.0)), Some(caught)))?,
        };
        let assertion =
            Assertion { statement: self.statement.clone(), comment: self.comment.clone(), outcome };
        let is_throw_expected = assertion.expected_throw().is_some();
        cx.emit(Event::Assertion(assertion))?;
        match caught {
            Some((error, unwinding)) if !is_throw_expected => Err(cx.rethrow(error, unwinding)),
            _ => Ok(Value::UNDEFINED),
        }
    }
}

impl Lowering<'_> {
    /// The checked form of a statement, if nothing but white space and semicolons lies between it and an assertion.
    pub(super) fn assertion(&mut self, expr: &ast::Expr) -> Option<Expr> {
        let comments = &self.unit.assertion_comments;
        let comment = *comments.get(comments.partition_point(|comment| comment.start < expr.span.end))?;
        if !self
            .unit
            .source
            .slice(Span::new(expr.span.end, comment.start))
            .chars()
            .all(|between| between == ';' || between.is_whitespace())
        {
            return None;
        }
        let outer = self.whole.replace(expr.without_parentheses().span);
        let asserted = Asserted {
            expr: self.asserted_expression(expr),
            statement: self.place(expr.span),
            comment: self.place(comment),
        };
        self.whole = outer;
        Some(Expr::new(asserted))
    }

    /// What is hoisted from it may throw too, and the assertion must be the one to see that.
    fn asserted_expression(&mut self, expr: &ast::Expr) -> Expr {
        if !self.suspends(expr.span) {
            return self.expression(expr);
        }
        let error = self.catching(|lowering| lowering.hoist_suspensions(expr));
        let rest = self.expression(expr);
        Expr::from_fn(move |cx, frame| match cx.heap.load(frame.at(error)) {
            nothing if nothing.is_empty() => rest.evaluate(cx, frame),
            error => Err(cx.throw_reason(error)),
        })
    }
}
