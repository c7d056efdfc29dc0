//! eqeq against Node 20, live.

use proptest::{
    strategy::{Strategy, ValueTree},
    test_runner::TestRunner,
};

use crate::{
    properties::{program, seeded},
    scripts,
    support::{Run, command, piped, root, run},
};

/// Runs a global script, where Node would otherwise run a module. Its regular expressions are interpreted, because the
/// machine code that V8 makes for them can end a global search too early.
fn node(code: &str) -> Run {
    run(
        &mut command(
            "node",
            &[
                "--regexp-interpret-all",
                "-e",
                "(code => require('vm').runInThisContext(code))(require('fs').readFileSync(0, 'utf8'))",
            ],
        ),
        code.as_bytes(),
    )
}

#[track_caller]
fn agree(code: &str, least_lines: usize) {
    let (expected, actual) = (node(code).ok(), piped(&[], code).ok());
    assert!(expected.lines().count() >= least_lines, "only {} lines", expected.lines().count());
    let [expected, actual] = [&expected, &actual].map(|text| text.split("\n#").collect::<Vec<_>>());
    let differences: Vec<_> = expected
        .iter()
        .zip(&actual)
        .filter(|(node, eqeq)| node != eqeq)
        .map(|(node, eqeq)| format!("Node: {node}\neqeq: {eqeq}"))
        .collect();
    assert!(
        differences.is_empty() && expected.len() == actual.len(),
        "{} differences\n{}",
        differences.len(),
        differences[..differences.len().min(8)].join("\n")
    );
}

fn script(name: &str) -> String {
    std::fs::read_to_string(root().join("tests/node").join(name)).unwrap()
}

#[test]
#[ignore = "needs Node 20"]
fn every_operator_on_every_pair_of_awkward_values() {
    agree(&script("operators.js"), 10_000);
}

#[test]
#[ignore = "needs Node 20"]
fn generated_values_print_alike() {
    agree(&script("printing.js"), 10_000);
}

#[test]
#[ignore = "needs Node 20"]
fn generated_numbers_format_alike() {
    agree(&script("numbers.js"), 3000);
}

#[test]
#[ignore = "needs Node 20"]
fn generated_patterns_match_alike() {
    agree(&script("patterns.js"), 40_000);
}

#[test]
#[ignore = "needs Node 20"]
fn generated_suspensions_run_in_the_same_order() {
    agree(&script("suspension.js"), 6000);
}

#[test]
#[ignore = "needs Node 20"]
fn generated_programs_behave_alike() {
    let mut runner = TestRunner::new(seeded(1));
    let wrap = |_| {
        format!("console.log('#'); (() => {{ {} }})();\n", program().new_tree(&mut runner).unwrap().current())
    };
    agree(&(0..1500).map(wrap).collect::<String>(), 3000);
}

#[test]
#[ignore = "needs Node 20"]
fn the_expected_outputs_are_nodes() {
    scripts::check_all(|code| (node(code), None));
}

#[test]
#[ignore = "needs Node 20, and the npm package jsfuck on NODE_PATH"]
fn the_jsfuck_encoders_output_runs() {
    let text: String = (' '..='~').filter(|character| !"\\'".contains(*character)).collect();
    let encode = "require('jsfuck').JSFuck.encode(require('fs').readFileSync(0, 'utf8'), true, true)";
    let encoded =
        run(&mut command("node", &["-p", encode]), format!("console.log('{text}', \"\\\\\")").as_bytes())
            .ok();
    assert!(encoded.trim().chars().all(|character| "[]()!+".contains(character)));
    assert_eq!(piped(&[], &encoded).ok(), format!("{text} \\\n"));
}
