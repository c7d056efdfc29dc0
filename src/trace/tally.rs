//! The places in the source that can coerce, and what is counted for each of them.

use std::{
    cell::{Cell, OnceCell, RefCell},
    rc::Rc,
};

use super::{Operation, Outcome, RecordedStep, Shown, Type};
use crate::base::{
    intent::{Intent, KindSet, Prominence, SurpriseKind},
    source::Place,
};

#[derive(Debug, Clone)]
pub struct Site {
    pub place: Place,
    pub operation: Operation,
    /// It is the whole of the typed code, so it is recorded even if it converts nothing.
    pub is_whole: bool,
    intent: Option<Rc<Intent>>,
    pub(super) tally: OnceCell<Rc<Tally>>,
}

impl Site {
    pub fn new(place: Place, operation: Operation, is_whole: bool, intent: Option<Rc<Intent>>) -> Self {
        Self { place, operation, is_whole, intent, tally: OnceCell::new() }
    }

    #[inline]
    pub fn intent(&self) -> &Intent {
        self.intent.as_deref().unwrap_or(const { &Intent::NONE })
    }

    #[inline]
    pub fn prominence(&self) -> Prominence {
        if self.is_whole { Prominence::Asked } else { self.intent().prominence }
    }

    /// Whether its node must do without shortcuts, so that there are steps to show.
    pub fn is_prominent(&self) -> bool {
        self.prominence() > Prominence::Routine
    }

    /// The surprises that would be news here.
    #[inline]
    pub fn open_kinds(&self) -> KindSet {
        self.intent().excused.neither(self.tally.get().map_or(KindSet::EMPTY, |tally| tally.settled.get()))
    }

    #[inline]
    pub fn is_open_to(&self, kind: SurpriseKind) -> bool {
        self.open_kinds().has(kind)
    }
}

/// What is counted for a site.
#[derive(Debug)]
pub struct Tally {
    pub place: Place,
    pub line: usize,
    pub is_comparison: bool,
    pub shown: Cell<u64>,
    /// How often it would have been shown, but for the cap.
    pub hidden: Cell<u64>,
    /// How many of those were shown all the same, as surprises.
    pub told: Cell<u64>,
    /// Some run of it was more than routine.
    pub was_prominent: Cell<bool>,
    /// For each sort of left operand, a bit for each sort of right operand that it has met.
    pub sorts_met: [Cell<u16>; 16],
    /// The surprises that have been reported here, or that are no longer looked for.
    pub settled: Cell<KindSet>,
    /// How many values have been examined in looking for them.
    pub effort: Cell<u32>,
    pub audit: Audit,
}

impl Tally {
    pub(super) fn new(site: &Site) -> Self {
        Self {
            place: site.place.clone(),
            line: site.place.line(),
            is_comparison: site.operation.is_loose_equality(),
            shown: Cell::default(),
            hidden: Cell::default(),
            told: Cell::default(),
            was_prominent: Cell::default(),
            sorts_met: Default::default(),
            settled: Cell::default(),
            effort: Cell::default(),
            audit: Audit::default(),
        }
    }

    /// Forgets all but the audit.
    pub(super) fn reset(&self) {
        for count in [&self.shown, &self.hidden, &self.told] {
            count.take();
        }
        for row in &self.sorts_met {
            row.take();
        }
        self.was_prominent.take();
        self.settled.take();
        self.effort.take();
    }

    #[inline]
    pub fn has_met(&self, [left, right]: [u8; 2]) -> bool {
        self.sorts_met[usize::from(left % 16)].get() & 1 << right != 0
    }

    /// Notes the sorts of one run's operands, and says whether they are new here.
    #[inline]
    pub fn meet(&self, [left, right]: [u8; 2]) -> bool {
        let row = &self.sorts_met[usize::from(left % 16)];
        row.replace(row.get() | 1 << right) & 1 << right == 0
    }
}

/// What a loose comparison has done so far.
#[derive(Debug, Default)]
pub struct Audit {
    pub runs: Cell<u64>,
    /// A bit for each pair of types.
    types: Cell<u64>,
    /// The first run in which the strict operator would have disagreed.
    pub difference: RefCell<Option<Example>>,
    /// The first run that called a conversion method of the user's.
    pub user_call: RefCell<Option<Example>>,
    /// How many runs were recorded in case they became an example.
    pub recorded: Cell<u32>,
}

#[derive(Debug, Clone)]
pub struct Example {
    pub operands: [Shown; 2],
    pub outcome: Outcome,
    pub steps: Option<RecordedStep>,
}

impl Audit {
    #[inline]
    pub fn count(&self, left: Type, right: Type) {
        self.runs.set(self.runs.get() + 1);
        self.types.set(self.types.get() | Self::bit(left, right));
    }

    fn bit(left: Type, right: Type) -> u64 {
        1 << (8 * left as u32 + right as u32)
    }

    pub fn type_pairs(&self) -> Vec<[Type; 2]> {
        let pairs = Type::ALL.into_iter().flat_map(|left| Type::ALL.map(|right| [left, right]));
        pairs.filter(|&[left, right]| self.types.get() & Self::bit(left, right) != 0).collect()
    }
}
