//! The operators. Each takes a shortcut where nothing would be converted, and otherwise runs the spec's algorithm.

use std::marker::PhantomData;

use super::{Evaluate, Expr, Frame, Operand, lowering::Lowering};
use crate::{
    base::{
        operator::{ArithmeticOp, BinaryOp, EqualityOp, LogicalOp, RelationalOp, UnaryOp},
        source::Span,
    },
    heap::Value,
    runtime::{Completion, Context, integer_arithmetic, number_arithmetic},
    syntax::ast::{self, Infix},
    trace::{Operation, Rule, Site},
};

/// A chain longer than this is cut into pieces, so that its length does not become depth.
pub(super) const LONGEST_CHAIN: usize = 32;

/// The result of an operator on two numbers, if there is nothing in it to explain.
#[inline(always)]
fn shortcut(cx: &Context, op: BinaryOp, left: Value, right: Value) -> Option<Value> {
    #[inline(always)]
    fn compare<N: PartialOrd>(op: BinaryOp, x: N, y: N) -> Option<Value> {
        let answer = match op {
            BinaryOp::Equality(EqualityOp::Loose | EqualityOp::Strict) => x == y,
            BinaryOp::Equality(EqualityOp::LooseNot | EqualityOp::StrictNot) => x != y,
            BinaryOp::Relational(RelationalOp::Less) => x < y,
            BinaryOp::Relational(RelationalOp::Greater) => x > y,
            BinaryOp::Relational(RelationalOp::LessOrEqual) => x <= y,
            BinaryOp::Relational(RelationalOp::GreaterOrEqual) => x >= y,
            _ => return None,
        };
        Some(answer.into())
    }
    if op.is_loose_equality() && cx.is_watching() {
        return None;
    }
    if let (Some(x), Some(y)) = (left.as_integer(), right.as_integer()) {
        match op {
            BinaryOp::Arithmetic(op) if let Some(result) = integer_arithmetic(op, x, y) => {
                return Some(result.into());
            }
            BinaryOp::Arithmetic(_) => {}
            _ => return compare(op, x, y),
        }
    }
    let (x, y) = (left.as_number()?, right.as_number()?);
    match op {
        BinaryOp::Arithmetic(op @ (ArithmeticOp::Add | ArithmeticOp::Subtract | ArithmeticOp::Multiply)) => {
            Some(Value::float(number_arithmetic(op, x, y)))
        }
        BinaryOp::Arithmetic(op @ (ArithmeticOp::Divide | ArithmeticOp::Remainder)) => {
            Some(number_arithmetic(op, x, y).into())
        }
        // The bitwise operators drop fractions, which is a conversion.
        BinaryOp::Arithmetic(op) => (!cx.is_watching()).then(|| number_arithmetic(op, x, y).into()),
        _ => compare(op, x, y),
    }
}

/// An operator as a type, so that its node is compiled for it alone.
pub(super) trait Operator: 'static {
    const OP: BinaryOp;
}

macro_rules! operators {
    ($($group:ident($kind:ident: $($name:ident)*))*) => {
        $($(
            pub(super) struct $name;

            impl Operator for $name {
                const OP: BinaryOp = BinaryOp::$group($kind::$name);
            }
        )*)*

        fn quicken(node: Binary) -> Expr {
            match node.op {
                $($(BinaryOp::$group($kind::$name) => quicken_operands::<$name>(node),)*)*
                BinaryOp::In | BinaryOp::InstanceOf => Expr::new(node),
            }
        }

        pub(super) fn applier(op: BinaryOp) -> Option<Apply> {
            match op {
                $($(BinaryOp::$group($kind::$name) => Some(apply::<$name>),)*)*
                BinaryOp::In | BinaryOp::InstanceOf => None,
            }
        }
    };
}

operators! {
    Equality(EqualityOp: Loose LooseNot Strict StrictNot)
    Relational(RelationalOp: Less Greater LessOrEqual GreaterOrEqual)
    Arithmetic(ArithmeticOp: Add Subtract Multiply Divide Remainder Power)
    Arithmetic(ArithmeticOp: ShiftLeft ShiftRight ShiftRightUnsigned BitAnd BitOr BitXor)
}

