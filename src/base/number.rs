//! Numbers as digits, and digits as numbers, exactly.

use super::text::{Text, Units, is_space};

/// [Number::toString](https://tc39.es/ecma262/2026/#sec-numeric-types-number-tostring) in base ten.
pub fn number_to_string(number: f64) -> Text {
    let integer = number as i32;
    if f64::from(integer) == number {
        return Text::from_narrow(itoa::Buffer::new().format(integer).as_bytes());
    }
    Text::from_narrow(ryu_js::Buffer::new().format(number).as_bytes())
}

/// [StringToNumber](https://tc39.es/ecma262/2026/#sec-stringtonumber)
pub fn string_to_number(text: &Text) -> f64 {
    match text.units() {
        // Shortcut: a few plain digits.
        Units::Narrow(digits) if digits.len() < 10 && digits.iter().all(u8::is_ascii_digit) => {
            digits.iter().fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0')).into()
        }
        Units::Narrow(units) => parse_trimmed(trim(units)),
        // Only the white space around a number can be wide.
        Units::Wide(_) => match text.trim(true, true).units() {
            Units::Narrow(units) => parse_trimmed(units),
            Units::Wide(_) => f64::NAN,
        },
    }
}

fn trim(mut units: &[u8]) -> &[u8] {
    while let [first, rest @ ..] = units
        && is_space((*first).into())
    {
        units = rest;
    }
    while let [rest @ .., last] = units
        && is_space((*last).into())
    {
        units = rest;
    }
    units
}

fn parse_trimmed(units: &[u8]) -> f64 {
    if units.is_empty() {
        return 0.0;
    }
    if let Some((radix, digits)) = split_radix_prefix(units) {
        return if are_digits(digits, radix) { integer_value(digits, radix) } else { f64::NAN };
    }
    match decimal_prefix(units) {
        Some((number, length)) if length == units.len() => number,
        _ => f64::NAN,
    }
}

/// The radix that a leading `0x`, `0o` or `0b` names, and what follows it.
pub fn split_radix_prefix(units: &[u8]) -> Option<(u32, &[u8])> {
    match units {
        [b'0', b'x' | b'X', digits @ ..] => Some((16, digits)),
        [b'0', b'o' | b'O', digits @ ..] => Some((8, digits)),
        [b'0', b'b' | b'B', digits @ ..] => Some((2, digits)),
        _ => None,
    }
}

pub fn count_digits(units: &[u8], radix: u32) -> usize {
    units.iter().take_while(|&&unit| char::from(unit).is_digit(radix)).count()
}

/// Whether there is at least one digit, and nothing else.
pub fn are_digits(units: &[u8], radix: u32) -> bool {
    !units.is_empty() && count_digits(units, radix) == units.len()
}

/// The value and length of the longest StrDecimalLiteral at the start. Rust's parser sees only what this
/// grammar has accepted, since it would also take `inf` and `nan`.
pub fn decimal_prefix(units: &[u8]) -> Option<(f64, usize)> {
    let sign_at = |at: usize| usize::from(matches!(units.get(at), Some(b'+' | b'-')));
    let sign = if units.first() == Some(&b'-') { -1.0 } else { 1.0 };
    let start = sign_at(0);
    let whole = count_digits(&units[start..], 10);
    let mut end = start + whole;
    let mut fraction = 0;
    if units.get(end) == Some(&b'.') {
        fraction = count_digits(&units[end + 1..], 10);
        end += 1 + fraction;
    }
    if whole + fraction == 0 {
        return units[start..]
            .starts_with(b"Infinity")
            .then_some((sign * f64::INFINITY, start + "Infinity".len()));
    }
    if matches!(units.get(end), Some(b'e' | b'E')) {
        let digits_start = end + 1 + sign_at(end + 1);
        let exponent = count_digits(&units[digits_start..], 10);
        if exponent > 0 {
            end = digits_start + exponent;
        }
    }
    // Shortcut: a short integer is exact.
    if end == start + whole && whole <= 15 {
        let integer = units[start..end].iter().fold(0, |sum, digit| sum * 10 + i64::from(digit - b'0'));
        return Some((sign * integer as f64, end));
    }
    Some((str::from_utf8(&units[..end]).ok()?.parse().ok()?, end))
}

/// The number nearest to these digits, rounded once however many there are.
pub fn integer_value(digits: &[u8], radix: u32) -> f64 {
    let digits = &digits[digits.iter().take_while(|&&digit| digit == b'0').count()..];
    if digits.len() <= 12 {
        let value_of = |&digit: &u8| u64::from(char::from(digit).to_digit(radix).unwrap_or(0));
        return digits.iter().fold(0, |sum, digit| sum * u64::from(radix) + value_of(digit)) as f64;
    }
    if digits.len() > f64::MAX_EXP as usize {
        return f64::INFINITY;
    }
    num_bigint::BigInt::parse_bytes(digits, radix).map_or(f64::NAN, |integer| bigint_to_number(&integer))
}

/// The nearest number, with ties going to the even one.
pub fn bigint_to_number(integer: &num_bigint::BigInt) -> f64 {
    num_traits::ToPrimitive::to_f64(integer).unwrap_or(f64::NAN)
}

/// The bits of [ToInt32](https://tc39.es/ecma262/2026/#sec-toint32) and ToUint32: the integer part modulo 2³².
#[inline]
pub fn wrap_to_int32(number: f64) -> i32 {
    if number.abs() < i64::MAX as f64 {
        number as i64 as i32
    } else {
        (number % 4_294_967_296.0) as i64 as i32
    }
}

/// `1 run`, `2 runs`.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
