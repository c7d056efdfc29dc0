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
        ("never-ran.js", "if (false) 1; // => 1\nlet a = 2; // => 2\n"),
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
    assert_eq!(folder.eqeq(&["test", "--update"]).ok(), "updated a.js\n1 passed, 0 failed\n");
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
