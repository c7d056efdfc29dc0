//! The syntax tree. Left-leaning chains and `else if` ladders are lists, so that length is never depth.

use std::{
    cell::{Cell, OnceCell},
    rc::Rc,
};

use num_bigint::BigInt;

use super::scope::Scope;
use crate::{
    base::{
        flavor::Flavor,
        linkage::Linkage,
        meter::Charge,
        operator::{ArithmeticOp, BinaryOp, LogicalOp, UnaryOp, UpdateOp},
        source::{Source, Span},
        text::Text,
    },
    regexp::Regex,
};

/// The scope that a construct opens, filled in by the analysis. It stays empty if nothing is declared there.
pub type ScopeCell = OnceCell<Rc<Scope>>;

pub struct Script {
    pub source: Rc<Source>,
    pub body: Vec<Stmt>,
    pub scope: Rc<Scope>,
    /// Only a module has any.
    pub linkage: Option<Linkage>,
    /// Every `==` and `!=`, in no particular order.
    pub comparisons: Vec<LooseComparison>,
    pub margins: Margins,
    pub _charge: Charge,
}

/// What the source has that the tree does not show.
#[derive(Default)]
pub struct Margins {
    pub comments: Vec<Span>,
    /// Each token that starts a line and looks like the start of a statement, but goes on with the one before.
    pub merged_lines: Vec<Span>,
}

pub struct LooseComparison {
    pub span: Span,
    /// Where its left side ends.
    pub left_end: u32,
    /// One side is written as `null`, `undefined` or `void 0`.
    pub is_nullish_check: bool,
}

pub struct Identifier {
    pub span: Span,
    pub name: Text,
}

pub struct Stmt {
    pub span: Span,
    pub kind: StmtKind,
}

pub enum StmtKind {
    Empty,
    Expression(Expr),
    Declaration(Declaration),
    Function(Rc<Function>),
    Class(Box<Class>),
    Block(Box<Block>),
    If(Vec<Branch>, Option<Box<Stmt>>),
    While(Box<Branch>),
    DoWhile(Box<Branch>),
    For(Box<For>),
    ForEach(Box<ForEach>),
    Switch(Box<Switch>),
    Labelled(Box<(Identifier, Stmt)>),
    Break(Option<Identifier>),
    Continue(Option<Identifier>),
    Return(Option<Expr>),
    Throw(Expr),
    Try(Box<Try>),
    With(Box<With>),
}

