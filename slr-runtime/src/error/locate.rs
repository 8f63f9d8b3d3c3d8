//! Turns offsets into lines and columns, only once there is an error.

use alloc::string::String;
use alloc::vec::Vec;

use super::{Error, ErrorKind, Note, Report};
use crate::utf8::{BYTE_ORDER_MARK, characters};

/// The most characters of a token that a message quotes.
const EXCERPT_LENGTH: usize = 24;

/// Walks through a text once, so that any number of errors in order cost linear time.
pub(crate) struct Locator<'a> {
    text: Option<&'a [u8]>,
    cursor: Cursor,
}

/// How far a [`Locator`] has come.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cursor {
    offset: usize,
    /// From 0.
    line: usize,
    column: usize,
}

impl<'a> Locator<'a> {
    pub(crate) fn new(text: Option<&'a [u8]>) -> Self {
        Self { text, cursor: Cursor::default() }
    }

    /// [`locate`](Self::locate) for those who cannot keep hold of the text between errors.
    #[inline]
    pub(crate) fn resume(text: Option<&'a [u8]>, cursor: &mut Cursor, report: &mut Report) {
        let mut locator = Self { text, cursor: *cursor };
        locator.fill_in(report);
        *cursor = locator.cursor;
    }

    /// Adds the position and the offending text to `error`.
    #[cold]
    pub(crate) fn locate<E>(&mut self, mut error: Error<E>) -> Error<E> {
        self.fill_in(error.report_mut());
        error
    }

    /// The same for errors in order, and for their notes, which `render` would each have to seek.
    pub(crate) fn locate_all<E>(text: Option<&'a [u8]>, errors: &mut [Error<E>]) {
        let (mut locator, mut notes) = (Self::new(text), Vec::new());
        for report in errors.iter_mut().map(Error::report_mut) {
            locator.fill_in(report);
            notes.extend(&mut report.notes);
        }
        Self::new(text).locate_notes(notes);
    }

    #[inline]
    fn locate_notes(&mut self, mut notes: Vec<&mut Note>) {
        notes.sort_unstable_by_key(|note| note.span.start);
        for note in notes {
            note.line = self.position(note.span.start).map(|(line, _)| line);
        }
    }

    /// The line and the column of `offset`, from 1.
    pub(super) fn position(&mut self, offset: usize) -> Option<(usize, usize)> {
        let text = self.text?;
        let offset = offset.min(text.len());
        if offset < self.cursor.offset {
            self.cursor = Cursor::default();
        }
        let Cursor { offset: from, line, column } = &mut self.cursor;
        // Editors give a byte-order mark no column.
        let first = if text.starts_with(BYTE_ORDER_MARK) { 3.max(*from) } else { *from };
        let mut line_start = first;
        for at in first..offset {
            if text[at] == b'\n' || text[at] == b'\r' && text.get(at + 1) != Some(&b'\n') {
                (*line, *column, line_start) = (*line + 1, 0, at + 1);
            }
        }
        *column += characters(text.get(line_start..offset).unwrap_or_default()).count();
        *from = offset;
        Some((*line + 1, *column + 1))
    }

    fn fill_in(&mut self, report: &mut Report) {
        report.position = self.position(report.span.start);
        if matches!(report.kind, ErrorKind::UnexpectedToken | ErrorKind::InvalidToken)
            && report.excerpt.is_empty()
            && let Some(text) = self.text.and_then(|text| text.get(report.span.clone()))
        {
            let most = text.len().min(4 * (EXCERPT_LENGTH + 1));
            for (count, character) in characters(&text[..most]).enumerate() {
                if count == EXCERPT_LENGTH {
                    return push_character(&mut report.excerpt, Ok('…'));
                }
                push_character(&mut report.excerpt, character);
            }
        }
    }
}

/// A byte that is no character is written as `\xe9`.
#[inline(never)]
pub(super) fn push_character(out: &mut String, character: Result<char, u8>) {
    let digit = |value: u8| char::from(b"0123456789abcdef"[usize::from(value % 16)]);
    let spelled: &[char] = match character {
        Ok(character) => &[character],
        Err(byte) => &['\\', 'x', digit(byte / 16), digit(byte)],
    };
    spelled.iter().for_each(|&character| out.push(character));
}
