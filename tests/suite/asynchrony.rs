//! How a run with jobs and timers ends, and what is explained across a suspension.

use std::time::Duration;

use eqeq::{Engine, ErrorKind};

use crate::support::{Folder, eqeq, piped, snapshot_each};

#[test]
fn failures_end_the_run() {
    let codes = [
        "Promise.reject(new Error('lost')); setTimeout(() => console.log('never'))",
        "async function load() {\n  await 0;\n  null.name;\n}\nload()",
        "Promise.reject(42)",
        "setTimeout(() => { throw new TypeError('late') }); setTimeout(() => console.log('never'), 5)",
        "await new Promise(() => {})",
        "function load() { await fetchUser() }",
        "[1].forEach(n => { yield n })",
    ];
    snapshot_each("asynchronous_failures", &["-e"], &codes);
}

#[test]
fn explanations_across_suspensions() {
    let codes = [
        "[] == await Promise.resolve(0)",
        "function* g() { return 1 + (yield) }; const it = g(); it.next(); it.next(null).value",
        "const isAdmin = async () => false; if (isAdmin()) 'open'",
        "const bytes = new Uint8Array(1); bytes[0] = 300",
        "Uint8ClampedArray.of(300, 2.5, '7')",
    ];
    snapshot_each("explanations_across_suspensions", &["explain"], &codes);
}

#[test]
fn a_value_is_printed_before_the_timers_run() {
    assert_eq!(eqeq(&["-p", "setTimeout(() => alert([1, [2]])); 'first'"]).ok(), "first\n1,2\n");
}

#[test]
fn timers_wait_for_the_last_file() {
    let folder =
        Folder::with(&[("a.js", "const tick = setInterval(() => {})"), ("b.js", "clearInterval(tick)")]);
    folder.eqeq(&["a.js", "b.js"]).ok();
}

#[test]
fn under_test_time_jumps_to_each_timer() {
    let code = "const start = Date.now();\nawait new Promise(done => setTimeout(done, 36e5));\nDate.now() - start // => 3600000\n\
        await Promise.reject(new RangeError('no')) // => throws RangeError\n";
    let run = Folder::with(&[("hour.mjs", code), ("tool.config.mjs", "import 'tool'")]).eqeq(&["test"]);
    assert!(run.ok().contains("1 passed"));
}

#[test]
fn a_failed_run_leaves_no_timers_behind() {
    let mut engine = Engine::new();
    engine.set_timeout(Some(Duration::from_millis(50)));
    assert_eq!(engine.eval("setInterval(() => {}, 1e6)").unwrap_err().kind(), ErrorKind::Timeout);
    assert!(engine.eval("1").is_ok());
}

#[test]
fn a_dead_target_is_let_go_and_reported() {
    let code = "const registry = new FinalizationRegistry(name => { console.log(name, reference.deref()); clearInterval(churn) });
        const reference = new WeakRef({}), token = {};
        registry.register(reference.deref(), 'freed');
        registry.register({}, 'withdrawn', token);
        registry.unregister(token);
        const churn = setInterval(() => Array.from({ length: 9999 }, () => ({})))";
    assert_eq!(piped(&["--timeout", "60"], code).ok(), "freed undefined\n");
}
