//! Where long brackets end, and the values of strings.

use slr::Reporter;

use super::ast::Bytes;

/// After `[==[` or `--[==[`: up to `]==]`. No regular expression can match the two counts. If there
/// is no end it takes all that is left, for the action to report.
pub(super) fn rest_of_long(opening: &[u8], rest: &[u8]) -> Option<usize> {
    let closing = closing_bracket(opening.strip_prefix(b"--").unwrap_or(opening));
    let inside = rest.windows(closing.len()).position(|window| window == closing);
    Some(inside.map_or(rest.len(), |inside| inside + closing.len()))
}

/// What is between the long brackets, unless the closing one is missing.
pub(super) fn inside_long(text: &[u8]) -> Option<&[u8]> {
    let (opening, rest) = text.split_at(2 + count_while(&text[1..], |&byte| byte == b'='));
    rest.strip_suffix(&closing_bracket(opening)[..])
}

fn closing_bracket(opening: &[u8]) -> Vec<u8> {
    opening.iter().map(|&byte| if byte == b'[' { b']' } else { byte }).collect()
}

pub(super) fn decode_long(text: &[u8]) -> Option<Bytes<'_>> {
    let inside = inside_long(text)?;
    let mut rest = after_line_break(inside).unwrap_or(inside);
    if !rest.contains(&b'\r') {
        return Some(rest.into());
    }
    let mut bytes = Vec::with_capacity(rest.len());
    while let [first, others @ ..] = rest {
        let (byte, after) = after_line_break(rest).map_or((*first, others), |after| (b'\n', after));
        bytes.push(byte);
        rest = after;
    }
    Some(bytes.into())
}

/// The value of the text between two quotes, which begins at `start`. A bad escape is left out.
pub(super) fn decode_short<'a>(text: &'a [u8], start: usize, report: &Reporter) -> Bytes<'a> {
    if !text.contains(&b'\\') {
        return text.into();
    }
    let (mut bytes, mut rest) = (Vec::with_capacity(text.len()), text);
    while let Some(plain) = rest.iter().position(|&byte| byte == b'\\') {
        bytes.extend_from_slice(&rest[..plain]);
        let escape = &rest[plain + 1..];
        rest = decode_escape(escape, &mut bytes).unwrap_or_else(|| {
            let after = start + text.len() - escape.len();
            report.error(after - 1..after + 1, fault_of_escape(escape[0]));
            &escape[1..]
        });
    }
    bytes.extend_from_slice(rest);
    bytes.into()
}

/// Appends the value of the escape that follows a backslash, and returns the text after it.
fn decode_escape<'a>(escape: &'a [u8], bytes: &mut Vec<u8>) -> Option<&'a [u8]> {
    let (&first, rest) = escape.split_first()?;
    let (byte, rest) = match first {
        b'a' => (0x07, rest),
        b'b' => (0x08, rest),
        b'f' => (0x0c, rest),
        b'n' => (b'\n', rest),
        b'r' => (b'\r', rest),
        b't' => (b'\t', rest),
        b'v' => (0x0b, rest),
        b'\\' | b'"' | b'\'' => (first, rest),
        b'\r' | b'\n' => (b'\n', after_line_break(escape)?),
        b'0'..=b'9' => {
            let (digits, rest) = escape.split_at(count_while(escape, u8::is_ascii_digit).min(3));
            (number(digits, 10)?.try_into().ok()?, rest)
        }
        b'x' => (number(rest.get(..2)?, 16)? as u8, &rest[2..]),
        b'u' => {
            let rest = rest.strip_prefix(b"{")?;
            let (digits, rest) = rest.split_at(count_while(rest, u8::is_ascii_hexdigit));
            push_utf8(number(digits, 16).filter(|&code| code < 1 << 31)?, bytes);
            return rest.strip_prefix(b"}");
        }
        b'z' => return Some(&rest[count_while(rest, |byte| b" \t\r\n\x0b\x0c".contains(byte))..]),
        _ => return None,
    };
    bytes.push(byte);
    Some(rest)
}

fn fault_of_escape(first: u8) -> String {
    match first {
        b'0'..=b'9' => "a decimal escape must be at most 255".into(),
        b'x' => r"`\x` needs two hexadecimal digits".into(),
        b'u' => r"`\u` needs a hexadecimal number in braces, at most 7FFFFFFF".into(),
        _ if first.is_ascii_graphic() => format!(r"unknown escape `\{}`", char::from(first)),
        _ => "unknown escape".into(),
    }
}

fn after_line_break(text: &[u8]) -> Option<&[u8]> {
    match text {
        [b'\r', b'\n', rest @ ..] | [b'\n', b'\r', rest @ ..] | [b'\r' | b'\n', rest @ ..] => {
            Some(rest)
        }
        _ => None,
    }
}

fn count_while(text: &[u8], holds: impl Fn(&u8) -> bool) -> usize {
    text.iter().take_while(|byte| holds(byte)).count()
}

fn number(digits: &[u8], radix: u32) -> Option<u32> {
    u32::from_str_radix(str::from_utf8(digits).ok()?, radix).ok().filter(|_| digits[0] != b'+')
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
