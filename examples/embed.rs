//! Explains a comparison from a Rust program: `cargo run --example embed`.

use std::time::Duration;

use eqeq::{Engine, Value};

fn main() -> Result<(), eqeq::Error> {
    let mut engine = Engine::new();
    engine.set_timeout(Some(Duration::from_secs(1)));
    engine.eval("const price = { valueOf() { console.log('asked'); return 5 } }")?;

    let explained = engine.explain("price == '5'");
    assert_eq!(explained.result?, Value::Boolean(true));
    assert_eq!(engine.take_output(), "asked\n");

    let explanation = &explained.explanations[0];
    assert_eq!((explanation.steps[0].section, explanation.steps[0].step), ("11.9.3", Some("9")));
    print!("{explanation}");
    Ok(())
}
