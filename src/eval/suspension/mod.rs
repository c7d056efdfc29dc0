//! `await` and `yield`, in a tree-walker that has no stack to switch.
//!
//! Lowering makes each suspension a statement of its own, and gives it a number, its *point*. Whatever its
//! expression evaluates before it is *hoisted*: moved to earlier statements, which leave their values in registers.
//! To suspend is then to leave by a [`Flow`], and to resume is to go back down to the statement with that point.

mod delegation;
mod function;
mod guarded;
mod hoisting;
mod iteration;
mod loops;
mod patterns;

pub(super) use function::SuspendingFunction;
pub(super) use guarded::Winner;
pub(super) use hoisting::Hoisted;

use super::{Body, Execute, Expr, Flow, Frame, Stmt, execute_all, lowering::Lowering};
use crate::{
    base::source::{Place, Span},
    heap::Value,
    runtime::{Completion, Context, Pause, Sent},
    syntax::scope::Register,
};

/// Suspensions are numbered in the order in which they are lowered.
pub(super) type Point = u32;

/// A statement that holds suspensions: those from the previous landing's `end` up to its own.
pub(super) struct Landing {
    pub position: usize,
    pub end: Point,
}

pub(super) struct Resumption {
    point: Point,
    sent: Sent,
}

impl Body {
    /// Whether the point is in this body, given that it is in none that was lowered before it.
    #[inline]
    pub fn holds(&self, at: &Resumption) -> bool {
        self.landings.last().is_some_and(|last| at.point < last.end)
    }

    #[inline(always)]
    pub fn resume(&self, cx: &mut Context, frame: Frame, at: &Resumption) -> Completion<Flow> {
        let landing = match &*self.landings {
            [only] => only,
            many => &many[many.partition_point(|landing| landing.end <= at.point)],
        };
        let [Stmt::Node(node), rest @ ..] = &self.statements[landing.position..] else {
            unreachable!("a suspension is a node")
        };
        match node.resume(cx, frame, at)? {
            Flow::Next => execute_all(rest, cx, frame),
            jump => Ok(jump),
        }
    }
}

/// A point, and the register in which a frame keeps the point that it is at.
#[derive(Clone, Copy)]
struct Bookmark(Point, Register);

impl Bookmark {
    #[inline]
    fn set(self, cx: &mut Context, frame: Frame) {
        cx.heap.store(frame.at(self.1), self.0.into());
    }
}

struct Suspension {
    operand: Expr,
    is_await: bool,
    bookmark: Bookmark,
    result: Register,
    place: Place,
}

impl Execute for Suspension {
    fn execute(&self, cx: &mut Context, frame: Frame) -> Completion<Flow> {
        let value = self.operand.evaluate(cx, frame)?;
        self.bookmark.set(cx, frame);
        Ok(if self.is_await { Flow::Await(value) } else { Flow::Yield(value) })
    }

    fn resume(&self, cx: &mut Context, frame: Frame, at: &Resumption) -> Completion<Flow> {
        match at.sent {
            Sent::Next(value) => {
                cx.heap.store(frame.at(self.result), value);
                Ok(Flow::Next)
            }
            Sent::Return(value) => Ok(Flow::Return(value)),
            Sent::Throw(error) => {
                let throw = cx.throw_reason(error);
                Err(cx.locate(throw, &self.place))
            }
        }
    }
}

/// An `if` that the script did not write, and so is not explained.
struct When(Expr, Body);

impl Execute for When {
    fn execute(&self, cx: &mut Context, frame: Frame) -> Completion<Flow> {
        let answer = self.0.evaluate(cx, frame)?;
        if cx.is_truthy(answer) { self.1.execute(cx, frame) } else { Ok(Flow::Next) }
    }

    fn resume(&self, cx: &mut Context, frame: Frame, at: &Resumption) -> Completion<Flow> {
        self.1.resume(cx, frame, at)
    }
}

impl Lowering<'_> {
    pub(super) fn suspends(&self, span: Span) -> bool {
        self.scope.activation.suspends(span)
    }

    fn bookmark(&mut self) -> Bookmark {
        self.next_point += 1;
        Bookmark(self.next_point - 1, Register(self.scope.activation.registers.get()))
    }

    /// Emits a suspension, and gives the register that will hold what it is resumed with.
    fn suspend(&mut self, pause: Pause, operand: Expr, span: Span) -> Register {
        let result = self.temporary();
        let bookmark = self.bookmark();
        self.push(Stmt::new(Suspension {
            operand,
            is_await: pause == Pause::Await,
            bookmark,
            result,
            place: self.place(span),
        }));
        result
    }

    pub(super) fn awaited(&mut self, operand: Expr, span: Span) -> Expr {
        Expr::Local(self.suspend(Pause::Await, operand, span))
    }

    /// Emits statements that run only if the value in a register passes a test.
    pub(super) fn when(
        &mut self,
        register: Register,
        test: impl Fn(&Context, Value) -> bool + 'static,
        lower: impl FnOnce(&mut Self),
    ) {
        let test = Expr::from_fn(move |cx, frame| Ok(test(cx, cx.heap.load(frame.at(register))).into()));
        let body = self.body(lower);
        self.push(Stmt::new(When(test, body)));
    }

    /// Emits an expression, and gives the register that will hold its value.
    pub(super) fn keep(&mut self, value: Expr) -> Register {
        let register = self.temporary();
        self.emit(self.store(register, value));
        register
    }
}
