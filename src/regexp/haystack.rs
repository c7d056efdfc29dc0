//! The text that is being matched, read a character at a time.

use super::{
    case::Case,
    members::{LINE_TERMINATORS, is_basic_word_character},
    tree::{Assertion, Direction},
};
use crate::base::text::join_surrogates;

/// `Unit` is a byte for narrow text, and two for wide.
#[derive(Clone, Copy)]
pub struct Haystack<'text, Unit> {
    pub units: &'text [Unit],
    pub is_unicode: bool,
}

impl<Unit: Copy + Into<u32>> Haystack<'_, Unit> {
    #[inline]
    pub fn unit(&self, position: usize) -> Option<u32> {
        self.units.get(position).map(|&unit| unit.into())
    }

    /// The character that a surrogate pair makes, if one starts here and pairs count.
    #[inline]
    fn pair(&self, position: usize) -> Option<u32> {
        if size_of::<Unit>() == 1 || !self.is_unicode {
            return None;
        }
        join_surrogates(self.unit(position)?, self.unit(position + 1)?)
    }

    #[inline]
    pub fn is_inside_pair(&self, position: usize) -> bool {
        self.pair(position.wrapping_sub(1)).is_some()
    }

    /// The next character, and the position beyond it. Half of a pair cannot be read.
    #[inline]
    pub fn read(&self, position: usize, direction: Direction) -> Option<(u32, usize)> {
        if self.is_inside_pair(position) {
            return None;
        }
        Some(match direction {
            Direction::Forward => match self.pair(position) {
                Some(character) => (character, position + 2),
                None => (self.unit(position)?, position + 1),
            },
            Direction::Backward => match self.pair(position.wrapping_sub(2)) {
                Some(character) => (character, position - 2),
                None => (self.unit(position.wrapping_sub(1))?, position - 1),
            },
        })
    }

    pub fn satisfies(&self, assertion: Assertion, position: usize) -> bool {
        let before = self.unit(position.wrapping_sub(1));
        let after = self.unit(position);
        match assertion {
            Assertion::TextStart => before.is_none(),
            Assertion::TextEnd => after.is_none(),
            Assertion::LineStart => before.is_none_or(|unit| LINE_TERMINATORS.contains(&unit)),
            Assertion::LineEnd => after.is_none_or(|unit| LINE_TERMINATORS.contains(&unit)),
            Assertion::WordBoundary { is_negated, ignores_case } => {
                let case = if ignores_case && self.is_unicode { Case::Folded } else { Case::Exact };
                let is_word = |unit: Option<u32>| {
                    unit.is_some_and(|unit| is_basic_word_character(case.canonicalize(unit)))
                };
                (is_word(before) == is_word(after)) == is_negated
            }
        }
    }

    /// Reads the same text as lies between two other positions.
    pub fn read_again(
        &self,
        [start, end]: [usize; 2],
        mut position: usize,
        direction: Direction,
        case: Case,
    ) -> Option<usize> {
        let (mut original, last) = if direction == Direction::Forward { (start, end) } else { (end, start) };
        while original != last {
            let (wanted, next_original) = self.read(original, direction)?;
            let (found, next) = self.read(position, direction)?;
            if wanted != found && case.canonicalize(wanted) != case.canonicalize(found) {
                return None;
            }
            original = next_original;
            position = next;
        }
        Some(position)
    }

    /// Reads one of some strings, which are in order and all of one length.
    pub fn read_one_of(
        &self,
        strings: &[Vec<u32>],
        mut position: usize,
        direction: Direction,
        case: Case,
    ) -> Option<usize> {
        let mut found = Vec::new();
        for _ in strings.first()? {
            let (character, next) = self.read(position, direction)?;
            found.push(case.canonicalize(character));
            position = next;
        }
        if direction == Direction::Backward {
            found.reverse();
        }
        strings.binary_search(&found).is_ok().then_some(position)
    }
}
