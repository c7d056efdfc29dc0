//! Questions about how an expression is written.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use crate::{
    base::{
        operator::{ArithmeticOp, BinaryOp, UnaryOp},
        text::Text,
        types::Type,
    },
    syntax::ast::{
        Argument, Expr, ExprKind, Infix, Link, LinkKind, Literal, Pattern, Property, PropertyName,
    },
};

/// Stands for a variable, or a path of properties from one, wherever it is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Subject(u64);

impl Subject {
    fn new(path: impl Hash) -> Self {
        Self(FxBuildHasher.hash_one(path))
    }

    pub fn of(expr: &Expr) -> Option<Self> {
        match &expr.without_parentheses().kind {
            ExprKind::Name(name) => Some(Self::new(name)),
            ExprKind::This => Some(Self::new("this")),
            ExprKind::Assign(assignment) => Self::of_pattern(&assignment.0),
            ExprKind::Chain(base, links) => {
                links.iter().try_fold(Self::of(base)?, |path, link| match &link.kind {
                    LinkKind::Name(name) => Some(Self::new((path, name))),
                    LinkKind::Private(private) => Some(Self::new((path, &private.name))),
                    LinkKind::Index(index) => Some(Self::new((
                        path,
                        Self::of(index),
                        number_in(index).map(f64::to_bits),
                        string_in(index),
                    ))),
                    LinkKind::Call(_) | LinkKind::Template(_) => None,
                })
            }
            _ => None,
        }
    }

    pub fn of_pattern(pattern: &Pattern) -> Option<Self> {
        match pattern {
            Pattern::Name(identifier) => Some(Self::new(&identifier.name)),
            Pattern::Place(place) => Self::of(place),
            Pattern::Array(_) | Pattern::Object(_) => None,
        }
    }
}

fn literal_in(expr: &Expr) -> Option<&Literal> {
    if let ExprKind::Literal(literal) = &expr.without_parentheses().kind { Some(literal) } else { None }
}

pub(super) fn string_in(expr: &Expr) -> Option<&Text> {
    if let Literal::String { value, .. } = literal_in(expr)? { Some(value) } else { None }
}

pub(super) fn number_in(expr: &Expr) -> Option<f64> {
    if let Literal::Number { value, .. } = literal_in(expr)? { Some(*value) } else { None }
}

/// The type of a primitive that is written out.
pub(super) fn written_type(expr: &Expr) -> Option<Type> {
    Some(match &expr.without_parentheses().kind {
        ExprKind::Literal(literal) => match *literal {
            Literal::Null => Type::Null,
            Literal::Boolean(_) => Type::Boolean,
            Literal::Number { .. } => Type::Number,
            Literal::BigInt(_) => Type::BigInt,
            Literal::String { .. } => Type::String,
        },
        ExprKind::Template(template) if template.substitutions.is_empty() => Type::String,
        ExprKind::Name(name) if name == "undefined" => Type::Undefined,
        ExprKind::Name(name) if name == "NaN" || name == "Infinity" => Type::Number,
        ExprKind::Void(operand) if literal_in(operand).is_some() => Type::Undefined,
        ExprKind::Unary(UnaryOp::Minus, operand)
            if number_in(operand).is_some() || operand.is_name("Infinity") =>
        {
            Type::Number
        }
        _ => return None,
    })
}

/// The built-ins whose results, on literals, are as good as literals.
const PURE_GLOBALS: [&str; 13] = [
    "Array",
    "BigInt",
    "Boolean",
    "Date",
    "JSON",
    "Math",
    "Number",
    "Object",
    "String",
    "isFinite",
    "isNaN",
    "parseFloat",
    "parseInt",
];

/// Whether an expression uses no variable or function of the script's own.
pub(super) fn is_literal(expr: &Expr) -> bool {
    // Each level asks this again of the levels inside it, so depth must not be followed for ever.
    is_literal_within(expr, 64)
}

fn is_literal_within(expr: &Expr, depth: u32) -> bool {
    let inner = |expr: &Expr| depth > 0 && is_literal_within(expr, depth - 1);
    let all = |arguments: &[Argument]| arguments.iter().all(|argument| inner(&argument.value));
    match &expr.kind {
        ExprKind::Literal(_) | ExprKind::Regex(_) => true,
        ExprKind::Name(name) => {
            written_type(expr).is_some() || PURE_GLOBALS.iter().any(|&global| name == global)
        }
        ExprKind::Template(template) => template.substitutions.iter().all(inner),
        ExprKind::Array(list) => list.items.iter().flatten().all(|item| inner(&item.value)),
        ExprKind::Object(list) => list.items.iter().all(|property| match property {
            Property::Value(PropertyName::Computed(key), value) => inner(key) && inner(value),
            Property::Value(_, value) => inner(value),
            _ => false,
        }),
        ExprKind::Parenthesized(operand)
        | ExprKind::Unary(_, operand)
        | ExprKind::TypeOf(operand)
        | ExprKind::Void(operand) => inner(operand),
        ExprKind::Operations(first, rest) => inner(first) && rest.iter().all(|(_, right)| inner(right)),
        ExprKind::Conditional(parts) => parts.iter().all(inner),
        ExprKind::New(callee, arguments) => inner(callee) && all(arguments),
        ExprKind::Chain(base, links) => {
            inner(base)
                && links.iter().all(|link| match &link.kind {
                    LinkKind::Name(name) => !is_changeable(name),
                    LinkKind::Index(index) => inner(index),
                    LinkKind::Call(arguments) => all(arguments),
                    LinkKind::Private(_) | LinkKind::Template(_) => false,
                })
        }
        _ => false,
    }
}

