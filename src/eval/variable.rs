//! Variables, from a register that needs no checks to a name that may be any object's property.

use std::{cell::OnceCell, rc::Rc};

use super::{
    Expr, Frame,
    lowering::Lowering,
    target::{Access, Reference, Target},
};
use crate::{
    base::{
        meter::Charge,
        source::{Place, Span},
        text::Text,
    },
    heap::{GlobalCache, Key, Value, WellKnown},
    runtime::{Completion, Context, Intrinsic},
    syntax::scope::{BindingKind, NAMESPACE, Namespace, Register, Scope, Storage, THIS, Variable},
};

#[inline(always)]
pub(super) fn load(cx: &mut Context, frame: Frame, storage: Storage) -> Value {
    match storage {
        Storage::Register(register) => cx.heap.copy(cx.heap.load(frame.at(register))),
        Storage::Captured { record, hops, index } => cx.heap.captured(frame.at(record), hops, index),
    }
}

#[inline(always)]
pub(super) fn store(cx: &mut Context, frame: Frame, storage: Storage, value: Value) {
    match storage {
        Storage::Register(register) => cx.heap.store(frame.at(register), value),
        Storage::Captured { record, hops, index } => {
            cx.heap.set_captured(frame.at(record), hops, index, value)
        }
    }
}

/// A register that has a value whenever it is used, and keeps it while any expression is holding it.
pub(super) struct Local(pub Register);

impl Access for Local {
    #[inline(always)]
    fn get(&self, cx: &mut Context, frame: Frame, _: &mut Reference) -> Completion<Value> {
        Ok(cx.heap.load(frame.at(self.0)))
    }

    #[inline]
    fn set(&self, cx: &mut Context, frame: Frame, _: Reference, value: Value) -> Completion<()> {
        cx.heap.store(frame.at(self.0), value);
        Ok(())
    }
}

/// What assigning to a variable involves.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Writing {
    Free,
    AfterDeclaration,
    Forbidden,
    /// Sloppy mode lets a function expression assign to its own name, to no effect.
    Ignored,
}

/// Any other declared variable: one that closures share, or a register that needs care.
pub(super) struct Captured {
    storage: Storage,
    writing: Writing,
    /// Only an error needs these, and there are many such nodes.
    written: Box<(Key, Place)>,
}

impl Access for Captured {
    #[inline(always)]
    fn glance(&self, cx: &mut Context, frame: Frame) -> Option<Value> {
        let Storage::Captured { record, hops, index } = self.storage else { return None };
        cx.heap.try_captured(frame.at(record), hops, index)
    }

    fn is_simple(&self) -> bool {
        matches!(self.storage, Storage::Captured { .. })
    }

    #[inline(always)]
    fn get(&self, cx: &mut Context, frame: Frame, _: &mut Reference) -> Completion<Value> {
        let value = load(cx, frame, self.storage);
        if value.is_empty() { self.fail(cx, true) } else { Ok(value) }
    }

    #[inline(always)]
    fn set(&self, cx: &mut Context, frame: Frame, mut reference: Reference, value: Value) -> Completion<()> {
        if self.writing != Writing::Free {
            self.get(cx, frame, &mut reference)?;
        }
        match self.writing {
            Writing::Free | Writing::AfterDeclaration => store(cx, frame, self.storage, value),
            Writing::Forbidden => return self.fail(cx, false),
            Writing::Ignored => {}
        }
        Ok(())
    }
}

impl Captured {
    #[cold]
    fn fail<T>(&self, cx: &mut Context, is_early: bool) -> Completion<T> {
        let throw = if is_early { cx.uninitialized(&self.written.0) } else { cx.constant_assigned() };
        Err(cx.locate(throw, &self.written.1))
    }
}

/// A variable of another module.
struct Imported(Captured);

impl Access for Imported {
    fn get(&self, cx: &mut Context, frame: Frame, _: &mut Reference) -> Completion<Value> {
        let location = load(cx, frame, self.0.storage);
        let value = cx.read_import(location);
        if value.is_empty() { self.0.fail(cx, true) } else { Ok(value) }
    }

    fn set(&self, cx: &mut Context, _: Frame, _: Reference, _: Value) -> Completion<()> {
        self.0.fail(cx, false)
    }
}

pub(super) struct Global {
    reading: GlobalCache,
    writing: GlobalCache,
    name: Key,
    is_strict: bool,
    place: Place,
}

impl Access for Global {
    #[inline(always)]
    fn glance(&self, cx: &mut Context, _: Frame) -> Option<Value> {
        cx.heap.read_global(&self.reading)
    }

    fn is_simple(&self) -> bool {
        true
    }