pub struct Block {
    pub body: Vec<Stmt>,
    pub scope: ScopeCell,
    /// Not written, but implied around the function in `if (x) function f() {}`.
    pub is_implied: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DeclarationKind {
    Var,
    Let,
    Const,
}

pub struct Declaration {
    pub kind: DeclarationKind,
    pub declarators: Vec<Element>,
}

/// A condition and the statement it guards.
pub struct Branch {
    pub test: Expr,
    pub body: Stmt,
}

pub struct For {
    pub start: Option<Stmt>,
    pub test: Option<Expr>,
    pub update: Option<Expr>,
    pub body: Stmt,
    pub scope: ScopeCell,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Each {
    /// `for (… in …)`
    Key,
    /// `for (… of …)`
    Value,
    /// `for await (… of …)`
    AwaitedValue,
}

pub struct ForEach {
    pub each: Each,
    pub declares: Option<DeclarationKind>,
    /// Only the legacy `for (var key = 0 in object)` has a default.
    pub variable: Element,
    pub subject: Expr,
    pub body: Stmt,
    pub scope: ScopeCell,
}

pub struct Switch {
    pub subject: Expr,
    pub cases: Vec<Case>,
    pub scope: ScopeCell,
}

pub struct Case {
    pub span: Span,
    pub test: Option<Expr>,
    pub body: Vec<Stmt>,
}

pub struct Try {
    pub body: Block,
    pub catch: Option<Catch>,
    pub finally: Option<Block>,
}

pub struct Catch {
    pub parameter: Option<Pattern>,
    pub body: Block,
    pub scope: ScopeCell,
}

pub struct With {
    pub object: Expr,
    pub body: Stmt,
    pub scope: ScopeCell,
}

pub struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

pub enum ExprKind {
    Literal(Literal),
    Template(Box<Template>),
    Regex(Rc<Regex>),
    Name(Text),
    This,
    NewTarget,
    /// Only ever the start of a chain.
    Super,
    Array(Box<List<Option<Argument>>>),
    Object(Box<List<Property>>),
    Function(Rc<Function>),
    Class(Box<Class>),
    Parenthesized(Box<Expr>),
    /// Property accesses and calls, applied in order.
    Chain(Box<Expr>, Vec<Link>),
    New(Box<Expr>, Vec<Argument>),
    Unary(UnaryOp, Box<Expr>),
    TypeOf(Box<Expr>),
    Void(Box<Expr>),
    Delete(Box<Expr>),
    Update {
        op: UpdateOp,
        is_prefix: bool,
        target: Box<Expr>,
    },
    /// Operators applied from left to right: `a * b + c` is `a`, then `* b`, then `+ c`.
    Operations(Box<Expr>, Vec<(Infix, Expr)>),
    /// `#name in object`
    HasPrivate(Box<(Identifier, Expr)>),
    Conditional(Box<[Expr; 3]>),
    Assign(Box<(Pattern, Expr)>),
    ArithmeticAssign(ArithmeticOp, Box<[Expr; 2]>),
    LogicalAssign(LogicalOp, Box<[Expr; 2]>),
    Sequence(Vec<Expr>),
    /// `import(…)`: the specifier, and perhaps the options.
    Import(Vec<Expr>),
    ImportMeta,
    Await(Box<Expr>),
    Yield(Option<Box<Expr>>),
    /// `yield*`
    Delegate(Box<Expr>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Infix {
    Binary(BinaryOp),
    Logical(LogicalOp),
}

pub enum Literal {
    Null,
    Boolean(bool),
    Number { value: f64, is_legacy_octal: bool },
    BigInt(Rc<BigInt>),
    String { value: Text, has_legacy_escape: bool },
}

/// There is one more part than there are substitutions.
pub struct Template {
    pub parts: Vec<TemplatePart>,
    pub substitutions: Vec<Expr>,
}

pub struct TemplatePart {
    pub span: Span,
    /// `None` if an escape is malformed, which only a tagged template allows.
    pub cooked: Option<Text>,
    pub raw: Text,
}

/// The items of a literal, which may yet turn out to be a pattern.
pub struct List<Item> {
    pub items: Vec<Item>,
    pub ends_with_comma: bool,
}

pub struct Argument {
    pub value: Expr,
    pub is_spread: bool,
}

pub struct Link {
    pub span: Span,
    /// Written with `?.`.
    pub is_optional: bool,
    pub kind: LinkKind,
}

pub enum LinkKind {
    Name(Text),
    Private(Identifier),
    Index(Expr),
    Call(Vec<Argument>),
    Template(Box<Template>),
}

pub enum PropertyName {
    Name(Text),
    Literal(Span, Literal),
    Private(Identifier),
    Computed(Expr),
}

pub enum Property {
    Value(PropertyName, Expr),
    /// `{ name }`, or with a default, `{ name = 1 }`, which is valid only as a pattern.
    Shorthand(Identifier, Option<Expr>),
    Method(PropertyName, Rc<Function>),
    Spread(Expr),
}

/// What a value is bound or assigned to.
pub enum Pattern {
    Name(Identifier),
    /// A property, or a name in parentheses. Only an assignment allows these.
    Place(Expr),
    Array(Box<ArrayPattern>),
    Object(Box<ObjectPattern>),
}

pub struct ArrayPattern {
    pub span: Span,
    pub elements: Vec<Option<Element>>,
    pub rest: Option<Pattern>,
}

pub struct ObjectPattern {
    pub span: Span,
    pub properties: Vec<(PropertyName, Element)>,
    pub rest: Option<Pattern>,
}

/// A pattern, and the `= value` after it.
pub struct Element {
    pub target: Pattern,
    pub default: Option<Box<Expr>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FunctionKind {
    Declaration,
    Expression,
    Arrow,
    Method,
    Getter,
    Setter,
    BaseConstructor,
    DerivedConstructor,
    /// The value of a class field, which runs as a method.
    FieldInitializer,
    StaticBlock,
}

#[derive(Default)]
pub struct Parameters {
    pub elements: Vec<Element>,
    pub rest: Option<Box<Pattern>>,
}

pub struct Function {
    pub span: Span,
    pub kind: FunctionKind,
    pub flavor: Flavor,
    pub name: Option<Identifier>,
    pub parameters: Parameters,
    pub body: Vec<Stmt>,
    /// The scope of the body. Its parents hold the parameters and the function's own name, if they need their own.
    pub scope: ScopeCell,
    /// A function in a block that is also a `var` of the enclosing function (Annex B.3.2).
    pub is_also_var: Cell<bool>,
    pub _charge: Charge,
    pub body_charge: Cell<Charge>,
}

pub struct Class {
    pub span: Span,
    pub name: Option<Identifier>,
    pub parent: Option<Expr>,
    /// The written constructor, or else an empty one.
    pub constructor: Rc<Function>,
    pub has_written_constructor: bool,
    pub members: Vec<ClassMember>,
    pub scope: ScopeCell,
    pub private_scope: ScopeCell,
}

pub struct ClassMember {
    pub span: Span,
    pub is_static: bool,
    pub kind: MemberKind,
}

pub enum MemberKind {
    Method(PropertyName, Rc<Function>),
    Field(PropertyName, Option<Rc<Function>>),
    StaticBlock(Rc<Function>),
}

impl Script {
    /// Whether its top level has an `await`.
    pub fn awaits(&self) -> bool {
        self.scope.activation.suspends(Span::new(0, u32::MAX))
    }
}

impl Expr {
    pub fn without_parentheses(&self) -> &Self {
        let mut expr = self;
        while let ExprKind::Parenthesized(inner) = &expr.kind {
            expr = inner;
        }
        expr
    }

    /// Its value, if it is a string literal.
    pub fn as_text(&self) -> Option<&Text> {
        let ExprKind::Literal(literal) = &self.kind else { return None };
        if let Literal::String { value, .. } = literal { Some(value) } else { None }
    }

    pub fn is_name(&self, wanted: &str) -> bool {
        matches!(&self.without_parentheses().kind, ExprKind::Name(name) if name == wanted)
    }
}

impl Link {
    /// Whether `base` followed by this link is a direct `eval`, which can see the caller's variables.
    pub fn is_direct_eval(&self, base: &Expr) -> bool {
        !self.is_optional && matches!(self.kind, LinkKind::Call(_)) && base.is_name("eval")
    }
}

impl Stmt {
    pub fn without_labels(&self) -> &Self {
        let mut statement = self;
        while let StmtKind::Labelled(labelled) = &statement.kind {
            statement = &labelled.1;
        }
        statement
    }
}

impl Pattern {
    pub fn span(&self) -> Span {
        match self {
            Self::Name(identifier) => identifier.span,
            Self::Place(expr) => expr.span,
            Self::Array(pattern) => pattern.span,
            Self::Object(pattern) => pattern.span,
        }
    }
}

impl ClassMember {
    /// Without the semicolon after a field.
    pub fn bare_span(&self, source: &Source) -> Span {
        let length = source.slice(self.span).trim_end_matches(';').trim_end().len();
        Span::new(self.span.start, self.span.start + length as u32)
    }
}

impl PropertyName {
    /// Whether this is `wanted`, written as a name or a string.
    pub fn is(&self, wanted: &str) -> bool {
        matches!(self, Self::Name(name) | Self::Literal(_, Literal::String { value: name, .. }) if name == wanted)
    }
}

impl Parameters {
    /// Plain names only: no defaults, patterns or rest.
    pub fn are_simple(&self) -> bool {
        let is_plain =
            |element: &Element| element.default.is_none() && matches!(element.target, Pattern::Name(_));
        self.rest.is_none() && self.elements.iter().all(is_plain)
    }
}

impl Function {
    /// How many arguments its frame has registers for. A field's initializer is passed the field's name.
    pub fn argument_count(&self) -> usize {
        if self.kind == FunctionKind::FieldInitializer { 1 } else { self.parameters.elements.len() }
    }
}
