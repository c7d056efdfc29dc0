//! `eqeq explain`

use std::{cell::RefCell, path::Path, rc::Rc};

use eqeq::{
    Explanation, Location,
    tooling::{
        Reading, Report, Request, Selection, Showing, Stream, Watching,
        canvas::{Canvas, Tone, counted},
        explanation_text, html,
    },
};

use crate::{
    arguments::{Explain, ExplainFormat, Options},
    files::read_script,
    output::{Failure, Record, Screen, Status, print, print_json, print_line, relay, relay_as_json},
    run::typed,
};

pub const BLOCK_NOTE: &str = "The leading {…} was read as a block of statements, not as an object, so what follows \
    stands alone. Parentheses around the code would make it an object.";

/// Writes explanations among a script's own output, with a blank line on either side of each.
pub struct Printer {
    format: ExplainFormat,
    canvas: Canvas,
    /// The name of the input, if it is a single typed line and so needs no line numbers.
    pub one_liner: Option<String>,
    has_written: bool,
    was_explanation_last: bool,
    last_result: Option<Option<String>>,
}

impl Printer {
    pub fn new(format: ExplainFormat, canvas: Canvas) -> Self {
        Self {
            format,
            canvas,
            one_liner: None,
            has_written: false,
            was_explanation_last: false,
            last_result: None,
        }
    }

    pub fn separate(&mut self, is_explanation: bool) {
        if self.has_written && (is_explanation || self.was_explanation_last) {
            print("\n");
        }
        self.has_written = true;
        self.was_explanation_last = is_explanation;
    }

    pub fn explanation(&mut self, explanation: &Explanation) {
        self.last_result = Some(explanation.result.clone());
        match self.format {
            ExplainFormat::Json => print_json(&Record::Coercion(explanation)),
            ExplainFormat::Html => print(&html::explanation(explanation)),
            ExplainFormat::Text => {
                self.separate(true);
                print(&explanation_text(
                    explanation,
                    self.canvas,
                    self.one_liner.as_ref() != Some(&explanation.location.file),
                ));
            }
        }
    }

    pub fn report(&mut self, report: Report) {
        match (self.format, report) {
            (_, Report::Explanation(explanation)) => self.explanation(&explanation),
            (ExplainFormat::Json, other) => relay_as_json(other),
            (ExplainFormat::Html, Report::Output(_, text)) => print(&html::passage("output", &text)),
            (_, other) => {
                if matches!(other, Report::Output(Stream::Out, _)) {
                    self.separate(false);
                }
                relay(other);
            }
        }
    }

    /// Something that eqeq itself has to say.
    fn aside(&mut self, text: &str, record: Option<Record>) {
        match self.format {
            ExplainFormat::Json => record.iter().for_each(print_json),
            ExplainFormat::Html => print(&html::passage("aside", text)),
            ExplainFormat::Text => {
                self.separate(true);
                print_line(self.canvas.paint(Tone::Faint, textwrap::fill(text, self.canvas.width.max(30))));
            }
        }
    }

    pub fn note(&mut self, text: &str) {
        self.aside(text, Some(Record::Note { text }));
    }

    /// `advice` says how to see the rest, if there is a way.
    pub fn hidden(&mut self, places: &[(Location, u64)], advice: &str) {
        if self.format == ExplainFormat::Json {
            for (location, count) in places.iter() {
                print_json(&Record::Hidden { location, count: *count });
            }
        } else if !places.is_empty() {
            let lines: Vec<_> = places
                .iter()
                .map(|(location, count)| {
                    format!("{location}: {}, not shown{advice}", counted(*count, "more time"))
                })
                .collect();
            self.aside(&lines.join("\n"), None);
        }
    }

    pub fn has_explained(&self) -> bool {
        self.last_result.is_some()
    }
}

pub fn run(command: &Explain, options: &Options, screen: Screen) -> Result<Status, Failure> {
    let (input, reading) = match (&command.subject, &command.eval) {
        (Some(name), _) if name == "-" || name.ends_with(".js") || Path::new(name).is_file() => {
            (read_script(Path::new(name))?, Reading::Script)
        }
        (subject, code) => {
            (typed(subject.as_ref().or(code.as_ref()).map_or("", String::as_str)), Reading::Typed)
        }
    };
    let printer = Rc::new(RefCell::new(Printer::new(command.format, screen.out)));
    printer.borrow_mut().one_liner =
        (reading == Reading::Typed && !input.code.trim().contains('\n')).then(|| input.name.clone());
    let listener = printer.clone();
    let session = options.lasting_session(move |report| listener.borrow_mut().report(report));

    let starts_with_block = reading == Reading::Typed && session.outline(&input, reading)?.starts_with_block;
    if command.format == ExplainFormat::Html {
        print(&html::explain_start(&input.name, &input.code.replace("\r\n", "\n").replace('\r', "\n")));
    }
    if starts_with_block {
        printer.borrow_mut().note(BLOCK_NOTE);
    }
    let most_per_place = if command.all { u64::MAX } else { Selection::default().most_per_place };
    let watching =
        Watching::Coercions(Selection { most_per_place, line: command.line.map(|line| line as usize) });
    let request = Request { reading, watching, ..Request::default() };
    let result = match reading {
        Reading::Typed => session.run_and_show(&input, request, Showing::Brief).map(Some),
        _ => session.run(&input, request).map(|()| None),
    };

    let printer = &mut *printer.borrow_mut();
    printer.hidden(&session.take_hidden(), " (--all shows every one)");
    if result.is_ok() && !printer.has_explained() {
        printer.aside(
            &command
                .line
                .map_or("Nothing was coerced.".into(), |line| format!("Nothing was coerced on line {line}.")),
            None,
        );
    }
    if let Ok(Some(value)) = &result
        && value != "undefined"
        && printer.last_result.as_ref().is_none_or(|last| last.as_ref() != Some(value))
    {
        printer.aside(&format!("The result is {value}."), Some(Record::Result { value }));
    }
    if command.format == ExplainFormat::Html {
        if let Some(error) = result.as_ref().err() {
            print(&html::passage("error", &error.to_string()));
        }
        print(html::EXPLAIN_END);
    }
    Ok(result.map(|_| Status::Success)?)
}
