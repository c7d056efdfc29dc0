//! `switch`, which compares as `===` does.

use rustc_hash::FxHashMap;

use super::{
    Body, Execute, Expr, Flow, Frame, Stmt,
    lowering::{JumpTarget, Lowering},
    operators::by_the_spec,
    suspension::Resumption,
};
use crate::{
    base::text::Text,
    heap::Value,
    runtime::{Completion, Context},
    syntax::{ast, scope::Register},
    trace::{Operation, Site},
};

struct Switch {
    subject: Expr,
    entry: Body,
    /// Each test, and the position of its body.
    tests: Box<[(Expr, usize)]>,
    /// The same, if every test is a literal that can be looked up.
    table: Option<Table>,
    sites: Box<[Site]>,
    /// The reader wants to see the steps of some case, even if it is no surprise.
    is_prominent: bool,
    bodies: Box<[Body]>,
    /// The position of the `default` body, or else of the end.
    otherwise: usize,
    number: usize,
}

#[derive(Default)]
struct Table {
    integers: FxHashMap<i32, usize>,
    texts: FxHashMap<Text, usize>,
}

impl Table {
    fn of<'tree>(tests: impl Iterator<Item = (&'tree ast::Expr, usize)>) -> Option<Self> {
        let mut table = Self::default();
        for (test, position) in tests {
            let ast::ExprKind::Literal(literal) = &test.kind else { return None };
            match literal {
                ast::Literal::Number { value, .. } => {
                    table.integers.entry(Value::from(*value).as_integer()?).or_insert(position)
                }
                ast::Literal::String { value, .. } => table.texts.entry(value.clone()).or_insert(position),
                _ => return None,
            };
        }
        Some(table)
    }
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
        self.fall_through(cx, frame, first)
    }

    fn resume(&self, cx: &mut Context, frame: Frame, at: &Resumption) -> Completion<Flow> {
        let position = self.bodies.iter().take_while(|body| !body.holds(at)).count();
        match self.bodies[position].resume(cx, frame, at)? {
            Flow::Next => self.fall_through(cx, frame, position + 1),
            jump => Ok(jump.after(self.number)),
        }
    }
}

impl Switch {
    #[inline(always)]
    fn fall_through(&self, cx: &mut Context, frame: Frame, first: usize) -> Completion<Flow> {
        for body in &self.bodies[first..] {
            match body.execute(cx, frame)? {
                Flow::Next => {}
                jump => return Ok(jump.after(self.number)),
            }
        }
        Ok(Flow::Next)
    }

    /// The position of the case that matches, if any does. `None` if the table cannot tell.
    #[inline(always)]
    fn look_up(&self, cx: &mut Context, subject: Value) -> Option<Option<&usize>> {
        match (&self.table, subject.as_integer(), subject.as_string()) {
            (Some(table), Some(integer), _) => Some(table.integers.get(&integer)),
            (Some(table), _, Some(string)) => Some(cx.heap.with_text(string, |text| table.texts.get(text))),
            _ => None,
        }
    }

    #[inline]
    fn choose(&self, cx: &mut Context, frame: Frame, subject: Value) -> Completion<usize> {
        if let Some(position) = self.look_up(cx, subject) {
            return Ok(position.copied().unwrap_or(self.otherwise));
        }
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
        if let Some(&position) = self.look_up(cx, subject).flatten().filter(|_| !self.is_prominent) {
            return Ok(position);
        }
        let mut suspects = Vec::new();
        for ((test, position), site) in self.tests.iter().zip(&self.sites) {
            let value = test.evaluate(cx, frame)?;
            if cx.is_identical(subject, value) {
                if site.is_prominent() {
                    by_the_spec(cx, site, subject, value)?;
                }
                return Ok(*position);
            }
            if site.is_prominent() || cx.wants_a_look(site, subject, value) {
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
        let has_suspending_test =
            cases.iter().flat_map(|case| &case.test).any(|test| self.suspends(test.span));
        let kept_subject = has_suspending_test.then(|| self.hoist_value(subject));
        let subject = kept_subject.map_or_else(|| self.whole_expression(subject), Expr::Local);
        let target = JumpTarget { labels: Vec::new(), takes_bare_break: true, is_loop: false };
        let tests =
            || cases.iter().enumerate().filter_map(|(position, case)| Some((case.test.as_ref()?, position)));
        self.within(scope.get(), |lowering| {
            let enter = |lowering: &mut Self| {
                lowering.enter_scope();
                lowering.hoist(cases.iter().flat_map(|case| &case.body));
            };
            let entry = match kept_subject {
                Some(subject) => {
                    enter(lowering);
                    lowering.hoist_tests(subject, tests().map(|(test, _)| test));
                    lowering.body(|_| {})
                }
                None => lowering.body(enter),
            };
            lowering.as_jump_target(target, |lowering, number| {
                let sites: Box<[Site]> =
                    tests().map(|(test, _)| lowering.lesser_site(test.span, Operation::Case)).collect();
                Stmt::new(Switch {
                    subject,
                    entry,
                    tests: tests().map(|(test, position)| (lowering.expression(test), position)).collect(),
                    table: Table::of(tests()),
                    is_prominent: sites.iter().any(Site::is_prominent),
                    sites,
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

    /// Emits the tests, each of which runs only if none before it matched.
    fn hoist_tests<'tree>(&mut self, subject: Register, tests: impl Iterator<Item = &'tree ast::Expr>) {
        let has_match = self.keep(Expr::Constant(Value::FALSE));
        for test in tests {
            self.when(
                has_match,
                |cx, has_match| !cx.is_truthy(has_match),
                |lowering| {
                    let value = lowering.hoist_value(test);
                    let matches = Expr::from_fn(move |cx, frame| {
                        Ok(cx
                            .is_identical(cx.heap.load(frame.at(subject)), cx.heap.load(frame.at(value)))
                            .into())
                    });
                    lowering.emit(lowering.store(has_match, matches));
                },
            );
        }
    }
}
