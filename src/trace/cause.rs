//! Surprises: operations whose result their author is unlikely to have meant, each with its cause.

use super::{RecordedStep, Shown};
use crate::base::{element::ElementType, intent::SurpriseKind};

#[derive(Debug, Clone)]
pub struct Surprise {
    pub cause: Cause,
    /// The run of the site at which it happened, with the steps that show it.
    pub run: RecordedStep,
}

/// What a cause holds beyond the operands and the result of the run.
#[derive(Debug, Clone)]
pub enum Cause {
    JoinedNumbers,
    /// Two numeric strings, in the order that text has and numbers do not.
    TextOrder {
        first: Shown,
        second: Shown,
    },
    /// Two elements, in the order that `sort` put them.
    DefaultSort {
        first: Shown,
        second: Shown,
    },
    /// `position` is that of the value among the operands, if it is one of them.
    JunkText {
        position: Option<usize>,
        value: Shown,
        junk: Junk,
        text: Shown,
    },
    JunkKey {
        value: Shown,
        junk: Junk,
        text: Shown,
    },
    NaN(Birth),
    /// Each operand as a primitive.
    LooseEquality([Shown; 2]),
    NullOrder,
    ChainedComparison,
    Missed {
        why: Miss,
        by: Search,
        wanted: Shown,
        found: Shown,
    },
    Truthy {
        value: Shown,
        why: Truth,
    },
    LostDefault,
    RoundedComparison,
    /// A function such as `Math.floor` was given a number just off the one that was meant.
    RoundedInteger {
        function: &'static str,
        number: Shown,
        result: Shown,
    },
    /// `toFixed` rounded a half down. `stored` is the start of the number's true digits.
    RoundedHalf {
        number: Shown,
        places: usize,
        stored: String,
        result: Shown,
    },
    BigInteger {
        digits: String,
        number: Shown,
        is_literal: bool,
    },
    /// What a bitwise operator would give with no limit on its bits, if that can be shown.
    LostBits {
        exact: Option<i128>,
        loss: BitLoss,
    },
    WrappedElement {
        element: ElementType,
        given: Shown,
        stored: Shown,
    },
    UnreadDigits {
        function: &'static str,
        text: Shown,
        unread: Shown,
        result: Shown,
        was_number: bool,
    },
    IndexAsRadix {
        text: Shown,
        index: i32,
        result: Shown,
    },
    BooleanComparator {
        answer: bool,
    },
    JsonLoss {
        value: Shown,
        written: &'static str,
    },
    TypeofNull,
    /// `position` is that of the promise among the operands, if it is one of them.
    MissingAwait {
        position: Option<usize>,
        misuse: Misuse,
    },
    /// `local` is the date and time that it is in the script's zone.
    UtcDate {
        text: Shown,
        local: String,
    },
}

/// What a value is, when its text is of no use.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Junk {
    Undefined,
    Null,
    Object,
    Function,
    Date,
}

/// What a promise was used as, in place of its value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Misuse {
    Condition,
    Text,
    Number,
    Compared,
}

/// Where a NaN came from.
#[derive(Debug, Clone)]
pub enum Birth {
    /// The operand at this position was converted to a number. An object was first converted to `primitive`.
    Converted {
        position: usize,
        value: Shown,
        primitive: Shown,
    },
    /// Arithmetic on these numbers, or a function of them, has no answer.
    NoAnswer {
        function: Option<String>,
        numbers: Vec<Shown>,
    },
    NoDigits {
        function: &'static str,
        text: Shown,
    },
    InvalidDate(Shown),
    PastTheEnd {
        text: Shown,
        index: Shown,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Miss {
    Type,
    Object,
    NaN,
}

/// What was looking for an equal value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Search {
    Operator,
    Switch,
    Method(&'static str),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Truth {
    Text,
    Wrapper,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BitLoss {
    Sign,
    HighBits,
    /// A shift's count is taken modulo 32, and this is what is left of it.
    Count(u32),
}

impl Miss {
    pub fn kind(self) -> SurpriseKind {
        match self {
            Self::Type => SurpriseKind::MissedType,
            Self::Object => SurpriseKind::MissedObject,
            Self::NaN => SurpriseKind::MissedNaN,
        }
    }
}

impl Cause {
    pub fn kind(&self) -> SurpriseKind {
        use SurpriseKind as Kind;
        match self {
            Self::JoinedNumbers => Kind::JoinedNumbers,
            Self::TextOrder { .. } => Kind::TextOrder,
            Self::DefaultSort { .. } => Kind::DefaultSort,
            Self::JunkText { .. } => Kind::JunkText,
            Self::JunkKey { .. } => Kind::JunkKey,
            Self::NaN(_) => Kind::NaN,
            Self::LooseEquality(_) => Kind::LooseEquality,
            Self::NullOrder => Kind::NullOrder,
            Self::ChainedComparison => Kind::ChainedComparison,
            Self::Missed { why, .. } => why.kind(),
            Self::Truthy { .. } => Kind::Truthy,
            Self::LostDefault => Kind::LostDefault,
            Self::RoundedComparison | Self::RoundedInteger { .. } | Self::RoundedHalf { .. } => {
                Kind::Rounding
            }
            Self::BigInteger { .. } => Kind::BigInteger,
            Self::LostBits { .. } | Self::WrappedElement { .. } => Kind::LostBits,
            Self::UnreadDigits { .. } => Kind::UnreadDigits,
            Self::IndexAsRadix { .. } => Kind::IndexAsRadix,
            Self::BooleanComparator { .. } => Kind::BooleanComparator,
            Self::JsonLoss { .. } => Kind::JsonLoss,
            Self::TypeofNull => Kind::TypeofNull,
            Self::MissingAwait { .. } => Kind::MissingAwait,
            Self::UtcDate { .. } => Kind::UtcDate,
        }
    }
}
