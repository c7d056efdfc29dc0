//! Any script runs, and is explained, within the limits.

#![no_main]

use std::time::Duration;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut engine = eqeq::Engine::new();
    engine.set_timeout(Some(Duration::from_millis(30)));
    engine.set_max_memory(16 << 20);
    let explained = engine.explain(&String::from_utf8_lossy(bytes));
    explained.explanations.iter().for_each(|explanation| assert!(!explanation.to_string().is_empty()));
    explained.result.err().inspect(|error| assert!(!error.to_string().is_empty()));
});
