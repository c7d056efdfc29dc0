//! Dates as text.

use jiff::tz::TimeZone;

use crate::base::calendar;

pub const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const WEEKDAYS: [&str; 7] = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Full,
    Date,
    Time,
    Utc,
    LocaleFull,
    LocaleDate,
    LocaleTime,
}

impl Format {
    pub fn apply(self, time: f64, zone: &TimeZone) -> String {
        if time.is_nan() {
            return "Invalid Date".into();
        }
        let offset = if self == Self::Utc { 0.0 } else { calendar::offset_at(zone, time) };
        let [year, month, day, hour, minute, second, _] =
            calendar::to_fields(time + offset).map(|field| field as i32);
        let weekday = WEEKDAYS[calendar::weekday(time + offset) as usize];
        let month_name = MONTHS[month as usize];
        let long_year = format!("{}{:04}", if year < 0 { "-" } else { "" }, year.abs());
        let clock = format!("{hour:02}:{minute:02}:{second:02}");
        match self {
            Self::Full => format!("{} {}", Self::Date.apply(time, zone), Self::Time.apply(time, zone)),
            Self::Date => format!("{weekday} {month_name} {day:02} {long_year}"),
            Self::Time => {
                let sign = if offset < 0.0 { '-' } else { '+' };
                let minutes = (offset.abs() / 60_000.0) as i32;
                let abbreviation = calendar::abbreviation_at(zone, time);
                let name = if abbreviation == "UTC" { "Coordinated Universal Time" } else { &abbreviation };
                format!("{clock} GMT{sign}{:02}{:02} ({name})", minutes / 60, minutes % 60)
            }
            Self::Utc => format!("{weekday}, {day:02} {month_name} {long_year} {clock} GMT"),
            Self::LocaleFull => {
                format!("{}, {}", Self::LocaleDate.apply(time, zone), Self::LocaleTime.apply(time, zone))
            }
            Self::LocaleDate => format!("{}/{day}/{}", month + 1, if year > 0 { year } else { 1 - year }),
            Self::LocaleTime => format!(
                "{}:{minute:02}:{second:02} {}",
                (hour + 11) % 12 + 1,
                if hour < 12 { "AM" } else { "PM" }
            ),
        }
    }
}
