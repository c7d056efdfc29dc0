//! The built-in objects of a realm, and the tables that describe them.
//!
//! Each object is made empty, and gets its members when it is first used, so start-up pays for none of them.

use std::rc::Rc;

use super::{Behavior, Code, Context, Native, Role, Stepper};
use crate::{
    base::text::Text,
    heap::{
        Ability, Attributes, Blueprint, Class, Content, Heap, Internals, Key, Object, Property, Symbol,
        Value, WellKnown,
    },
};

macro_rules! intrinsics {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// A built-in object that can be named without looking it up. Each comes after the one it inherits from.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Intrinsic {
            $($(#[$doc])* $name,)*
        }

        impl Intrinsic {
            const ALL: &[Self] = &[$(Self::$name,)*];
        }
    };
}

intrinsics! {
    ObjectPrototype,
    FunctionPrototype,
    Global,
    /// Holds the `let`, `const` and `class` declarations of scripts. No script can see it.
    GlobalLexicals,
    Object,
    Function,
    ThrowTypeError,
    Eval,
    ParseInt,
    ParseFloat,
    Boolean,
    BooleanPrototype,
    Number,
    NumberPrototype,
    BigInt,
    BigIntPrototype,
    String,
    StringPrototype,
    Symbol,
    SymbolPrototype,
    Array,
    ArrayPrototype,
    ArrayValues,
    HasInstance,
    ArrayUnscopables,
    Date,
    DatePrototype,
    RegExp,
    RegExpPrototype,
    RegExpExec,
    Map,
    MapPrototype,
    Set,
    SetPrototype,
    IteratorPrototype,
    ArrayIteratorPrototype,
    StringIteratorPrototype,
    MapIteratorPrototype,
    SetIteratorPrototype,
    RegExpStringIteratorPrototype,
    Error,
    ErrorPrototype,
    TypeError,
    TypeErrorPrototype,
    RangeError,
    RangeErrorPrototype,
    ReferenceError,
    ReferenceErrorPrototype,
    SyntaxError,
    SyntaxErrorPrototype,
    UriError,
    UriErrorPrototype,
    EvalError,
    EvalErrorPrototype,
    AggregateError,
    AggregateErrorPrototype,
    Math,
    Json,
    Reflect,
    Proxy,
    Console,
    ConsoleCounts,
    ConsoleTimers,
    Promise,
    PromisePrototype,
    Jobs,
    Rejections,
    Timeout,
    TimeoutPrototype,
    Immediate,
    ImmediatePrototype,
    GeneratorFunction,
    GeneratorFunctionPrototype,
    GeneratorPrototype,
    GeneratorNext,
    AsyncFunction,
    AsyncFunctionPrototype,
    AsyncIteratorPrototype,
    AsyncGeneratorFunction,
    AsyncGeneratorFunctionPrototype,
    AsyncGeneratorPrototype,
    JsonParse,
    ArrayToString,
    ArrayBuffer,
    ArrayBufferPrototype,
    DataView,
    DataViewPrototype,
    TypedArray,
    TypedArrayPrototype,
    Int8Array,
    Int8ArrayPrototype,
    Uint8Array,
    Uint8ArrayPrototype,
    Uint8ClampedArray,
    Uint8ClampedArrayPrototype,
    Int16Array,
    Int16ArrayPrototype,
    Uint16Array,
    Uint16ArrayPrototype,
    Int32Array,
    Int32ArrayPrototype,
    Uint32Array,
    Uint32ArrayPrototype,
    Float16Array,
    Float16ArrayPrototype,
    Float32Array,
    Float32ArrayPrototype,
    Float64Array,
    Float64ArrayPrototype,
    BigInt64Array,
    BigInt64ArrayPrototype,
    BigUint64Array,
    BigUint64ArrayPrototype,
    WeakMap,
    WeakMapPrototype,
    WeakSet,
    WeakSetPrototype,
    WeakRef,
    WeakRefPrototype,
    FinalizationRegistry,
    FinalizationRegistryPrototype,
    KeptAlive,
    Cleanups,
    Iterator,
    IteratorHelperPrototype,
    WrappedIteratorPrototype,
    DomException,
    DomExceptionPrototype,
    TextEncoder,
    TextEncoderPrototype,
    TextDecoder,
    TextDecoderPrototype,
}

impl Intrinsic {
    #[inline]
    pub const fn object(self) -> Object {
        Object::permanent(self as usize)
    }
}

impl From<Intrinsic> for Value {
    #[inline]
    fn from(intrinsic: Intrinsic) -> Self {
        intrinsic.object().into()
    }
}

/// Gives the description of each intrinsic.
pub type Library = fn(Intrinsic) -> &'static Builtin;

pub struct Builtin {
    pub inherits: Option<Intrinsic>,
    pub nature: Nature,
    pub members: &'static [Member],
}

