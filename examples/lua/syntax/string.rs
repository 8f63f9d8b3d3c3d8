//! Where long brackets and comments end, and the values of strings.

use super::ast::Bytes;
use super::source::original_bytes;

/// After `--`: a long bracket if one opens at once, and otherwise the rest of the line.
pub(super) fn rest_of_comment(_dashes: &str, rest: &str) -> Option<usize> {
    match opening_bracket(rest) {
        Some(opening) => {
            let inside = rest[opening.len()..].find(&closing_bracket(opening))?;
            Some(inside + 2 * opening.len())
        }
        None => Some(rest.find(['\r', '\n']).unwrap_or(rest.len())),
    }
}

/// After `[==[`: up to `]==]`. No regular expression can match the two counts. An unfinished string
/// takes all that is left, for [`decode_long`] to report.
pub(super) fn rest_of_long(opening: &str, rest: &str) -> Option<usize> {
    Some(rest.find(&closing_bracket(opening)).map_or(rest.len(), |inside| inside + opening.len()))
}

fn opening_bracket(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('[')?.trim_start_matches('=').strip_prefix('[')?;
    Some(&text[..text.len() - rest.len()])
}

fn closing_bracket(opening: &str) -> String {
    opening.replace('[', "]")
}

pub(super) fn decode_long(text: &str) -> Result<Bytes<'_>, &'static str> {
    let inside = opening_bracket(text)
        .and_then(|opening| text[opening.len()..].strip_suffix(&closing_bracket(opening)))
        .ok_or("unfinished long string")?;
    let mut rest = after_line_break(inside).unwrap_or(inside);
    if !rest.contains('\r') {
        return Ok(original_bytes(rest));
    }
    let mut bytes = Vec::with_capacity(rest.len());
    while let Some(at) = rest.find(['\r', '\n']) {
        bytes.extend_from_slice(&original_bytes(&rest[..at]));
        bytes.push(b'\n');
        rest = after_line_break(&rest[at..]).unwrap_or_default();
    }
    bytes.extend_from_slice(&original_bytes(rest));
    Ok(bytes.into())
}

pub(super) fn decode_short(text: &str) -> Result<Bytes<'_>, String> {
    let (quote, rest) = text.split_at(1);
    let mut rest = rest.strip_suffix(quote).ok_or("unfinished string")?;
    if !rest.contains('\\') {
        return Ok(original_bytes(rest));
    }
    let mut bytes = Vec::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        bytes.extend_from_slice(&original_bytes(plain));
        // If nothing follows, the backslash escapes what looked like the closing quote.
        let first = escape.chars().next().ok_or("unfinished string")?;
        rest = decode_escape(escape, &mut bytes).ok_or_else(|| match first {
            '0'..='9' => "a decimal escape must be at most 255".into(),
            'x' => r"`\x` needs two hexadecimal digits".into(),
            'u' => r"`\u` needs a hexadecimal number in braces, at most 7FFFFFFF".into(),
            _ => format!(r"unknown escape `\{first}`"),
        })?;
    }
    bytes.extend_from_slice(&original_bytes(rest));
    Ok(bytes.into())
}

/// Appends the value of the escape that follows a backslash, and returns the text after it.
fn decode_escape<'a>(escape: &'a str, bytes: &mut Vec<u8>) -> Option<&'a str> {
    let (first, rest) = escape.split_at_checked(1)?;
    let (byte, rest) = match first.as_bytes()[0] {
        b'a' => (0x07, rest),
        b'b' => (0x08, rest),
        b'f' => (0x0c, rest),
        b'n' => (b'\n', rest),
        b'r' => (b'\r', rest),
        b't' => (b'\t', rest),
        b'v' => (0x0b, rest),
        itself @ (b'\\' | b'"' | b'\'') => (itself, rest),
        b'\r' | b'\n' => (b'\n', after_line_break(escape)?),
        b'0'..=b'9' => {
            let length = escape.bytes().take(3).take_while(u8::is_ascii_digit).count();
            (escape[..length].parse().ok()?, &escape[length..])
        }
        b'x' => (hexadecimal(rest.get(..2)?)? as u8, &rest[2..]),
        b'u' => {
            let (digits, rest) = rest.strip_prefix('{')?.split_once('}')?;
            push_utf8(hexadecimal(digits).filter(|&code| code < 1 << 31)?, bytes);
            return Some(rest);
        }
        b'z' => return Some(rest.trim_start_matches([' ', '\t', '\r', '\n', '\x0b', '\x0c'])),
        _ => return None,
    };
    bytes.push(byte);
    Some(rest)
}

fn after_line_break(text: &str) -> Option<&str> {
    ["\r\n", "\n\r", "\r", "\n"].iter().find_map(|line_break| text.strip_prefix(line_break))
}

fn hexadecimal(digits: &str) -> Option<u32> {
    u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}

/// Lua keeps UTF-8's first definition, of up to six bytes and with surrogates, so `char` won't do.
fn push_utf8(code: u32, bytes: &mut Vec<u8>) {
    if code < 0x80 {
        return bytes.push(code as u8);
    }
    // Each continuation byte holds six bits, and takes one from the first byte.
    let continuations = (code.ilog2() - 1) / 5;
    bytes.push(!(0x7f >> continuations) | (code >> (6 * continuations)) as u8);
    bytes.extend((0..continuations).rev().map(|at| 0x80 | (code >> (6 * at)) as u8 & 0x3f));
}
