//! [`structuredClone`](https://html.spec.whatwg.org/multipage/structured-data.html#structured-cloning), and the
//! DOMException that it throws.

use std::{collections::HashSet, rc::Rc};

use super::{array::typed::creation::intrinsics_of, collections::create_collection, prelude::*};
use crate::{
    heap::Cursor,
    regexp::Regex,
    runtime::{Buffer, Throw, View},
};

pub const EXCEPTION: Builtin =
    constructor("DOMException", 0, construct_exception, &[prototype(Intrinsic::DomExceptionPrototype)]);

pub const EXCEPTION_PROTOTYPE: Builtin = Builtin {
    inherits: Some(Intrinsic::ErrorPrototype),
    ..namespace(&[link("constructor", Intrinsic::DomException)])
};

/// The names that have a number too. Of the rest that do, none arises outside a browser.
const CODES: [(&str, i32); 6] = [
    ("NotFoundError", 8),
    ("NotSupportedError", 9),
    ("InvalidStateError", 11),
    ("AbortError", 20),
    ("TimeoutError", 23),
    ("DataCloneError", 25),
];

const ERRORS: [(&str, Intrinsic); 6] = [
    ("EvalError", Intrinsic::EvalErrorPrototype),
    ("RangeError", Intrinsic::RangeErrorPrototype),
    ("ReferenceError", Intrinsic::ReferenceErrorPrototype),
    ("SyntaxError", Intrinsic::SyntaxErrorPrototype),
    ("TypeError", Intrinsic::TypeErrorPrototype),
    ("URIError", Intrinsic::UriErrorPrototype),
];

fn create_exception(cx: &mut Context, prototype: Object, message: Text, name: Text) -> Value {
    let exception = cx.create_error(prototype, Some(message));
    let code = CODES.iter().find(|(known, _)| name == **known).map_or(0, |&(_, code)| code);
    let name = cx.heap.string(name);
    for (key, value) in [("name", name), ("code", code.into())] {
        cx.heap.put(exception, &key.into(), Property::data(value, Attributes::CONFIGURABLE));
    }
    exception.into()
}

fn construct_exception(cx: &mut Context, call: &Call) -> Completion<Value> {
    require_new(cx, call, "DOMException")?;
    let mut text = |position, default: &str| {
        call.argument(position).defined().map_or(Ok(default.into()), |value| cx.to_string(value))
    };
    let (message, name) = (text(0, "")?, text(1, "Error")?);
    let prototype = cx.get_prototype_from_constructor(call, Intrinsic::DomExceptionPrototype)?;
    Ok(create_exception(cx, prototype, message, name))
}

fn cannot_clone(cx: &mut Context, value: Value) -> Throw {
    let is_proxy = value.as_object().is_some_and(|object| cx.is_proxy(object));
    let subject = if is_proxy { "#<Object>".into() } else { cx.describe(value) };
    data_clone_error(cx, format!("{subject} could not be cloned."))
}

fn data_clone_error(cx: &mut Context, message: String) -> Throw {
    let exception = create_exception(
        cx,
        Intrinsic::DomExceptionPrototype.object(),
        message.into(),
        "DataCloneError".into(),
    );
    cx.throw(exception)
}

pub fn structured_clone(cx: &mut Context, call: &Call) -> Completion<Value> {
    let [value, ..] = *call.arguments else {
        return Err(cx.type_error("The value argument must be specified"));
    };
    let mut transferred = Vec::new();
    if let Some(options) = call.argument(1).as_object()
        && let Some(list) = cx.get(options, "transfer")?.defined()
    {
        cx.iterate(list, |cx, item| {
            let buffer = item.as_object().and_then(|object| cx.heap.host::<Buffer>(object));
            transferred.push(buffer.ok_or_else(|| cx.type_error("Found invalid object in transferList"))?);
            cx.reserve(transferred.len() * size_of::<usize>())
        })?;
    }
    let distinct: HashSet<_> = transferred.iter().map(Rc::as_ptr).collect();
    if distinct.len() < transferred.len() {
        return Err(data_clone_error(cx, "Transfer list contains duplicate ArrayBuffer".into()));
    }
    let copies = create_collection(cx, Class::Map);
    let copy = clone(cx, value, copies)?;
    for buffer in transferred {
        buffer.detach();
    }
    Ok(copy)
}

