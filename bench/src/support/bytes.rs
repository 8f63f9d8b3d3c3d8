//! Classes of bytes, for the contenders that have no lexer.

macro_rules! class {
    (|$byte:ident| $test:expr) => {{
        let mut table = [false; 256];
        let mut index = 0;
        while index < table.len() {
            let $byte = index as u8;
            table[index] = $test;
            index += 1;
        }
        table
    }};
}

#[inline]
pub(crate) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | b'\n')
}

/// A letter, a digit or `_`. A table takes one branch where comparisons take several.
#[inline]
pub(crate) fn is_in_word(byte: u8) -> bool {
    static TABLE: [bool; 256] = class!(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    TABLE[usize::from(byte)]
}

/// Whether a JSON string may hold the byte as it is.
#[inline]
pub(crate) fn is_unescaped(byte: u8) -> bool {
    static TABLE: [bool; 256] = class!(|byte| !matches!(byte, b'"' | b'\\' | ..b' '));
    TABLE[usize::from(byte)]
}

/// The end of the run of bytes of `class` that starts at `position`.
#[inline]
pub(crate) fn end_of_run(text: &str, mut position: usize, class: impl Fn(u8) -> bool) -> usize {
    while text.as_bytes().get(position).is_some_and(|&byte| class(byte)) {
        position += 1;
    }
    position
}

/// The end of the white space and `//` comments that start at `position`.
#[inline]
pub(crate) fn end_of_gap(text: &str, mut position: usize) -> usize {
    loop {
        match text.as_bytes().get(position) {
            Some(&byte) if is_space(byte) => position += 1,
            Some(b'/') if text.as_bytes().get(position + 1) == Some(&b'/') => {
                position = text[position..].find('\n').map_or(text.len(), |it| position + it);
            }
            _ => return position,
        }
    }
}
