//! The tree-walker.
//!
//! When a function is first called, its syntax tree is *lowered* to a tree of nodes that run themselves. Lowering
//! settles all that the source alone can: which register a name is, which operator this is, where a `break` goes.
//! It folds no constants, since that would erase the coercions that eqeq exists to show.

mod assertion;
mod assignment;
mod call;
mod chain;
mod class;
mod condition;
mod direct_call;
mod entrance;
mod expression;
mod function;
mod literal;
mod logical;
mod loops;
mod lowering;
mod member;
mod module;
mod operators;
mod outline;
mod pattern;
#[cfg(feature = "cli")]
pub mod replay;
mod scope;
mod script;
mod statement;
mod suspension;
mod switch;
mod target;
mod type_test;
mod unary;
mod unset;
mod variable;

pub use script::{Manner, create_dynamic_function, indirect_eval, run_script};

use std::any::Any;

use suspension::{Landing, Resumption};

use crate::{
    heap::{Mark, Value},
    runtime::{Completion, Context},
    syntax::scope::Register,
};

/// Where a running function's registers start on the stack.
#[derive(Clone, Copy)]
struct Frame(Mark);

impl Frame {
    #[inline(always)]
    fn at(self, register: Register) -> Mark {
        self.0.plus(register.0)
    }
}

trait Evaluate: Any {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value>;
}

/// An expression. The two commonest kinds are evaluated on the spot, with no call.
enum Expr {
    Local(Register),
    Constant(Value),
    Node(Box<dyn Evaluate>),
}

impl Expr {
    const UNDEFINED: Self = Self::Constant(Value::UNDEFINED);

    fn new(node: impl Evaluate) -> Self {
        Self::Node(Box::new(node))
    }

    #[inline(always)]
    fn as_local(&self) -> Option<Register> {
        if let Self::Local(register) = self { Some(*register) } else { None }
    }

    /// Takes its node back, if that is of this type, so that its parent can do the work.
    fn into_node<Node: Evaluate>(self) -> Result<Box<Node>, Self> {
        match self {
            Self::Node(node) if (&*node as &dyn Any).is::<Node>() => {
                Ok((node as Box<dyn Any>).downcast().expect("its type has just been checked"))
            }
            other => Err(other),
        }
    }

    /// A node that is too small to deserve a type.
    fn from_fn(evaluate: impl Fn(&mut Context, Frame) -> Completion<Value> + 'static) -> Self {
        struct Node<F>(F);
        impl<F: Fn(&mut Context, Frame) -> Completion<Value> + 'static> Evaluate for Node<F> {
            fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
                self.0(cx, frame)
            }
        }
        Self::new(Node(evaluate))
    }

    #[inline(always)]
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        match self {
            Self::Local(register) => register.value(cx, frame),
            Self::Constant(value) => Ok(*value),
            Self::Node(node) => node.evaluate(cx, frame),
        }
    }
}

/// An expression, or one that is known to be of a particular kind.
trait Operand: 'static {
    fn value(&self, cx: &mut Context, frame: Frame) -> Completion<Value>;

    /// Its value, if that is a number or a constant, and is at hand.
    fn immediate(&self, cx: &Context, frame: Frame) -> Option<Value>;
}

impl Operand for Expr {
    #[inline(always)]
    fn immediate(&self, cx: &Context, frame: Frame) -> Option<Value> {
        match self {
            Self::Local(register) => register.immediate(cx, frame),
            Self::Constant(value) => Some(*value),
            Self::Node(_) => None,
        }
    }

    #[inline(always)]
    fn value(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        self.evaluate(cx, frame)
    }
}

impl Operand for Box<dyn Evaluate> {
    #[inline]
    fn immediate(&self, _: &Context, _: Frame) -> Option<Value> {
        None
    }

    #[inline(always)]
    fn value(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        self.evaluate(cx, frame)
    }
}

impl Operand for Register {
    #[inline(always)]
    fn immediate(&self, cx: &Context, frame: Frame) -> Option<Value> {
        cx.heap.immediate_at(frame.at(*self))
    }

    #[inline(always)]
    fn value(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        Ok(cx.heap.load(frame.at(*self)))
    }
}

