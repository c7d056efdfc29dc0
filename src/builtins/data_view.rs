//! [DataView](https://tc39.es/ecma262/2026/#sec-dataview-objects)

use std::rc::Rc;

use super::prelude::*;
use crate::{
    base::element::ElementType,
    runtime::{Buffer, View},
};

pub const CONSTRUCTOR: Builtin =
    constructor("DataView", 1, construct, &[prototype(Intrinsic::DataViewPrototype)]);

macro_rules! members {
    ($($element:ident)*) => {&[
        link("constructor", Intrinsic::DataView),
        getter("buffer", buffer),
        getter("byteLength", |cx, call| this_view(cx, call).and_then(|view| length(cx, call, &view)).map(Value::from)),
        getter("byteOffset", byte_offset),
        $(
            method(concat!("get", stringify!($element)), 1, |cx, call| get(cx, call, ElementType::$element)),
            method(concat!("set", stringify!($element)), 2, |cx, call| set(cx, call, ElementType::$element)),
        )*
        tag("DataView"),
    ]};
}

pub const PROTOTYPE: Builtin =
    namespace(members! { Int8 Uint8 Int16 Uint16 Int32 Uint32 Float16 Float32 Float64 BigInt64 BigUint64 });

const OUT_OF_BOUNDS: &str = "Offset is outside the bounds of the DataView";

fn construct(cx: &mut Context, call: &Call) -> Completion<Value> {
    require_new(cx, call, "DataView")?;
    let Some((home, buffer)) =
        call.argument(0).as_object().and_then(|home| Some((home, cx.heap.host::<Buffer>(home)?)))
    else {
        return Err(cx.type_error("First argument to DataView constructor must be an ArrayBuffer"));
    };
    let offset = cx.to_index(call.argument(1), "Start offset is outside the bounds of the buffer")?;
    // A script can change the buffer whenever it is called, so this is checked more than once.
    let check = |cx: &mut Context, available: usize, length: u64| match available as u64 {
        available if offset > available => {
            Err(cx.range_error(format!("Start offset {offset} is outside the bounds of the buffer")))
        }
        available if offset + length > available => {
            Err(cx.range_error(format!("Invalid DataView length {length}")))
        }
        _ => Ok(()),
    };
    let attached_length = |cx: &mut Context| {
        if buffer.is_detached() { Err(cx.detached("DataView")) } else { Ok(buffer.length()) }
    };
    let available = attached_length(cx)?;
    check(cx, available, 0)?;
    let wanted = call
        .argument(2)
        .defined()
        .map(|length| cx.to_index(length, "Invalid DataView length"))
        .transpose()?;
    check(cx, available, wanted.unwrap_or(0))?;
    let prototype = cx.get_prototype_from_constructor(call, Intrinsic::DataViewPrototype)?;
    let available = attached_length(cx)?;
    check(cx, available, wanted.unwrap_or(0))?;
    let offset = offset as usize;
    let fixed_length =
        wanted.map(|length| length as usize).or(buffer.max_length.is_none().then_some(available - offset));
    Ok(cx
        .create_view(
            Class::DataView,
            prototype,
            home,
            View { buffer, element: ElementType::Uint8, offset, fixed_length },
        )
        .into())
}

fn method_name(cx: &Context, call: &Call) -> String {
    format!("DataView.prototype.{}", name_of(cx, call))
}

fn this_view(cx: &mut Context, call: &Call) -> Completion<Rc<View>> {
    let object = call.this.as_object().filter(|&object| cx.heap.class(object) == Class::DataView);
    object
        .and_then(|object| cx.heap.host(object))
        .ok_or_else(|| cx.incompatible_receiver(&method_name(cx, call), call.this))
}

fn length(cx: &mut Context, call: &Call, view: &View) -> Completion<usize> {
    view.length_in_bounds().ok_or_else(|| cx.detached(&method_name(cx, call)))
}

fn buffer(cx: &mut Context, call: &Call) -> Completion<Value> {
    let object = this_instance(cx, call.this, Class::DataView, "buffer")?;
    Ok(cx.heap.home(object).map_or(Value::UNDEFINED, Value::from))
}

fn byte_offset(cx: &mut Context, call: &Call) -> Completion<Value> {
    let view = this_view(cx, call)?;
    length(cx, call, &view)?;
    Ok(view.offset.into())
}

/// Where in the buffer an element is.
fn locate(cx: &mut Context, call: &Call, view: &View, index: u64, element: ElementType) -> Completion<usize> {
    if index + element.size() as u64 > length(cx, call, view)? as u64 {
        return Err(cx.range_error(OUT_OF_BOUNDS));
    }
    Ok(view.offset + index as usize)
}

fn in_order(cx: &mut Context, bits: u64, element: ElementType, is_little_endian: Value) -> u64 {
    if is_little_endian.defined().is_some_and(|flag| cx.to_boolean(flag)) {
        bits
    } else {
        bits.swap_bytes() >> (64 - 8 * element.size())
    }
}

/// [GetViewValue](https://tc39.es/ecma262/2026/#sec-getviewvalue)
fn get(cx: &mut Context, call: &Call, element: ElementType) -> Completion<Value> {
    let view = this_view(cx, call)?;
    let index = cx.to_index(call.argument(0), OUT_OF_BOUNDS)?;
    let bits = view.buffer.read(locate(cx, call, &view, index, element)?, element.size());
    let bits = in_order(cx, bits, element, call.argument(1));
    Ok(cx.element_value(element, bits))
}

/// [SetViewValue](https://tc39.es/ecma262/2026/#sec-setviewvalue)
fn set(cx: &mut Context, call: &Call, element: ElementType) -> Completion<Value> {
    let view = this_view(cx, call)?;
    let index = cx.to_index(call.argument(0), OUT_OF_BOUNDS)?;
    let bits = cx.to_element(element, call.argument(1))?;
    let bits = in_order(cx, bits, element, call.argument(2));
    view.buffer.write(locate(cx, call, &view, index, element)?, element.size(), bits);
    Ok(Value::UNDEFINED)
}
