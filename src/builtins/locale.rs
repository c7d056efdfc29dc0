//! What the `toLocale…` methods give in Node's default locale, en-US. Anything else needs Intl, which is out.

use std::{cmp::Ordering, sync::LazyLock};

use icu_collator::CollatorBorrowed;
use unicode_normalization::UnicodeNormalization;

use super::{digits::Digits, prelude::*};
use crate::base::text::Units;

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

/// English uses Unicode's default order.
pub fn compare(x: &Text, y: &Text) -> Ordering {
    static COLLATOR: LazyLock<CollatorBorrowed> =
        LazyLock::new(|| CollatorBorrowed::new_root(Default::default()));
    let [x, y] = [x, y].map(with_short_runs_of_marks);
    let x = starting_unlike(x, &y);
    match (x.units(), y.units()) {
        (Units::Narrow(x), Units::Narrow(y)) => COLLATOR.compare_latin1(x, y),
        (Units::Narrow(x), Units::Wide(y)) => COLLATOR.compare_latin1_utf16(x, y),
        (Units::Wide(x), Units::Narrow(y)) => COLLATOR.compare_latin1_utf16(y, x).reverse(),
        (Units::Wide(x), Units::Wide(y)) => COLLATOR.compare_utf16(x, y),
    }
}

/// The collator takes quadratic time in a run of combining marks. No language has more than thirty in a row, so a
/// longer run is put in order and then broken up, as in Unicode's stream-safe format.
fn with_short_runs_of_marks(text: &Text) -> Text {
    let characters = || text.chars().map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER));
    if !text.is_wide() || text.len() < 100 || characters().stream_safe().eq(characters()) {
        return text.clone();
    }
    characters().nfd().stream_safe().collect::<String>().into()
}

/// The collator skips a shared start, and may take quadratic time to back out of it. It ignores control characters, so
/// one in front changes no order, and leaves nothing shared.
fn starting_unlike(text: Text, other: &Text) -> Text {
    if text.len().min(other.len()) < 100 {
        return text;
    }
    let mut led = TextBuilder::default();
    led.push_str(if other.chars().next() == Some(Ok('\u{1}')) { "\u{2}" } else { "\u{1}" });
    led.push(&text);
    led.finish()
}
