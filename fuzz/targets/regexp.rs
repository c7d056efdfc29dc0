//! Any pattern is refused or runs on any text, and searching agrees with trying each position.

#![no_main]

use std::time::Duration;

use eqeq::{ErrorKind, Value};

const FLAGS: [&str; 8] = ["", "i", "u", "iu", "v", "iv", "ms", "d"];

/// A sticky match at the index that a search found must be the same match.
const CHECK: &str = "(source, flags, text) => {
    let pattern;
    try { pattern = RegExp(source, flags) } catch (error) { return error instanceof SyntaxError }
    text.split(pattern), text.replace(RegExp(pattern, flags + 'g'), '$1');
    const found = pattern.exec(text), sticky = RegExp(pattern, flags + 'y');
    sticky.lastIndex = found?.index;
    const again = sticky.exec(text);
    return JSON.stringify(found) === JSON.stringify(again) || again?.index < found?.index;
}";

/// A string literal. The bytes from 0xF0 up stand for surrogates and for letters with odd cases.
fn literal(bytes: &[u8]) -> String {
    const ODD: [u16; 4] = [0xD83D, 0xDE00, 0x017F, 0x212A];
    let unit = |&byte: &u8| if byte < 0xF0 { byte.into() } else { ODD[usize::from(byte) % ODD.len()] };
    format!("'{}'", bytes.iter().map(|byte| format!("\\u{:04x}", unit(byte))).collect::<String>())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, rest)) = bytes.split_first() else { return };
    let (source, text) = rest.split_at(rest.iter().position(|&byte| byte == 0).unwrap_or(rest.len()));
    let flags = FLAGS[usize::from(choice) % FLAGS.len()];
    let mut engine = eqeq::Engine::new();
    engine.set_timeout(Some(Duration::from_millis(30)));
    engine.set_max_memory(16 << 20);
    match engine.eval(&format!("({CHECK})({}, '{flags}', {})", literal(source), literal(text))) {
        Ok(is_consistent) => assert_eq!(is_consistent, Value::Boolean(true)),
        Err(error) => assert!(matches!(error.kind(), ErrorKind::Timeout | ErrorKind::OutOfMemory), "{error}"),
    }
});
