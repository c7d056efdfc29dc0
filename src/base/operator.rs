//! JavaScript's operators, as the parser, the runtime and the explanations all name them.

/// An operator that evaluates both of its operands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BinaryOp {
    Equality(EqualityOp),
    Relational(RelationalOp),
    Arithmetic(ArithmeticOp),
    In,
    InstanceOf,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum EqualityOp {
    Loose,
    LooseNot,
    Strict,
    StrictNot,
}

impl EqualityOp {
    /// Whether it is `!=` or `!==`.
    #[inline]
    pub fn is_negated(self) -> bool {
        matches!(self, Self::LooseNot | Self::StrictNot)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RelationalOp {
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
}

/// The operators of ApplyStringOrNumericBinaryOperator, bitwise ones included.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ArithmeticOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
    BitAnd,
    BitOr,
    BitXor,
}

/// An operator that may skip its right operand.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LogicalOp {
    And,
    Or,
    Coalesce,
}

/// A one-operand operator that converts its operand.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum UnaryOp {
    Plus,
    Minus,
    Not,
    BitNot,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum UpdateOp {
    Increment,
    Decrement,
}

impl BinaryOp {
    #[rustfmt::skip]
    pub const ALL: [Self; 22] = {
        use {ArithmeticOp::*, BinaryOp::*, EqualityOp::*, RelationalOp::*};
        [
            Equality(Loose), Equality(LooseNot), Equality(Strict), Equality(StrictNot),
            Relational(Less), Relational(Greater), Relational(LessOrEqual), Relational(GreaterOrEqual),
            Arithmetic(Add), Arithmetic(Subtract), Arithmetic(Multiply), Arithmetic(Divide), Arithmetic(Remainder),
            Arithmetic(Power), Arithmetic(ShiftLeft), Arithmetic(ShiftRight), Arithmetic(ShiftRightUnsigned),
            Arithmetic(BitAnd), Arithmetic(BitOr), Arithmetic(BitXor), In, InstanceOf,
        ]
    };

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Equality(EqualityOp::Loose) => "==",
            Self::Equality(EqualityOp::LooseNot) => "!=",
            Self::Equality(EqualityOp::Strict) => "===",
            Self::Equality(EqualityOp::StrictNot) => "!==",
            Self::Relational(RelationalOp::Less) => "<",
            Self::Relational(RelationalOp::Greater) => ">",
            Self::Relational(RelationalOp::LessOrEqual) => "<=",
            Self::Relational(RelationalOp::GreaterOrEqual) => ">=",
            Self::Arithmetic(op) => op.assignment_symbol().trim_end_matches('='),
            Self::In => "in",
            Self::InstanceOf => "instanceof",
        }
    }

    pub fn is_loose_equality(self) -> bool {
        matches!(self, Self::Equality(EqualityOp::Loose | EqualityOp::LooseNot))
    }
}

impl ArithmeticOp {
    pub fn is_bitwise(self) -> bool {
        use ArithmeticOp::*;
        matches!(self, BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight | ShiftRightUnsigned)
    }

    pub fn symbol(self) -> &'static str {
        BinaryOp::Arithmetic(self).symbol()
    }

    pub fn assignment_symbol(self) -> &'static str {
        match self {
            Self::Add => "+=",
            Self::Subtract => "-=",
            Self::Multiply => "*=",
            Self::Divide => "/=",
            Self::Remainder => "%=",
            Self::Power => "**=",
            Self::ShiftLeft => "<<=",
            Self::ShiftRight => ">>=",
            Self::ShiftRightUnsigned => ">>>=",
            Self::BitAnd => "&=",
            Self::BitOr => "|=",
            Self::BitXor => "^=",
        }
    }
}

impl LogicalOp {
    pub fn symbol(self) -> &'static str {
        self.assignment_symbol().trim_end_matches('=')
    }

    pub fn assignment_symbol(self) -> &'static str {
        match self {
            Self::And => "&&=",
            Self::Or => "||=",
            Self::Coalesce => "??=",
        }
    }
}

impl UnaryOp {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Not => "!",
            Self::BitNot => "~",
        }
    }
}

impl UpdateOp {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Increment => "++",
            Self::Decrement => "--",
        }
    }
}

/// What a place in the source does with its operands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    Binary(BinaryOp),
    CompoundAssignment(ArithmeticOp),
    Unary(UnaryOp),
    Update(UpdateOp),
    Logical(LogicalOp),
    LogicalAssignment(LogicalOp),
    TypeOf,
    /// A `case` of a `switch`.
    Case,
    /// A number that is written out.
    Literal,
    /// A sloppy function that is given a primitive as `this`.
    This,
    Condition,
    Template,
    PropertyKey,
    /// An assignment that converts the value, as one to an array's `length` does.
    Assignment,
    /// A call to a built-in function.
    Call,
    /// A property is read or written, and nothing is converted.
    Access,
}

impl Operation {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Binary(op) => op.symbol(),
            Self::CompoundAssignment(op) => op.assignment_symbol(),
            Self::Unary(op) => op.symbol(),
            Self::Update(op) => op.symbol(),
            Self::Logical(op) | Self::LogicalAssignment(op) => op.symbol(),
            Self::TypeOf => "typeof",
            Self::Case => "case",
            Self::Literal => "literal",
            Self::This => "this",
            Self::Condition => "condition",
            Self::Template => "template",
            Self::PropertyKey => "key",
            Self::Assignment => "=",
            Self::Call => "call",
            Self::Access => "property",
        }
    }

    pub fn is_loose_equality(self) -> bool {
        matches!(self, Self::Binary(op) if op.is_loose_equality())
    }
}
