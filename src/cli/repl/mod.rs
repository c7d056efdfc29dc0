//! The REPL.

mod editing;

use std::{cell::RefCell, path::PathBuf};

use editing::Assistant;
use eqeq::commands::{
    Stream,
    canvas::{Canvas, Tone, padding},
    prompt::{COMMANDS, Prompt, Reply},
};
use rustyline::{CompletionType, Config, Editor, error::ReadlineError, history::FileHistory};

use crate::{
    arguments::Options,
    files::read_script,
    output::{Failure, Screen, Status, print, print_line, warn},
};

const HISTORY_LENGTH: usize = 100_000;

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
    // The end of the process frees the heap far quicker than dropping would.
    let prompt = &*Box::leak(Box::new(RefCell::new(Prompt::new(options.setup(), screen.out, display))));
    let config = Config::builder()
        .max_history_size(HISTORY_LENGTH)
        .map_err(terminal_failure)?
        .completion_type(CompletionType::List)
        .build();
    let mut editor = Editor::<Assistant, FileHistory>::with_config(config).map_err(terminal_failure)?;
    editor.set_helper(Some(Assistant { prompt, canvas: screen.out }));
    // A history that cannot be read or written is no reason not to work.
    let history = history_path();
    if let Some(path) = &history {
        _ = editor.load_history(path);
    }
    let interrupter = prompt.borrow_mut().interrupter();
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
        let prompt = &mut *prompt.borrow_mut();
        let done = match prompt.answer(&line) {
            Ok(Reply::Exit) => return Ok(Status::Success),
            Ok(reply) => act_on(reply, prompt, screen.out),
            Err(error) => Err(error.into()),
        };
        if let Err(failure) = done {
            failure.report(screen);
        }
    }
}

fn display(stream: Stream, text: &str) {
    match stream {
        Stream::Out => print(text),
        Stream::Error => warn(text),
    }
}

fn act_on(reply: Reply, prompt: &mut Prompt, canvas: Canvas) -> Result<(), Failure> {
    match reply {
        Reply::Value { text, follows_explanation } => {
            let gap = if follows_explanation { "\n" } else { "" };
            print_line(format!("{gap}{}", editing::highlight(&text, canvas)));
        }
        Reply::Text(text) => print(&text),
        Reply::Grid(grid) => print(&grid.to_text(canvas)),
        Reply::Load(path) => {
            let reply = prompt.load(read_script(path.as_ref())?)?;
            act_on(reply, prompt, canvas)?;
        }
        Reply::Save { path, script, flaw } => {
            std::fs::write(&path, script)
                .map_err(|error| Failure::Usage(format!("cannot write {path}: {error}")))?;
            print_line(format!("Saved to {path}."));
            if let Some(error) = flaw {
                warn(&format!("warning: it needs editing before it will run as a script\n{error}"));
            }
        }
        Reply::Help => {
            for (name, arguments, purpose) in COMMANDS {
                let usage = format!("{name} {arguments}");
                print_line(format!("{}{}{purpose}", canvas.paint(Tone::Strong, &usage), padding(&usage, 22)));
            }
            print_line("\n_ is the last value. Tab completes, and Ctrl-C stops a running script.".into());
        }
        Reply::Misuse(message) => return Err(Failure::Usage(message)),
        Reply::Exit => {}
    }
    Ok(())
}
