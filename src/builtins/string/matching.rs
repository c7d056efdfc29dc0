//! The string methods that search, and that hand over to a regular expression if they are given one.

use super::{
    super::{prelude::*, regexp},
    clamped, this_text,
};
use crate::regexp::{Flag, Flags};

/// The string and what to look for, which must not be a regular expression.
fn text_and_needle(cx: &mut Context, call: &Call, method: &str) -> Completion<(Text, Text)> {
    let text = this_text(cx, call)?;
    if regexp::is_regexp(cx, call.argument(0))? {
        return Err(cx.type_error(format!(
            "First argument to String.prototype.{method} must not be a regular expression"
        )));
    }
    Ok((text, cx.to_string(call.argument(0))?))
}

pub fn starts_with(cx: &mut Context, call: &Call) -> Completion<Value> {
    let (text, needle) = text_and_needle(cx, call, "startsWith")?;
    Ok(text.matches_at(clamped(cx, call.argument(1), &text, 0)?, &needle).into())
}

pub fn ends_with(cx: &mut Context, call: &Call) -> Completion<Value> {
    let (text, needle) = text_and_needle(cx, call, "endsWith")?;
    let start = clamped(cx, call.argument(1), &text, text.len())?.checked_sub(needle.len());
    Ok(start.is_some_and(|start| text.matches_at(start, &needle)).into())
}

pub fn includes(cx: &mut Context, call: &Call) -> Completion<Value> {
    let (text, needle) = text_and_needle(cx, call, "includes")?;
    Ok(text.find(&needle, clamped(cx, call.argument(1), &text, 0)?).is_some().into())
}

pub fn index_of(cx: &mut Context, call: &Call) -> Completion<Value> {
    let text = this_text(cx, call)?;
    let needle = cx.to_string(call.argument(0))?;
    Ok(position_value(text.find(&needle, clamped(cx, call.argument(1), &text, 0)?)))
}

pub fn last_index_of(cx: &mut Context, call: &Call) -> Completion<Value> {
    let text = this_text(cx, call)?;
    let needle = cx.to_string(call.argument(0))?;
    let from = call.argument(1).defined().map_or(Ok(f64::NAN), |from| cx.to_number(from))?;
    Ok(position_value(text.rfind(&needle, from.min(text.len() as f64) as usize)))
}

/// Lets the first argument do the whole job, if it has a method for it.
fn delegate(
    cx: &mut Context,
    call: &Call,
    symbol: WellKnown,
    needs_global: Option<&str>,
) -> Completion<Option<Value>> {
    let this = coercible_this(cx, call, "String")?;
    let Some(pattern) = call.argument(0).as_object() else { return Ok(None) };
    if let Some(method) = needs_global
        && regexp::is_regexp(cx, pattern.into())?
        && !Flags::among(&regexp::flags_of(cx, pattern)?).has(Flag::Global)
    {
        return Err(
            cx.type_error(format!("String.prototype.{method} called with a non-global RegExp argument"))
        );
    }
    let count = if matches!(symbol, WellKnown::Replace | WellKnown::Split) { 2 } else { 1 };
    cx.get_method(pattern.into(), symbol)?
        .map(|method| cx.call(method, pattern.into(), &[this, call.argument(1)][..count]))
        .transpose()
}

/// `match`, `matchAll` and `search`, which make a regular expression of whatever they are given.
pub fn by_regexp(cx: &mut Context, call: &Call, symbol: WellKnown) -> Completion<Value> {
    let is_all = symbol == WellKnown::MatchAll;
    if let Some(result) = delegate(cx, call, symbol, is_all.then_some("matchAll"))? {
        return Ok(result);
    }
    let string = cx.to_string_value(call.this)?;
    let flags = cx.heap.string(if is_all { "g" } else { "" });
    let regexp = regexp::create(cx, call.argument(0), flags, Intrinsic::RegExpPrototype.object())?;
    cx.invoke(regexp, symbol, &[string.into()])
}

pub fn split(cx: &mut Context, call: &Call) -> Completion<Value> {
    if let Some(result) = delegate(cx, call, WellKnown::Split, None)? {
        return Ok(result);
    }
    let text = cx.to_string(call.this)?;
    let limit = call.argument(1).defined().map_or(Ok(u32::MAX), |limit| cx.to_uint32(limit))?;
    let separator = call.argument(0).defined().map(|separator| cx.to_string(separator)).transpose()?;
    let pieces = cx.create_array(&[]);
    let mut start = 0;
    for _ in 0..limit {
        let end = match &separator {
            Some(separator) if separator.is_empty() && start == text.len() => break,
            Some(separator) if separator.is_empty() => Some(start + 1),
            _ => separator.as_ref().and_then(|separator| text.find(separator, start)),
        };
        cx.push_text(pieces, text.slice(start..end.unwrap_or(text.len())))?;
        let (Some(end), Some(separator)) = (end, &separator) else { break };
        start = end + separator.len();
    }
    Ok(pieces.into())
}

