//! `explain --fix`: applies each fix that is unambiguous, and goes on while that uncovers more.

use super::{
    Input,
    explain::Question,
    trials::{Budget, Fault, Outcome, Trials},
};
use crate::{Fix, session::Session};

const MOST_FIXES: usize = 100;

pub struct Mended {
    /// As they are afterwards.
    pub inputs: Vec<Input>,
    /// In the order in which they were applied, each to the code as the one before left it.
    pub fixes: Vec<Fix>,
    pub has_run_out: bool,
}

/// It runs the code only silently. The session gives the limits and the host, and is not used.
pub fn mend(question: &Question, session: &mut Session) -> Mended {
    let mut trials = Trials::new(question, Budget::FOR_FIXING, session);
    trials.ask = session.host().ask;
    let mut fixes = Vec::new();
    let is_finished = loop {
        let Some(outcome) = trials.unchanged().filter(|_| fixes.len() < MOST_FIXES) else { break false };
        let Some(fix) = first_sure_fix(&outcome, question.line, &mut trials) else { break true };
        trials.apply(&fix);
        fixes.push(fix);
    };
    Mended {
        inputs: trials.question().inputs.clone(),
        fixes,
        has_run_out: trials.has_run_out || !is_finished,
    }
}

fn first_sure_fix(outcome: &Outcome, line: Option<usize>, trials: &mut Trials) -> Option<Fix> {
    let surprises =
        outcome.surprises.iter().map(|surprise| (Fault::of_surprise(surprise), &surprise.options));
    let errors = outcome.errors.iter().filter_map(|error| Some((Fault::of_error(error), error.options()?)));
    let mut faults = surprises.chain(errors).filter(|(fault, _)| line.is_none_or(|line| line == fault.line));
    faults.find_map(|(fault, options)| {
        trials.choose(fault, options).into_iter().find(|fix| fix.sure && fix.tried)
    })
}
