//! Which parts of a script the reader of an explanation most wants to see.

use super::source::Span;

/// How much a reader wants to see an operation that is not a surprise.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Prominence {
    Routine,
    /// It works on literals alone, or is part of the last expression. It is shown if there is anything to say.
    Featured,
    /// It is what the reader asked about, so it is shown whatever it does.
    Asked,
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
