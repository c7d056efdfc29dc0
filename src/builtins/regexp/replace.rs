//! [RegExp.prototype\[Symbol.replace\]](https://tc39.es/ecma262/2026/#sec-regexp.prototype-%symbol.replace%)

use super::{
    super::{
        prelude::*,
        string::{Occurrence, finish_with_rest, substitute},
    },
    exec::{self, regexp_exec},
    flags_of,
    protocols::{gather, plain_pattern_with, regexp_and_string, visit_matches},
};
use crate::{
    base::meter::Charge,
    heap::Str,
    regexp::{Flag, Flags, Match, Regex},
};

/// The new string, as far as it has been made.
struct Replacing {
    string: Str,
    text: Text,
    replacer: Value,
    result: TextBuilder,
    /// How much of the text has been copied or replaced.
    done: usize,
}

pub fn replace(cx: &mut Context, call: &Call) -> Completion<Value> {
    let (regexp, string) = regexp_and_string(cx, call)?;
    let replacer = if cx.is_callable(call.argument(1)) {
        call.argument(1)
    } else {
        cx.to_string_value(call.argument(1))?.into()
    };
    let flags = Flags::among(&flags_of(cx, regexp)?);
    let mut replacing =
        Replacing { string, text: cx.heap.text(string), replacer, result: TextBuilder::default(), done: 0 };
    match plain_pattern_with(cx, regexp, flags) {
        Some(pattern) => replacing.replace_matches(cx, regexp, &pattern)?,
        None => replacing.replace_results(cx, regexp, flags)?,
    }
    if replacing.done == 0 && replacing.result.len() == 0 {
        return Ok(string.into());
    }
    finish_with_rest(cx, replacing.result, replacing.text.slice(replacing.done..replacing.text.len()))
}

impl Replacing {
    fn copy_up_to(&mut self, cx: &mut Context, position: usize) -> Completion<()> {
        cx.append(&mut self.result, &self.text.slice(self.done..position))
    }

    fn replace_one(&mut self, cx: &mut Context, found: &Occurrence) -> Completion<()> {
        // A custom `exec` may go backwards. Its replacement is still worked out, but is not used.
        if found.position < self.done {
            return substitute(cx, self.replacer, found, &mut TextBuilder::default());
        }
        self.copy_up_to(cx, found.position)?;
        self.done = found.position + found.matched.len();
        substitute(cx, self.replacer, found, &mut self.result)
    }

    /// Replaces whatever `exec` says that it found.
    fn replace_results(&mut self, cx: &mut Context, regexp: Object, flags: Flags) -> Completion<()> {
        let results = if flags.has(Flag::Global) {
            gather(cx, regexp, self.string, flags, |(result, _)| result.into())?
        } else {
            let result = regexp_exec(cx, regexp, self.string)?;
            cx.create_array(result.map(Value::from).as_slice())
        };
        for index in 0..cx.length_of_array_like(results)? {
            cx.turn(|cx| {
                let result = cx.get_index(results, index)?;
                let found = read_result(cx, result, self.string)?;
                self.replace_one(cx, &found)
            })?;
        }
        Ok(())
    }

    /// Shortcut: the same for a plain pattern, without the arrays.
    fn replace_matches(&mut self, cx: &mut Context, regexp: Object, pattern: &Regex) -> Completion<()> {
        let text = self.text.clone();
        if !pattern.flags.has(Flag::Global) {
            let found = exec::find(cx, regexp, &text)?;
            return found.map_or(Ok(()), |(pattern, found)| self.replace_match(cx, &pattern, &found));
        }
        if self.replacer.as_string().is_some() {
            return visit_matches(cx, regexp, pattern, &text, |cx, found| {
                self.replace_match(cx, pattern, &found)
            });
        }
        // A function is not called until every match has been found.
        let mut matches = Vec::new();
        let mut charge = Charge::default();
        visit_matches(cx, regexp, pattern, &text, |_, found| {
            charge.set((matches.len() + 1) * found.bytes());
            matches.push(found);
            Ok(())
        })?;
        for found in matches {
            cx.turn(|cx| self.replace_match(cx, pattern, &found))?;
        }
        Ok(())
    }

    fn replace_match(&mut self, cx: &mut Context, pattern: &Regex, found: &Match) -> Completion<()> {
        let mut captures =
            if found.groups().len() > 1 { exec::captures(cx, &self.text, found)? } else { Vec::new() };
        let groups = exec::named_groups(cx, pattern, found, &captures);
        captures.drain(..captures.len().min(1));
        let matched = self.text.slice(found.range());
        self.replace_one(
            cx,
            &Occurrence {
                string: self.string.into(),
                matched,
                position: found.range().start,
                captures,
                groups,
            },
        )
    }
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
