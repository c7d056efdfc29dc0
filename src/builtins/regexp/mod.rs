//! [RegExp](https://tc39.es/ecma262/2026/#sec-regexp-regular-expression-objects). `crate::regexp` does the matching.

mod escape;
mod exec;
mod legacy;
mod protocols;
mod replace;
mod split;

use std::rc::Rc;

use super::{iterators::iterator_prototype, prelude::*};
use crate::{
    heap::Lookup,
    regexp::{Flag, Flags, MOST_UNITS, Regex, TREE_BYTES_PER_UNIT},
    runtime::{Behavior, NativeError},
};

pub const CONSTRUCTOR: Builtin = constructor(
    "RegExp",
    2,
    construct,
    &[
        prototype(Intrinsic::RegExpPrototype),
        method("escape", 1, escape::escape),
        getter("input", legacy::input),
        getter("$_", legacy::input),
        getter("leftContext", legacy::left_context),
        getter("$`", legacy::left_context),
        getter("rightContext", legacy::right_context),
        getter("$'", legacy::right_context),
        getter("lastParen", legacy::last_paren),
        getter("$+", legacy::last_paren),
        getter("lastMatch", legacy::group::<0>),
        getter("$&", legacy::group::<0>),
        getter("$1", legacy::group::<1>),
        getter("$2", legacy::group::<2>),
        getter("$3", legacy::group::<3>),
        getter("$4", legacy::group::<4>),
        getter("$5", legacy::group::<5>),
        getter("$6", legacy::group::<6>),
        getter("$7", legacy::group::<7>),
        getter("$8", legacy::group::<8>),
        getter("$9", legacy::group::<9>),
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
    symbol_method(WellKnown::Replace, 2, replace::replace),
    symbol_method(WellKnown::Search, 1, protocols::search),
    symbol_method(WellKnown::Split, 2, split::split),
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

pub fn flags_of(cx: &mut Context, regexp: Object) -> Completion<Text> {
    if has_plain_flags(cx, regexp)
        && let Some(pattern) = cx.heap.host::<Regex>(regexp)
    {
        return Ok(Flag::ALL
            .iter()
            .filter(|(flag, ..)| pattern.flags.has(*flag))
            .map(|&(_, letter, _)| u16::from(letter))
            .collect());
    }
    let flags = cx.get(regexp, "flags")?;
    cx.to_string(flags)
}

/// Shortcut: whether `flags` and all that it reads are the built-in getters, so that no script can tell if they run.
fn has_plain_flags(cx: &mut Context, regexp: Object) -> bool {
    if cx.regex.plain_version != cx.heap.version(regexp) {
        let is_built_in = |name: &str| {
            let Lookup::Found(stored) = cx.heap.look_up(regexp, &name.into()) else { return false };
            let getter =
                stored.as_record().and_then(|accessors| cx.heap.record_value(accessors, 0).as_object());
            let code = getter.and_then(|getter| cx.code_of(getter));
            code.is_some_and(|code| {
                matches!(code.behavior, Behavior::Native(_)) && code.name == *format!("get {name}")
            })
        };
        if !Flag::ALL.iter().map(|&(.., name)| name).chain(["flags"]).all(is_built_in) {
            return false;
        }
        cx.regex.plain_version = cx.heap.version(regexp);
    }
    true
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
    const MOST_RECENT: usize = 16;
    const LONGEST_RECENT: usize = 1 << 10;
    let mut text = |value: Value| value.defined().map_or(Ok(Text::EMPTY), |value| cx.to_string(value));
    let source = text(source)?;
    let letters = text(flags)?;
    if let Some(flags) = Flags::parse(&letters)
        && let Some(known) = cx
            .regex
            .recent
            .iter()
            .filter(|known| *known.source() == source)
            .find_map(|known| known.with_flags(flags))
    {
        return Ok(Rc::new(known));
    }
    cx.reserve(TREE_BYTES_PER_UNIT * source.len().min(MOST_UNITS))?;
    let pattern =
        Rc::new(Regex::new(source, &letters).map_err(|message| cx.error(NativeError::Syntax, message))?);
    if pattern.source().len() <= LONGEST_RECENT {
        cx.regex.recent.push_front(pattern.clone());
        cx.regex.recent.truncate(MOST_RECENT);
    }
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
            source = cx.heap.string(pattern.source().clone());
            flags = flags.defined().unwrap_or_else(|| cx.heap.string(pattern.flags.to_string()));
            // Shortcut: `split` and `matchAll` copy a regular expression each time, and the copy needs no compiling.
            if let Some(copy) = flags
                .as_string()
                .and_then(|letters| pattern.with_flags(Flags::parse(&cx.heap.text(letters))?))
            {
                let prototype = cx.get_prototype_from_constructor(call, Intrinsic::RegExpPrototype)?;
                return Ok(cx.create_regexp(Rc::new(copy), prototype).into());
            }
        } else if is_like_regexp {
            source = cx.get(original, "source")?;
            flags = flags.defined().map_or_else(|| cx.get(original, "flags"), Ok)?;
        }
    }
    let prototype = cx.get_prototype_from_constructor(call, Intrinsic::RegExpPrototype)?;
    create(cx, source, flags, prototype)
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

fn has_flag<const LETTER: u8>(cx: &mut Context, call: &Call) -> Completion<Value> {
    let is_set =
        |pattern: Rc<Regex>| Flag::from_letter(LETTER.into()).is_some_and(|flag| pattern.flags.has(flag));
    Ok(this_pattern(cx, call)?.map_or(Value::UNDEFINED, |pattern| is_set(pattern).into()))
}

fn source(cx: &mut Context, call: &Call) -> Completion<Value> {
    this_pattern(cx, call)
        .map(|pattern| cx.heap.string(pattern.map_or("(?:)".into(), |pattern| pattern.escaped_source())))
}

fn flags(cx: &mut Context, call: &Call) -> Completion<Value> {
    let regexp = this_object(cx, call)?;
    let mut letters = TextBuilder::default();
    for (_, letter, name) in Flag::ALL {
        let is_set = cx.get(regexp, name)?;
        if cx.is_truthy(is_set) {
            letters.push_unit(letter.into());
        }
    }
    Ok(cx.heap.string(letters.finish()))
}

fn to_string(cx: &mut Context, call: &Call) -> Completion<Value> {
    let regexp = this_object(cx, call)?;
    let mut part = |name| cx.get(regexp, name).and_then(|part| cx.to_string(part));
    let slash = Text::short("/");
    let source = part("source")?;
    let flags = part("flags")?;
    cx.join_texts(&[&slash, &source, &slash, &flags])
}
