//! The verdict on each `==` and `!=`: would the strict operator have done the same?

use serde::Serialize;

use super::{
    Edition, Explanation,
    explanation::{Location, source_of},
    rewriting::outcome_text,
};
use crate::{
    base::source::Place,
    trace::{Audit, Standing, Type},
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
}

/// What `--fix` does with a comparison, and why.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Plan {
    FixProven,
    FixAlike,
    LeaveExcused,
    LeaveNullish,
    LeaveChange,
    LeaveMixed,
    LeaveUnknown,
    LeaveUnproven,
    LeaveSeldomRun,
    LeavePartlySeen,
}

impl Plan {
    pub fn is_fix(self) -> bool {
        matches!(self, Self::FixProven | Self::FixAlike)
    }
}

/// What was seen of a comparison while a program ran.
#[derive(Clone, Default)]
pub struct Evidence {
    pub runs: u64,
    pub types: Vec<[Type; 2]>,
    /// The first run in which the strict operator would have disagreed.
    pub difference: Option<Sample>,
    /// The first run that called a conversion method of the user's.
    pub user_call: Option<Sample>,
}

/// One run, as it is shown.
#[derive(Debug, Clone)]
pub struct Sample {
    pub operands: [String; 2],
    pub outcome: String,
    /// How an object became a primitive, where the explanation starts after that.
    pub conversion: Option<String>,
    pub explanation: Option<Explanation>,
}

impl Evidence {
    pub(crate) fn add(&mut self, audit: &Audit, edition: Edition) {
        let [difference, user_call] = [&audit.difference, &audit.user_call].map(|example| {
            example.borrow().as_ref().map(|example| Sample {
                operands: example.operands.clone().map(|operand| operand.text),
                outcome: outcome_text(&example.outcome),
                conversion: None,
                explanation: example
                    .steps
                    .as_ref()
                    .and_then(|steps| Explanation::new(steps, Standing::Prominent, edition)),
            })
        });
        self.runs += audit.runs.get();
        self.types.extend(audit.type_pairs());
        self.difference = self.difference.take().or(difference);
        self.user_call = self.user_call.take().or(user_call);
    }
}

#[derive(Debug, Serialize)]
pub struct Comparison {
    #[serde(flatten)]
    pub(super) location: Location,
    pub(super) source: String,
    pub runs: u64,
    pub(crate) types: Vec<[Type; 2]>,
    pub verdict: Verdict,
    #[serde(skip_serializing_if = "Option::is_none")]
    example: Option<String>,
    /// The source alone shows that both sides have the same type.
    pub(crate) proven: bool,
    /// An ESLint comment turns `eqeqeq` off here.
    pub(crate) excused: bool,
    pub plan: Plan,
    pub(crate) operator: &'static str,
    operator_line: usize,
    operator_column: usize,
    #[serde(skip)]
    pub operator_offset: u32,
    #[serde(skip)]
    pub(crate) is_nullish_check: bool,
    #[serde(skip)]
    pub(super) sample: Option<Box<Sample>>,
}

impl Comparison {
    /// One that has not run.
    pub(crate) fn new(place: &Place, operator_offset: u32, is_nullish_check: bool) -> Self {
        let source = &place.source;
        Self {
            location: Location::of(place),
            source: source_of(place),
            runs: 0,
            types: Vec::new(),
            verdict: Verdict::NotRun,
            example: None,
            proven: false,
            excused: false,
            plan: Plan::LeaveUnknown,
            operator: if source.text[operator_offset as usize..].starts_with('!') { "!=" } else { "==" },
            operator_line: source.line_number(operator_offset),
            operator_column: source.column_number(operator_offset),
            operator_offset,
            is_nullish_check,
            sample: None,
        }
    }

    pub(crate) fn judge(&mut self, Evidence { runs, mut types, difference, user_call }: Evidence) {
        types.sort_by_key(|pair| pair.map(|side| side as usize));
        types.dedup();
        let (verdict, sample) = match runs {
            0 => (Verdict::NotRun, None),
            _ if self.is_nullish_check => (Verdict::Nullish, None),
            _ if difference.is_some() => (Verdict::Differs, difference),
            _ if user_call.is_some() => (Verdict::CallsUserCode, user_call),
            _ => (Verdict::Same, None),
        };
        self.runs = runs;
        self.types = types;
        self.verdict = verdict;
        self.sample = sample.map(Box::new);
        self.example = self.sample_text().filter(|_| verdict == Verdict::Differs);
    }

    pub(super) fn sample_text(&self) -> Option<String> {
        let Sample { operands: [left, right], outcome, .. } = self.sample.as_deref()?;
        let operator = self.operator;
        let contrast = match self.verdict {
            Verdict::Differs => format!("but {operator}= gives {}", operator == "!="),
            _ => format!("as {operator}= does, but {operator}= would skip a conversion method"),
        };
        Some(format!("{left} {operator} {right} → {outcome}, {contrast}"))
    }

    pub fn needs_a_person(&self) -> bool {
        self.plan == Plan::LeaveChange
    }
}
