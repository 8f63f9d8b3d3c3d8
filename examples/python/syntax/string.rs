//! The values of strings: prefixes, escapes, and the joining of adjacent literals.

use std::borrow::Cow;

use super::ast::{Constant, ExprKind, FStringPart};

type Problem = &'static str;

/// One literal, or several that have been joined.
pub(super) enum Literal<'a> {
    Str(Cow<'a, str>),
    Bytes(Cow<'a, [u8]>),
    Formatted(Vec<FStringPart<'a>>),
}

impl Default for Literal<'_> {
    fn default() -> Self {
        Self::Str("".into())
    }
}

impl<'a> Literal<'a> {
    /// The value of a `STRING` token.
    pub(super) fn decode(token: &'a str) -> Result<Self, Problem> {
        let prefix = token.bytes().take_while(u8::is_ascii_alphabetic);
        let has = |letter: u8| prefix.clone().any(|byte| byte.to_ascii_lowercase() == letter);
        let quoted = &token[prefix.clone().count()..];
        let quotes = if quoted.starts_with("'''") || quoted.starts_with("\"\"\"") { 3 } else { 1 };
        let body = &quoted[quotes..quoted.len() - quotes];

        let escapes = if has(b'b') { Escapes::Bytes } else { Escapes::Text };
        let value = unescape(body, if has(b'r') { Escapes::Raw } else { escapes })?;
        Ok(match value {
            _ if escapes == Escapes::Text => Self::Str(value),
            _ if !body.is_ascii() => return Err("bytes can hold only ASCII characters"),
            Cow::Borrowed(text) => Self::Bytes(text.as_bytes().into()),
            Cow::Owned(text) => Self::Bytes(text.chars().map(|byte| byte as u8).collect()),
        })
    }

    /// Adds the literal that is written next.
    pub(super) fn append(&mut self, next: Self) -> Result<(), Problem> {
        match (&mut *self, next) {
            (Self::Bytes(bytes), Self::Bytes(more)) => bytes.to_mut().extend_from_slice(&more),
            (Self::Bytes(_), _) | (_, Self::Bytes(_)) => {
                return Err("bytes and strings cannot be joined");
            }
            (Self::Str(text), Self::Str(more)) => text.to_mut().push_str(&more),
            (Self::Str(text), Self::Formatted(mut more)) => {
                more.insert(0, FStringPart::Text(std::mem::take(text)));
                *self = Self::Formatted(more);
            }
            (Self::Formatted(parts), Self::Str(more)) => parts.push(FStringPart::Text(more)),
            (Self::Formatted(parts), Self::Formatted(more)) => parts.extend(more),
        }
        Ok(())
    }

    pub(super) fn into_expr(self) -> ExprKind<'a> {
        match self {
            Self::Str(text) => ExprKind::Constant(Constant::Str(text)),
            Self::Bytes(bytes) => ExprKind::Constant(Constant::Bytes(bytes)),
            Self::Formatted(parts) => ExprKind::JoinedStr(joined(parts)),
        }
    }
}

/// The same parts, with no text that is empty or next to another.
fn joined(mut parts: Vec<FStringPart<'_>>) -> Vec<FStringPart<'_>> {
    parts.retain(|part| !matches!(part, FStringPart::Text(text) if text.is_empty()));
    parts.dedup_by(|next, kept| match (kept, next) {
        (FStringPart::Text(text), FStringPart::Text(more)) => {
            text.to_mut().push_str(more);
            true
        }
        _ => false,
    });
    parts
}

/// The parts of a field's format. As in CPython, formats nest at most two deep, which also bounds
/// the recursion here and when they are dropped.
pub(super) fn format(parts: Vec<FStringPart<'_>>) -> Result<Vec<FStringPart<'_>>, Problem> {
    fn depth(parts: &[FStringPart<'_>]) -> usize {
        let depths = parts.iter().map(|part| match part {
            FStringPart::Text(_) => 0,
            FStringPart::Field(field) => 1 + field.format.as_deref().map_or(0, depth),
        });
        depths.max().unwrap_or(0)
    }
    if depth(&parts) > 2 { Err("these formats nest too deeply") } else { Ok(joined(parts)) }
}

/// The text of a format, in an f-string that `quote` closes. The lexer has one mode for all formats,
/// so it reads on past that quote, and past the end of the line.
pub(super) fn format_text<'a>(text: &'a str, quote: &str) -> Result<&'a str, Problem> {
    let mut characters = text.char_indices();
    while let Some((at, character)) = characters.next() {
        match character {
            '\\' if text[at..].starts_with("\\\r\n") => _ = characters.nth(1),
            '\\' => _ = characters.next(),
            '\r' | '\n' if quote.len() == 1 && text[at..].trim().is_empty() => {
                return Ok(&text[..at]);
            }
            '\r' | '\n' if quote.len() == 1 => return Err("this format needs a `}` on its line"),
            '"' | '\'' if text[at..].starts_with(quote) => {
                return Err("this format needs a `}` before the string ends");
            }
            _ => {}
        }
    }
    Ok(text)
}

/// What a backslash means.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Escapes {
    Raw,
    Text,
    /// Each character of the value stands for one byte.
    Bytes,
}