/// `copies` maps each object that has been met to its copy.
fn clone(cx: &mut Context, value: Value, copies: Object) -> Completion<Value> {
    let source = match value.kind() {
        Kind::Symbol(_) => return Err(cannot_clone(cx, value)),
        Kind::Object(source) => source,
        _ => return Ok(value),
    };
    if let Some(copy) = cx.heap.map_get(copies, value) {
        return Ok(copy);
    }
    cx.nested(|cx| {
        let copy = blank_copy(cx, source, copies)?;
        cx.heap.map_set(copies, value, copy.into());
        fill(cx, source, copy, copies)?;
        Ok(copy.into())
    })
}

/// A copy that has none of the values which could lead back to the source.
fn blank_copy(cx: &mut Context, source: Object, copies: Object) -> Completion<Object> {
    let inner = cx.heap.field(source, 0);
    Ok(match cx.heap.class(source) {
        Class::Ordinary => cx.create_object(),
        Class::Array => {
            let array = cx.create_array(&[]);
            cx.heap.set_array_length(array, cx.heap.array_length(source).unwrap_or(0), true);
            array
        }
        Class::Boolean | Class::Number | Class::String | Class::BigInt => {
            cx.quietly(|cx| cx.to_object(inner))?
        }
        Class::Date => cx.wrap(inner, Class::Date, Intrinsic::DatePrototype.object()),
        Class::RegExp if let Some(pattern) = cx.heap.host::<Regex>(source) => {
            cx.create_regexp(pattern, Intrinsic::RegExpPrototype.object())
        }
        class @ (Class::Map | Class::Set) => create_collection(cx, class),
        Class::Error => {
            let name = cx.peek_text(source, "name");
            let kind = ERRORS.iter().find(|(known, _)| name.as_ref().is_some_and(|name| name == *known));
            let message = cx.peek_text(source, "message");
            cx.create_error(
                kind.map_or(Intrinsic::ErrorPrototype, |&(_, prototype)| prototype).object(),
                message,
            )
        }
        Class::ArrayBuffer
            if let Some(buffer) = cx.heap.host::<Buffer>(source).filter(|buffer| !buffer.is_detached()) =>
        {
            let max_length = buffer.max_length.map(|most| most as u64);
            let (copy, target) = cx.allocate_array_buffer(
                Intrinsic::ArrayBufferPrototype.object(),
                buffer.length() as u64,
                max_length,
            )?;
            target.bytes.borrow_mut().copy_from_slice(&buffer.bytes.borrow());
            copy
        }
        class @ (Class::TypedArray | Class::DataView)
            if let Some(view) = cx.heap.host::<View>(source)
                && let Some(home) = cx.heap.home(source) =>
        {
            let home = clone(cx, home.into(), copies).and_then(|home| cx.to_object(home))?;
            let buffer: Rc<Buffer> = cx.heap.host(home).ok_or_else(|| cannot_clone(cx, source.into()))?;
            let prototype = if class == Class::DataView {
                Intrinsic::DataViewPrototype
            } else {
                intrinsics_of(view.element)[1]
            };
            cx.create_view(class, prototype.object(), home, View { buffer, ..*view })
        }
        _ => return Err(cannot_clone(cx, source.into())),
    })
}

fn fill(cx: &mut Context, source: Object, copy: Object, copies: Object) -> Completion<()> {
    match cx.heap.class(source) {
        Class::Ordinary | Class::Array => cx.for_each_own_key(
            source,
            |key| !key.is_symbol(),
            |cx, key| {
                let value = cx.get(source, key).and_then(|value| clone(cx, value, copies))?;
                cx.put(copy, key, value);
                Ok(())
            },
        ),
        Class::Map | Class::Set => {
            // Copying may run a getter, which must not change what is copied.
            let (entries, mut cursor) = (cx.create_array(&[]), Cursor::default());
            let mut list_entry = |cx: &mut Context| {
                Ok(cx
                    .heap
                    .map_next(source, &mut cursor)
                    .map(|entry| cx.heap.enqueue(entries, &entry))
                    .is_some())
            };
            while cx.turn(&mut list_entry)? {}
            let copy_entry = |cx: &mut Context| {
                let Some([key, value]) = cx.heap.dequeue(entries) else { return Ok(false) };
                let [key, value] = [clone(cx, key, copies)?, clone(cx, value, copies)?];
                cx.heap.map_set(copy, key, value);
                Ok(true)
            };
            while cx.turn(copy_entry)? {}
            Ok(())
        }
        Class::Error if let Some(cause) = cx.peek(source, "cause") => {
            let cause = clone(cx, cause, copies)?;
            cx.heap.put(copy, &"cause".into(), Property::data(cause, Attributes::HIDDEN));
            Ok(())
        }
        _ => Ok(()),
    }
}
