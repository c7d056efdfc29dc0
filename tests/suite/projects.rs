//! `eqeq audit --run`, on the small projects in `tests/projects`. They need Node, and `npm ci` in `web/`.
#![cfg(unix)]

use std::{fs, os::unix::fs::symlink, process::Command, time::Instant};

use crate::support::{BINARY, Folder, MOST_TIME, Run, command, root, run, snapshot};

/// The copy goes in a folder of its own, which must be empty afterwards.
fn audit(folder: &Folder, arguments: &[&str]) -> Run {
    audit_with(command(BINARY, &[]).current_dir(&folder.0), arguments)
}

pub fn audit_with(eqeq: &mut Command, arguments: &[&str]) -> Run {
    let scratch = Folder::with(&[]);
    let done = run(eqeq.arg("audit").args(arguments).env("TMPDIR", scratch.0.path()), b"");
    let names =
        fs::read_dir(&scratch.0).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    assert_eq!(names.filter(|name| name.starts_with("eqeq")).count(), 0);
    done
}

/// Each comparison has its verdict in a comment, with `, fixed` if `--fix` rewrites it.
fn check_project(name: &str) {
    let (original, folder) = (root().join("tests/projects").join(name), Folder::with(&[]));
    let mut sources = Vec::new();
    for entry in walkdir::WalkDir::new(&original).sort_by_file_name().into_iter().map(Result::unwrap) {
        let Ok(text) = fs::read_to_string(entry.path()) else { continue };
        let name = entry.path().strip_prefix(&original).unwrap().to_str().unwrap().to_owned();
        folder.write(&name, &text);
        sources.extend(name.starts_with("src/").then_some((name, text)));
    }
    if name != "node" {
        symlink(root().join("web/node_modules"), folder.0.path().join("node_modules")).unwrap();
    }

    let audited = audit(&folder, &["src", "--run", "npm test", "--format", "json", "--fix"]);
    let found: Vec<String> = audited
        .records()
        .iter()
        .map(|it| format!("{} {} {}", it["file"], it["line"], it["verdict"]))
        .collect();
    audited.ok();
    let mut expected = Vec::new();
    for (name, text) in &sources {
        let mut fixed = String::new();
        for (index, line) in text.lines().enumerate() {
            let comment = line.split_once(" // ").map(|(_, comment)| comment);
            expected.extend(
                comment.map(|it| format!("{name:?} {} {:?}", index + 1, it.trim_end_matches(", fixed"))),
            );
            fixed += &if line.ends_with(", fixed") {
                line.replace(" == ", " === ").replace(" != ", " !== ")
            } else {
                line.into()
            };
            fixed.push('\n');
        }
        assert_eq!(folder.read(name).unwrap(), fixed);
    }
    assert_eq!(found, expected);
    run(command("npm", &["test"]).current_dir(&folder.0), b"").ok();
}

#[test]
#[ignore = "needs Node 20"]
fn under_nodes_own_runner_with_a_child_and_a_worker() {
    check_project("node");
}

#[test]
#[ignore = "needs Node 20 and npm ci"]
fn under_mocha() {
    check_project("mocha");
}

#[test]
#[ignore = "needs Node 20 and npm ci"]
fn under_jest_with_typescript() {
    check_project("jest");
}

#[test]
#[ignore = "needs Node 20 and npm ci"]
fn under_vitest_with_jsx() {
    check_project("vitest");
}

#[test]
#[ignore = "needs Node 20"]
fn instrumented_code_behaves_the_same() {
    let folder = Folder::with(&[("a.js", include_str!("../node/awkward_comparisons.js"))]);
    let expected = run(command("node", &["a.js"]).current_dir(&folder.0), b"").ok();
    let audited = audit(&folder, &["a.js", "--run", "node a.js"]);
    assert_eq!(audited.err, expected);
    assert!(!audited.ok().contains("not-run"));
}