pub fn replace(cx: &mut Context, call: &Call, is_all: bool) -> Completion<Value> {
    if let Some(result) = delegate(cx, call, WellKnown::Replace, is_all.then_some("replaceAll"))? {
        return Ok(result);
    }
    let string = cx.to_string_value(call.this)?;
    let needle = cx.to_string(call.argument(0))?;
    let replacer = if cx.is_callable(call.argument(1)) {
        call.argument(1)
    } else {
        cx.to_string_value(call.argument(1))?.into()
    };
    let text = cx.heap.text(string);
    let mut result = TextBuilder::default();
    let mut done = 0;
    let mut next = text.find(&needle, 0);
    while let Some(position) = next {
        cx.append(&mut result, &text.slice(done..position))?;
        let found = Occurrence {
            string: string.into(),
            matched: needle.clone(),
            position,
            captures: Vec::new(),
            groups: Value::UNDEFINED,
        };
        cx.turn(|cx| substitute(cx, replacer, &found, &mut result))?;
        done = position + needle.len();
        next = is_all.then(|| text.find(&needle, done.max(position + 1))).flatten();
    }
    finish_with_rest(cx, result, text.slice(done..text.len()))
}

/// The rest is shared if it is all there is, so that a loop which takes from the front of a string is linear.
pub fn finish_with_rest(cx: &mut Context, mut result: TextBuilder, rest: Text) -> Completion<Value> {
    if result.len() == 0 {
        return Ok(cx.heap.string(rest));
    }
    cx.append(&mut result, &rest)?;
    Ok(cx.heap.string(result.finish()))
}

/// A match that is about to be replaced.
pub struct Occurrence {
    pub string: Value,
    pub matched: Text,
    pub position: usize,
    /// Each a string or `undefined`.
    pub captures: Vec<Value>,
    pub groups: Value,
}

/// Appends what a function returns for a match, or a string with its `$` patterns filled in by
/// [GetSubstitution](https://tc39.es/ecma262/2026/#sec-getsubstitution).
pub fn substitute(
    cx: &mut Context,
    replacer: Value,
    found: &Occurrence,
    result: &mut TextBuilder,
) -> Completion<()> {
    let Some(template) = replacer.as_string().map(|template| cx.heap.text(template)) else {
        let mut arguments = vec![cx.heap.string(found.matched.clone())];
        arguments.extend(
            found
                .captures
                .iter()
                .copied()
                .chain([found.position.into(), found.string])
                .chain(found.groups.defined()),
        );
        let answer = cx.call(replacer, Value::UNDEFINED, &arguments)?;
        let replacement = cx.to_string(answer)?;
        cx.observe_text(answer, None, false);
        return cx.append(result, &replacement);
    };
    let groups = found.groups.defined().map(|groups| cx.to_object(groups)).transpose()?;
    let mut done = 0;
    while let Some(dollar) = template.find(&"$".into(), done) {
        let (expansion, length) = expand(cx, &template, dollar, found, groups)?;
        cx.append(result, &template.slice(done..dollar))?;
        cx.append(result, &expansion)?;
        done = dollar + length;
    }
    cx.append(result, &template.slice(done..template.len()))
}

/// What the pattern at a `$` stands for, and how long the pattern is.
fn expand(
    cx: &mut Context,
    template: &Text,
    dollar: usize,
    found: &Occurrence,
    groups: Option<Object>,
) -> Completion<(Text, usize)> {
    let text = cx.to_string(found.string)?;
    let ascii =
        |offset| template.get(dollar + offset).and_then(|unit| u8::try_from(unit).ok()).map(char::from);
    let digit = |offset| ascii(offset)?.to_digit(10).map(|digit| digit as usize);
    let capture = |number: Option<usize>| found.captures.get(number?.checked_sub(1)?).copied();
    let (value, length) = match ascii(1) {
        Some('$') => return Ok(("$".into(), 2)),
        Some('&') => return Ok((found.matched.clone(), 2)),
        Some('`') => return Ok((text.slice(0..found.position), 2)),
        Some('\'') => return Ok((text.slice(found.position + found.matched.len()..text.len()), 2)),
        Some('<') if let (Some(groups), Some(close)) = (groups, template.find(&">".into(), dollar)) => {
            (cx.get(groups, template.slice(dollar + 2..close))?, close + 1 - dollar)
        }
        _ if let Some(value) = capture(digit(1).zip(digit(2)).map(|(tens, ones)| 10 * tens + ones)) => {
            (value, 3)
        }
        _ if let Some(value) = capture(digit(1)) => (value, 2),
        _ => return Ok(("$".into(), 1)),
    };
    Ok((value.defined().map_or(Ok(Text::EMPTY), |value| cx.to_string(value))?, length))
}
