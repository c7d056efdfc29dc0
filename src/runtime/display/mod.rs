//! Showing a value: in full as Node does, or briefly for an explanation.

mod brief;
mod inspect;
mod layout;
mod quoting;

pub use inspect::InspectOptions;