pub enum Nature {
    Object(Class),
    Function { name: &'static str, length: u32, role: Role, run: Native },
}

#[derive(Clone, Copy)]
pub enum Name {
    Word(&'static str),
    Symbol(WellKnown),
}

/// A row of a built-in's table.
pub enum Member {
    Method(Name, u32, Native, Attributes),
    /// An iterator's `next`.
    Next(Stepper),
    Accessor(Name, Native, Option<Native>),
    /// A second name for an earlier member.
    Alias(Name, &'static str),
    Link(Name, Intrinsic, Attributes),
    Constant(&'static str, fn() -> Value, Attributes),
    Text(Name, &'static str, Attributes),
    WellKnown(WellKnown),
    /// An accessor that throws a TypeError both ways.
    Poisoned(&'static str),
}

impl Name {
    fn key(self) -> Key {
        match self {
            Self::Word(word) => Key::String(word.into()),
            Self::Symbol(symbol) => symbol.into(),
        }
    }
}

/// What a function that is not an intrinsic is deferred with. An intrinsic has its position plus one.
pub(super) const DEFERRED_FUNCTION: u8 = u8::MAX;

pub(super) fn create_intrinsics(heap: &mut Heap, library: Library) {
    for (position, &intrinsic) in Intrinsic::ALL.iter().enumerate() {
        let builtin = library(intrinsic);
        let (class, internals, ability) = match builtin.nature {
            Nature::Function { name, length, role, run } => {
                let code = Rc::new(Code {
                    name: name.into(),
                    length,
                    role,
                    behavior: Behavior::Native(run),
                    counts_arguments: true,
                });
                (
                    Class::Function,
                    Internals::Function { code, record: Value::UNDEFINED, home: Value::UNDEFINED },
                    role.ability(),
                )
            }
            Nature::Object(Class::Array) => (Class::Array, Internals::Elements, Ability::None),
            Nature::Object(Class::Set) => (Class::Set, Internals::OrderedMap, Ability::None),
            Nature::Object(class) => (class, Internals::None, Ability::None),
        };
        let prototype = builtin.inherits.map(Intrinsic::object);
        heap.object(Blueprint { class, prototype, internals, ability, deferred: position as u8 + 1 });
    }
    let mark = heap.mark();
    let wrapped = [
        (Intrinsic::BooleanPrototype, Value::FALSE),
        (Intrinsic::NumberPrototype, 0.into()),
        (Intrinsic::StringPrototype, heap.string("")),
    ];
    for (prototype, primitive) in wrapped {
        heap.set_fields(prototype.object(), [primitive, Value::UNDEFINED]);
    }
    heap.cut(mark);
    heap.seal_permanent();
}

impl Context {
    /// Gives an object the properties that were put off when it was made. No script can tell when this happens.
    #[inline(always)]
    pub fn populate(&mut self, object: Object) {
        if let Some(token) = self.heap.take_deferred(object) {
            // Its names were not made by whichever built-in first needs them.
            self.making(0, |cx| cx.install_members(object, token));
        }
    }

    #[inline(never)]
    fn install_members(&mut self, object: Object, token: u8) {
        let mark = self.heap.mark();
        let builtin = Intrinsic::ALL.get(usize::from(token) - 1).copied().map(self.library);
        if builtin.is_some() {
            self.heap.reshape(object);
        }
        if let Some(code) = self.code_of(object) {
            self.install_function_properties(object, &code);
        }
        for member in builtin.map_or(&[][..], |builtin| builtin.members) {
            let (key, property) = self.realize(object, member);
            self.heap.put(object, &key, property);
        }
        if token == Intrinsic::ThrowTypeError as u8 + 1 {
            self.heap.prevent_extensions(object);
        }
        self.heap.cut(mark);
    }

    fn realize(&mut self, owner: Object, member: &Member) -> (Key, Property) {
        let accessor = |get, set| Property {
            content: Content::Accessor { get, set },
            attributes: Attributes::CONFIGURABLE,
        };
        let (name, value, attributes) = match *member {
            Member::Method(name, length, run, attributes) => {
                (name, self.builtin_function(name, "", length, Behavior::Native(run)), attributes)
            }
            Member::Next(step) => {
                let name = Name::Word("next");
                let next = self.builtin_function(name, "", 0, Behavior::Stepper(step));
                if let Some(next) = next.as_object() {
                    self.heap.set_home(next, Some(owner));
                }
                (name, next, Attributes::HIDDEN)
            }
            Member::Accessor(name, get, set) => {
                let get = self.builtin_function(name, "get ", 0, Behavior::Native(get));
                let set = set.map_or(Value::UNDEFINED, |set| {
                    self.builtin_function(name, "set ", 1, Behavior::Native(set))
                });
                return (name.key(), accessor(get, set));
            }
            Member::Poisoned(name) => {
                return (
                    name.into(),
                    accessor(Intrinsic::ThrowTypeError.into(), Intrinsic::ThrowTypeError.into()),
                );
            }
            Member::Alias(name, original) => {
                (name, self.peek(owner, original).unwrap_or(Value::UNDEFINED), Attributes::HIDDEN)
            }
            Member::Link(name, intrinsic, attributes) => (name, intrinsic.into(), attributes),
            Member::Constant(name, value, attributes) => (Name::Word(name), value(), attributes),
            Member::Text(name, text, attributes) => (name, self.heap.string(text), attributes),
            Member::WellKnown(symbol) => {
                return (
                    symbol.name().as_str().into(),
                    Property::data(self.heap.symbol(Symbol::WellKnown(symbol)), Attributes::FIXED),
                );
            }
        };
        (name.key(), Property::data(value, attributes))
    }

    fn builtin_function(&mut self, name: Name, prefix: &str, length: u32, behavior: Behavior) -> Value {
        let name = Text::from(prefix).concat(&super::function::name_from_key(&name.key()));
        let code = Rc::new(Code { name, length, role: Role::Method, behavior, counts_arguments: true });
        self.create_function(code, Value::UNDEFINED, Value::UNDEFINED).into()
    }
}
