//! The values of numerals.

use super::ast::Number;

/// `None` if the numeral is malformed. It begins with a digit, or with a point and a digit.
pub(super) fn decode(text: &[u8]) -> Option<Number> {
    let text = str::from_utf8(text).ok()?;
    match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(digits) if digits.contains(['.', 'p', 'P']) => hex_float(digits).map(Number::Float),
        Some(digits) => hex_integer(digits).map(Number::Integer),
        // A decimal integer that overflows is a float.
        None => text.parse().map(Number::Integer).or(text.parse().map(Number::Float)).ok(),
    }
}

/// A hexadecimal integer that overflows wraps around.
fn hex_integer(digits: &str) -> Option<i64> {
    let append = |value: i64, digit: char| Some(value << 4 | i64::from(digit.to_digit(16)?));
    if digits.is_empty() { None } else { digits.chars().try_fold(0, append) }
}

fn hex_float(text: &str) -> Option<f64> {
    let (digits, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let is_decimal = exponent.trim_start_matches(['+', '-']).bytes().all(|b| b.is_ascii_digit());
    if !is_decimal || whole.is_empty() && fraction.is_empty() {
        return None;
    }
    // As a float, because an exponent may have any number of digits.
    let mut exponent = exponent.parse::<f64>().ok()? - 4.0 * fraction.len() as f64;
    let mut mantissa = 0_u64;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u64::from(digit.to_digit(16)?);
        if mantissa >> 60 == 0 {
            mantissa = mantissa << 4 | digit;
        } else {
            // A digit past a float's precision can still break a tie in rounding.
            mantissa |= u64::from(digit != 0);
            exponent += 4.0;
        }
    }
    // In two steps, as the power alone may be out of range when the product is not.
    let exponent = exponent.clamp(-2000.0, 2000.0) as i32;
    Some(mantissa as f64 * 2_f64.powi(exponent / 2) * 2_f64.powi(exponent - exponent / 2))
}
