//! [JSON](https://tc39.es/ecma262/2026/#sec-json-object)

mod parse;
mod stringify;

pub use stringify::stringify;

use super::prelude::*;

pub const JSON: Builtin =
    namespace(&[link("parse", Intrinsic::JsonParse), method("stringify", 3, stringify), tag("JSON")]);

/// Visits an array's indices, or an object's own enumerable names as they were at the start.
fn for_each_key(
    cx: &mut Context,
    object: Object,
    is_array: bool,
    mut visit: impl FnMut(&mut Context, &Key) -> Completion<()>,
) -> Completion<()> {
    if is_array {
        return (0..cx.length_of_array_like(object)?)
            .try_for_each(|index| cx.turn(|cx| visit(cx, &index.into())));
    }
    let mut keys = Vec::new();
    cx.for_each_own_key(
        object,
        |key| !key.is_symbol(),
        |_, key| {
            keys.push(key.clone());
            Ok(())
        },
    )?;
    for key in keys.iter() {
        cx.turn(|cx| visit(cx, key))?;
    }
    Ok(())
}

/// An object that holds a value under the key `""`, which is where a replacer or a reviver first meets it.
fn holder_of(cx: &mut Context, value: Value) -> Object {
    let holder = cx.create_object();
    cx.put(holder, "", value);
    holder
}
pub const PARSE: Builtin = shared_function("parse", 2, parse::parse);
