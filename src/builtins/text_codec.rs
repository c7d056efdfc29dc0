//! [TextEncoder and TextDecoder](https://encoding.spec.whatwg.org/#api), for whole texts in UTF-8.

use std::{borrow::Cow, rc::Rc};

use super::{array::typed::creation::create_byte_array, prelude::*};
use crate::{
    base::element::ElementType,
    runtime::{Buffer, View},
};

const ENCODING: Member = getter("encoding", |cx, _| Ok(cx.heap.word("utf-8")));

pub const ENCODER: Builtin = constructor(
    "TextEncoder",
    0,
    |cx, call| construct(cx, call, Intrinsic::TextEncoderPrototype, Internals::None),
    &[prototype(Intrinsic::TextEncoderPrototype)],
);

pub const ENCODER_PROTOTYPE: Builtin = namespace(&[
    link("constructor", Intrinsic::TextEncoder),
    ENCODING,
    method("encode", 0, encode),
    method("encodeInto", 2, encode_into),
    tag("TextEncoder"),
]);

pub const DECODER: Builtin =
    constructor("TextDecoder", 0, construct_decoder, &[prototype(Intrinsic::TextDecoderPrototype)]);

pub const DECODER_PROTOTYPE: Builtin = namespace(&[
    link("constructor", Intrinsic::TextDecoder),
    ENCODING,
    getter("fatal", |cx, call| Ok(options_of(cx, call).is_fatal.into())),
    getter("ignoreBOM", |cx, call| Ok(options_of(cx, call).keeps_mark.into())),
    method("decode", 0, decode),
    tag("TextDecoder"),
]);

#[derive(Clone, Copy, Default)]
struct DecoderOptions {
    is_fatal: bool,
    keeps_mark: bool,
}

fn options_of(cx: &Context, call: &Call) -> DecoderOptions {
    call.this
        .as_object()
        .and_then(|decoder| cx.heap.host(decoder))
        .map_or_else(Default::default, |options| *options)
}

fn construct(cx: &mut Context, call: &Call, default: Intrinsic, internals: Internals) -> Completion<Value> {
    require_new(cx, call, &name_of(cx, call).to_string())?;
    let prototype = cx.get_prototype_from_constructor(call, default)?;
    Ok(cx.heap.object(Blueprint::new(Class::Ordinary, Some(prototype), internals)).into())
}

/// One of the options in a call's second argument.
fn is_set(cx: &mut Context, call: &Call, name: &'static str) -> Completion<bool> {
    match call.argument(1).as_object() {
        Some(options) => cx.get(options, name).map(|value| cx.is_truthy(value)),
        None if call.argument(1).is_nullish() => Ok(false),
        None => Err(cx.type_error("The \"options\" argument must be of type object.")),
    }
}

fn construct_decoder(cx: &mut Context, call: &Call) -> Completion<Value> {
    let label = call.argument(0).defined().map(|label| cx.to_string(label)).transpose()?;
    if label
        .is_some_and(|label| !["utf-8", "utf8"].contains(&label.to_string().trim().to_lowercase().as_str()))
    {
        return Err(cx.unsupported("encodings other than UTF-8"));
    }
    let options =
        DecoderOptions { is_fatal: is_set(cx, call, "fatal")?, keeps_mark: is_set(cx, call, "ignoreBOM")? };
    let internals =
        Internals::Host { data: Rc::new(options), record: Value::UNDEFINED, home: Value::UNDEFINED };
    construct(cx, call, Intrinsic::TextDecoderPrototype, internals)
}

fn encode(cx: &mut Context, call: &Call) -> Completion<Value> {
    let text = call.argument(0).defined().map_or(Ok(Text::EMPTY), |value| cx.to_string(value))?;
    cx.reserve(3 * text.len())?;
    create_byte_array(cx, text.to_string().as_bytes())
}

fn encode_into(cx: &mut Context, call: &Call) -> Completion<Value> {
    let Some(source) = call.argument(0).as_string() else {
        return Err(cx.type_error("The \"src\" argument must be of type string."));
    };
    let target = call.argument(1).as_object().filter(|&target| cx.heap.class(target) == Class::TypedArray);
    let Some(view) = target
        .and_then(|target| cx.heap.host::<View>(target))
        .filter(|view| view.element == ElementType::Uint8)
    else {
        return Err(cx.type_error("The \"dest\" argument must be an instance of Uint8Array."));
    };
    let range = view.bytes_of(0..view.length());
    let mut bytes = view.buffer.bytes.borrow_mut();
    let room = bytes.get_mut(range).unwrap_or_default();
    let (mut read, mut written) = (0, 0);
    for character in
        cx.heap.text(source).chars().map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER))
    {
        let Some(place) = room.get_mut(written..written + character.len_utf8()) else { break };
        written += character.encode_utf8(place).len();
        read += character.len_utf16();
    }
    let result = cx.create_object();
    cx.put(result, "read", read.into());
    cx.put(result, "written", written.into());
    Ok(result.into())
}

fn decode(cx: &mut Context, call: &Call) -> Completion<Value> {
    if is_set(cx, call, "stream")? {
        return Err(cx.unsupported("decoding a stream"));
    }
    let source = call.argument(0).as_object();
    let (buffer, range) = match (
        source.and_then(|source| cx.heap.host::<View>(source)),
        source.and_then(|source| cx.heap.host::<Buffer>(source)),
    ) {
        (Some(view), _) => (view.buffer.clone(), view.bytes_of(0..view.length())),
        (_, Some(buffer)) => (buffer.clone(), 0..buffer.length()),
        _ if call.argument(0).is_undefined() => return Ok(cx.heap.string("")),
        _ => {
            return Err(cx.type_error(
                "The \"input\" argument must be an instance of ArrayBuffer or ArrayBufferView.",
            ));
        }
    };
    cx.reserve_text(range.len(), true)?;
    let bytes = buffer.bytes.borrow();
    let text = String::from_utf8_lossy(bytes.get(range).unwrap_or_default());
    let options = options_of(cx, call);
    if options.is_fatal && matches!(text, Cow::Owned(_)) {
        return Err(cx.type_error("The encoded data was not valid for encoding utf-8"));
    }
    Ok(cx.heap.string(text.strip_prefix('\u{FEFF}').filter(|_| !options.keeps_mark).unwrap_or(&text)))
}
