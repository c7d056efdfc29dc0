//! What the line editor asks as someone types: completions, colours, and whether the input is finished.

use std::{borrow::Cow, cell::RefCell, rc::Rc};

use eqeq::tooling::{
    Session, TokenClass,
    canvas::{Canvas, Tone},
    classify_tokens, is_unfinished,
};
use rustyline::{
    Context, Helper,
    completion::{Completer, FilenameCompleter},
    highlight::{CmdKind, Highlighter},
    hint::Hinter,
    validate::{ValidationContext, ValidationResult, Validator},
};

use super::{COMMANDS, split_command};

pub struct Assistant {
    pub session: Rc<RefCell<&'static mut Session>>,
    pub canvas: Canvas,
}

impl Helper for Assistant {}

impl Hinter for Assistant {
    type Hint = String;
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let code = match split_command(context.input()) {
            None => context.input(),
            Some((".explain", code)) => code,
            Some(_) => "",
        };
        // Enter adds a line break, which may itself be the mistake, as it is inside quotes.
        Ok(if is_unfinished(&format!("{code}\n")) {
            ValidationResult::Incomplete
        } else {
            ValidationResult::Valid(None)
        })
    }
}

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
        if typed.starts_with(".load ") || typed.starts_with(".save ") {
            let (start, paths) = FilenameCompleter::new().complete_path(line, position)?;
            return Ok((start, paths.into_iter().map(|path| path.replacement).collect()));
        }
        let (before, chain) = typed.split_at(
            typed.trim_end_matches(|found: char| found.is_alphanumeric() || "_$.".contains(found)).len(),
        );
        let mut path: Vec<&str> = chain.split('.').collect();
        let mut prefix = path.pop().unwrap_or_default();
        let mut names = match (&path[..], before.chars().last()) {
            ([""], None) => {
                prefix = chain;
                COMMANDS.iter().map(|(name, ..)| (*name).to_owned()).collect()
            }
            ([""], Some('"' | '\'' | '`')) => self.session.borrow_mut().names_in(&["String", "prototype"]),
            _ => self.session.borrow_mut().names_in(&path),
        };
        names.retain(|name| name.starts_with(prefix) && !(prefix.is_empty() && name.starts_with("__")));
        names.dedup();
        Ok((position - prefix.len(), names))
    }
}
