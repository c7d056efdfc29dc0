//! Where arrays, string wrappers and `arguments` depart from ordinary objects.

use std::{cell::Cell, rc::Rc};

use super::{Completion, Context, Descriptor, Intrinsic};
use crate::heap::{Attributes, Blueprint, Class, Internals, Key, Object, Property, Record, Value, WellKnown};

/// For each argument, the slot of the parameter that it is an alias of, while it still is.
pub struct ParameterMap(pub Box<[Cell<Option<u32>>]>);

impl Context {
    pub(super) fn array_length_property(&self, array: Object, key: &Key) -> Option<Property> {
        let length = self.heap.array_length(array).filter(|_| *key == Key::LENGTH)?;
        Some(Property::data(
            length.into(),
            Attributes { writable: self.heap.is_length_writable(array), ..Attributes::FIXED },
        ))
    }

    /// An array's [`[[DefineOwnProperty]]`](https://tc39.es/ecma262/2026/#sec-array-exotic-objects-defineownproperty-p-desc).
    pub(super) fn array_define_own_property(
        &mut self,
        array: Object,
        key: &Key,
        change: &Descriptor,
    ) -> Completion<bool> {
        match key {
            Key::Index(index)
                if Some(*index) >= self.heap.array_length(array) && !self.heap.is_length_writable(array) =>
            {
                Ok(false)
            }
            _ if *key == Key::LENGTH => self.array_set_length(array, *change),
            _ => Ok(self.ordinary_define_own_property(array, key, change)),
        }
    }

    /// [ArraySetLength](https://tc39.es/ecma262/2026/#sec-arraysetlength)
    fn array_set_length(&mut self, array: Object, mut change: Descriptor) -> Completion<bool> {
        let mut wanted = None;
        if let Some(value) = change.value {
            // The spec converts twice, which only an object can notice.
            let length = if value.is_object() {
                self.to_uint32(value)?
            } else {
                self.quietly(|cx| cx.to_uint32(value))?
            };
            if f64::from(length) != self.to_number(value)? {
                return Err(self.range_error("Invalid array length"));
            }
            change.value = Some(length.into());
            wanted = Some(length);
        }
        if !self.is_compatible_property_descriptor(
            false,
            &change,
            self.array_length_property(array, &Key::LENGTH),
        ) {
            return Ok(false);
        }
        let old_length = self.heap.array_length(array).unwrap_or(0);
        let wanted = wanted.unwrap_or(old_length);
        let mut length = wanted;
        if wanted < old_length && self.heap.is_sparse(array) {
            let is_few = old_length - wanted < 16;
            let keys =
                if is_few { (wanted..old_length).map(Key::Index).collect() } else { self.stored_keys(array) };
            for key in keys.iter().rev() {
                if let &Key::Index(index) = key
                    && index >= wanted
                    && !self.turn(|cx| cx.delete(array, key))?
                {
                    length = index + 1;
                    break;
                }
            }
        }
        self.heap.set_array_length(
            array,
            length,
            change.writable.unwrap_or(self.heap.is_length_writable(array)),
        );
        Ok(length == wanted)
    }

    /// [StringGetOwnProperty](https://tc39.es/ecma262/2026/#sec-stringgetownproperty)
    pub(super) fn string_get_own_property(&mut self, wrapper: Object, key: &Key) -> Option<Property> {
        let &Key::Index(index) = key else { return None };
        let string = self.heap.field(wrapper, 0).as_string()?;
        let unit = self.heap.with_text(string, |text| text.get(index as usize))?;
        Some(Property::data(self.heap.character(unit), Attributes { enumerable: true, ..Attributes::FIXED }))
    }

    /// An [arguments object](https://tc39.es/ecma262/2026/#sec-arguments-exotic-objects). Only one with a `callee`
    /// may have aliases, which are in the given record.
    pub fn create_arguments(
        &mut self,
        values: &[Value],
        callee: Option<Object>,
        aliases: Option<(ParameterMap, Value)>,
    ) -> Object {
        let prototype = Intrinsic::ObjectPrototype.object();
        let (arguments, stored, cache) = match aliases {
            None => {
                (self.heap.list(Class::Arguments, prototype, values), &[][..], usize::from(callee.is_some()))
            }
            Some((map, record)) => {
                let internals = Internals::Host { data: Rc::new(map), record, home: Value::UNDEFINED };
                (
                    self.heap.object(Blueprint::new(Class::MappedArguments, Some(prototype), internals)),
                    values,
                    1 + values.len(),
                )
            }
        };
        let (callee_attributes, callee) = match callee {
            Some(callee) => (Attributes::HIDDEN, callee.into()),
            None => (Attributes::FIXED, self.heap.record(&[Intrinsic::ThrowTypeError.into(); 2]).into()),
        };
        let [length, iterator] = [values.len().into(), Intrinsic::ArrayValues.into()];
        let cache = self.arguments_caches.get(cache);
        if cache
            .is_some_and(|cache| self.heap.try_fill(arguments, [stored, &[length, callee, iterator]], cache))
        {
            return arguments;
        }
        for (&value, index) in stored.iter().zip(0..) {
            self.heap.put(arguments, &Key::Index(index), Property::data(value, Attributes::PLAIN));
        }
        let properties = [
            (Key::LENGTH, Attributes::HIDDEN, length),
            ("callee".into(), callee_attributes, callee),
            (WellKnown::Iterator.into(), Attributes::HIDDEN, iterator),
        ];
        self.heap.add_all(arguments, &properties);
        if let Some(cache) = cache {
            self.heap.learn_fill(arguments, cache);
        }
        arguments
    }

    fn alias(&mut self, arguments: Object, key: &Key) -> Option<(Record, u32)> {
        let &Key::Index(index) = key else { return None };
        let slot = self.heap.with_host(arguments, |map: &ParameterMap| map.0.get(index as usize)?.get())?;
        Some((self.heap.host_record(arguments)?, slot))
    }

    /// Shortcut: an element of a sloppy `arguments`, for as long as it stands for a parameter.
    #[inline]
    pub fn mapped_argument(&mut self, object: Object, index: u32) -> Option<Value> {
        let is_mapped = self.heap.class(object) == Class::MappedArguments;
        let (record, slot) = is_mapped.then(|| self.alias(object, &Key::Index(index)))??;
        Some(self.heap.record_value(record, slot))
    }

    pub(super) fn unmap_argument(&mut self, object: Object, key: &Key) {
        if let (&Key::Index(index), Some(map)) = (key, self.heap.host::<ParameterMap>(object))
            && let Some(slot) = map.0.get(index as usize)
        {
            slot.set(None);
        }
    }

    pub(super) fn mapped_argument_property(
        &mut self,
        arguments: Object,
        key: &Key,
        stored: Property,
    ) -> Property {
        self.alias(arguments, key).map_or(stored, |(record, slot)| {
            Property::data(self.heap.record_value(record, slot), stored.attributes)
        })
    }

    pub(super) fn mapped_arguments_define_own_property(
        &mut self,
        arguments: Object,
        key: &Key,
        change: &Descriptor,
    ) -> bool {
        if !self.ordinary_define_own_property(arguments, key, change) {
            return false;
        }
        if let (Some((record, slot)), Some(value)) = (self.alias(arguments, key), change.value) {
            self.heap.set_record_value(record, slot, value);
        }
        if change.is_accessor() || change.writable == Some(false) {
            self.unmap_argument(arguments, key);
        }
        true
    }
}
