//! What happened during a coercion, as owned data. The wording and the drawing are in `report`.

mod recorder;
mod remark;
mod rule;
mod shown;
mod tally;

pub use recorder::{Recorder, Selection};
pub use remark::{Difference, Holder, Origin, Remark};
pub use rule::{Attempt, Clause, Form, Rule, Stage};
pub use shown::{Fact, Outcome, Shown, Thrown};
pub use tally::{Audit, Example, Site, Tally};

use crate::base::operator::{ArithmeticOp, BinaryOp, LogicalOp, UnaryOp, UpdateOp};
pub use crate::base::types::Type;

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

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

/// One step of an abstract operation, or one operation in the source, with the steps it took in turn.
#[derive(Debug, Clone)]
pub struct Step {
    pub action: Action,
    pub inputs: Vec<Shown>,
    pub outcome: Outcome,
    /// Which operand of the step around it this converts.
    pub side: Option<Side>,
    pub hint: Option<Hint>,
    pub origin: Option<Origin>,
    pub remarks: Vec<Remark>,
    pub steps: Vec<Step>,
    /// How many more steps there were, too many to keep.
    pub omitted: u64,
}

impl Step {
    pub fn rule(&self) -> Option<Rule> {
        if let Action::Rule(rule) = self.action { Some(rule) } else { None }
    }

    pub fn value(&self) -> Option<&Shown> {
        if let Outcome::Value(shown) = &self.outcome { Some(shown) } else { None }
    }
}

#[derive(Debug, Clone)]
pub enum Action {
    Rule(Rule),
    Source(Site),
}
