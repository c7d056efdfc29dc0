//! [RegExp](https://tc39.es/ecma262/2026/#sec-regexp-regular-expression-objects). regress does the matching.

mod exec;
mod protocols;

use std::rc::Rc;

use super::{iterators::iterator_prototype, prelude::*};
use crate::{
    base::regex::{FLAGS, Regex},
    runtime::NativeError,
};

pub const CONSTRUCTOR: Builtin = constructor(
    "RegExp",
    2,
    construct,
    &[
        prototype(Intrinsic::RegExpPrototype),
        getter("lastMatch", last_group::<0>),
        getter("$&", last_group::<0>),
        getter("$1", last_group::<1>),
        getter("$2", last_group::<2>),
        getter("$3", last_group::<3>),
        getter("$4", last_group::<4>),
        getter("$5", last_group::<5>),
        getter("$6", last_group::<6>),
        getter("$7", last_group::<7>),
        getter("$8", last_group::<8>),
        getter("$9", last_group::<9>),
        SPECIES,
    ],
);

pub const PROTOTYPE: Builtin = namespace(&[
    link("constructor", Intrinsic::RegExp),
    link("exec", Intrinsic::RegExpExec),
    getter("dotAll", has_flag::<b's'>),
    getter("flags", flags),
    getter("global", has_flag::<b'g'>),
    getter("hasIndices", has_flag::<b'd'>),
    getter("ignoreCase", has_flag::<b'i'>),
    getter("multiline", has_flag::<b'm'>),
    getter("source", source),
    getter("sticky", has_flag::<b'y'>),
    getter("unicode", has_flag::<b'u'>),
    getter("unicodeSets", has_flag::<b'v'>),
    method("compile", 2, recompile),
    method("toString", 0, to_string),
    method("test", 1, exec::test),
    symbol_method(WellKnown::Match, 1, protocols::find_matches),
    symbol_method(WellKnown::MatchAll, 1, protocols::match_all),
    symbol_method(WellKnown::Replace, 2, protocols::replace),
    symbol_method(WellKnown::Search, 1, protocols::search),
    symbol_method(WellKnown::Split, 2, protocols::split),
]);

pub const EXEC: Builtin = shared_function("exec", 1, exec::exec);

pub const ITERATOR_PROTOTYPE: Builtin =
    iterator_prototype(&[Member::Next(protocols::next_match), tag("RegExp String Iterator")]);

/// [IsRegExp](https://tc39.es/ecma262/2026/#sec-isregexp)
pub fn is_regexp(cx: &mut Context, value: Value) -> Completion<bool> {
    let Some(object) = value.as_object() else { return Ok(false) };
    Ok(cx
        .get(object, WellKnown::Match)?
        .defined()
        .map_or(cx.heap.class(object) == Class::RegExp, |matcher| cx.is_truthy(matcher)))
}

pub fn flags_of(cx: &mut Context, regexp: Object) -> Completion<String> {
    cx.get(regexp, "flags").and_then(|flags| cx.to_string(flags)).map(|flags| flags.to_string())
}

/// [RegExpCreate](https://tc39.es/ecma262/2026/#sec-regexpcreate)
pub fn create(cx: &mut Context, source: Value, flags: Value, prototype: Object) -> Completion<Value> {
    compile(cx, source, flags).map(|pattern| cx.create_regexp(pattern, prototype).into())
}

/// The legacy [`compile`](https://tc39.es/ecma262/2026/#sec-regexp.prototype.compile) method.
fn recompile(cx: &mut Context, call: &Call) -> Completion<Value> {
    let regexp = this_instance(cx, call.this, Class::RegExp, "compile")?;
    let pattern = match call.argument(0).as_object().and_then(|other| cx.heap.host::<Regex>(other)) {
        Some(_) if !call.argument(1).is_undefined() => {
            return Err(cx.type_error("Cannot supply flags when constructing one RegExp from another"));
        }
        Some(pattern) => pattern,
        None => compile(cx, call.argument(0), call.argument(1))?,
    };
    cx.heap.set_host(regexp, pattern);
    exec::set_last_index(cx, regexp, 0)?;
    Ok(call.this)
}

