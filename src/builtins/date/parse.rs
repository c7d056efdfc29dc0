//! Text as dates: the spec's ISO format, and failing that the everyday spellings that V8 accepts.

use jiff::tz::TimeZone;

use super::format::MONTHS;
use crate::base::{
    calendar::{self, Fields},
    text::Text,
};

/// The zones that may be named, and their hours ahead of UTC.
const ZONES: [(&str, i8); 12] = [
    ("z", 0),
    ("ut", 0),
    ("utc", 0),
    ("gmt", 0),
    ("edt", -4),
    ("est", -5),
    ("cdt", -5),
    ("cst", -6),
    ("mdt", -6),
    ("mst", -7),
    ("pdt", -7),
    ("pst", -8),
];

/// A date as it was written, and its minutes ahead of UTC unless it is in local time.
type Written = (Fields, Option<f64>);

pub fn parse(text: &Text, zone: &TimeZone) -> f64 {
    let text = text.to_string().to_ascii_lowercase();
    let is_valid = |(fields, _): &Written| {
        let [_, month, day, hour, minute, second, millisecond] = *fields;
        let is_on_the_clock = hour < 24.0 && minute < 60.0 && second < 60.0
            || hour == 24.0 && minute + second + millisecond == 0.0;
        (0.0..12.0).contains(&month) && (1.0..=31.0).contains(&day) && is_on_the_clock
    };
    let written =
        Scanner(&text).iso().filter(is_valid).or_else(|| Scanner(&text).everyday()).filter(is_valid);
    calendar::clip(written.map_or(f64::NAN, |(fields, offset)| match offset {
        Some(minutes) => calendar::from_fields(fields) - minutes * 60_000.0,
        None => calendar::local_to_utc(zone, calendar::from_fields(fields)),
    }))
}

/// Whether a text is an ISO date that names no time and no zone, and so is read as UTC.
pub fn is_date_alone(text: &Text) -> bool {
    let text = text.to_string();
    !text.contains(char::is_alphabetic) && Scanner(&text).iso().is_some()
}

struct Scanner<'text>(&'text str);

/// The pieces of an everyday date, in whatever order they came.
#[derive(Default)]
struct Pieces {
    numbers: Vec<f64>,
    month: Option<usize>,
    clock: Vec<f64>,
    is_afternoon: Option<bool>,
    offset: Option<f64>,
}

impl<'text> Scanner<'text> {
    fn eat(&mut self, wanted: char) -> bool {
        let Some(rest) = self.0.strip_prefix(wanted) else { return false };
        self.0 = rest;
        true
    }

