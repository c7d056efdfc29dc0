//! The interpreter's values: eight bytes, `Copy`, and free of the arena's lifetime.

use std::{fmt, num::NonZeroU64};

use crate::base::types::Type;

/// A number, a constant or a handle. Everything but a float hides in the bits of a NaN that arithmetic never
/// produces. A handle is valid until the stack is cut back below it.
///
/// It is never zero, so a value or a throw comes back in one machine register.
#[derive(Clone, Copy)]
pub struct Value(NonZeroU64);

/// The number of the operation that made a value, or 0 if that is not known. No script can see it.
pub type OriginId = u32;

/// The top sixteen bits of a value. Anything lower belongs to a float.
pub(super) mod tag {
    pub const INTEGER: u16 = 0xFFF9;
    pub const CONSTANT: u16 = 0xFFFA;
    pub const STRING: u16 = 0xFFFB;
    pub const SYMBOL: u16 = 0xFFFC;
    pub const BIGINT: u16 = 0xFFFD;
    pub const OBJECT: u16 = 0xFFFE;
    pub const RECORD: u16 = 0xFFFF;
}

/// A value, opened for matching.
#[derive(Clone, Copy)]
pub enum Kind {
    Undefined,
    Null,
    Boolean(bool),
    Number(f64),
    String(Str),
    Symbol(Sym),
    BigInt(Big),
    Object(Object),
}

