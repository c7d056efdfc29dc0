#![allow(dead_code, unused_imports)]
mod base;
mod eval;
mod heap;
mod runtime;
mod syntax;
mod trace;
