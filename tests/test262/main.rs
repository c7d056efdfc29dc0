//! Runs the part of tc39/test262 that is inside eqeq's subset, from a checkout in `TEST262` or `~/.cache/test262`.
//!
//! `cargo test --release --test test262 -- --ignored --nocapture`
//!
//! `TEST262_ONLY` keeps the paths that contain it, and `TEST262_REPORT` names a file for every file's outcome.
//! With `TEST262_EXPLAINED` set, each file runs as it does under `explain`, which must change no result.

#![cfg(feature = "cli")]

use std::{
    cell::RefCell,
    collections::BTreeMap,
    env, fs,
    path::{Path, PathBuf},
    rc::Rc,
    sync::Mutex,
    thread,
    time::Duration,
};

use eqeq::{
    ErrorKind,
    commands::{Input, Reading, Report, Request, Session, Setup, Shelf},
};

/// A file is run if it is under one of these, and needs only features in `features.txt`.
const FOLDERS: [&str; 3] = ["language", "built-ins", "annexB"];

/// What the suite expects of its host, as far as a script can provide it.
const HOST: &str = "globalThis.print = console.log; globalThis.$262 = { global: globalThis, detachArrayBuffer: buffer => buffer.detached || void buffer.transfer() }";

#[derive(PartialEq)]
enum Outcome {
    Passed,
    /// With the reason.
    LeftOut(String),
    Failed(String),
}

struct Case {
    path: PathBuf,
    code: String,
}

impl Case {
    fn front_matter(&self) -> &str {
        self.code
            .split_once("/*---")
            .and_then(|(_, rest)| rest.split_once("---*/"))
            .map_or("", |(yaml, _)| yaml)
    }

    fn body(&self) -> &str {
        self.code.split_once("---*/").map_or("", |(_, body)| body)
    }

    /// The words of a field, whether it is written `[a, b]` or on indented lines.
    fn field(&self, name: &str) -> Vec<&str> {
        let mut lines = self
            .front_matter()
            .split(['\n', '\r'])
            .skip_while(|line| !line.trim_start().starts_with(&format!("{name}:")));
        let first = lines.next().and_then(|line| line.split_once(':')).map(|(_, rest)| rest);
        let rest =
            lines.take_while(|line| line.starts_with(' ') && first.is_some_and(|first| !first.contains(']')));
        first
            .into_iter()
            .chain(rest)
            .flat_map(|line| line.split([' ', ',', '[', ']']))
            .filter(|word| !["", "-"].contains(word))
            .collect()
    }

    /// Why it is not run, if it is not.
    fn reason_to_leave_out(&self) -> Option<String> {
        let features: Vec<&str> = include_str!("features.txt").lines().collect();

        if let Some(feature) = self.field("features").iter().find(|feature| !features.contains(feature)) {
            return Some(format!("it needs the feature {feature}"));
        }
        let hook = ["agent", "createRealm", "evalScript", "gc", "IsHTMLDDA", "AbstractModuleSource"]
            .into_iter()
            .find(|hook| self.body().contains(&format!("$262.{hook}")));
        hook.map(|hook| format!("it uses $262.{hook}"))
    }

    fn run(&self, root: &Path) -> Outcome {
        let flags = self.field("flags");
        let has = |flag| flags.contains(&flag);
        let modes = [
            ("", !has("onlyStrict")),
            ("\"use strict\";\n", !has("noStrict") && !has("raw") && !has("module")),
        ];
        let mut outcomes = modes
            .iter()
            .filter(|(_, applies)| *applies)
            .map(|(prefix, _)| self.run_once(root, prefix, has("raw")));
        outcomes.find(|outcome| *outcome != Outcome::Passed).unwrap_or(Outcome::Passed)
    }

