//! Text that is safe, and short enough, to show.

use std::borrow::Cow;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::source::acts_on_terminal;

/// Spells out the characters that could move the cursor or reorder the line.
pub fn printable(text: &str) -> String {
    text.chars().fold(String::new(), |mut shown, found| {
        if acts_on_terminal(found) {
            shown.extend(found.escape_default())
        } else {
            shown.push(found)
        }
        shown
    })
}

/// The text, or if it has more bytes than this, its two ends.
pub fn ends_of(text: &str, most_bytes: usize) -> Cow<'_, str> {
    if text.len() <= most_bytes {
        return text.into();
    }
    let (head, tail) =
        (text.floor_char_boundary(most_bytes / 2), text.floor_char_boundary(text.len() - most_bytes / 2));
    format!("{}…{}", &text[..head], &text[tail..]).into()
}

/// Source code on one line of at most this width, cut in the middle if need be.
pub fn one_line(code: &str, width: usize) -> String {
    let code = ends_of(code, width.saturating_mul(16));
    let lines: Vec<&str> = code.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty()).collect();
    let line = printable(&lines.join(" ").replace('\t', " "));
    if line.width() <= width {
        return line;
    }
    let fits = |mut room: usize| {
        move |found: &char| room.checked_sub(found.width().unwrap_or(0)).map(|left| room = left).is_some()
    };
    let tail: Vec<char> = line.chars().rev().take_while(fits(width / 3)).collect();
    line.chars()
        .take_while(fits(width.saturating_sub(width / 3 + 1)))
        .chain(['…'])
        .chain(tail.into_iter().rev())
        .collect()
}

/// A character's name in a sentence. One that is not plain ASCII has its code point too.
pub fn character(found: char) -> String {
    match found {
        ' ' => "a space".into(),
        _ if found.is_ascii_graphic() => format!("{:?}", found.to_string()),
        _ if found.is_alphanumeric() && found.width() > Some(0) => {
            format!("\"{found}\" (U+{:04X})", u32::from(found))
        }
        _ => format!("U+{:04X}", u32::from(found)),
    }
}
