//! What the `toLocale…` methods give in Node's default locale, en-US. Anything else needs Intl, which is out.

use std::cmp::Ordering;

use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

use super::{digits::Digits, prelude::*};

/// The order in which English collation puts ASCII's spaces and punctuation, all before the digits.
const PUNCTUATION: &str = "\t\n\u{B}\u{C}\r _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$";

/// `arguments` are a method's `locales` and `options`.
pub fn require_default(cx: &mut Context, arguments: &[Value]) -> Completion<()> {
    let is_english = |value: &Value| {
        value.as_string().is_some_and(|name| ["en", "en-US"].map(Text::from).contains(&cx.heap.text(name)))
    };
    let is_default = arguments.first().is_none_or(|locale| locale.is_undefined() || is_english(locale));
    if is_default && arguments.get(1).is_none_or(|options| options.is_undefined()) {
        return Ok(());
    }
    Err(cx.unsupported("Intl, which other locales and formatting options need"))
}

pub fn group_thousands(digits: &str) -> String {
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

pub fn number(number: f64) -> String {
    let sign = if number.is_sign_negative() { "-" } else { "" };
    if !number.is_finite() {
        return if number.is_nan() { "NaN".into() } else { format!("{sign}∞") };
    }
    let digits = Digits::shortest(number);
    let plain =
        usize::try_from(digits.exponent + 4).map_or("0".into(), |count| digits.rounded(count).positional());
    let (whole, fraction) = plain.split_once('.').unwrap_or((&plain, ""));
    let fraction = fraction.trim_end_matches('0');
    format!("{sign}{}{}{fraction}", group_thousands(whole), if fraction.is_empty() { "" } else { "." })
}

/// Orders by letters, then by accents, then by case, lower first. That is ICU's order for Latin text.
pub fn compare(x: &Text, y: &Text) -> Ordering {
    let weights = |text: &Text| {
        let mut letters = Vec::new();
        let mut accents = Vec::new();
        let mut cases = Vec::new();
        for character in text.to_string().nfd() {
            let is_mark = is_combining_mark(character);
            accents.push(if is_mark { character } else { '\0' });
            if !is_mark {
                let lower = character.to_lowercase().next().unwrap_or(character);
                letters.push((PUNCTUATION.find(lower).unwrap_or(usize::MAX), lower.is_alphanumeric(), lower));
                cases.push(lower != character);
            }
        }
        (letters, accents, cases)
    };
    weights(x).cmp(&weights(y))
}
