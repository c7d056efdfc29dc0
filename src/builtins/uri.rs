//! [The URI functions](https://tc39.es/ecma262/2026/#sec-uri-handling-functions), and their ancestors `escape` and `unescape`.

use super::prelude::*;
use crate::runtime::{NativeError, Throw};

pub const RESERVED: &str = ";/?:@&=+$,#";

fn malformed(cx: &mut Context) -> Throw {
    cx.error(NativeError::Uri, "URI malformed")
}

pub fn encode(cx: &mut Context, call: &Call, kept: &str) -> Completion<Value> {
    let text = cx.to_string(call.argument(0))?;
    let mut encoded = TextBuilder::default();
    for decoded in text.chars() {
        match decoded.map_err(|_| malformed(cx))? {
            plain if plain.is_ascii_alphanumeric() || "-_.!~*'()".contains(plain) || kept.contains(plain) => {
                encoded.push_unit(plain as u16)
            }
            other => other
                .encode_utf8(&mut [0; 4])
                .bytes()
                .try_for_each(|byte| cx.append(&mut encoded, &format!("%{byte:02X}").into()))?,
        }
    }
    Ok(cx.heap.string(encoded.finish()))
}

/// The value of some hexadecimal digits that follow a prefix.
fn hex_after(text: &Text, index: usize, prefix: &str, digits: usize) -> Option<u16> {
    let start = text.matches_at(index, &prefix.into()).then_some(index + prefix.len())?;
    (start..start + digits)
        .try_fold(0, |sum, at| Some(sum * 16 + char::from_u32(text.get(at)?.into())?.to_digit(16)? as u16))
}

pub fn decode(cx: &mut Context, call: &Call, kept: &str) -> Completion<Value> {
    let text = cx.to_string(call.argument(0))?;
    let character_at = |index| {
        let byte = |nth: usize| hex_after(&text, index + 3 * nth, "%", 2).map(|byte| byte as u8);
        let bytes: Vec<u8> = (0..byte(0)?.leading_ones().max(1) as usize).map(byte).collect::<Option<_>>()?;
        str::from_utf8(&bytes).ok()?.chars().next()
    };
    let mut decoded = TextBuilder::default();
    let mut index = 0;
    while let Some(unit) = text.get(index) {
        let escaped =
            text.has_at(index, b'%').then(|| character_at(index).ok_or_else(|| malformed(cx))).transpose()?;
        let escaped = escaped.filter(|&character| !kept.contains(character));
        decoded.push_code_point(escaped.map_or(unit.into(), u32::from));
        index += escaped.map_or(1, |character| 3 * character.len_utf8());
    }
    Ok(cx.heap.string(decoded.finish()))
}

pub fn escape(cx: &mut Context, call: &Call) -> Completion<Value> {
    let mut escaped = TextBuilder::default();
    for unit in cx.to_string(call.argument(0))?.iter() {
        match u8::try_from(unit) {
            Ok(byte) if byte.is_ascii_alphanumeric() || b"@*_+-./".contains(&byte) => escaped.push_unit(unit),
            Ok(_) => cx.append(&mut escaped, &format!("%{unit:02X}").into())?,
            Err(_) => cx.append(&mut escaped, &format!("%u{unit:04X}").into())?,
        }
    }
    Ok(cx.heap.string(escaped.finish()))
}

pub fn unescape(cx: &mut Context, call: &Call) -> Completion<Value> {
    let text = cx.to_string(call.argument(0))?;
    let mut plain = TextBuilder::default();
    let mut index = 0;
    while let Some(unit) = text.get(index) {
        let long = hex_after(&text, index, "%u", 4).map(|unit| (unit, 6));
        let (unit, length) =
            long.or_else(|| Some((hex_after(&text, index, "%", 2)?, 3))).unwrap_or((unit, 1));
        plain.push_unit(unit);
        index += length;
    }
    Ok(cx.heap.string(plain.finish()))
}
