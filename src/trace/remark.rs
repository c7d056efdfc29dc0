//! Facts about a step that its inputs and its result do not tell.

use crate::base::source::Place;

/// Where a conversion method came from.
#[derive(Debug, Clone)]
pub struct MethodSource {
    pub holder: Holder,
    pub is_from_getter: bool,
    pub is_built_in: bool,
    /// Where the user wrote it, if it is a function of theirs.
    pub definition: Option<Place>,
}

#[derive(Debug, Clone)]
pub enum Holder {
    Own,
    /// A prototype, with the name of its constructor if it has one.
    Prototype(Option<String>),
    Proxy,
    Nobody,
}

/// Something that a newcomer would miss.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Remark {
    /// `join` met null or undefined, and left it blank.
    LeftBlank,
    /// Two separate objects that hold the same, or two symbols with one description.
    LookAlikes,
    StringsDiffer {
        index: usize,
        left: Option<u16>,
        right: Option<u16>,
        cause: Difference,
    },
    /// Two numbers that differ only by rounding.
    NearlyEqual,
    /// The first character that keeps a string from being a number, and its index.
    NotANumber {
        index: usize,
        found: Option<char>,
    },
    /// A string that is 0 because it is all white space.
    OnlySpace,
    /// What `parseInt` or `parseFloat` left unread.
    Unread(String),
    /// An array's `toString` called `join`, which may have been replaced.
    CalledJoin {
        is_built_in: bool,
    },
    /// The first character that keeps a string from being a BigInt.
    NotABigInt(Option<char>),
    /// `parseInt` took a leading `0x` to mean base 16.
    HexPrefix,
    Arithmetic(Oddity),
    /// What `typeof` was asked about is an array.
    IsArray,
    /// A shift by 32 or more, and what it came to.
    ShiftCount(u32),
    /// Two strings that are being ordered are the same.
    SameText,
    /// Two strings that order differently as numbers.
    OrderedAsText,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Difference {
    Normalization,
    Invisible,
    Case,
    /// They would be equal as numbers.
    Spelling,
    Other,
}

/// Why arithmetic on numbers did not give what it would on paper.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Oddity {
    /// With the exact result, if that is short enough to show.
    RoundedFraction(Option<String>),
    RoundedInteger,
    Overflow,
    DivisionByZero,
    /// Such as `0 / 0`, where any number would do.
    Indeterminate,
    RemainderOfZero,
    RootOfNegative,
    NaNOperand,
    NegativeRemainder,
    SignBit,
    DroppedFraction,
}
