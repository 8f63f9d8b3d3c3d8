//! Finds the phrase that was really left open.
//!
//! A phrase that lacks its closer takes that of the phrase around it, and so on outwards. The
//! parser misses only the last. But each closer that was taken stands further left than the line
//! that it seemed to close.

use alloc::string::String;
use alloc::vec::Vec;

use crate::error::{Error, Note, Report};
use crate::probe::{Probe, StackId, Supposing, Tried, Workspace};
use crate::source::{Checkpoint, Lexeme, Scout, Source};
use crate::stack::{Anchor, Top};
use crate::stepper::Stepper;
use crate::tables::Language;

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
}

impl Indentation {
    /// Sees the stack with `terminal` newly on top.
    pub(crate) fn watch(
        &mut self,
        language: &Language<'_>,
        text: &[u8],
        terminal: usize,
        top: Top<'_>,
    ) {
        if language.pairs.as_ref().is_some_and(|pairs| pairs.closes(terminal)) {
            let mut workspace = Workspace::new();
            let probe = Probe::over(language, top, &mut workspace);
            self.examine(&probe, probe.top(), text, terminal);
        }
    }

    fn examine(
        &mut self,
        probe: &Probe<'_>,
        top: StackId,
        text: &[u8],
        terminal: usize,
    ) -> Option<()> {
        let (language, (closer, _)) = (probe.language, probe.pop(top));
        let pairs = language.pairs.as_ref().filter(|pairs| pairs.closes(terminal))?;
        let before = text.get(..closer.start).filter(|_| closer.length > 0)?;
        let last = before.iter().rfind(|byte| !matches!(byte, b' ' | b'\t'))?;
        let closer_column = column_of_line(text, closer.start).filter(|_| is_break(last))?;

        let opener = pairs.opener(probe, top, terminal)?;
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
        if let Some(column) = column_of_line(text, start)
            && let Some(Suspect { closer_name, culprit, .. }) =
                self.taker(start, column, &report.expected)
            && culprit.length > 0
        {
            let message =
                String::from("by the indentation, it is this that lacks its ") + closer_name;
            report.notes.push(Note::new(culprit.span(), message));
        }
    }
}

fn is_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// How far the line that holds `offset` is indented.
fn column_of_line(text: &[u8], offset: usize) -> Option<usize> {
    let before = text.get(offset.saturating_sub(LONGEST_LINE)..offset)?;
    let line = match before.iter().rposition(is_break) {
        Some(at) => &before[at + 1..],
        None => (before.len() == offset).then_some(before)?,
    };
    let blanks = line.iter().take_while(|byte| matches!(byte, b' ' | b'\t'));
    Some(blanks.fold(0, |column, &byte| if byte == b'\t' { (column | 7) + 1 } else { column + 1 }))
}

/// Adds what indentation shows to an `error` that `parse` found in `text`. That keeps no record of
/// the phrases that it has closed, so this reads the text again from a new `source`.
#[inline(always)]
pub fn blame_indentation<E>(
    language: &Language<'_>,
    start: usize,
    source: &mut impl Source,
    text: &[u8],
    mut error: Error<E>,
) -> Error<E> {
    if language.pairs.is_some() && !error.notes().is_empty() {
        let checkpoint = source.checkpoint();
        read_again(language, start, &mut source.scout(), checkpoint, text, error.report_mut());
    }
    error
}

/// It reads with a probe, which every parser has. A second driver would be quicker, and far larger.
fn read_again(
    language: &Language<'_>,
    start: usize,
    scout: &mut dyn Scout,
    mut checkpoint: Checkpoint,
    text: &[u8],
    report: &mut Report,
) {
    let (mut parser, mut indentation) = (Stepper::new(language, start), Indentation::default());
    let (mut probe, mut stack) = parser.probe();
    loop {
        let (Lexeme { terminal, extent }, next) =
            scout.peek(checkpoint, &mut Supposing(&mut probe, stack));
        // `parse` has come this far, so the work that forks take is bounded.
        let Tried::Shifted(top) = probe.read(stack, terminal, Anchor::of(&extent), usize::MAX)
        else {
            return indentation.blame(text, report);
        };
        indentation.examine(&probe, top, text, terminal);
        (stack, checkpoint) = (compacted(&mut probe, top), next);
    }
}

/// `stack` again, with all else that has been imagined freed once it is the greater part.
fn compacted(probe: &mut Probe<'_>, mut stack: StackId) -> StackId {
    if !probe.is_single(stack) || probe.workspace.links.len() < 2 * probe.height(stack) + 1_000 {
        return stack;
    }
    let mut links = Vec::new();
    while let Some(&link) = probe.link(stack) {
        links.push(link);
        stack = link.below;
    }
    probe.workspace.release((0, 0));
    links.iter().rfold(stack, |below, link| probe.push(below, link.state as usize, link.anchor))
}
