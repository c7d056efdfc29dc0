//! Tries a fix as no linter can: by running the script again with it, silently, in a fresh realm.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use super::explain::{Audience, Question};
use crate::{
    Edit, Error, ErrorKind, Fix, Location, Surprise,
    base::printing::one_line,
    report::Options,
    runtime::{Host, Limits, Query, Stop},
    session::{Report, Session, Setup},
    surprises::{WITNESS, Witness},
};

/// It is counted in checkpoints, which are calls and turns of loops, so that it is the same on every machine.
#[derive(Clone, Copy)]
pub struct Budget {
    pub total: u32,
    /// A script that takes more than this as it stands is not run again.
    pub one_run: u32,
}

impl Budget {
    /// To run a long script again would cost more than all the rest of explaining it.
    pub const USUAL: Self = Self { total: 60_000_000, one_run: 2_000_000 };
    /// For a person who has asked for the fixes, and will wait for them.
    pub const FOR_FIXING: Self = Self { one_run: 20_000_000, ..Self::USUAL };
}

const LEAST_FOR_A_TRIAL: u32 = 2_000_000;
/// What a run costs apart from its checkpoints, for each byte of source, for the realm and for each surprise.
const COST_PER_BYTE: u32 = 2;
const COST_PER_REALM: u32 = 50_000;
const COST_PER_SURPRISE: u32 = 10_000;
const MOST_OUTPUT_BYTES: usize = 16 << 20;

/// All that one silent run did.
#[derive(Default)]
pub struct Outcome {
    /// Each line of output, with the line of the script that printed it.
    printed: Vec<(Option<usize>, String)>,
    pub surprises: Vec<Surprise>,
    pub errors: Vec<Error>,
    checkpoints: u32,
}

/// A surprise or an error, as far as it stays the same while the script is edited.
#[derive(Clone, Copy, PartialEq)]
pub struct Fault<'a> {
    /// An error has none.
    kind: Option<&'a str>,
    file: &'a str,
    pub line: usize,
}

impl<'a> Fault<'a> {
    fn at(kind: Option<&'a str>, Location { file, line, .. }: &'a Location) -> Self {
        Self { kind, file, line: *line }
    }

    pub fn of_surprise(surprise: &'a Surprise) -> Self {
        Self::at(Some(surprise.kind), &surprise.location)
    }

    pub fn of_error(error: &'a Error) -> Self {
        error.location().map_or(Self { kind: None, file: "", line: 0 }, |location| Self::at(None, location))
    }

    /// Where it is once some edits are made.
    fn after(self, edits: &[Edit]) -> Self {
        let above =
            edits.iter().filter(|edit| edit.location.file == self.file && edit.location.line < self.line);
        let line = above.fold(self.line, |line, edit| {
            (line + edit.text.matches('\n').count()).saturating_sub(edit.end_line - edit.location.line)
        });
        Self { line, ..self }
    }
}

