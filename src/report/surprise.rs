//! A surprise as owned data. Its fields are also its JSON form.

use serde::Serialize;

use super::{Edition, Explanation, Location, Step, canvas::Canvas, causes, rewriting};
use crate::trace::{self, Standing};

/// An operation whose result its author is unlikely to have meant.
///
/// It displays as `eqeq explain` prints it, and serializes as `--format json` does.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Surprise {
    /// Where the operation starts.
    #[serde(flatten)]
    pub location: Location,
    /// The operation as it was written.
    pub source: String,
    /// Such as `joined-numbers`. A place has at most one surprise of each kind.
    pub kind: &'static str,
    /// One sentence that gives the cause, with the values of this run. The wording may improve.
    pub text: String,
    /// What to write instead, if there is one good way.
    pub instead: Option<String>,
    /// The steps that show it.
    pub steps: Vec<Step>,
    #[serde(skip)]
    pub(super) explanation: Explanation,
}

impl Surprise {
    pub(crate) fn new(trace::Surprise { cause, run }: &trace::Surprise, edition: Edition) -> Option<Self> {
        let mut explanation = Explanation::new(run, Standing::Prominent, edition)?;
        let causes::Words { text, instead, keeps_notes } = causes::words(cause, run)?;
        if !keeps_notes {
            explanation.lines = rewriting::lines_without_notes(run, edition);
        }
        Some(Self {
            location: explanation.location.clone(),
            source: explanation.source.clone(),
            kind: cause.kind().name(),
            text,
            instead,
            steps: std::mem::take(&mut explanation.steps),
            explanation,
        })
    }
}

impl std::fmt::Display for Surprise {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.to_text(Canvas::PLAIN, false))
    }
}
