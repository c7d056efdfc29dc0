//! The REPL, through a real pseudo-terminal.

#![cfg(unix)]

use rexpect::{
    reader::Options,
    session::{PtySession, spawn_with_options},
};

use crate::support::{BINARY, Folder, command};

struct Repl(PtySession);

impl Repl {
    fn start(folder: &Folder) -> Self {
        let mut command = command(BINARY, &[]);
        command
            .current_dir(&folder.0)
            .env("XDG_STATE_HOME", folder.0.path())
            .env("TERM", "xterm")
            .env("NO_COLOR", "1");
        let mut repl = Self(spawn_with_options(command, Options::new().timeout_ms(Some(60_000))).unwrap());
        repl.wait_for_prompt();
        repl
    }

    /// The editor turns on bracketed paste once it is ready for keys. Gives all that came before.
    fn wait_for_prompt(&mut self) -> String {
        // rexpect gives each byte as a character.
        let bytes: Vec<u8> =
            self.0.exp_string("\x1b[?2004h").unwrap().chars().map(|byte| byte as u8).collect();
        String::from_utf8_lossy(&bytes).replace('\r', "")
    }

    fn press(&mut self, keys: &str) {
        self.0.send(keys).and_then(|_| self.0.flush()).unwrap();
    }

    /// Presses keys and Enter, and gives the answer.
    fn enter(&mut self, keys: &str) -> String {
        self.press(&format!("{keys}\r"));
        self.0.exp_string("\x1b[?2004l").unwrap();
        self.wait_for_prompt().trim().to_owned()
    }

    fn leave(mut self) {
        self.press("\x04");
        self.0.exp_eof().unwrap();
        assert!(matches!(self.0.process().wait().unwrap(), rexpect::process::WaitStatus::Exited(_, 0)));
    }
}

#[test]
fn values_continuations_pastes_and_errors() {
    let folder = Folder::with(&[]);
    let mut repl = Repl::start(&folder);
    assert_eq!(repl.enter("'a' + 1"), "'a1'");
    assert_eq!(repl.enter("_ + 2"), "'a12'");
    assert_eq!(repl.enter("{ a: 1 }"), "{ a: 1 }");
    assert_eq!(repl.enter("function f(x) {\rreturn x.y }"), "undefined");
    assert_eq!(repl.enter("\x1b[200~let p = 1\np + 1\x1b[201~"), "2");
    assert!(repl.enter("[1 2").starts_with("SyntaxError"));
    assert!(repl.enter("'open").starts_with("SyntaxError"));
    assert!(repl.enter("f(null)").contains("<repl 4>:2:8\n2 | return x.y }"));
    assert_eq!(repl.enter("p"), "1");
    repl.leave();
}

#[test]
fn declarations_can_be_made_again_and_retried() {
    let folder = Folder::with(&[]);
    let mut repl = Repl::start(&folder);
    repl.enter("const a = 1; class C {}; const get = () => a");
    assert_eq!(repl.enter("const a = 2; class C {}; get()"), "2");
    assert!(repl.enter("a = 3").contains("Assignment to constant"));
    assert!(repl.enter("let b = nope").contains("nope is not defined"));
    assert_eq!(repl.enter("let b = 4; b"), "4");
}

#[test]
fn tab_completes_without_running_anything() {
    let folder = Folder::with(&[]);
    let mut repl = Repl::start(&folder);
    repl.enter("let calls = 0, thing = { get spy() { calls++; return Math }, count: 5 }");
    assert_eq!(repl.enter("thin\t.cou\t"), "5");
    assert_eq!(repl.enter("Math.flo\t(1.5)"), "1");
    assert_eq!(repl.enter("'thing.spy.flo\t' + calls"), "'thing.spy.flo0'");
    assert!(repl.enter(".he\t").contains(".why"));
}

#[test]
fn why_explains_without_running_again() {
    let folder = Folder::with(&[]);
    let mut repl = Repl::start(&folder);
    repl.enter("let calls = 0, a = { valueOf() { return ++calls } }");
    assert_eq!(repl.enter("a == '1'"), "true");
    let why = repl.enter(".why");
    assert!(why.contains("valueOf() → 1") && why.contains("§11.9.3 step 9"), "{why}");
    assert_eq!(repl.enter("calls"), "1");
    assert!(repl.enter(".why").contains("Nothing was coerced"));
}

