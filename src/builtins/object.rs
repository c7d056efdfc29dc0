//! [Object](https://tc39.es/ecma262/2026/#sec-object-objects)

use super::{collections, prelude::*};
use crate::{
    runtime::{Common, Descriptor, Integrity, Listing},
    trace::Rule,
};

pub const CONSTRUCTOR: Builtin = constructor(
    "Object",
    1,
    construct,
    &[
        prototype(Intrinsic::ObjectPrototype),
        method("assign", 2, assign),
        method("getOwnPropertyDescriptor", 2, get_own_property_descriptor),
        method("getOwnPropertyDescriptors", 1, get_own_property_descriptors),
        method("getOwnPropertyNames", 1, |cx, call| own_keys(cx, call.argument(0), |key| !key.is_symbol())),
        method("getOwnPropertySymbols", 1, |cx, call| own_keys(cx, call.argument(0), Key::is_symbol)),
        method("hasOwn", 2, has_own),
        method("is", 2, is),
        method("preventExtensions", 1, |cx, call| restrict(cx, call, Context::prevent_extensions)),
        method("seal", 1, |cx, call| {
            restrict(cx, call, |cx, object| cx.set_integrity_level(object, Integrity::Sealed))
        }),
        method("create", 2, create),
        method("defineProperties", 2, |cx, call| define_properties(cx, call.argument(0), call.argument(1))),
        method("defineProperty", 3, define_property),
        method("freeze", 1, |cx, call| {
            restrict(cx, call, |cx, object| cx.set_integrity_level(object, Integrity::Frozen))
        }),
        method("getPrototypeOf", 1, |cx, call| prototype_of(cx, call.argument(0))),
        method("setPrototypeOf", 2, set_prototype_of),
        method("isExtensible", 1, |cx, call| {
            call.argument(0).as_object().map_or(Ok(false), |object| cx.is_extensible(object)).map(Value::from)
        }),
        method("isFrozen", 1, |cx, call| test_integrity_level(cx, call, Integrity::Frozen)),
        method("isSealed", 1, |cx, call| test_integrity_level(cx, call, Integrity::Sealed)),
        method("keys", 1, |cx, call| list(cx, call, Listing::Keys)),
        method("entries", 1, |cx, call| list(cx, call, Listing::Entries)),
        method("fromEntries", 1, from_entries),
        method("values", 1, |cx, call| list(cx, call, Listing::Values)),
        method("groupBy", 2, group_by),
    ],
);

pub const PROTOTYPE: Builtin = Builtin {
    inherits: None,
    ..namespace(&[
        link("constructor", Intrinsic::Object),
        method("__defineGetter__", 2, |cx, call| {
            define_accessor(cx, call, |get| Descriptor { get, ..Descriptor::default() })
        }),
        method("__defineSetter__", 2, |cx, call| {
            define_accessor(cx, call, |set| Descriptor { set, ..Descriptor::default() })
        }),
        method("hasOwnProperty", 1, |cx, call| Ok(own_property_of_this(cx, call)?.is_some().into())),
        method("__lookupGetter__", 1, |cx, call| look_up_accessor(cx, call, |found| found.get)),
        method("__lookupSetter__", 1, |cx, call| look_up_accessor(cx, call, |found| found.set)),
        method("isPrototypeOf", 1, is_prototype_of),
        method("propertyIsEnumerable", 1, |cx, call| {
            Ok(own_property_of_this(cx, call)?.is_some_and(|found| found.attributes.enumerable).into())
        }),
        method("toString", 0, to_string),
        method("valueOf", 0, |cx, call| cx.to_object(call.this).map(Value::from)),
        Member::Accessor(Name::Word("__proto__"), |cx, call| prototype_of(cx, call.this), Some(set_proto)),
        method("toLocaleString", 0, |cx, call| cx.invoke(call.this, "toString", &[])),
    ])
};

fn construct(cx: &mut Context, call: &Call) -> Completion<Value> {
    let is_subclass = call.is_construction() && !cx.is_identical(call.new_target, call.callee.into());
    if !is_subclass && !call.argument(0).is_nullish() {
        return cx.to_object(call.argument(0)).map(Value::from);
    }
    let prototype = cx.get_prototype_from_constructor(call, Intrinsic::ObjectPrototype)?;
    Ok(cx.ordinary_object_create(Some(prototype)).into())
}

fn assign(cx: &mut Context, call: &Call) -> Completion<Value> {
    let target = cx.to_object(call.argument(0))?;
    for &source in call.arguments_from(1).iter().filter(|source| !source.is_nullish()) {
        let source = cx.to_object(source)?;
        cx.for_each_own_key(
            source,
            |_| true,
            |cx, key| cx.get(source, key).and_then(|value| cx.set(target, key, value)),
        )?;
    }
    Ok(target.into())
}