    fn take(&mut self, is_wanted: impl Fn(char) -> bool) -> &'text str {
        let taken;
        (taken, self.0) =
            self.0.split_at(self.0.find(|character| !is_wanted(character)).unwrap_or(self.0.len()));
        taken
    }

    fn digits(&mut self) -> &'text str {
        self.take(|character| character.is_ascii_digit())
    }

    fn fixed(&mut self, length: usize) -> Option<f64> {
        Some(self.digits()).filter(|digits| digits.len() == length)?.parse().ok()
    }

    fn sign(&mut self) -> Option<f64> {
        if self.eat('+') { Some(1.0) } else { self.eat('-').then_some(-1.0) }
    }

    fn milliseconds(&mut self) -> Option<f64> {
        Some(self.digits())
            .filter(|digits| !digits.is_empty())
            .and_then(|digits| format!("{digits:0<3.3}").parse().ok())
    }

    /// `hh`, `hhmm` or `hh:mm`, in minutes.
    fn offset(&mut self) -> Option<f64> {
        let digits = self.digits();
        let number: f64 = digits.parse().ok()?;
        match digits.len() {
            _ if self.eat(':') => {
                Some(number * 60.0 + self.digits().parse::<f64>().ok().filter(|&minutes| minutes < 60.0)?)
            }
            1 | 2 => Some(number * 60.0),
            3 | 4 => Some((number / 100.0).floor() * 60.0 + number % 100.0),
            _ => None,
        }
    }

    /// A date alone is in UTC, and one with a time is local.
    fn iso(mut self) -> Option<Written> {
        let year = match self.sign() {
            Some(sign) => self.fixed(6).filter(|&year| year > 0.0 || sign > 0.0)? * sign,
            None => self.fixed(4)?,
        };
        let mut part = |mark, default| if self.eat(mark) { self.fixed(2) } else { Some(default) };
        let mut fields = [year, part('-', 1.0)? - 1.0, part('-', 1.0)?, 0.0, 0.0, 0.0, 0.0];
        if self.0.is_empty() || self.0 == "z" {
            return Some((fields, Some(0.0)));
        }
        for (field, mark) in fields[3..].iter_mut().zip(['t', ':', ':', '.']) {
            match self.eat(mark) {
                true => *field = if mark == '.' { self.milliseconds()? } else { self.fixed(2)? },
                false if self.0.starts_with(['z', '+', '-']) || self.0.is_empty() => break,
                false => return None,
            }
            if mark == 't' && !self.0.starts_with(':') {
                return None;
            }
        }
        let offset = match self.sign() {
            Some(sign) => Some(
                sign * Some(self.0)
                    .filter(|rest| rest.len() >= 4)
                    .and_then(|_| self.offset())
                    .filter(|&minutes| minutes < 1440.0)?,
            ),
            None => self.eat('z').then_some(0.0),
        };
        self.0.is_empty().then_some((fields, offset))
    }

    fn everyday(mut self) -> Option<Written> {
        let mut pieces = Pieces::default();
        while let Some(next) = self.0.chars().next() {
            let has_number = !pieces.numbers.is_empty() || !pieces.clock.is_empty();
            match next {
                '0'..='9' => self.number(&mut pieces)?,
                '+' | '-' if pieces.offset == Some(0.0) || !pieces.clock.is_empty() => {
                    pieces.offset = Some(self.sign()? * self.offset()?)
                }
                '+' | '-' | ')' if has_number => return None,
                '(' => {
                    self.take(|character| character != ')');
                    self.eat(')');
                }
                _ if next.is_alphabetic() => self.word(&mut pieces, has_number)?,
                _ => _ = self.eat(next),
            }
        }
        pieces.assemble()
    }

    fn number(&mut self, pieces: &mut Pieces) -> Option<()> {
        let number: f64 = self.digits().parse().ok()?;
        if !self.eat(':') {
            self.eat('-');
            pieces.numbers.push(number);
            return (pieces.numbers.len() <= 3).then_some(());
        }
        if !pieces.clock.is_empty() {
            return None;
        }
        pieces.clock = vec![number, self.digits().parse().unwrap_or(0.0)];
        if self.eat(':') {
            pieces.clock.push(self.digits().parse().ok()?);
            if self.eat('.') {
                pieces.clock.push(self.milliseconds()?);
            }
        }
        self.0.chars().next().is_none_or(|next| next.is_whitespace() || "z+-".contains(next)).then_some(())
    }

    fn word(&mut self, pieces: &mut Pieces, has_number: bool) -> Option<()> {
        match self.take(char::is_alphabetic) {
            half @ ("am" | "pm") if !pieces.clock.is_empty() => pieces.is_afternoon = Some(half == "pm"),
            word if let Some(month) =
                MONTHS.iter().position(|month| word.starts_with(&month.to_lowercase())) =>
            {
                pieces.month = Some(month);
                self.eat('-');
            }
            word if let Some(&(_, hours)) = ZONES.iter().find(|&&(name, _)| has_number && name == word) => {
                pieces.offset = Some(f64::from(hours) * 60.0)
            }
            // Any other word, such as a weekday, is passed over if it comes before the numbers.
            _ if !has_number && !self.0.starts_with(|next: char| next.is_ascii_digit()) => {}
            _ => return None,
        }
        Some(())
    }
}

impl Pieces {
    fn assemble(self) -> Option<Written> {
        let [first, second, third] = [
            *self.numbers.first()?,
            *self.numbers.get(1).unwrap_or(&1.0),
            *self.numbers.get(2).unwrap_or(&1.0),
        ];
        let (year, month, day) = match (self.month, (1.0..=31.0).contains(&first)) {
            (Some(month), true) => (second, month as f64, first),
            (Some(month), false) => (first, month as f64, second),
            (None, true) => (third, first - 1.0, second),
            (None, false) => (first, second - 1.0, third),
        };
        let century = match year {
            ..50.0 => 2000.0,
            ..100.0 => 1900.0,
            _ => 0.0,
        };
        let mut fields = [century + year, month, day, 0.0, 0.0, 0.0, 0.0];
        fields[3..][..self.clock.len()].copy_from_slice(&self.clock);
        if let Some(is_afternoon) = self.is_afternoon {
            fields[3] =
                Some(fields[3]).filter(|&hour| hour <= 12.0)? % 12.0 + if is_afternoon { 12.0 } else { 0.0 };
        }
        Some((fields, self.offset))
    }
}
