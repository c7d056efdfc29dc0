//! What the module imports from `page/worker.js`, and what it exports.
//!
//! Rust calls any import or export unsafe. These pass only numbers, and the worker never writes to our memory.
//! wasm-bindgen would hide the word, but it needs a second tool to be compiled before the page can be.
#![allow(unsafe_code)]

use std::cell::Cell;

use eqeq::commands::Host;

use crate::Request;

#[link(wasm_import_module = "worker")]
unsafe extern "C" {
    safe fn now() -> f64;
    /// Moves the clock on, so that nobody has to wait for a timer.
    safe fn skip(milliseconds: f64);
    safe fn is_late() -> bool;
    safe fn has_stack_room() -> bool;
    safe fn can_switch_stacks() -> bool;
    /// Calls [`resume`] on another stack.
    safe fn switch_stacks();
    safe fn request_byte(index: usize) -> u8;
    safe fn deliver(answer: *const u8, length: usize);
}

pub fn connect(host: &mut Host) {
    host.clock = || now();
    host.sleep = |wait| skip(wait.as_secs_f64() * 1000.0);
    host.is_late = Some(|| is_late());
    RAN_SHORT.set(false);
    host.has_stack_room = Some(|| {
        let has_room = has_stack_room();
        RAN_SHORT.set(RAN_SHORT.get() || !has_room);
        has_room
    });
    host.on_fresh_stack = can_switch_stacks().then_some(on_fresh_stack);
}

thread_local! {
    /// A recursion was stopped by the browser's stack, and not by eqeq's own limit.
    pub static RAN_SHORT: Cell<bool> = const { Cell::new(false) };
    static WAITING: Cell<*mut ()> = const { Cell::new(std::ptr::null_mut()) };
}

fn on_fresh_stack(work: &mut dyn FnMut()) {
    let mut is_done = false;
    let mut work: &mut dyn FnMut() = &mut || {
        work();
        is_done = true;
    };
    WAITING.set((&raw mut work).cast());
    switch_stacks();
    let was_refused = !WAITING.replace(std::ptr::null_mut()).is_null();
    RAN_SHORT.set(RAN_SHORT.get() || was_refused);
    // A trap on the other stack does not come back as one, and nothing can be trusted after it.
    if !is_done && !was_refused {
        std::process::abort();
    }
}

#[unsafe(no_mangle)]
extern "C" fn resume() {
    // SAFETY: the pointer is there only while `on_fresh_stack` waits for this call, and it is taken, so it is used once.
    if let Some(work) = unsafe { WAITING.replace(std::ptr::null_mut()).cast::<&mut dyn FnMut()>().as_mut() } {
        work();
    }
}

/// Reads a request of this many bytes of JSON, and delivers its answer.
#[unsafe(no_mangle)]
extern "C" fn answer(length: usize) {
    let bytes: Vec<u8> = (0..length).map(|index| request_byte(index)).collect();
    let answer = serde_json::from_slice(&bytes).map(|request: Request| request.answer()).unwrap_or_default();
    let json = serde_json::to_vec(&answer).unwrap_or_default();
    deliver(json.as_ptr(), json.len());
}
