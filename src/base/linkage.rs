//! What a module imports and exports.

use super::{source::Span, text::Text};

/// The export that has no name of its own. It also names that export's variable, which no script can spell.
pub const DEFAULT: Text = Text::short("default");

#[derive(Debug, Clone, Default)]
pub struct Linkage {
    pub requests: Vec<Request>,
    pub imports: Vec<Import>,
    pub exports: Vec<Export>,
    /// The requests of `export * from`.
    pub stars: Vec<usize>,
    /// Where its first `import` or `export` statement is.
    pub first_statement: Option<Span>,
}

/// A module that is asked for.
#[derive(Debug, Clone)]
pub struct Request {
    pub specifier: Text,
    /// Those in `with { … }`.
    pub attributes: Vec<(Text, Text)>,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub struct Name {
    pub text: Text,
    pub span: Span,
}

/// Something of another module.
#[derive(Debug, Clone)]
pub struct Foreign {
    /// A position among the requests.
    pub request: usize,
    /// `None` for its whole namespace.
    pub name: Option<Name>,
}

#[derive(Debug, Clone)]
pub struct Import {
    pub local: Name,
    pub from: Foreign,
}

#[derive(Debug, Clone)]
pub struct Export {
    pub name: Name,
    pub from: Exported,
}

#[derive(Debug, Clone)]
pub enum Exported {
    Local(Name),
    Foreign(Foreign),
}
