//! What `eqeq audit` says.

use serde_json::json;

use crate::support::{Folder, piped, snapshot};

const SCRIPT: &str = "function unused(a) { return a == 1 }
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
    snapshot("audit", &folder.eqeq(&["audit", "app.js"]).ok());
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
