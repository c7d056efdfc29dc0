//! What `eqeq audit` says.

use serde_json::json;

use crate::support::{Folder, piped, snapshot};

pub const SCRIPT: &str = "function unused(a) { return a == 1 }
for (const id of [7, '7', null]) {
  if (id == null) continue;
  if (id != 7) console.log('never');
  typeof id == 'string';
}
({ valueOf: () => 2 }) == 1;
try { Object.create(null) == 1 } catch { console.log('threw') }
[5] == 1;
";

#[test]
fn each_comparison_gets_its_verdict() {
    let folder = Folder::with(&[("app.js", SCRIPT)]);
    snapshot("audit", &folder.eqeq(&["audit", "app.js", "--all"]).ok());
    let records = folder.eqeq(&["audit", "--format", "json", "app.js"]).records();
    assert_eq!(records[0], json!({ "type": "output", "text": "threw" }));
    let verdicts: Vec<_> = records[1..].iter().map(|record| record["verdict"].as_str().unwrap()).collect();
    assert_eq!(verdicts, ["not-run", "nullish", "differs", "same", "calls-user-code", "differs", "same"]);
    assert_eq!(
        (&records[3]["runs"], &records[3]["types"]),
        (&json!(2), &json!([["number", "number"], ["string", "number"]]))
    );
}

#[test]
fn check_fails_only_if_the_strict_operator_would_change_something() {
    let status = |code| piped(&["audit", "--check", "-"], code).status;
    assert_eq!(status("1 == 1; undefined == null; 1 == '2'; () => 1 == '1'"), Some(0));
    assert_eq!(status("1 == '1'"), Some(1));
    assert_eq!(status("({ toString: () => 'a' }) == 'b'"), Some(1));
}

#[test]
fn files_after_a_throw_are_still_listed() {
    let folder = Folder::with(&[("a.js", "1 == '1'; throw 0"), ("b.js", "2 == 2")]);
    let run = folder.eqeq(&["audit", "--format=json", "a.js", "b.js"]);
    assert_eq!(
        run.records().iter().map(|record| record["verdict"].clone()).collect::<Vec<_>>(),
        ["differs", "not-run"]
    );
    assert!(run.fails(1).starts_with("Uncaught 0"));
}

fn field_of_each(code: &str, field: &str) -> Vec<serde_json::Value> {
    let records = Folder::with(&[("a.ts", code)]).eqeq(&["audit", ".", "--format", "json"]).records();
    records.iter().map(|record| record[field].clone()).collect()
}

#[test]
fn only_what_is_certain_is_proven() {
    let certain = "typeof x == 'string'; !x != true; +x == 1; x % 2 == -1; `${x}` == x + ''; (x ? 1 : 2) == (y >>> 0); -1n == 2n";
    assert_eq!(field_of_each(certain, "proven"), [true; 7]);
    let uncertain = "-x == 1; x - y == 1; x + 1 == 2; String(x) == ''; (x as string) == ''; x.length == 0; \
        tag`` == ''; typeof x == 1; (x || 1) == 1; [] + 1 == 1; -{} == 1; null == null";
    assert_eq!(field_of_each(uncertain, "proven"), [false; 12]);
}

#[test]
fn the_record_has_the_operators_own_position() {
    let code = "let é;\n(é) // ==\n  /* != */ == void 0";
    let record = &piped(&["audit", "-", "--format", "json"], code).records()[0];
    assert_eq!(
        [&record["operator_line"], &record["operator_column"], &record["verdict"]],
        [&json!(3), &json!(12), &json!("nullish")]
    );
    assert_eq!(field_of_each(code, "operator_column"), [12]);
}

#[test]
fn eslints_comments_excuse_a_place() {
    let code = "a == b // eslint-disable-line\n// eslint-disable-next-line semi, eqeqeq -- why\na == b\n\
        a == b // eslint-disable-line semi\n/* eslint-disable eqeqeq */ a == b /* eslint-enable */; a == b";
    assert_eq!(field_of_each(code, "excused"), [true, true, false, true, false]);
    piped(&["audit", "--check", "-"], "1 == '1' // eslint-disable-line eqeqeq").ok();
}

#[test]
fn a_folder_is_only_read_and_what_does_not_parse_is_skipped() {
    let deep = format!("{}1 == 1{}", "(".repeat(100_000), ")".repeat(100_000));
    let folder = Folder::with(&[
        ("a.tsx", "throw <b>{a == b}</b>"),
        ("bad.js", "\n1 == "),
        ("deep.js", &deep),
        (".gitignore", "built/"),
        ("built/a.js", "1 == 1"),
        ("node_modules/a.js", "1 == 1"),
    ]);
    let run = folder.eqeq(&["audit", "."]);
    assert!(run.err.contains("skipped bad.js: it does not parse, at line 2"), "{}", run.err);
    assert!(run.ok().starts_with("2 comparisons: 2 not-run\n"));
}

#[test]
fn a_fix_changes_only_the_operators_in_any_encoding() {
    let code = "// é == e\nlet n = 1;\nn == 1; n != null; n == '1';\n() => typeof n != 'é'";
    let fixed = "// é == e\nlet n = 1;\nn === 1; n != null; n == '1';\n() => typeof n !== 'é'";
    let saved = |text: &str| {
        let legacy = text.chars().map(|character| character as u8).collect();
        crate::encodings::variants(text).into_iter().chain([("Windows-1252", legacy)])
    };
    for ((name, before), (_, after)) in saved(code).zip(saved(fixed)) {
        let folder = Folder::with(&[]);
        let path = folder.0.path().join("a.js");
        folder.write("a.js", before);
        let mut permissions = path.metadata().unwrap().permissions();
        permissions.set_readonly(cfg!(unix));
        std::fs::set_permissions(&path, permissions.clone()).unwrap();
        assert!(
            folder.eqeq(&["audit", "--fix", "a.js"]).ok().ends_with("Fixed 2 comparisons in 1 file.\n"),
            "{name}"
        );
        assert_eq!(
            (std::fs::read(&path).unwrap(), path.metadata().unwrap().permissions()),
            (after, permissions),
            "{name}"
        );
    }
}

#[test]
fn a_patch_changes_no_file() {
    let code = "console.log(1);\r\n1 == 1";
    let folder = Folder::with(&[("a.js", code)]);
    assert_eq!(
        folder.eqeq(&["audit", "--fix", "--format", "diff", "a.js"]).ok(),
        "--- a/a.js\n+++ b/a.js\n@@ -1,2 +1,2 @@\n console.log(1);\r\n-1 == 1\n\\ No newline at end of file\n+1 === 1\n\\ No newline at end of file\n"
    );
    assert_eq!(folder.read("a.js").unwrap(), code);
}

#[test]
fn runs_count_in_a_module_that_was_imported_before_its_turn() {
    let folder = Folder::with(&[
        ("main.mjs", "import { is } from './lib.mjs'; is(1, '1')"),
        ("lib.mjs", "export const is = (a, b) => a == b; is(1, 1)"),
    ]);
    let run = folder.eqeq(&["audit", "main.mjs", "./lib.mjs", "--format", "json"]);
    assert_eq!([&run.records()[0]["verdict"], &run.records()[0]["runs"]], [&json!("differs"), &json!(2)]);
}
