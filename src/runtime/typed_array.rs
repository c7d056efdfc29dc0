//! The elements of [typed arrays](https://tc39.es/ecma262/2026/#sec-typedarray-exotic-objects): what a value
//! becomes when it is stored in one, and how they behave as properties.

use std::rc::Rc;

use num_bigint::{BigInt, Sign};

use super::{Completion, Context, Descriptor, View};
use crate::{
    base::{
        element::ElementType,
        number::{number_to_string, string_to_number},
    },
    heap::{Attributes, Class, Key, Object, Property, Value},
    surprises::Act,
    trace::Rule,
};

fn rule_for(element: ElementType) -> Rule {
    match element {
        ElementType::Int8 => Rule::ToInt8,
        ElementType::Uint8 => Rule::ToUint8,
        ElementType::Uint8Clamped => Rule::ToUint8Clamp,
        ElementType::Int16 => Rule::ToInt16,
        ElementType::Uint16 => Rule::ToUint16,
        ElementType::Int32 => Rule::ToInt32,
        ElementType::Uint32 => Rule::ToUint32,
        ElementType::Float16 => Rule::ToFloat16,
        ElementType::Float32 | ElementType::Float64 => Rule::ToFloat32,
        ElementType::BigInt64 => Rule::ToBigInt64,
        ElementType::BigUint64 => Rule::ToBigUint64,
    }
}

/// The position that a key names, if it is a [numeric
/// one](https://tc39.es/ecma262/2026/#sec-canonicalnumericindexstring). One such as "1.5" is past every end.
fn position_of(key: &Key) -> Option<usize> {
    match key {
        Key::Index(index) => Some(*index as usize),
        Key::String(text)
            if text
                .get(0)
                .is_some_and(|first| b"-0123456789IN".iter().any(|&byte| first == u16::from(byte))) =>
        {
            (text == "-0" || number_to_string(string_to_number(text)) == *text).then_some(usize::MAX)
        }
        _ => None,
    }
}

#[allow(clippy::wrong_self_convention, reason = "it converts, as the spec's operations do")]
impl Context {
    #[inline]
    pub fn typed_array(&self, object: Object) -> Option<Rc<View>> {
        if self.heap.class(object) == Class::TypedArray { self.heap.host(object) } else { None }
    }

    /// Shortcut: an element that is there, and is a number.
    #[inline]
    pub fn typed_number_at(&self, object: Object, index: usize) -> Option<Value> {
        self.heap
            .with_host(object, |view: &View| view.number_at(index))
            .filter(|_| self.heap.class(object) == Class::TypedArray)
    }

    /// Shortcut: stores a number, for where its conversion is not being explained.
    #[inline]
    pub fn try_set_typed_number(&self, object: Object, index: usize, value: Value) -> bool {
        let store = |view: &View| view.try_set_number(index, value);
        self.heap.class(object) == Class::TypedArray && self.heap.with_host(object, store).is_some()
    }

    /// ToNumber or ToBigInt, and then [NumericToRawBytes](https://tc39.es/ecma262/2026/#sec-numerictorawbytes).
    #[inline]
    pub fn to_element(&mut self, element: ElementType, value: Value) -> Completion<u64> {
        if element.is_bigint() {
            return self.to_bigint_element(element, value);
        }
        let number = self.to_number(value)?;
        let bits = element.encode(number);
        if self.is_watching() {
            let stored = element.decode(bits);
            if stored != number && !stored.is_nan() {
                let wraps = number.is_finite() && stored != number.trunc();
                self.note_narrowing(element, Value::float(number), stored.into(), wraps);
            }
        }
        Ok(bits)
    }

    fn to_bigint_element(&mut self, element: ElementType, value: Value) -> Completion<u64> {
        let integer = self.to_bigint(value)?;
        let low = integer.iter_u64_digits().next().unwrap_or(0);
        let bits = if integer.sign() == Sign::Minus { low.wrapping_neg() } else { low };
        if self.is_watching() {
            let [given, stored] = [self.heap.bigint(integer), self.element_value(element, bits)];
            if !self.is_identical(given, stored) {
                self.note_narrowing(element, given, stored, true);
            }
        }
        Ok(bits)
    }

    #[cold]
    fn note_narrowing(&mut self, element: ElementType, given: Value, stored: Value, wraps: bool) {
        let conclude = |cx: &mut Self| _ = cx.conclude(rule_for(element), &[given], stored);
        if wraps {
            self.observe(Act::Wrapped(element), &[given], stored, |cx, _| conclude(cx));
        }
        conclude(self);
    }

    /// [RawBytesToNumeric](https://tc39.es/ecma262/2026/#sec-rawbytestonumeric)
    #[inline]
    pub fn element_value(&mut self, element: ElementType, bits: u64) -> Value {
        match element {
            ElementType::BigInt64 => self.heap.bigint(BigInt::from(bits as i64)),
            ElementType::BigUint64 => self.heap.bigint(BigInt::from(bits)),
            _ => element.decode(bits).into(),
        }
    }

    /// [TypedArrayGetElement](https://tc39.es/ecma262/2026/#sec-typedarraygetelement)
    #[inline]
    pub fn typed_array_get_element(&mut self, view: &View, index: usize) -> Value {
        view.get(index).map_or(Value::UNDEFINED, |bits| self.element_value(view.element, bits))
    }

    /// [TypedArraySetElement](https://tc39.es/ecma262/2026/#sec-typedarraysetelement)
    #[inline]
    pub fn typed_array_set_element(&mut self, view: &View, index: usize, value: Value) -> Completion<()> {
        view.set(index, self.to_element(view.element, value)?);
        Ok(())
    }

    /// The view and the position, if this is a typed array and a numeric key. No such key is ever inherited or
    /// stored as a property.
    #[inline]
    pub(super) fn typed_element(&self, object: Object, key: &Key) -> Option<(Rc<View>, usize)> {
        Some((self.typed_array(object)?, position_of(key)?))
    }

    pub(super) fn typed_array_get_own_property(&mut self, object: Object, key: &Key) -> Option<Property> {
        let (view, index) = self.typed_element(object, key)?;
        view.get(index).map(|bits| Property::data(self.element_value(view.element, bits), Attributes::PLAIN))
    }

    pub(super) fn typed_array_define_element(
        &mut self,
        view: &View,
        index: usize,
        change: &Descriptor,
    ) -> Completion<bool> {
        let is_allowed = index < view.length()
            && !change.is_accessor()
            && ![change.configurable, change.enumerable, change.writable].contains(&Some(false));
        if let Some(value) = change.value.filter(|_| is_allowed) {
            self.typed_array_set_element(view, index, value)?;
        }
        Ok(is_allowed)
    }
}
