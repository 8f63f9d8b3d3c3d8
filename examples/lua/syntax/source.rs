//! From a file's bytes to the text that the parser reads, and back.
//!
//! Lua allows any bytes in strings and comments, but a parser reads `&str`. So a byte that is not
//! UTF-8 is replaced by a *stand-in*, one of the last 128 private-use characters.

use super::ast::Bytes;

const STAND_IN_BASE: u32 = 0x10_ff00;

/// The text of a file. As in Lua, a byte-order mark is dropped, and then a first line that begins
/// with `#`. That line's break stays, so that lines keep their numbers.
pub(crate) fn source_text(file: &[u8]) -> String {
    let mut bytes = file.strip_prefix("\u{feff}".as_bytes()).unwrap_or(file);
    if bytes.starts_with(b"#") {
        bytes = &bytes[bytes.iter().take_while(|&&byte| byte != b'\n').count()..];
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            // What would be taken for a stand-in, or skipped as a second mark, is spelled in bytes.
            if stands_for(character).is_some() || character == '\u{feff}' {
                text.extend(character.to_string().bytes().filter_map(stand_in));
            } else {
                text.push(character);
            }
        }
        text.extend(chunk.invalid().iter().copied().filter_map(stand_in));
    }
    text
}

/// The bytes of the file that a part of its text came from.
pub(super) fn original_bytes(text: &str) -> Bytes<'_> {
    if text.is_ascii() || !text.contains(|character| stands_for(character).is_some()) {
        return text.as_bytes().into();
    }
    let mut bytes = Vec::with_capacity(text.len());
    for character in text.chars() {
        match stands_for(character) {
            Some(byte) => bytes.push(byte),
            None => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
    bytes.into()
}

fn stand_in(byte: u8) -> Option<char> {
    char::from_u32(STAND_IN_BASE + u32::from(byte))
}

fn stands_for(character: char) -> Option<u8> {
    let byte = u8::try_from(u32::from(character).checked_sub(STAND_IN_BASE)?).ok()?;
    (!byte.is_ascii()).then_some(byte)
}
