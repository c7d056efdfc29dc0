//! The standard library. Each global has a file or a folder, which starts with the table of its members.
//!
//! Built-ins convert their arguments with the shared abstract operations, so those conversions are explained too.

mod array;
mod bigint;
mod boolean;
mod collections;
mod console;
mod date;
mod digits;
mod error;
mod function;
mod global;
mod iterators;
mod json;
mod locale;
mod math;
mod number;
mod object;
mod proxy;
mod reflect;
mod regexp;
mod string;
mod symbol;
mod uri;

/// What nearly every built-in needs, and the words that its table is written in.
mod prelude {
    use crate::runtime::{Nature, Role};
    pub(super) use crate::{
        base::text::{Text, TextBuilder},
        heap::{Attributes, Blueprint, Class, Internals, Key, Kind, Object, Property, Value, WellKnown},
        runtime::{Builtin, Call, Completion, Context, Intrinsic, Member, Name, Native},
    };

    pub const fn namespace(intrinsic: Intrinsic, members: &'static [Member]) -> Builtin {
        Builtin {
            intrinsic,
            inherits: Some(Intrinsic::ObjectPrototype),
            nature: Nature::Object(Class::Ordinary),
            members,
        }
    }

    /// A prototype that is itself an instance, as `Array.prototype` is an array.
    pub const fn instance(intrinsic: Intrinsic, class: Class, members: &'static [Member]) -> Builtin {
        Builtin { nature: Nature::Object(class), ..namespace(intrinsic, members) }
    }

    pub const fn constructor(
        intrinsic: Intrinsic,
        name: &'static str,
        length: u32,
        run: Native,
        members: &'static [Member],
    ) -> Builtin {
        let nature = Nature::Function { name, length, role: Role::BuiltinConstructor, run };
        Builtin { intrinsic, inherits: Some(Intrinsic::FunctionPrototype), nature, members }
    }

    /// A function that more than one place refers to.
    pub const fn shared_function(
        intrinsic: Intrinsic,
        name: &'static str,
        length: u32,
        run: Native,
    ) -> Builtin {
        Builtin {
            nature: Nature::Function { name, length, role: Role::Method, run },
            ..constructor(intrinsic, name, length, run, &[])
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

    pub const SPECIES: Member =
        Member::Accessor(Name::Symbol(WellKnown::Species), |_, call| Ok(call.this), None);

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

    /// [RequireObjectCoercible](https://tc39.es/ecma262/2026/#sec-requireobjectcoercible), for a method's `this`.
    #[inline]
    pub fn coercible_this(cx: &mut Context, call: &Call, owner: &str) -> Completion<Value> {
        if !call.this.is_nullish() {
            return Ok(call.this);
        }
        let name = cx.code_of(call.callee).map_or(Text::EMPTY, |code| code.name.clone());
        Err(cx.type_error(format!("{owner}.prototype.{name} called on null or undefined")))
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
}

/// In the order of [`crate::runtime::Intrinsic`].
pub static ALL: &[&crate::runtime::Builtin] = &[
    &object::PROTOTYPE,
    &function::PROTOTYPE,
    &global::GLOBAL,
    &global::LEXICALS,
    &object::CONSTRUCTOR,
    &function::CONSTRUCTOR,
    &function::THROW_TYPE_ERROR,
    &global::EVAL,
    &global::PARSE_INT,
    &global::PARSE_FLOAT,
    &boolean::CONSTRUCTOR,
    &boolean::PROTOTYPE,
    &number::CONSTRUCTOR,
    &number::PROTOTYPE,
    &bigint::CONSTRUCTOR,
    &bigint::PROTOTYPE,
    &string::CONSTRUCTOR,
    &string::PROTOTYPE,
    &symbol::CONSTRUCTOR,
    &symbol::PROTOTYPE,
    &array::CONSTRUCTOR,
    &array::PROTOTYPE,
    &array::VALUES,
    &array::UNSCOPABLES,
    &date::CONSTRUCTOR,
    &date::PROTOTYPE,
    &regexp::CONSTRUCTOR,
    &regexp::PROTOTYPE,
    &regexp::EXEC,
    &collections::MAP,
    &collections::MAP_PROTOTYPE,
    &collections::SET,
    &collections::SET_PROTOTYPE,
    &iterators::PROTOTYPE,
    &iterators::ARRAY_PROTOTYPE,
    &iterators::STRING_PROTOTYPE,
    &iterators::MAP_PROTOTYPE,
    &iterators::SET_PROTOTYPE,
    &regexp::ITERATOR_PROTOTYPE,
    &error::ERROR,
    &error::PROTOTYPE,
    &error::TYPE[0],
    &error::TYPE[1],
    &error::RANGE[0],
    &error::RANGE[1],
    &error::REFERENCE[0],
    &error::REFERENCE[1],
    &error::SYNTAX[0],
    &error::SYNTAX[1],
    &error::URI[0],
    &error::URI[1],
    &error::EVAL[0],
    &error::EVAL[1],
    &error::AGGREGATE[0],
    &error::AGGREGATE[1],
    &math::MATH,
    &json::JSON,
    &reflect::REFLECT,
    &proxy::CONSTRUCTOR,
    &console::CONSOLE,
    &console::COUNT_STORE,
    &console::TIMER_STORE,
];
