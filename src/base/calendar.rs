//! [Time values](https://tc39.es/ecma262/2026/#sec-time-values-and-time-range) and the dates they stand for.
//!
//! jiff stops at the year 9999 and JavaScript at 275760, so a date is first moved by whole 400-year cycles,
//! after which the calendar repeats.

use jiff::{SignedDuration, Timestamp, civil, tz::TimeZone};

pub const MS_PER_DAY: f64 = 86_400_000.0;
const MS_PER_CYCLE: i64 = 146_097 * 86_400_000;
const EPOCH: civil::DateTime = civil::datetime(1970, 1, 1, 0, 0, 0, 0);

/// Year, month from 0, day, hour, minute, second and millisecond. Any may be out of its range.
pub type Fields = [f64; 7];

/// A time within jiff's range that has the same calendar and zone rules, and how many cycles it was moved back.
fn shift(time: f64) -> (SignedDuration, i64) {
    let cycles = time as i64 / MS_PER_CYCLE;
    let excess = cycles - cycles.clamp(-4, 4);
    (SignedDuration::from_millis(time as i64 - excess * MS_PER_CYCLE), excess)
}

/// The fields of a finite time.
pub fn to_fields(time: f64) -> Fields {
    let (elapsed, cycles) = shift(time);
    let date = EPOCH + elapsed;
    let [month, day, hour, minute, second] =
        [date.month() - 1, date.day(), date.hour(), date.minute(), date.second()].map(f64::from);
    [
        (i64::from(date.year()) + 400 * cycles) as f64,
        month,
        day,
        hour,
        minute,
        second,
        date.millisecond().into(),
    ]
}

/// From 0 for Sunday.
pub fn weekday(time: f64) -> f64 {
    ((time / MS_PER_DAY).floor() + 4.0).rem_euclid(7.0)
}

/// MakeDay, MakeTime and [MakeDate](https://tc39.es/ecma262/2026/#sec-makedate).
pub fn from_fields(fields: Fields) -> f64 {
    let [year, month, day, hour, minute, second, millisecond] = fields.map(f64::trunc);
    let year = year + (month / 12.0).floor();
    if !fields.iter().all(|field| field.is_finite()) || year.abs() > 1e6 {
        return f64::NAN;
    }
    let first = civil::date(year.rem_euclid(400.0) as i16, month.rem_euclid(12.0) as i8 + 1, 1);
    let days = (first.duration_since(EPOCH.date()).as_hours() / 24) as f64
        + year.div_euclid(400.0) * 146_097.0
        + day
        - 1.0;
    days * MS_PER_DAY + (hour * 3_600_000.0 + minute * 60_000.0 + second * 1000.0 + millisecond)
}

/// [TimeClip](https://tc39.es/ecma262/2026/#sec-timeclip)
pub fn clip(time: f64) -> f64 {
    if time.abs() <= 8.64e15 { time.trunc() + 0.0 } else { f64::NAN }
}

/// How many milliseconds a zone is ahead of UTC at a finite time.
pub fn offset_at(zone: &TimeZone, time: f64) -> f64 {
    f64::from(zone.to_offset(Timestamp::UNIX_EPOCH + shift(time).0).seconds()) * 1000.0
}

/// A zone's abbreviation at a finite time, such as `CEST`.
pub fn abbreviation_at(zone: &TimeZone, time: f64) -> String {
    zone.to_offset_info(Timestamp::UNIX_EPOCH + shift(time).0).abbreviation().to_owned()
}

/// [UTC](https://tc39.es/ecma262/2026/#sec-utc-t): a skipped or repeated time takes the offset from before the change.
pub fn local_to_utc(zone: &TimeZone, local: f64) -> f64 {
    use jiff::tz::AmbiguousOffset::*;
    if clip(local / 2.0).is_nan() {
        return f64::NAN;
    }
    let (Unambiguous { offset } | Gap { before: offset, .. } | Fold { before: offset, .. }) =
        zone.to_ambiguous_timestamp(EPOCH + shift(local).0).offset();
    local - f64::from(offset.seconds()) * 1000.0
}

/// The [date time string format](https://tc39.es/ecma262/2026/#sec-date-time-string-format), or `Invalid Date`.
pub fn iso_string(time: f64) -> String {
    if time.is_nan() {
        return "Invalid Date".into();
    }
    let [year, month, day, hour, minute, second, millisecond] = to_fields(time).map(|field| field as i32);
    let year = if (0..=9999).contains(&year) { format!("{year:04}") } else { format!("{year:+07}") };
    format!("{year}-{:02}-{day:02}T{hour:02}:{minute:02}:{second:02}.{millisecond:03}Z", month + 1)
}