pub fn get_own_property_descriptor(cx: &mut Context, call: &Call) -> Completion<Value> {
    let object = cx.to_object(call.argument(0))?;
    let key = cx.to_property_key(call.argument(1))?;
    Ok(cx
        .get_own_property(object, &key)?
        .map_or(Value::UNDEFINED, |property| cx.from_property_descriptor(&property.into()).into()))
}

fn get_own_property_descriptors(cx: &mut Context, call: &Call) -> Completion<Value> {
    let object = cx.to_object(call.argument(0))?;
    let descriptors = cx.create_object();
    for key in cx.own_property_keys(object)? {
        cx.turn(|cx| {
            let descriptor = cx
                .get_own_property(object, &key)?
                .map(|property| cx.from_property_descriptor(&property.into()));
            descriptor.map_or(Ok(()), |descriptor| {
                cx.create_data_property_or_throw(descriptors, key, descriptor.into())
            })
        })?;
    }
    Ok(descriptors.into())
}

pub fn own_keys(cx: &mut Context, object: Value, is_wanted: fn(&Key) -> bool) -> Completion<Value> {
    let object = cx.to_object(object)?;
    let array = cx.create_array(&[]);
    for key in cx.own_property_keys(object)?.into_iter().filter(is_wanted) {
        cx.turn(|cx| {
            let name = cx.key_to_value(&key);
            cx.push(array, name);
            Ok(())
        })?;
    }
    Ok(array.into())
}

fn has_own(cx: &mut Context, call: &Call) -> Completion<Value> {
    let object = cx.to_object(call.argument(0))?;
    let key = cx.to_property_key(call.argument(1))?;
    Ok(cx.get_own_property(object, &key)?.is_some().into())
}

fn is(cx: &mut Context, call: &Call) -> Completion<Value> {
    let operands = [call.argument(0), call.argument(1)];
    let is_same = cx.same_value(operands[0], operands[1]);
    Ok(if cx.is_featured() { cx.conclude(Rule::SameValue, &operands, is_same) } else { is_same }.into())
}

fn restrict(
    cx: &mut Context,
    call: &Call,
    apply: fn(&mut Context, Object) -> Completion<bool>,
) -> Completion<Value> {
    match call.argument(0).as_object() {
        Some(object) if !apply(cx, object)? => {
            Err(cx.type_error("'preventExtensions' on proxy: trap returned falsish"))
        }
        _ => Ok(call.argument(0)),
    }
}

fn test_integrity_level(cx: &mut Context, call: &Call, level: Integrity) -> Completion<Value> {
    call.argument(0)
        .as_object()
        .map_or(Ok(true), |object| cx.test_integrity_level(object, level))
        .map(Value::from)
}

pub fn to_prototype(cx: &mut Context, value: Value) -> Completion<Option<Object>> {
    if value.is_object() || value.is_null() {
        Ok(value.as_object())
    } else {
        Err(cx.complain_of("Object prototype may only be an Object or null: ", value, ""))
    }
}

fn create(cx: &mut Context, call: &Call) -> Completion<Value> {
    let prototype = to_prototype(cx, call.argument(0))?;
    let object = cx.ordinary_object_create(prototype).into();
    call.argument(1).defined().map_or(Ok(object), |properties| define_properties(cx, object, properties))
}

fn define_properties(cx: &mut Context, target: Value, properties: Value) -> Completion<Value> {
    let Some(object) = target.as_object() else {
        return Err(cx.type_error("Object.defineProperties called on non-object"));
    };
    let properties = cx.to_object(properties)?;
    let mut changes = Vec::new();
    for key in cx.own_property_keys(properties)? {
        cx.checkpoint()?;
        if cx.is_own_enumerable(properties, &key)? {
            changes.push((
                cx.get(properties, &key).and_then(|description| cx.to_property_descriptor(description))?,
                key,
            ));
        }
    }
    for (change, key) in changes.iter() {
        cx.define_property_or_throw(object, key, change)?;
    }
    Ok(target)
}

fn define_property(cx: &mut Context, call: &Call) -> Completion<Value> {
    let Some(object) = call.argument(0).as_object() else {
        return Err(cx.type_error("Object.defineProperty called on non-object"));
    };
    let key = cx.to_property_key(call.argument(1))?;
    let change = cx.to_property_descriptor(call.argument(2))?;
    cx.define_property_or_throw(object, &key, &change)?;
    Ok(object.into())
}

pub fn prototype_of(cx: &mut Context, value: Value) -> Completion<Value> {
    let object = cx.to_object(value)?;
    Ok(cx.get_prototype_of(object)?.map_or(Value::NULL, Value::from))
}

