//! A parsed pattern. A character is a code point under `u` or `v`, and otherwise a code unit.

use std::ops::Range;

use super::properties::{Property, StringProperty};

pub struct Tree {
    pub root: Node,
    /// The whole match is group 0, and is counted.
    pub group_count: u32,
    pub names: Vec<NamedGroups>,
}

/// Groups in different alternatives may share a name.
pub struct NamedGroups {
    pub name: String,
    pub groups: Vec<u32>,
}

pub enum Node {
    Sequence(Vec<Node>),
    Alternatives(Vec<Node>),
    /// A single character is a class of one.
    Class {
        class: Class,
        ignores_case: bool,
    },
    Assertion(Assertion),
    Capture {
        group: u32,
        body: Box<Node>,
    },
    Lookaround {
        direction: Direction,
        is_negated: bool,
        body: Box<Node>,
    },
    Backreference {
        target: Reference,
        ignores_case: bool,
    },
    Repeat(Box<Repeat>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Assertion {
    TextStart,
    TextEnd,
    LineStart,
    LineEnd,
    WordBoundary { is_negated: bool, ignores_case: bool },
}

pub enum Reference {
    Group(u32),
    Name(String),
}

#[derive(Clone, Copy)]
pub struct Quantifier {
    pub min: u32,
    pub max: u32,
    pub is_greedy: bool,
}

/// No string is this long, so as a count it is as good as no limit.
pub const UNBOUNDED: u32 = i32::MAX as u32;

pub struct Repeat {
    pub body: Node,
    pub body_width: Width,
    pub quantifier: Quantifier,
    /// Those in the body, which each turn starts by clearing.
    pub groups: Range<u32>,
}

/// How much text a node can match.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Width {
    Zero,
    Any,
    Positive,
}

impl Node {
    pub fn width(&self) -> Width {
        match self {
            Self::Sequence(terms) => terms.iter().map(Self::width).max().unwrap_or(Width::Zero),
            Self::Alternatives(alternatives) => {
                let widths = alternatives.iter().map(Self::width);
                widths.reduce(|x, y| if x == y { x } else { Width::Any }).unwrap_or(Width::Zero)
            }
            Self::Class { class, .. } if class.may_contain_strings() => Width::Any,
            Self::Class { .. } => Width::Positive,
            Self::Assertion(_) | Self::Lookaround { .. } => Width::Zero,
            Self::Capture { body, .. } => body.width(),
            Self::Backreference { .. } => Width::Any,
            Self::Repeat(repeat) if repeat.quantifier.min == 0 => repeat.body_width.min(Width::Any),
            Self::Repeat(repeat) => repeat.body_width,
        }
    }

    /// Whether it can only match at the start of the text.
    pub fn is_anchored(&self) -> bool {
        match self {
            Self::Sequence(terms) => terms.first().is_some_and(Self::is_anchored),
            Self::Alternatives(alternatives) => alternatives.iter().all(Self::is_anchored),
            Self::Assertion(assertion) => *assertion == Assertion::TextStart,
            Self::Capture { body, .. } => body.is_anchored(),
            Self::Lookaround { direction: Direction::Forward, is_negated: false, body } => body.is_anchored(),
            Self::Repeat(repeat) => repeat.quantifier.min > 0 && repeat.body.is_anchored(),
            _ => false,
        }
    }
}

/// A class as it is written. Its members are worked out only if the pattern is used.
pub enum Class {
    Range(u32, u32),
    Digit,
    Space,
    Word,
    LineTerminator,
    Property { property: Property, is_negated: bool },
    StringProperty(StringProperty),
    Strings(Vec<Vec<u32>>),
    Union(Vec<Class>),
    Intersection(Vec<Class>),
    Difference(Vec<Class>),
    Not(Box<Class>),
}

impl Class {
    pub fn of(character: u32) -> Self {
        Self::Range(character, character)
    }

    pub fn negated(self) -> Self {
        Self::Not(Box::new(self))
    }

    /// [MayContainStrings](https://tc39.es/ecma262/2026/#sec-static-semantics-maycontainstrings)
    pub fn may_contain_strings(&self) -> bool {
        match self {
            Self::StringProperty(_) => true,
            Self::Strings(strings) => strings.iter().any(|string| string.len() != 1),
            Self::Union(operands) => operands.iter().any(Self::may_contain_strings),
            Self::Intersection(operands) => operands.iter().all(Self::may_contain_strings),
            Self::Difference(operands) => operands[0].may_contain_strings(),
            _ => false,
        }
    }
}