macro_rules! handles {
    ($($(#[$doc:meta])* $name:ident, $tag:ident, $cast:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name(pub(super) Value);

        impl From<$name> for Value {
            #[inline]
            fn from(handle: $name) -> Self {
                handle.0
            }
        }

        impl Value {
            #[inline]
            pub fn $cast(self) -> Option<$name> {
                (self.tag() == tag::$tag).then_some($name(self))
            }
        }
    )*};
}

handles! {
    /// A handle to a string.
    Str, STRING, as_string;
    /// A handle to a symbol.
    Sym, SYMBOL, as_symbol;
    /// A handle to a BigInt.
    Big, BIGINT, as_bigint;
    /// A handle to an object.
    Object, OBJECT, as_object;
    /// A handle to a row of values that scripts never see, such as a scope's captured variables.
    Record, RECORD, as_record;
}

impl Value {
    pub const UNDEFINED: Self = Self::constant(0);
    pub const NULL: Self = Self::constant(1);
    pub const FALSE: Self = Self::constant(2);
    pub const TRUE: Self = Self::constant(3);
    /// No value: a hole in an array, or a variable before its declaration.
    pub const EMPTY: Self = Self::constant(4);

    /// The low half is left for the origin of an `undefined` or a `null`, which no test of a constant looks at.
    const fn constant(which: u16) -> Self {
        Self::handle(tag::CONSTANT, 0, which)
    }

    #[inline(always)]
    const fn high_half(self) -> u32 {
        (self.bits() >> 32) as u32
    }

    /// The same `undefined` or `null`, with this origin. Any other value is left as it is.
    #[inline]
    pub fn nothing_from(self, origin: OriginId) -> Self {
        if self.is_nullish() {
            Self::from_bits(u64::from(self.high_half()) << 32 | u64::from(origin))
        } else {
            self
        }
    }

    /// That of an `undefined` or a `null`.
    #[inline]
    pub fn origin_of_nothing(self) -> OriginId {
        if self.is_nullish() { self.bits() as u32 } else { 0 }
    }

    /// Whether it is an `undefined` with no origin yet.
    #[inline]
    pub fn is_new_undefined(self) -> bool {
        self.bits() == Self::UNDEFINED.bits()
    }

    /// The float 0 has no bit set, so it is stored as an integer.
    #[inline(always)]
    const fn from_bits(bits: u64) -> Self {
        const ZERO: NonZeroU64 = NonZeroU64::new((tag::INTEGER as u64) << 48).unwrap();
        Self(if let Some(bits) = NonZeroU64::new(bits) { bits } else { ZERO })
    }

    #[inline(always)]
    const fn bits(self) -> u64 {
        self.0.get()
    }

    #[inline]
    const fn tagged(tag: u16, payload: u32) -> Self {
        Self::from_bits((tag as u64) << 48 | payload as u64)
    }

    #[inline]
    pub(super) const fn handle(tag: u16, position: usize, stamp: u16) -> Self {
        Self::from_bits(Self::tagged(tag, position as u32).bits() | (stamp as u64) << 32)
    }

    #[inline]
    pub(super) fn tag(self) -> u16 {
        (self.bits() >> 48) as u16
    }

    /// Where on the stack a handle points.
    #[inline]
    pub(super) fn position(self) -> usize {
        self.bits() as u32 as usize
    }

    pub(super) fn stamp(self) -> u16 {
        (self.bits() >> 32) as u16
    }

    #[inline]
    pub fn is_handle(self) -> bool {
        self.tag() >= tag::STRING
    }

    /// For a handle: whether the other is a handle to the same kind of thing.
    #[inline]
    pub fn has_tag_of(self, other: Self) -> bool {
        self.tag() == other.tag()
    }

    /// A number that is not worth checking for being an integer.
    #[inline]
    pub fn float(number: f64) -> Self {
        Self::from_bits(number.to_bits())
    }

    #[inline(always)]
    pub fn kind(self) -> Kind {
        if let Some(number) = self.as_number() {
            return Kind::Number(number);
        }
        match self.tag() {
            tag::CONSTANT if self.is_null() => Kind::Null,
            tag::CONSTANT => self.as_boolean().map_or(Kind::Undefined, Kind::Boolean),
            tag::STRING => Kind::String(Str(self)),
            tag::SYMBOL => Kind::Symbol(Sym(self)),
            tag::BIGINT => Kind::BigInt(Big(self)),
            tag::OBJECT => Kind::Object(Object(self)),
            _ => Kind::Undefined,
        }
    }

    /// The number, if it is stored as an integer. This is a shortcut: `1.5 + 1.5` is stored as a float.
    #[inline]
    pub fn as_integer(self) -> Option<i32> {
        (self.bits() >> 32 == Self::tagged(tag::INTEGER, 0).bits() >> 32).then_some(self.bits() as i32)
    }

    #[inline]
    pub fn as_number(self) -> Option<f64> {
        if self.tag() < tag::INTEGER {
            Some(f64::from_bits(self.bits()))
        } else {
            self.as_integer().map(f64::from)
        }
    }

    #[inline]
    pub fn as_boolean(self) -> Option<bool> {
        (self.high_half() | 1 == Self::TRUE.high_half()).then_some(self.high_half() == Self::TRUE.high_half())
    }

    #[inline]
    pub fn is_undefined(self) -> bool {
        self.high_half() == Self::UNDEFINED.high_half()
    }

    #[inline]
    pub fn is_null(self) -> bool {
        self.high_half() == Self::NULL.high_half()
    }

    #[inline]
    pub fn is_false(self) -> bool {
        self.bits() == Self::FALSE.bits()
    }

    #[inline]
    pub fn is_nullish(self) -> bool {
        self.high_half() | 1 == Self::NULL.high_half()
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.bits() == Self::EMPTY.bits()
    }

    #[inline]
    pub fn is_object(self) -> bool {
        self.tag() == tag::OBJECT
    }

    /// `None` for `undefined`, as for an argument that was left out.
    #[inline]
    pub fn defined(self) -> Option<Self> {
        (!self.is_undefined()).then_some(self)
    }

    /// Whether this is `undefined`, `null`, `true` or `false`.
    #[inline]
    pub fn is_constant(self) -> bool {
        self.tag() == tag::CONSTANT
    }

    /// Whether this is the same one of `undefined`, `null`, `true` and `false` as `other`.
    #[inline]
    pub fn is_same_constant(self, other: Self) -> bool {
        self.high_half() == other.high_half() && self.is_constant()
    }

    /// Found by table, with no branch to mispredict.
    #[inline]
    pub fn type_of(self) -> Type {
        use Type::*;
        const BY_TAG: [Type; 8] = [Number, Number, Undefined, String, Symbol, BigInt, Object, Undefined];
        const OF_CONSTANT: [Type; 4] = [Undefined, Null, Boolean, Boolean];
        let of_constant = OF_CONSTANT[self.high_half() as usize % 4];
        let by_tag = BY_TAG[usize::from(self.tag().max(tag::INTEGER)) % 8];
        std::hint::select_unpredictable(self.tag() == tag::CONSTANT, of_constant, by_tag)
    }
}

impl Object {
    /// One of the objects that were pushed first, and stay at the bottom of the stack for good.
    pub const fn permanent(position: usize) -> Self {
        Self(Value::handle(tag::OBJECT, position, 0))
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(boolean: bool) -> Self {
        if boolean { Self::TRUE } else { Self::FALSE }
    }
}

impl From<i32> for Value {
    #[inline]
    fn from(integer: i32) -> Self {
        Self::tagged(tag::INTEGER, integer as u32)
    }
}

impl From<f64> for Value {
    #[inline]
    fn from(number: f64) -> Self {
        let integer = number as i32;
        if f64::from(integer).to_bits() == number.to_bits() { integer.into() } else { Self::float(number) }
    }
}

macro_rules! from_counts {
    ($($count:ty),*) => {$(
        impl From<$count> for Value {
            #[inline]
            fn from(count: $count) -> Self {
                i32::try_from(count).map_or_else(|_| Self::float(count as f64), Self::from)
            }
        }
    )*};
}

from_counts!(u32, u64, usize);

impl fmt::Debug for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "Value({:#018x})", self.bits())
    }
}
