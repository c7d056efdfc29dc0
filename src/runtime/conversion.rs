//! [Type conversion](https://tc39.es/ecma262/2026/#sec-type-conversion), ES5.1 §9. A value that already has the
//! wanted type records no step.

use super::{Completion, Context, Intrinsic, Numeric};
use crate::{
    base::{
        number::{number_to_string, string_to_number, wrap_to_int32},
        text::Text,
    },
    heap::{Attributes, Blueprint, Class, Internals, Key, Kind, Object, Property, Str, Value},
    surprises::Problem,
    trace::{Hint, Remark, Rule, Type},
};

/// The greatest length of an array-like object: 2⁵³ − 1.
pub const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;

#[allow(clippy::wrong_self_convention, reason = "these are the spec's names")]
impl Context {
    /// [ToBoolean](https://tc39.es/ecma262/2026/#sec-toboolean)
    #[inline]
    pub fn to_boolean(&mut self, value: Value) -> bool {
        if let Some(boolean) = value.as_boolean() {
            return boolean;
        }
        let is_truthy = self.is_truthy(value);
        self.observe_test(value);
        self.conclude(if is_truthy { Rule::Truthy } else { Rule::Falsy }, &[value], is_truthy)
    }

    /// ToBoolean, for where it is not being explained.
    #[inline(always)]
    pub fn is_truthy(&self, value: Value) -> bool {
        if value.is_constant() {
            return value.is_same_constant(Value::TRUE);
        }
        value.is_object()
            || value
                .as_number()
                .map_or_else(|| !self.heap.is_empty_or_zero(value), |number| number.abs() > 0.0)
    }

    /// [ToNumeric](https://tc39.es/ecma262/2026/#sec-tonumeric): ToNumber, except that a BigInt stays one.
    #[inline]
    pub fn to_numeric(&mut self, value: Value) -> Completion<Numeric> {
        let primitive = self.to_primitive(value, Hint::Number)?;
        let numeric = match primitive.as_bigint() {
            Some(integer) => Numeric::BigInt(self.heap.bigint_of(integer)),
            None => Numeric::Number(self.to_number(primitive)?),
        };
        if self.is_recording() && value.type_of() != Type::Number && value.type_of() != Type::BigInt {
            let result = numeric.clone().into_value(self);
            self.conclude(Rule::ToNumeric, &[value], result);
        }
        Ok(numeric)
    }

    /// [ToNumber](https://tc39.es/ecma262/2026/#sec-tonumber)
    #[inline(always)]
    pub fn to_number(&mut self, value: Value) -> Completion<f64> {
        let input = &[value];
        match value.kind() {
            Kind::Number(number) => Ok(number),
            Kind::Symbol(_) | Kind::BigInt(_) => {
                self.step(Rule::NeverANumber, input, |cx| Err(cx.never_a_number(value)))
            }
            Kind::Undefined => Ok(self.conclude(Rule::UndefinedToNumber, input, f64::NAN)),
            Kind::Null | Kind::Boolean(false) => Ok(self.conclude(Rule::NullOrFalseToNumber, input, 0.0)),
            Kind::Boolean(true) => Ok(self.conclude(Rule::TrueToNumber, input, 1.0)),
            Kind::String(string) => Ok(self.string_to_number(string)),
            Kind::Object(_) => self.step(Rule::ObjectToNumber, input, |cx| {
                let primitive = cx.to_primitive(value, Hint::Number)?;
                cx.to_number(primitive)
            }),
        }
    }

    /// [StringToNumber](https://tc39.es/ecma262/2026/#sec-stringtonumber)
    fn string_to_number(&mut self, string: Str) -> f64 {
        let number = self.heap.with_text(string, string_to_number);
        self.observe_digits(number, |cx| cx.heap.text(string), |cx| _ = cx.to_number(string.into()));
        self.conclude_with(Rule::StringToNumber, &[string.into()], number, move |cx| {
            cx.remark_on_numeral(string, number)
        })
    }

    /// A step that makes a whole number, which is worth showing only if that changes it.
    #[inline]
    fn round_off(&mut self, rule: Rule, number: f64, whole: f64) -> f64 {
        if whole == number { whole } else { self.conclude(rule, &[Value::float(number)], whole) }
    }

    /// [ToIntegerOrInfinity](https://tc39.es/ecma262/2026/#sec-tointegerorinfinity). `undefined` is an argument
    /// that was left out, and is 0 without comment.
    #[inline]
    pub fn to_integer_or_infinity(&mut self, value: Value) -> Completion<f64> {
        if let Some(integer) = value.as_integer().or(value.is_undefined().then_some(0)) {
            return Ok(integer.into());
        }
        let number = self.to_number(value)?;
        Ok(self.round_off(Rule::ToInteger, number, if number.is_nan() { 0.0 } else { number.trunc() + 0.0 }))
    }

