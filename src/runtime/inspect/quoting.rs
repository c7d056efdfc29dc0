//! Strings and keys, written as literals.

use std::fmt::Write;

use unicode_width::UnicodeWidthChar;

use crate::base::{source::acts_on_terminal, text::Text};

fn quote(text: &Text, mark: char, is_hard_to_see: impl Fn(char) -> bool) -> String {
    let mut quoted = String::from(mark);
    for decoded in text.chars() {
        let _ = match decoded {
            Ok('\n') => quoted.write_str("\\n"),
            Ok('\t') => quoted.write_str("\\t"),
            Ok('\r') => quoted.write_str("\\r"),
            Ok('\u{8}') => quoted.write_str("\\b"),
            Ok('\u{C}') => quoted.write_str("\\f"),
            Ok(found) if found == mark || found == '\\' => write!(quoted, "\\{found}"),
            Ok(found) if found.is_control() => write!(quoted, "\\x{:02X}", u32::from(found)),
            Ok(found @ '\u{10000}'..) if is_hard_to_see(found) => {
                write!(quoted, "\\u{{{:x}}}", u32::from(found))
            }
            Ok(found) if is_hard_to_see(found) => write!(quoted, "\\u{:04x}", u32::from(found)),
            Ok(found) => quoted.write_char(found),
            Err(surrogate) => write!(quoted, "\\u{surrogate:04x}"),
        };
    }
    quoted.push(mark);
    quoted
}

/// As Node does it: in whichever quotes need no escaping, single ones first.
pub(super) fn quote_like_node(text: &Text) -> String {
    let lacks = |part: &str| text.find(&part.into(), 0).is_none();
    let mark = match () {
        () if lacks("'") => '\'',
        () if lacks("\"") => '"',
        () if lacks("`") && lacks("${") => '`',
        () => '\'',
    };
    quote(text, mark, |_| false)
}

/// In double quotes, with every character that cannot be told by sight spelled out.
pub(super) fn quote_plainly(text: &Text) -> String {
    quote(text, '"', |found| found != ' ' && found.is_whitespace() || found.width().unwrap_or(0) == 0)
}

/// Whether Node prints a key without quotes.
pub(super) fn is_plain_name(name: &Text) -> bool {
    let is_word = |unit| u8::try_from(unit).is_ok_and(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    name.iter().all(is_word) && name.get(0).is_some_and(|first| !(0x30..=0x39).contains(&first))
}

/// Text with its control characters spelled out, so that it stays on one line and cannot drive a terminal.
pub(super) fn printable(text: &Text, most: usize) -> String {
    let shown: String = text.slice(0..text.len().min(most)).to_string();
    let escape = |found: char| {
        if acts_on_terminal(found) { found.escape_default().to_string() } else { found.to_string() }
    };
    shown.chars().map(escape).chain((text.len() > most).then(|| "…".into())).collect()
}
