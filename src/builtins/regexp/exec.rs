//! Running a regular expression once.

use std::{ops::Range, sync::Arc};

use regress::Match;

use super::{super::prelude::*, this_object};
use crate::{
    base::{meter::Charge, regex::Regex},
    heap::Str,
    runtime::Common,
};

pub fn last_index(cx: &mut Context, regexp: Object) -> Completion<u64> {
    cx.get_common(regexp, Common::LastIndex).and_then(|index| cx.to_length(index))
}

pub fn set_last_index(cx: &mut Context, regexp: Object, index: impl Into<Value>) -> Completion<()> {
    cx.set(regexp, "lastIndex", index.into())
}

fn widen(cx: &mut Context, text: &Text) -> Completion<Arc<[u16]>> {
    if let Some((_, units, _)) = cx.regex.subject.as_ref().filter(|(last, ..)| last == text) {
        return Ok(units.clone());
    }
    cx.reserve(4 * text.len())?;
    let units: Arc<[u16]> = text.iter().collect();
    cx.regex.subject = Some((text.clone(), units.clone(), Charge::new(2 * text.len())));
    Ok(units)
}

/// The matching half of [RegExpBuiltinExec](https://tc39.es/ecma262/2026/#sec-regexpbuiltinexec).
fn find(cx: &mut Context, regexp: Object, pattern: &Regex, text: &Text) -> Completion<Option<Match>> {
    let keeps_place = pattern.has_flag(b'g') || pattern.has_flag(b'y');
    let start = last_index(cx, regexp).map(|index| if keeps_place { index as usize } else { 0 })?;
    let matcher = pattern.matcher();
    let units = widen(cx, text)?;
    let found = match text.len().checked_sub(start) {
        None => None,
        Some(remaining) if pattern.may_be_slow(remaining) => {
            let matcher = matcher.clone();
            cx.offload(move || matcher.find(&units, start))?
        }
        Some(_) => matcher.find(&units, start),
    };
    if keeps_place {
        set_last_index(cx, regexp, found.as_ref().map_or(0, Match::end))?;
    }
    if let Some(found) = &found {
        cx.regex.last_match = Some((text.clone(), found.groups().collect()));
    }
    Ok(found)
}

/// An array with an item for each group, and the object with one for each named group.
fn describe_groups(
    cx: &mut Context,
    found: &Match,
    item: impl Fn(&mut Context, Range<usize>) -> Value,
) -> (Object, Value) {
    let item = |cx: &mut Context, range: Option<_>| range.map_or(Value::UNDEFINED, |range| item(cx, range));
    let items: Vec<Value> = found.groups().map(|range| item(cx, range)).collect();
    let mut groups = None;
    for (name, range) in found.named_groups() {
        let groups = *groups.get_or_insert_with(|| cx.ordinary_object_create(None));
        let value = item(cx, range);
        cx.put(groups, name, value);
    }
    (cx.create_array(&items), groups.map_or(Value::UNDEFINED, Value::from))
}

fn regexp_builtin_exec(cx: &mut Context, regexp: Value, string: Str) -> Completion<Option<Object>> {
    let Some((regexp, pattern)) =
        regexp.as_object().and_then(|regexp| Some((regexp, cx.heap.host::<Regex>(regexp)?)))
    else {
        return Err(cx.incompatible_receiver("RegExp.prototype.exec", regexp));
    };
    let text = cx.heap.text(string);
    let Some(found) = find(cx, regexp, &pattern, &text)? else { return Ok(None) };
    cx.reserve(found.groups().flatten().map(|range| 2 * range.len()).sum())?;
    let (result, groups) = describe_groups(cx, &found, |cx, range| cx.heap.string(text.slice(range)));
    cx.put(result, "index", found.start().into());
    cx.put(result, "input", string.into());
    cx.put(result, "groups", groups);
    if pattern.has_flag(b'd') {
        let (indices, groups) = describe_groups(cx, &found, |cx, range| {
            cx.create_array(&[range.start.into(), range.end.into()]).into()
        });
        cx.put(indices, "groups", groups);
        cx.put(result, "indices", indices.into());
    }
    Ok(Some(result))
}

/// [RegExpExec](https://tc39.es/ecma262/2026/#sec-regexpexec), which lets an object bring its own `exec`.
pub fn regexp_exec(cx: &mut Context, regexp: Object, string: Str) -> Completion<Option<Object>> {
    let method = cx.get_common(regexp, Common::Exec)?;
    if !cx.is_callable(method) {
        return regexp_builtin_exec(cx, regexp.into(), string);
    }
    match cx.call(method, regexp.into(), &[string.into()])? {
        result if result.is_object() || result.is_null() => Ok(result.as_object()),
        other => Err(cx.complain(other, "is not an object or null")),
    }
}

pub fn exec(cx: &mut Context, call: &Call) -> Completion<Value> {
    this_instance(cx, call.this, Class::RegExp, "exec")?;
    let string = cx.to_string_value(call.argument(0))?;
    Ok(regexp_builtin_exec(cx, call.this, string)?.map_or(Value::NULL, Value::from))
}

pub fn test(cx: &mut Context, call: &Call) -> Completion<Value> {
    let regexp = this_object(cx, call)?;
    let string = cx.to_string_value(call.argument(0))?;
    // Shortcut: with the built-in `exec`, nothing can see the array that it would make.
    if let (Some(pattern), Some(method)) = (cx.heap.host::<Regex>(regexp), cx.peek(regexp, "exec"))
        && cx.is_identical(method, Intrinsic::RegExpExec.into())
    {
        return Ok(find(cx, regexp, &pattern, &cx.heap.text(string))?.is_some().into());
    }
    Ok(regexp_exec(cx, regexp, string)?.is_some().into())
}
