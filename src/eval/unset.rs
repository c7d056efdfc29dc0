//! While watching, the `undefined` that a `var` starts with has its declaration as its origin.

use std::{cell::OnceCell, rc::Rc};

use super::{
    Expr, Frame,
    lowering::Lowering,
    variable::{load, store},
};
use crate::{
    heap::{Key, OriginId, Property, Value},
    runtime::{Context, Intrinsic},
    surprises::Reason,
    syntax::{
        ast::Identifier,
        scope::{BindingKind, ScopeKind, Storage},
    },
};

enum Var {
    Local(Storage),
    Global(Key),
}

impl Var {
    /// It may have a value already, from a function or from an earlier script.
    #[inline(always)]
    fn mark(&self, cx: &mut Context, frame: Frame, unset: Value) {
        match *self {
            Self::Local(Storage::Register(register)) => {
                if cx.heap.immediate_at(frame.at(register)).is_some_and(Value::is_new_undefined) {
                    cx.heap.store(frame.at(register), unset);
                }
            }
            _ => self.mark_on_heap(cx, frame, unset),
        }
    }

    #[inline(never)]
    fn mark_on_heap(&self, cx: &mut Context, frame: Frame, unset: Value) {
        let global = Intrinsic::Global.object();
        match self {
            &Self::Local(storage) if load(cx, frame, storage).is_new_undefined() => {
                store(cx, frame, storage, unset)
            }
            Self::Global(key)
                if let Some(old) = cx.heap.property(global, key)
                    && old.value().is_some_and(Value::is_new_undefined) =>
            {
                cx.heap.put(global, key, Property::data(unset, old.attributes))
            }
            _ => {}
        }
    }
}

impl Lowering<'_> {
    pub(super) fn note_var(&mut self, name: &Identifier, reason: Reason) {
        let origin = self.origin(name.span, reason);
        if origin != 0 {
            self.vars.push((name.name.clone(), origin));
        }
    }

    /// Lowers the statements of a function or a script, after one that marks the `var`s that they turn out to have.
    pub(super) fn marking_vars(&mut self, lower: impl FnOnce(&mut Self)) {
        let has_vars = || {
            self.scope.kind == ScopeKind::Script
                || self.scope.bindings().into_iter().any(|binding| binding.kind == BindingKind::Var)
        };
        if !self.cx.is_watching() || !has_vars() {
            return lower(self);
        }
        let vars = Rc::new(OnceCell::<Vec<(Var, OriginId)>>::new());
        let to_mark = vars.clone();
        self.emit(Expr::from_fn(move |cx, frame| {
            for (var, origin) in to_mark.get().into_iter().flatten() {
                var.mark(cx, frame, Value::UNDEFINED.nothing_from(*origin));
            }
            Ok(Value::UNDEFINED)
        }));
        lower(self);
        let found = std::mem::take(&mut self.vars).into_iter().filter_map(|(name, origin)| {
            match self.scope.resolve(&name, 0).variable {
                Some(variable) => {
                    (variable.kind == BindingKind::Var).then_some((Var::Local(variable.storage), origin))
                }
                None => Some((Var::Global(name.into()), origin)),
            }
        });
        vars.get_or_init(|| found.collect());
    }
}
