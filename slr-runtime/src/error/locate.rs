//! Turns offsets into lines and columns, only once there is an error.

use super::{Error, ErrorKind, Report};

/// The most characters of a token that a message quotes.
const EXCERPT_LENGTH: usize = 24;

/// Walks through a text once, so that any number of errors in order cost linear time.
pub(crate) struct Locator<'a> {
    text: Option<&'a [u8]>,
    offset: usize,
    line: usize,
    column: usize,
}

impl<'a> Locator<'a> {
    pub(crate) fn new(text: Option<&'a [u8]>) -> Self {
        // Editors give a byte-order mark no column.
        let offset = if text.is_some_and(|text| text.starts_with(b"\xef\xbb\xbf")) { 3 } else { 0 };
        Self { text, offset, line: 1, column: 1 }
    }

    /// Adds the position and the offending text to `error`, which is not before the last one.
    #[cold]
    pub(crate) fn locate<E>(&mut self, mut error: Error<E>) -> Error<E> {
        self.fill_in(&mut error.0.0);
        error
    }

    pub(super) fn position(&mut self, offset: usize) -> Option<(usize, usize)> {
        for &byte in self.text?.get(self.offset..offset).unwrap_or_default() {
            if byte == b'\n' {
                (self.line, self.column) = (self.line + 1, 1);
            } else if byte & 0xc0 != 0x80 {
                self.column += 1;
            }
        }
        self.offset = self.offset.max(offset);
        Some((self.line, self.column))
    }

    fn fill_in(&mut self, report: &mut Report) {
        report.position = self.position(report.span.start);
        if matches!(report.kind, ErrorKind::UnexpectedToken | ErrorKind::InvalidToken)
            && let Some(text) = self.text.and_then(|text| text.get(report.span.clone()))
        {
            let mut characters = text.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
            report.excerpt.extend(characters.by_ref().take(EXCERPT_LENGTH));
            if characters.next().is_some() {
                report.excerpt.push('…');
            }
        }
    }
}
