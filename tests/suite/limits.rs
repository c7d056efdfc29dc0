//! No script gets past the limits on time, memory and depth.

use std::time::Duration;

use crate::support::piped;

/// Far enough past a limit of 0.3 s for a busy machine, and far short of what any of the scripts would take.
const LATEST_STOP: Duration = Duration::from_secs(5);

#[test]
fn the_time_limit_holds_everywhere_and_loses_no_output() {
    let endless = [
        "for (;;) {}",
        "(function again() { Promise.resolve().then(again) })()",
        "for (;;) await 0",
        "setTimeout(() => {}, 1e6)",
        "setImmediate(function again() { setImmediate(again) })",
        "(function* () { for (;;) yield })().drop(Infinity).next()",
        "try { for (;;) {} } catch { for (;;) {} } finally { for (;;) {} }",
        "function f() { try { f() } finally { f() } } f()",
        "Array.prototype.indexOf.call({ length: 2 ** 53 }, 1)",
        "Array.prototype.reverse.call({ length: 2 ** 53 })",
        "new Array(2 ** 32 - 1).sort()",
        "new Array(2 ** 32 - 1).join('')",
        "/(a+)+$/.test('a'.repeat(60) + 'b')",
        "/a*a*a*a*b/.test('a'.repeat(5000))",
        "/(?=(a*)*b)/.test('a'.repeat(99))",
        r"RegExp('[' + '[\\p{L}--\\p{Lu}]&&'.repeat(13000) + 'a]', 'iv').test('a'); for (;;);",
        "3n ** 200000000n",
        "(1n << 400000000n) / ((1n << 200000000n) - 3n)",
        "BigInt('7'.repeat(5e7))",
        "(1n << 200000000n).toString()",
        "let [...all] = { [Symbol.iterator]: () => ({ next() { for (;;); } }) }",
        "let x = 1n << 50000000n; for (;;) x + x",
        "let a = []; for (let i = 0; i < 60; i++) a = [a, a]; a.flat(Infinity)",
    ];
    for code in endless {
        let run = piped(&["--timeout", "0.3"], &format!("console.log('before'); {code}"));
        assert_eq!(run.out, "before\n", "{code}");
        assert!(run.status == Some(3) && run.err.contains("--timeout"), "{code}: {run:?}");
        assert!(run.elapsed < LATEST_STOP, "{code}: it stopped after {:?}", run.elapsed);
    }
}

#[test]
fn the_memory_limit_holds_everywhere_within_twice_itself() {
    let greedy = [
        "try { const all = []; for (;;) all.push({}) } catch {} finally { console.log('ran') }",
        "new Array(1e9).fill(0)",
        "Array.from({ length: 1e9 })",
        "'x'.repeat(4e8)",
        "let s = 'x'; for (;;) { s += s; s[0] }",
        "let s = ''; for (;;) s += 'abcdefghijklmnopqrstuvwxyz'",
        "const map = new Map(); for (let i = 0; ; i++) map.set(i, i)",
        "const o = {}; for (let i = 0; ; i++) o['k' + i] = i",
        "let f = () => 0; for (;;) { const g = f; f = () => g }",
        "const f = Function('f', `var ${Array.from({ length: 20000 }, (_, i) => 'v' + i)}; f(f)`); f(f)",
        "1n << 1000000000n",
        "'x'.repeat(2e7).split('')",
        "Object.keys('x'.repeat(2e7))",
        "let a = ['x'.repeat(1000)]; for (let i = 0; i < 40; i++) a = [a, a]; JSON.stringify(a)",
        "let a = [1]; for (let i = 0; i < 40; i++) a = [a, a]; console.dir(a, { depth: null })",
        "JSON.parse('[' + '{},'.repeat(5e6) + '{}]')",
        "for (let i = 0; ; i++) Symbol.for('s' + i)",
        "const all = []; for (let i = 0; ; i++) all.push(Function('a', 'return a.b.c + ' + i)), all[i]({ b: {} })",
        "eval('1+'.repeat(1e7) + '1')",
        "'a'.repeat(1e6).replace(/a/g, '$`')",
        "/(?:a|b)*c/.test('ab'.repeat(4e6))",
        r"const all = []; for (let i = 0; ; i++) all.push(RegExp('\\p{L}' + i, 'u')), all[i].test('a')",
        r"RegExp('\\p{L}'.repeat(50000), 'u').test('a')",
        "const all = []; for (;;) all.push(Function('return [' + '1,'.repeat(1e4) + ']'))",
        "eval('with ({}) '.repeat(2000) + '{' + 'Math;'.repeat(8000) + '}')",
        "[...{ [Symbol.iterator]: () => ({ next: () => ({}) }) }]",
    ];
    for code in greedy {
        let run = piped(&["--max-memory", "64"], &format!("console.log('before'); {code}"));
        assert!(
            run.status == Some(3) && run.err.contains("--max-memory") && run.out == "before\n",
            "{code}: {run:?}"
        );
        #[cfg(target_os = "linux")]
        assert!(run.peak_mib.is_some_and(|peak| peak <= 128), "{code}: {:?} MiB", run.peak_mib);
    }
}

