//! `RegExp.$1` and its kin, which tell of the latest match.

use std::ops::Range;

use super::super::prelude::*;
use crate::regexp::Match;

fn part(cx: &mut Context, pick: impl FnOnce(&Text, &Match) -> Option<Range<usize>>) -> Completion<Value> {
    let part = cx.regex.last_match.as_ref().and_then(|(text, found)| Some(text.slice(pick(text, found)?)));
    Ok(cx.heap.string(part.unwrap_or(Text::EMPTY)))
}

pub fn group<const NUMBER: usize>(cx: &mut Context, _: &Call) -> Completion<Value> {
    part(cx, |_, found| found.group(NUMBER))
}

pub fn last_paren(cx: &mut Context, _: &Call) -> Completion<Value> {
    part(cx, |_, found| found.groups().skip(1).last()?)
}

pub fn input(cx: &mut Context, _: &Call) -> Completion<Value> {
    part(cx, |text, _| Some(0..text.len()))
}

pub fn left_context(cx: &mut Context, _: &Call) -> Completion<Value> {
    part(cx, |_, found| Some(0..found.range().start))
}

pub fn right_context(cx: &mut Context, _: &Call) -> Completion<Value> {
    part(cx, |text, found| Some(found.range().end..text.len()))
}
