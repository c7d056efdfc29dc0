//! The [internal methods of a proxy](https://tc39.es/ecma262/2026/#sec-proxy-object-internal-methods-and-internal-slots).
//! Each calls a trap, or else falls through to the target, and then checks that the trap did not lie about it.

use rustc_hash::FxHashSet;

use super::{Call, Completion, Context, Descriptor};
use crate::heap::{Content, Key, Kind, Object, Property, Value};

/// A proxy's target, and its handler's method for one operation.
struct Trap {
    name: &'static str,
    target: Object,
    handler: Object,
    method: Option<Value>,
}

impl Trap {
    /// Calls the trap with the target, the key if there is one, and the rest. `None` if there is no trap.
    fn spring(&self, cx: &mut Context, key: Option<&Key>, rest: &[Value]) -> Completion<Option<Value>> {
        let Some(method) = self.method else { return Ok(None) };
        let mut arguments = vec![self.target.into()];
        arguments.extend(key.map(|key| cx.key_to_value(key)));
        arguments.extend(rest);
        cx.call(method, self.handler.into(), &arguments).map(Some)
    }

    fn ask(&self, cx: &mut Context, key: Option<&Key>, rest: &[Value]) -> Completion<Option<bool>> {
        Ok(self.spring(cx, key, rest)?.map(|answer| cx.to_boolean(answer)))
    }

    fn ensure(&self, cx: &mut Context, is_honest: bool, complaint: &str) -> Completion<()> {
        if is_honest { Ok(()) } else { Err(cx.type_error(format!("'{}' on proxy: {complaint}", self.name))) }
    }

    /// The trap says that a property is not there. The target must be free to lose it.
    fn ensure_may_be_absent(&self, cx: &mut Context, key: &Key) -> Completion<()> {
        let Some(actual) = cx.get_own_property(self.target, key)? else { return Ok(()) };
        let is_free = actual.attributes.configurable && cx.is_extensible(self.target)?;
        self.ensure(cx, is_free, &format!("trap hid property '{key}', which the proxy target cannot lose"))
    }

    /// The target's property, if it can never change.
    fn fixed_content(&self, cx: &mut Context, key: &Key) -> Completion<Option<Content>> {
        let actual = cx.get_own_property(self.target, key)?;
        Ok(actual
            .filter(|actual| !actual.attributes.configurable && !actual.attributes.writable)
            .map(|actual| actual.content))
    }

    /// The target must allow a property to be as described, and be fixed if the description is.
    fn ensure_describes(
        &self,
        cx: &mut Context,
        claim: &Descriptor,
        actual: Option<Property>,
        is_extensible: bool,
    ) -> Completion<()> {
        let fixed = actual.map(|actual| actual.attributes).filter(|attributes| !attributes.configurable);
        let is_honest = cx.is_compatible_property_descriptor(is_extensible, claim, actual)
            && (claim.configurable != Some(false) || fixed.is_some())
            && (claim.writable != Some(false) || fixed.is_none_or(|attributes| !attributes.writable));
        self.ensure(cx, is_honest, "trap's descriptor is incompatible with the property in the proxy target")
    }
}

impl Context {
    /// A proxy's target and handler, unless it has been revoked.
    fn proxy_parts(&mut self, proxy: Object, operation: &str) -> Completion<(Object, Object)> {
        let parts = self.heap.field(proxy, 0).as_object().zip(self.heap.field(proxy, 1).as_object());
        parts.ok_or_else(|| {
            self.type_error(format!("Cannot perform '{operation}' on a proxy that has been revoked"))
        })
    }

    /// The first object in a chain of targets that is not a proxy.
    pub(super) fn behind_proxies(&mut self, mut object: Object, operation: &str) -> Completion<Object> {
        while self.is_proxy(object) {
            object = self.proxy_parts(object, operation)?.0;
        }
        Ok(object)
    }

    fn trap(&mut self, proxy: Object, name: &'static str) -> Completion<Trap> {
        let (target, handler) = self.proxy_parts(proxy, name)?;
        Ok(Trap { name, target, handler, method: self.get_method(handler.into(), name)? })
    }

