//! The cover grammar. `[a, b]` and `(a, b)` are parsed as expressions, and become patterns when `=` or `=>` follows.

use super::{ast::*, builder, error::SyntaxError};

type Converted<T> = Result<T, SyntaxError>;

/// Checks that one value can be stored here: it is a variable or a property.
pub fn place(expr: Expr) -> Converted<Expr> {
    let is_place = match &expr.without_parentheses().kind {
        ExprKind::Name(_) => true,
        ExprKind::Chain(_, links) => {
            let ends_in_call =
                matches!(links.last(), Some(Link { kind: LinkKind::Call(_) | LinkKind::Template(_), .. }));
            !ends_in_call && !links.iter().any(|link| link.is_optional)
        }
        _ => false,
    };
    if is_place {
        return Ok(expr);
    }
    Err(SyntaxError::new(expr.span, "Invalid left-hand side in assignment")
        .with_help("only a variable or a property can be assigned to; to compare, use `===`"))
}

pub fn pattern(expr: Expr) -> Converted<Pattern> {
    let span = expr.span;
    match expr.kind {
        ExprKind::Name(name) => Ok(Pattern::Name(Identifier { span, name })),
        ExprKind::Array(mut list) => {
            let spread = list
                .items
                .pop_if(|last| !list.ends_with_comma && last.as_ref().is_some_and(|last| last.is_spread));
            let rest = spread.flatten().map(|spread| pattern(spread.value)).transpose()?;
            let convert = |item: Argument| {
                if item.is_spread { Err(misplaced_rest(&item.value)) } else { element(item.value) }
            };
            let elements = list.items.into_iter().map(|item| item.map(convert).transpose());
            Ok(builder::array_pattern(span, elements.collect::<Converted<_>>()?, rest))
        }
        ExprKind::Object(mut list) => {
            let rest = match list
                .items
                .pop_if(|last| !list.ends_with_comma && matches!(last, Property::Spread(_)))
            {
                Some(Property::Spread(target)) => Some(pattern(place(target)?)?),
                _ => None,
            };
            let properties = list.items.into_iter().map(property).collect::<Converted<_>>()?;
            Ok(Pattern::Object(Box::new(ObjectPattern { span, properties, rest })))
        }
        _ => place(expr).map(Pattern::Place),
    }
}

pub fn parameters(list: Expr, rest: Option<Pattern>) -> Converted<Box<Parameters>> {
    let items = match list.kind {
        ExprKind::Sequence(items) => items,
        _ => vec![list],
    };
    let parameter =
        |item| element(item).map_err(|error| SyntaxError::new(error.span, "this cannot be a parameter"));
    Ok(Box::new(Parameters { elements: items.into_iter().map(parameter).collect::<Converted<_>>()?, rest }))
}

fn element(expr: Expr) -> Converted<Element> {
    match expr.kind {
        ExprKind::Assign(assignment) => Ok(Element { target: assignment.0, default: Some(assignment.1) }),
        _ => pattern(expr).map(builder::bare),
    }
}

fn property(property: Property) -> Converted<(PropertyName, Element)> {
    match property {
        Property::Value(name, value) => Ok((name, element(value)?)),
        Property::Shorthand(identifier, default) => Ok(builder::shorthand_binding(identifier, default)),
        Property::Method(_, method) => Err(SyntaxError::new(method.span, "a pattern cannot have a method")),
        Property::Spread(target) => Err(misplaced_rest(&target)),
    }
}

fn misplaced_rest(target: &Expr) -> SyntaxError {
    SyntaxError::new(target.span, "a `...` element must come last, with no comma after it")
}
