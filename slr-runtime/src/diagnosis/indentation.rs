//! Finds the phrase that was really left open.
//!
//! A phrase that lacks its closer takes that of the phrase around it, and so on outwards. The
//! parser misses only the last. But each closer that was taken stands further left than the line
//! that it seemed to close.

use alloc::vec::Vec;

use crate::error::Report;
use crate::probe::{Probe, Workspace};
use crate::stack::{Anchor, Top};
use crate::tables::Language;
use crate::utf8::is_break;

/// A line that began longer ago than this, in bytes, has no indentation worth the search.
const LONGEST_LINE: usize = 1_000;
/// The most suspects that one error looks at.
const MOST_SUSPECTS: usize = 64;

/// A phrase whose closer begins a line, and is indented less than the line of its opener.
struct Suspect {
    start: usize,
    closer_column: usize,
    closer_name: &'static str,
    /// The opener of the innermost of the phrases that each took the closer of the next.
    culprit: Anchor,
}

/// Watches a parse for suspects.
#[derive(Default)]
pub(crate) struct Indentation {
    /// In the order that they closed.
    suspects: Vec<Suspect>,
    /// It stays empty, as probes here only look at the stack.
    workspace: Workspace,
}

impl Indentation {
    /// Sees the stack with `terminal` newly on top.
    #[inline]
    pub(crate) fn watch(
        &mut self,
        language: &Language<'_>,
        text: &[u8],
        terminal: usize,
        top: Top<'_>,
    ) {
        if language.pairs.as_ref().is_some_and(|pairs| pairs.closes(terminal)) {
            self.examine(language, text, terminal, top);
        }
    }

    fn examine(
        &mut self,
        language: &Language<'_>,
        text: &[u8],
        terminal: usize,
        top: Top<'_>,
    ) -> Option<()> {
        let closer = top.entries().last()?.anchor();
        let before = text.get(..closer.start).filter(|_| closer.length > 0)?;
        before.iter().rfind(|byte| !matches!(byte, b' ' | b'\t')).filter(|last| is_break(last))?;
        let closer_column = column_of_line(text, closer.start)?;

        let probe = Probe::over(language, top, &mut self.workspace);
        let opener = language.pairs.as_ref()?.opener(&probe, probe.top(), terminal)?;
        let column = column_of_line(text, opener.start).filter(|&column| column > closer_column)?;
        let closer_name = language.names[terminal];
        let taker = self.taker(opener.start, column, &[closer_name]);
        let culprit = taker.map_or(opener, |taker| taker.culprit);
        self.suspects.push(Suspect { start: opener.start, closer_column, closer_name, culprit });
        Some(())
    }

    /// What took the closer of the phrase that opens at `start`, on a line indented to `column`.
    /// That closer has one of these `names`.
    fn taker(&self, start: usize, column: usize, names: &[&str]) -> Option<&Suspect> {
        let inside = self.suspects.iter().rev().take_while(|suspect| suspect.start > start);
        (inside.take(MOST_SUSPECTS))
            .find(|suspect| suspect.closer_column <= column && names.contains(&suspect.closer_name))
    }

    /// Adds a note to `report` if the phrase of its first note has had its closer taken.
    pub(crate) fn blame(&self, text: &[u8], report: &mut Report) {
        let Some(start) = report.notes.first().map(|note| note.span().start) else { return };
        if self.suspects.last().is_some_and(|last| last.start > start)
            && let Some(column) = column_of_line(text, start)
            && let Some(Suspect { closer_name, culprit, .. }) =
                self.taker(start, column, &report.expected)
            && culprit.length > 0
        {
            let message = ["by the indentation, it is this that lacks its ", closer_name];
            report.add_note(culprit.span(), message);
        }
    }
}

/// How far the line that holds `offset` is indented.
#[inline(never)]
fn column_of_line(text: &[u8], offset: usize) -> Option<usize> {
    let before = text.get(offset.saturating_sub(LONGEST_LINE)..offset)?;
    let line = match before.iter().rposition(is_break) {
        Some(at) => &before[at + 1..],
        None => (before.len() == offset).then_some(before)?,
    };
    let blanks = line.iter().take_while(|byte| matches!(byte, b' ' | b'\t'));
    Some(blanks.fold(0, |column, &byte| if byte == b'\t' { (column | 7) + 1 } else { column + 1 }))
}
