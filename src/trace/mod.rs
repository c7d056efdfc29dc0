//! What happened during a coercion, as owned data. The wording and the drawing are in `report`.

mod recorder;
mod rule;
mod tally;

pub use recorder::{Recorder, Selection};
pub use rule::{Clause, Rule};
pub use tally::{Audit, Example, Site, Tally};

pub use crate::base::types::Type;
use crate::base::{
    operator::{ArithmeticOp, BinaryOp, LogicalOp, UnaryOp, UpdateOp},
    source::Place,
};

/// A value as it looked at the time, shortened to fit a line.
#[derive(Debug, Clone)]
pub struct Shown {
    pub text: String,
    pub kind: Type,
}

#[derive(Debug, Clone)]
pub enum Outcome {
    Value(Shown),
    Threw(String),
    /// Nothing came of it: a method was missing, or the run was stopped.
    None,
}

/// What a place in the source does with its operands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    Binary(BinaryOp),
    CompoundAssignment(ArithmeticOp),
    Unary(UnaryOp),
    Update(UpdateOp),
    Logical(LogicalOp),
    Condition,
    Template,
    PropertyKey,
    /// An assignment that converts the value, as one to an array's `length` does.
    Assignment,
    /// A call to a built-in function.
    Call,
}

impl Operation {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Binary(op) => op.symbol(),
            Self::CompoundAssignment(op) => op.assignment_symbol(),
            Self::Unary(op) => op.symbol(),
            Self::Update(op) => op.symbol(),
            Self::Logical(op) => op.symbol(),
            Self::Condition => "condition",
            Self::Template => "template",
            Self::PropertyKey => "key",
            Self::Assignment => "=",
            Self::Call => "call",
        }
    }

    pub fn is_loose_equality(self) -> bool {
        matches!(self, Self::Binary(op) if op.is_loose_equality())
    }
}

/// The type that ToPrimitive is asked for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Hint {
    Default,
    Number,
    String,
}

impl Hint {
    pub fn name(self) -> &'static str {
        match self {
            Self::Default => "default",
            Self::Number => "number",
            Self::String => "string",
        }
    }
}

/// One step of an abstract operation, or one operation in the source, with the steps it took in turn.
#[derive(Debug, Clone)]
pub struct Step {
    pub action: Action,
    pub inputs: Vec<Shown>,
    pub outcome: Outcome,
    pub hint: Option<Hint>,
    pub origin: Option<Origin>,
    pub remarks: Vec<Remark>,
    pub steps: Vec<Step>,
    /// How many more steps there were, too many to keep.
    pub omitted: u64,
}

impl Step {
    pub fn value(&self) -> Option<&Shown> {
        if let Outcome::Value(shown) = &self.outcome { Some(shown) } else { None }
    }
}

#[derive(Debug, Clone)]
pub enum Action {
    Rule(Rule),
    Source(Place, Operation),
}

/// Where a conversion method came from.
#[derive(Debug, Clone)]
pub struct Origin {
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
    /// Two objects that are shown alike.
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
    /// A shift by 32 or more, and what it came to.
    ShiftCount(u32),
    /// A compare function for `sort` that answers true or false.
    BooleanComparator,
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