impl Outcome {
    fn faults(&self) -> Vec<Fault<'_>> {
        self.surprises.iter().map(Fault::of_surprise).chain(self.errors.iter().map(Fault::of_error)).collect()
    }

    /// Whether a fault is gone, with nothing new in its place.
    fn improves_on(&self, before: &Self, fault: Fault, fix: &Fix) -> bool {
        let (old, new): (Vec<_>, _) =
            (before.faults().into_iter().map(|fault| fault.after(&fix.edits)).collect(), self.faults());
        let count = |faults: &[Fault], wanted: Fault| faults.iter().filter(|&&fault| fault == wanted).count();
        let fault = fault.after(&fix.edits);
        // An error hid all that comes after it, so a fault on some other line is only uncovered.
        let was_cut_short =
            before.errors.iter().map(Fault::of_error).any(|error| !new.contains(&error.after(&fix.edits)));
        let is_touched =
            |line: usize| line == fault.line || fix.edits.iter().any(|edit| edit.location.line == line);
        // A test that was always true hid the branches after it, which may well have the same slip.
        let is_repeat =
            |new: Fault| fix.sure && new.kind.is_some() && new.kind == fault.kind && new.line > fault.line;
        let is_uncovered = |new: Fault| {
            !is_touched(new.line) && (is_repeat(new) || was_cut_short && (fix.sure || new.kind.is_some()))
        };
        count(&new, fault) < count(&old, fault)
            && new.iter().all(|&it| count(&new, it) <= count(&old, it) || is_uncovered(it))
    }

    /// What a change did, as a sentence.
    fn difference_from(&self, before: &Self) -> String {
        let same_count =
            self.printed.iter().zip(&before.printed).take_while(|(new, old)| new.1 == old.1).count();
        let quoted = |text: &str| {
            if text.is_empty() { "an empty line".into() } else { format!("`{}`", one_line(text, 60)) }
        };
        let printer = |line: &Option<usize>| line.map_or("it".into(), |line| format!("line {line}"));
        let is_shifted = |longer: &Self, shorter: &Self| {
            longer.printed.len() > shorter.printed.len()
                && longer.printed.get(same_count + 1).map(|next| &next.1)
                    == shorter.printed.get(same_count).map(|next| &next.1)
        };
        let effect = match (self.printed.get(same_count), before.printed.get(same_count)) {
            (Some((line, new)), old) if old.is_none() || is_shifted(self, before) => {
                format!("{} prints {}", printer(line), quoted(new))
            }
            (new, Some((line, old))) if new.is_none() || is_shifted(before, self) => {
                format!("{} no longer prints {}", printer(line), quoted(old))
            }
            (Some((line, new)), Some((_, old))) => {
                format!("{} prints {}, not {}", printer(line), quoted(new), quoted(old))
            }
            _ if self.errors.len() < before.errors.len() => "the script runs to its end".into(),
            _ => "the script prints the same".into(),
        };
        format!("With this, {effect}.")
    }
}

pub struct Trials {
    question: Question,
    budget: Budget,
    setup: Setup,
    new_host: Rc<dyn Fn() -> Host>,
    /// That of the code as it stands. It is `Some(None)` if that could not be run to its end.
    unchanged: Option<Option<Rc<Outcome>>>,
    /// How many questions had been answered by then.
    answer_count: usize,
    answers: Rc<RefCell<Vec<Option<String>>>>,
    /// Without it, a run ends at the first question that has not been answered yet.
    pub ask: Option<fn(&Query) -> Option<String>>,
    /// How many checkpoints the run that is being explained has passed so far.
    progress: Rc<Cell<u32>>,
    spent: u32,
    /// Whether some fix went untried for lack of budget.
    pub has_run_out: bool,
}

impl Trials {
    /// The session must not have run anything yet.
    pub fn new(question: &Question, budget: Budget, session: &mut Session) -> Self {
        let setup = Setup { limits: *session.limits(), edition: session.edition() };
        let question =
            Question { audience: Audience::Program, wants_all: false, line: None, ..question.clone() };
        let mut trials = Self {
            question,
            budget,
            setup,
            new_host: Rc::new(session.host().replayer()),
            unchanged: None,
            answer_count: 0,
            answers: session.host().answers.clone(),
            ask: None,
            progress: Rc::default(),
            spent: 0,
            has_run_out: false,
        };
        trials.progress = session.context().count_checkpoints(trials.allowance().unwrap_or(0));
        trials
    }

    /// How many checkpoints the code may pass as it stands.
    fn allowance(&self) -> Option<u32> {
        self.budget.one_run.checked_sub(self.cost_of_loading())
    }

    fn cost_of_loading(&self) -> u32 {
        let size: usize = self.question.inputs.iter().map(|input| input.code.len()).sum();
        COST_PER_REALM.saturating_add(COST_PER_BYTE.saturating_mul(size as u32))
    }

