//! Shortcuts for reading and assigning a property, through a cache of where it was last time.

use super::holder_of;
use crate::{
    heap::{Key, Object, ReadCache, Value, WellKnown, WriteCache},
    runtime::{Completion, Context, Intrinsic},
};

/// The properties that the runtime itself keeps reading. They have no place in the code to hold a cache, so they
/// share one each.
#[derive(Clone, Copy)]
pub enum Common {
    ToPrimitive,
    ValueOf,
    ToString,
    Join,
    ToStringTag,
    HasInstance,
    Prototype,
    Iterator,
    Next,
    Done,
    Value,
    Then,
    Constructor,
    Species,
    Exec,
    /// Not for an array, which does not store it.
    Length,
    LastIndex,
}

impl Common {
    pub fn key(self) -> Key {
        match self {
            Self::ToPrimitive => WellKnown::ToPrimitive.into(),
            Self::ValueOf => "valueOf".into(),
            Self::ToString => "toString".into(),
            Self::Join => "join".into(),
            Self::ToStringTag => WellKnown::ToStringTag.into(),
            Self::HasInstance => WellKnown::HasInstance.into(),
            Self::Prototype => "prototype".into(),
            Self::Iterator => WellKnown::Iterator.into(),
            Self::Next => "next".into(),
            Self::Done => "done".into(),
            Self::Value => "value".into(),
            Self::Then => "then".into(),
            Self::Constructor => "constructor".into(),
            Self::Species => WellKnown::Species.into(),
            Self::Length => Key::LENGTH,
            Self::Exec => "exec".into(),
            Self::LastIndex => "lastIndex".into(),
        }
    }
}

#[derive(Default)]
pub struct Caches([ReadCache; Common::LastIndex as usize + 1]);

impl Context {
    /// [`Self::get`], through the caches.
    #[inline(always)]
    pub fn get_common(&mut self, object: Object, property: Common) -> Completion<Value> {
        let cache = &self.common_caches.0[property as usize];
        match self.heap.read_cached(object, cache) {
            Some(value) if value.as_record().is_none() => Ok(value),
            _ => self.learn_common(object, property),
        }
    }

    #[inline(never)]
    fn learn_common(&mut self, object: Object, property: Common) -> Completion<Value> {
        let cache = &self.common_caches.0[property as usize];

        if let Some(found) = self.heap.read_cached(object, cache) {
            return self.value_or_getter(found, object.into());
        }
        let key = property.key();
        let value = self.get(object, &key)?;
        self.heap.learn_read(object, &key, &self.common_caches.0[property as usize]);
        Ok(value)
    }

    /// [`Self::get_v`], for a place in the code that always reads the same name, other than `length`.
    #[inline(always)]
    pub fn get_cached(&mut self, value: Value, key: &Key, cache: &ReadCache) -> Completion<Value> {
        if let Some(object) = value.as_object()
            && let Some(found) = self.heap.read_own(self.heap.place_of(object), cache)
        {
            return Ok(found);
        }
        self.get_inherited(value, key, cache)
    }

    /// The same, for a method, which is seldom the object's own.
    #[inline(always)]
    pub fn get_method_cached(&mut self, value: Value, key: &Key, cache: &ReadCache) -> Completion<Value> {
        if let Some(holder) =
            value.as_object().or(value.as_string().map(|_| Intrinsic::StringPrototype.object()))
            && let Some(found) = self.heap.read_cached(holder, cache)
            && found.as_record().is_none()
        {
            return Ok(found);
        }
        self.get_and_learn(value, key, cache)
    }

    #[inline(never)]
    fn get_inherited(&mut self, value: Value, key: &Key, cache: &ReadCache) -> Completion<Value> {
        self.get_method_cached(value, key, cache)
    }

    #[inline(never)]
    fn get_and_learn(&mut self, value: Value, key: &Key, cache: &ReadCache) -> Completion<Value> {
        let holder = match value.as_object() {
            Some(function) if self.lacks_for_now(function, key) => self.heap.prototype(function),

            _ => holder_of(value),
        };
        let Some(holder) = holder else { return self.get_v(value, key) };

        if let Some(found) = self.heap.read_cached(holder, cache) {
            return self.value_or_getter(found, value);
        }
        let found = if value.is_object() {
            self.get_with_receiver(holder, key, value)
        } else {
            self.get_v(value, key)
        }?;
        self.heap.learn_read(holder, key, cache);
        Ok(found)
    }

    /// [`Self::assign`], for a place in the code that always assigns to the same name.
    #[inline(always)]
    pub fn assign_cached(
        &mut self,
        base: Value,
        key: &Key,
        value: Value,
        is_strict: bool,
        cache: &WriteCache,
    ) -> Completion<()> {
        match base.as_object() {
            Some(object)
                if self.heap.write_cached(object, value, cache)
                    || self.heap.learn_write(object, key, value, cache) =>
            {
                Ok(())
            }
            _ => self.assign(base, key, value, is_strict),
        }
    }
}
