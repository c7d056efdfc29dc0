//! Shows the prompt's replies, and does what they ask.

use eqeq::{
    Error, ErrorKind,
    commands::{
        canvas::{Tone, padding, printable},
        prompt::{COMMANDS, Prompt, Reply},
    },
};

use super::editing;
use crate::{
    arguments::likeliest,
    files::read_script,
    output::{Failure, Screen, print, print_line, warn},
};

pub fn show(reply: Result<Reply, Error>, prompt: &mut Prompt, screen: Screen) {
    if let Err(failure) = reply.map_err(Failure::from).and_then(|reply| act_on(reply, prompt, screen)) {
        failure.report(screen);
    }
}

fn act_on(reply: Reply, prompt: &mut Prompt, screen: Screen) -> Result<(), Failure> {
    let canvas = screen.out;
    match reply {
        Reply::Value { text, follows_explanation, surprise } => {
            let gap = if follows_explanation { "\n" } else { "" };
            print_line(format!("{gap}{}", editing::highlight(&text, canvas)));
            if let Some(cause) = surprise {
                print_line(canvas.paint(Tone::Faint, format!("{cause} Type .why for the steps.")));
            }
        }
        Reply::List(expressions) => {
            for expression in expressions {
                print_line(canvas.paint(Tone::Faint, format!("> {}", printable(&expression))));
                match prompt.answer_in_list(&expression) {
                    Err(error) if error.kind() == ErrorKind::Interrupted => return Err(error.into()),
                    reply => show(reply, prompt, screen),
                }
            }
        }
        Reply::Unknown(name) => {
            let advice = likeliest(&name, COMMANDS.iter().map(|(name, ..)| *name))
                .map_or(".help lists them".into(), |known| format!("did you mean {known}?"));
            return Err(Failure::Usage(format!("there is no command {name}; {advice}")));
        }
        Reply::Text(text) => print(&text),
        Reply::Grid(grid) => print(&grid.to_text(canvas)),
        Reply::Load(path) => {
            let reply = prompt.load(read_script(path.as_ref())?)?;
            act_on(reply, prompt, screen)?;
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
                print_line(format!("{}{}{purpose}", canvas.paint(Tone::Strong, &usage), padding(&usage, 26)));
            }
            print_line("\n_ is the last value. Tab completes, and Ctrl-C stops a running script.".into());
        }
        Reply::Misuse(message) => return Err(Failure::Usage(message)),
        Reply::Exit => {}
    }
    Ok(())
}
