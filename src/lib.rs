#![allow(dead_code)]
mod base; mod syntax; mod heap;
