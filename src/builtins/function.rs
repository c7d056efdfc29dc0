//! [Function](https://tc39.es/ecma262/2026/#sec-function-objects)

use std::rc::Rc;

use super::prelude::*;
use crate::{
    base::flavor::Flavor,
    eval::create_dynamic_function,
    runtime::{Behavior, Code, Role},
};

pub const CONSTRUCTOR: Builtin = constructor(
    "Function",
    1,
    |cx, call| create_dynamic(cx, call, Flavor::Plain),
    &[prototype(Intrinsic::FunctionPrototype)],
);

pub const PROTOTYPE: Builtin = Builtin {
    inherits: Some(Intrinsic::ObjectPrototype),
    members: &[
        Member::Poisoned("arguments"),
        Member::Poisoned("caller"),
        link("constructor", Intrinsic::Function),
        method("apply", 2, apply),
        method("bind", 1, bind),
        method("call", 1, |cx, call| cx.call(call.this, call.argument(0), call.arguments_from(1))),
        method("toString", 0, to_string),
        Member::Link(Name::Symbol(WellKnown::HasInstance), Intrinsic::HasInstance, Attributes::FIXED),
    ],
    ..shared_function("", 0, |_, _| Ok(Value::UNDEFINED))
};

pub const THROW_TYPE_ERROR: Builtin = Builtin {
    members: &[constant("length", || 0.into()), Member::Text(Name::Word("name"), "", Attributes::FIXED)],
    ..shared_function("", 0, |cx, _| {
        Err(cx.type_error(
            "'caller', 'callee', and 'arguments' properties may not be accessed on strict mode functions or the arguments objects for calls to them",
        ))
    })
};

/// What `Function` and its kin do.
pub fn create_dynamic(cx: &mut Context, call: &Call, flavor: Flavor) -> Completion<Value> {
    let (body, parameters) = call
        .arguments
        .split_last()
        .map_or((None, call.arguments), |(&body, parameters)| (Some(body), parameters));
    let mut list = TextBuilder::default();
    for (position, &parameter) in parameters.iter().enumerate() {
        list.push_str(if position > 0 { "," } else { "" });
        cx.to_string(parameter).and_then(|parameter| cx.append(&mut list, &parameter))?;
    }
    let body = body.map_or(Ok(Text::EMPTY), |body| cx.to_string(body))?;
    let function = create_dynamic_function(cx, flavor, &list.finish(), &body)?;
    let prototype = cx.get_prototype_from_constructor(call, Intrinsic::function_prototype(flavor))?;
    cx.heap.set_prototype(function, Some(prototype));
    Ok(function.into())
}

fn apply(cx: &mut Context, call: &Call) -> Completion<Value> {
    cx.require_callable(call.this)?;
    let arguments = if call.argument(1).is_nullish() {
        Vec::new()
    } else {
        cx.create_list_from_array_like(call.argument(1))?
    };
    cx.call(call.this, call.argument(0), &arguments)
}

/// A bound function's home is its target, and its record holds `this` and the leading arguments.
fn bind(cx: &mut Context, call: &Call) -> Completion<Value> {
    let Some(target) = call.this.as_object().filter(|_| cx.is_callable(call.this)) else {
        return Err(cx.type_error("Bind must be called on a function"));
    };
    let prototype = cx.get_prototype_of(target)?;
    let record =
        cx.heap.record(if call.arguments.is_empty() { &[Value::UNDEFINED] } else { call.arguments }).into();
    let code = Rc::new(Code {
        counts_arguments: true,
        name: Text::EMPTY,
        length: 0,
        role: Role::Method,
        behavior: Behavior::Native(call_bound),
    });
    let blueprint = Blueprint::new(
        Class::BoundFunction,
        prototype,
        Internals::Function { code, record, home: call.this },
    );
    let bound = cx.heap.object(Blueprint { ability: cx.heap.ability(target), ..blueprint });

    let length = if cx.get_own_property(target, &Key::LENGTH)?.is_some() {
        cx.get(target, Key::LENGTH)?.as_number()
    } else {
        None
    };
    let length = (length.unwrap_or(0.0).trunc() - call.arguments_from(1).len() as f64).max(0.0) + 0.0;
    cx.heap.put(bound, &Key::LENGTH, Property::data(length.into(), Attributes::CONFIGURABLE));
    let own_name = cx.get(target, "name")?.as_string().unwrap_or_else(|| cx.heap.new_string(Text::EMPTY));
    let prefix = cx.heap.new_string("bound ".into());
    let name = cx.concatenate(prefix, own_name)?;
    cx.heap.put(bound, &"name".into(), Property::data(name, Attributes::CONFIGURABLE));
    Ok(bound.into())
}

fn call_bound(cx: &mut Context, call: &Call) -> Completion<Value> {
    let target = cx.heap.home(call.callee).map_or(Value::UNDEFINED, Value::from);
    let mut values = cx
        .heap
        .host_record(call.callee)
        .map_or(vec![Value::UNDEFINED], |record| cx.heap.record_values(record));
    cx.check_argument_count((values.len() + call.arguments.len()) as u64)?;
    values.extend(call.arguments);
    if !call.is_construction() {
        return cx.call(target, values[0], &values[1..]);
    }
    let new_target =
        if cx.is_identical(call.new_target, call.callee.into()) { target } else { call.new_target };
    cx.construct(target, &values[1..], new_target).map(Value::from)
}

fn to_string(cx: &mut Context, call: &Call) -> Completion<Value> {
    match call.this.as_object().filter(|_| cx.is_callable(call.this)) {
        Some(function) => Ok(cx.heap.string(cx.function_source(function))),
        None => Err(cx.type_error("Function.prototype.toString requires that 'this' be a Function")),
    }
}

pub const HAS_INSTANCE: Builtin = shared_function("[Symbol.hasInstance]", 1, has_instance);

fn has_instance(cx: &mut Context, call: &Call) -> Completion<Value> {
    cx.ordinary_has_instance(call.this, call.argument(0)).map(Value::from)
}