    /// [ToInt32](https://tc39.es/ecma262/2026/#sec-toint32)
    #[inline]
    pub fn to_int32(&mut self, value: Value) -> Completion<i32> {
        let number = self.to_number(value)?;
        Ok(self.round_off(Rule::ToInt32, number, wrap_to_int32(number).into()) as i32)
    }

    /// [ToUint32](https://tc39.es/ecma262/2026/#sec-touint32)
    #[inline]
    pub fn to_uint32(&mut self, value: Value) -> Completion<u32> {
        let number = self.to_number(value)?;
        Ok(self.round_off(Rule::ToUint32, number, (wrap_to_int32(number) as u32).into()) as u32)
    }

    /// [ToUint16](https://tc39.es/ecma262/2026/#sec-touint16)
    #[inline]
    pub fn to_uint16(&mut self, value: Value) -> Completion<u16> {
        let number = self.to_number(value)?;
        Ok(self.round_off(Rule::ToUint16, number, (wrap_to_int32(number) as u16).into()) as u16)
    }

    /// [ToLength](https://tc39.es/ecma262/2026/#sec-tolength)
    pub fn to_length(&mut self, value: Value) -> Completion<u64> {
        let integer = self.to_integer_or_infinity(value)?;
        Ok(self.round_off(Rule::ToLength, integer, integer.clamp(0.0, MAX_SAFE_INTEGER as f64)) as u64)
    }

    /// [ToIndex](https://tc39.es/ecma262/2026/#sec-toindex). `problem` is the message if it is out of range.
    pub fn to_index(&mut self, value: Value, problem: &str) -> Completion<u64> {
        let integer = self.to_integer_or_infinity(value)?;
        if !(0.0..=MAX_SAFE_INTEGER as f64).contains(&integer) {
            self.step::<f64, 1>(Rule::ToIndex, &[integer.into()], |cx| Err(cx.range_error(problem)))?;
        }
        Ok(integer as u64)
    }

    /// [RequireObjectCoercible](https://tc39.es/ecma262/2026/#sec-requireobjectcoercible). `problem` makes the message.
    #[inline]
    pub fn require_object_coercible(
        &mut self,
        value: Value,
        problem: impl FnOnce(&Self) -> String,
    ) -> Completion<Value> {
        if !value.is_nullish() {
            return Ok(value);
        }
        self.step(Rule::NotCoercible, &[value], |cx| Err(cx.type_error(problem(cx))))
    }

    /// A position as `slice` takes it: counted from the end if negative, and kept within the length.
    pub fn to_relative_index(&mut self, value: Value, length: u64, default: u64) -> Completion<u64> {
        let Some(value) = value.defined() else { return Ok(default) };
        let index = self.to_integer_or_infinity(value)?;
        Ok(if index < 0.0 { (length as f64 + index) as u64 } else { (index as u64).min(length) })
    }

    /// A position as `at` takes it: counted from the end if negative, and `None` if it is out of range.
    pub fn to_index_within(&mut self, value: Value, length: u64) -> Completion<Option<u64>> {
        let index = self.to_integer_or_infinity(value)?;
        let index = if index < 0.0 { length as f64 + index } else { index };
        Ok((0.0..length as f64).contains(&index).then_some(index as u64))
    }

    /// [ToString](https://tc39.es/ecma262/2026/#sec-tostring)
    pub fn to_string(&mut self, value: Value) -> Completion<Text> {
        let input = &[value];
        match value.kind() {
            Kind::String(string) => Ok(self.heap.text(string)),
            Kind::Symbol(_) => self.step(Rule::SymbolToString, input, |cx| {
                Err(cx.type_error("Cannot convert a Symbol value to a string"))
            }),
            Kind::Undefined => Ok(self.conclude(Rule::UndefinedToString, input, Text::short("undefined"))),
            Kind::Null => Ok(self.conclude(Rule::NullToString, input, Text::short("null"))),
            Kind::Boolean(true) => Ok(self.conclude(Rule::TrueToString, input, Text::short("true"))),
            Kind::Boolean(false) => Ok(self.conclude(Rule::FalseToString, input, Text::short("false"))),
            Kind::Number(number) => Ok(self.conclude(Rule::NumberToString, input, number_to_string(number))),
            Kind::BigInt(integer) => self
                .step(Rule::BigIntToString, input, |cx| cx.bigint_to_string(&cx.heap.bigint_of(integer), 10)),
            Kind::Object(_) => self.step(Rule::ObjectToString, input, |cx| {
                let primitive = cx.to_primitive(value, Hint::String)?;
                cx.to_string(primitive)
            }),
        }
    }

    /// ToString, with the result on the heap. A string is not read, so a rope stays a rope.
    #[inline]
    pub fn to_string_value(&mut self, value: Value) -> Completion<Str> {
        if let Some(string) = value.as_string() {
            return Ok(string);
        }
        let text = self.to_string(value)?;
        Ok(self.heap.new_string(text))
    }

