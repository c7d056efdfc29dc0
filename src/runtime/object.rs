//! The [internal methods](https://tc39.es/ecma262/2026/#sec-ordinary-object-internal-methods-and-internal-slots)
//! of objects. Each hands a proxy to `proxy`, and does the ordinary thing for the rest.

use super::{Completion, Context, Descriptor, Intrinsic};
use crate::heap::{Attributes, Class, Content, Key, Lookup, Object, Property, Value};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Integrity {
    Sealed,
    Frozen,
}

/// What a listing gives for each property or element.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Listing {
    Keys,
    Values,
    Entries,
}

/// What a search up the prototype chain ends at.
pub(super) enum Found {
    Property(Property),
    Proxy(Object),
    /// A typed array, which answers for every numeric key, whether or not it has that element.
    TypedArray(Object),
    Nothing,
}

impl Context {
    #[inline]
    pub fn is_proxy(&self, object: Object) -> bool {
        self.heap.class(object) == Class::Proxy
    }

    pub fn get_prototype_of(&mut self, object: Object) -> Completion<Option<Object>> {
        if self.is_proxy(object) {
            self.nested(|cx| cx.proxy_get_prototype_of(object))
        } else {
            Ok(self.heap.prototype(object))
        }
    }

    pub fn set_prototype_of(&mut self, object: Object, prototype: Option<Object>) -> Completion<bool> {
        if self.is_proxy(object) {
            return self.nested(|cx| cx.proxy_set_prototype_of(object, prototype));
        }
        let current = self.heap.prototype(object);
        if self.is_same_prototype(current, prototype) {
            return Ok(true);
        }
        let mark = self.heap.mark();
        let mut next = prototype;
        while let Some(ancestor) = next.filter(|&ancestor| !self.heap.is_same_object(ancestor, object)) {
            next = self.heap.prototype(ancestor);
        }
        self.heap.cut(mark);
        let is_allowed = next.is_none()
            && self.is_extensible(object)?
            && !self.heap.is_same_object(object, Intrinsic::ObjectPrototype.object());
        if is_allowed {
            self.heap.set_prototype(object, prototype);
        }
        Ok(is_allowed)
    }

    pub(super) fn is_same_prototype(&self, x: Option<Object>, y: Option<Object>) -> bool {
        x.map(|x| self.heap.identity(x)) == y.map(|y| self.heap.identity(y))
    }

    pub fn is_extensible(&mut self, object: Object) -> Completion<bool> {
        self.populate(object);
        if self.is_proxy(object) {
            self.nested(|cx| cx.proxy_is_extensible(object))
        } else {
            Ok(self.heap.is_extensible(object))
        }
    }

    pub fn prevent_extensions(&mut self, object: Object) -> Completion<bool> {
        if self.is_proxy(object) {
            return self.nested(|cx| cx.proxy_prevent_extensions(object));
        }
        // One over a resizable buffer could gain elements.
        if self.typed_array(object).is_some_and(|view| view.buffer.max_length.is_some()) {
            return Ok(false);
        }
        self.populate(object);
        self.heap.prevent_extensions(object);
        Ok(true)
    }

    #[inline]
    pub fn get_own_property(&mut self, object: Object, key: &Key) -> Completion<Option<Property>> {
        if self.is_proxy(object) {
            self.nested(|cx| cx.proxy_get_own_property(object, key))
        } else {
            Ok(self.ordinary_get_own_property(object, key))
        }
    }

    /// An own property, found without running any JavaScript. A proxy has only its private ones.
    #[inline]
    pub fn ordinary_get_own_property(&mut self, object: Object, key: &Key) -> Option<Property> {
        self.populate(object);
        let stored = self.heap.property(object, key);
        match self.heap.class(object) {
            Class::Array if stored.is_none() => self.array_length_property(object, key),
            Class::String if stored.is_none() => self.string_get_own_property(object, key),
            Class::TypedArray if stored.is_none() => self.typed_array_get_own_property(object, key),
            Class::MappedArguments => stored.map(|stored| self.mapped_argument_property(object, key, stored)),
            _ => stored,
        }
    }

