//! A finite number's digits in the forms that `Number.prototype` offers.

use crate::base::number::number_to_string;

/// Enough digits to write any number exactly.
const ALL_DIGITS: usize = 770;

/// The significant digits of a number's magnitude, and the power of ten of the first.
pub struct Digits {
    pub digits: String,
    pub exponent: i32,
}

impl Digits {
    fn parse(scientific: &str) -> Self {
        let (mantissa, exponent) = scientific.split_once('e').unwrap_or_default();
        Self { digits: mantissa.replace('.', ""), exponent: exponent.parse().unwrap_or(0) }
    }

    /// The fewest digits that tell this number from any other.
    pub fn shortest(number: f64) -> Self {
        // Rust's own shortest form breaks ties differently, so this takes only its length.
        let Self { digits, exponent } = Self::parse(&format!("{:e}", number.abs()));
        let spelled = number_to_string(number.abs()).to_string().replace('.', "");
        Self {
            digits: spelled.trim_start_matches('0').get(..digits.len()).map_or(digits, String::from),
            exponent,
        }
    }

    fn exact(number: f64) -> Self {
        Self::parse(&format!("{:.ALL_DIGITS$e}", number.abs()))
    }

    /// A half rounds up, where Rust's formatting would round to even.
    pub fn rounded(mut self, count: usize) -> Self {
        let rounds_up = self.digits.as_bytes().get(count).is_some_and(|&next| next >= b'5');
        self.digits.truncate(count);
        if rounds_up {
            self.digits.truncate(self.digits.trim_end_matches('9').len());
            let last = self.digits.pop();
            self.exponent += i32::from(last.is_none());
            self.digits.push(last.map_or('1', |last| char::from(last as u8 + 1)));
        }
        Self { digits: format!("{:0<count$}", self.digits), ..self }
    }

    /// With a decimal point, and no exponent.
    pub fn positional(&self) -> String {
        match usize::try_from(self.exponent + 1) {
            Ok(whole) if whole >= self.digits.len() && whole > 0 => format!("{:0<whole$}", self.digits),
            Ok(whole @ 1..) => format!("{}.{}", &self.digits[..whole], &self.digits[whole..]),
            _ => format!("0.{}{}", "0".repeat((-self.exponent - 1) as usize), self.digits),
        }
    }

    fn scientific(&self) -> String {
        let (first, rest) = self.digits.split_at(1);
        format!("{first}{}{rest}e{:+}", if rest.is_empty() { "" } else { "." }, self.exponent)
    }
}

fn sign(number: f64) -> String {
    if number < 0.0 { "-".into() } else { String::new() }
}

pub fn exponential(number: f64, count: Option<usize>) -> String {
    sign(number)
        + &count
            .map_or_else(|| Digits::shortest(number), |count| Digits::exact(number).rounded(count))
            .scientific()
}

pub fn precision(number: f64, count: usize) -> String {
    let digits = Digits::exact(number).rounded(count);
    sign(number)
        + &if (-6..count as i32).contains(&digits.exponent) {
            digits.positional()
        } else {
            digits.scientific()
        }
}

/// The spec leaves the digits to the engine. Like V8, this stops once they tell the number from its neighbours.
pub fn in_radix(number: f64, radix: u32) -> String {
    let magnitude = number.abs();
    let base = f64::from(radix);
    let mut whole = magnitude.floor();
    let mut fraction = magnitude.fract();
    let mut slack = ((magnitude.next_up() - magnitude) / 2.0).max(f64::from_bits(1));
    let mut fraction_digits = Vec::new();
    while fraction >= slack {
        fraction *= base;
        slack *= base;
        let digit = fraction as u32;
        fraction -= f64::from(digit);
        fraction_digits.push(digit);
        if (fraction > 0.5 || fraction == 0.5 && digit % 2 == 1) && fraction + slack > 1.0 {
            while fraction_digits.pop_if(|last| *last + 1 == radix).is_some() {}
            match fraction_digits.last_mut() {
                Some(last) => *last += 1,
                None => whole += 1.0,
            }
            break;
        }
    }
    let mut whole_digits = Vec::new();
    while whole / base >= 2_f64.powi(53) {
        whole /= base;
        whole_digits.push(0);
    }
    loop {
        let digit = whole % base;
        whole_digits.push(digit as u32);
        whole = (whole - digit) / base;
        if whole <= 0.0 {
            break;
        }
    }
    let spell = |&digit: &u32| char::from_digit(digit, radix).unwrap_or('0');
    let point = (!fraction_digits.is_empty()).then_some('.');
    sign(number)
        .chars()
        .chain(whole_digits.iter().rev().map(spell))
        .chain(point)
        .chain(fraction_digits.iter().map(spell))
        .collect()
}
