//! The constructors that the grammar's actions call, so that the grammar can stay about shape.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use super::{Goal, Reading, ast::*, error::SyntaxError, literal, weight::Scales};
use crate::{
    base::{
        flavor::Flavor,
        linkage::Linkage,
        meter::Charge,
        operator::{ArithmeticOp, BinaryOp, LogicalOp},
        source::{Source, Span},
    },
    regexp::Regex,
};

/// Roughly what a function's tree and scopes weigh, besides its tokens.
const FUNCTION_BYTES: usize = 512;

/// What the actions need to know about the text being parsed.
pub struct Builder<'source> {
    pub source: &'source Source,
    pub reading: Reading,
    pub goal: Goal<'source>,
    pub linkage: RefCell<Linkage>,
    pub margins: RefCell<Margins>,
    pub scales: RefCell<Scales<'source>>,
}

impl<'source> Builder<'source> {
    pub fn new(
        source: &'source Source,
        reading: Reading,
        goal: Goal<'source>,
        scales: Scales<'source>,
    ) -> Self {
        Self {
            source,
            reading,
            goal,
            linkage: RefCell::default(),
            scales: scales.into(),
            margins: RefCell::default(),
        }
    }

    pub fn identifier(&self, span: Span) -> Result<Identifier, SyntaxError> {
        Ok(Identifier { span, name: literal::name(self.source, span)? })
    }

    pub fn new_target(&self, new: Span, name: Span) -> Result<Expr, SyntaxError> {
        if self.source.slice(name) != "target" {
            return Err(SyntaxError::new(name, "only `target` can follow `new.`"));
        }
        Ok(Expr { span: new.to(name), kind: ExprKind::NewTarget })
    }

    pub fn regex(&self, span: Span) -> Result<ExprKind, SyntaxError> {
        let (body, flags) = self.source.slice(span)[1..].rsplit_once('/').unwrap_or_default();
        let pattern = Regex::new(self.source.to_text(body), &flags.into());
        Ok(ExprKind::Regex(Rc::new(pattern.map_err(|message| SyntaxError::new(span, message))?)))
    }

    pub fn template(&self, head: Span, rest: Vec<(Expr, Span)>) -> Box<Template> {
        let (substitutions, spans): (Vec<_>, Vec<_>) = rest.into_iter().unzip();
        let parts = std::iter::once(head).chain(spans).map(|span| literal::template_part(self.source, span));
        Box::new(Template { parts: parts.collect(), substitutions })
    }
}

/// The start of a statement that ends with another statement.
pub enum Head {
    Label(Identifier),
    While(Expr),
    With(Expr),
    For(Option<Stmt>, Option<Expr>, Option<Expr>),
    ForEach(Each, Option<DeclarationKind>, Element, Expr),
}

impl Head {
    pub fn with_body(self, span: Span, body: Stmt) -> Stmt {
        let scope = ScopeCell::new();
        let kind = match self {
            Self::Label(label) => StmtKind::Labelled(Box::new((label, body))),
            Self::While(test) => StmtKind::While(Box::new(Branch { test, body })),
            Self::With(object) => StmtKind::With(Box::new(With { object, body, scope })),
            Self::For(start, test, update) => {
                StmtKind::For(Box::new(For { start, test, update, body, scope }))
            }
            Self::ForEach(each, declares, variable, subject) => {
                StmtKind::ForEach(Box::new(ForEach { each, declares, variable, subject, body, scope }))
            }
        };
        Stmt { span, kind }
    }
}

/// Most lists are short, and a tree is kept for as long as its functions are. So a short one has no spare room.
pub fn pushed<Item>(mut items: Vec<Item>, item: Item) -> Vec<Item> {
    if items.len() < 8 {
        items.reserve_exact(1);
    }
    items.push(item);
    items
}

/// The same, for a list that the parser has gathered.
pub fn fitted<Item>(mut items: Vec<Item>) -> Vec<Item> {
    let mut exact = Vec::with_capacity(items.len());
    exact.append(&mut items);
    exact
}

pub fn list<Item>(mut items: Vec<Item>, last: Option<Item>) -> List<Item> {
    let ends_with_comma = last.is_none();

    items.extend(last);
    List { items: fitted(items), ends_with_comma }
}

pub fn block(body: Vec<Stmt>) -> Block {
    Block { body: fitted(body), scope: ScopeCell::new(), is_implied: false }
}

pub fn expression_statement(value: Expr) -> Stmt {
    Stmt { span: value.span, kind: StmtKind::Expression(value) }
}

pub fn if_statement(span: Span, branches: Vec<Branch>, otherwise: Option<Stmt>) -> Stmt {
    let in_block_if_function = |body: Stmt| match body.kind {
        StmtKind::Function(_) => Stmt {
            span: body.span,
            kind: StmtKind::Block(Box::new(Block { is_implied: true, ..block(vec![body]) })),
        },
        _ => body,
    };
    let branches =
        branches.into_iter().map(|Branch { test, body }| Branch { test, body: in_block_if_function(body) });
    Stmt { span, kind: StmtKind::If(branches.collect(), otherwise.map(in_block_if_function).map(Box::new)) }
}

pub fn declaration(kind: DeclarationKind, declarators: Vec<Element>) -> StmtKind {
    StmtKind::Declaration(Declaration { kind, declarators })
}

pub fn bare(target: Pattern) -> Element {
    Element { target, default: None }
}

