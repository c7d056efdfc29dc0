//! The properties that the runtime itself keeps reading. They have no place in the code to hold a cache, so they
//! share these.

use super::{Completion, Context};
use crate::heap::{Key, Object, ReadCache, Value, WellKnown};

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
    Exec,
    LastIndex,
}

impl Common {
    pub(super) fn key(self) -> Key {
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
            Self::Exec => "exec".into(),
            Self::LastIndex => "lastIndex".into(),
        }
    }
}

/// So many shapes meet each property that they are spread over several caches.
#[derive(Default)]
pub(super) struct Caches(Box<[[ReadCache; 4]; Common::LastIndex as usize + 1]>);

impl Caches {
    #[inline(always)]
    fn of(&self, property: Common, shape: u64) -> &ReadCache {
        let caches = &self.0[property as usize];
        &caches[shape as usize % caches.len()]
    }
}

impl Context {
    /// [`Self::get`], through the caches.
    #[inline(always)]
    pub fn get_common(&mut self, object: Object, property: Common) -> Completion<Value> {
        let cache = self.common_caches.of(property, self.heap.shape_id(object));
        match self.heap.read_cached(object, cache) {
            Some(value) if value.as_record().is_none() => Ok(value),
            _ => self.learn_common(object, property),
        }
    }

    #[inline(never)]
    fn learn_common(&mut self, object: Object, property: Common) -> Completion<Value> {
        let key = property.key();
        let value = self.get(object, &key)?;
        self.heap.learn_read(object, &key, self.common_caches.of(property, self.heap.shape_id(object)));
        Ok(value)
    }
}