    #[inline(always)]
    fn get(&self, cx: &mut Context, _: Frame, _: &mut Reference) -> Completion<Value> {
        match cx.heap.read_global(&self.reading) {
            Some(value) => Ok(value),
            None => cx.get_global(&self.name, &self.reading).map_err(|throw| cx.locate(throw, &self.place)),
        }
    }

    #[inline(always)]
    fn set(&self, cx: &mut Context, _: Frame, _: Reference, value: Value) -> Completion<()> {
        if cx.heap.write_global(value, &self.writing) {
            return Ok(());
        }
        cx.set_global(&self.name, value, self.is_strict, &self.writing)
            .map_err(|throw| cx.locate(throw, &self.place))
    }

    fn delete(&self, cx: &mut Context, _: Frame) -> Completion<bool> {
        cx.delete_global(&self.name)
    }

    fn exists(&self, cx: &mut Context, _: Reference) -> Completion<bool> {
        cx.has_global(&self.name)
    }
}

/// A top-level `let`, `const` or `class`, at its declaration.
struct GlobalDeclaration {
    name: Key,
    is_constant: bool,
}

impl Access for GlobalDeclaration {
    fn get(&self, cx: &mut Context, _: Frame, _: &mut Reference) -> Completion<Value> {
        Err(cx.uninitialized(&self.name))
    }

    fn set(&self, cx: &mut Context, _: Frame, _: Reference, value: Value) -> Completion<()> {
        cx.initialize_global_lexical(&self.name, value, self.is_constant);
        Ok(())
    }
}

/// A name that a `with` object, or a variable made by `eval`, may hide. Its reference is the object that has the
/// name, if any does: as the base for `with`, which makes it the `this` of a call, and as the key in any case.
struct Dynamic {
    scope: Rc<Scope>,
    spelling: Text,
    /// Listed on first use, under the limits: every name in deeply nested `with` statements lists them all.
    namespaces: OnceCell<(Vec<Namespace>, Charge)>,
    name: Key,
    is_strict: bool,
    otherwise: Box<dyn Access>,
}

impl Dynamic {
    fn namespaces(&self, cx: &mut Context) -> Completion<&[Namespace]> {
        if self.namespaces.get().is_none() {
            cx.checkpoint()?;
            cx.require_room()?;
        }
        let (namespaces, _) = self.namespaces.get_or_init(|| {
            let namespaces = self.scope.resolve(&self.spelling, 0).namespaces;
            let charge = Charge::new(namespaces.capacity() * size_of::<Namespace>());
            (namespaces, charge)
        });
        Ok(namespaces)
    }
}

impl Access for Dynamic {
    fn resolve(&self, cx: &mut Context, frame: Frame) -> Completion<Reference> {
        for namespace in self.namespaces(cx)? {
            let Some(object) = load(cx, frame, namespace.storage).as_object() else { continue };
            if !cx.has_property(object, &self.name)? {
                continue;
            }
            if !namespace.is_with {
                return Ok(Reference { base: Value::UNDEFINED, key: object.into() });
            }
            let is_blocked = cx
                .get(object, WellKnown::Unscopables)?
                .as_object()
                .map(|blocked| cx.get(blocked, &self.name))
                .transpose()?;
            if !is_blocked.is_some_and(|is_blocked| cx.is_truthy(is_blocked)) {
                return Ok(Reference { base: object.into(), key: object.into() });
            }
        }
        Ok(Reference::to(Value::UNDEFINED))
    }

    fn get(&self, cx: &mut Context, frame: Frame, reference: &mut Reference) -> Completion<Value> {
        match reference.key.as_object() {
            Some(object) if cx.has_property(object, &self.name)? => cx.get(object, &self.name),
            Some(_) if self.is_strict => Err(cx.not_defined(&self.name)),
            Some(_) => Ok(Value::UNDEFINED),
            None => self.otherwise.get(cx, frame, reference),
        }
    }

    fn set(&self, cx: &mut Context, frame: Frame, reference: Reference, value: Value) -> Completion<()> {
        match reference.key.as_object() {
            Some(object) if !cx.has_property(object, &self.name)? && self.is_strict => {
                Err(cx.not_defined(&self.name))
            }
            Some(object) => cx.assign(object.into(), &self.name, value, self.is_strict),
            None => self.otherwise.set(cx, frame, reference, value),
        }
    }

    fn delete(&self, cx: &mut Context, frame: Frame) -> Completion<bool> {
        match self.resolve(cx, frame)?.key.as_object() {
            Some(object) => cx.delete(object, &self.name),
            None => self.otherwise.delete(cx, frame),
        }
    }

    fn exists(&self, cx: &mut Context, reference: Reference) -> Completion<bool> {
        Ok(reference.key.is_object() || self.otherwise.exists(cx, reference)?)
    }
}

