//! [RegExp.prototype\[Symbol.split\]](https://tc39.es/ecma262/2026/#sec-regexp.prototype-%symbol.split%)

use super::{
    super::prelude::*,
    exec::{self, last_index, plain_pattern, regexp_exec, set_last_index},
    protocols::{advance_string_index, copy, regexp_and_string},
};
use crate::{
    heap::Str,
    regexp::{Flag, Flags, Regex},
};

struct Splitting {
    text: Text,
    flags: Flags,
    pieces: Object,
    limit: u32,
    /// Where the next piece starts.
    start: usize,
}

pub fn split(cx: &mut Context, call: &Call) -> Completion<Value> {
    let (regexp, string) = regexp_and_string(cx, call)?;
    let constructor = cx.species_constructor(regexp, Intrinsic::RegExp)?;
    let (splitter, flags) = copy(cx, regexp, constructor, true)?;
    let text = cx.heap.text(string);
    let pieces = cx.create_array(&[]);
    let limit = call.argument(1).defined().map_or(Ok(u32::MAX), |limit| cx.to_uint32(limit))?;
    if limit == 0 || text.is_empty() && regexp_exec(cx, splitter, string)?.is_some() {
        return Ok(pieces.into());
    }
    let is_private = cx.is_identical(constructor, Intrinsic::RegExp.into());
    // A search also looks inside surrogate pairs. V8 does so here too, unless the pattern is sticky.
    let may_search = is_private && !(flags.is_unicode() && flags.has(Flag::Sticky));
    let pattern = plain_pattern(cx, splitter).filter(|_| may_search);
    let mut splitting = Splitting { text, flags, pieces, limit, start: 0 };
    let mut position = 0;
    while position < splitting.text.len() && !splitting.is_full(cx) {
        position = cx.turn(|cx| match &pattern {
            Some(pattern) => splitting.split_at_next_match(cx, pattern, position),
            None => splitting.try_to_split_at(cx, splitter, string, position),
        })?;
    }
    if !splitting.is_full(cx) {
        splitting.end_piece(cx, splitting.text.len())?;
    }
    Ok(pieces.into())
}

impl Splitting {
    fn is_full(&self, cx: &Context) -> bool {
        cx.heap.array_length(self.pieces) >= Some(self.limit)
    }

    fn end_piece(&self, cx: &mut Context, end: usize) -> Completion<()> {
        cx.push_text(self.pieces, self.text.slice(self.start..end))
    }

    fn after(&self, position: usize) -> usize {
        advance_string_index(&self.text, position as u64, self.flags) as usize
    }

    /// Gives the position to try next.
    fn try_to_split_at(
        &mut self,
        cx: &mut Context,
        splitter: Object,
        string: Str,
        position: usize,
    ) -> Completion<usize> {
        set_last_index(cx, splitter, position)?;
        let Some(result) = regexp_exec(cx, splitter, string)? else { return Ok(self.after(position)) };
        let end = last_index(cx, splitter)?.min(self.text.len() as u64) as usize;
        if end == self.start {
            return Ok(self.after(position));
        }
        self.end_piece(cx, position)?;
        self.start = end;
        for index in 1..if self.is_full(cx) { 0 } else { cx.length_of_array_like(result)? } {
            cx.turn(|cx| cx.get_index(result, index).map(|capture| cx.push(self.pieces, capture)))?;
            if self.is_full(cx) {
                break;
            }
        }
        Ok(end)
    }

    /// Shortcut: a plain pattern that no script holds can search ahead, in place of trying each position.
    fn split_at_next_match(
        &mut self,
        cx: &mut Context,
        pattern: &Regex,
        position: usize,
    ) -> Completion<usize> {
        let found = exec::search(cx, pattern, &self.text, position, false)?;
        let Some(found) = found.filter(|found| found.range().start < self.text.len()) else {
            return Ok(self.text.len());
        };
        if found.range().end == self.start {
            return Ok(self.after(position));
        }
        self.end_piece(cx, found.range().start)?;
        self.start = found.range().end;
        if found.groups().len() > 1 {
            for &capture in &exec::captures(cx, &self.text, &found)?[1..] {
                if !self.is_full(cx) {
                    cx.push(self.pieces, capture);
                }
            }
        }
        Ok(self.start)
    }
}
