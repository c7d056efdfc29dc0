//! `switch`, which compares as `===` does.

use super::{
    Body, Execute, Expr, Flow, Frame, Stmt,
    lowering::{JumpTarget, Lowering},
    operators::by_the_spec,
};
use crate::{
    base::decimal::differ_by_rounding,
    heap::Value,
    runtime::{Completion, Context},
    syntax::ast,
    trace::{Operation, Site},
};

struct Switch {
    subject: Expr,
    entry: Body,
    /// Each test, and the position of its body.
    tests: Box<[(Expr, usize)]>,
    sites: Box<[Site]>,
    bodies: Box<[Body]>,
    /// The position of the `default` body, or else of the end.
    otherwise: usize,
    number: usize,
}

impl Execute for Switch {
    fn execute(&self, cx: &mut Context, frame: Frame) -> Completion<Flow> {
        let subject = self.subject.evaluate(cx, frame)?;
        self.entry.execute(cx, frame)?;
        let first = if cx.is_watching() {
            self.watch_choice(cx, frame, subject)?
        } else {
            self.choose(cx, frame, subject)?
        };
        for body in &self.bodies[first..] {
            match body.execute(cx, frame)? {
                Flow::Next => {}
                jump => return Ok(jump.after(self.number)),
            }
        }
        Ok(Flow::Next)
    }
}

impl Switch {
    #[inline]
    fn choose(&self, cx: &mut Context, frame: Frame, subject: Value) -> Completion<usize> {
        for (test, position) in &self.tests {
            let value = test.evaluate(cx, frame)?;
            if cx.is_identical(subject, value) {
                return Ok(*position);
            }
        }
        Ok(self.otherwise)
    }

    /// A case that nearly matches is a surprise only if no other one matches.
    #[inline(never)]
    fn watch_choice(&self, cx: &mut Context, frame: Frame, subject: Value) -> Completion<usize> {
        let mut suspects = Vec::new();
        for ((test, position), site) in self.tests.iter().zip(&self.sites) {
            let value = test.evaluate(cx, frame)?;
            if cx.is_identical(subject, value) {
                if site.is_prominent() {
                    by_the_spec(cx, site, subject, value)?;
                }
                return Ok(*position);
            }
            let is_suspect = match (subject.as_number(), value.as_number()) {
                (Some(x), Some(y)) => differ_by_rounding(x, y) || x.is_nan() && y.is_nan(),
                _ => cx.may_be_missed(site, subject, value),
            };
            if is_suspect || site.is_prominent() {
                suspects.push((site, cx.heap.copy(value)));
            }
        }
        for (site, value) in suspects {
            by_the_spec(cx, site, subject, value)?;
        }
        Ok(self.otherwise)
    }
}

impl Lowering<'_> {
    pub(super) fn switch(&mut self, ast::Switch { subject, cases, scope }: &ast::Switch) -> Stmt {
        let subject = self.expression(subject);
        let target = JumpTarget { labels: Vec::new(), takes_bare_break: true, is_loop: false };
        let tests =
            || cases.iter().enumerate().filter_map(|(position, case)| Some((case.test.as_ref()?, position)));
        self.within(scope.get(), |lowering| {
            let entry = lowering.body(|lowering| {
                lowering.enter_scope();
                lowering.hoist(cases.iter().flat_map(|case| &case.body));
            });
            lowering.as_jump_target(target, |lowering, number| {
                Stmt::new(Switch {
                    subject,
                    entry,
                    tests: tests().map(|(test, position)| (lowering.expression(test), position)).collect(),
                    sites: tests()
                        .map(|(test, _)| lowering.lesser_site(test.span, Operation::Case))
                        .collect(),
                    bodies: cases
                        .iter()
                        .map(|case| lowering.body(|lowering| lowering.statements(&case.body)))
                        .collect(),
                    otherwise: cases.iter().position(|case| case.test.is_none()).unwrap_or(cases.len()),
                    number,
                })
            })
        })
    }
}
