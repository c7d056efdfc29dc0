//! All that explaining a script has to show, in order, and how it is laid out as text.

use super::{
    canvas::{Canvas, Tone, counted},
    explanation::{Explanation, Location},
};
use crate::runtime::Stream;

#[derive(Debug, Clone)]
pub enum Item {
    /// What one call to the console printed, without the last line break.
    Output(Stream, String),
    Explanation(Box<Explanation>),
    Note(Note),
    /// The sites that went over the cap on runs, and by how many.
    Hidden(Vec<(Location, u64)>),
    NothingCoerced(Searched),
    /// The value of typed code.
    Result(String),
}

/// A remark on how typed code was read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Note {
    ReadAsBlock,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Searched {
    Everywhere,
    Line(usize),
    LastInput,
}

impl Note {
    pub fn text(self) -> &'static str {
        match self {
            Self::ReadAsBlock => {
                "The leading {…} was read as a block of statements, not as an object, so what follows stands alone. \
                 Parentheses around the code would make it an object."
            }
        }
    }
}

impl Item {
    /// What eqeq itself says, for an item that is no more than that. `has_options` is whether `--all` can be given.
    pub(super) fn aside(&self, has_options: bool) -> Option<String> {
        let advice = if has_options { " (--all shows every one)" } else { "" };
        Some(match self {
            Self::Output(..) | Self::Explanation(_) => return None,
            Self::Note(note) => note.text().into(),
            Self::Hidden(sites) => {
                let line = |(location, count): &(Location, u64)| {
                    format!("{location}: {}, not shown{advice}", counted(*count, "more time"))
                };
                sites.iter().map(line).collect::<Vec<_>>().join("\n")
            }
            Self::NothingCoerced(Searched::Everywhere) => "Nothing was coerced.".into(),
            Self::NothingCoerced(Searched::Line(line)) => format!("Nothing was coerced on line {line}."),
            Self::NothingCoerced(Searched::LastInput) => "Nothing was coerced in the last input.".into(),
            Self::Result(value) => format!("The result is {value}."),
        })
    }
}

/// Lays items out among a script's own output, with a blank line on either side of each.
pub struct Writer {
    canvas: Canvas,
    /// The name of the input, if it is a single typed line and so needs no line numbers.
    one_liner: Option<String>,
    has_options: bool,
    /// Whether the last thing written was the script's own. `None` at the start.
    was_output_last: Option<bool>,
}

impl Writer {
    pub fn new(canvas: Canvas, one_liner: Option<String>, has_options: bool) -> Self {
        Self { canvas, one_liner, has_options, was_output_last: None }
    }

    pub fn needs_gap_before_output(&self) -> bool {
        self.was_output_last == Some(false)
    }

    /// The text to add for an item. What a script sends to standard error has none.
    pub fn write(&mut self, item: &Item) -> String {
        let text = match item {
            Item::Output(Stream::Error, _) => return String::new(),
            Item::Output(Stream::Out, text) => format!("{text}\n"),
            Item::Explanation(explanation) => {
                explanation.to_text(self.canvas, self.one_liner.as_ref() != Some(&explanation.location.file))
            }
            _ => {
                let aside = item.aside(self.has_options).unwrap_or_default();
                self.canvas.paint(Tone::Faint, textwrap::fill(&aside, self.canvas.width.max(30))) + "\n"
            }
        };
        let is_output = matches!(item, Item::Output(..));
        let needs_gap =
            self.was_output_last.replace(is_output).is_some_and(|was_output| !(was_output && is_output));
        if needs_gap { format!("\n{text}") } else { text }
    }
}
