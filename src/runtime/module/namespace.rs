//! [Module namespaces](https://tc39.es/ecma262/2026/#sec-module-namespace-exotic-objects).
//!
//! One is a proxy, so that ordinary objects pay nothing for it. Its traps copy the live value of an export to its
//! sealed target, and then answer from that.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{
    ModuleId,
    linking::{Binding, Resolution},
};
use crate::{
    heap::{Attributes, Blueprint, Class, Internals, Key, Object, Property, Value, WellKnown},
    runtime::{Call, Completion, Context, Native},
};

const EXPORTED: Attributes = Attributes { configurable: false, ..Attributes::PLAIN };

struct Exports {
    names: Vec<Key>,
    bindings: FxHashMap<Key, Binding>,
}

impl Context {
    /// [GetModuleNamespace](https://tc39.es/ecma262/2026/#sec-getmodulenamespace)
    pub fn module_namespace(&mut self, id: ModuleId) -> Completion<Value> {
        let module = self.module(id);
        if let Some(known) = module.namespace.get() {
            return Ok(self.heap.pinned(known));
        }
        let mut exports = Exports { names: Vec::new(), bindings: FxHashMap::default() };
        for name in self.exported_names(id) {
            if let Resolution::Found(binding) = self.resolve_export(id, &name, &mut Default::default())? {
                exports.names.push(name.clone().into());
                exports.bindings.insert(name.into(), binding);
            }
        }
        let exports = Rc::new(exports);
        let internals =
            Internals::Host { data: exports.clone(), record: Value::UNDEFINED, home: Value::UNDEFINED };
        let target = self.heap.object(Blueprint::new(Class::Namespace, None, internals));
        for name in &exports.names {
            self.heap.put(target, name, Property::data(Value::UNDEFINED, EXPORTED));
        }
        let tag = self.heap.word("Module");
        self.heap.put(target, &WellKnown::ToStringTag.into(), Property::data(tag, Attributes::FIXED));
        self.heap.prevent_extensions(target);
        let handler = self.ordinary_object_create(None);
        let traps: [(&str, Native); 5] = [
            ("get", get),
            ("getOwnPropertyDescriptor", get_own_property),
            ("defineProperty", define_own_property),
            ("ownKeys", own_property_keys),
            ("set", |_, _| Ok(Value::FALSE)),
        ];
        for (name, trap) in traps {
            let trap = self.create_closure(0, &[], trap);
            self.put(handler, name, trap);
        }
        let namespace = self
            .heap
            .object(Blueprint::new(Class::Proxy, None, Internals::Fields([target.into(), handler.into()])))
            .into();
        module.namespace.get_or_init(|| self.heap.pin(namespace));
        Ok(namespace)
    }

    /// Whether an object is a namespace, and not a script's own proxy.
    pub fn is_namespace(&mut self, object: Object) -> bool {
        self.is_proxy(object)
            && self
                .heap
                .field(object, 0)
                .as_object()
                .is_some_and(|target| self.heap.class(target) == Class::Namespace)
    }

    /// The value of an export, given a namespace's target. It is empty until its declaration has run.
    pub(in crate::runtime) fn live_export(&mut self, target: Object, key: &Key) -> Completion<Option<Value>> {
        match self.heap.host::<Exports>(target).and_then(|exports| exports.bindings.get(key).copied()) {
            None => Ok(None),
            Some(Binding::Namespace(owner)) => self.module_namespace(owner).map(Some),
            Some(Binding::Slot(owner, slot)) => {
                let record = self.heap.pinned(&self.module(owner).record).as_record();
                Ok(record.map(|record| self.heap.record_value(record, slot)))
            }
        }
    }
}

/// The present state of the property that a trap is asked about.
fn refreshed(cx: &mut Context, call: &Call) -> Completion<Option<Property>> {
    let target = cx.to_object(call.argument(0))?;
    let key = cx.to_property_key(call.argument(1))?;
    match cx.live_export(target, &key)? {
        Some(value) if value.is_empty() => return Err(cx.uninitialized(&key)),
        Some(value) => cx.heap.put(target, &key, Property::data(value, EXPORTED)),
        None => {}
    }
    Ok(cx.heap.property(target, &key))
}

fn get(cx: &mut Context, call: &Call) -> Completion<Value> {
    Ok(refreshed(cx, call)?.and_then(|property| property.value()).unwrap_or(Value::UNDEFINED))
}

fn get_own_property(cx: &mut Context, call: &Call) -> Completion<Value> {
    Ok(refreshed(cx, call)?
        .map_or(Value::UNDEFINED, |property| cx.from_property_descriptor(&property.into()).into()))
}

fn define_own_property(cx: &mut Context, call: &Call) -> Completion<Value> {
    let Some(current) = refreshed(cx, call)? else { return Ok(Value::FALSE) };
    let change = cx.to_property_descriptor(call.argument(2))?;
    let changes_nothing = cx.is_compatible_property_descriptor(false, &change, Some(current))
        && change.writable.is_none_or(|writable| writable == current.attributes.writable)
        && change.value.zip(current.value()).is_none_or(|(new, old)| cx.same_value(new, old));
    Ok(changes_nothing.into())
}

fn own_property_keys(cx: &mut Context, call: &Call) -> Completion<Value> {
    let target = cx.to_object(call.argument(0))?;
    let names = cx.heap.host::<Exports>(target).map_or_else(Vec::new, |exports| exports.names.clone());
    let keys: Vec<Value> =
        names.iter().chain([&WellKnown::ToStringTag.into()]).map(|key| cx.key_to_value(key)).collect();
    Ok(cx.create_array(&keys).into())
}
