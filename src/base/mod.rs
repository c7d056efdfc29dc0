//! The vocabulary that every layer shares: strings, source text, operators and the count of bytes in use.

pub mod big;
pub mod calendar;
pub mod decimal;
pub mod element;
pub mod flavor;
pub mod focus;
pub mod linkage;
pub mod meter;
pub mod number;
pub mod operator;
mod piece;
pub mod printing;
pub mod sketch;
pub mod source;
pub mod text;
pub mod types;