struct Binary {
    left: Expr,
    right: Expr,
    op: BinaryOp,
    site: Site,
}

impl Evaluate for Binary {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        let (left, right) = (self.left.evaluate(cx, frame)?, self.right.evaluate(cx, frame)?);
        cx.at(&self.site, &[left, right], |cx| cx.binary(self.op, left, right))
    }
}

/// A [`Binary`] that tries the shortcuts first, compiled for its operator and for the kinds of its operands.
struct Quick<Op, Left, Right>(Left, Right, Site, PhantomData<Op>);

impl<Op: Operator, Left: Operand, Right: Operand> Evaluate for Quick<Op, Left, Right> {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        let (left, right) = (self.0.value(cx, frame)?, self.1.value(cx, frame)?);
        apply::<Op>(cx, &self.2, left, right)
    }
}

fn quicken_operands<Op: Operator>(Binary { left, right, site, .. }: Binary) -> Expr {
    let op = PhantomData::<Op>;
    match (left, right) {
        (Expr::Local(left), Expr::Local(right)) => Expr::new(Quick(left, right, site, op)),
        (Expr::Local(left), Expr::Constant(right)) => Expr::new(Quick(left, right, site, op)),
        (left, right) => Expr::new(Quick(left, right, site, op)),
    }
}

pub(super) type Apply = fn(&mut Context, &Site, Value, Value) -> Completion<Value>;

#[inline(always)]
pub(super) fn apply<Op: Operator>(
    cx: &mut Context,
    site: &Site,
    left: Value,
    right: Value,
) -> Completion<Value> {
    #[inline(never)]
    fn in_full<Op: Operator>(cx: &mut Context, site: &Site, left: Value, right: Value) -> Completion<Value> {
        match (Op::OP, left.as_string(), right.as_string()) {
            (BinaryOp::Equality(EqualityOp::Strict), ..) => Ok(cx.is_identical(left, right).into()),
            (BinaryOp::Equality(EqualityOp::StrictNot), ..) => Ok((!cx.is_identical(left, right)).into()),
            (BinaryOp::Arithmetic(ArithmeticOp::Add), Some(left), Some(right)) => {
                cx.concatenate(left, right).map_err(|throw| cx.locate(throw, &site.place))
            }
            _ => cx.at(site, &[left, right], move |cx| cx.binary(Op::OP, left, right)),
        }
    }
    match shortcut(cx, Op::OP, left, right) {
        Some(value) => Ok(value),
        None => in_full::<Op>(cx, site, left, right),
    }
}

/// `=== null`, `!== undefined` and the like.
struct IsConstant {
    operand: Expr,
    constant: Value,
    is_negated: bool,
}

impl Evaluate for IsConstant {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        Ok((self.operand.evaluate(cx, frame)?.is_same_constant(self.constant) != self.is_negated).into())
    }
}

struct Unary {
    operand: Expr,
    op: UnaryOp,
    site: Site,
}

impl Evaluate for Unary {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        let operand = self.operand.evaluate(cx, frame)?;
        match self.op {
            UnaryOp::Not if !cx.is_watching() => Ok((!cx.is_truthy(operand)).into()),
            UnaryOp::Minus if let Some(number) = operand.as_number().filter(|_| !self.site.is_whole) => {
                Ok((-number).into())
            }
            op => cx.at(&self.site, &[operand], |cx| cx.unary(op, operand)),
        }
    }
}

/// `&&`, `||` or `??`, alone or in an assignment: gives `left`, or else whatever `otherwise` does.
#[inline(always)]
pub(super) fn short_circuit(
    cx: &mut Context,
    op: LogicalOp,
    site: &Site,
    left: Value,
    otherwise: impl Fn(&mut Context) -> Completion<Value>,
) -> Completion<Value> {
    match cx.is_watching() {
        false if keeps_left(op, left, cx.is_truthy(left)) => Ok(left),
        false => otherwise(cx),
        true => explain_short_circuit(cx, op, site, left, otherwise),
    }
}