pub(super) fn is_changeable(method: &Text) -> bool {
    method == "random" || method == "now"
}

/// The name of the function or method that the link at this position calls.
pub(super) fn callee_name<'tree>(
    base: &'tree Expr,
    links: &'tree [Link],
    position: usize,
) -> Option<&'tree Text> {
    match (position.checked_sub(1).map(|previous| &links[previous].kind), &base.kind) {
        (Some(LinkKind::Name(name)), _) | (None, ExprKind::Name(name)) => Some(name),
        _ => None,
    }
}

/// Whether an expression is a call to something with one of these names.
pub(super) fn calls_any(expr: &Expr, names: &[&str]) -> bool {
    let ExprKind::Chain(base, links) = &expr.without_parentheses().kind else { return false };
    matches!(links.last(), Some(Link { kind: LinkKind::Call(_), .. }))
        && is_any(callee_name(base, links, links.len() - 1), names)
}

pub(super) fn is_any(name: Option<&Text>, names: &[&str]) -> bool {
    name.is_some_and(|name| names.iter().any(|&known| name == known))
}

/// The variable or property that an expression ends by reading.
pub(super) fn last_name(expr: &Expr) -> Option<&Text> {
    match &expr.without_parentheses().kind {
        ExprKind::Name(name) => Some(name),
        ExprKind::Chain(_, links) if let LinkKind::Name(name) = &links.last()?.kind => Some(name),
        _ => None,
    }
}

/// Whether whoever wrote an expression plainly meant it as text.
pub(super) fn is_meant_as_text(expr: &Expr) -> bool {
    const TEXT_MAKERS: [&str; 9] =
        ["String", "join", "padEnd", "padStart", "repeat", "slice", "substr", "substring", "toString"];
    match &expr.without_parentheses().kind {
        ExprKind::Template(_) => true,
        ExprKind::Conditional(parts) => parts[1..].iter().any(is_meant_as_text),
        ExprKind::Operations(first, rest) => {
            rest.iter().all(|(op, _)| *op == Infix::Binary(BinaryOp::Arithmetic(ArithmeticOp::Add)))
                && (is_meant_as_text(first) || rest.iter().any(|(_, right)| is_meant_as_text(right)))
        }
        _ => string_in(expr).is_some() || calls_any(expr, &TEXT_MAKERS),
    }
}

/// Whether a subject is among the operands of some arithmetic.
pub(super) fn calculates_with(expr: &Expr, subject: Subject) -> bool {
    match &expr.without_parentheses().kind {
        ExprKind::Operations(first, rest) => {
            calculates_with(first, subject) || rest.iter().any(|(_, right)| calculates_with(right, subject))
        }
        _ => Subject::of(expr) == Some(subject),
    }
}

pub(super) fn is_falsy_literal(expr: &Expr) -> bool {
    number_in(expr) == Some(0.0)
        || string_in(expr).is_some_and(Text::is_empty)
        || matches!(literal_in(expr), Some(Literal::Boolean(false)))
}

/// Whether an expression is a call, or has one among its operands.
pub(super) fn has_call(expr: &Expr) -> bool {
    match &expr.without_parentheses().kind {
        ExprKind::Chain(_, links) => links.iter().any(|link| matches!(link.kind, LinkKind::Call(_))),
        ExprKind::Operations(first, rest) => has_call(first) || rest.iter().any(|(_, right)| has_call(right)),
        _ => false,
    }
}

/// The last operator of some arithmetic, and the number on its right.
fn last_step(expr: &Expr) -> Option<(ArithmeticOp, f64)> {
    let ExprKind::Operations(_, rest) = &expr.without_parentheses().kind else { return None };
    let (Infix::Binary(BinaryOp::Arithmetic(op)), right) = rest.last()? else { return None };
    Some((*op, number_in(right)?))
}

/// `1 << (n & 31)` and `x & (x - 1)` are written only by those who count on 32 bits.
pub(super) fn is_bit_trick(op: ArithmeticOp, left: Option<&Expr>, right: &Expr) -> bool {
    use ArithmeticOp::*;
    match (op, last_step(right)) {
        (ShiftLeft | ShiftRight, Some((BitAnd, 31.0) | (Remainder, 32.0))) => true,
        (BitAnd, Some((Subtract, 1.0))) => {
            left.and_then(Subject::of).is_some_and(|left| calculates_with(right, left))
        }
        _ => false,
    }
}

/// Whether its last operator works on bits.
pub fn is_bitwise(expr: &Expr) -> bool {
    match &expr.without_parentheses().kind {
        ExprKind::Operations(_, rest) => {
            matches!(rest.last(), Some((Infix::Binary(BinaryOp::Arithmetic(op)), _)) if op.is_bitwise())
        }
        kind => matches!(kind, ExprKind::Unary(UnaryOp::BitNot, _)),
    }
}