    /// `None` if it reached a limit.
    fn run(&mut self, edits: &[Edit], most_checkpoints: u32) -> Option<Outcome> {
        let question = self.question.edited(edits)?;
        self.spent = self.spent.saturating_add(self.cost_of_loading());
        let most_checkpoints = Some(most_checkpoints.min(self.budget.total.checked_sub(self.spent)?));
        let mut session =
            Session::new(Setup { limits: Limits { most_checkpoints, ..self.setup.limits }, ..self.setup });
        *session.host() = Host { ask: self.ask.filter(|_| edits.is_empty()), ..(self.new_host)() };
        let most_surprises = (self.budget.total - self.spent) / COST_PER_SURPRISE;

        let outcome = Rc::new(RefCell::new(Outcome::default()));
        let (store, mut line, mut bytes) = (outcome.clone(), None, 0);
        session.listen(move |report| {
            match report {
                Report::PrintingOn(number) => line = Some(number),
                Report::Output(_, text) => {
                    bytes += text.len() + 64;
                    store.borrow_mut().printed.extend(text.split('\n').map(|text| (line, text.to_owned())));
                    line = None;
                }
                Report::Surprise(surprise) => store.borrow_mut().surprises.push(*surprise),
                _ => {}
            }
            if bytes > MOST_OUTPUT_BYTES || store.borrow().surprises.len() > most_surprises as usize {
                Err(Stop::OutOfMemory)
            } else {
                Ok(())
            }
        });
        let mut errors = Vec::new();
        let value = question.run_silently(&mut session, |error| errors.push(error));
        let mut outcome =
            Outcome { errors, checkpoints: session.context().checkpoint_count(), ..outcome.take() };
        self.spent = self
            .spent
            .saturating_add(outcome.checkpoints)
            .saturating_add(COST_PER_SURPRISE.saturating_mul(outcome.surprises.len() as u32));
        match value {
            Ok(value) => outcome.printed.extend(value.map(|value| (None, value))),
            Err(error)
                if matches!(
                    error.kind(),
                    ErrorKind::Uncaught | ErrorKind::Syntax | ErrorKind::Unsupported
                ) =>
            {
                outcome.errors.push(error)
            }
            Err(_) => return None,
        }
        Some(outcome)
    }

    /// What the code does as it stands.
    pub fn unchanged(&mut self) -> Option<Rc<Outcome>> {
        if self.unchanged.is_none() || self.answer_count != self.answers.borrow().len() {
            let allowance = self.allowance().filter(|&allowance| self.progress.get() <= allowance);
            self.unchanged = Some(allowance.and_then(|allowance| self.run(&[], allowance)).map(Rc::new));
            self.answer_count = self.answers.borrow().len();
        }
        self.unchanged.clone().flatten()
    }

    /// The first sure fix that works, or else two that may be what was meant.
    pub(crate) fn choose(&mut self, fault: Fault, options: &Options) -> Vec<Fix> {
        if options.candidates.is_empty() {
            return Vec::new();
        }
        let Some(before) = self.unchanged() else {
            self.has_run_out = true;
            return options.untried();
        };
        // The fault may depend on how long something took, or the fix may be in a module that was only imported.
        if !before.faults().contains(&fault)
            || options.candidates.iter().all(|fix| self.question.edited(&fix.edits).is_none())
        {
            return options.untried();
        }
        let allowance = before.checkpoints.saturating_mul(2).max(LEAST_FOR_A_TRIAL);
        let mut working = Vec::new();
        for fix in &options.candidates {
            if self.spent.saturating_add(before.checkpoints) >= self.budget.total {
                self.has_run_out = true;
                return if working.is_empty() { options.untried() } else { working };
            }
            if fix.witness.as_ref().is_some_and(|witness| !self.agrees(witness, allowance)) {
                continue;
            }
            let Some(after) =
                self.run(&fix.edits, allowance).filter(|after| after.improves_on(&before, fault, fix))
            else {
                continue;
            };
            let caution = if fix.sure { "" } else { " Check that this is what you meant." };
            let fix = Fix {
                text: format!("{} {}{caution}", fix.text, after.difference_from(&before)),
                tried: true,
                ..fix.clone()
            };
            if fix.sure && working.is_empty() {
                return vec![fix];
            }
            // A sure fix that has a rival is no longer unambiguous.
            working.push(Fix { sure: false, ..fix });
        }
        working.truncate(2);
        working
    }

    fn agrees(&mut self, Witness { edit, is_wanted }: &Witness<Edit>, most_checkpoints: u32) -> bool {
        self.run(std::slice::from_ref(edit), most_checkpoints).is_some_and(|outcome| {
            outcome.printed.iter().any(|(_, text)| text.trim() == WITNESS) == *is_wanted
        })
    }

    /// Goes on from the code with a fix in it.
    pub fn apply(&mut self, fix: &Fix) {
        if let Some(question) = self.question.edited(&fix.edits) {
            (self.question, self.unchanged) = (question, None);
        }
    }

    pub fn question(&self) -> &Question {
        &self.question
    }
}