impl Operand for Value {
    #[inline]
    fn immediate(&self, _: &Context, _: Frame) -> Option<Value> {
        Some(*self)
    }

    #[inline]
    fn value(&self, _: &mut Context, _: Frame) -> Completion<Value> {
        Ok(*self)
    }
}

impl Operand for i32 {
    #[inline]
    fn immediate(&self, _: &Context, _: Frame) -> Option<Value> {
        Some((*self).into())
    }

    #[inline]
    fn value(&self, _: &mut Context, _: Frame) -> Completion<Value> {
        Ok((*self).into())
    }
}

/// Evaluates a list, on the machine stack if it is short, and uses the values.
#[inline(always)]
fn with_values<T>(
    cx: &mut Context,
    frame: Frame,
    exprs: &[Expr],
    consume: impl FnOnce(&mut Context, &[Value]) -> Completion<T>,
) -> Completion<T> {
    let (mut short, long);
    let values = if exprs.len() <= SHORT_LIST {
        short = [Value::UNDEFINED; SHORT_LIST];
        for (value, expr) in short.iter_mut().zip(exprs) {
            *value = expr.evaluate(cx, frame)?;
        }
        &short[..exprs.len()]
    } else {
        long = evaluate_long_list(cx, frame, exprs)?;
        &long
    };
    consume(cx, values)
}

const SHORT_LIST: usize = 6;

#[inline(never)]
fn evaluate_long_list(cx: &mut Context, frame: Frame, exprs: &[Expr]) -> Completion<Vec<Value>> {
    let mut values = Vec::with_capacity(exprs.len());
    for expr in exprs {
        values.push(expr.evaluate(cx, frame)?);
    }
    Ok(values)
}

/// How a statement ended or was suspended, other than by throwing. A jump names the statement that it is for by number.
#[derive(Clone, Copy)]
enum Flow {
    Next,
    Break(usize),
    Continue(usize),
    Return(Value),
    Await(Value),
    Yield(Value),
    /// `yield*` passes on a whole result object.
    Delegate(Value),
}

trait Execute {
    fn execute(&self, cx: &mut Context, frame: Frame) -> Completion<Flow>;

    /// Goes on from a point inside this statement at which it was suspended.
    fn resume(&self, _: &mut Context, _: Frame, _: &Resumption) -> Completion<Flow> {
        unreachable!("only a statement that holds a suspension is resumed")
    }
}

enum Stmt {
    /// The commonest statements evaluate one expression, and cost no call of their own.
    Simple(Expr, Disposal),
    Node(Box<dyn Execute>),
}

/// What a simple statement does with its expression's value.
enum Disposal {
    Discard,
    Store(Register),
    Return,
    /// An `if` with no `else`.
    Test(Box<statement::Then>),
}

impl Stmt {
    fn returning(value: Expr) -> Self {
        Self::Simple(value, Disposal::Return)
    }

    fn new(node: impl Execute + 'static) -> Self {
        Self::Node(Box::new(node))
    }
}

/// Statements that run one after another.
struct Body {
    statements: Box<[Stmt]>,
    /// The statements that hold suspensions, in order.
    landings: Box<[Landing]>,
}

impl Body {
    #[inline(always)]
    fn execute(&self, cx: &mut Context, frame: Frame) -> Completion<Flow> {
        execute_all(&self.statements, cx, frame)
    }
}

#[inline(always)]
fn execute_all(statements: &[Stmt], cx: &mut Context, frame: Frame) -> Completion<Flow> {
    for statement in statements {
        let flow = match statement {
            Stmt::Simple(expr, usage) => {
                let value = expr.evaluate(cx, frame)?;
                match usage {
                    Disposal::Discard => continue,
                    Disposal::Store(register) => {
                        cx.heap.store(frame.at(*register), value);
                        continue;
                    }
                    Disposal::Return => return Ok(Flow::Return(value)),
                    Disposal::Test(_) if value.is_false() => continue,
                    Disposal::Test(then) => then.go_on(cx, frame, value)?,
                }
            }
            Stmt::Node(node) => node.execute(cx, frame)?,
        };
        if !matches!(flow, Flow::Next) {
            return Ok(flow);
        }
    }
    Ok(Flow::Next)
}