/// Decodes the escapes in `body`, and makes each line break a `\n`.
pub(super) fn unescape(body: &str, escapes: Escapes) -> Result<Cow<'_, str>, Problem> {
    let is_special = |byte: u8| (byte == b'\\') | (byte == b'\r') | (byte == 0);
    // Unlike `any`, this has no early exit, and so is vectorised.
    if !body.bytes().fold(false, |found, byte| found | is_special(byte)) {
        return Ok(body.into());
    }
    let (mut value, mut rest) = (String::with_capacity(body.len()), body);
    while let Some(at) = rest.bytes().position(is_special) {
        value.push_str(&rest[..at]);
        let (special, after) = (rest.as_bytes()[at], &rest[at + 1..]);
        rest = match special {
            0 => return Err("source code cannot hold a NUL character; write `\\0`"),
            b'\r' => {
                value.push('\n');
                after.strip_prefix('\n').unwrap_or(after)
            }
            _ => {
                let (character, length) = escape(after, escapes)?;
                value.extend(character);
                &after[length..]
            }
        };
    }
    value.push_str(rest);
    Ok(value.into())
}

/// What a backslash before `text` stands for, and how many bytes of `text` belong to it.
fn escape(text: &str, escapes: Escapes) -> Result<(Option<char>, usize), Problem> {
    let hexadecimal = |digits: usize, problem: Problem| {
        let code = text.get(1..=digits).filter(|code| !code.starts_with('+'));
        match code.and_then(|code| u32::from_str_radix(code, 16).ok()).ok_or(problem)? {
            0x11_0000.. => Err("this escape is past the last Unicode character"),
            code => Ok((char::from_u32(code).or(Some(char::REPLACEMENT_CHARACTER)), 1 + digits)),
        }
    };
    let (single, kept) = (|character| Ok((Some(character), 1)), Ok((Some('\\'), 0)));
    match text.as_bytes() {
        _ if escapes == Escapes::Raw => kept,
        [b'\r', b'\n', ..] => Ok((None, 2)),
        [b'\r' | b'\n', ..] => Ok((None, 1)),
        [byte @ (b'\\' | b'\'' | b'"'), ..] => single(char::from(*byte)),
        [b'a', ..] => single('\x07'),
        [b'b', ..] => single('\x08'),
        [b'f', ..] => single('\x0c'),
        [b'n', ..] => single('\n'),
        [b'r', ..] => single('\r'),
        [b't', ..] => single('\t'),
        [b'v', ..] => single('\x0b'),
        [b'0'..=b'7', ..] => {
            let digits = text.bytes().take(3).map_while(|byte| char::from(byte).to_digit(8));
            let code = digits.clone().fold(0, |code, digit| code * 8 + digit);
            Ok((char::from_u32(code), digits.count()))
        }
        [b'x', ..] => hexadecimal(2, "`\\x` needs two hexadecimal digits"),
        _ if escapes == Escapes::Bytes => kept,
        [b'u', ..] => hexadecimal(4, "`\\u` needs four hexadecimal digits"),
        [b'U', ..] => hexadecimal(8, "`\\U` needs eight hexadecimal digits"),
        [b'N', ..] if !begins_with_character_name(&text[1..]) => {
            Err("`\\N` needs the name of a character in braces")
        }
        _ => kept,
    }
}

fn begins_with_character_name(text: &str) -> bool {
    let Some(name) = text.strip_prefix('{') else { return false };
    let rest = name.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == ' ' || c == '-');
    rest.len() < name.len() && rest.starts_with('}')
}
