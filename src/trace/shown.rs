//! Values as a trace keeps them: the text to show, and the facts to decide from.

use crate::base::types::Type;

/// A value as it was at the time.
#[derive(Debug, Clone)]
pub struct Shown {
    /// Shortened to fit a line, so it is only for showing.
    pub text: String,
    pub fact: Fact,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Fact {
    Undefined,
    Null,
    Boolean(bool),
    Number(f64),
    String {
        length: usize,
    },
    Symbol,
    BigInt {
        is_negative: bool,
    },
    /// `identity` tells it from any other object that was alive with it.
    Object {
        identity: usize,
        is_empty: bool,
    },
}

impl Shown {
    pub fn kind(&self) -> Type {
        match self.fact {
            Fact::Undefined => Type::Undefined,
            Fact::Null => Type::Null,
            Fact::Boolean(_) => Type::Boolean,
            Fact::Number(_) => Type::Number,
            Fact::String { .. } => Type::String,
            Fact::Symbol => Type::Symbol,
            Fact::BigInt { .. } => Type::BigInt,
            Fact::Object { .. } => Type::Object,
        }
    }

    pub fn number(&self) -> Option<f64> {
        if let Fact::Number(number) = self.fact { Some(number) } else { None }
    }

    /// Whether it is written with a minus sign.
    pub fn is_negative(&self) -> bool {
        self.fact == Fact::BigInt { is_negative: true }
            || self.number().is_some_and(|number| number.is_sign_negative() && !number.is_nan())
    }

    pub fn is_nan(&self) -> bool {
        self.number().is_some_and(f64::is_nan)
    }
}

impl std::fmt::Display for Shown {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.text)
    }
}

#[derive(Debug, Clone)]
pub struct Thrown {
    /// An error's `Name: message` line, or any other value as it is shown.
    pub text: String,
    /// The name, if it is an error.
    pub error_name: Option<String>,
}

impl Thrown {
    pub fn short(&self) -> &str {
        self.error_name.as_ref().unwrap_or(&self.text)
    }
}

#[derive(Debug, Clone)]
pub enum Outcome {
    Value(Shown),
    Threw(Thrown),
    /// Nothing came of it: a method was missing, or the run was stopped.
    None,
}