    pub fn define_own_property(
        &mut self,
        object: Object,
        key: &Key,
        change: &Descriptor,
    ) -> Completion<bool> {
        match self.heap.class(object) {
            Class::Proxy => self.nested(|cx| cx.proxy_define_own_property(object, key, change)),
            Class::Array => self.array_define_own_property(object, key, change),
            Class::TypedArray if let Some((view, index)) = self.typed_element(object, key) => {
                self.typed_array_define_element(&view, index, change)
            }
            Class::MappedArguments => Ok(self.mapped_arguments_define_own_property(object, key, change)),
            Class::String if let Some(element) = self.string_get_own_property(object, key) => {
                Ok(self.is_compatible_property_descriptor(false, change, Some(element)))
            }
            _ => Ok(self.ordinary_define_own_property(object, key, change)),
        }
    }

    pub(super) fn ordinary_define_own_property(
        &mut self,
        object: Object,
        key: &Key,
        change: &Descriptor,
    ) -> bool {
        let current = self.ordinary_get_own_property(object, key);
        let is_allowed =
            self.is_compatible_property_descriptor(self.heap.is_extensible(object), change, current);
        if is_allowed {
            self.heap.put(object, key, change.applied_to(current));
        }
        is_allowed
    }

    /// Searches an object and its prototypes, as far as it can without running any JavaScript.
    #[inline]
    pub(super) fn find_property(&mut self, mut object: Object, key: &Key) -> Found {
        loop {
            match self.heap.class(object) {
                Class::Proxy => return Found::Proxy(object),
                Class::TypedArray if self.typed_element(object, key).is_some() => {
                    return Found::TypedArray(object);
                }
                _ => {}
            }
            if let Some(property) = self.ordinary_get_own_property(object, key) {
                return Found::Property(property);
            }
            let Some(prototype) = self.heap.prototype(object) else { return Found::Nothing };
            object = prototype;
        }
    }

    pub fn has_property(&mut self, object: Object, key: &Key) -> Completion<bool> {
        let mark = self.heap.mark();
        match self.heap.look_up(object, key) {
            Lookup::Unknown => {}
            known => {
                self.heap.cut(mark);
                return Ok(matches!(known, Lookup::Found(_)));
            }
        }
        let found = match self.find_property(object, key) {
            Found::Property(_) => true,
            Found::Proxy(proxy) => self.nested(|cx| cx.proxy_has(proxy, key))?,
            Found::TypedArray(array) => self.typed_array_get_own_property(array, key).is_some(),
            Found::Nothing => false,
        };
        self.heap.cut(mark);
        Ok(found)
    }

    /// `[[Get]]`. A getter runs with `receiver` as `this`.
    pub fn get_with_receiver(&mut self, object: Object, key: &Key, receiver: Value) -> Completion<Value> {
        match self.heap.look_up(object, key) {
            Lookup::Found(found) => self.value_or_getter(found, receiver),
            Lookup::Absent => Ok(Value::UNDEFINED),
            Lookup::Unknown => self.get_from_exotic(object, key, receiver),
        }
    }

    /// The value of a property, given what the heap stores for it.
    #[inline]
    pub(super) fn value_or_getter(&mut self, stored: Value, receiver: Value) -> Completion<Value> {
        let Some(accessors) = stored.as_record() else { return Ok(stored) };
        let getter = self.heap.record_value(accessors, 0);
        getter.defined().map_or(Ok(Value::UNDEFINED), |getter| self.call(getter, receiver, &[]))
    }

