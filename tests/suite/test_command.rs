//! `eqeq test`

use crate::support::{BINARY, Folder, MOST_TIME, command, eqeq, files_in, root, snapshot};

#[test]
fn the_examples_pass() {
    let report = eqeq(&["test", root().join("examples").to_str().unwrap()]).ok();
    assert!(
        report.ends_with(&format!("\n{} passed, 0 failed\n", files_in("examples", "js").len())),
        "{report}"
    );
}

#[test]
fn every_kind_of_failure_is_reported_in_order() {
    let folder = Folder::with(&[
        ("a-hangs.js", "while (true) {}"),
        ("changed.js", "console.log('one'); console.log('two')"),
        ("changed.snap", "one\n2\n"),
        ("checks-nothing.js", "console.log(1)"),
        ("never-ran.js", "if (false) 1; // => 1\nlet a; // => 2\n"),
        (
            "passes.js",
            "'a' + 1 // => \"a1\"\n;[1, 'b'] // -> [1, \"b\"]\nnull.a; // => throws TypeError\n`it's`; // => 'it\\'s'\n",
        ),
        ("throws.js", "1; // => 1\nnope;"),
        ("wrong.js", "'2' + 2; // => 4\n1; // => throws TypeError\n'1'; // => 1\n"),
        (".hidden/skipped.js", "nope"),
        ("node_modules/skipped.js", "nope"),
    ]);
    snapshot("test_failures", &folder.eqeq(&["test", "--timeout", "1"]).transcript());
    assert_eq!(
        (folder.read("changed.snap").as_deref(), folder.read("checks-nothing.snap")),
        (Some("one\n2\n"), None)
    );
}

#[test]
fn finding_no_scripts_is_a_failure() {
    let run = Folder::with(&[]).eqeq(&["test"]);
    assert_eq!(run.out, "0 passed, 0 failed\n");
    assert!(run.fails(1).contains("no .js scripts"));
}

#[test]
fn update_records_the_output_and_the_first_line_of_an_error() {
    let folder =
        Folder::with(&[("a.js", "console.log([1]); console.error('warned'); throw new Error('one\\ntwo')")]);
    assert_eq!(
        folder.eqeq(&["test", "--update"]).ok(),
        "updated a.js\n    the snapshot records an error: Uncaught Error: one\n1 passed, 0 failed\n"
    );
    assert_eq!(folder.read("a.snap").unwrap(), "[ 1 ]\nwarned\nUncaught Error: one\n");
    assert_eq!(folder.eqeq(&["test"]).ok(), "ok      a.js\n1 passed, 0 failed\n");
}

/// Users' snapshots hold these values, so they must never change. The random numbers are SplitMix64's from seed 0.
#[test]
fn the_clock_and_the_random_numbers_are_fixed() {
    let expected =
        [0xE220_A839_7B1D_CDAF_u64, 0x6E78_9E6A_A1B9_65F4].map(|bits| (bits >> 11) as f64 / 2_f64.powi(53));
    let snapshot = format!("2000-01-01T00:00:00.000Z 0 {} {}\n", expected[0], expected[1]);
    let folder = Folder::with(&[
        ("a.js", "console.log(new Date(), new Date().getHours(), Math.random(), Math.random())"),
        ("a.snap", &snapshot),
    ]);
    crate::support::run(command(BINARY, &["test"]).env("TZ", "JST-9").current_dir(&folder.0), b"").ok();
}

#[test]
fn any_output_can_be_read_back_but_an_unsupported_feature_is_never_recorded() {
    let folder = Folder::with(&[
        ("a.js", r"console.log('a\0b\0')"),
        ("b.js", r"console.log('\ufeff')"),
        ("c.js", "let a: number"),
    ]);
    for arguments in [&["test", "--update"][..], &["test"]] {
        assert!(folder.eqeq(arguments).out.ends_with("2 passed, 1 failed\n"));
    }
    assert_eq!(folder.read("c.snap"), None);
}

