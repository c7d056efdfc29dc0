//! [ArrayBuffer](https://tc39.es/ecma262/2026/#sec-arraybuffer-objects)

use std::rc::Rc;

use super::prelude::*;
use crate::runtime::Buffer;

pub const CONSTRUCTOR: Builtin = constructor(
    "ArrayBuffer",
    1,
    construct,
    &[prototype(Intrinsic::ArrayBufferPrototype), method("isView", 1, is_view), SPECIES],
);

pub const PROTOTYPE: Builtin = namespace(&[
    link("constructor", Intrinsic::ArrayBuffer),
    getter("byteLength", |cx, call| Ok(this_buffer(cx, call)?.length().into())),
    method("slice", 2, slice),
    getter("maxByteLength", max_byte_length),
    getter("resizable", |cx, call| Ok(this_buffer(cx, call)?.max_length.is_some().into())),
    method("resize", 1, resize),
    method("transfer", 0, |cx, call| transfer(cx, call, true)),
    method("transferToFixedLength", 0, |cx, call| transfer(cx, call, false)),
    getter("detached", |cx, call| Ok(this_buffer(cx, call)?.is_detached().into())),
    tag("ArrayBuffer"),
]);

const BAD_LENGTH: &str = "Array buffer allocation failed";

fn construct(cx: &mut Context, call: &Call) -> Completion<Value> {
    require_new(cx, call, "ArrayBuffer")?;
    let length = cx.to_index(call.argument(0), BAD_LENGTH)?;
    let max_length = call
        .argument(1)
        .as_object()
        .map_or(Ok(Value::UNDEFINED), |options| cx.get(options, "maxByteLength"))?;
    let max_length = max_length.defined().map(|most| cx.to_index(most, BAD_LENGTH)).transpose()?;
    if max_length.is_some_and(|most| most < length) {
        return Err(cx.range_error("Invalid array buffer max length"));
    }
    let prototype = cx.get_prototype_from_constructor(call, Intrinsic::ArrayBufferPrototype)?;
    Ok(cx.allocate_array_buffer(prototype, length, max_length)?.0.into())
}

fn is_view(cx: &mut Context, call: &Call) -> Completion<Value> {
    Ok(call
        .argument(0)
        .as_object()
        .is_some_and(|object| matches!(cx.heap.class(object), Class::TypedArray | Class::DataView))
        .into())
}

fn buffer_in(cx: &mut Context, call: &Call, value: Value) -> Completion<Rc<Buffer>> {
    let buffer = value.as_object().and_then(|object| cx.heap.host(object));
    buffer.ok_or_else(|| {
        cx.incompatible_receiver(&format!("ArrayBuffer.prototype.{}", name_of(cx, call)), value)
    })
}

fn this_buffer(cx: &mut Context, call: &Call) -> Completion<Rc<Buffer>> {
    buffer_in(cx, call, call.this)
}

fn require_attached(cx: &mut Context, call: &Call, buffer: &Buffer) -> Completion<()> {
    if buffer.is_detached() {
        Err(cx.detached(&format!("ArrayBuffer.prototype.{}", name_of(cx, call))))
    } else {
        Ok(())
    }
}

fn max_byte_length(cx: &mut Context, call: &Call) -> Completion<Value> {
    let buffer = this_buffer(cx, call)?;
    Ok(buffer.max_length.filter(|_| !buffer.is_detached()).unwrap_or(buffer.length()).into())
}

fn resize(cx: &mut Context, call: &Call) -> Completion<Value> {
    const PROBLEM: &str = "ArrayBuffer.prototype.resize: Invalid length parameter";
    let buffer = this_buffer(cx, call)?;
    let most = buffer
        .max_length
        .ok_or_else(|| cx.incompatible_receiver("ArrayBuffer.prototype.resize", call.this))?;
    let length = cx.to_index(call.argument(0), PROBLEM)?;
    require_attached(cx, call, &buffer)?;
    if length > most as u64 {
        return Err(cx.range_error(PROBLEM));
    }
    cx.resize_buffer(&buffer, length as usize)?;
    Ok(Value::UNDEFINED)
}

/// Copies as many of the bytes as there is room for.
fn copy(bytes: &[u8], target: &Buffer) {
    let count = bytes.len().min(target.length());
    target.bytes.borrow_mut()[..count].copy_from_slice(&bytes[..count]);
}

fn slice(cx: &mut Context, call: &Call) -> Completion<Value> {
    let buffer = this_buffer(cx, call)?;
    require_attached(cx, call, &buffer)?;
    let length = buffer.length() as u64;
    let start = cx.to_relative_index(call.argument(0), length, 0)? as usize;
    let end = (cx.to_relative_index(call.argument(1), length, length)? as usize).max(start);
    let this = cx.to_object(call.this)?;
    let constructor = cx.species_constructor(this, Intrinsic::ArrayBuffer)?;
    let result = cx.construct(constructor, &[(end - start).into()], constructor)?.into();
    let target = buffer_in(cx, call, result)?;
    require_attached(cx, call, &target)?;
    if Rc::ptr_eq(&target, &buffer) || target.length() < end - start {
        return Err(cx.type_error("ArrayBuffer subclass returned this, or too small a buffer"));
    }
    require_attached(cx, call, &buffer)?;
    copy(buffer.bytes.borrow().get(start..end.min(buffer.length())).unwrap_or_default(), &target);
    Ok(result)
}

/// [ArrayBufferCopyAndDetach](https://tc39.es/ecma262/2026/#sec-arraybuffercopyanddetach)
fn transfer(cx: &mut Context, call: &Call, stays_resizable: bool) -> Completion<Value> {
    let buffer = this_buffer(cx, call)?;
    let length = call
        .argument(0)
        .defined()
        .map_or(Ok(buffer.length() as u64), |length| cx.to_index(length, BAD_LENGTH))?;
    require_attached(cx, call, &buffer)?;
    let max_length = buffer.max_length.filter(|_| stays_resizable).map(|most| most as u64);
    if max_length.is_some_and(|most| most < length) {
        return Err(cx.range_error("Invalid array buffer length"));
    }
    let (result, target) =
        cx.allocate_array_buffer(Intrinsic::ArrayBufferPrototype.object(), length, max_length)?;
    copy(&buffer.detach(), &target);
    Ok(result.into())
}