    fn get_from_exotic(&mut self, object: Object, key: &Key, receiver: Value) -> Completion<Value> {
        self.scoped(|cx| match cx.find_property(object, key) {
            Found::Property(property) => cx.value_of(property, receiver),
            Found::Proxy(proxy) => cx.nested(|cx| cx.proxy_get(proxy, key, receiver)),
            Found::TypedArray(array) => Ok(cx
                .typed_array_get_own_property(array, key)
                .and_then(|element| element.value())
                .unwrap_or(Value::UNDEFINED)),
            Found::Nothing => Ok(Value::UNDEFINED),
        })
    }

    #[inline]
    pub fn value_of(&mut self, property: Property, receiver: Value) -> Completion<Value> {
        match property.content {
            Content::Data(value) => Ok(value),
            Content::Accessor { get, .. } if get.is_undefined() => Ok(Value::UNDEFINED),
            Content::Accessor { get, .. } => self.call(get, receiver, &[]),
        }
    }

    /// `[[Set]]`. Says whether the assignment was allowed.
    pub fn set_with_receiver(
        &mut self,
        object: Object,
        key: &Key,
        value: Value,
        receiver: Value,
    ) -> Completion<bool> {
        match self.find_property(object, key) {
            Found::Proxy(proxy) => return self.nested(|cx| cx.proxy_set(proxy, key, value, receiver)),
            Found::Property(Property { content: Content::Accessor { set, .. }, .. })
                if !set.is_undefined() =>
            {
                return self.call(set, receiver, &[value]).map(|_| true);
            }
            Found::Property(property) if !property.attributes.writable => return Ok(false),
            Found::TypedArray(array)
                if self.is_identical(array.into(), receiver)
                    && let Some((view, index)) = self.typed_element(array, key) =>
            {
                return self.typed_array_set_element(&view, index, value).map(|()| true);
            }
            Found::TypedArray(array) if self.typed_array_get_own_property(array, key).is_none() => {
                return Ok(true);
            }
            Found::Property(_) | Found::TypedArray(_) | Found::Nothing => {}
        }
        let Some(receiver) = receiver.as_object() else { return Ok(false) };
        match self.get_own_property(receiver, key)? {
            Some(existing) => Ok(existing.attributes.writable
                && self.define_own_property(receiver, key, &Descriptor::of_value(value))?),
            None => self.define_own_property(receiver, key, &Property::data(value, Attributes::PLAIN).into()),
        }
    }

    pub fn delete(&mut self, object: Object, key: &Key) -> Completion<bool> {
        if self.is_proxy(object) {
            return self.nested(|cx| cx.proxy_delete(object, key));
        }
        if let Some((view, index)) = self.typed_element(object, key) {
            return Ok(index >= view.length());
        }
        let is_allowed = self
            .ordinary_get_own_property(object, key)
            .is_none_or(|property| property.attributes.configurable);
        if is_allowed {
            self.heap.remove(object, key);
            self.unmap_argument(object, key);
        }
        Ok(is_allowed)
    }

    pub fn own_property_keys(&mut self, object: Object) -> Completion<Vec<Key>> {
        if self.is_proxy(object) {
            return self.nested(|cx| cx.proxy_own_keys(object));
        }
        let wrapped =
            self.heap.field(object, 0).as_string().filter(|_| self.heap.class(object) == Class::String);
        let unstored = match self.typed_array(object) {
            Some(view) => view.length(),
            None => wrapped.map_or(0, |string| self.heap.string_length(string)),
        };
        self.reserve((unstored + self.heap.key_count(object)) * size_of::<Key>())?;
        let mut keys = self.stored_keys(object);
        if self.heap.class(object) == Class::Array {
            keys.insert(keys.partition_point(|key| matches!(key, Key::Index(_))), Key::LENGTH);
        }
        if unstored > 0 {
            keys.splice(..0, (0..unstored as u32).map(Key::Index));
        }
        Ok(keys)
    }

    pub(super) fn stored_keys(&mut self, object: Object) -> Vec<Key> {
        self.populate(object);
        self.heap.keys(object)
    }
}
