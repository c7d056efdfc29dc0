//! What the line editor asks as someone types: completions and colours.

use std::{
    borrow::Cow,
    cell::Cell,
    sync::mpsc::{self, Sender},
};

use eqeq::commands::{
    TokenClass,
    canvas::{Canvas, Tone},
    classify_tokens,
    prompt::wants_path,
};
use rustyline::{
    Context, Helper,
    completion::{Completer, FilenameCompleter},
    highlight::{CmdKind, Highlighter},
    hint::Hinter,
    validate::Validator,
};

use super::keyboard::Event;

pub struct Assistant {
    pub events: Sender<Event>,
    pub canvas: Canvas,
    pub has_text: Cell<bool>,
}

impl Helper for Assistant {}

impl Hinter for Assistant {
    type Hint = String;

    /// The editor calls this after each change, and has no other way to tell what Ctrl-C threw away.
    fn hint(&self, line: &str, _: usize, _: &Context) -> Option<String> {
        self.has_text.set(!line.is_empty());
        None
    }
}

impl Validator for Assistant {}

pub fn highlight(code: &str, canvas: Canvas) -> String {
    let mut painted = String::new();
    let mut done = 0;
    for (range, class) in if canvas.has_color { classify_tokens(code) } else { Vec::new() } {
        let tone = match class {
            TokenClass::Keyword => Tone::Accent,
            TokenClass::Constant => Tone::Notable,
            TokenClass::String => Tone::Good,
        };
        painted.extend([&code[done..range.start], &canvas.paint(tone, &code[range.clone()])]);
        done = range.end;
    }
    painted + &code[done..]
}

impl Highlighter for Assistant {
    fn highlight<'line>(&self, line: &'line str, _: usize) -> Cow<'line, str> {
        highlight(line, self.canvas).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.canvas.has_color && kind != CmdKind::MoveCursor
    }
}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(&self, line: &str, position: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        let typed = &line[..position];
        if wants_path(typed) {
            let (start, paths) = FilenameCompleter::new().complete_path(line, position)?;
            return Ok((start, paths.into_iter().map(|path| path.replacement).collect()));
        }
        let (reply, replies) = mpsc::channel();
        _ = self.events.send(Event::Completion { typed: typed.into(), reply });
        // A timer that runs for long must not hold up the keyboard.
        Ok(replies.recv_timeout(std::time::Duration::from_secs(5)).unwrap_or((position, Vec::new())))
    }
}