/// The `var` of a function in a block at the top level, which a script's `let` of that name does away with.
struct GlobalVar(Key);

impl Access for GlobalVar {
    fn get(&self, cx: &mut Context, _: Frame, _: &mut Reference) -> Completion<Value> {
        cx.get(Intrinsic::Global.object(), &self.0)
    }

    fn set(&self, cx: &mut Context, _: Frame, _: Reference, value: Value) -> Completion<()> {
        if cx.has_global_lexical(&self.0) {
            Ok(())
        } else {
            cx.assign(Intrinsic::Global.into(), &self.0, value, false)
        }
    }
}

impl Lowering<'_> {
    pub(super) fn variable(&mut self, name: &Text, span: Span) -> Target {
        let resolution = self.scope.resolve(name, span.start);
        let is_strict = self.scope.is_strict;
        let target = match resolution.variable {
            Some(variable) => self.declared(name, span, variable),
            None => {
                let (reading, writing) = Default::default();
                Target::Global(Global {
                    reading,
                    writing,
                    name: name.clone().into(),
                    is_strict,
                    place: self.place(span),
                })
            }
        };
        if resolution.namespaces.is_empty() {
            return target;
        }
        Target::other(Dynamic {
            scope: self.scope.clone(),
            spelling: name.clone(),
            namespaces: OnceCell::new(),
            name: name.clone().into(),
            is_strict,
            otherwise: target.boxed(),
        })
    }

    fn declared(&self, name: &Text, span: Span, variable: Variable) -> Target {
        let writing = match variable.kind {
            BindingKind::OwnName if !self.scope.is_strict => Writing::Ignored,
            BindingKind::OwnName | BindingKind::Const => Writing::Forbidden,
            BindingKind::Let | BindingKind::Parameter if variable.may_be_uninitialized => {
                Writing::AfterDeclaration
            }
            _ => Writing::Free,
        };
        match variable.storage {
            Storage::Register(register) if writing == Writing::Free && variable.is_plain() => {
                Target::Local(Local(register))
            }
            storage => {
                let captured =
                    Captured { storage, writing, written: Box::new((name.clone().into(), self.place(span))) };
                if variable.kind == BindingKind::Import {
                    Target::other(Imported(captured))
                } else {
                    Target::Captured(captured)
                }
            }
        }
    }

    /// A name that is only read.
    pub(super) fn name(&mut self, name: &Text, span: Span) -> Expr {
        if let Some(&register) = self.hoisted.values.get(&span) {
            return Expr::Local(register);
        }
        let resolution = self.scope.resolve(name, span.start);
        match resolution.variable {
            _ if !resolution.namespaces.is_empty() => self.variable(name, span).into_value(),
            Some(variable @ Variable { storage: Storage::Register(register), .. }) if variable.is_plain() => {
                Expr::Local(register)
            }
            None if name == "undefined" => Expr::UNDEFINED,
            None if *name == THIS && self.scope.is_in_module() => Expr::UNDEFINED,
            None if *name == THIS => Expr::Constant(Intrinsic::Global.into()),
            _ => self.variable(name, span).into_value(),
        }
    }

    /// The binding that a `let`, `const`, `class` or parameter gives its first value to.
    pub(super) fn declaration_target(&mut self, name: &Text, span: Span, is_constant: bool) -> Target {
        match self.scope.resolve(name, span.start).variable {
            Some(variable) => self.unchecked(variable.storage),
            None => Target::other(GlobalDeclaration { name: name.clone().into(), is_constant }),
        }
    }

    pub(super) fn unchecked(&self, storage: Storage) -> Target {
        match storage {
            Storage::Register(register) => Target::Local(Local(register)),
            _ => Target::Captured(Captured {
                storage,
                writing: Writing::Free,
                written: Box::new((Text::EMPTY.into(), self.place(Span::default()))),
            }),
        }
    }

    /// The `var` of this name, whatever blocks lie between.
    pub(super) fn var_target(&mut self, name: &Text, span: Span) -> Target {
        let Some(owner) = self.scope.variable_scope() else {
            return Target::other(GlobalVar(name.clone().into()));
        };
        let locate =
            |name| owner.binding(name).map(|binding| self.unchecked(self.scope.locate(owner, &binding)));
        match (locate(name), locate(&NAMESPACE)) {
            (Some(declared), _) => declared,
            (None, added) => self.named(added.map_or(Expr::UNDEFINED, Target::into_value), name, span),
        }
    }
}

impl Variable {
    fn is_plain(self) -> bool {
        !self.may_be_uninitialized && !self.changes_mid_expression
    }
}
