//! Early errors of expressions, and the names they use.

use super::{Analysis, Checked, reject};
use crate::{
    base::{flavor::Flavor, source::Span, text::Text},
    syntax::{
        ast::*,
        error::SyntaxError,
        literal,
        scope::{ARGUMENTS, CALLEE, NEW_TARGET, THIS},
    },
};

fn is_written_as_nullish(expr: &Expr) -> bool {
    expr.is_name("undefined")
        || matches!(expr.without_parentheses().kind, ExprKind::Void(_))
        || matches!(&expr.without_parentheses().kind, ExprKind::Literal(literal) if matches!(*literal, Literal::Null))
}

impl Analysis<'_> {
    pub(super) fn expression(&mut self, expr: &Expr) -> Checked {
        self.nested(expr.span, |analysis| analysis.expression_kind(expr, true))
    }

    pub(super) fn optional_expression(&mut self, expr: Option<&Expr>) -> Checked {
        expr.map_or(Ok(()), |expr| self.expression(expr))
    }

    /// An expression that is a whole statement, so that nothing else is half evaluated while it assigns.
    pub(super) fn discarded_expression(&mut self, expr: &Expr) -> Checked {
        match &expr.kind {
            ExprKind::Sequence(items) => items.iter().try_for_each(|item| self.discarded_expression(item)),
            _ => self.expression_kind(expr, false),
        }
    }

    fn expressions<'tree>(&mut self, exprs: impl IntoIterator<Item = &'tree Expr>) -> Checked {
        for expr in exprs {
            self.expression(expr)?;
        }
        Ok(())
    }

    fn arguments<'tree>(&mut self, arguments: impl IntoIterator<Item = &'tree Argument>) -> Checked {
        self.expressions(arguments.into_iter().map(|argument| &argument.value))
    }

    fn expression_kind(&mut self, expr: &Expr, is_nested: bool) -> Checked {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Literal(literal) => self.literal(literal, span),
            ExprKind::Template(template) => match template.parts.iter().find(|part| part.cooked.is_none()) {
                Some(part) => Err(literal::invalid_escape(part.span)),
                None => self.expressions(&template.substitutions),
            },
            ExprKind::Regex(_) | ExprKind::Super => Ok(()),
            ExprKind::Name(name) => self.name(name, span, false),
            ExprKind::This => self.implicit_names(&[THIS], span),
            ExprKind::NewTarget if !self.scope.activation.allows_new_target => {
                reject(span, "`new.target` must be inside a function")
            }
            ExprKind::NewTarget => self.implicit_names(&[NEW_TARGET], span),
            ExprKind::Array(list) => self.arguments(list.items.iter().flatten()),
            ExprKind::Object(list) => self.object(&list.items),
            ExprKind::Function(function) => self.function(function),
            ExprKind::Class(class) => self.class(class),
            ExprKind::Parenthesized(inner)
            | ExprKind::Unary(_, inner)
            | ExprKind::TypeOf(inner)
            | ExprKind::Void(inner) => self.expression(inner),
            ExprKind::Chain(base, links) => self.chain(base, links),
            ExprKind::New(callee, arguments) => {
                self.expression(callee)?;
                self.arguments(arguments)
            }
            ExprKind::Delete(operand) => self.delete(operand),
            ExprKind::Update { target, .. } => self.place(target, is_nested),
            ExprKind::Operations(first, rest) => self.operations(first, rest),
            ExprKind::HasPrivate(test) => {
                self.record_use(&test.0.name, test.0.span, false);
                self.expression(&test.1)
            }
            ExprKind::Conditional(parts) => self.expressions(&**parts),
            ExprKind::Assign(assignment) => {
                self.assignment_target(&assignment.0, is_nested)?;
                self.expression(&assignment.1)
            }
            ExprKind::ArithmeticAssign(_, parts) | ExprKind::LogicalAssign(_, parts) => {
                self.place(&parts[0], is_nested)?;
                self.expression(&parts[1])
            }
            ExprKind::Sequence(items) | ExprKind::Import(items) => self.expressions(items),
            ExprKind::ImportMeta if self.is_module => Ok(()),
            ExprKind::ImportMeta => {
                Err(SyntaxError::new(span, "Cannot use 'import.meta' outside a module").suggesting_module())
            }
            ExprKind::Await(operand) => {
                self.suspension("await", Flavor::is_async, span)?;
                self.expression(operand)
            }
            ExprKind::Yield(operand) => {
                self.suspension("yield", Flavor::is_generator, span)?;
                self.optional_expression(operand.as_deref())
            }
            ExprKind::Delegate(operand) => {
                self.suspension("yield", Flavor::is_generator, span)?;
                self.expression(operand)
            }
        }
    }

    fn literal(&self, literal: &Literal, span: Span) -> Checked {
        match literal {
            Literal::Number { is_legacy_octal: true, .. } => {
                self.reject_if_strict(span, "a number with a leading 0; write octal as `0o17`")
            }
            Literal::String { has_legacy_escape: true, .. } => {
                self.reject_if_strict(span, "octal escapes, `\\8` or `\\9`")
            }
            _ => Ok(()),
        }
    }

    fn name(&mut self, name: &Text, span: Span, changes_mid_expression: bool) -> Checked {
        if *name == ARGUMENTS && self.scope.activation.forbids_arguments {
            return reject(span, "`arguments` cannot be used in a class field or a static block");
        }
        self.record_use(name, span, changes_mid_expression);
        self.check_identifier(name, span)
    }

    fn implicit_names(&mut self, names: &[Text], span: Span) -> Checked {
        for name in names.iter() {
            self.record_use(name, span, false);
        }
        Ok(())
    }

    fn place(&mut self, target: &Expr, is_nested: bool) -> Checked {
        let bare = target.without_parentheses();
        let ExprKind::Name(name) = &bare.kind else { return self.expression(target) };
        self.check_target(name, bare.span)?;
        self.name(name, bare.span, is_nested)
    }

    pub(super) fn assignment_target(&mut self, pattern: &Pattern, is_nested: bool) -> Checked {
        let is_nested = is_nested || matches!(pattern, Pattern::Array(_) | Pattern::Object(_));
        self.walk_pattern(pattern, &mut |analysis, target| match target {
            Pattern::Name(Identifier { name, span }) => {
                analysis.check_target(name, *span)?;
                analysis.name(name, *span, is_nested)
            }
            Pattern::Place(place) => analysis.place(place, is_nested),
            Pattern::Array(_) | Pattern::Object(_) => Ok(()),
        })
    }

    fn delete(&mut self, operand: &Expr) -> Checked {
        match &operand.without_parentheses().kind {
            ExprKind::Name(_) => self.reject_if_strict(operand.span, "deleting a variable")?,
            ExprKind::Chain(_, links)
                if matches!(links.last(), Some(Link { kind: LinkKind::Private(_), .. })) =>
            {
                return reject(operand.span, "Private fields can not be deleted");
            }
            _ => {}
        }
        self.expression(operand)
    }

    fn operations(&mut self, first: &Expr, rest: &[(Infix, Expr)]) -> Checked {
        self.expression(first)?;
        for (position, (op, right)) in rest.iter().enumerate() {
            if matches!(op, Infix::Binary(op) if op.is_loose_equality()) {
                let is_nullish_check =
                    is_written_as_nullish(right) || position == 0 && is_written_as_nullish(first);
                let left_end = rest[..position].last().map_or(first, |(_, before)| before).span.end;
                self.comparisons.push(LooseComparison {
                    span: first.span.to(right.span),
                    left_end,
                    is_nullish_check,
                });
            }
            self.expression(right)?;
        }
        Ok(())
    }

    fn chain(&mut self, base: &Expr, links: &[Link]) -> Checked {
        if matches!(base.kind, ExprKind::Super) {
            self.super_use(base.span, &links[0].kind)?;
        }
        // A fenced block happens to parse, as an empty template used as a tag, but could only ever throw.
        if self.source.text[base.span.range().start..].starts_with("```") && !self.source.is_dynamic {
            let fence = Span::new(base.span.start, base.span.start + 3);
            return Err(SyntaxError::new(fence, "found a Markdown code fence")
                .with_help("remove the ``` lines around the code"));
        }
        if links[0].is_direct_eval(base) {
            self.direct_evals.push(self.scope.clone());
        }
        self.expression(base)?;
        for link in links {
            match &link.kind {
                LinkKind::Name(_) => {}
                LinkKind::Private(private) => self.record_use(&private.name, private.span, false),
                LinkKind::Index(index) => self.expression(index)?,
                LinkKind::Call(arguments) => self.arguments(arguments)?,
                LinkKind::Template(template) => self.expressions(&template.substitutions)?,
            }
        }
        Ok(())
    }

    fn super_use(&mut self, span: Span, link: &LinkKind) -> Checked {
        let activation = &self.scope.activation;
        match link {
            LinkKind::Call(_) if activation.allows_super_call => {
                self.implicit_names(&[THIS, CALLEE, NEW_TARGET], span)
            }
            LinkKind::Call(_) => {
                reject(span, "`super()` must be in the constructor of a class that extends another")
            }
            LinkKind::Private(_) => reject(span, "`super` has no private members"),
            _ if activation.allows_super_property => self.implicit_names(&[THIS, CALLEE], span),
            _ => reject(span, "`super` must be inside a method"),
        }
    }

    fn object(&mut self, properties: &[Property]) -> Checked {
        let mut has_prototype = false;
        for property in properties {
            match property {
                Property::Value(name, value) => {
                    if name.is("__proto__") && std::mem::replace(&mut has_prototype, true) {
                        return reject(value.span, "an object can set `__proto__` only once");
                    }
                    self.property_name(name)?;
                    self.expression(value)?;
                }
                Property::Shorthand(identifier, None) => {
                    self.name(&identifier.name, identifier.span, false)?
                }
                Property::Shorthand(identifier, Some(default)) => {
                    return Err(SyntaxError::new(
                        identifier.span.to(default.span),
                        "Invalid shorthand property initializer",
                    )
                    .with_help("a property is written with `:`, not `=`"));
                }
                Property::Method(name, method) => {
                    self.property_name(name)?;
                    self.function(method)?;
                }
                Property::Spread(value) => self.expression(value)?,
            }
        }
        Ok(())
    }

    pub(super) fn property_name(&mut self, name: &PropertyName) -> Checked {
        match name {
            PropertyName::Name(_) | PropertyName::Private(_) => Ok(()),
            PropertyName::Literal(span, literal) => self.literal(literal, *span),
            PropertyName::Computed(key) => self.expression(key),
        }
    }
}
