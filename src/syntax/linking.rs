//! The grammar's actions for `import` and `export`. They note the linkage, and leave only plain statements in the tree.

use super::{
    ast::*,
    builder::{self, Builder, Tail},
    error::SyntaxError,
    literal,
};
use crate::base::{
    linkage::{DEFAULT, Export, Exported, Foreign, Import, Name, Request},
    source::Span,
    text::Text,
};

type Built<T> = Result<T, SyntaxError>;

/// `name as alias`. The name is `None` for `*`.
pub type Specifier = (Option<Name>, Name);

impl From<Identifier> for Name {
    fn from(Identifier { name, span }: Identifier) -> Self {
        Self { text: name, span }
    }
}

pub fn default_name(span: Span) -> Name {
    Name { text: DEFAULT, span }
}

fn gather_names(pattern: &Pattern, names: &mut Vec<Name>) {
    let mut pending = vec![pattern];
    while let Some(pattern) = pending.pop() {
        match pattern {
            Pattern::Name(Identifier { name, span }) => names.push(Name { text: name.clone(), span: *span }),
            Pattern::Place(_) => {}
            Pattern::Array(array) => pending
                .extend(array.elements.iter().flatten().map(|element| &element.target).chain(&array.rest)),
            Pattern::Object(object) => pending
                .extend(object.properties.iter().map(|(_, element)| &element.target).chain(&object.rest)),
        }
    }
}

impl Builder<'_> {
    pub fn string(&self, span: Span) -> Built<Text> {
        match literal::string(self.source, span)? {
            Literal::String { value, has_legacy_escape: false } => Ok(value),
            _ => Err(literal::invalid_escape(span)),
        }
    }

    pub fn quoted_name(&self, span: Span) -> Built<Name> {
        let text = self.string(span)?;
        if text.chars().any(|decoded| decoded.is_err()) {
            return Err(SyntaxError::new(span, "the name of an export cannot hold a lone surrogate"));
        }
        Ok(Name { text, span })
    }

    pub fn import_meta(&self, import: Span, name: Span) -> Built<Expr> {
        if self.source.slice(name) != "meta" {
            return Err(SyntaxError::new(name, "only `meta` can follow `import.`"));
        }
        Ok(Expr { span: import.to(name), kind: ExprKind::ImportMeta })
    }

    /// Gives the request's position.
    pub fn request(&self, span: Span, mut attributes: Vec<(Text, Text)>) -> Built<usize> {
        attributes.sort();
        if attributes.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            return Err(SyntaxError::new(span, "an import cannot have the same attribute twice"));
        }
        let requests = &mut self.linkage.borrow_mut().requests;
        requests.push(Request { specifier: self.string(span)?, attributes, span });
        Ok(requests.len() - 1)
    }

    pub fn module_statement(&self, statement: Stmt) -> Stmt {
        self.linkage.borrow_mut().first_statement.get_or_insert(statement.span);
        statement
    }

    pub fn import(&self, specifiers: Vec<Specifier>, request: usize) -> StmtKind {
        let imports =
            specifiers.into_iter().map(|(name, local)| Import { local, from: Foreign { request, name } });
        self.linkage.borrow_mut().imports.extend(imports);
        StmtKind::Empty
    }

    pub fn export(&self, specifiers: Vec<Specifier>, request: Option<usize>) -> Built<StmtKind> {
        for (source, name) in specifiers {
            let from = match (request, source) {
                (Some(request), name) => Exported::Foreign(Foreign { request, name }),
                (None, Some(local)) if !self.source.slice(local.span).starts_with(['"', '\'']) => {
                    Exported::Local(local)
                }
                (None, _) => {
                    return Err(SyntaxError::new(
                        name.span,
                        "only a variable of this module can be exported",
                    ));
                }
            };
            self.linkage.borrow_mut().exports.push(Export { name, from });
        }
        Ok(StmtKind::Empty)
    }

    pub fn export_all(&self, request: usize) -> StmtKind {
        self.linkage.borrow_mut().stars.push(request);
        StmtKind::Empty
    }

    /// Exports what a declaration declares, under its own name or else as the default.
    pub fn export_declaration(&self, declaration: StmtKind, default: Option<Span>) -> StmtKind {
        let mut names = Vec::new();
        let copy = |Identifier { name, span }: &Identifier| Name { text: name.clone(), span: *span };
        match &declaration {
            StmtKind::Function(function) => names.extend(function.name.as_ref().map(copy)),
            StmtKind::Class(class) => names.extend(class.name.as_ref().map(copy)),
            StmtKind::Declaration(declaration) => {
                for declarator in &declaration.declarators {
                    gather_names(&declarator.target, &mut names);
                }
            }
            _ => {}
        }
        let export = |local: Name| Export {
            name: default.map_or_else(|| local.clone(), default_name),
            from: Exported::Local(local),
        };
        self.linkage.borrow_mut().exports.extend(names.into_iter().map(export));
        declaration
    }

    pub fn export_default(&self, keyword: Span, value: Expr) -> StmtKind {
        let target = Pattern::Name(Identifier { name: DEFAULT, span: keyword });
        let declaration = builder::declaration(
            DeclarationKind::Const,
            vec![Element { target, default: Some(Box::new(value)) }],
        );
        self.export_declaration(declaration, Some(keyword))
    }

    pub fn export_default_function(
        &self,
        keyword: Span,
        span: Span,
        name: Option<Identifier>,
        tail: Tail,
    ) -> StmtKind {
        let name = name.unwrap_or(Identifier { name: DEFAULT, span: keyword });
        self.export_declaration(
            StmtKind::Function(builder::function(span, FunctionKind::Declaration, Some(name), tail)),
            Some(keyword),
        )
    }

    pub fn export_default_class(&self, keyword: Span, class: Box<Class>) -> StmtKind {
        match class.name {
            Some(_) => self.export_declaration(StmtKind::Class(class), Some(keyword)),
            None => self.export_default(keyword, Expr { span: class.span, kind: ExprKind::Class(class) }),
        }
    }
}
