//! Arguments, exit statuses and streams.

use std::{
    io::{BufRead, BufReader},
    process::{Child, Stdio},
};

use crate::support::{BINARY, Folder, command, eqeq, piped, run, snapshot};

#[test]
fn files_and_standard_input_share_one_global_scope() {
    let folder = Folder::with(&[("a.js", "let a = 1"), ("b.js", "console.log(a + b)")]);
    assert_eq!(run(command(BINARY, &["a.js", "-", "b.js"]).current_dir(&folder.0), b"var b = 2").ok(), "3\n");
    assert_eq!(piped(&[], "console.log(1)").ok(), "1\n");
}

#[test]
fn print_shows_the_value_and_reads_braces_as_a_prompt_does() {
    let cases = [
        ("'a'", "a"),
        ("['a']", "[ 'a' ]"),
        ("-1", "-1"),
        ("{a: 1}", "{ a: 1 }"),
        ("{} + []", "0"),
        ("{valueOf() { return 1 }} == 1", "true"),
    ];
    cases.iter().for_each(|(code, value)| assert_eq!(eqeq(&["-p", code]).ok(), format!("{value}\n")));
    assert_eq!(eqeq(&["-e", "{a: 1}"]).ok(), "");
}

#[test]
fn code_may_start_with_a_hyphen_and_options_go_on_either_side() {
    for arguments in [["--format", "json", "-0 == 0"], ["-0 == 0", "--format", "json"]] {
        assert_eq!(eqeq(&[&["explain"], &arguments[..]].concat()).records()[0]["source"], "-0 == 0");
    }
    assert_eq!(
        eqeq(&["--timeout", "9", "table", "-1", "'-1'", "--format", "csv"]).ok(),
        "'==,-1,'-1'\n-1,true,true\n'-1',true,true\n"
    );
}

#[test]
fn an_argument_of_explain_is_a_file_unless_e_says_otherwise() {
    let folder = Folder::with(&[("1", "console.log('file')")]);
    assert!(folder.eqeq(&["explain", "1"]).ok().starts_with("file\n"));
    assert!(folder.eqeq(&["explain", "-e", "1"]).ok().contains("The result is 1."));
    assert!(folder.eqeq(&["explain", "missing.js"]).fails(2).contains("missing.js: no such file"));
}

#[test]
fn each_failure_has_its_exit_status() {
    assert!(eqeq(&["-e", "1 +"]).fails(1).starts_with("SyntaxError"));
    assert!(eqeq(&["-e", "null.a"]).fails(1).starts_with("Uncaught TypeError"));
    assert!(eqeq(&["missing.js"]).fails(2).contains("cannot read missing.js"));
    assert!(eqeq(&["--no-such-option"]).fails(2).contains("--no-such-option"));
    assert!(eqeq(&["--timeout", "-1", "-e", "1"]).fails(2).contains("positive"));
    assert!(eqeq(&["explian", "1 == 1"]).fails(2).contains("did you mean `eqeq explain`"));
}

#[test]
fn warnings_go_to_standard_error() {
    let run = eqeq(&[
        "-e",
        "console.log(1); console.error(2); console.warn(3); console.assert(false, 'x'); console.assert(true)",
    ]);
    assert_eq!((run.out.as_str(), run.err.as_str()), ("1\n", "2\n3\nAssertion failed: x\n"));
}

#[test]
fn colour_is_only_for_a_terminal_or_on_request() {
    assert!(!eqeq(&["explain", "1 == 1"]).ok().contains('\u{1b}'));
    assert!(eqeq(&["explain", "--color", "always", "1 == 1"]).ok().contains('\u{1b}'));
    assert_eq!(eqeq(&["--color", "never", "-e", "console.log('\\x1b[1m')"]).ok(), "\u{1b}[1m\n");
}

#[test]
fn dates_follow_the_time_zone() {
    let code = "[new Date(2021, 2, 14, 2, 30).toISOString(), new Date(0).getTimezoneOffset(), Date.parse('2001/07/04')].join(' ')";
    let printed = run(command(BINARY, &["-p", code]).env("TZ", "EST5EDT,M3.2.0,M11.1.0"), b"").ok();
    assert_eq!(printed, "2021-03-14T07:30:00.000Z 300 994219200000\n");
}

#[test]
fn help_version_and_completions() {
    let help = |command: &[&str]| eqeq(&[command, &["--help"]].concat()).ok();
    snapshot("help", &help(&[]));
    ["explain", "table", "audit", "test", "completions"]
        .iter()
        .for_each(|command| assert!(help(&[command]).contains("Examples:\n  eqeq ")));
    assert_eq!(eqeq(&["--version"]).ok(), format!("eqeq {}\n", env!("CARGO_PKG_VERSION")));
    ["bash", "zsh", "fish"]
        .iter()
        .for_each(|shell| assert!(eqeq(&["completions", shell]).ok().contains("explain")));
}

/// Starts a script that never ends, and stops reading after its first line.
fn started(code: &str) -> Child {
    let mut child = command(BINARY, &["--timeout", "60", "-e", code])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap(), "first");
    child
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let output = started("for (;;) console.log('first')").wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
#[cfg(unix)]
fn ctrl_c_ends_the_run_with_130() {
    let mut child = started("console.log('first'); for (;;) {}");
    assert!(command("sh", &["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

#[test]
fn prompt_and_confirm_take_their_answers_in_order() {
    let code = "const age = prompt('Age?');\nconsole.log(age + 1, confirm('Sure?'), confirm())";
    let answers = ["--input", "-41", "--input", "yes", "--input", "no"];
    assert_eq!(eqeq(&[&["-e", code], &answers[..]].concat()).ok(), "-411 true false\n");
    let explained = eqeq(&[&["explain", "--format=json", code], &answers[..]].concat()).ok();
    assert!(
        explained.contains("`prompt` gives what was typed") && explained.contains("prints `-40 true false`"),
        "{explained}"
    );
    let stopped = eqeq(&["-e", &format!("try {{ {code} }} catch {{}}"), "--input", "1"]).fails(1);
    assert!(stopped.contains("\"Sure?\"") && stopped.contains("--input TEXT"), "{stopped}");
}
