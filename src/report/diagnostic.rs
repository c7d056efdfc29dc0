//! Errors, as data, and drawn with the line of source that they point at.

use unicode_width::UnicodeWidthStr;

use super::{
    canvas::{Canvas, Tone, counted, printable},
    explanation::Location,
};
use crate::base::source::Place;

/// How many characters of a long line are shown before the place, and from it on.
const WINDOW: (usize, usize) = (40, 60);
const LONGEST_MESSAGE: usize = 4000;

/// Why a script did not run to its end.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// It is not valid JavaScript, so none of it ran.
    Syntax,
    /// It uses a feature that eqeq leaves out.
    Unsupported,
    /// It threw something, and nothing caught it.
    Uncaught,
    /// It ran out of time.
    Timeout,
    /// It ran out of memory.
    OutOfMemory,
    /// It was stopped from outside.
    Interrupted,
}

/// A script's failure. It displays as the command line shows it, with the source line and the stack.
#[derive(Debug, Clone)]
pub struct Error(Box<Details>);

#[derive(Debug, Clone)]
struct Details {
    kind: ErrorKind,
    message: String,
    /// The name of the error that was thrown, if it was one.
    name: Option<String>,
    is_for_absent_feature: bool,
    help: Option<String>,
    excerpt: Option<Excerpt>,
    stack: Vec<String>,
}

#[derive(Debug, Clone)]
struct Excerpt {
    location: Location,
    /// The line in three parts: before the place, the place, and after it.
    parts: [String; 3],
}

impl Excerpt {
    fn of(place: &Place) -> Self {
        let line = place.source.line_span(place.span.start).range();
        let start = place.span.range().start.min(line.end);
        let end = place.span.range().end.min(line.end);
        let before = &place.source.text[line.start..start];
        let rest = &place.source.text[start..line.end];
        let cut_before = before
            .char_indices()
            .rev()
            .nth(WINDOW.0)
            .map(|(index, _)| index)
            .filter(|_| line.len() > WINDOW.0 + WINDOW.1);
        let cut_after = rest
            .char_indices()
            .nth(WINDOW.1)
            .map(|(index, _)| index)
            .filter(|_| line.len() > WINDOW.0 + WINDOW.1);
        let shown = &rest[..cut_after.unwrap_or(rest.len())];
        let (marked, after) = shown.split_at((end - start).min(shown.len()));
        let dots = |cut: Option<usize>| cut.map_or("", |_| "…");
        let parts = [
            format!("{}{}", dots(cut_before), &before[cut_before.unwrap_or(0)..]),
            marked.into(),
            format!("{after}{}", dots(cut_after)),
        ];
        Self {
            location: Location::of(place),
            parts: parts.map(|part| printable(&part.replace('\t', "    "))),
        }
    }
}

impl Error {
    pub(crate) fn new(
        kind: ErrorKind,
        mut message: String,
        place: Option<&Place>,
        help: Option<String>,
    ) -> Self {
        if message.len() > LONGEST_MESSAGE {
            message.replace_range(message.floor_char_boundary(LONGEST_MESSAGE).., "…");
        }
        Self(Box::new(Details {
            kind,
            message,
            name: None,
            is_for_absent_feature: kind == ErrorKind::Unsupported,
            help,
            excerpt: place.map(Excerpt::of),
            stack: Vec::new(),
        }))
    }

    /// Adds the functions that were running, innermost first, each with its name and where it was at.
    pub(crate) fn with_stack<'call>(
        mut self,
        calls: impl Iterator<Item = (Option<String>, &'call Place)>,
        omitted: usize,
    ) -> Self {
        let describe = |(name, place): (Option<String>, _)| match name.filter(|name| !name.is_empty()) {
            Some(name) => format!("at {} ({})", printable(&name), Location::of(place)),
            None => format!("at {}", Location::of(place)),
        };
        self.0.stack = calls
            .map(describe)
            .chain((omitted > 0).then(|| format!("… and {}", counted(omitted as u64, "more call"))))
            .collect();
        self
    }

    pub(crate) fn with_name(mut self, name: Option<String>) -> Self {
        self.0.name = name;
        self
    }

    pub(crate) fn blamed_on_absence(mut self, is_for_absent_feature: bool) -> Self {
        self.0.is_for_absent_feature |= is_for_absent_feature;
        self
    }

    /// Whether the code needs something that eqeq lacks, and so may have nothing wrong with it.
    pub(crate) fn is_for_absent_feature(&self) -> bool {
        self.0.is_for_absent_feature
    }

    /// An error's name, or else the whole of what was thrown.
    pub(crate) fn short(&self) -> &str {
        self.0.name.as_ref().unwrap_or(&self.0.message)
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Such as `TypeError: x is not a function`. For a thrown value that is not an Error, the value.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where it went wrong, if that is known.
    pub fn location(&self) -> Option<&Location> {
        self.0.excerpt.as_ref().map(|excerpt| &excerpt.location)
    }

    pub(crate) fn headline(&self) -> String {
        format!("{}{}", if self.0.kind == ErrorKind::Uncaught { "Uncaught " } else { "" }, self.0.message)
    }

    pub(crate) fn to_text(&self, canvas: Canvas) -> String {
        let Details { help, excerpt, stack, .. } = &*self.0;
        let mut lines: Vec<String> =
            self.headline().split('\n').map(|line| canvas.paint(Tone::Bad, printable(line))).collect();
        let number = excerpt.as_ref().map_or(String::new(), |excerpt| excerpt.location.line.to_string());
        let gutter = " ".repeat(number.len());
        let accent = |text: &str| canvas.paint(Tone::Accent, text);
        if let Some(Excerpt { location, parts: [before, marked, after] }) = excerpt {
            let marks = canvas.paint(Tone::Bad, "^".repeat(marked.width().max(1)));
            lines.push(format!("{gutter}{} {location}", accent("-->")));
            lines.push(
                format!("{} {before}{marked}{after}", accent(&format!("{number} |"))).trim_end().to_owned(),
            );
            lines.push(format!("{gutter} {} {}{marks}", accent("|"), " ".repeat(before.width())));
        }
        lines.extend(help.iter().map(|help| format!("{gutter} {} {}", accent("= help:"), printable(help))));
        lines.extend(
            stack
                .iter()
                .filter(|_| stack.len() > 1)
                .map(|call| canvas.paint(Tone::Faint, format!("    {call}"))),
        );
        lines.join("\n")
    }
}

impl std::fmt::Display for Error {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.to_text(Canvas::PLAIN))
    }
}

impl std::error::Error for Error {}

impl Canvas {
    pub fn error(self, error: &Error) -> String {
        error.to_text(self)
    }
}
