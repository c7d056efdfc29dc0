//! What a learner sees when something goes wrong.

use crate::support::{Folder, eqeq, piped, snapshot, snapshot_each};

#[test]
fn syntax_errors() {
    snapshot_each(
        "syntax_errors",
        &["-e"],
        &[
            "let x = ;",
            "if (a { b }",
            "f(1, 2",
            "let o = { a: 1 b: 2 }",
            "'unclosed",
            "const 1x = 2",
            "let class = 1",
            "a b",
            "1 = 2",
            "const c;",
            "let a; let a",
            "({ a = 1 })",
            "return 1",
            "a ?? b || c",
            "-2 ** 2",
            "/(/",
            "'use strict'; with (a) {}",
            "function f() {\n  return 1;\n}}",
        ],
    );
}

#[test]
fn pasted_text() {
    snapshot_each("pasted_text", &["-e"], &["console.log(“hi”)", "> 1 + 1", "```js\n1 + 1\n```", "1 – 2"]);
}

#[test]
fn features_that_are_out_are_named() {
    let codes = [
        "process.env.DEBUG == true",
        "localStorage.getItem('seen')",
        "document.querySelector('input').value + 1",
        "require('fs')",
        "new SharedArrayBuffer(1)",
        "(1).toLocaleString('de')",
        "let total: number = 0",
        "function add(a: number, b?: number) {}",
        "const f = (user: User) => user",
        "interface User { name: string }",
        "const id = value as string",
        "function first<T>(list) {}",
        "user!.name",
        "enum Color { Red }",
        "const view = <b>{count + 1}</b>",
        "try { eval('using file = open()') } catch {}",
    ];
    codes
        .iter()
        .for_each(|code| assert!(eqeq(&["-e", code]).fails(1).contains("eqeq does not support"), "{code}"));
    snapshot_each("unsupported_features", &["-e"], &codes);
}

#[test]
fn uncaught_errors() {
    let script = "function inner(user) {\n  return user.name.first;\n}\nconst outer = () => [{}].map(inner);\nconsole.log('before');\nouter();\n";
    snapshot("uncaught_error", &Folder::with(&[("app.js", script)]).eqeq(&["app.js"]).transcript());
    snapshot_each(
        "uncaught_values",
        &["-e"],
        &[
            "throw 'text'",
            "throw { code: 1 }",
            "class Odd extends Error {}; throw new Odd('how')",
            "(function f() { f() })()",
        ],
    );
}

#[test]
fn a_long_line_is_shown_through_a_window() {
    let message = piped(&[], &format!("{0}@{0}", "a = 1; ".repeat(150_000))).fails(1);
    assert!(message.len() < 500 && message.contains(":1:1050001"), "{message}");
}
