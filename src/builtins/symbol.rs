//! [Symbol](https://tc39.es/ecma262/2026/#sec-symbol-objects)

use super::prelude::*;
use crate::heap::Symbol;

pub const CONSTRUCTOR: Builtin = constructor(
    "Symbol",
    0,
    construct,
    &[
        prototype(Intrinsic::SymbolPrototype),
        method("for", 1, registered),
        method("keyFor", 1, key_for),
        Member::WellKnown(WellKnown::AsyncIterator),
        Member::WellKnown(WellKnown::HasInstance),
        Member::WellKnown(WellKnown::IsConcatSpreadable),
        Member::WellKnown(WellKnown::Iterator),
        Member::WellKnown(WellKnown::Match),
        Member::WellKnown(WellKnown::MatchAll),
        Member::WellKnown(WellKnown::Replace),
        Member::WellKnown(WellKnown::Search),
        Member::WellKnown(WellKnown::Species),
        Member::WellKnown(WellKnown::Split),
        Member::WellKnown(WellKnown::ToPrimitive),
        Member::WellKnown(WellKnown::ToStringTag),
        Member::WellKnown(WellKnown::Unscopables),
    ],
);

pub const PROTOTYPE: Builtin = namespace(&[
    link("constructor", Intrinsic::Symbol),
    method("toString", 0, |cx, call| {
        describe(cx, call, "toString", |symbol| Some(symbol.descriptive_string()))
    }),
    method("valueOf", 0, value_of),
    getter("description", |cx, call| describe(cx, call, "description", Symbol::description)),
    Member::Method(Name::Symbol(WellKnown::ToPrimitive), 1, value_of, Attributes::CONFIGURABLE),
    tag("Symbol"),
]);

fn construct(cx: &mut Context, call: &Call) -> Completion<Value> {
    if call.is_construction() {
        return Err(cx.type_error("Symbol is not a constructor"));
    }
    let description = call.argument(0).defined().map(|description| cx.to_string(description)).transpose()?;
    Ok(cx.heap.symbol(Symbol::new(description)))
}

fn registered(cx: &mut Context, call: &Call) -> Completion<Value> {
    let key = cx.to_string(call.argument(0))?;
    let symbol = cx.symbol_registry.entry(key.clone()).or_insert_with(|| Symbol::new(Some(key))).clone();
    Ok(cx.heap.symbol(symbol))
}

fn key_for(cx: &mut Context, call: &Call) -> Completion<Value> {
    let Some(symbol) = call.argument(0).as_symbol().map(|symbol| cx.heap.symbol_of(symbol)) else {
        return Err(cx.complain(call.argument(0), "is not a symbol"));
    };
    let key = symbol.description().filter(|key| cx.symbol_registry.get(key) == Some(&symbol));
    Ok(key.map_or(Value::UNDEFINED, |key| cx.heap.string(key)))
}

fn value_of(cx: &mut Context, call: &Call) -> Completion<Value> {
    cx.this_primitive(call.this, Class::Symbol, "valueOf")
}

fn describe(
    cx: &mut Context,
    call: &Call,
    method: &str,
    read: fn(&Symbol) -> Option<Text>,
) -> Completion<Value> {
    let symbol = cx.this_primitive(call.this, Class::Symbol, method)?.as_symbol();
    Ok(symbol
        .and_then(|symbol| read(&cx.heap.symbol_of(symbol)))
        .map_or(Value::UNDEFINED, |text| cx.heap.string(text)))
}