#[test]
fn an_interrupted_update_leaves_each_snapshot_old_or_new() {
    let (folder, new) = (Folder::with(&[]), format!("{}\n", "x".repeat(1 << 20)));
    let names: Vec<String> = (0..40).map(|number| format!("{number:02}")).collect();
    for name in &names {
        folder.write(&format!("{name}.js"), "console.log('x'.repeat(1 << 20))");
        folder.write(&format!("{name}.snap"), "old\n");
    }
    let mut child = command(BINARY, &["test", "--update"])
        .current_dir(&folder.0)
        .stdout(std::process::Stdio::null())
        .spawn()
        .unwrap();
    let is_new = |name: &String| {
        let text = folder.read(&format!("{name}.snap")).unwrap();
        assert!(text == "old\n" || text == new, "{name}.snap has {} bytes", text.len());
        text == new
    };
    let start = std::time::Instant::now();
    while names.iter().filter(|name| is_new(name)).count() < 3
        && child.try_wait().unwrap().is_none()
        && start.elapsed() < MOST_TIME
    {}
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(names.iter().filter(|name| is_new(name)).count() >= 3);
}

#[test]
fn what_eqeq_cannot_run_is_never_recorded() {
    let codes = [
        "Intl.NumberFormat",
        "try { Intl } catch {}",
        "Intl; // => throws",
        "prompt()",
        "import 'fs'",
        "1 +",
        "1 + // => 1",
    ];
    for code in codes {
        let folder = Folder::with(&[("a.js", code)]);
        let run = folder.eqeq(&["test", "--update"]);
        assert!(!run.out.contains("no // => assertion"), "{}", run.out);
        assert_eq!((run.status, folder.read("a.snap")), (Some(1), None), "{code}");
    }
}

#[test]
#[cfg(unix)]
fn a_dangling_link_is_not_replaced() {
    let folder = Folder::with(&[("a.js", "console.log(1)")]);
    let link = folder.0.path().join("a.snap");
    std::os::unix::fs::symlink("gone/a.snap", &link).unwrap();
    assert!(folder.eqeq(&["test", "--update"]).out.contains("a.snap is a link"));
    assert!(link.is_symlink());
}

/// Each has an 8 in what it expects, and must fail with a 9 there.
#[track_caller]
fn each_is_checked(arguments: &[&str], codes: &[&str]) {
    for code in codes {
        let position = code.rfind('8').unwrap();
        let wrong = format!("{}9{}", &code[..position], &code[position + 1..]);
        let run = Folder::with(&[("right.js", code), ("wrong.js", &wrong)]).eqeq(arguments);
        assert!(run.out.starts_with("ok      right.js\nFAILED  wrong.js"), "{code}\n{}", run.out);
    }
}

#[test]
fn arrows_as_tutorials_write_them() {
    each_is_checked(
        &["test"],
        &[
            "console.log(8); // => 8",
            "console.log(1); // => undefined\n8 // => 8",
            "console.log('8'); // => '8'",
            "console.log('n:', [8]); // => n: [8]",
            "const x = 1 + '8'; // => \"18\"",
            "const [x] = await Array.of(8); // => [8]",
            "({ a: [1], b: 8 });\n// => {\n//   b: 8,\n//   a: [1],\n// }",
            "2 ** 3; // => 8 because it is cubed",
            "2 ** 3; // => 8 (a number)",
            "({ a: 8 }); // => {\"a\":8}",
            "8e21; // => 8e21",
            "typeof 1 + 8; // => number8",
            "[1, { a: 8 }]; // => Array [1, Object { a: 8 }]",
            "new Map([[1, 8]]); // => Map { 1 → 8 }",
            "null.a; // => TypeError\n8 // => 8",
            "null[8]; // => Uncaught TypeError: Cannot read properties of null (reading '8')",
            "null.a; // => Uncaught TypeError: …\n8 // => 8",
        ],
    );
}

#[test]
fn the_other_styles_with_the_flag() {
    let marks = ["", "→", "⇒", ">", "-->", "Output:", "Expected output:"];
    let codes = marks.map(|mark| [format!("console.log(8); // {mark} 8"), format!("4 + 4;\n// {mark} 8")]);
    let mut codes: Vec<&str> = codes.iter().flatten().map(String::as_str).collect();
    codes.extend([
        "4 + 4 /* => 8 */",
        "for (const n of [7, 8]) {\n  console.log(n);\n}\n\n// Expected output: 7\n// Expected output: 8",
        "[7, 8].forEach(n => console.log(`n: ${n}`));\n// Output:\n// n: 7\n// n: 8",
        "for (const n of [7, 8]) console.log(n); // 7, 8",
        "Promise.resolve(8).then(console.log);\n// Expected output: 8",
        "let n = 1; // 1 is where we start\nn++; // true to form\n// 2 apples\nconsole.log('a', 8); // \"a\" 8",
    ]);
    each_is_checked(&["test", "--comments", "all"], &codes);
}

