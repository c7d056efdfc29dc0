//! The symbol-named methods that serve `match`, `matchAll` and `search`, and what `replace` and `split` share with them.

use std::{cell::Cell, rc::Rc};

use super::{
    super::{iterators, prelude::*},
    exec::{self, last_index, plain_pattern, regexp_exec, set_last_index},
    flags_of, this_object,
};
use crate::{
    heap::{OriginId, Str},
    regexp::{Flag, Flags, Match, Regex},
};

pub fn regexp_and_string(cx: &mut Context, call: &Call) -> Completion<(Object, Str)> {
    Ok((this_object(cx, call)?, cx.to_string_value(call.argument(0))?))
}

/// [AdvanceStringIndex](https://tc39.es/ecma262/2026/#sec-advancestringindex)
pub fn advance_string_index(text: &Text, index: u64, flags: Flags) -> u64 {
    index
        + text
            .code_point_at(index as usize)
            .filter(|_| flags.is_unicode())
            .map_or(1, |(_, length)| length as u64)
}

/// The next match of a global search, and its text. After an empty match, the search moves on a character.
fn next_global(
    cx: &mut Context,
    regexp: Object,
    string: Str,
    flags: Flags,
) -> Completion<Option<(Object, Str)>> {
    let Some(result) = regexp_exec(cx, regexp, string)? else { return Ok(None) };
    let matched = cx.get_index(result, 0).and_then(|matched| cx.to_string_value(matched))?;
    if cx.heap.string_length(matched) == 0 {
        let index = last_index(cx, regexp)?;
        set_last_index(cx, regexp, advance_string_index(&cx.heap.text(string), index, flags))?;
    }
    Ok(Some((result, matched)))
}

/// An array of something from every match.
pub fn gather(
    cx: &mut Context,
    regexp: Object,
    string: Str,
    flags: Flags,
    pick: fn((Object, Str)) -> Value,
) -> Completion<Object> {
    set_last_index(cx, regexp, 0)?;
    let all = cx.create_array(&[]);
    while cx.turn(|cx| {
        Ok(next_global(cx, regexp, string, flags)?.map(|found| cx.push(all, pick(found))).is_some())
    })? {}
    Ok(all)
}

/// A plain pattern that really has the flags that it says it has.
pub fn plain_pattern_with(cx: &mut Context, regexp: Object, flags: Flags) -> Option<Rc<Regex>> {
    plain_pattern(cx, regexp).filter(|pattern| pattern.flags == flags)
}

/// Shortcut: [`gather`] for a plain pattern, whose matches need no arrays. `visit` must run no JavaScript.
pub fn visit_matches(
    cx: &mut Context,
    regexp: Object,
    pattern: &Regex,
    text: &Text,
    mut visit: impl FnMut(&mut Context, Match) -> Completion<()>,
) -> Completion<()> {
    set_last_index(cx, regexp, 0)?;
    let mut start = 0;
    while let Some(found) = exec::search(cx, pattern, text, start, pattern.flags.has(Flag::Sticky))? {
        let range = found.range();
        start = if range.is_empty() {
            advance_string_index(text, range.end as u64, pattern.flags) as usize
        } else {
            range.end
        };
        cx.turn(|cx| visit(cx, found))?;
    }
    Ok(())
}

pub fn find_matches(cx: &mut Context, call: &Call) -> Completion<Value> {
    let (regexp, string) = regexp_and_string(cx, call)?;
    let flags = Flags::among(&flags_of(cx, regexp)?);
    if !flags.has(Flag::Global) {
        return Ok(regexp_exec(cx, regexp, string)?.map_or(Value::NULL, Value::from));
    }
    let all = match plain_pattern_with(cx, regexp, flags) {
        Some(pattern) => {
            let text = cx.heap.text(string);
            let all = cx.create_array(&[]);
            visit_matches(cx, regexp, &pattern, &text, |cx, found| {
                cx.push_text(all, text.slice(found.range()))
            })?;
            all
        }
        None => gather(cx, regexp, string, flags, |(_, matched)| matched.into())?,
    };
    Ok(if cx.heap.array_length(all) == Some(0) { Value::NULL } else { all.into() })
}

pub fn copy(
    cx: &mut Context,
    regexp: Object,
    constructor: Value,
    needs_sticky: bool,
) -> Completion<(Object, Flags)> {
    let letters = flags_of(cx, regexp)?;
    let flags = Flags::among(&letters);
    let added = if needs_sticky && !flags.has(Flag::Sticky) { "y" } else { "" };
    let letters = cx.join_texts(&[&letters, &added.into()])?;
    Ok((cx.construct(constructor, &[regexp.into(), letters], constructor)?, flags))
}

struct Matching {
    text: Text,
    flags: Flags,
    is_done: Cell<bool>,
    origin: OriginId,
}

pub fn match_all(cx: &mut Context, call: &Call) -> Completion<Value> {
    let (regexp, string) = regexp_and_string(cx, call)?;
    let constructor = cx.species_constructor(regexp, Intrinsic::RegExp)?;
    let (matcher, flags) = copy(cx, regexp, constructor, false)?;
    last_index(cx, regexp).and_then(|index| set_last_index(cx, matcher, index))?;
    let state =
        Matching { text: cx.heap.text(string), flags, is_done: Cell::new(false), origin: cx.heap.making };
    Ok(iterators::create(
        cx,
        Class::RegExpStringIterator,
        Intrinsic::RegExpStringIteratorPrototype,
        state,
        matcher.into(),
    ))
}

pub fn next_match(cx: &mut Context, this: Value) -> Completion<Option<Value>> {
    iterators::advance(cx, this, Class::RegExpStringIterator, |cx, state: &Matching, matcher| {
        cx.making(state.origin, |cx| {
            let string = cx.heap.new_string(state.text.clone());
            Ok(match state.flags.has(Flag::Global) {
                true => next_global(cx, matcher, string, state.flags)?.map(|(result, _)| result.into()),
                false if state.is_done.replace(true) => None,
                false => regexp_exec(cx, matcher, string)?.map(Value::from),
            })
        })
    })
}

pub fn search(cx: &mut Context, call: &Call) -> Completion<Value> {
    let (regexp, string) = regexp_and_string(cx, call)?;
    let move_to = |cx: &mut Context, index: Value| {
        let previous = cx.get(regexp, "lastIndex")?;
        if cx.same_value(previous, index) {
            Ok(previous)
        } else {
            set_last_index(cx, regexp, index)?;
            Ok(previous)
        }
    };
    let previous = move_to(cx, 0.into())?;
    let result = regexp_exec(cx, regexp, string)?;
    move_to(cx, previous)?;
    result.map_or(Ok((-1).into()), |result| cx.get(result, "index"))
}