    /// [ToPropertyKey](https://tc39.es/ecma262/2026/#sec-topropertykey). An array index need not be spelled out, unless
    /// that is being explained.
    #[inline]
    pub fn to_property_key(&mut self, value: Value) -> Completion<Key> {
        match value.as_string() {
            Some(string) if !self.is_tracing() => Ok(self.heap.text(string).into()),
            _ if let Some(symbol) = value.as_symbol() => Ok(Key::Symbol(self.heap.symbol_of(symbol))),
            _ => self.convert_to_key(value),
        }
    }

    #[inline(never)]
    fn convert_to_key(&mut self, value: Value) -> Completion<Key> {
        let primitive = self.to_primitive(value, Hint::String)?;
        self.observe_key(value, primitive);
        let key: Key = match primitive.kind() {
            Kind::Symbol(symbol) => Key::Symbol(self.heap.symbol_of(symbol)),
            Kind::String(string) => self.heap.text(string).into(),
            Kind::Number(number) if f64::from(number as u32) == number && !self.is_tracing() => {
                (number as u64).into()
            }
            _ => self.to_string(primitive)?.into(),
        };
        if self.is_recording() && !matches!(value.type_of(), Type::String | Type::Symbol) {
            let result = self.key_to_value(&key);
            self.conclude(Rule::ToPropertyKey, &[value], result);
        }
        Ok(key)
    }

    pub fn key_to_value(&mut self, key: &Key) -> Value {
        match key {
            Key::Symbol(symbol) => self.heap.symbol(symbol.clone()),
            Key::String(text) => self.heap.string(text.clone()),
            Key::Index(index) => self.heap.string(number_to_string((*index).into())),
        }
    }

    /// [ToObject](https://tc39.es/ecma262/2026/#sec-toobject)
    #[inline]
    pub fn to_object(&mut self, value: Value) -> Completion<Object> {
        if let Some(object) = value.as_object() {
            return Ok(object);
        }
        self.step(Rule::ToObject, &[value], |cx| match wrapper_of(value) {
            Some((class, prototype)) => Ok(cx.wrap(value, class, prototype.object())),
            None => {
                let throw = cx.type_error("Cannot convert undefined or null to object");
                Err(cx.blame(throw, Problem::HasNoProperties, &[value]))
            }
        })
    }

    pub fn wrap(&mut self, primitive: Value, class: Class, prototype: Object) -> Object {
        let wrapper = self.heap.object(Blueprint::new(
            class,
            Some(prototype),
            Internals::Fields([primitive, Value::UNDEFINED]),
        ));
        if let Some(string) = primitive.as_string() {
            self.heap.put(
                wrapper,
                &Key::LENGTH,
                Property::data(self.heap.string_length(string).into(), Attributes::FIXED),
            );
        }
        wrapper
    }

    /// The primitive that a method of a wrapper class works on: `this`, or what `this` wraps.
    #[inline(always)]
    pub fn this_primitive(&mut self, this: Value, class: Class, method: &str) -> Completion<Value> {
        match this.as_object() {
            Some(wrapper) if self.heap.class(wrapper) == class => Ok(self.heap.field(wrapper, 0)),
            None if wrapper_of(this).is_some_and(|(found, _)| found == class) => Ok(this),
            _ => {
                Err(self
                    .type_error(format!("{class:?}.prototype.{method} requires that 'this' be a {class:?}")))
            }
        }
    }

    /// What the `typeof` operator gives.
    #[inline]
    pub fn type_name(&self, value: Value) -> &'static str {
        match value.type_of() {
            Type::Null => "object",
            Type::Object if self.is_callable(value) => "function",
            other => other.name(),
        }
    }

    /// The [`typeof` operator](https://tc39.es/ecma262/2026/#sec-typeof-operator-runtime-semantics-evaluation).
    pub fn typeof_operator(&mut self, value: Value) -> Value {
        let name = self.heap.word(self.type_name(value));
        self.conclude_with(Rule::TypeOf, &[value], name, |cx| {
            if value.as_object().is_some_and(|object| cx.heap.class(object) == Class::Array) {
                cx.remark(Remark::IsArray);
            }
        })
    }
}

/// The class and the prototype of the object that wraps a primitive.
#[inline]
pub(super) fn wrapper_of(value: Value) -> Option<(Class, Intrinsic)> {
    match value.kind() {
        Kind::Boolean(_) => Some((Class::Boolean, Intrinsic::BooleanPrototype)),
        Kind::Number(_) => Some((Class::Number, Intrinsic::NumberPrototype)),
        Kind::String(_) => Some((Class::String, Intrinsic::StringPrototype)),
        Kind::Symbol(_) => Some((Class::Symbol, Intrinsic::SymbolPrototype)),
        Kind::BigInt(_) => Some((Class::BigInt, Intrinsic::BigIntPrototype)),
        Kind::Undefined | Kind::Null | Kind::Object(_) => None,
    }
}