    pub(super) fn proxy_get_prototype_of(&mut self, proxy: Object) -> Completion<Option<Object>> {
        let trap = self.trap(proxy, "getPrototypeOf")?;
        let Some(answer) = trap.spring(self, None, &[])? else { return self.get_prototype_of(trap.target) };
        trap.ensure(self, answer.is_object() || answer.is_null(), "trap returned neither object nor null")?;
        self.ensure_prototype(&trap, answer.as_object())?;
        Ok(answer.as_object())
    }

    fn ensure_prototype(&mut self, trap: &Trap, claim: Option<Object>) -> Completion<()> {
        let is_honest = self.is_extensible(trap.target)?
            || self.get_prototype_of(trap.target).map(|actual| self.is_same_prototype(actual, claim))?;
        trap.ensure(self, is_honest, "proxy target is non-extensible, and has another prototype")
    }

    pub(super) fn proxy_set_prototype_of(
        &mut self,
        proxy: Object,
        prototype: Option<Object>,
    ) -> Completion<bool> {
        let trap = self.trap(proxy, "setPrototypeOf")?;
        match trap.ask(self, None, &[prototype.map_or(Value::NULL, Value::from)])? {
            None => self.set_prototype_of(trap.target, prototype),
            Some(false) => Ok(false),
            Some(true) => self.ensure_prototype(&trap, prototype).map(|()| true),
        }
    }

    pub(super) fn proxy_is_extensible(&mut self, proxy: Object) -> Completion<bool> {
        let trap = self.trap(proxy, "isExtensible")?;
        let answer = trap.ask(self, None, &[])?;
        let actual = self.is_extensible(trap.target)?;
        trap.ensure(
            self,
            answer != Some(!actual),
            "trap result does not reflect extensibility of proxy target",
        )?;
        Ok(actual)
    }

    pub(super) fn proxy_prevent_extensions(&mut self, proxy: Object) -> Completion<bool> {
        let trap = self.trap(proxy, "preventExtensions")?;
        let Some(answer) = trap.ask(self, None, &[])? else { return self.prevent_extensions(trap.target) };
        let is_honest = !answer || !self.is_extensible(trap.target)?;
        trap.ensure(self, is_honest, "trap returned truish but the proxy target is extensible")?;
        Ok(answer)
    }

    pub(super) fn proxy_get_own_property(
        &mut self,
        proxy: Object,
        key: &Key,
    ) -> Completion<Option<Property>> {
        let trap = self.trap(proxy, "getOwnPropertyDescriptor")?;
        let Some(answer) = trap.spring(self, Some(key), &[])? else {
            return self.get_own_property(trap.target, key);
        };
        if answer.is_undefined() {
            return trap.ensure_may_be_absent(self, key).map(|()| None);
        }
        trap.ensure(
            self,
            answer.is_object(),
            &format!("trap returned neither object nor undefined for property '{key}'"),
        )?;
        let actual = self.get_own_property(trap.target, key)?;
        let is_extensible = self.is_extensible(trap.target)?;
        let claim = self.to_property_descriptor(answer)?.applied_to(None);
        trap.ensure_describes(self, &claim.into(), actual, is_extensible)?;
        Ok(Some(claim))
    }

    pub(super) fn proxy_define_own_property(
        &mut self,
        proxy: Object,
        key: &Key,
        change: &Descriptor,
    ) -> Completion<bool> {
        let trap = self.trap(proxy, "defineProperty")?;
        let description = self.from_property_descriptor(change).into();
        let Some(answer) = trap.ask(self, Some(key), &[description])? else {
            return self.define_own_property(trap.target, key, change);
        };
        if answer {
            let actual = self.get_own_property(trap.target, key)?;
            let is_extensible = self.is_extensible(trap.target)?;
            trap.ensure_describes(self, change, actual, is_extensible)?;
        }
        Ok(answer)
    }

    pub(super) fn proxy_has(&mut self, proxy: Object, key: &Key) -> Completion<bool> {
        let trap = self.trap(proxy, "has")?;
        match trap.ask(self, Some(key), &[])? {
            None => self.has_property(trap.target, key),
            Some(true) => Ok(true),
            Some(false) => trap.ensure_may_be_absent(self, key).map(|()| false),
        }
    }

