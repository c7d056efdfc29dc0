//! [RegExp.escape](https://tc39.es/ecma262/2026/#sec-regexp.escape)

use super::super::prelude::*;
use crate::{base::text::is_space, regexp::SYNTAX_CHARACTERS};

const OTHER_PUNCTUATORS: &str = ",-=<>#&!%:;@~'`\"";

pub fn escape(cx: &mut Context, call: &Call) -> Completion<Value> {
    let Some(string) = call.argument(0).as_string() else {
        return Err(cx.type_error("input argument must be a string"));
    };
    let mut escaped = TextBuilder::default();
    for (position, character) in cx.heap.text(string).chars().enumerate() {
        let spelling = match character {
            // A first letter or digit could be read as part of an escape that comes before it.
            Ok(character) if position == 0 && character.is_ascii_alphanumeric() => {
                by_number(character as u16)
            }
            Ok(character) => encode_for_regexp_escape(character),
            Err(surrogate) => by_number(surrogate),
        };
        cx.checkpoint()?;
        cx.append(&mut escaped, &spelling.into())?;
    }
    Ok(cx.heap.string(escaped.finish()))
}

/// [EncodeForRegExpEscape](https://tc39.es/ecma262/2026/#sec-encodeforregexpescape)
fn encode_for_regexp_escape(character: char) -> String {
    match character {
        _ if SYNTAX_CHARACTERS.contains(character) || character == '/' => format!("\\{character}"),
        '\t' => "\\t".into(),
        '\n' => "\\n".into(),
        '\u{B}' => "\\v".into(),
        '\u{C}' => "\\f".into(),
        '\r' => "\\r".into(),
        _ if OTHER_PUNCTUATORS.contains(character) || u16::try_from(character).is_ok_and(is_space) => {
            by_number(character as u16)
        }
        _ => character.into(),
    }
}

fn by_number(unit: u16) -> String {
    if unit <= 0xFF { format!("\\x{unit:02x}") } else { format!("\\u{unit:04x}") }
}
