//! What can be read, assigned to, deleted or called: the spec's
//! [References](https://tc39.es/ecma262/2026/#sec-reference-record-specification-type).

use super::{
    Evaluate, Expr, Frame,
    member::{Indexed, Named},
    variable::{Captured, Global, Local},
};
use crate::{
    heap::Value,
    runtime::{Completion, Context, NativeError},
};

/// The parts of a target that are evaluated once, however often it is then used.
#[derive(Clone, Copy)]
pub(super) struct Reference {
    pub base: Value,
    pub key: Value,
}

impl Reference {
    #[inline]
    pub fn to(base: Value) -> Self {
        Self { base, key: Value::UNDEFINED }
    }
}

pub(super) trait Access: IntoReader + 'static {
    #[inline(always)]
    fn resolve(&self, _: &mut Context, _: Frame) -> Completion<Reference> {
        Ok(Reference::to(Value::UNDEFINED))
    }

    fn get(&self, cx: &mut Context, frame: Frame, reference: &mut Reference) -> Completion<Value>;

    /// [`Self::get`], for what is about to be called.
    #[inline(always)]
    fn get_callee(&self, cx: &mut Context, frame: Frame, reference: &mut Reference) -> Completion<Value> {
        self.get(cx, frame, reference)
    }

    /// Shortcut: its value, if that can be had with no call and no effects.
    #[inline(always)]
    fn glance(&self, _: &mut Context, _: Frame) -> Option<Value> {
        None
    }

    /// Whether [`Self::glance`] is worth trying.
    fn is_simple(&self) -> bool {
        false
    }

    fn set(&self, cx: &mut Context, _: Frame, _: Reference, _: Value) -> Completion<()> {
        Err(cx.error(NativeError::Reference, "Invalid left-hand side in assignment"))
    }

    /// A declared variable cannot be deleted.
    fn delete(&self, _: &mut Context, _: Frame) -> Completion<bool> {
        Ok(false)
    }

    /// Whether `typeof` may read it. Only a global can be missing.
    fn exists(&self, _: &mut Context, _: Reference) -> Completion<bool> {
        Ok(true)
    }

    /// The `this` of a call.
    #[inline]
    fn receiver(&self, _: &mut Context, _: Frame, reference: Reference) -> Completion<Value> {
        Ok(reference.base)
    }

    fn write(&self, cx: &mut Context, frame: Frame, value: Value) -> Completion<()> {
        let reference = self.resolve(cx, frame)?;
        self.set(cx, frame, reference, value)
    }
}

/// A lowered target. The common kinds are kept apart, so that the nodes that use them can be compiled for each.
pub(super) enum Target {
    Local(Local),
    Captured(Captured),
    Global(Global),
    Named(Named),
    Indexed(Indexed),
    /// Not a reference at all, but it can still be called.
    Value(Expr),
    Other(Box<dyn Access>),
}

/// Builds a node around whichever kind of target this is, boxed so that a node can hold any of them.
macro_rules! specialize {
    ($target:expr, |$access:ident| $node:expr) => {
        match $target {
            Target::Local($access) => Expr::new($node),
            Target::Captured($access) => Expr::new($node),
            Target::Global($access) => Expr::new($node),
            Target::Named($access) => Expr::new($node),
            Target::Indexed($access) => Expr::new($node),
            other => {
                let $access = other.boxed();
                Expr::new($node)
            }
        }
    };
}

pub(super) use specialize;

impl Target {
    pub fn other(access: impl Access) -> Self {
        Self::Other(Box::new(access))
    }

    pub fn boxed(self) -> Box<dyn Access> {
        match self {
            Self::Local(access) => Box::new(access),
            Self::Captured(access) => Box::new(access),
            Self::Global(access) => Box::new(access),
            Self::Named(access) => Box::new(access),
            Self::Indexed(access) => Box::new(access),
            Self::Value(expr) => Box::new(expr),
            Self::Other(access) => access,
        }
    }

    pub fn into_value(self) -> Expr {
        match self {
            Self::Local(Local(register)) => Expr::Local(register),
            Self::Value(expr) => expr,
            target => target.boxed().into_reader(),
        }
    }
}

struct Read<A>(A);

impl<A: Access> Evaluate for Read<A> {
    #[inline(never)]
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        let mut reference = self.0.resolve(cx, frame)?;
        self.0.get(cx, frame, &mut reference)
    }
}

/// A [`Read`] that tries a glance first. It calls nothing else then, so it needs no stack frame of its own.
struct Glance<A>(Read<A>);

impl<A: Access> Evaluate for Glance<A> {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        match self.0.0.glance(cx, frame) {
            Some(value) => Ok(value),
            None => self.0.evaluate(cx, frame),
        }
    }
}

pub(super) trait IntoReader {
    fn into_reader(self: Box<Self>) -> Expr;
}

impl<A: Access> IntoReader for A {
    fn into_reader(self: Box<Self>) -> Expr {
        if self.is_simple() { Expr::new(Glance(Read(*self))) } else { Expr::new(Read(*self)) }
    }
}

impl Access for Expr {
    fn resolve(&self, cx: &mut Context, frame: Frame) -> Completion<Reference> {
        Ok(Reference { base: Value::UNDEFINED, key: self.evaluate(cx, frame)? })
    }

    fn get(&self, _: &mut Context, _: Frame, reference: &mut Reference) -> Completion<Value> {
        Ok(reference.key)
    }

    fn delete(&self, cx: &mut Context, frame: Frame) -> Completion<bool> {
        self.evaluate(cx, frame)?;
        Ok(true)
    }
}

impl Access for Box<dyn Access> {
    fn resolve(&self, cx: &mut Context, frame: Frame) -> Completion<Reference> {
        (**self).resolve(cx, frame)
    }

    fn get(&self, cx: &mut Context, frame: Frame, reference: &mut Reference) -> Completion<Value> {
        (**self).get(cx, frame, reference)
    }

    fn set(&self, cx: &mut Context, frame: Frame, reference: Reference, value: Value) -> Completion<()> {
        (**self).set(cx, frame, reference, value)
    }

    fn delete(&self, cx: &mut Context, frame: Frame) -> Completion<bool> {
        (**self).delete(cx, frame)
    }

    fn exists(&self, cx: &mut Context, reference: Reference) -> Completion<bool> {
        (**self).exists(cx, reference)
    }

    fn receiver(&self, cx: &mut Context, frame: Frame, reference: Reference) -> Completion<Value> {
        (**self).receiver(cx, frame, reference)
    }
}