    pub(super) fn proxy_get(&mut self, proxy: Object, key: &Key, receiver: Value) -> Completion<Value> {
        let trap = self.trap(proxy, "get")?;
        let Some(answer) = trap.spring(self, Some(key), &[receiver])? else {
            return self.get_with_receiver(trap.target, key, receiver);
        };
        let is_honest = match trap.fixed_content(self, key)? {
            Some(Content::Data(actual)) => self.same_value(answer, actual),
            Some(Content::Accessor { get, .. }) => !get.is_undefined() || answer.is_undefined(),
            None => return Ok(answer),
        };
        trap.ensure(
            self,
            is_honest,
            &format!(
                "property '{key}' is fixed on the proxy target but the proxy did not return its actual value"
            ),
        )?;
        Ok(answer)
    }

    pub(super) fn proxy_set(
        &mut self,
        proxy: Object,
        key: &Key,
        value: Value,
        receiver: Value,
    ) -> Completion<bool> {
        let trap = self.trap(proxy, "set")?;
        let Some(answer) = trap.ask(self, Some(key), &[value, receiver])? else {
            return self.set_with_receiver(trap.target, key, value, receiver);
        };
        let is_honest = match if answer { trap.fixed_content(self, key)? } else { None } {
            Some(Content::Data(actual)) => self.same_value(value, actual),
            Some(Content::Accessor { set, .. }) => !set.is_undefined(),
            None => return Ok(answer),
        };
        trap.ensure(
            self,
            is_honest,
            &format!("trap returned truish for property '{key}', which is fixed on the proxy target"),
        )?;
        Ok(answer)
    }

    pub(super) fn proxy_delete(&mut self, proxy: Object, key: &Key) -> Completion<bool> {
        let trap = self.trap(proxy, "deleteProperty")?;
        match trap.ask(self, Some(key), &[])? {
            None => self.delete(trap.target, key),
            Some(false) => Ok(false),
            Some(true) => trap.ensure_may_be_absent(self, key).map(|()| true),
        }
    }

    pub(super) fn proxy_own_keys(&mut self, proxy: Object) -> Completion<Vec<Key>> {
        let trap = self.trap(proxy, "ownKeys")?;
        let Some(answer) = trap.spring(self, None, &[])? else { return self.own_property_keys(trap.target) };
        let to_key = |cx: &mut Self, value: Value| match value.kind() {
            Kind::String(_) | Kind::Symbol(_) => cx.to_property_key(value),
            _ => Err(cx.complain(value, "is not a valid property name")),
        };
        let keys = self
            .create_list_from_array_like(answer)?
            .into_iter()
            .map(|value| to_key(self, value))
            .collect::<Completion<Vec<_>>>()?;
        let mut unaccounted: FxHashSet<&Key> = keys.iter().collect();
        trap.ensure(self, unaccounted.len() == keys.len(), "trap returned duplicate entries")?;

        let is_extensible = self.is_extensible(trap.target)?;
        let mut missing = None;
        for key in self.own_property_keys(trap.target)? {
            let is_fixed = self.turn(|cx| {
                Ok(cx
                    .get_own_property(trap.target, &key)?
                    .is_some_and(|actual| !actual.attributes.configurable))
            })?;
            if !unaccounted.remove(&key) && (is_fixed || !is_extensible) {
                missing.get_or_insert(key);
            }
        }
        missing.map_or(Ok(()), |key| {
            trap.ensure(self, false, &format!("trap result did not include '{key}'"))
        })?;
        trap.ensure(
            self,
            is_extensible || unaccounted.is_empty(),
            "trap returned extra keys but proxy target is non-extensible",
        )?;
        Ok(keys)
    }

    /// `[[Call]]` and `[[Construct]]`.
    pub(super) fn proxy_call(&mut self, call: &Call) -> Completion<Value> {
        let trap = self.trap(call.callee, if call.is_construction() { "construct" } else { "apply" })?;
        let list = self.create_array(call.arguments).into();
        if !call.is_construction() {
            return trap
                .spring(self, None, &[call.this, list])?
                .map_or_else(|| self.call(trap.target.into(), call.this, call.arguments), Ok);
        }
        match trap.spring(self, None, &[list, call.new_target])? {
            Some(answer) if answer.is_object() => Ok(answer),
            Some(_) => Err(self.type_error("proxy [[Construct]] must return an object")),
            None => self.construct(trap.target.into(), call.arguments, call.new_target).map(Value::from),
        }
    }
}
