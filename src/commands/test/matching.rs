//! Whether a claim holds of a value, of a throw, or of something that was printed.

use super::{
    claims::{Claim, Mark},
    spelling::{self, Piece, are_the_same},
};
use crate::trace::Thrown;

/// What one call to the console printed.
#[derive(Clone)]
pub struct Printed {
    pub text: String,
    /// For each argument: whether it was a string.
    pub are_strings: Vec<bool>,
}

/// The error that some text names, if it says that one is thrown. It is empty if any will do.
pub fn thrown_in(text: &str) -> Option<&str> {
    let after = |word| text.strip_prefix(word).filter(|rest| rest.is_empty() || rest.starts_with([' ', ':']));
    let name = text.split([':', ' ', ',']).next().unwrap_or_default();
    let is_error_name = name.ends_with("Error") && name.chars().all(char::is_alphanumeric);
    after("throws")
        .or_else(|| after("Uncaught"))
        .map(|rest| rest.trim_start_matches(':').trim())
        .or(is_error_name.then_some(text))
}

impl Claim {
    /// Its value alone, if a remark follows that.
    fn without_remark(&self) -> Option<(&str, &str)> {
        let pieces = spelling::read(&self.text);
        let length = spelling::value_length(&pieces);
        let remark = pieces[..length].last()?.rest;
        let after = &pieces[length..];
        let is_set_off = matches!(
            after.first()?.piece,
            Piece::Group('(', _) | Piece::Mark(',' | ';' | '.' | '-' | '—' | '/' | '<' | '←' | '#')
        );
        // In what is said to be printed, words that only follow a number belong to it.
        let is_prose = spelling::value_length(after) == 0 && (is_set_off || self.mark == Mark::Arrow);
        let is_an_operation =
            matches!(after[0].piece, Piece::Mark('&' | '|' | '+' | '*' | '=' | '!' | '?' | '>'));
        let is_a_list = after[0].piece == Piece::Mark(',') && spelling::value_length(&after[1..]) > 0;
        let has_words = remark.contains(char::is_alphabetic) || after.len() == 1;
        (is_prose && has_words && !is_a_list && !is_an_operation)
            .then(|| (&self.text[..self.text.len() - remark.len()], remark))
    }

    fn holds_by(&self, shown: &str, matches: impl Fn(&str) -> bool) -> bool {
        matches(&self.text)
            || self.without_remark().is_some_and(|(value, remark)| {
                matches(value) || remark.contains("approx") && is_about(value, shown)
            })
    }

    /// `shown` is the value as the REPL shows it.
    pub fn holds_of_value(&self, shown: &str) -> bool {
        self.holds_by(shown, |expected| are_the_same(expected, shown) || is_bare_text(expected, shown))
    }

    pub fn holds_of_throw(&self, thrown: &Thrown) -> bool {
        let Some(expected) = thrown_in(&self.text) else { return false };
        let (name, message) = expected.split_once(':').unwrap_or((expected, ""));
        let name = if message.is_empty() { name.split([' ', ',']).next().unwrap_or(name) } else { name };
        let start = expected.strip_suffix('…').or(expected.strip_suffix("..."));
        expected.is_empty()
            || message.is_empty() && thrown.error_name.as_deref() == Some(name)
            || start.is_some_and(|start| thrown.text.starts_with(start.trim_end()))
            || are_the_same(expected.trim_end_matches('.'), thrown.text.trim_end_matches('.'))
    }

    pub fn holds_of_printed(&self, printed: &Printed) -> bool {
        self.holds_by(&printed.text, |expected| is_printed_as(expected, printed))
    }
}

/// A string needs no quotes if it could be nothing else, as in `typeof 1; // => number`.
fn is_bare_text(expected: &str, shown: &str) -> bool {
    expected.starts_with(char::is_alphabetic)
        && spelling::value_length(&spelling::read(expected)) == 0
        && matches!(&spelling::read(shown)[..], [only] if only.piece == Piece::String(expected.into()))
}

/// Whether a number agrees with another in all the digits that it has, give or take one in the last.
fn is_about(rough: &str, exact: &str) -> bool {
    let places = rough.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    matches!((rough.parse::<f64>(), exact.parse::<f64>()), (Ok(rough), Ok(exact)) if places > 0 && (rough - exact).abs() <= 0.1_f64.powi(places as i32))
}

/// A string may be in quotes, as some consoles show it. Nothing else may, since `"8"` is not `8`.
fn is_printed_as(expected: &str, Printed { text, are_strings }: &Printed) -> bool {
    let is_all_text = !are_strings.contains(&false);
    // A comment cannot keep the indentation of its later lines.
    let has_same_lines = |expected: &str| {
        expected.contains('\n') && expected.lines().map(str::trim).eq(text.lines().map(str::trim))
    };
    let in_quotes =
        ['"', '\'', '`'].into_iter().find_map(|quote| expected.strip_prefix(quote)?.strip_suffix(quote));
    if expected == text.trim()
        || has_same_lines(expected)
        || in_quotes
            .is_some_and(|inside| are_strings.contains(&true) && (inside == text || has_same_lines(inside)))
    {
        return true;
    }
    let pieces = spelling::read(expected);
    let mut rest = &pieces[..];
    let mut unquoted = Vec::new();
    for &is_string in are_strings {
        let (value, after) = rest.split_at(spelling::value_length(rest));
        match value {
            [] => break,
            [only] if is_string && let Piece::String(content) = &only.piece => unquoted.push(content.clone()),
            _ => unquoted.push(value.iter().map(|spelled| spelled.text).collect()),
        }
        rest = if after.first().is_some_and(|next| next.piece == Piece::Mark(',')) {
            &after[1..]
        } else {
            after
        };
    }
    let is_whole = rest.is_empty() && unquoted.len() == are_strings.len();
    let unquoted = unquoted.join(" ");
    match is_all_text {
        true => is_whole && unquoted == *text,
        false => is_whole && are_the_same(&unquoted, text) || are_the_same(expected, text),
    }
}
