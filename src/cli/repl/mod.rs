//! The REPL.

mod editing;

use std::{cell::RefCell, path::PathBuf, rc::Rc};

use editing::Assistant;
use eqeq::{
    Explanation, Location,
    tooling::{
        Input, Reading, Report, Request, Session, Showing,
        canvas::{Tone, padding},
    },
};
use rustyline::{CompletionType, Config, Editor, error::ReadlineError, history::FileHistory};

use crate::{
    arguments::{ExplainFormat, Options, Table, TableFormat},
    explain::{BLOCK_NOTE, Printer},
    files::read_script,
    output::{Failure, Screen, Status, print_line, relay, warn},
    table,
};

const HISTORY_LENGTH: usize = 100_000;
const MOST_REMEMBERED: usize = 200;

/// Each command, its arguments and what it does.
const COMMANDS: [(&str, &str, &str); 8] = [
    (".why", "", "Explain the last input, without running it again"),
    (".explain", "CODE", "Run the code and explain it"),
    (".explain", "on|off", "Explain every input, or stop"),
    (".table", "[VALUE, ...]", "Draw the == grid, of these values or the classic ones"),
    (".load", "FILE", "Run a file in this session"),
    (".save", "FILE", "Save the inputs that ran without an error"),
    (".help", "", "Show this list"),
    (".exit", "", "Leave, as Ctrl-D does"),
];

/// What is known of the last input. Every input is recorded, since `.why` comes too late to ask for that.
#[derive(Default)]
struct Record {
    explanations: Vec<Explanation>,
    hidden: Vec<(Location, u64)>,
    one_liner: Option<String>,
    starts_with_block: bool,
    /// Where explanations go as they happen, if they are wanted now.
    live: Option<Printer>,
}

struct Repl<'repl> {
    session: Rc<RefCell<&'static mut Session>>,
    record: Rc<RefCell<Record>>,
    options: &'repl Options,
    screen: Screen,
    explains_everything: bool,
    transcript: String,
    input_count: usize,
}

fn history_path() -> Option<PathBuf> {
    let folder = |name| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let state = folder("XDG_STATE_HOME")
        .or_else(|| folder("LOCALAPPDATA"))
        .or_else(|| Some(std::env::home_dir()?.join(".local/state")))?;
    std::fs::create_dir_all(state.join("eqeq")).ok()?;
    Some(state.join("eqeq/history"))
}

pub fn run(options: &Options, screen: Screen) -> Result<Status, Failure> {
    let terminal_failure = |error: ReadlineError| Failure::Usage(format!("cannot use the terminal: {error}"));
    let mut repl = Repl::new(options, screen);
    let config = Config::builder()
        .max_history_size(HISTORY_LENGTH)
        .map_err(terminal_failure)?
        .completion_type(CompletionType::List)
        .build();
    let mut editor = Editor::<Assistant, FileHistory>::with_config(config).map_err(terminal_failure)?;
    editor.set_helper(Some(Assistant { session: repl.session.clone(), canvas: screen.out }));
    // A history that cannot be read or written is no reason not to work.
    let history = history_path();
    if let Some(path) = &history {
        _ = editor.load_history(path);
    }
    let interrupter = repl.session.borrow_mut().interrupter();
    _ = ctrlc::set_handler(move || interrupter.interrupt());

    print_line(format!("eqeq {}. After a surprise, type .why; for more, .help.", env!("CARGO_PKG_VERSION")));
    loop {
        let line = match editor.readline("> ") {
            Ok(line) if line.trim().is_empty() => continue,
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => {
                print_line(screen.out.paint(Tone::Faint, "(To leave, press Ctrl-D or type .exit.)"));
                continue;
            }
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                warn("error: that input is not UTF-8");
                continue;
            }
            Err(ReadlineError::Eof) => return Ok(Status::Success),
            Err(error) => return Err(terminal_failure(error)),
        };
        _ = editor.add_history_entry(&line);
        if let Some(path) = &history {
            _ = editor.append_history(path);
        }
        if line.trim() == ".exit" {
            return Ok(Status::Success);
        }
        if let Err(failure) = repl.answer(&line) {
            failure.report(screen);
        }
    }
}

/// A command's name and what follows it. `.5 + 1` is code.
fn split_command(line: &str) -> Option<(&str, &str)> {
    let line = line.trim();
    line.strip_prefix('.')?
        .starts_with(char::is_alphabetic)
        .then(|| line.split_once(char::is_whitespace).map_or((line, ""), |(name, rest)| (name, rest.trim())))
}

