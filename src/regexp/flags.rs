//! A regular expression's flags.

use std::fmt;

use crate::base::text::Text;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Flag {
    HasIndices,
    Global,
    IgnoreCase,
    Multiline,
    DotAll,
    Unicode,
    UnicodeSets,
    Sticky,
}

impl Flag {
    /// Each flag with its letter and its property, in the order that `RegExp.prototype.flags` lists them.
    pub const ALL: [(Self, u8, &str); 8] = [
        (Self::HasIndices, b'd', "hasIndices"),
        (Self::Global, b'g', "global"),
        (Self::IgnoreCase, b'i', "ignoreCase"),
        (Self::Multiline, b'm', "multiline"),
        (Self::DotAll, b's', "dotAll"),
        (Self::Unicode, b'u', "unicode"),
        (Self::UnicodeSets, b'v', "unicodeSets"),
        (Self::Sticky, b'y', "sticky"),
    ];

    pub fn from_letter(unit: u16) -> Option<Self> {
        Self::ALL.into_iter().find(|&(_, letter, _)| unit == u16::from(letter)).map(|(flag, ..)| flag)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Flags(u8);

impl Flags {
    /// `None` if a letter is unknown or repeated, or if there are both `u` and `v`.
    pub fn parse(letters: &Text) -> Option<Self> {
        let flags = letters.iter().try_fold(Self::default(), |flags, letter| {
            Flag::from_letter(letter).filter(|&flag| !flags.has(flag)).map(|flag| flags.with(flag, true))
        })?;
        (!flags.has(Flag::Unicode) || !flags.has(Flag::UnicodeSets)).then_some(flags)
    }

    /// The flags among some letters, whatever else is there.
    pub fn among(letters: &Text) -> Self {
        letters
            .iter()
            .filter_map(Flag::from_letter)
            .fold(Self::default(), |flags, flag| flags.with(flag, true))
    }

    #[inline]
    pub fn has(self, flag: Flag) -> bool {
        self.0 & 1 << flag as u8 != 0
    }

    pub fn with(self, flag: Flag, is_set: bool) -> Self {
        Self(self.0 & !(1 << flag as u8) | u8::from(is_set) << flag as u8)
    }

    /// Whether a surrogate pair is one character.
    #[inline]
    pub fn is_unicode(self) -> bool {
        self.has(Flag::Unicode) || self.has(Flag::UnicodeSets)
    }

    /// Only those that change what a pattern means, and not how a search uses it.
    pub(super) fn of_pattern(self) -> Self {
        self.with(Flag::HasIndices, false).with(Flag::Global, false).with(Flag::Sticky, false)
    }
}

impl fmt::Display for Flags {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut set = Flag::ALL.into_iter().filter(|&(flag, ..)| self.has(flag));
        set.try_for_each(|(_, letter, _)| fmt::Write::write_char(formatter, letter.into()))
    }
}
