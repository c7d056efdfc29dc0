//! Property keys and symbols. They are plain owned data, so an unused name is freed with no table to sweep.

use std::{fmt, hash, rc::Rc};

use crate::base::{
    meter::FixedCharge,
    number::number_to_string,
    text::{Text, Units},
};

#[derive(Debug, Clone, Eq)]
pub enum Key {
    /// An array index. No `String` key spells one.
    Index(u32),
    String(Text),
    Symbol(Symbol),
}

impl Key {
    pub const LENGTH: Self = Self::String(Text::short("length"));

    pub fn is_private(&self) -> bool {
        matches!(self, Self::Symbol(symbol) if symbol.is_private())
    }

    pub fn is_symbol(&self) -> bool {
        matches!(self, Self::Symbol(_))
    }

    /// The key as a string. `None` for a symbol.
    pub fn to_text(&self) -> Option<Text> {
        match self {
            Self::Index(index) => Some(number_to_string((*index).into())),
            Self::String(text) => Some(text.clone()),
            Self::Symbol(_) => None,
        }
    }

    #[inline(always)]
    pub(super) fn hash_code(&self) -> u64 {
        use hash::BuildHasher;
        let hasher = rustc_hash::FxBuildHasher;
        match self {
            Self::Index(index) => hasher.hash_one(index),
            Self::String(text) => text.hash_code(),
            Self::Symbol(symbol) => hasher.hash_one(symbol.identity()),
        }
    }
}

impl PartialEq for Key {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::String(x), Self::String(y)) => x == y,
            (Self::Index(x), Self::Index(y)) => x == y,
            (Self::Symbol(x), Self::Symbol(y)) => x == y,
            _ => false,
        }
    }
}

impl hash::Hash for Key {
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        state.write_u64(self.hash_code());
    }
}

fn array_index(text: &Text) -> Option<u32> {
    match text.units() {
        Units::Narrow(b"0") => Some(0),
        Units::Narrow(digits @ [b'1'..=b'9', ..]) if digits.len() <= 10 => {
            str::from_utf8(digits).ok()?.parse().ok().filter(|&index| index < u32::MAX)
        }
        _ => None,
    }
}

impl From<Text> for Key {
    #[inline]
    fn from(text: Text) -> Self {
        match text.get(0) {
            Some(0x30..=0x39) if let Some(index) = array_index(&text) => Self::Index(index),
            _ => Self::String(text),
        }
    }
}

impl From<&str> for Key {
    /// Inlining lets a name that is written in our own source become a constant.
    #[inline(always)]
    fn from(name: &str) -> Self {
        match name.as_bytes() {
            [b'A'..=b'z', ..] if name.len() <= 16 && name.bytes().all(|byte| byte.is_ascii()) => {
                Self::String(Text::short(name))
            }
            _ => Text::from(name).into(),
        }
    }
}

impl From<u64> for Key {
    #[inline]
    fn from(index: u64) -> Self {
        if index < u32::MAX.into() {
            Self::Index(index as u32)
        } else {
            Self::String(number_to_string(index as f64))
        }
    }
}

impl From<WellKnown> for Key {
    #[inline]
    fn from(symbol: WellKnown) -> Self {
        Self::Symbol(Symbol::WellKnown(symbol))
    }
}

impl From<&Key> for Key {
    #[inline]
    fn from(key: &Key) -> Self {
        key.clone()
    }
}

impl fmt::Display for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Index(index) => index.fmt(formatter),
            Self::String(text) => text.fmt(formatter),
            Self::Symbol(symbol) if symbol.is_private() => {
                symbol.description().unwrap_or(Text::EMPTY).fmt(formatter)
            }
            Self::Symbol(symbol) => symbol.descriptive_string().fmt(formatter),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WellKnown {
    AsyncIterator,
    HasInstance,
    IsConcatSpreadable,
    Iterator,
    Match,
    MatchAll,
    Replace,
    Search,
    Species,
    Split,
    ToPrimitive,
    ToStringTag,
    Unscopables,
    /// Private: where a class keeps what its instances are initialised with.
    Fields,
}

impl WellKnown {
    /// The name of the property of `Symbol` that holds it.
    pub fn name(self) -> String {
        let variant = format!("{self:?}");
        variant[..1].to_lowercase() + &variant[1..]
    }
}

#[derive(Debug, Clone)]
pub enum Symbol {
    WellKnown(WellKnown),
    Made(Rc<Made>),
}

#[derive(Debug)]
pub struct Made {
    description: Option<Text>,
    is_private: bool,
    _charge: FixedCharge<160>,
}

impl Symbol {
    pub fn new(description: Option<Text>) -> Self {
        Self::Made(Rc::new(Made { description, is_private: false, _charge: FixedCharge::default() }))
    }

    /// The key of a class's `#name`, which no listing of keys includes.
    pub fn private(name: Text) -> Self {
        Self::Made(Rc::new(Made {
            description: Some(name),
            is_private: true,
            _charge: FixedCharge::default(),
        }))
    }

    pub fn is_private(&self) -> bool {
        match self {
            Self::WellKnown(symbol) => *symbol == WellKnown::Fields,
            Self::Made(made) => made.is_private,
        }
    }

    pub fn description(&self) -> Option<Text> {
        match self {
            Self::WellKnown(symbol) => Some(format!("Symbol.{}", symbol.name()).into()),
            Self::Made(made) => made.description.clone(),
        }
    }

    /// [SymbolDescriptiveString](https://tc39.es/ecma262/2026/#sec-symboldescriptivestring)
    pub fn descriptive_string(&self) -> Text {
        Text::short("Symbol(").concat(&self.description().unwrap_or(Text::EMPTY)).concat(&Text::short(")"))
    }

    #[inline]
    pub(super) fn identity(&self) -> usize {
        match self {
            Self::WellKnown(symbol) => *symbol as usize,
            Self::Made(made) => Rc::as_ptr(made).addr(),
        }
    }
}

impl Eq for Symbol {}

impl PartialEq for Symbol {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}
