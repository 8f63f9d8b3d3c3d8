//! Reads characters from bytes that may not be UTF-8.

pub(crate) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// Whether `byte` ends a line.
#[inline(always)]
pub(crate) fn is_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The character that `bytes` begin with, if they begin with one.
#[inline(never)]
pub(crate) fn first_character(bytes: &[u8]) -> Option<char> {
    let lead = *bytes.first()?;
    let width = match lead {
        0..0x80 => return Some(lead.into()),
        0xc2..0xf5 => lead.leading_ones() as usize,
        _ => return None,
    };
    let mut code = u32::from(lead & 0x7f >> width);
    for &byte in bytes.get(1..width)? {
        code = code << 6 | u32::from(Some(byte ^ 0x80).filter(|&bits| bits < 0x40)?);
    }
    char::from_u32(code).filter(|character| character.len_utf8() == width)
}

/// The characters of `text`, and the bytes that are not UTF-8.
pub(crate) fn characters(mut text: &[u8]) -> impl Iterator<Item = Result<char, u8>> {
    core::iter::from_fn(move || {
        let &first = text.first()?;
        let character = if first.is_ascii() { Some(first.into()) } else { first_character(text) };
        text = text.get(character.map_or(1, char::len_utf8)..)?;
        Some(character.ok_or(first))
    })
}