pub fn shorthand_binding(identifier: Identifier, default: Option<Expr>) -> (PropertyName, Element) {
    (
        PropertyName::Name(identifier.name.clone()),
        Element { target: Pattern::Name(identifier), default: default.map(Box::new) },
    )
}

pub fn array_pattern(span: Span, elements: Vec<Option<Element>>, rest: Option<Pattern>) -> Pattern {
    Pattern::Array(Box::new(ArrayPattern { span, elements, rest }))
}

pub fn object_pattern(
    span: Span,
    properties: impl IntoIterator<Item = Box<(PropertyName, Element)>>,
    rest: Option<Pattern>,
) -> Pattern {
    let properties = properties.into_iter().map(|property| *property).collect();
    Pattern::Object(Box::new(ObjectPattern { span, properties, rest }))
}

pub fn object(List { items, ends_with_comma }: List<Box<Property>>) -> ExprKind {
    ExprKind::Object(Box::new(List {
        items: fitted(items.into_iter().map(|property| *property).collect()),
        ends_with_comma,
    }))
}

/// What follows a function's name.
#[derive(Default)]
pub struct Tail {
    pub flavor: Flavor,
    pub parameters: Parameters,
    pub body: Vec<Stmt>,
}

pub fn method(span: Span, tail: Tail) -> Rc<Function> {
    function(span, FunctionKind::Method, None, tail)
}

pub fn arrow(span: Span, flavor: Flavor, parameters: Parameters, body: Vec<Stmt>) -> ExprKind {
    ExprKind::Function(function(span, FunctionKind::Arrow, None, Tail { flavor, parameters, body }))
}

pub fn function(
    span: Span,
    kind: FunctionKind,
    name: Option<Identifier>,
    Tail { flavor, parameters, body }: Tail,
) -> Rc<Function> {
    Rc::new(Function {
        span,
        kind,
        flavor,
        name,
        parameters: Parameters { elements: fitted(parameters.elements), ..parameters },
        body: fitted(body),
        scope: ScopeCell::new(),
        is_also_var: Cell::new(false),
        _charge: Charge::new(FUNCTION_BYTES),
        body_charge: Cell::default(),
    })
}

/// The body of a function that only returns `value`.
pub fn returning(value: Expr) -> Vec<Stmt> {
    vec![Stmt { span: value.span, kind: StmtKind::Return(Some(value)) }]
}

pub fn field_initializer(value: Expr) -> Rc<Function> {
    function(
        value.span,
        FunctionKind::FieldInitializer,
        None,
        Tail { body: returning(value), ..Tail::default() },
    )
}

pub fn static_block(span: Span, body: Vec<Stmt>) -> ClassMember {
    let function = function(span, FunctionKind::StaticBlock, None, Tail { body, ..Tail::default() });
    ClassMember { span, is_static: true, kind: MemberKind::StaticBlock(function) }
}

pub fn class(
    span: Span,
    name: Option<Identifier>,
    (parent, all): (Option<Expr>, Vec<ClassMember>),
) -> Result<Box<Class>, SyntaxError> {
    let mut written = None;
    let mut members = Vec::new();
    for member in all {
        match member.kind {
            MemberKind::Method(name, method)
                if !member.is_static
                    && name.is("constructor")
                    && method.kind == FunctionKind::Method
                    && method.flavor == Flavor::Plain =>
            {
                if written.is_some() {
                    return Err(SyntaxError::new(member.span, "A class may only have one constructor"));
                }
                written = Rc::into_inner(method).map(|method| (method.parameters, method.body));
            }
            _ => members.push(member),
        }
    }
    let kind =
        if parent.is_some() { FunctionKind::DerivedConstructor } else { FunctionKind::BaseConstructor };
    let has_written_constructor = written.is_some();
    let (parameters, body) = written.unwrap_or_default();
    // The constructor is the class, so its source text is the whole of it.
    let constructor = function(span, kind, None, Tail { flavor: Flavor::Plain, parameters, body });
    Ok(Box::new(Class {
        span,
        name,
        parent,
        constructor,
        has_written_constructor,
        members,
        scope: ScopeCell::new(),
        private_scope: ScopeCell::new(),
    }))
}

pub fn sequence(left: Expr, right: Expr) -> Expr {
    let span = left.span.to(right.span);
    let items = match left.kind {
        ExprKind::Sequence(items) => pushed(items, right),
        _ => vec![left, right],
    };
    Expr { span, kind: ExprKind::Sequence(items) }
}

pub fn chain(base: Expr, link: Link) -> Expr {
    let span = base.span.to(link.span);
    let kind = match base.kind {
        ExprKind::Chain(first, links) => ExprKind::Chain(first, pushed(links, link)),
        _ => ExprKind::Chain(Box::new(base), vec![link]),
    };
    Expr { span, kind }
}

fn operation(left: Expr, op: Infix, right: Expr) -> Expr {
    let span = left.span.to(right.span);
    let kind = match left.kind {
        ExprKind::Operations(first, rest) => ExprKind::Operations(first, pushed(rest, (op, right))),
        _ => ExprKind::Operations(Box::new(left), vec![(op, right)]),
    };
    Expr { span, kind }
}

pub fn binary(left: Expr, op: BinaryOp, right: Expr) -> Expr {
    operation(left, Infix::Binary(op), right)
}

pub fn arithmetic(left: Expr, op: ArithmeticOp, right: Expr) -> Expr {
    binary(left, BinaryOp::Arithmetic(op), right)
}

pub fn logical(left: Expr, op: LogicalOp, right: Expr) -> Expr {
    operation(left, Infix::Logical(op), right)
}
