//! The types of element that a typed array or a DataView holds, and their bits.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ElementType {
    Int8,
    Uint8,
    Uint8Clamped,
    Int16,
    Uint16,
    Int32,
    Uint32,
    Float16,
    Float32,
    Float64,
    BigInt64,
    BigUint64,
}

impl ElementType {
    /// In bytes.
    #[inline]
    pub const fn size(self) -> usize {
        match self {
            Self::Int8 | Self::Uint8 | Self::Uint8Clamped => 1,
            Self::Int16 | Self::Uint16 | Self::Float16 => 2,
            Self::Int32 | Self::Uint32 | Self::Float32 => 4,
            Self::Float64 | Self::BigInt64 | Self::BigUint64 => 8,
        }
    }

    pub fn is_bigint(self) -> bool {
        matches!(self, Self::BigInt64 | Self::BigUint64)
    }

    pub fn array_name(self) -> String {
        format!("{self:?}Array")
    }

    /// The least and the greatest value, for a type whose values wrap around.
    pub fn range(self) -> Option<(i128, i128)> {
        let count = 1_i128 << (8 * self.size());
        match self {
            Self::Int8 | Self::Int16 | Self::Int32 | Self::BigInt64 => Some((-count / 2, count / 2 - 1)),
            Self::Uint8 | Self::Uint16 | Self::Uint32 | Self::BigUint64 => Some((0, count - 1)),
            Self::Uint8Clamped | Self::Float16 | Self::Float32 | Self::Float64 => None,
        }
    }

    /// The bits that a number is stored as. Only the low ones count.
    #[inline]
    pub fn encode(self, number: f64) -> u64 {
        match self {
            Self::Uint8Clamped => (number.round_ties_even() as u8).into(),
            Self::Float16 => encode_half(number).into(),
            Self::Float32 => (number as f32).to_bits().into(),
            Self::Float64 => number.to_bits(),
            _ => super::number::wrap_to_int32(number) as u64,
        }
    }

    /// A NaN comes out as the usual one, since a value hides in the bits of the others.
    #[inline]
    pub fn decode(self, bits: u64) -> f64 {
        let number = match self {
            Self::Int8 => (bits as i8).into(),
            Self::Uint8 | Self::Uint8Clamped => (bits as u8).into(),
            Self::Int16 => (bits as i16).into(),
            Self::Uint16 => (bits as u16).into(),
            Self::Int32 => (bits as i32).into(),
            Self::Uint32 => (bits as u32).into(),
            Self::Float16 => decode_half(bits as u16),
            Self::Float32 => f32::from_bits(bits as u32).into(),
            Self::Float64 => f64::from_bits(bits),
            Self::BigInt64 => bits as i64 as f64,
            Self::BigUint64 => bits as f64,
        };
        if number.is_nan() { f64::NAN } else { number }
    }
}

const HALF_INFINITY: u16 = 0x7C00;

/// Rounds in one step. Going by way of an `f32` would round twice.
fn encode_half(number: f64) -> u16 {
    let sign = u16::from(number.is_sign_negative()) << 15;
    if number.is_nan() {
        return HALF_INFINITY | 0x200;
    }
    let exponent = libm::ilogb(number).clamp(-14, 16);
    let significand = libm::ldexp(number.abs(), 10 - exponent).round_ties_even();
    // The significand's leading bit adds one to the exponent, as does a carry out of it.
    sign | ((f64::from((exponent + 14) << 10) + significand) as u16).min(HALF_INFINITY)
}

fn decode_half(bits: u16) -> f64 {
    let fraction = f64::from(bits & 0x3FF);
    let size = match bits >> 10 & 0x1F {
        0 => libm::ldexp(fraction, -24),
        0x1F if fraction == 0.0 => f64::INFINITY,
        0x1F => f64::NAN,
        exponent => libm::ldexp(fraction + 1024.0, i32::from(exponent) - 25),
    };
    if bits >> 15 == 1 { -size } else { size }
}
