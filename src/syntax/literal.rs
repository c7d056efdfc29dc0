//! The values that the text of a name, a number, a string or a template stands for.

use std::{rc::Rc, str::Chars};

use num_bigint::BigInt;

use super::{
    ast::{Literal, TemplatePart},
    error::SyntaxError,
};
use crate::base::{
    number,
    source::{Source, Span},
    text::{Text, TextBuilder},
};

/// Reading digits takes quadratic time, and a parse cannot be interrupted.
const MAX_BIGINT_DIGITS: usize = 100_000;

fn is_name_start(character: char) -> bool {
    matches!(character, '$' | '_') || unicode_id_start::is_id_start(character)
}

pub fn is_name_part(character: char) -> bool {
    matches!(character, '$' | '\u{200C}' | '\u{200D}') || unicode_id_start::is_id_continue(character)
}

pub fn name(source: &Source, span: Span) -> Result<Text, SyntaxError> {
    let written = source.slice(span);
    if written.bytes().all(|byte| byte.is_ascii() && byte != b'\\') && !written.starts_with('#') {
        return Ok(Text::from_narrow(written.as_bytes()));
    }
    let mut name = String::from(if written.starts_with('#') { "#" } else { "" });
    let prefix = name.len();
    let mut characters = written[prefix..].chars();
    while let Some(mut character) = characters.next() {
        if character == '\\' {
            characters.next();
            character = unicode_escape(&mut characters).and_then(char::from_u32).unwrap_or('\\');
        }
        if !(if name.len() == prefix { is_name_start(character) } else { is_name_part(character) }) {
            return Err(SyntaxError::new(span, "this is not a valid name"));
        }
        name.push(character);
    }
    Ok(name.into())
}

pub fn number(source: &Source, span: Span) -> Result<Literal, SyntaxError> {
    let invalid = |why: &str| SyntaxError::new(span, "this is not a valid number").with_help(why);
    let written = source.slice(span);
    let is_bigint = written.ends_with('n');
    let written = written.trim_end_matches('n').as_bytes();
    let (radix, body) = number::split_radix_prefix(written).unwrap_or((10, written));
    let is_legacy = radix == 10 && matches!(body, [b'0', b'0'..=b'9' | b'_', ..]);

    let is_digit_at = |at: usize| body.get(at).is_some_and(|&byte| char::from(byte).is_digit(radix));
    let is_misplaced = |at: usize| {
        body[at] == b'_' && (is_legacy || !is_digit_at(at.wrapping_sub(1)) || !is_digit_at(at + 1))
    };
    if (0..body.len()).any(is_misplaced) {
        return Err(invalid("`_` may only stand between two digits, and not after a leading 0"));
    }
    let digits: Vec<u8> = body.iter().copied().filter(|&byte| byte != b'_').collect();
    if radix != 10 && !number::are_digits(&digits, radix) {
        return Err(invalid(&format!("its prefix calls for digits in base {radix}")));
    }
    if is_bigint {
        if digits.len() > MAX_BIGINT_DIGITS {
            return Err(invalid(&format!("a BigInt literal may have at most {MAX_BIGINT_DIGITS} digits")));
        }
        let integer = BigInt::parse_bytes(&digits, radix).filter(|_| !is_legacy);
        let integer = integer.ok_or_else(|| invalid("a BigInt is a whole number, with no leading 0"))?;
        return Ok(Literal::BigInt(Rc::new(integer)));
    }
    let value = match radix {
        10 if is_legacy && number::count_digits(&digits, 8) == number::count_digits(&digits, 10) => {
            if !number::are_digits(&digits, 8) {
                return Err(invalid("a leading 0 makes it octal, and an octal number has no fraction"));
            }
            number::integer_value(&digits, 8)
        }
        10 => number::decimal_prefix(&digits).map_or(f64::NAN, |(value, _)| value),
        _ => number::integer_value(&digits, radix),
    };
    Ok(Literal::Number { value, is_legacy_octal: is_legacy })
}

pub fn string(source: &Source, span: Span) -> Result<Literal, SyntaxError> {
    let (value, has_legacy_escape) = unescape(source, source.slice(Span::new(span.start + 1, span.end - 1)))
        .ok_or_else(|| invalid_escape(span))?;
    Ok(Literal::String { value, has_legacy_escape })
}

pub fn invalid_escape(span: Span) -> SyntaxError {
    SyntaxError::new(span, "this has an invalid escape sequence")
        .with_help(r"escapes look like \n, \x41, \u0041 or \u{1F600}; write \\ for a backslash")
}

pub fn template_part(source: &Source, span: Span) -> TemplatePart {
    let written = &source.slice(span)[1..];
    let inside = written.strip_suffix('`').unwrap_or_else(|| &written[..written.len() - "${".len()]);
    let raw = inside.replace("\r\n", "\n").replace('\r', "\n");
    let cooked =
        unescape(source, &raw).and_then(|(text, has_legacy_escape)| (!has_legacy_escape).then_some(text));
    TemplatePart { span, cooked, raw: source.to_text(&raw) }
}

/// The string, and whether it has an escape that strict mode forbids. `None` if an escape is malformed.
fn unescape(source: &Source, written: &str) -> Option<(Text, bool)> {
    if !written.contains('\\') {
        return Some((source.to_text(written), false));
    }
    let mut text = TextBuilder::default();
    let mut has_legacy_escape = false;
    let mut characters = written.chars();
    while let Some(character) = characters.next() {
        if character != '\\' {
            text.push_code_point(source.code_point(character));
            continue;
        }
        let escape = characters.as_str();
        let code_point = match characters.next()? {
            'b' => 0x08,
            't' => 0x09,
            'n' => 0x0A,
            'v' => 0x0B,
            'f' => 0x0C,
            'r' => 0x0D,
            'x' => hex_digits(&mut characters, 2)?,
            'u' => unicode_escape(&mut characters)?,
            '0' if !characters.as_str().starts_with(|next: char| next.is_ascii_digit()) => 0,
            first @ '0'..='7' => {
                has_legacy_escape = true;
                let length = number::count_digits(escape.as_bytes(), 8).min(if first <= '3' { 3 } else { 2 });
                characters = escape[length..].chars();
                u32::from_str_radix(&escape[..length], 8).ok()?
            }
            digit @ ('8' | '9') => {
                has_legacy_escape = true;
                digit.into()
            }
            '\r' if escape.starts_with("\r\n") => {
                characters.next();
                continue;
            }
            '\n' | '\r' | '\u{2028}' | '\u{2029}' => continue,
            other => source.code_point(other),
        };
        text.push_code_point(code_point);
    }
    Some((text.finish(), has_legacy_escape))
}

/// Reads what follows `\u`.
fn unicode_escape(characters: &mut Chars) -> Option<u32> {
    let Some(braced) = characters.as_str().strip_prefix('{') else { return hex_digits(characters, 4) };
    *characters = braced.chars();
    let code_point = hex_digits(characters, number::count_digits(braced.as_bytes(), 16).max(1))?;
    (characters.next() == Some('}') && code_point <= char::MAX.into()).then_some(code_point)
}

fn hex_digits(characters: &mut Chars, count: usize) -> Option<u32> {
    (0..count).try_fold(0, |sum: u32, _| Some(sum.checked_mul(16)? + characters.next()?.to_digit(16)?))
}
