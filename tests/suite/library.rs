//! The public API.

use std::time::Duration;

use eqeq::{Engine, ErrorKind, Value};

#[test]
fn values_come_back_owned() {
    let mut engine = Engine::new();
    let cases = [
        ("let a = 1", Value::Undefined),
        ("a / 4", Value::Number(0.25)),
        ("null", Value::Null),
        ("2n ** 64n", Value::BigInt("18446744073709551616".into())),
        ("Symbol('s')", Value::Symbol("Symbol(s)".into())),
        ("[a, 'b']", Value::Object("[ 1, 'b' ]".into())),
    ];
    cases.into_iter().for_each(|(code, value)| assert_eq!(engine.eval(code).unwrap(), value));
}

#[test]
fn errors_have_a_kind_a_message_and_a_place() {
    let error = Engine::new().eval("1;\n  null.a").unwrap_err();
    assert_eq!(
        (error.kind(), error.message()),
        (ErrorKind::Uncaught, "TypeError: Cannot read properties of null (reading 'a')")
    );
    assert_eq!(error.location().map(|location| (location.line, location.column)), Some((2, 3)));
    assert_eq!(Engine::new().eval("1 +").unwrap_err().kind(), ErrorKind::Syntax);
    assert_eq!(Engine::new().eval("let a: number").unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn results_can_go_to_another_thread() {
    let explained = Engine::new().explain("[] == 0");
    assert_eq!(std::thread::spawn(move || explained.explanations[0].operator).join().unwrap(), "==");
}

#[test]
fn limits_hold_on_a_small_thread_and_the_engine_goes_on() {
    let work = || {
        let mut engine = Engine::new();
        let depth = engine.eval("var depth = 0; try { (function f() { depth++; f() })() } catch (error) { error instanceof RangeError && depth >= 9000 }");
        assert_eq!(depth.unwrap(), Value::Boolean(true));
        assert_eq!(
            engine
                .eval(&format!("var deep = () => {}1{}; deep().length", "[".repeat(2000), "]".repeat(2000)))
                .unwrap(),
            Value::Number(1.0)
        );
        assert_eq!(engine.eval(&"(".repeat(100_000)).unwrap_err().kind(), ErrorKind::Syntax);

        engine.set_max_memory(8 << 20);
        assert_eq!(
            engine.eval("{ const all = []; for (;;) all.push({}) }").unwrap_err().kind(),
            ErrorKind::OutOfMemory
        );
        assert_eq!(
            engine.eval("for (;;) console.log('x'.repeat(1000))").unwrap_err().kind(),
            ErrorKind::OutOfMemory
        );
        assert!(engine.take_output().len() < 9 << 20);

        engine.set_timeout(Some(Duration::from_millis(100)));
        assert_eq!(engine.eval("for (;;) {}").unwrap_err().kind(), ErrorKind::Timeout);
        let backtracking = engine.eval("/(a+)+$/.test('a'.repeat(60) + 'b')");
        assert_eq!(backtracking.unwrap_err().kind(), ErrorKind::Timeout);
        engine.set_timeout(None);
        assert_eq!(engine.eval("depth > 0").unwrap(), Value::Boolean(true));
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn engines_on_one_thread_have_separate_memory_accounts() {
    let (mut large, mut small) = (Engine::new(), Engine::new());
    small.set_max_memory(4 << 20);
    large.eval("var kept = 'x'.repeat(30e6)").unwrap();
    assert_eq!(small.eval("for (var i = 0; i < 1e5; i++) [i]; i").unwrap(), Value::Number(1e5));
}
