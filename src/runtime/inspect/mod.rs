//! Showing a value: in full as Node does, briefly for an explanation, or as an error's message names it.

mod brief;
mod full;
mod heading;
mod hook;
mod layout;
mod messages;
mod quoting;

pub use full::InspectOptions;
pub use heading::error_title;