#[inline]
fn keeps_left(op: LogicalOp, left: Value, is_truthy: bool) -> bool {
    if op == LogicalOp::Coalesce { !left.is_nullish() } else { is_truthy == (op == LogicalOp::Or) }
}

#[cold]
fn explain_short_circuit(
    cx: &mut Context,
    op: LogicalOp,
    site: &Site,
    left: Value,
    otherwise: impl Fn(&mut Context) -> Completion<Value>,
) -> Completion<Value> {
    let is_coalescing = op == LogicalOp::Coalesce;
    cx.at(site, &[left], |cx| {
        if keeps_left(op, left, !is_coalescing && cx.to_boolean(left)) {
            return Ok(cx.conclude(
                if is_coalescing { Rule::CoalesceKeepsLeft } else { Rule::KeepsLeft },
                &[left],
                left,
            ));
        }
        let right = cx.quietly(&otherwise)?;
        Ok(cx.conclude(
            if is_coalescing { Rule::CoalesceTakesRight } else { Rule::TakesRight },
            &[left],
            right,
        ))
    })
}

struct Logical {
    left: Expr,
    right: Expr,
    op: LogicalOp,
    site: Site,
}

impl Evaluate for Logical {
    fn evaluate(&self, cx: &mut Context, frame: Frame) -> Completion<Value> {
        let left = self.left.evaluate(cx, frame)?;
        short_circuit(cx, self.op, &self.site, left, move |cx| self.right.evaluate(cx, frame))
    }
}

impl Lowering<'_> {
    pub(super) fn unary(&mut self, op: UnaryOp, operand: &ast::Expr, span: Span) -> Expr {
        match (self.expression(operand), self.site(span, Operation::Unary(op))) {
            // A negative number is a literal to everyone but the grammar.
            (Expr::Constant(value), _) if let (UnaryOp::Minus, Some(number)) = (op, value.as_number()) => {
                Expr::Constant((-number).into())
            }
            (operand, site) => Expr::new(Unary { operand, op, site }),
        }
    }

    pub(super) fn operations(&mut self, first: &ast::Expr, rest: &[(Infix, ast::Expr)]) -> Expr {
        let mut pieces = Vec::new();
        let mut register = None;
        let mut left = self.expression(first);
        for (position, (op, right)) in rest.iter().enumerate() {
            if position % LONGEST_CHAIN == LONGEST_CHAIN - 1 {
                let register = *register.get_or_insert_with(|| self.temporary());
                pieces.push(self.store(register, std::mem::replace(&mut left, Expr::Local(register))));
            }
            let span = first.span.to(right.span);
            let right = self.expression(right);
            left = match *op {
                Infix::Binary(op) => {
                    binary(Binary { left, right, op, site: self.binary_site(span, op, &rest[..position]) })
                }
                Infix::Logical(op) => {
                    Expr::new(Logical { left, right, op, site: self.site(span, Operation::Logical(op)) })
                }
            };
        }
        super::expression::sequence(pieces, left)
    }

    /// `before` are the operators that made the left side.
    pub(super) fn binary_site(&self, span: Span, op: BinaryOp, before: &[(Infix, ast::Expr)]) -> Site {
        let mut site = self.site(span, Operation::Binary(op));
        site.is_chained = matches!(
            (before.last(), op),
            (Some((Infix::Binary(BinaryOp::Relational(_)), _)), BinaryOp::Relational(_))
        );
        site
    }
}

fn binary(node: Binary) -> Expr {
    match (node.op, &node.right) {
        _ if node.site.is_whole => Expr::new(node),
        (
            BinaryOp::Equality(op @ (EqualityOp::Strict | EqualityOp::StrictNot)),
            &Expr::Constant(constant),
        ) if constant.is_same_constant(constant) => {
            Expr::new(IsConstant { operand: node.left, constant, is_negated: op == EqualityOp::StrictNot })
        }
        _ => quicken(node),
    }
}
