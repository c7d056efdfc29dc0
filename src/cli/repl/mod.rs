//! The REPL.

mod editing;
mod history;
mod keyboard;
mod replies;

use std::rc::Rc;

use eqeq::commands::{
    Stream,
    canvas::Tone,
    prompt::{Prompt, Reply, is_unfinished},
};
use keyboard::{Event, Keyboard, Printer, Typed};
use rustyline::error::ReadlineError;

use crate::{
    arguments::Options,
    imports::Folders,
    output::{Failure, Screen, Status, print, print_line, warn},
};

struct Repl {
    prompt: &'static mut Prompt,
    keyboard: Keyboard,
    printer: Printer,
    screen: Screen,
}

pub fn run(options: &Options, screen: Screen) -> Result<Status, Failure> {
    let terminal_failure = |error: ReadlineError| Failure::Usage(format!("cannot use the terminal: {error}"));
    let (printer, texts) = Printer::new();
    let shared = printer.clone();
    let display = Rc::new(move |stream, text: &str| shared.show(stream, text));
    // The end of the process frees the heap far quicker than dropping would.
    let prompt = Box::leak(Box::new(Prompt::new(options.setup(), screen.out, display)));
    prompt.host().answers.replace(options.answers());
    prompt.host().ask = crate::asking::on_a_terminal();
    prompt.allow_imports(Folders::around(&[]));
    let keyboard =
        Keyboard::open(screen.out, &printer, texts, prompt.interrupter()).map_err(terminal_failure)?;
    let mut repl = Repl { prompt, keyboard, printer, screen };

    print_line(format!("eqeq {}. After a surprise, type .why; for more, .help.", env!("CARGO_PKG_VERSION")));
    while let Some(input) = repl.read_input().map_err(terminal_failure)? {
        // The window may have been resized.
        repl.screen = Screen::detect(options.color);
        repl.prompt.set_canvas(repl.screen.out);
        match repl.prompt.answer(&input) {
            Ok(Reply::Exit) => break,
            reply => replies::show(reply, repl.prompt, repl.screen),
        }
    }
    repl.keyboard.close();
    Ok(Status::Success)
}

impl Repl {
    /// Reads lines until they make a whole input. `None` is the wish to leave.
    fn read_input(&mut self) -> Result<Option<String>, ReadlineError> {
        let mut input = String::new();
        let mut is_about_to_leave = false;
        loop {
            let typed = self.read_line(if input.is_empty() { "> " } else { "... " });
            self.prompt.interrupter().withdraw();
            let was_about_to_leave = std::mem::take(&mut is_about_to_leave);
            match typed {
                Ok(Typed::Line(line)) if !input.is_empty() && line.trim() == ".exit" => return Ok(None),
                Ok(Typed::Line(line)) if !input.is_empty() && line.trim() == ".break" => input.clear(),
                Ok(Typed::Line(line)) if input.is_empty() && line.trim().is_empty() => {}
                Ok(Typed::Line(line)) => {
                    input += &line;
                    if !is_unfinished(&input) {
                        self.keyboard.remember(&input);
                        return Ok(Some(input));
                    }
                    input.push('\n');
                }
                Ok(Typed::Cancel { had_text }) if had_text || !input.is_empty() => input.clear(),
                Ok(Typed::Cancel { .. }) if !was_about_to_leave => {
                    is_about_to_leave = true;
                    let advice = "(To leave, press Ctrl-C again or Ctrl-D, or type .exit.)";
                    print_line(self.screen.out.paint(Tone::Faint, advice));
                }
                Ok(Typed::Cancel { .. } | Typed::End) => return Ok(None),
                Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                    warn("error: that input is not UTF-8");
                }
                Err(error) => return Err(error),
            }
        }
    }

    /// Runs timers, and answers Tab, until a line has been typed.
    fn read_line(&mut self, sign: &'static str) -> Result<Typed, ReadlineError> {
        self.keyboard.ask_for_line(sign);
        loop {
            match self.keyboard.wait(self.prompt.time_to_next_work()) {
                Some(Event::Typed(typed)) => return typed,
                Some(Event::Signal) => {
                    print("\n");
                    return Ok(Typed::Cancel { had_text: false });
                }
                Some(Event::Completion { typed, reply }) => _ = reply.send(self.prompt.complete(&typed)),
                None => {
                    if let Err(error) = self.prompt.run_what_is_due() {
                        self.printer.show(Stream::Error, &self.screen.error.error(&error));
                    }
                }
            }
        }
    }
}
