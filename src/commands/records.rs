//! The lines of `--format json`.

use serde::Serialize;

use crate::{
    Explanation, Location, Surprise,
    report::{audit::Comparison, transcript::Item},
    runtime::Stream,
};

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "lowercase")]
pub enum Record<'record> {
    Coercion(&'record Explanation),
    Surprise(&'record Surprise),
    Comparison(&'record Comparison),
    Output {
        text: &'record str,
    },
    /// How many more times a site ran than it was shown.
    Hidden {
        #[serde(flatten)]
        location: &'record Location,
        count: u64,
    },
    Note {
        text: &'record str,
    },
    /// The value of typed code.
    Result {
        value: &'record str,
    },
}

impl<'record> Record<'record> {
    /// One for each line that was printed.
    pub fn of_output(text: &'record str) -> Vec<Self> {
        text.split('\n').map(|text| Self::Output { text }).collect()
    }

    /// What goes to standard error, and what is only for a reader, has none.
    pub fn of(item: &'record Item) -> Vec<Self> {
        match item {
            Item::Output(Stream::Out, text) => Self::of_output(text),
            Item::Explanation(explanation) => vec![Self::Coercion(explanation)],
            Item::Surprise(surprise) => vec![Self::Surprise(surprise)],
            Item::Note(note) => vec![Self::Note { text: note.text() }],
            Item::Hidden(sites) => {
                sites.iter().map(|(location, count)| Self::Hidden { location, count: *count }).collect()
            }
            Item::Result(value) => vec![Self::Result { value }],
            Item::Output(Stream::Error, _)
            | Item::Outline(_)
            | Item::Folded(_)
            | Item::NothingCoerced(_)
            | Item::Surprises(_) => Vec::new(),
        }
    }
}
