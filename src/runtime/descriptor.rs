//! [Property descriptors](https://tc39.es/ecma262/2026/#sec-property-descriptor-specification-type): changes to a
//! property, in which any field may be absent.

use super::{Completion, Context};
use crate::heap::{Attributes, Content, Object, Property, Value};

#[derive(Clone, Copy, Default)]
pub struct Descriptor {
    pub value: Option<Value>,
    pub writable: Option<bool>,
    pub get: Option<Value>,
    pub set: Option<Value>,
    pub enumerable: Option<bool>,
    pub configurable: Option<bool>,
}

impl Descriptor {
    pub fn of_value(value: Value) -> Self {
        Self { value: Some(value), ..Self::default() }
    }

    pub fn is_accessor(&self) -> bool {
        self.get.is_some() || self.set.is_some()
    }

    fn is_data(&self) -> bool {
        self.value.is_some() || self.writable.is_some()
    }

    /// The property that results from making these changes to `current`, or to nothing.
    pub fn applied_to(&self, current: Option<Property>) -> Property {
        let Property { content, attributes } =
            current.unwrap_or(Property::data(Value::UNDEFINED, Attributes::FIXED));
        let content = match content {
            Content::Accessor { get, set } if !self.is_data() => {
                Content::Accessor { get: self.get.unwrap_or(get), set: self.set.unwrap_or(set) }
            }
            _ if self.is_accessor() => Content::Accessor {
                get: self.get.unwrap_or(Value::UNDEFINED),
                set: self.set.unwrap_or(Value::UNDEFINED),
            },
            Content::Data(value) => Content::Data(self.value.unwrap_or(value)),
            Content::Accessor { .. } => Content::Data(self.value.unwrap_or(Value::UNDEFINED)),
        };
        let attributes = Attributes {
            writable: self.writable.unwrap_or(attributes.writable) && !self.is_accessor(),
            enumerable: self.enumerable.unwrap_or(attributes.enumerable),
            configurable: self.configurable.unwrap_or(attributes.configurable),
        };
        Property { content, attributes }
    }
}

impl From<Property> for Descriptor {
    fn from(Property { content, attributes }: Property) -> Self {
        let shared = Self {
            enumerable: Some(attributes.enumerable),
            configurable: Some(attributes.configurable),
            ..Self::default()
        };
        match content {
            Content::Data(value) => {
                Self { value: Some(value), writable: Some(attributes.writable), ..shared }
            }
            Content::Accessor { get, set } => Self { get: Some(get), set: Some(set), ..shared },
        }
    }
}

#[allow(clippy::wrong_self_convention, reason = "these are the spec's names")]
impl Context {
    /// [IsCompatiblePropertyDescriptor](https://tc39.es/ecma262/2026/#sec-iscompatiblepropertydescriptor)
    pub(super) fn is_compatible_property_descriptor(
        &self,
        is_extensible: bool,
        change: &Descriptor,
        current: Option<Property>,
    ) -> bool {
        let Some(Property { content, attributes }) = current else { return is_extensible };
        let keeps = |new: Option<Value>, old| new.is_none_or(|new| self.same_value(new, old));
        attributes.configurable
            || change.configurable != Some(true)
                && change.enumerable != Some(!attributes.enumerable)
                && match content {
                    Content::Accessor { get, set } => {
                        !change.is_data() && keeps(change.get, get) && keeps(change.set, set)
                    }
                    Content::Data(_) if change.is_accessor() => false,
                    Content::Data(value) => {
                        attributes.writable || change.writable != Some(true) && keeps(change.value, value)
                    }
                }
    }

    /// [ToPropertyDescriptor](https://tc39.es/ecma262/2026/#sec-topropertydescriptor)
    pub fn to_property_descriptor(&mut self, value: Value) -> Completion<Descriptor> {
        let Some(object) = value.as_object() else {
            return Err(self.complain_of("Property description must be an object: ", value, ""));
        };
        let field = |cx: &mut Self, name: &str| {
            cx.has_property(object, &name.into())?.then(|| cx.get(object, name)).transpose()
        };
        let flag = |cx: &mut Self, name| Ok(field(cx, name)?.map(|value| cx.to_boolean(value)));
        let function = |cx: &mut Self, name, role| match field(cx, name)? {
            Some(value) if !value.is_undefined() && !cx.is_callable(value) => {
                Err(cx.complain_of(role, value, ""))
            }
            found => Ok(found),
        };
        let descriptor = Descriptor {
            enumerable: flag(self, "enumerable")?,
            configurable: flag(self, "configurable")?,
            value: field(self, "value")?,
            writable: flag(self, "writable")?,
            get: function(self, "get", "Getter must be a function: ")?,
            set: function(self, "set", "Setter must be a function: ")?,
        };
        if descriptor.is_accessor() && descriptor.is_data() {
            return Err(self.type_error("Invalid property descriptor. Cannot both specify accessors and a value or writable attribute"));
        }
        Ok(descriptor)
    }

    /// [FromPropertyDescriptor](https://tc39.es/ecma262/2026/#sec-frompropertydescriptor)
    pub fn from_property_descriptor(&mut self, descriptor: &Descriptor) -> Object {
        let object = self.create_object();
        let flag = |flag: Option<bool>| flag.map(Value::from);
        let fields = [
            ("value", descriptor.value),
            ("writable", flag(descriptor.writable)),
            ("get", descriptor.get),
            ("set", descriptor.set),
            ("enumerable", flag(descriptor.enumerable)),
            ("configurable", flag(descriptor.configurable)),
        ];
        for (name, value) in fields {
            if let Some(value) = value {
                self.put(object, name, value);
            }
        }
        object
    }
}
