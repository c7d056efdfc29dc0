//! What the module imports from `page/worker.js`, and the one function that it exports.
//!
//! Rust calls any import or export unsafe. These pass only numbers, and the worker never writes to our memory.
//! wasm-bindgen would hide the word, but it needs a second tool to be compiled before the page can be.
#![allow(unsafe_code)]

use eqeq::commands::Host;

use crate::Request;

#[link(wasm_import_module = "worker")]
unsafe extern "C" {
    safe fn now() -> f64;
    /// Moves the clock on, so that nobody has to wait for a timer.
    safe fn skip(milliseconds: f64);
    safe fn is_late() -> bool;
    safe fn has_stack_room() -> bool;
    safe fn request_byte(index: usize) -> u8;
    safe fn deliver(answer: *const u8, length: usize);
}

pub fn connect(host: &mut Host) {
    host.clock = || now();
    host.sleep = |wait| skip(wait.as_secs_f64() * 1000.0);
    host.is_late = Some(|| is_late());
    host.has_stack_room = Some(|| has_stack_room());
}

/// Reads a request of this many bytes of JSON, and delivers its answer.
#[unsafe(no_mangle)]
extern "C" fn answer(length: usize) {
    let bytes: Vec<u8> = (0..length).map(|index| request_byte(index)).collect();
    let answer = serde_json::from_slice(&bytes).map(|request: Request| request.answer()).unwrap_or_default();
    let json = serde_json::to_vec(&answer).unwrap_or_default();
    deliver(json.as_ptr(), json.len());
}