#[test]
fn dot_commands() {
    let folder = Folder::with(&[("library.js", "const loaded = 7")]);
    let mut repl = Repl::start(&folder);
    assert!(repl.enter(".explain 1 + '1'").contains("a number becomes a string"));
    repl.enter(".explain on");
    assert!(repl.enter("!0").contains("0 is falsy"));
    repl.enter(".explain off");
    assert_eq!(repl.enter("!0"), "true");
    assert!(repl.enter(".table 0, ''").contains("true*"));
    assert!(repl.enter(".nope").contains("no command .nope"));
    repl.enter(".load library.js");
    repl.enter("nope");
    repl.enter("[1].forEach(() => console.log(loaded))");
    repl.enter(".save saved.js");
    assert_eq!(folder.eqeq(&["saved.js"]).ok(), "7\n");
    repl.press(".exit\r");
    repl.0.exp_eof().unwrap();
}

#[test]
fn ctrl_c_stops_a_loop_and_keeps_the_session() {
    let folder = Folder::with(&[]);
    let mut repl = Repl::start(&folder);
    repl.press("let kept = 5; console.log('loop' + 'ing'); for (;;) try {} finally {}\r");
    repl.0.exp_string("looping").unwrap();
    repl.press("\x03");
    assert!(repl.wait_for_prompt().contains("Interrupted"));
    repl.press("console.log('match' + 'ing'); /(a+)+$/.test('a'.repeat(60) + 'b')\r");
    repl.0.exp_string("matching").unwrap();
    repl.press("\x03");
    assert!(repl.wait_for_prompt().contains("Interrupted"));
    assert_eq!(repl.enter("kept"), "5");
}

#[test]
fn two_repls_keep_each_others_history_across_a_restart() {
    const UP: &str = "\x1b[A";
    let folder = Folder::with(&[]);
    let (mut first, mut second) = (Repl::start(&folder), Repl::start(&folder));
    first.enter("100 + 1");
    second.enter("200 + 2");
    first.leave();
    second.leave();
    let mut third = Repl::start(&folder);
    assert_eq!(third.enter(&UP.repeat(2)), "101");
    assert_eq!(third.enter(&UP.repeat(2)), "202");
}

#[test]
fn a_released_history_opens_whole() {
    let stored = std::fs::read_to_string(crate::promises::release().join("history")).unwrap();
    for (age, answer) in ["4", "2", r"'back\\slash\n'", "2"].into_iter().enumerate() {
        let folder = Folder::with(&[("eqeq/history", &stored)]);
        let mut repl = Repl::start(&folder);
        // In an entry of two lines, the first Up only moves the cursor. Ctrl-P always goes back an entry.
        assert_eq!(repl.enter(&"\x10".repeat(age + 1)), answer);
        assert!(folder.read("eqeq/history").unwrap().starts_with(&stored));
    }
}

#[test]
fn an_unwritable_history_is_no_failure() {
    let folder = Folder::with(&[("eqeq/history/in-the-way", "")]);
    let mut repl = Repl::start(&folder);
    assert_eq!(repl.enter("1 + 1"), "2");
    repl.leave();
}

#[test]
fn it_awaits_and_its_timers_fire_while_it_waits() {
    let folder = Folder::with(&[("two.js", "export default 2")]);
    let mut repl = Repl::start(&folder);
    assert_eq!(repl.enter("const { default: two } = await import('./two.js')"), "undefined");
    assert_eq!(repl.enter("await new Promise(done => setTimeout(done, 5, two))"), "2");
    repl.enter("void setTimeout(() => console.log('ri' + 'ng'), 500)");
    repl.press("two +");
    repl.0.exp_string("ring").unwrap();
    assert_eq!(repl.enter(" 1"), "3");
    repl.enter("void setTimeout(() => { console.log('sp' + 'in'); for (;;); }, 500)");
    repl.0.exp_string("spin").unwrap();
    repl.press("\x03");
    repl.wait_for_prompt();
    assert_eq!(repl.enter("two"), "2");
    repl.leave();
}
