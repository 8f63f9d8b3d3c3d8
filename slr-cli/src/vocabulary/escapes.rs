//! Bytes as text: `\xNN` stands for one byte, and all else for its UTF-8.

/// The byte that `text` begins with an escape for.
fn escape_at(text: &[u8]) -> Option<u8> {
    let &[b'\\', b'x', high, low, ..] = text else { return None };
    let digit = |byte: u8| char::from(byte).to_digit(16);
    Some((digit(high)? << 4 | digit(low)?) as u8)
}

/// `bytes` with an escape for each that is not UTF-8, or that would be taken to begin one.
pub(crate) fn escaped(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for (at, character) in chunk.valid().char_indices() {
            match escape_at(&chunk.valid().as_bytes()[at..]) {
                Some(_) => text += r"\x5c",
                None => text.push(character),
            }
        }
        text.extend(chunk.invalid().iter().map(|byte| format!(r"\x{byte:02x}")));
    }
    text
}

/// The bytes that `text` stands for. For each, and for the end, also where its character or its
/// escape begins.
pub(super) fn unescaped(text: &str) -> (Vec<u8>, Vec<usize>) {
    let (mut bytes, mut offsets, mut at) = (Vec::new(), Vec::new(), 0);
    while let Some(character) = text[at..].chars().next() {
        let rest = &text.as_bytes()[at..];
        let escape = escape_at(rest);
        bytes.extend(escape.as_ref().map_or(&rest[..character.len_utf8()], std::slice::from_ref));
        offsets.resize(bytes.len(), at);
        at += escape.map_or(character.len_utf8(), |_| r"\xNN".len());
    }
    offsets.push(at);
    (bytes, offsets)
}
