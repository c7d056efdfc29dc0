//! The places in the source that can coerce, and what is counted for each of them.

use std::{
    cell::{Cell, OnceCell, RefCell},
    rc::Rc,
};

use super::{Operation, Outcome, Shown, Type};
use crate::base::source::Place;

#[derive(Debug, Clone)]
pub struct Site {
    pub place: Place,
    pub operation: Operation,
    /// It is the whole of the typed code, so it is shown even if it converts nothing.
    pub is_whole: bool,
    /// It is a comparison whose left side is another.
    pub is_chained: bool,
    pub(super) tally: OnceCell<Rc<Tally>>,
}

impl Site {
    pub fn new(place: Place, operation: Operation, is_whole: bool) -> Self {
        Self { place, operation, is_whole, is_chained: false, tally: OnceCell::new() }
    }
}

#[derive(Debug)]
pub struct Tally {
    pub place: Place,
    pub line: usize,
    pub shown: Cell<u64>,
    /// How often it would have been shown, but for the cap.
    pub hidden: Cell<u64>,
    pub audit: Audit,
}

/// What a loose comparison has done so far.
#[derive(Debug, Default)]
pub struct Audit {
    pub runs: Cell<u64>,
    /// A bit for each pair of types.
    types: Cell<u64>,
    /// The first run in which the strict operator would have disagreed.
    pub difference: RefCell<Option<Example>>,
    pub has_called_user_code: Cell<bool>,
}

#[derive(Debug, Clone)]
pub struct Example {
    pub operands: [Shown; 2],
    pub outcome: Outcome,
    pub strict_result: bool,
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
