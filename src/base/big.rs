//! Arithmetic on huge integers, cut into pieces with a checkpoint before each, so that a limit can stop it.

use num_bigint::BigUint;
use num_traits::{Euclid, One, Zero};

use super::meter::{Checkpoint, Stopped};

/// Any operation on integers of this size takes milliseconds.
const PIECE_BITS: u64 = 1 << 17;
/// With one side this small, multiplying or dividing is linear.
const SMALL_BITS: u64 = 1 << 9;

/// The bits from this position up, and those below it.
fn split(integer: &BigUint, position: u64) -> (BigUint, BigUint) {
    let high = integer >> position;
    let low = integer - (&high << position);
    (high, low)
}

/// Karatsuba's method.
pub fn multiply(x: &BigUint, y: &BigUint, checkpoint: Checkpoint) -> Result<BigUint, Stopped> {
    let (long, short) = if x.bits() < y.bits() { (y, x) } else { (x, y) };
    if long.bits() <= 8 * PIECE_BITS || short.bits() <= SMALL_BITS {
        checkpoint(0)?;
        return Ok(x * y);
    }
    let half = long.bits() / 2;
    let (long_high, long_low) = split(long, half);
    if short.bits() <= half {
        return Ok(
            (multiply(&long_high, short, checkpoint)? << half) + multiply(&long_low, short, checkpoint)?
        );
    }
    let (short_high, short_low) = split(short, half);
    let high = multiply(&long_high, &short_high, checkpoint)?;
    let low = multiply(&long_low, &short_low, checkpoint)?;
    let middle = multiply(&(long_high + long_low), &(short_high + short_low), checkpoint)? - &high - &low;
    Ok((((high << half) + middle) << half) + low)
}

/// The quotient and the remainder. The divisor is not zero.
pub fn divide(x: &BigUint, y: &BigUint, checkpoint: Checkpoint) -> Result<(BigUint, BigUint), Stopped> {
    const GUARD_BITS: u64 = 64;
    if x.bits() <= PIECE_BITS || y.bits() <= SMALL_BITS || x < y {
        checkpoint(0)?;
        return Ok(x.div_rem_euclid(y));
    }
    let quotient_bits = x.bits() - y.bits();
    if let Some(unneeded @ 1..) = y.bits().checked_sub(quotient_bits + GUARD_BITS) {
        // The divisor's top bits alone give the quotient, or one more.
        let (quotient, _) = divide(&(x >> unneeded), &(y >> unneeded), checkpoint)?;
        let product = multiply(&quotient, y, checkpoint)?;
        return Ok(if product > *x { (quotient - 1_u8, x + y - product) } else { (quotient, x - product) });
    }
    let half = quotient_bits / 2;
    let (high, low) = split(x, half);
    let (high_quotient, carried) = divide(&high, y, checkpoint)?;
    let (low_quotient, remainder) = divide(&((carried << half) + low), y, checkpoint)?;
    Ok(((high_quotient << half) + low_quotient, remainder))
}

pub fn power(base: &BigUint, exponent: u64, checkpoint: Checkpoint) -> Result<BigUint, Stopped> {
    // Factors of two are only a shift.
    let twos = base.trailing_zeros().unwrap_or(0);
    let odd = base >> twos;
    let mut result = BigUint::one();
    for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
        result = multiply(&result, &result, checkpoint)?;
        if exponent >> bit & 1 == 1 {
            result = multiply(&result, &odd, checkpoint)?;
        }
    }
    Ok(result << (twos * exponent))
}

pub fn to_digits(integer: &BigUint, radix: u32, checkpoint: Checkpoint) -> Result<String, Stopped> {
    if integer.bits() <= PIECE_BITS || radix.is_power_of_two() {
        return Ok(integer.to_str_radix(radix));
    }
    let low_count = (integer.bits() as f64 / f64::from(radix).log2()) as usize / 2;
    let (high, low) = divide(integer, &power(&radix.into(), low_count as u64, checkpoint)?, checkpoint)?;
    let low_digits = to_digits(&low, radix, checkpoint)?;
    Ok(to_digits(&high, radix, checkpoint)? + &"0".repeat(low_count - low_digits.len()) + &low_digits)
}

/// The digits are valid in the radix.
pub fn from_digits(digits: &[u8], radix: u32, checkpoint: Checkpoint) -> Result<BigUint, Stopped> {
    if digits.len() as u64 <= PIECE_BITS / 4 || radix.is_power_of_two() {
        return Ok(BigUint::parse_bytes(digits, radix).unwrap_or_else(BigUint::zero));
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    let scale = power(&radix.into(), low.len() as u64, checkpoint)?;
    Ok(multiply(&from_digits(high, radix, checkpoint)?, &scale, checkpoint)?
        + from_digits(low, radix, checkpoint)?)
}
