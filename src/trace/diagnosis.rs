//! What was made of a surprise or of an error, with the run's values put into words.

use std::rc::Rc;

use super::RecordedStep;
use crate::{
    base::source::Place,
    surprises::{Candidate, Excuse, Kind, Origin},
};

#[derive(Debug, Clone)]
pub struct Diagnosis {
    pub text: String,
    pub advice: &'static str,
    pub blames: Vec<Blame>,
    pub candidates: Vec<Candidate>,
}

/// An operand that is at fault, and where it came from.
#[derive(Debug, Clone)]
pub struct Blame {
    /// Such as "`view.person` is undefined".
    pub claim: String,
    pub origin: Rc<Origin>,
}

#[derive(Debug, Clone)]
pub struct Surprise {
    pub kind: &'static Kind,
    pub diagnosis: Diagnosis,
    pub keeps_notes: bool,
    /// The run of the site at which it happened, with the steps that show it.
    pub run: RecordedStep,
}

/// What would have been a surprise.
#[derive(Debug, Clone)]
pub struct Excused {
    pub place: Place,
    pub kind: &'static Kind,
    pub excuse: &'static Excuse,
}
