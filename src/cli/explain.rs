//! `eqeq explain`

use std::path::Path;

use eqeq::commands::{
    Input, Reading, Record, Stream,
    explain::{Audience, Question},
    html::ExplainPage,
    transcript::{Item, Writer},
};

use crate::{
    arguments::{Explain, ExplainFormat, Options},
    files::read_scripts,
    lesson::{Lesson, is_lesson},
    output::{Failure, Screen, Status, print, print_item, print_json, warn},
};

pub fn run(command: &Explain, options: &Options, screen: Screen) -> Result<Status, Failure> {
    let (inputs, reading) = read_subjects(command)?;
    let audience = if command.format == ExplainFormat::Json { Audience::Program } else { Audience::Person };
    let question = Question {
        audience,
        wants_all: command.all,
        line: command.line.map(|line| line as usize),
        most_runs: if command.all { u64::MAX } else { 3 },
        budget: Some(eqeq::commands::Budget::USUAL),
        ..Question::about(inputs, reading)
    };
    let session = options.lasting_session(&question.inputs);
    let answer = match command.format {
        ExplainFormat::Text => {
            let mut writer = Writer::new(screen.out, question.one_liner(), true);
            question.answer(session, move |item| print_item(&mut writer, &item))
        }
        ExplainFormat::Json => question.answer(session, |item| match &item {
            Item::Output(Stream::Error, text) => warn(text),
            _ => Record::of(&item).iter().for_each(print_json),
        }),
        ExplainFormat::Html => {
            let scripts: Vec<_> =
                question.inputs.iter().map(|input| (input.name.as_str(), input.code.as_str())).collect();
            let (page, start) = ExplainPage::start(&scripts);
            print(&start);
            let answer = question.answer(session, {
                let page = page.clone();
                move |item| print(&page.item(&item))
            });
            print(&page.end(answer.result.as_ref().err()));
            answer
        }
    };
    answer.result?;
    Ok(if command.check && answer.surprise_count > 0 { Status::Failed } else { Status::Success })
}

fn read_subjects(command: &Explain) -> Result<(Vec<Input>, Reading), Failure> {
    let is_file = |name: &String| {
        name == "-"
            || name.ends_with(".js")
            || name.ends_with(".mjs")
            || is_lesson(name.as_ref()) && !name.contains(' ')
            || Path::new(name).is_file()
    };
    match (&command.subjects[..], &command.eval) {
        (_, Some(code)) => Ok((vec![Input::typed(code)], Reading::Typed)),
        ([code], _) if !is_file(code) => Ok((vec![Input::typed(code)], Reading::Typed)),
        (names, _) if let Some(other) = names.iter().find(|name| !is_file(name)) => Err(Failure::Usage(
            format!("`{other}` is not a file; code must be one argument, so put quotes around it"),
        )),
        (names, _) if names.iter().any(|name| is_lesson(name.as_ref())) => {
            let blocks = |file: Input| {
                if is_lesson(file.name.as_ref()) { Lesson::read(&file).blocks } else { vec![file] }
            };
            Ok((read_scripts(names)?.into_iter().flat_map(blocks).collect(), Reading::Block))
        }
        (names, _) => Ok((read_scripts(names)?, Reading::File)),
    }
}
