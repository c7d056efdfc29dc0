//! A program written against the Rust API of this release. It must go on compiling and passing, unedited.

use std::time::Duration;

use eqeq::{Edition, Engine, Error, ErrorKind, Explained, Explanation, Location, Step, Value};

fn can_be_kept_and_sent<T: Clone + std::fmt::Debug + Send + Sync + 'static>(_: &T) {}

#[test]
fn values_and_output() {
    let mut engine: Engine = Engine::default();
    engine.set_timeout(Some(Duration::from_secs(60)));
    engine.set_max_memory(64 << 20);
    let cases = [
        ("console.log('a', 1)", Value::Undefined),
        ("null", Value::Null),
        ("1 < 2", Value::Boolean(true)),
        ("1 / 4", Value::Number(0.25)),
        ("[] + {}", Value::String("[object Object]".to_owned())),
        ("2n", Value::BigInt("2".to_owned())),
        ("Symbol('s')", Value::Symbol("Symbol(s)".to_owned())),
        ("[1]", Value::Object("[ 1 ]".to_owned())),
    ];
    for (code, expected) in cases {
        let value: Result<Value, Error> = engine.eval(code);
        can_be_kept_and_sent(&value);
        assert_eq!(value.unwrap(), expected);
    }
    assert_eq!(engine.take_output(), "a 1\n");
    assert!(format!("{engine:?}").starts_with("Engine"));
}

#[test]
fn errors() {
    let mut engine = Engine::new();
    let error = engine.eval("\n throw new TypeError('no')").unwrap_err();
    assert_eq!((error.kind(), error.message()), (ErrorKind::Uncaught, "TypeError: no"));
    let Location { file, line, column, .. } = error.location().unwrap().clone();
    assert_eq!((file.as_str(), line, column), ("<input>", 2_usize, 2_usize));
    let boxed: Box<dyn std::error::Error + Send + Sync> = Box::new(error);
    assert!(boxed.to_string().starts_with("Uncaught TypeError: no"));

    engine.set_max_memory(4 << 20);
    let mut kind_of = |code| engine.eval(code).unwrap_err().kind();
    assert_eq!(kind_of("1 +"), ErrorKind::Syntax);
    assert_eq!(kind_of("(1).toLocaleString('de')"), ErrorKind::Unsupported);
    assert_eq!(kind_of("'x'.repeat(1e8)"), ErrorKind::OutOfMemory);
    engine.set_timeout(Some(Duration::from_millis(10)));
    let kind = engine.eval("for (;;) {}").unwrap_err().kind();
    assert!(kind == ErrorKind::Timeout && kind != ErrorKind::Interrupted);
}

#[test]
fn explanations() {
    let mut engine = Engine::new();
    assert_eq!(Edition::default(), Edition::Es5);
    engine.set_edition(Edition::Es2026);
    let explained = engine.explain("({ valueOf: () => 1 }) == 1");
    can_be_kept_and_sent(&explained);
    let Explained { result, explanations, .. } = explained;
    assert_eq!(result.unwrap(), Value::Boolean(true));

    let [explanation]: [Explanation; 1] = explanations.try_into().unwrap();
    assert!(explanation.to_string().contains("§7.2.13"));
    assert_eq!(serde_json::to_value(&explanation).unwrap()["operator"], "==");
    let Explanation { location, source, operator, result, threw, steps, notes, .. } = explanation;
    assert_eq!(
        (location.to_string().as_str(), source.as_str()),
        ("<input>:1:1", "({ valueOf: () => 1 }) == 1")
    );
    assert_eq!((operator, result.as_deref(), threw), ("==", Some("true"), None::<String>));
    let _: Vec<String> = notes;

    let Step { operation, inputs, edition, section, step, reason, result, threw, steps, omitted, .. } =
        &steps[0];
    assert_eq!((*operation, *section, *step, *omitted), ("IsLooselyEqual", "7.2.13", Some("12"), 0_u64));
    assert_eq!((edition.to_string().as_str(), inputs[1].as_str()), ("ES2026", "1"));
    assert_eq!((reason.is_empty(), result.as_deref(), threw.is_some()), (false, Some("true"), false));
    assert_eq!((steps[0].hint, steps[0].steps[0].method), (Some("default"), Some("valueOf")));
}