fn compile(cx: &mut Context, source: Value, flags: Value) -> Completion<Rc<Regex>> {
    let mut text = |value: Value| value.defined().map_or(Ok(Text::EMPTY), |value| cx.to_string(value));
    let source = text(source)?;
    let flags = text(flags)?;
    let pattern =
        match cx.regex.last_compiled.take().filter(|last| last.source == source && last.flags == flags) {
            Some(last) => last,
            None => Rc::new(
                Regex::compile(source, flags).map_err(|message| cx.error(NativeError::Syntax, message))?,
            ),
        };
    cx.regex.last_compiled = Some(pattern.clone());
    Ok(pattern)
}

fn construct(cx: &mut Context, call: &Call) -> Completion<Value> {
    let mut source = call.argument(0);
    let mut flags = call.argument(1);
    let is_like_regexp = is_regexp(cx, source)?;
    if let Some(original) = source.as_object() {
        if is_like_regexp
            && !call.is_construction()
            && flags.is_undefined()
            && cx.get(original, "constructor").map(|its| cx.is_identical(its, call.callee.into()))?
        {
            return Ok(source);
        }
        if let Some(pattern) = cx.heap.host::<Regex>(original) {
            source = cx.heap.string(pattern.source.clone());
            flags = flags.defined().unwrap_or_else(|| cx.heap.string(pattern.flags.clone()));
        } else if is_like_regexp {
            source = cx.get(original, "source")?;
            flags = flags.defined().map_or_else(|| cx.get(original, "flags"), Ok)?;
        }
    }
    let prototype = cx.get_prototype_from_constructor(call, Intrinsic::RegExpPrototype)?;
    create(cx, source, flags, prototype)
}

fn last_group<const NUMBER: usize>(cx: &mut Context, _: &Call) -> Completion<Value> {
    let group = cx
        .regex
        .last_match
        .as_ref()
        .and_then(|(text, groups)| Some(text.slice(groups.get(NUMBER)?.clone()?)));
    Ok(cx.heap.string(group.unwrap_or(Text::EMPTY)))
}

fn this_object(cx: &mut Context, call: &Call) -> Completion<Object> {
    call.this.as_object().ok_or_else(|| cx.incompatible_receiver("RegExp.prototype", call.this))
}

/// `None` for `RegExp.prototype`, which is allowed though it is not a regular expression.
fn this_pattern(cx: &mut Context, call: &Call) -> Completion<Option<Rc<Regex>>> {
    match call.this.as_object().and_then(|regexp| cx.heap.host(regexp)) {
        None if !cx.is_identical(call.this, Intrinsic::RegExpPrototype.into()) => {
            Err(cx.incompatible_receiver("RegExp.prototype", call.this))
        }
        pattern => Ok(pattern),
    }
}

fn has_flag<const FLAG: u8>(cx: &mut Context, call: &Call) -> Completion<Value> {
    Ok(this_pattern(cx, call)?.map_or(Value::UNDEFINED, |pattern| pattern.has_flag(FLAG).into()))
}

fn source(cx: &mut Context, call: &Call) -> Completion<Value> {
    this_pattern(cx, call)
        .map(|pattern| cx.heap.string(pattern.map_or("(?:)".into(), |pattern| pattern.escaped_source())))
}

fn flags(cx: &mut Context, call: &Call) -> Completion<Value> {
    let regexp = this_object(cx, call)?;
    let mut letters = String::new();
    for (name, letter) in
        ["hasIndices", "global", "ignoreCase", "multiline", "dotAll", "unicode", "unicodeSets", "sticky"]
            .into_iter()
            .zip(FLAGS.chars())
    {
        let is_set = cx.get(regexp, name)?;
        if cx.is_truthy(is_set) {
            letters.push(letter);
        }
    }
    Ok(cx.heap.string(letters))
}

fn to_string(cx: &mut Context, call: &Call) -> Completion<Value> {
    let regexp = this_object(cx, call)?;
    let mut part = |name| cx.get(regexp, name).and_then(|part| cx.to_string(part));
    let slash = Text::short("/");
    let source = part("source")?;
    let flags = part("flags")?;
    cx.join_texts(&[&slash, &source, &slash, &flags])
}
