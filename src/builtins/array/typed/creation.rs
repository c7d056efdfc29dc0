//! The constructors of typed arrays, and the other ways to make one.

use std::rc::Rc;

use super::{
    super::{super::prelude::*, each},
    Typed,
};
use crate::{
    base::element::ElementType,
    runtime::{Buffer, View},
};

/// A kind of typed array: its constructor and its prototype.
macro_rules! kinds {
    ($($pair:ident: $element:ident, $constructor:ident, $prototype:ident;)*) => {
        $(pub const $pair: [Builtin; 2] = {
            const SIZE: Member = constant("BYTES_PER_ELEMENT", || ElementType::$element.size().into());
            [
                Builtin {
                    inherits: Some(Intrinsic::TypedArray),
                    ..constructor(stringify!($constructor), 3, |cx, call| construct(cx, call, ElementType::$element), &[
                        prototype(Intrinsic::$prototype), SIZE,
                    ])
                },
                Builtin {
                    inherits: Some(Intrinsic::TypedArrayPrototype),
                    ..namespace(&[link("constructor", Intrinsic::$constructor), SIZE])
                },
            ]
        };)*

        /// The constructor and the prototype.
        pub fn intrinsics_of(element: ElementType) -> [Intrinsic; 2] {
            match element { $(ElementType::$element => [Intrinsic::$constructor, Intrinsic::$prototype],)* }
        }
    };
}

kinds! {
    INT8: Int8, Int8Array, Int8ArrayPrototype;
    UINT8: Uint8, Uint8Array, Uint8ArrayPrototype;
    UINT8_CLAMPED: Uint8Clamped, Uint8ClampedArray, Uint8ClampedArrayPrototype;
    INT16: Int16, Int16Array, Int16ArrayPrototype;
    UINT16: Uint16, Uint16Array, Uint16ArrayPrototype;
    INT32: Int32, Int32Array, Int32ArrayPrototype;
    UINT32: Uint32, Uint32Array, Uint32ArrayPrototype;
    FLOAT16: Float16, Float16Array, Float16ArrayPrototype;
    FLOAT32: Float32, Float32Array, Float32ArrayPrototype;
    FLOAT64: Float64, Float64Array, Float64ArrayPrototype;
    BIG_INT64: BigInt64, BigInt64Array, BigInt64ArrayPrototype;
    BIG_UINT64: BigUint64, BigUint64Array, BigUint64ArrayPrototype;
}

fn to_length(cx: &mut Context, value: Value) -> Completion<u64> {
    let problem = if value.is_object() { String::new() } else { cx.describe(value) };
    cx.to_index(value, &format!("Invalid typed array length: {problem}"))
}

/// [AllocateTypedArray](https://tc39.es/ecma262/2026/#sec-allocatetypedarray)
fn allocate(cx: &mut Context, prototype: Object, element: ElementType, length: u64) -> Completion<Typed> {
    if length >= u32::MAX.into() {
        return Err(cx.range_error(format!("Invalid typed array length: {length}")));
    }
    let (home, buffer) = cx.allocate_array_buffer(
        Intrinsic::ArrayBufferPrototype.object(),
        length * element.size() as u64,
        None,
    )?;
    let array = cx.create_view(
        Class::TypedArray,
        prototype,
        home,
        View { buffer, element, offset: 0, fixed_length: Some(length as usize) },
    );
    Typed::unchecked(cx, array.into())
}

pub fn create_byte_array(cx: &mut Context, bytes: &[u8]) -> Completion<Value> {
    let array =
        allocate(cx, Intrinsic::Uint8ArrayPrototype.object(), ElementType::Uint8, bytes.len() as u64)?;
    array.view.buffer.bytes.borrow_mut().copy_from_slice(bytes);
    Ok(array.object.into())
}

/// [TypedArrayCreateSameType](https://tc39.es/ecma262/2026/#sec-typedarray-create-same-type)
pub(super) fn create_same_type(cx: &mut Context, exemplar: &Typed) -> Completion<Typed> {
    allocate(cx, intrinsics_of(exemplar.view.element)[1].object(), exemplar.view.element, exemplar.length)
}

fn construct(cx: &mut Context, call: &Call, element: ElementType) -> Completion<Value> {
    require_new(cx, call, &element.array_name())?;
    let default = intrinsics_of(element)[1];
    let Some(source) = call.argument(0).as_object() else {
        let length = to_length(cx, call.argument(0))?;
        let prototype = cx.get_prototype_from_constructor(call, default)?;
        return Ok(allocate(cx, prototype, element, length)?.object.into());
    };
    let prototype = cx.get_prototype_from_constructor(call, default)?;
    if let Some(buffer) = cx.heap.host::<Buffer>(source) {
        let view = view_of_buffer(cx, call, element, buffer)?;
        return Ok(cx.create_view(Class::TypedArray, prototype, source, view).into());
    }
    if cx.typed_array(source).is_some() {
        let source = Typed::validate(cx, call, source.into())?;
        let array = allocate(cx, prototype, element, source.length)?;
        copy_elements(cx, &source, &array.view, 0)?;
        return Ok(array.object.into());
    }
    let (list, length) = list_from(cx, source.into())?;
    let array = allocate(cx, prototype, element, length)?;
    each(cx, 0..length, |cx, index| {
        cx.get_index(list, index)
            .and_then(|value| cx.typed_array_set_element(&array.view, index as usize, value))
    })?;
    Ok(array.object.into())
}

