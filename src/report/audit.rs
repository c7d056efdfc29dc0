//! The verdict on each `==` and `!=`: would the strict operator have done the same?

use serde::Serialize;

use super::{
    canvas::{Canvas, Tone, counted, one_line},
    explanation::{Location, source_of},
    rewriting::outcome_text,
};
use crate::{
    base::source::Place,
    trace::{Audit, Example, Type},
};

/// The first of these that applies.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(into = "&str")]
pub enum Verdict {
    NotRun,
    Nullish,
    Differs,
    CallsUserCode,
    Same,
}

impl From<Verdict> for &str {
    fn from(verdict: Verdict) -> Self {
        ["not-run", "nullish", "differs", "calls-user-code", "same"][verdict as usize]
    }
}

impl Verdict {
    /// Whether switching to the strict operator would change what the program did.
    pub fn is_change(self) -> bool {
        matches!(self, Self::Differs | Self::CallsUserCode)
    }

    fn paint(self, canvas: Canvas, text: String) -> String {
        canvas.paint([Tone::Faint, Tone::Accent, Tone::Bad, Tone::Notable, Tone::Good][self as usize], text)
    }
}

#[derive(Debug, Serialize)]
pub struct Comparison {
    #[serde(flatten)]
    location: Location,
    source: String,
    runs: u64,
    types: Vec<[&'static str; 2]>,
    pub verdict: Verdict,
    #[serde(skip_serializing_if = "Option::is_none")]
    example: Option<String>,
}

impl Comparison {
    pub(crate) fn new(place: &Place, is_nullish_check: bool, audit: &Audit) -> Self {
        let difference = audit.difference.borrow();
        let verdict = match audit.runs.get() {
            0 => Verdict::NotRun,
            _ if is_nullish_check => Verdict::Nullish,
            _ if difference.is_some() => Verdict::Differs,
            _ if audit.has_called_user_code.get() => Verdict::CallsUserCode,
            _ => Verdict::Same,
        };
        let example = difference.as_ref().filter(|_| verdict == Verdict::Differs).map(
            |Example { operands: [left, right], outcome, strict_result }| {
                let op = if *strict_result { "!=" } else { "==" };
                format!(
                    "{} {op} {} → {}, but {op}= gives {strict_result}",
                    left.text,
                    right.text,
                    outcome_text(outcome)
                )
            },
        );
        let types = audit.type_pairs().into_iter().map(|pair| pair.map(Type::name)).collect();
        Self {
            location: Location::of(place),
            source: source_of(place),
            runs: audit.runs.get(),
            types,
            verdict,
            example,
        }
    }

    pub fn to_text(&self, canvas: Canvas) -> String {
        let name: &str = self.verdict.into();
        let pairs: Vec<String> = self.types.iter().map(|pair| pair.join(" and ")).collect();
        let seen = (self.runs > 0).then(|| format!("{}: {}", counted(self.runs, "run"), pairs.join("; ")));
        let advice = (self.verdict == Verdict::CallsUserCode)
            .then(|| "the strict operator would skip a conversion method".to_owned());
        let location = self.location.to_string();
        let source = one_line(&self.source, canvas.width.saturating_sub(location.len() + 19).max(30));
        let mut text = format!(
            "{}  {}  {source}\n",
            self.verdict.paint(canvas, format!("{name:15}")),
            canvas.paint(Tone::Accent, location)
        );
        let margin = " ".repeat(17);
        for detail in [seen, self.example.clone(), advice].into_iter().flatten() {
            text += &textwrap::fill(
                &detail,
                textwrap::Options::new(canvas.width.max(40))
                    .initial_indent(&margin)
                    .subsequent_indent(&margin),
            );
            text.push('\n');
        }
        text
    }
}

pub fn summary(comparisons: &[Comparison], canvas: Canvas) -> String {
    let tally = |verdict: Verdict| {
        let count = comparisons.iter().filter(|comparison| comparison.verdict == verdict).count();
        (count > 0).then(|| verdict.paint(canvas, format!("{count} {}", <&str>::from(verdict))))
    };
    let tallies: Vec<String> =
        [Verdict::Differs, Verdict::CallsUserCode, Verdict::Same, Verdict::Nullish, Verdict::NotRun]
            .into_iter()
            .filter_map(tally)
            .collect();
    if tallies.is_empty() {
        "There is no == or != to audit.".into()
    } else {
        format!("{}: {}", counted(comparisons.len() as u64, "comparison"), tallies.join(", "))
    }
}
