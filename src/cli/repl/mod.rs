//! The REPL.

mod editing;
mod keyboard;

use std::rc::Rc;

use eqeq::commands::{
    Stream,
    canvas::{Canvas, Tone, padding},
    prompt::{COMMANDS, Prompt, Reply},
};
use keyboard::{Event, Keyboard, Printer};
use rustyline::error::ReadlineError;

use crate::{
    arguments::Options,
    files::read_script,
    imports::Folders,
    output::{Failure, Screen, Status, print, print_line, warn},
};

pub fn run(options: &Options, screen: Screen) -> Result<Status, Failure> {
    let terminal_failure = |error: ReadlineError| Failure::Usage(format!("cannot use the terminal: {error}"));
    let (printer, texts) = Printer::new();
    let shared = printer.clone();
    let display = Rc::new(move |stream, text: &str| shared.show(stream, text));
    // The end of the process frees the heap far quicker than dropping would.
    let prompt = Box::leak(Box::new(Prompt::new(options.setup(), screen.out, display)));
    prompt.allow_imports(Folders::around(&[]));
    let keyboard =
        Keyboard::open(screen.out, &printer, texts, prompt.interrupter()).map_err(terminal_failure)?;
    let interrupter = prompt.interrupter();
    _ = ctrlc::set_handler(move || interrupter.interrupt());

    print_line(format!("eqeq {}. After a surprise, type .why; for more, .help.", env!("CARGO_PKG_VERSION")));
    loop {
        let line = match read_line(&keyboard, prompt, &printer, screen) {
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

/// Runs timers, and answers Tab, until a line has been typed.
fn read_line(
    keyboard: &Keyboard,
    prompt: &mut Prompt,
    printer: &Printer,
    screen: Screen,
) -> Result<String, ReadlineError> {
    keyboard.ask_for_line();
    loop {
        match keyboard.wait(prompt.time_to_next_work()) {
            Some(Event::Line(line)) => return line,
            Some(Event::Completion { typed, reply }) => _ = reply.send(prompt.complete(&typed)),
            None => {
                if let Err(error) = prompt.run_what_is_due() {
                    printer.show(Stream::Error, &screen.error.error(&error));
                }
            }
        }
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
