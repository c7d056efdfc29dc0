//! What nearly every built-in needs, and the words that its table is written in.

use crate::runtime::{Nature, Role};
pub(super) use crate::{
    base::text::{Text, TextBuilder},
    heap::{Attributes, Blueprint, Class, Internals, Key, Kind, Object, Property, Value, WellKnown},
    runtime::{Builtin, Call, Completion, Context, Intrinsic, Member, Name, Native},
    surprises::Act,
};

pub const fn namespace(members: &'static [Member]) -> Builtin {
    Builtin { inherits: Some(Intrinsic::ObjectPrototype), nature: Nature::Object(Class::Ordinary), members }
}

/// A prototype that is itself an instance, as `Array.prototype` is an array.
pub const fn instance(class: Class, members: &'static [Member]) -> Builtin {
    Builtin { nature: Nature::Object(class), ..namespace(members) }
}

pub const fn constructor(
    name: &'static str,
    length: u32,
    run: Native,
    members: &'static [Member],
) -> Builtin {
    let nature = Nature::Function { name, length, role: Role::BuiltinConstructor, run };
    Builtin { inherits: Some(Intrinsic::FunctionPrototype), nature, members }
}

/// A function that more than one place refers to.
pub const fn shared_function(name: &'static str, length: u32, run: Native) -> Builtin {
    Builtin {
        nature: Nature::Function { name, length, role: Role::Method, run },
        ..constructor(name, length, run, &[])
    }
}

pub const fn method(name: &'static str, length: u32, run: Native) -> Member {
    Member::Method(Name::Word(name), length, run, Attributes::HIDDEN)
}

pub const fn symbol_method(symbol: WellKnown, length: u32, run: Native) -> Member {
    Member::Method(Name::Symbol(symbol), length, run, Attributes::HIDDEN)
}

pub const fn getter(name: &'static str, get: Native) -> Member {
    Member::Accessor(Name::Word(name), get, None)
}

pub const fn constant(name: &'static str, value: fn() -> Value) -> Member {
    Member::Constant(name, value, Attributes::FIXED)
}

pub const fn link(name: &'static str, intrinsic: Intrinsic) -> Member {
    Member::Link(Name::Word(name), intrinsic, Attributes::HIDDEN)
}

pub const fn prototype(intrinsic: Intrinsic) -> Member {
    Member::Link(Name::Word("prototype"), intrinsic, Attributes::FIXED)
}

pub const fn tag(name: &'static str) -> Member {
    Member::Text(Name::Symbol(WellKnown::ToStringTag), name, Attributes::CONFIGURABLE)
}

/// A list or a queue that the runtime keeps on the heap, where no script can see it.
pub const HIDDEN_LIST: Builtin = Builtin { inherits: None, ..instance(Class::Array, &[]) };

pub const SPECIES: Member = Member::Accessor(Name::Symbol(WellKnown::Species), |_, call| Ok(call.this), None);

/// What `Number(x)` and its like give: the primitive, or under `new` an object that wraps it.
pub fn primitive_or_wrapper(
    cx: &mut Context,
    call: &Call,
    primitive: Value,
    class: Class,
    default: Intrinsic,
) -> Completion<Value> {
    if !call.is_construction() {
        return Ok(primitive);
    }
    let prototype = cx.get_prototype_from_constructor(call, default)?;
    Ok(cx.wrap(primitive, class, prototype).into())
}

/// `this`, if it is an object of the class that a method is for.
pub fn this_instance(cx: &mut Context, this: Value, class: Class, method: &str) -> Completion<Object> {
    this.as_object().filter(|&object| cx.heap.class(object) == class).ok_or_else(|| {
        let owner = format!("{class:?}").replace("Iterator", " Iterator");
        cx.incompatible_receiver(&format!("{owner}.prototype.{method}"), this)
    })
}

/// A method's `this`, which must not be null or undefined.
#[inline]
pub fn coercible_this(cx: &mut Context, call: &Call, owner: &str) -> Completion<Value> {
    cx.require_object_coercible(call.this, |cx| {
        format!("{owner}.prototype.{} called on null or undefined", name_of(cx, call))
    })
}

pub fn require_new(cx: &mut Context, call: &Call, name: &str) -> Completion<()> {
    if call.is_construction() {
        Ok(())
    } else {
        Err(cx.type_error(format!("Constructor {name} requires 'new'")))
    }
}

/// An index, or -1 for none.
pub fn position_value(position: Option<impl Into<Value>>) -> Value {
    position.map_or((-1).into(), Into::into)
}

/// The name of the built-in that is being called.
pub fn name_of(cx: &Context, call: &Call) -> Text {
    cx.code_of(call.callee).map_or(Text::EMPTY, |code| code.name.clone())
}
