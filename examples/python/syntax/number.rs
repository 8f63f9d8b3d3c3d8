//! The values of numbers.

use std::borrow::Cow;

use super::ast::Constant;

/// As in CPython, which limits them because converting more takes too long.
const MOST_DECIMAL_DIGITS: usize = 4300;

/// The value of a `NUMBER` token.
pub(super) fn decode(text: &str) -> Result<Constant<'static>, &'static str> {
    if let Ok(value) = text.parse() {
        return Ok(Constant::Int(value));
    }
    let text: Cow<'_, str> =
        if text.contains('_') { text.replace('_', "").into() } else { text.into() };
    let float = |text: &str| text.parse().map_err(|_| "this number is malformed");
    let (radix, digits) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &text[2..]),
        [b'0', b'o' | b'O', ..] => (8, &text[2..]),
        [b'0', b'b' | b'B', ..] => (2, &text[2..]),
        [rest @ .., b'j' | b'J'] => return float(&text[..rest.len()]).map(Constant::Imaginary),
        _ if text.contains(['.', 'e', 'E']) => return float(&text).map(Constant::Float),
        _ => (10, &*text),
    };
    match u64::from_str_radix(digits, radix) {
        Ok(value) => Ok(Constant::Int(value)),
        Err(_) if radix == 10 && digits.len() > MOST_DECIMAL_DIGITS => {
            Err("this integer has too many digits; write it in hexadecimal")
        }
        Err(_) => Ok(Constant::BigInt { radix, digits: digits.into() }),
    }
}
