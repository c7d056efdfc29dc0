//! [TextEncoder and TextDecoder](https://encoding.spec.whatwg.org/#api), for whole texts in UTF-8.

use super::{array::typed::creation::create_byte_array, prelude::*};
use crate::runtime::{Buffer, View};

const ENCODING: Member = getter("encoding", |cx, _| Ok(cx.heap.word("utf-8")));

pub const ENCODER: Builtin = constructor(
    "TextEncoder",
    0,
    |cx, call| construct(cx, call, Intrinsic::TextEncoderPrototype),
    &[prototype(Intrinsic::TextEncoderPrototype)],
);

pub const ENCODER_PROTOTYPE: Builtin = namespace(&[
    link("constructor", Intrinsic::TextEncoder),
    ENCODING,
    method("encode", 0, encode),
    tag("TextEncoder"),
]);

pub const DECODER: Builtin =
    constructor("TextDecoder", 0, construct_decoder, &[prototype(Intrinsic::TextDecoderPrototype)]);

pub const DECODER_PROTOTYPE: Builtin = namespace(&[
    link("constructor", Intrinsic::TextDecoder),
    ENCODING,
    method("decode", 0, decode),
    tag("TextDecoder"),
]);

fn construct(cx: &mut Context, call: &Call, default: Intrinsic) -> Completion<Value> {
    require_new(cx, call, &name_of(cx, call).to_string())?;
    let prototype = cx.get_prototype_from_constructor(call, default)?;
    Ok(cx.ordinary_object_create(Some(prototype)).into())
}

fn refuse_options(cx: &mut Context, call: &Call) -> Completion<()> {
    if call.argument(1).is_nullish() { Ok(()) } else { Err(cx.unsupported("the options of TextDecoder")) }
}

fn construct_decoder(cx: &mut Context, call: &Call) -> Completion<Value> {
    let label = call.argument(0).defined().map(|label| cx.to_string(label)).transpose()?;
    if label
        .is_some_and(|label| !["utf-8", "utf8"].contains(&label.to_string().trim().to_lowercase().as_str()))
    {
        return Err(cx.unsupported("encodings other than UTF-8"));
    }
    refuse_options(cx, call)?;
    construct(cx, call, Intrinsic::TextDecoderPrototype)
}

fn encode(cx: &mut Context, call: &Call) -> Completion<Value> {
    let text = call.argument(0).defined().map_or(Ok(Text::EMPTY), |value| cx.to_string(value))?;
    cx.reserve(3 * text.len())?;
    create_byte_array(cx, text.to_string().as_bytes())
}

fn decode(cx: &mut Context, call: &Call) -> Completion<Value> {
    refuse_options(cx, call)?;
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
    Ok(cx.heap.string(text.strip_prefix('\u{FEFF}').unwrap_or(&text)))
}
