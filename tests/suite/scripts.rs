//! Scripts print what Node printed for them, however they are run.

use std::fs;

use crate::support::{BINARY, Run, command, files_in, piped, run};

pub struct Script {
    pub name: String,
    pub code: String,
    pub expected: String,
}

/// Every script with a `.out`. A file with `// --- title` lines is that many separate scripts.
pub fn all() -> Vec<Script> {
    let pieces = |text: String| -> Vec<String> {
        let titled = text.split("// --- ").skip(1).map(str::to_owned).collect::<Vec<_>>();
        if text.starts_with("// --- ") { titled } else { vec![format!("\n{text}")] }
    };
    let mut scripts = Vec::new();
    for path in
        ["tests/cases", "tests/scripts", "tests/tutorials"].iter().flat_map(|folder| files_in(folder, "js"))
    {
        let [codes, outputs] =
            [path.clone(), path.with_extension("out")].map(|path| pieces(fs::read_to_string(path).unwrap()));
        assert_eq!(codes.len(), outputs.len(), "{}", path.display());
        for (code, output) in codes.iter().zip(&outputs) {
            let ((title, code), (_, expected)) =
                (code.split_once('\n').unwrap(), output.split_once('\n').unwrap());
            scripts.push(Script {
                name: format!("{}: {title}", path.display()),
                code: code.into(),
                expected: expected.into(),
            });
        }
    }
    scripts
}

pub fn check_all(output_of: impl Fn(&str) -> (Run, Option<String>)) {
    let failure = |script: &Script| {
        let (run, printed) = output_of(&script.code);
        let printed = printed.as_ref().unwrap_or(&run.out);
        let diff = similar::TextDiff::from_lines(&script.expected, printed)
            .unified_diff()
            .context_radius(0)
            .to_string();
        (*printed != script.expected || run.status != Some(0))
            .then(|| format!("{}\n{diff}{}", script.name, run.err))
    };
    let failures: Vec<String> = all().iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn output_records(arguments: &[&str], code: &str) -> (Run, Option<String>) {
    let run = piped(arguments, code);
    let lines = run.records().into_iter().filter(|record| record["type"] == "output");
    let printed = lines.map(|record| format!("{}\n", record["text"].as_str().unwrap())).collect();
    (run, Some(printed))
}

#[test]
fn scripts_print_what_node_prints() {
    check_all(|code| (piped(&[], code), None));
}

#[test]
fn collecting_at_every_chance_changes_nothing() {
    check_all(|code| (run(command(BINARY, &[]).env("EQEQ_COLLECT_EVERY", "1"), code.as_bytes()), None));
}

#[test]
fn explaining_changes_nothing() {
    check_all(|code| output_records(&["explain", "--format", "json", "-"], code));
}

#[test]
fn auditing_changes_nothing() {
    check_all(|code| output_records(&["audit", "--format", "json", "-"], code));
}