#[test]
fn a_string_is_not_the_number_that_it_spells() {
    for code in [
        "console.log(8); // => '8'",
        "'8'; // => 8",
        "console.log('8.0'); // => 8",
        "8; // => 8, 9",
        "true; // => true && false",
        "String(true); // => true",
        "console.log('a'); // => a, b",
        "null.a; // => RangeError",
    ] {
        assert_eq!(Folder::with(&[("a.js", code)]).eqeq(&["test"]).status, Some(1), "{code}");
    }
}

#[test]
fn the_summary_counts_what_was_and_was_not_checked() {
    let folder =
        Folder::with(&[("a.js", "1; // => 1\n2; // => 2\n3; // 4\n5; // Output: 6\n7; // just prose")]);
    let expected = "ok      a.js\n2 comments look like results and were not checked (use --comments all)\n2 assertions checked\n1 passed, 0 failed\n";
    assert_eq!(folder.eqeq(&["test"]).ok(), expected);
}

#[test]
fn lessons_and_merged_lines() {
    eqeq(&["test", root().join("examples/lesson.md").to_str().unwrap()]).ok();
    let lesson = "# Sums\n\n```js\nvar n = 1;\nnope;\n```\n\n- In a list:\n\n  ```javascript\n  const n = await '2';\n  n + 2; // 4\n  ```\n\n```python\nprint(1)\n```\n";
    let folder = Folder::with(&[
        ("sums.md", lesson),
        ("merged.js", "\"a\" + 1 // => \"a1\"\n[1] == 1 // => true\n"),
        ("empty.md", "Prose."),
    ]);
    let transcripts = [&["test", "sums.md", "empty.md", "."][..], &["explain", "sums.md"]]
        .map(|arguments| folder.eqeq(arguments).transcript());
    snapshot("lessons", &transcripts.join("\n"));
}