#[test]
fn a_syntax_tree_counts_against_the_memory_limit() {
    let run = piped(&["--max-memory", "64"], &"a = [1];".repeat(1_000_000));
    #[cfg(target_os = "linux")]
    assert!(run.peak_mib.is_some_and(|peak| peak <= 128), "{:?} MiB", run.peak_mib);
    assert!(run.fails(3).contains("--max-memory"));
}

fn caught(code: &str) -> String {
    piped(
        &[],
        &format!("try {{ {code}; console.log('finished') }} catch (error) {{ console.log(error.name) }}"),
    )
    .transcript()
}

const DEEP_ARRAY: &str = "let a = []; for (let i = 0; i < 1e5; i++) a = [a]";

#[test]
fn runaway_recursion_is_a_range_error() {
    let runaways = [
        "(function f() { f() })()",
        "const a = { valueOf() { return a == 1 } }; a == 1",
        "const a = { get b() { return this.b } }; a.b",
        "class A { a = new A() }; new A()",
        "const code = 'eval(code)'; eval(code)",
        "DEEP; a.join()",
        "DEEP; a.flat(Infinity)",
        "DEEP; JSON.stringify(a)",
        "DEEP; console.dir(a, { depth: null })",
        "JSON.parse('['.repeat(1e5))",
        "JSON.parse('[1, 2]', function (key, value) { this[1] = [1, 2]; return value })",
        "let p = {}; for (let i = 0; i < 1e5; i++) p = new Proxy(p, {}); p.a",
        "const p = new Proxy({}, { getPrototypeOf: () => p }); p instanceof Object",
        "const o = {}; Object.setPrototypeOf(o, new Proxy(o, {})); o.a",
        "let f = () => {}; for (let i = 0; i < 1e5; i++) f = f.bind(); f()",
    ];
    runaways
        .iter()
        .for_each(|code| assert_eq!(caught(&code.replace("DEEP", DEEP_ARRAY)), "RangeError\n", "{code}"));
}

#[test]
fn what_would_be_too_large_is_a_range_error() {
    let excesses = [
        "'x'.repeat(2 ** 30)",
        "'x'.padEnd(2 ** 40)",
        "let s = 'x'; for (;;) s += s",
        "new Array(2 ** 32)",
        "new Array(2 ** 32 - 1).join('ab')",
        "2n ** 10000000000n",
        "1n << 10000000000n",
        "Math.max.apply(null, { length: 2 ** 40 })",
    ];
    excesses.iter().for_each(|code| assert_eq!(caught(code), "RangeError\n", "{code}"));
}

