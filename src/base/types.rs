//! The [types of the language](https://tc39.es/ecma262/2026/#sec-ecmascript-language-types).

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Type {
    Undefined,
    Null,
    Boolean,
    Number,
    String,
    Symbol,
    BigInt,
    Object,
}

impl Type {
    pub const ALL: [Self; 8] = [
        Self::Undefined,
        Self::Null,
        Self::Boolean,
        Self::Number,
        Self::String,
        Self::Symbol,
        Self::BigInt,
        Self::Object,
    ];

    pub fn name(self) -> &'static str {
        ["undefined", "null", "boolean", "number", "string", "symbol", "bigint", "object"][self as usize]
    }
}