#[test]
#[ignore = "needs Node 20"]
fn node_and_eqeq_give_the_same_records() {
    let folder = Folder::with(&[("app.js", crate::audit::SCRIPT)]);
    let records = |arguments: &[&str]| {
        let mut records = audit(&folder, &[&["app.js", "--format", "json"], arguments].concat()).records();
        records.retain(|record| record["type"] == "comparison");
        records.iter_mut().for_each(|record| _ = record.as_object_mut().unwrap().remove("example"));
        records
    };
    assert_eq!(records(&["--run", "node app.js"]), records(&[]));
    snapshot("audit_under_node", &audit(&folder, &["app.js", "--run", "node app.js"]).ok());
}

#[test]
#[ignore = "needs Node 20"]
fn a_run_that_goes_wrong_says_why_and_fixes_nothing() {
    let code = "process.argv.length == 2";
    let package = r#"{ "scripts": { "pretest": "test $(wc -c < a.js) -lt 50", "test": "node a.js" } }"#;
    let folder = Folder::with(&[("a.js", code), ("package.json", package)]);
    for (line, status, cause) in [
        ("node a.js; echo changed > a.js; exit 4", 1, "only part of a run"),
        ("npm test", 1, "`pretest`"),
        ("node -e 1", 1, "built bundle"),
        ("node a.js; sleep 600", 3, "time limit"),
    ] {
        let error = audit(&folder, &[".", "--run", line, "--fix", "--timeout", "10"]).fails(status);
        assert!(error.contains(cause) && error.contains("Nothing was fixed"), "{error}");
        assert_eq!(folder.read("a.js").unwrap(), code);
    }
}

#[test]
fn without_node_it_says_so() {
    let folder = Folder::with(&[("a.js", "1 == 1")]);
    let mut audit = command(BINARY, &["audit", ".", "--run", "npm test"]);
    assert!(run(audit.current_dir(&folder.0).env("PATH", ""), b"").fails(2).contains("needs Node.js"));
}

#[test]
#[ignore = "needs Node 20"]
fn a_file_that_changed_meanwhile_is_skipped() {
    let folder = Folder::with(&[("a.js", "1 == 1"), ("b.js", "2 == 2")]);
    let line = format!("node a.js; echo '3 == 3' > {}/a.js", folder.0.path().display());
    assert!(audit(&folder, &[".", "--run", &line, "--fix"]).fails(1).contains("a.js: it changed"));
    assert_eq!([folder.read("a.js").unwrap(), folder.read("b.js").unwrap()], ["3 == 3\n", "2 === 2"]);
}

#[test]
#[ignore = "needs Node 20"]
fn an_interruption_leaves_nothing_behind() {
    let (folder, scratch) = (Folder::with(&[("a.js", "1 == 1")]), Folder::with(&[]));
    let line = format!("echo $$ > {}/pid; exec sleep 600", folder.0.path().display());
    let mut audit = command(BINARY, &["audit", ".", "--run", &line]);
    let mut child = audit.current_dir(&folder.0).env("TMPDIR", scratch.0.path()).spawn().unwrap();
    let start = Instant::now();
    while folder.read("pid").is_none_or(|pid| pid.is_empty()) && start.elapsed() < MOST_TIME {}
    let kill = |arguments: String| run(&mut command("sh", &["-c", &format!("kill {arguments}")]), b"");
    kill(format!("-INT {}", child.id())).ok();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    kill(format!("-0 {}", folder.read("pid").unwrap())).fails(1);
    assert_eq!(fs::read_dir(&scratch.0).unwrap().count(), 0);
}

#[test]
#[ignore = "needs Node 20 and npm ci"]
fn eslint_agrees_about_its_comments() {
    let comments = crate::audit::ESLINT_COMMENTS;
    let script = "const linter = new (require('eslint').Linter)();
        const allows = comment => !linter.verify(comment + '\\na == b', { rules: { eqeqeq: 2 } }).some(it => it.ruleId === 'eqeqeq' && it.nodeType);
        console.log(JSON.stringify(process.argv.slice(1).map(allows)))";
    let mut node = command("node", &["-e", script]);
    let found =
        run(node.args(comments.map(|(comment, _)| comment)).current_dir(root().join("web")), b"").records();
    assert_eq!(found[0], serde_json::json!(comments.map(|(_, is_allowed)| is_allowed)));
}
