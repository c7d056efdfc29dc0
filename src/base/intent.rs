//! What the source alone tells of what an operation's author meant.

use super::source::Span;

macro_rules! kinds {
    ($($kind:ident $name:literal,)*) => {
        /// A way in which an operation's result is unlikely to have been meant.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum SurpriseKind {
            $($kind,)*
        }

        impl SurpriseKind {
            /// What JSON calls it, which may never change.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$kind => $name,)*
                }
            }
        }
    };
}

kinds! {
    JoinedNumbers "joined-numbers",
    TextOrder "text-order",
    DefaultSort "default-sort",
    JunkText "junk-text",
    JunkKey "junk-key",
    NaN "nan",
    LooseEquality "loose-equality",
    NullOrder "null-order",
    ChainedComparison "chained-comparison",
    MissedType "missed-type",
    MissedObject "missed-object",
    MissedNaN "missed-nan",
    Truthy "truthy",
    LostDefault "lost-default",
    Rounding "rounding",
    BigInteger "big-integer",
    LostBits "lost-bits",
    UnreadDigits "unread-digits",
    IndexAsRadix "index-as-radix",
    BooleanComparator "boolean-comparator",
    JsonLoss "json-loss",
    TypeofNull "typeof-null",
    UtcDate "utc-date",
    MissingAwait "missing-await",
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct KindSet(u32);

impl KindSet {
    pub const EMPTY: Self = Self(0);

    #[inline]
    pub fn has(self, kind: SurpriseKind) -> bool {
        self.0 & 1 << kind as u32 != 0
    }

    pub fn with(self, kind: SurpriseKind) -> Self {
        Self(self.0 | 1 << kind as u32)
    }

    pub fn without(self, kind: SurpriseKind) -> Self {
        Self(self.0 & !(1 << kind as u32))
    }

    /// The kinds that are in neither set.
    #[inline]
    pub fn neither(self, other: Self) -> Self {
        Self(!(self.0 | other.0))
    }
}

/// How much a reader wants to see an operation that is not a surprise.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Prominence {
    Routine,
    /// It works on literals alone, or is part of the last expression. It is shown if there is anything to say.
    Featured,
    /// It is what the reader asked about, so it is shown whatever it does.
    Asked,
}

#[derive(Debug, Clone)]
pub struct Intent {
    pub prominence: Prominence,
    /// The surprises that the code around it shows its author to expect.
    pub excused: KindSet,
    /// Its sides, substitutions or arguments, for a surprise to quote.
    pub operands: Vec<Span>,
    /// Its right side has operators of its own, and no parentheses.
    pub is_right_compound: bool,
    /// For a comparison whose left side is another, with no parentheses: the operand between the two.
    pub middle: Option<Span>,
    /// It adds to the variable that it is assigned to.
    pub accumulates: bool,
    /// Any value's text will do, as in `"" + x` or an error's message.
    pub wants_any_text: bool,
    /// Only some bits of its result are used, or only whether it is zero.
    pub is_masked: bool,
    /// For `||` that gives a default: whether the right side is plainly that, and not another condition.
    pub has_plain_default: bool,
    /// The digits of an integer literal that no number holds exactly.
    pub rounded_digits: Option<Box<str>>,
}

impl Intent {
    pub const NONE: Self = Self {
        prominence: Prominence::Routine,
        excused: KindSet::EMPTY,
        operands: Vec::new(),
        is_right_compound: false,
        middle: None,
        accumulates: false,
        wants_any_text: false,
        is_masked: false,
        has_plain_default: false,
        rounded_digits: None,
    };
}

/// A piece of a compound expression, which its outline replaces with a value.
#[derive(Debug, Clone, Copy)]
pub struct Part {
    /// With any parentheses around it.
    pub span: Span,
    pub role: Role,
    /// It is a variable or a property, whose name says more than an object's contents would.
    pub is_name: bool,
}

/// What a part is to the expression around it, which decides whether a value there needs parentheses.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Operand,
    /// What a unary operator or `**` is applied to.
    TightOperand,
    /// What a property is read from.
    Base,
}
