//! The nodes around a compound expression and its parts, which note their values for an outline.

use std::cell::Cell;

use super::{Evaluate, Expr, Frame, lowering::Lowering};
use crate::{
    base::{
        focus::Part,
        source::{Place, Span},
    },
    heap::Value,
    runtime::{Completion, Context},
};

struct Outlined {
    expr: Expr,
    place: Place,
    is_done: Cell<bool>,
}

impl Evaluate for Outlined {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        if self.is_done.get() || !cx.can_outline() {
            return self.expr.evaluate(cx, frame);
        }
        self.is_done.set(true);
        cx.outline(&self.place, |cx| self.expr.evaluate(cx, frame))
    }
}

struct Noted {
    expr: Expr,
    place: Place,
    part: Part,
}

impl Evaluate for Noted {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        let value = self.expr.evaluate(cx, frame)?;
        cx.note_part(&self.place, self.part, value);
        Ok(value)
    }
}

impl Lowering<'_> {
    /// The expression at a span, made to note its value if an outline wants that.
    pub(super) fn outlined(&self, expr: Expr, span: Span) -> Expr {
        match self.unit.featured.parts.get(&span) {
            None => expr,
            // An outline cannot stay open while other code runs.
            Some(_) if self.suspends(span) => expr,
            Some(_) if self.unit.featured.outlined.contains(&span) => {
                Expr::new(Outlined { expr, place: self.place(span), is_done: Cell::new(false) })
            }
            Some(&part) => Expr::new(Noted { expr, place: self.place(span), part }),
        }
    }
}
