//! A console call's arguments as one text, as Node's `util.format` makes it.

use super::super::{json, prelude::*};
use crate::runtime::{Behavior, InspectOptions, PrintedPart};

pub fn format(cx: &mut Context, arguments: &[Value]) -> Completion<String> {
    format_each(cx, arguments).map(|parts| joined(&parts))
}

pub fn joined(parts: &[PrintedPart]) -> String {
    parts.iter().map(|part| part.text.as_str()).collect::<Vec<_>>().join(" ")
}

/// A template and the arguments that it takes make one part.
pub fn format_each(cx: &mut Context, arguments: &[Value]) -> Completion<Vec<PrintedPart>> {
    cx.quietly(|cx| {
        let mut rest = arguments.iter().copied();
        let (mut parts, mut length) = (Vec::new(), 0);
        while let Some(argument) = rest.next() {
            let text = match argument.as_string() {
                Some(template) if parts.is_empty() && arguments.len() > 1 => {
                    fill(cx, &cx.heap.text(template).to_string(), &mut rest)?
                }
                _ => plain(cx, argument)?,
            };
            length += text.len() + 1;
            cx.reserve(length)?;
            parts.push(PrintedPart { text, is_string: argument.as_string().is_some() });
        }
        Ok(parts)
    })
}

/// A string is printed as it is, and anything else is inspected.
fn plain(cx: &mut Context, value: Value) -> Completion<String> {
    value
        .as_string()
        .map(|string| Ok(cx.heap.text(string).to_string()))
        .unwrap_or_else(|| cx.inspect(value, InspectOptions::CONSOLE))
}

fn fill(cx: &mut Context, template: &str, arguments: &mut impl Iterator<Item = Value>) -> Completion<String> {
    let mut text = String::new();
    let mut characters = template.chars().peekable();
    while let Some(character) = characters.next() {
        match characters.peek().filter(|_| character == '%').copied() {
            Some('%') => text.extend(characters.next()),
            Some(specifier @ ('s' | 'd' | 'i' | 'f' | 'j' | 'o' | 'O' | 'c'))
                if let Some(argument) = arguments.next() =>
            {
                characters.next();
                text += &convert(cx, specifier, argument)?;
                cx.reserve(text.len())?;
            }
            _ => text.push(character),
        }
    }
    Ok(text)
}

fn convert(cx: &mut Context, specifier: char, value: Value) -> Completion<String> {
    let converted = match (specifier, value.kind()) {
        ('c', _) => return Ok(String::new()),
        ('o', _) => {
            return cx
                .inspect(value, InspectOptions { depth: 4, shows_hidden: true, ..InspectOptions::REPL });
        }
        ('O', _) => return cx.inspect(value, InspectOptions::CONSOLE),
        ('j', _) => json::stringify(
            cx,
            &Call {
                callee: Intrinsic::Json.object(),
                this: Value::UNDEFINED,
                arguments: &[value],
                new_target: Value::UNDEFINED,
            },
        )?,
        ('s', Kind::Object(object)) if !cx.is_callable(value) && !has_own_way_to_string(cx, object) => {
            return cx.inspect(value, InspectOptions { depth: 0, ..InspectOptions::CONSOLE });
        }
        ('s', Kind::Object(_)) => cx.to_string_value(value)?.into(),
        ('s', _) | ('d' | 'i', Kind::BigInt(_)) => value,
        (_, Kind::Symbol(_)) => f64::NAN.into(),
        ('d', _) => cx.to_number(value)?.into(),
        ('i', _) => cx.call(Intrinsic::ParseInt.into(), Value::UNDEFINED, &[value])?,
        _ => cx.call(Intrinsic::ParseFloat.into(), Value::UNDEFINED, &[value])?,
    };
    plain(cx, converted)
}

fn has_own_way_to_string(cx: &mut Context, object: Object) -> bool {
    [Key::from("toString"), WellKnown::ToPrimitive.into()].into_iter().any(|key| {
        cx.peek(object, key)
            .and_then(|method| cx.code_of(method.as_object()?))
            .is_some_and(|code| matches!(code.behavior, Behavior::Script(..)))
    })
}