impl<'repl> Repl<'repl> {
    fn new(options: &'repl Options, screen: Screen) -> Self {
        let record = Rc::new(RefCell::new(Record::default()));
        let listener = record.clone();
        let session = options.lasting_session(move |report| {
            let record = &mut *listener.borrow_mut();
            if let Report::Explanation(explanation) = &report {
                record.explanations.push((**explanation).clone());
                record.explanations.drain(..record.explanations.len().saturating_sub(MOST_REMEMBERED));
            }
            match &mut record.live {
                Some(printer) => printer.report(report),
                None => relay(report),
            }
        });
        // It would end the process, and with it the session.
        session.limits().backstop = None;
        Self {
            session: Rc::new(RefCell::new(session)),
            record,
            options,
            screen,
            explains_everything: false,
            transcript: String::new(),
            input_count: 0,
        }
    }

    fn answer(&mut self, line: &str) -> Result<(), Failure> {
        let usage = |message: String| Err(Failure::Usage(message));
        match split_command(line) {
            None => return self.evaluate_typed(line, self.explains_everything),
            Some((".explain", setting @ ("on" | "off"))) => {
                self.explains_everything = setting == "on";
                print_line(format!("Explanations are {setting}."));
            }
            Some((name @ (".load" | ".save"), "")) => {
                return usage(format!("{name} needs the name of a file"));
            }
            Some((".why", _) | (".explain", "")) => self.why(),
            Some((".explain", code)) => return self.evaluate_typed(code, true),
            Some((".table", values)) => {
                let values = self.session.borrow_mut().split_values(values)?;
                let command = Table { values, op: "==".into(), laws: false, format: TableFormat::Text };
                table::run(&command, self.options, self.screen)?;
            }
            Some((".load", path)) => {
                return self.evaluate(
                    &read_script(path.as_ref())?,
                    Reading::Script,
                    self.explains_everything,
                );
            }
            Some((".save", path)) => match std::fs::write(path, &self.transcript) {
                Ok(()) => self.confirm_saved(path),
                Err(error) => return usage(format!("cannot write {path}: {error}")),
            },
            Some((".help", _)) => self.help(),
            Some((name, _)) => return usage(format!("there is no command {name}; .help lists them")),
        }
        Ok(())
    }

    fn evaluate_typed(&mut self, code: &str, is_explained: bool) -> Result<(), Failure> {
        self.input_count += 1;
        self.evaluate(
            &Input { name: format!("<repl {}>", self.input_count), code: code.to_owned() },
            Reading::Typed,
            is_explained,
        )
    }

    fn evaluate(&mut self, input: &Input, reading: Reading, is_explained: bool) -> Result<(), Failure> {
        let session = &mut *self.session.borrow_mut();
        let outline = session.outline(input, reading)?;
        let one_liner = (reading == Reading::Typed && !input.code.contains('\n')).then(|| input.name.clone());
        let mut record = Record {
            one_liner,
            starts_with_block: outline.starts_with_block && reading == Reading::Typed,
            ..Record::default()
        };
        record.live = is_explained.then(|| self.printer(&record));
        self.record.replace(record);

        let result = session.run_and_show(
            input,
            Request { reading, may_redeclare: true, ..Request::explaining() },
            Showing::Prompted,
        );
        let record = &mut *self.record.borrow_mut();
        record.hidden = session.take_hidden();
        if let Some(mut printer) = record.live.take() {
            printer.hidden(&record.hidden, "");
            printer.separate(false);
        }
        print_line(editing::highlight(&result?, self.screen.out));
        self.transcript += &outline.as_script(&input.code);
        Ok(())
    }

    fn printer(&self, record: &Record) -> Printer {
        let mut printer = Printer::new(ExplainFormat::Text, self.screen.out);
        printer.one_liner.clone_from(&record.one_liner);
        if record.starts_with_block {
            printer.note(BLOCK_NOTE);
        }
        printer
    }

    fn why(&self) {
        let record = self.record.borrow();
        let mut printer = self.printer(&record);
        for explanation in &record.explanations {
            printer.explanation(explanation);
        }
        printer.hidden(&record.hidden, "");
        if !printer.has_explained() {
            printer.note("Nothing was coerced in the last input.");
        }
    }

    /// A file cannot declare a name twice, as a session can.
    fn confirm_saved(&self, path: &str) {
        print_line(format!("Saved to {path}."));
        if let Err(error) = self
            .session
            .borrow_mut()
            .outline(&Input { name: path.into(), code: self.transcript.clone() }, Reading::Script)
        {
            warn(&format!("warning: it needs editing before it will run as a script\n{error}"));
        }
    }

    fn help(&self) {
        for (name, arguments, purpose) in COMMANDS {
            let usage = format!("{name} {arguments}");
            print_line(format!(
                "{}{}{purpose}",
                self.screen.out.paint(Tone::Strong, &usage),
                padding(&usage, 22)
            ));
        }
        print_line("\n_ is the last value. Tab completes, and Ctrl-C stops a running script.".into());
    }
}