/// [InitializeTypedArrayFromArrayBuffer](https://tc39.es/ecma262/2026/#sec-initializetypedarrayfromarraybuffer)
fn view_of_buffer(
    cx: &mut Context,
    call: &Call,
    element: ElementType,
    buffer: Rc<Buffer>,
) -> Completion<View> {
    let size = element.size() as u64;
    let misaligned = |what| format!("{what} of {} should be a multiple of {size}", element.array_name());
    let offset = cx.to_index(call.argument(1), "Start offset is too large")?;
    if offset % size != 0 {
        return Err(cx.range_error(misaligned("start offset")));
    }
    let wanted = call.argument(2).defined().map(|length| to_length(cx, length)).transpose()?;
    if buffer.is_detached() {
        return Err(cx.detached("Construct"));
    }
    let available = buffer.length() as u64;
    let length = match wanted {
        Some(length) if offset + length * size > available => {
            Err(format!("Invalid typed array length: {length}"))
        }
        Some(length) => Ok(Some(length)),
        None if buffer.max_length.is_none() && !available.is_multiple_of(size) => {
            Err(misaligned("byte length"))
        }
        None if offset > available => {
            Err(format!("Start offset {offset} is outside the bounds of the buffer"))
        }
        None => Ok(buffer.max_length.is_none().then(|| (available - offset) / size)),
    };
    let fixed_length = length.map_err(|problem| cx.range_error(problem))?.map(|length| length as usize);
    Ok(View { buffer, element, offset: offset as usize, fixed_length })
}

/// Copies all the elements of one array into another that has room. The two may overlap.
pub(super) fn copy_elements(cx: &mut Context, source: &Typed, target: &View, start: usize) -> Completion<()> {
    let element = source.view.element;
    if element.is_bigint() != target.element.is_bigint() {
        return Err(cx.type_error("Cannot mix BigInt and other types, use explicit conversions"));
    }
    let range = source.view.bytes_of(0..source.length as usize);
    cx.reserve(range.len())?;
    let bytes = source.view.buffer.bytes.borrow()[range].to_vec();
    if element == target.element {
        target.buffer.bytes.borrow_mut()[target.bytes_of(start..start + source.length as usize)]
            .copy_from_slice(&bytes);
        return Ok(());
    }
    for (bytes, index) in bytes.chunks(element.size()).zip(start..) {
        cx.turn(|cx| {
            let value =
                cx.element_value(element, bytes.iter().rfold(0, |bits, &byte| bits << 8 | u64::from(byte)));
            cx.typed_array_set_element(target, index, value)
        })?;
    }
    Ok(())
}

/// An iterable's values, or else the array-like itself, and how many there are.
fn list_from(cx: &mut Context, source: Value) -> Completion<(Object, u64)> {
    let list = match cx.get_method(source, WellKnown::Iterator)? {
        Some(method) => {
            let mut record = cx.get_iterator_from_method(source, method)?;
            let values = cx.create_array(&[]);
            cx.drain_into(&mut record, values)?;
            values
        }
        None => cx.to_object(source)?,
    };
    Ok((list, cx.length_of_array_like(list)?))
}

/// [TypedArrayCreateFromCtor](https://tc39.es/ecma262/2026/#sec-typedarraycreatefromctor)
fn create_from_constructor(
    cx: &mut Context,
    call: &Call,
    constructor: Value,
    arguments: &[Value],
) -> Completion<Typed> {
    let created = cx.construct(constructor, arguments, constructor)?;
    let array = Typed::validate(cx, call, created.into())?;
    if matches!(arguments, [length] if length.as_number() > Some(array.length as f64)) {
        return Err(cx.type_error("Derived TypedArray constructor created an array which was too small"));
    }
    Ok(array)
}

/// [TypedArraySpeciesCreate](https://tc39.es/ecma262/2026/#typedarray-species-create)
pub(super) fn species_create(
    cx: &mut Context,
    call: &Call,
    exemplar: &Typed,
    arguments: &[Value],
) -> Completion<Typed> {
    let constructor = cx.species_constructor(exemplar.object, intrinsics_of(exemplar.view.element)[0])?;
    let array = create_from_constructor(cx, call, constructor, arguments)?;
    if array.view.element.is_bigint() != exemplar.view.element.is_bigint() {
        return Err(cx.type_error("Content type mismatch"));
    }
    Ok(array)
}

pub fn from(cx: &mut Context, call: &Call) -> Completion<Value> {
    if !cx.is_constructor(call.this) {
        return Err(cx.complain(call.this, "is not a constructor"));
    }
    let mapper = call.argument(1).defined().map(|mapper| cx.require_callable(mapper)).transpose()?;
    let (list, length) = list_from(cx, call.argument(0))?;
    let array = create_from_constructor(cx, call, call.this, &[length.into()])?;
    each(cx, 0..length, |cx, index| {
        let item = cx.get_index(list, index)?;
        let item =
            mapper.map_or(Ok(item), |mapper| cx.call(mapper, call.argument(2), &[item, index.into()]))?;
        cx.typed_array_set_element(&array.view, index as usize, item)
    })?;
    Ok(array.object.into())
}

pub fn of(cx: &mut Context, call: &Call) -> Completion<Value> {
    let array = create_from_constructor(cx, call, call.this, &[call.arguments.len().into()])?;
    for (index, &item) in call.arguments.iter().enumerate() {
        cx.typed_array_set_element(&array.view, index, item)?;
    }
    Ok(array.object.into())
}
