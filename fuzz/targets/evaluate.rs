//! Any script runs, and is explained, within the limits.

#![no_main]

use std::time::Duration;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut engine = eqeq::Engine::new();
    engine.set_timeout(Some(Duration::from_millis(30)));
    engine.set_max_memory(16 << 20);
    let explained = engine.explain(&String::from_utf8_lossy(bytes));
    for explanation in &explained.explanations {
        assert!(!explanation.to_string().is_empty());
    }
    if let Some(error) = explained.result.err() {
        assert!(!error.to_string().is_empty());
    }
});
