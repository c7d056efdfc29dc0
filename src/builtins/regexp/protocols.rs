//! The symbol-named methods by which a regular expression serves `match`, `replace`, `search` and `split`.

use std::cell::Cell;

use super::{
    super::{
        iterators,
        prelude::*,
        string::{Occurrence, substitute},
    },
    exec::{last_index, regexp_exec, set_last_index},
    flags_of, this_object,
};
use crate::heap::Str;

fn regexp_and_string(cx: &mut Context, call: &Call) -> Completion<(Object, Str)> {
    Ok((this_object(cx, call)?, cx.to_string_value(call.argument(0))?))
}

/// [AdvanceStringIndex](https://tc39.es/ecma262/2026/#sec-advancestringindex)
fn advance_string_index(text: &Text, index: u64, flags: &str) -> u64 {
    index
        + text
            .code_point_at(index as usize)
            .filter(|_| flags.contains(['u', 'v']))
            .map_or(1, |(_, length)| length as u64)
}

/// The next match of a global search, and its text. After an empty match, the search moves on a character.
fn next_global(
    cx: &mut Context,
    regexp: Object,
    string: Str,
    flags: &str,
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
fn gather(
    cx: &mut Context,
    regexp: Object,
    string: Str,
    flags: &str,
    pick: fn((Object, Str)) -> Value,
) -> Completion<Object> {
    set_last_index(cx, regexp, 0)?;
    let all = cx.create_array(&[]);
    while cx.turn(|cx| {
        Ok(next_global(cx, regexp, string, flags)?.map(|found| cx.push(all, pick(found))).is_some())
    })? {}
    Ok(all)
}

pub fn find_matches(cx: &mut Context, call: &Call) -> Completion<Value> {
    let (regexp, string) = regexp_and_string(cx, call)?;
    let result = match flags_of(cx, regexp)? {
        flags if flags.contains('g') => {
            Some(gather(cx, regexp, string, &flags, |(_, matched)| matched.into())?)
                .filter(|&all| cx.heap.array_length(all) > Some(0))
        }
        _ => regexp_exec(cx, regexp, string)?,
    };
    Ok(result.map_or(Value::NULL, Value::from))
}

/// A copy of a regular expression, made by its own kind of constructor, and the flags that the original has.
fn copy(cx: &mut Context, regexp: Object, needs_sticky: bool) -> Completion<(Object, String)> {
    let constructor = cx.species_constructor(regexp, Intrinsic::RegExp)?;
    let flags = flags_of(cx, regexp)?;
    let new_flags = cx.heap.string(if needs_sticky && !flags.contains('y') {
        format!("{flags}y")
    } else {
        flags.clone()
    });
    Ok((cx.construct(constructor, &[regexp.into(), new_flags], constructor)?, flags))
}

struct Matching {
    text: Text,
    flags: String,
    is_done: Cell<bool>,
}

pub fn match_all(cx: &mut Context, call: &Call) -> Completion<Value> {
    let (regexp, string) = regexp_and_string(cx, call)?;
    let (matcher, flags) = copy(cx, regexp, false)?;
    last_index(cx, regexp).and_then(|index| set_last_index(cx, matcher, index))?;
    let state = Matching { text: cx.heap.text(string), flags, is_done: Cell::new(false) };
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
        let string = cx.heap.new_string(state.text.clone());
        Ok(match state.flags.contains('g') {
            true => next_global(cx, matcher, string, &state.flags)?.map(|(result, _)| result.into()),
            false if state.is_done.replace(true) => None,
            false => regexp_exec(cx, matcher, string)?.map(Value::from),
        })
    })
}

pub fn replace(cx: &mut Context, call: &Call) -> Completion<Value> {
    let (regexp, string) = regexp_and_string(cx, call)?;
    let replacer = if cx.is_callable(call.argument(1)) {
        call.argument(1)
    } else {
        cx.to_string_value(call.argument(1))?.into()
    };
    let results = match flags_of(cx, regexp)? {
        flags if flags.contains('g') => gather(cx, regexp, string, &flags, |(result, _)| result.into())?,
        _ => regexp_exec(cx, regexp, string)
            .map(|result| cx.create_array(result.map(Value::from).as_slice()))?,
    };
    let text = cx.heap.text(string);
    let mut replaced = TextBuilder::default();
    let mut done = 0;
    for index in 0..cx.length_of_array_like(results)? {
        cx.turn(|cx| {
            let found = cx.get_index(results, index).and_then(|result| read_result(cx, result, string))?;
            // A custom `exec` may go backwards. Its replacement is still worked out, but is not used.
            if found.position < done {
                return substitute(cx, replacer, &found, &mut TextBuilder::default());
            }
            cx.append(&mut replaced, &text.slice(done..found.position))?;
            done = found.position + found.matched.len();
            substitute(cx, replacer, &found, &mut replaced)
        })?;
    }
    cx.append(&mut replaced, &text.slice(done..text.len()))?;
    Ok(cx.heap.string(replaced.finish()))
}

fn read_result(cx: &mut Context, result: Value, string: Str) -> Completion<Occurrence> {
    let result = cx.to_object(result)?;
    let count = cx.length_of_array_like(result)?;
    cx.check_argument_count(count)?;
    let matched = cx.get_index(result, 0).and_then(|matched| cx.to_string(matched))?;
    let position = (cx.get(result, "index").and_then(|index| cx.to_integer_or_infinity(index))? as usize)
        .min(cx.heap.string_length(string));
    let capture = |index| {
        cx.get_index(result, index)?
            .defined()
            .map_or(Ok(Value::UNDEFINED), |text| cx.to_string_value(text).map(Value::from))
    };
    let captures = (1..count).map(capture).collect::<Completion<_>>()?;
    Ok(Occurrence { string: string.into(), matched, position, captures, groups: cx.get(result, "groups")? })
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

pub fn split(cx: &mut Context, call: &Call) -> Completion<Value> {
    let (regexp, string) = regexp_and_string(cx, call)?;
    let (splitter, flags) = copy(cx, regexp, true)?;
    let text = cx.heap.text(string);
    let pieces = cx.create_array(&[]);
    let limit = call.argument(1).defined().map_or(Ok(u32::MAX), |limit| cx.to_uint32(limit))?;
    let is_full = |cx: &Context| cx.heap.array_length(pieces) >= Some(limit);
    if is_full(cx) || text.is_empty() && regexp_exec(cx, splitter, string)?.is_some() {
        return Ok(pieces.into());
    }
    let mut start = 0;
    let mut position = 0;
    while position < text.len() && !is_full(cx) {
        position = cx.turn(|cx| {
            set_last_index(cx, splitter, position)?;
            let result = regexp_exec(cx, splitter, string)?;
            let end = result
                .map_or(Ok(start), |_| last_index(cx, splitter).map(|end| text.len().min(end as usize)))?;
            let Some(result) = result.filter(|_| end != start) else {
                return Ok(advance_string_index(&text, position as u64, &flags) as usize);
            };
            cx.push_text(pieces, text.slice(start..position))?;
            for index in 1..if is_full(cx) { 0 } else { cx.length_of_array_like(result)? } {
                cx.turn(|cx| cx.get_index(result, index).map(|capture| cx.push(pieces, capture)))?;
                if is_full(cx) {
                    break;
                }
            }
            start = end;
            Ok(end)
        })?;
    }
    if !is_full(cx) {
        cx.push_text(pieces, text.slice(start..text.len()))?;
    }
    Ok(pieces.into())
}
