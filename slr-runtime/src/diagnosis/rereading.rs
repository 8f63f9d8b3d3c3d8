//! Reads a text again after an error, so that the first reading need keep no record for it.

use super::Indentation;
use crate::driver::parse;
use crate::error::{Error, ErrorKind, Locator};
use crate::glue::present;
use crate::semantics::Semantics;
use crate::source::Source;
use crate::stack::Top;
use crate::tables::Language;

/// Completes an `error` that the driver found in the text of `source`, which is a new one.
/// `language` is not hasty, and `was_hasty` says whether that of the first reading was.
#[inline(always)]
pub fn explain<E>(
    language: &Language<'_>,
    start: usize,
    (source, text): (&mut impl Source, &[u8]),
    mut error: Error<E>,
    was_hasty: bool,
) -> Error<E> {
    if was_hasty && error.kind() == ErrorKind::Action {
        return Locator::new(Some(text)).locate(error);
    } else if !was_hasty && error.notes().is_empty() {
        return error;
    }
    let mut watcher = Watcher { language, text, indentation: Indentation::default() };
    let again = parse(language, start, source, &mut watcher).err();
    if was_hasty {
        error = present(again);
    }
    if language.pairs.is_some() {
        watcher.indentation.blame(text, error.report_mut());
    }
    error
}

/// Runs no action, and sees how each phrase is closed.
struct Watcher<'a> {
    language: &'a Language<'a>,
    text: &'a [u8],
    indentation: Indentation,
}

impl<T, E> Semantics<T, E> for Watcher<'_> {
    #[inline(always)]
    fn shifted(&mut self, terminal: usize, top: Top<'_>) {
        if self.language.pairs.is_some() {
            self.indentation.watch(self.language, self.text, terminal, top);
        }
    }
}
