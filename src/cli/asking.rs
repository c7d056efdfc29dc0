//! Puts the questions of `prompt` and `confirm` to a person.

use std::io::{IsTerminal, Write, stderr, stdin};

use eqeq::commands::{Query, canvas::printable};

/// `None` if there is nobody to ask.
pub fn on_a_terminal() -> Option<fn(&Query) -> Option<String>> {
    stdin().is_terminal().then_some(ask)
}

/// Ctrl-D is Cancel.
fn ask(Query { text, suggestion }: &Query) -> Option<String> {
    let hint = match suggestion.as_deref() {
        None => "[y/n] ".into(),
        Some("") => String::new(),
        Some(suggestion) => format!("[{}] ", printable(suggestion)),
    };
    _ = write!(stderr(), "{} {hint}", text.lines().map(printable).collect::<Vec<_>>().join("\n"));
    let line = stdin().lines().next()?.ok()?;
    if line.is_empty() { suggestion.clone() } else { Some(line) }
}
