//! `eqeq explain`

use std::path::Path;

use eqeq::commands::{
    Input, Reading, Record, Stream,
    explain::Question,
    html,
    transcript::{Item, Writer},
};

use crate::{
    arguments::{Explain, ExplainFormat, Options},
    files::read_script,
    output::{Failure, Screen, Status, print, print_item, print_json, warn},
};

pub fn run(command: &Explain, options: &Options, screen: Screen) -> Result<Status, Failure> {
    let (input, reading) = match (&command.subject, &command.eval) {
        (Some(name), _) if name == "-" || name.ends_with(".js") || Path::new(name).is_file() => {
            (read_script(Path::new(name))?, Reading::Script)
        }
        (subject, code) => {
            (Input::typed(subject.as_ref().or(code.as_ref()).map_or("", String::as_str)), Reading::Typed)
        }
    };
    let question =
        Question { input, reading, wants_all: command.all, line: command.line.map(|line| line as usize) };
    let session = options.lasting_session();
    match command.format {
        ExplainFormat::Text => {
            let mut writer = Writer::new(screen.out, question.one_liner(), true);
            question.answer(session, move |item| print_item(&mut writer, &item))?;
        }
        ExplainFormat::Json => question.answer(session, |item| match &item {
            Item::Output(Stream::Error, text) => warn(text),
            _ => Record::of(&item).iter().for_each(print_json),
        })?,
        ExplainFormat::Html => {
            print(&html::explain_start(&question.input.name, &question.input.code));
            let result = question.answer(session, |item| print(&html::item(&item)));
            print(&html::explain_end(result.as_ref().err()));
            result?;
        }
    }
    Ok(Status::Success)
}
