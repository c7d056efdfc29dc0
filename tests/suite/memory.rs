//! Garbage is collected wherever it is made, and watching a script costs no memory.

#![cfg(target_os = "linux")]

use crate::support::piped;

#[track_caller]
fn stays_under(mib: u64, arguments: &[&str], code: &str) {
    let run = piped(arguments, code);
    assert!(run.peak_mib.is_some_and(|peak| (1..mib).contains(&peak)), "{code}: {:?} MiB", run.peak_mib);
    run.ok();
}

#[test]
fn three_million_cycles_anywhere() {
    let churn = "for (var i = 0; i < 3e6; i++) { var a = {}; a.self = a }";
    for place in [
        "CHURN",
        "({ valueOf() { CHURN } }) == 1",
        "[{ toString() { CHURN } }].join()",
        "({ get a() { CHURN } }).a",
    ] {
        stays_under(48, &[], &place.replace("CHURN", churn));
    }
    stays_under(
        48,
        &[],
        "(function f(n) { if (n > 1) return f(n >> 1), f(n - (n >> 1)); const a = {}; a.self = a })(3e6)",
    );
}

#[test]
fn large_strings() {
    stays_under(96, &[], "for (var i = 0; i < 1500; i++) ('x'.repeat(1 << 20) + i).charCodeAt(5)");
}

#[test]
fn a_small_substring_does_not_keep_a_large_string() {
    stays_under(
        96,
        &[],
        "const all = []; for (var i = 0; i < 300; i++) all.push(('x'.repeat(1 << 20) + i).slice(-5000))",
    );
}

#[test]
fn three_million_property_names() {
    stays_under(64, &[], "for (var i = 0; i < 3e6; i++) ({})['name' + i] = i");
}

#[test]
fn eval_in_a_loop() {
    stays_under(
        96,
        &[],
        "for (var i = 0; i < 3e5; i++) eval('(function () { return \"s\" + ' + i + ' })()')",
    );
}

#[test]
fn a_queue_and_a_map_that_stay_small() {
    stays_under(
        48,
        &[],
        "const q = [], m = new Map(), o = {}; for (let i = 0; i < 2e6; i++) { q.push(i); q.shift(); m.set(i, i); m.delete(i - 5); o[i] = i; delete o[i - 5] }",
    );
}

#[test]
fn explaining_and_auditing_a_hot_loop() {
    for command in ["explain", "audit"] {
        stays_under(
            48,
            &[command, "-"],
            "for (var i = 0; i < 2e6; i++) i == '5'; for (i = 0; i < 5e4; i++) eval(i + ' == \"\"')",
        );
    }
}

#[test]
fn a_million_suspensions_and_dead_keys() {
    for code in [
        "for (let i = 0; i < 1e6; i++) await Promise.resolve(i)",
        "for (let i = 0; i < 1e6; i++) try { await Promise.reject([i]) } catch {}",
        "function* count() { for (let i = 0; i < 1e6; i++) yield [i] } for (const item of count());",
        "async function* count() { for (let i = 0; i < 1e6; i++) yield [i] } for await (const item of count());",
        "function* hold() { yield Array(50).fill(0) } for (let i = 0; i < 3e5; i++) hold().next()",
        "const map = new WeakMap(); for (let i = 0; i < 1e6; i++) { const key = {}; map.set(key, [key]) }",
        "const key = {}; for (let i = 0; i < 1e6; i++) { const map = new WeakMap(); map.set(key, [map]) }",
        "for (let i = 0; i < 1e6; i++) clearTimeout(setTimeout(() => {}, 1e6))",
    ] {
        stays_under(48, &[], code);
    }
}

#[test]
fn an_array_with_wide_gaps() {
    stays_under(64, &[], "const a = []; for (let i = 0; i < 5e4; i++) a[i * 700] = i");
}

#[test]
fn an_error_with_a_huge_message() {
    let run = piped(&["--max-memory", "64"], "throw new Error('x'.repeat(5e7))");
    assert!(run.peak_mib < Some(128), "{:?} MiB", run.peak_mib);
    assert!(run.fails(1).starts_with("Uncaught Error: xxx"));
}