fn reparent(cx: &mut Context, target: Value, prototype: Option<Object>) -> Completion<()> {
    match target.as_object() {
        Some(object) if !cx.set_prototype_of(object, prototype)? => match cx.heap.is_extensible(object) {
            true => Err(cx.type_error("Cyclic __proto__ value")),
            false => Err(cx.complain(target, "is not extensible")),
        },
        _ => Ok(()),
    }
}

fn set_prototype_of(cx: &mut Context, call: &Call) -> Completion<Value> {
    cx.to_object(call.argument(0))?;
    let prototype = to_prototype(cx, call.argument(1))?;
    reparent(cx, call.argument(0), prototype)?;
    Ok(call.argument(0))
}

fn set_proto(cx: &mut Context, call: &Call) -> Completion<Value> {
    cx.to_object(call.this)?;
    if call.argument(0).is_object() || call.argument(0).is_null() {
        reparent(cx, call.this, call.argument(0).as_object())?;
    }
    Ok(Value::UNDEFINED)
}

fn list(cx: &mut Context, call: &Call, listing: Listing) -> Completion<Value> {
    let object = cx.to_object(call.argument(0))?;
    cx.enumerable_own_properties(object, listing).map(Value::from)
}

fn from_entries(cx: &mut Context, call: &Call) -> Completion<Value> {
    let object = cx.create_object();
    cx.iterate(call.argument(0), |cx, entry| {
        let [key, value] = collections::read_entry(cx, entry)?;
        let key = cx.to_property_key(key)?;
        cx.put(object, key, value);
        Ok(())
    })?;
    Ok(object.into())
}

fn group_by(cx: &mut Context, call: &Call) -> Completion<Value> {
    let groups = cx.ordinary_object_create(None);
    collections::group_by(cx, call, |cx, key| {
        let key = cx.to_property_key(key)?;
        let group = cx.peek(groups, &key).and_then(Value::as_object).unwrap_or_else(|| cx.create_array(&[]));
        cx.put(groups, key, group.into());
        Ok(group)
    })?;
    Ok(groups.into())
}

fn own_property_of_this(cx: &mut Context, call: &Call) -> Completion<Option<Property>> {
    let key = cx.to_property_key(call.argument(0))?;
    let object = cx.to_object(call.this)?;
    cx.get_own_property(object, &key)
}

fn define_accessor(
    cx: &mut Context,
    call: &Call,
    describe: fn(Option<Value>) -> Descriptor,
) -> Completion<Value> {
    let object = cx.to_object(call.this)?;
    let function = cx.require_callable(call.argument(1))?;
    let key = cx.to_property_key(call.argument(0))?;
    let change = Descriptor { enumerable: Some(true), configurable: Some(true), ..describe(Some(function)) };
    cx.define_property_or_throw(object, &key, &change)?;
    Ok(Value::UNDEFINED)
}

fn look_up_accessor(
    cx: &mut Context,
    call: &Call,
    pick: fn(Descriptor) -> Option<Value>,
) -> Completion<Value> {
    let object = cx.to_object(call.this)?;
    let key = cx.to_property_key(call.argument(0))?;
    let mut found = cx.get_own_property(object, &key)?;
    if found.is_none() {
        found = cx.search_prototypes(object, |cx, prototype| cx.get_own_property(prototype, &key))?;
    }
    Ok(found.and_then(|property| pick(property.into())).unwrap_or(Value::UNDEFINED))
}

fn is_prototype_of(cx: &mut Context, call: &Call) -> Completion<Value> {
    let Some(object) = call.argument(0).as_object() else { return Ok(Value::FALSE) };
    let ancestor = cx.to_object(call.this)?;
    cx.inherits_from(object, ancestor).map(Value::from)
}

/// [Object.prototype.toString](https://tc39.es/ecma262/2026/#sec-object.prototype.tostring)
pub fn to_string(cx: &mut Context, call: &Call) -> Completion<Value> {
    if call.this.is_nullish() {
        return Ok(cx.heap.string(if call.this.is_null() { "[object Null]" } else { "[object Undefined]" }));
    }
    let object = cx.quietly(|cx| cx.to_object(call.this))?;
    let builtin_text = match cx.heap.class(object) {
        _ if cx.is_array(call.this)? => "[object Array]",
        _ if cx.is_callable(call.this) => "[object Function]",
        Class::Arguments | Class::MappedArguments => "[object Arguments]",
        Class::Error => "[object Error]",
        Class::Boolean => "[object Boolean]",
        Class::Number => "[object Number]",
        Class::String => "[object String]",
        Class::Date => "[object Date]",
        Class::RegExp => "[object RegExp]",
        _ => "[object Object]",
    };
    match cx.get_common(object, Common::ToStringTag)?.as_string().map(|tag| cx.heap.text(tag)) {
        Some(tag) => cx.join_texts(&[&"[object ".into(), &tag, &"]".into()]),
        None => Ok(cx.heap.word(builtin_text)),
    }
}