    fn run_once(&self, root: &Path, prefix: &str, is_raw: bool) -> Outcome {
        let mut session = Session::new(Setup::default());
        session.limits().timeout = Some(Duration::from_secs(120));
        session.limits().collect_every =
            env::var("EQEQ_COLLECT_EVERY").ok().and_then(|period| period.parse().ok());
        session.ignore_rejections();
        session.allow_imports(Shelf(|path: &str| fs::read_to_string(path).ok()));
        let printed = Rc::new(RefCell::new(String::new()));
        let listener = printed.clone();
        session.listen(move |report| {
            if let Report::Output(_, text) = report {
                listener.borrow_mut().push_str(&text);
            }
            Ok(())
        });
        let is_async = self.field("flags").contains(&"async");
        let usual = ["assert.js", "sta.js"].into_iter().filter(|_| !is_raw);
        let includes = usual.chain(is_async.then_some("doneprintHandle.js")).chain(self.field("includes"));
        let mut inputs: Vec<Input> =
            includes.map(|name| Input::named(name, read(&root.join("harness").join(name)))).collect();
        inputs.push(Input::file(self.path.display().to_string(), format!("{prefix}{}", self.code)));
        inputs.insert(0, Input::named("host", HOST));
        let is_explained = env::var_os("TEST262_EXPLAINED").is_some();
        let run = |(position, input): (usize, &Input)| {
            let is_module = position + 1 == inputs.len() && self.field("flags").contains(&"module");
            session.run(
                input.clone(),
                Request {
                    reading: if is_module { Reading::Module } else { Reading::Script },
                    ..if is_explained { Request::explaining() } else { Request::default() }
                },
            )
        };
        let error = inputs.iter().enumerate().try_for_each(run).err();

        match (&self.field("negative")[..], error) {
            ([], None) if is_async && *printed.borrow() != "Test262:AsyncTestComplete" => {
                Outcome::Failed(format!("it did not complete: {}", printed.borrow()))
            }
            ([], None) => Outcome::Passed,
            (["phase:", phase, "type:", name] | ["type:", name, "phase:", phase], Some(error))
                if error.kind()
                    == if *phase == "parse" { ErrorKind::Syntax } else { ErrorKind::Uncaught }
                    && error.message().starts_with(name) =>
            {
                Outcome::Passed
            }
            (_, error) => Outcome::Failed(
                error.map_or("nothing was thrown".into(), |error| error.message().replace('\n', " ")),
            ),
        }
    }
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn run_all(root: &Path) -> BTreeMap<String, Outcome> {
    let (tests, only) = (root.join("test"), env::var("TEST262_ONLY").unwrap_or_default());
    let files = FOLDERS
        .iter()
        .flat_map(|folder| walkdir::WalkDir::new(tests.join(folder)))
        .map(|entry| entry.unwrap().into_path());
    let names = files.map(|path| path.strip_prefix(&tests).unwrap().to_string_lossy().replace('\\', "/"));
    let queue = Mutex::new(
        names.filter(|name| name.ends_with(".js") && !name.contains("_FIXTURE") && name.contains(&only)),
    );
    let outcomes = Mutex::new(BTreeMap::new());
    let work = || {
        while let Some(name) = { queue.lock().unwrap().next() } {
            let case = Case { code: read(&tests.join(&name)), path: tests.join(&name) };
            let outcome = match case.reason_to_leave_out() {
                Some(reason) => Outcome::LeftOut(reason),
                None => std::panic::catch_unwind(|| case.run(root))
                    .unwrap_or(Outcome::Failed("eqeq panicked".into())),
            };
            outcomes.lock().unwrap().insert(name, outcome);
        }
    };
    thread::scope(|scope| {
        (0..thread::available_parallelism().map_or(1, usize::from)).for_each(|_| _ = scope.spawn(work))
    });
    outcomes.into_inner().unwrap()
}

fn print_left_out(outcomes: &BTreeMap<String, Outcome>) {
    let mut counts = BTreeMap::<&str, usize>::new();
    for outcome in outcomes.values() {
        if let Outcome::LeftOut(reason) = outcome {
            *counts.entry(reason).or_default() += 1;
        }
    }
    println!("{} of {} files were left out:", counts.values().sum::<usize>(), outcomes.len());
    for (reason, count) in counts {
        println!("{count:7}  {reason}");
    }
}

#[test]
#[ignore = "needs a checkout of tc39/test262"]
fn only_the_known_failures_fail() {
    let root =
        env::var_os("TEST262").map_or_else(|| env::home_dir().unwrap().join(".cache/test262"), PathBuf::from);
    assert!(root.join("harness").is_dir(), "there is no checkout of test262 at {}", root.display());
    let known: Vec<&str> = include_str!("known-failures.txt")
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .collect();
    let outcomes = run_all(&root);

    let (mut surprises, mut report) = (Vec::new(), String::new());
    for (name, outcome) in &outcomes {
        match (outcome, known.contains(&name.as_str())) {
            (Outcome::Failed(why), false) => surprises.push(format!("new failure: {name}: {why}")),
            (Outcome::Passed | Outcome::LeftOut(_), true) => {
                surprises.push(format!("no longer fails: {name}"))
            }
            _ => {}
        }
        let word = match outcome {
            Outcome::Passed => "passed",
            Outcome::LeftOut(_) => "out",
            Outcome::Failed(_) => "failed",
        };
        report += &format!("{word}\t{name}\n");
    }
    if let Some(path) = env::var_os("TEST262_REPORT") {
        fs::write(path, report).unwrap();
    }
    print_left_out(&outcomes);
    for folder in FOLDERS {
        let in_scope = || {
            outcomes
                .iter()
                .filter(|(name, outcome)| name.starts_with(folder) && !matches!(outcome, Outcome::LeftOut(_)))
        };
        println!(
            "{folder}: {} of {} passed",
            in_scope().filter(|(_, outcome)| **outcome == Outcome::Passed).count(),
            in_scope().count()
        );
    }
    assert!(outcomes.values().any(|outcome| *outcome == Outcome::Passed), "no files were run");
    assert!(surprises.is_empty(), "{}", surprises.join("\n"));
}
