//! A file's text, however it was saved, and positions in it.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

/// A range of bytes in [`Source::text`].
pub(crate) type Span = Range<usize>;

/// PostgreSQL's grammar, with its actions, is under 1 MiB.
const MAX_BYTES: u64 = 16 << 20;

/// What Windows-1252 has at 0x80 to 0x9F. Elsewhere it agrees with Latin-1.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// A named text.
pub(crate) struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
    /// Whether some bytes were in no Unicode encoding, and were taken as Windows-1252.
    pub(crate) guessed_encoding: bool,
    line_starts: Vec<usize>,
}

impl Source {
    /// Takes `text` as it is.
    pub(crate) fn new(name: impl Into<String>, text: String) -> Self {
        let after_breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = [0].into_iter().chain(after_breaks).collect();
        Self { name: name.into(), text, guessed_encoding: false, line_starts }
    }

    pub(crate) fn open(path: &Path) -> io::Result<Self> {
        Ok(Self::decode(path.display().to_string(), &read_bytes(File::open(path)?)?))
    }

    /// Leaves `\n` as the only line ending, and no byte-order mark.
    pub(crate) fn decode(name: impl Into<String>, bytes: &[u8]) -> Self {
        let wide = decode_wide(bytes);
        let guessed_encoding = wide.is_none() && str::from_utf8(bytes).is_err();
        let text = wide.unwrap_or_else(|| decode_narrow(bytes));
        // DOS editors end a file with Ctrl-Z.
        let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
        let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
        Self { guessed_encoding, ..Self::new(name, text) }
    }

    /// The name without its folders.
    pub(crate) fn file_name(&self) -> &str {
        self.name.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    /// The number of the line that holds `offset`, from 1.
    pub(crate) fn line_number(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The line and the column of `offset`, both from 1. Columns count characters.
    pub(crate) fn position(&self, offset: usize) -> (usize, usize) {
        let number = self.line_number(offset);
        (number, self.text[self.line_starts[number - 1]..offset].chars().count() + 1)
    }
}

/// All of `reader`, unless that is too much.
pub(crate) fn read_bytes(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if reader.take(MAX_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_BYTES {
        return Err(io::Error::other(format!("it is larger than {} MiB", MAX_BYTES >> 20)));
    }
    Ok(bytes)
}

/// UTF-16 or UTF-32, known by its byte-order mark or by the zero bytes beside ASCII characters.
fn decode_wide(bytes: &[u8]) -> Option<String> {
    let mostly_zero = |parity: usize| {
        bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count() > bytes.len() / 4
    };
    let utf32 = |unit: fn([u8; 4]) -> u32| {
        let units = bytes.as_chunks().0.iter().map(|&chunk| char::from_u32(unit(chunk)));
        units.map(|unit| unit.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().map(|&chunk| unit(chunk)).collect();
        String::from_utf16_lossy(&units)
    };
    match bytes {
        [0xff, 0xfe, 0, 0, ..] => Some(utf32(u32::from_le_bytes)),
        [0, 0, 0xfe, 0xff, ..] => Some(utf32(u32::from_be_bytes)),
        [0xff, 0xfe, ..] => Some(utf16(u16::from_le_bytes)),
        [0xfe, 0xff, ..] => Some(utf16(u16::from_be_bytes)),
        _ if mostly_zero(1) => Some(utf16(u16::from_le_bytes)),
        _ if mostly_zero(0) => Some(utf16(u16::from_be_bytes)),
        _ => None,
    }
}

/// UTF-8 where it is valid, as old files often mix it with Latin-1 comments.
fn decode_narrow(bytes: &[u8]) -> String {
    let legacy = |&byte: &u8| {
        let special = WINDOWS_1252.chars().nth(usize::from(byte & 0x7f));
        special.unwrap_or(char::from(byte))
    };
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(legacy));
    }
    text
}
