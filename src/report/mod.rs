//! Explanations, tables, audits and diagnostics, as words and as text, JSON and HTML. It knows nothing of the heap.

#[cfg(feature = "cli")]
pub mod audit;
pub mod canvas;
mod citation;
mod diagnostic;
mod explanation;
#[cfg(feature = "cli")]
pub mod grid;
#[cfg(feature = "cli")]
pub mod html;
mod notes;
mod rewriting;
mod text;
mod wording;

pub use citation::{Edition, all_citations};
pub use diagnostic::{Error, ErrorKind};
pub use explanation::{Explanation, Location, Step};
