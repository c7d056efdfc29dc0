//! The cover grammar. `[a, b]` and `(a, b)` are parsed as expressions, and become patterns when `=` or `=>` follows.

use super::{ast::*, builder, error::SyntaxError, lexer::Lexer, token::Terminal};
use crate::base::source::{Source, Span, is_line_break};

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
    parameters_from(items, rest)
}

/// The arguments of what looked like a call to `async`.
pub fn async_parameters(source: &Source, call: Expr) -> Converted<Box<Parameters>> {
    let misplaced = SyntaxError::new(call.span, "a call cannot be followed by `=>`")
        .with_help("an arrow function has no name: write `const name = (x) => …`");
    let ExprKind::Chain(callee, mut links) = call.kind else { return Err(misplaced) };
    let (Some(Link { span, kind: LinkKind::Call(mut arguments), .. }), []) = (links.pop(), &links[..]) else {
        return Err(misplaced);
    };
    if source.slice(callee.span) != "async"
        || source.javascript()[Span::new(callee.span.end, span.start).range()].contains(is_line_break)
    {
        return Err(misplaced);
    }
    let ends_with_comma = |last: &Argument| {
        Lexer::new(&source.javascript()[Span::new(last.value.span.end, span.end).range()])
            .next()
            .is_ok_and(|token| token.terminal == Terminal::Comma)
    };
    let rest = arguments.pop_if(|last| last.is_spread && !ends_with_comma(last));
    if let Some(spread) = arguments.iter().find(|argument| argument.is_spread) {
        return Err(misplaced_rest(&spread.value));
    }
    let rest = rest.map(|rest| pattern(rest.value)).transpose()?;
    parameters_from(arguments.into_iter().map(|argument| argument.value).collect(), rest)
}

fn parameters_from(items: Vec<Expr>, rest: Option<Pattern>) -> Converted<Box<Parameters>> {
    let parameter =
        |item| element(item).map_err(|error| SyntaxError::new(error.span, "this cannot be a parameter"));
    Ok(Box::new(Parameters {
        elements: items.into_iter().map(parameter).collect::<Converted<_>>()?,
        rest: rest.map(Box::new),
    }))
}

fn element(expr: Expr) -> Converted<Element> {
    match expr.kind {
        ExprKind::Assign(assignment) => {
            Ok(Element { target: assignment.0, default: Some(Box::new(assignment.1)) })
        }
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