#[test]
fn long_chains_need_no_depth() {
    let chains = [
        "let depth = 0; (function f() { if (++depth < 9000) f() })()",
        "let o = {}; for (let i = 0; i < 2e5; i++) o = Object.create(o); o.a; o instanceof Object; for (const k in o); '' + o",
        "let s = ''; for (let i = 0; i < 1e6; i++) s = i % 2 ? s + 'ab' : 'ab' + s; s[5]",
        "let list = null; for (let i = 0; i < 1e6; i++) list = { list }",
    ];
    chains.iter().for_each(|code| assert_eq!(caught(code), "finished\n", "{code}"));
    let flat = [
        (format!("console.log(0{})", "+1".repeat(100_000)), "100000\n"),
        (format!("{} console.log('last')", "if (false) {} else ".repeat(50_000)), "last\n"),
        (format!("const a = {{ b: () => a }}; console.log(a{} === a)", ".b()".repeat(50_000)), "true\n"),
        (format!("console.log(0{})", " || 0".repeat(100_000)), "0\n"),
    ];
    flat.iter().for_each(|(code, printed)| assert_eq!(piped(&[], code).ok(), *printed));
}

#[test]
fn a_long_chain_can_be_explained_and_audited() {
    for (command, link) in [("explain", "+1"), ("audit", "==1")] {
        let records = piped(&[command, "--format", "json", "-"], &format!("'a'{}", link.repeat(20_000))).ok();
        assert_eq!(records.lines().count(), 20_000);
        assert!(records.lines().all(|record| record.len() < 2000));
    }
}

#[test]
fn deep_source_runs_to_a_thousand_levels_and_is_then_a_syntax_error() {
    let nestings = [
        ("(", "1", ")"),
        ("[", "1", "]"),
        ("{", "1", "}"),
        ("!", "1", ""),
        ("x = ", "1", ""),
        ("1 ? 1 : ", "1", ""),
        ("1 ** ", "1", ""),
        ("if (1) ", "1", ""),
        ("(() => ", "1", ")()"),
        ("`${", "1", "}`"),
        ("String(", "1", ")"),
    ];
    for (open, middle, close) in nestings {
        let nested = |depth| format!("{}{middle}{}", open.repeat(depth), close.repeat(depth));
        piped(&[], &nested(1000)).ok();
        assert!(piped(&[], &nested(200_000)).fails(1).contains("the limit is 5000 levels"), "{open}");
    }
    let pattern = |depth| format!("var {0}a{1} = {0}1{1}", "[".repeat(depth), "]".repeat(depth));
    piped(&[], &pattern(1000)).ok();
    assert!(piped(&[], &pattern(200_000)).fails(1).contains("the limit is"));
}

#[test]
fn a_deep_regular_expression_is_a_syntax_error() {
    assert_eq!(caught("new RegExp('('.repeat(30000) + ')'.repeat(30000))"), "SyntaxError\n");
    assert_eq!(caught("new RegExp('a|'.repeat(30000)).test('b')"), "finished\n");
    assert_eq!(caught("new RegExp('a|'.repeat(1e6))"), "SyntaxError\n");
}

/// Each would take many times the limit, if it were quadratic.
#[test]
fn draining_from_the_front_is_linear() {
    let drain = "while (a.length) a.shift()";
    for code in [
        format!("const a = new Array(4e5); for (let i = 0; i < 2e5; i++) a[i] = i; {drain}"),
        format!("const a = []; for (let i = 2e5; i--;) a[i] = i; {drain}"),
        format!("Object.create(new Proxy({{}}, {{}})); const a = Array(2e5).fill(0); {drain}"),
        format!("Array.prototype[0] = 1; delete Array.prototype[0]; const a = Array(2e5).fill(0); {drain}"),
        r"let s = ('w'.repeat(99) + ' ').repeat(2e5); while (s) s = s.replace(/^\w+\s/, '')".into(),
        "const word = 'w'.repeat(100); let s = word.repeat(2e5); while (s) s = s.replace(word, '')".into(),
        r"const s = '\u0316\u0301'.repeat(3e5); s.localeCompare(s + 'a'); ('a' + s).localeCompare('A' + s)"
            .into(),
        r"const s = '\u0e40\u0cc6\u0cc2'.repeat(5e5), t = '\u0e40'.repeat(1e6); s.localeCompare(s + 'a'); t.localeCompare(t + 'a')"
            .into(),
    ] {
        piped(&["--timeout", "60"], &code).ok();
    }
}