#[test]
fn a_claim_that_is_only_close_fails() {
    let cases = [
        ("0.2; // => 0.1 approx", "0.123; // => 0.12 approx"),
        ("0.1 + 0.2; // => 0.3, with no approximation", "2 / 3; // => 0.67 (approximately)"),
        (r#""a\\b"; // => "a\b""#, r#""a\b\v\ud800"; // => "a\x08\u{b}\uD800""#),
        (r#"console.log("a\\b"); // => "a\b""#, r#"console.log("a\\b"); // => a\b"#),
        ("/1.0/; // => /1/", "[/[/']1.0/g]; // => [/[/']1.0/g]"),
        ("Symbol('1.0'); // => Symbol(1)", "Symbol(\"it's\"); // => Symbol(it's)"),
        ("console.log('007', 2); // => 7 2", "console.log('007', 2.5); // => 007, 2.50"),
        ("console.log('1.0', [1]); // => 1 [1]", "console.log('n: ', [1], ''); // => n: [1]"),
        ("[1,2]; // => [1,2", "[1,2]; // => [1,2] (see below"),
        ("'ab'; // => 'ab", "'ab'; // => 'ab', and that's all"),
        ("[1]; // => [1].length", "[1]; // => [1]. Good"),
        (
            "(() => { throw Error('v1.0') })(); // => Error: v1",
            "(() => { throw Error('\"a\"') })(); // => Error: 'a'.",
        ),
    ];
    for (wrong, right) in cases {
        let run = Folder::with(&[("right.js", right), ("wrong.js", wrong)]).eqeq(&["test"]);
        assert!(run.out.starts_with("ok      right.js\nFAILED  wrong.js"), "{wrong}\n{}", run.out);
    }
}

#[test]
fn what_looks_like_code_or_a_claim_is_checked_or_counted() {
    let lesson = "<!-- prettier-ignore -->
```js
console.log(typeof 1) // string
console.log(typeof 1, typeof '') // number, string
console.log('Ada') // Ada
console.log('Ada') // Grace
```

````smart
```js
1 // 2
```
````

Text.

    ```js
    1 // 2
    ```

```
console.log(1) // 2
```

<!-- eqeq skip -->
```js
1 // 2
```
";
    snapshot("lesson_omissions", &Folder::with(&[("a.md", lesson)]).eqeq(&["test", "a.md"]).transcript());
}

#[test]
fn a_claim_after_a_verb_is_checked_or_counted() {
    let lesson = "```js\n1 + 1; // gives 2\n1 + '1'; // evaluates to 2\nlet x = 1 + '1'; // x is 2\n```";
    let report = Folder::with(&[("a.md", lesson)]).eqeq(&["test", "a.md"]).out;
    assert!(report.contains("not checked: lines 3, 4") && report.contains("1 assertion checked"), "{report}");
}

#[test]
fn no_way_to_write_a_false_claim_passes_in_silence() {
    let fenced = |code: &str| format!("```js\n1 // 1\n{code}\n```");
    let lessons =
        ["1 + 1 // Result: 3", "1 + 1 // = 3", "1 == 1 // false!", "1 == 1 // False", "1 + 1 /// => 3"]
            .map(fenced);
    let in_html = fenced("") + "\n\n<pre><code class=\"language-js\">1 // => 2</code></pre>";
    for lesson in lessons.iter().chain([&in_html]) {
        let run = Folder::with(&[("a.md", lesson)]).eqeq(&["test", "a.md"]);
        assert!(run.status == Some(1) || run.out.contains("not checked"), "{lesson}\n{run:?}");
    }
    assert!(Folder::with(&[("a.ts", "1 // => 2")]).eqeq(&["test"]).err.contains("skipped a.ts"));
}

#[test]
fn a_long_lesson_needs_little_memory() {
    let folder = Folder::with(&[("a.md", &"```js\n1 + 1 // 2\n```\n\n".repeat(20_000))]);
    let run = folder.eqeq(&["test", "a.md"]);
    assert!(run.peak_mib < Some(150), "{:?}", run.peak_mib);
    assert!(run.ok().contains("20000 assertions checked"));
}

#[test]
fn a_script_and_a_module_of_one_name_each_have_a_snapshot() {
    let folder = Folder::with(&[
        ("b.js", "console.log(1)"),
        ("b.mjs", "console.log(2) // -> 2"),
        ("b.snap", "2\n"),
        ("old.mjs", "console.log(3)"),
        ("old.snap", "3\n"),
        ("settings.mjs", "export default {}"),
    ]);
    let run = folder.eqeq(&["test"]);
    assert!(
        run.out.contains("ok      b.mjs\nok      old.mjs\n") && run.err.contains("skipped settings.mjs"),
        "{run:?}"
    );
    folder.eqeq(&["test", "--update"]).ok();
    let stored = ["b.snap", "b.mjs.snap", "old.snap"].map(|name| folder.read(name).unwrap());
    assert_eq!((stored, folder.read("old.mjs.snap")), (["1\n", "2\n", "3\n"].map(String::from), None));
    folder.eqeq(&["test"]).ok();
}

#[test]
#[cfg(unix)]
fn an_update_follows_no_link_out_of_the_folder() {
    let folder =
        Folder::with(&[("in/s.js", "console.log(1)"), ("out.snap", "precious"), ("in/notes", "precious")]);
    for target in ["../out.snap", "notes"] {
        let link = folder.0.path().join("in/s.snap");
        std::os::unix::fs::symlink(target, &link).unwrap();
        assert!(folder.eqeq(&["test", "--update", "in"]).out.contains("s.snap is a link"));
        assert_eq!(folder.read("in/s.snap").unwrap(), "precious");
        std::fs::remove_file(link).unwrap();
    }
}

const BOOK: &str = r#"````smart header="A note"
```js run
*!*
alert([4, 5]); // [4, 5]
*/!*
for (const n of [4, 5]) alert(n); // 4, then 5
```
````
- An item
        ```js
        let name = *!*"Ada"*/!*;
        alert(name); // Ada
        ```
```js
console.log(name + "!"); // Ada! (from the block above)
null.x; // Error, there is no object
```
```js
for (a ... b) {}
```
```js
alert(1); // 1
alert(nobody); // Bob
```
```js
while (true) {}
```
```js
alert(prompt("Age?") + 1); // 11
```
```js
throw new Error("Whoops");
```
"#;

#[test]
fn lenient_checks_what_it_can_and_counts_the_rest() {
    let folder =
        Folder::with(&[("book/a/one.md", BOOK), ("book/README.md", "No code."), ("book/b.js", "nope")]);
    snapshot("lenient", &folder.eqeq(&["test", "--lenient", "--lessons", "book"]).ok());
    let records =
        folder.eqeq(&["test", "--lenient", "--format=json", "--input", "1", "book/a/one.md"]).records();
    let claims: Vec<String> = records
        .iter()
        .filter(|it| it["type"] == "claim")
        .map(|it| format!("{} {}", it["line"], it["status"].as_str().unwrap()))
        .collect();
    assert_eq!(
        claims.join(", "),
        "4 passed, 6 passed, 12 passed, 15 passed, 16 passed, 22 passed, 23 skipped, 29 passed"
    );
}

#[test]
fn lenient_still_fails_a_wrong_value_and_an_error_that_was_not_predicted() {
    for (right, wrong) in [
        ("// [4, 5]", "// [45]"),
        ("then 5", "then 6"),
        ("// Ada\n", "// Bob\n"),
        ("Ada! (", "Bob! ("),
        ("// 1\n", "// 1, 2\n"),
        (" // Error, there is no object", ""),
    ] {
        let folder = Folder::with(&[("one.md", &BOOK.replacen(right, wrong, 1))]);
        assert_eq!(folder.eqeq(&["test", "--lenient", "one.md"]).status, Some(1), "{wrong}");
    }
}

#[test]
fn an_assertion_may_run_inside_another() {
    let code = "class A { constructor() {\nconsole.log(1); // => 1\n} }\nfor (let i = 0; i < 2; i++) new A(); // => 1 1";
    Folder::with(&[("a.js", &format!("{code}\nnew A(); // => 1"))]).eqeq(&["test"]).ok();
}

#[test]
fn lenient_reads_a_value_without_its_label_and_an_error_that_is_marked_twice() {
    let lesson = "```js\nalert('Size: ' + 2); // 2\nfunction f() {\n  null.x; // the error is here\n}\nf(); // TypeError\n```\n";
    let status = |lesson: &str| Folder::with(&[("a.md", lesson)]).eqeq(&["test", "--lenient", "a.md"]).status;
    assert_eq!(status(lesson), Some(0));
    assert_eq!(status(&lesson.replace("// 2", "// 3")), Some(1));
    assert_eq!(status(&lesson.replace("null.x", "1")), Some(1));
}

#[test]
fn lenient_keeps_the_quotes_and_brackets_of_a_value_that_is_not_printed() {
    for code in ["'5' * 1; // => \"5\"", "[] + []; // []", "+[]; // [0]", "[1, [2]].flat(); // [1, [2]]"] {
        Folder::with(&[("a.md", &format!("```js\n{code}\n```"))])
            .eqeq(&["test", "--lenient", "a.md"])
            .fails(1);
    }
}

#[test]
fn lenient_skips_an_undeclared_name_in_a_claim_that_awaits() {
    let lesson = "```js\nresult = await nobody.next(); // 1\n```";
    let report = Folder::with(&[("a.md", lesson)]).eqeq(&["test", "--lenient", "a.md"]).ok();
    assert!(report.contains("uses a name that it does not declare"), "{report}");
}

#[test]
fn lenient_tells_a_wrong_sentence_from_prose() {
    let status = |code: &str| {
        Folder::with(&[("a.md", &format!("```js\n{code}\n```\n"))])
            .eqeq(&["test", "--lenient", "a.md"])
            .status
    };
    assert_eq!(status("alert('Power is ' + 100 + 'W'); // Power is 101W"), Some(1));
    assert_eq!(status("alert('Hello, Ann'); // Hello, Bob"), Some(1));
    assert_eq!(status("alert('Hello, Ann'); // greets the first user\nalert(1); // 1"), Some(0));
    assert_eq!(status("let user = { name: 'Ann' };\n\n// Expected: Ann\nalert(user.name); // Ann"), Some(0));
}

#[test]
fn lenient_runs_a_fence_with_no_language_if_it_looks_like_javascript() {
    let lesson = "```{test: wrap}\nconsole.log(8 * null)\n// → 0\n```\n\n```\n$ node a.js\n```\n";
    let run = |lesson: &str| Folder::with(&[("a.md", lesson)]).eqeq(&["test", "--lenient", "a.md"]);
    let report = run(lesson).ok();
    assert!(report.contains("1 assertion checked") && !report.contains("not checked"), "{report}");
    run(&lesson.replace("→ 0", "→ 8")).fails(1);
}
