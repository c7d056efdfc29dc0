//! Any text is parsed, or gets a diagnostic.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The whole script is parsed and lowered before the `throw` keeps it from running.
    let code = format!("throw 0;\n{}", String::from_utf8_lossy(bytes));
    assert!(!eqeq::Engine::new().eval(&code).unwrap_err().to_string().is_empty());
});
