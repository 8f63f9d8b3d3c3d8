//! The path that nearly every token takes: one pass of the DFA over bytes, with no way back.

use super::format::{Boundary, Cells, Finding, LexerTables, Lexicon};
use super::{Input, Lexer};
use crate::glue::cold_path;
use crate::utf8::is_break;

/// What the DFA found, and where that ends.
#[derive(Clone, Copy)]
pub(super) struct Match {
    pub(super) finding: Finding,
    pub(super) end: usize,
}

impl<L: Lexicon, I: Input + ?Sized> Lexer<'_, L, I> {
    /// The state in which a token begins here.
    #[inline(always)]
    pub(super) fn first_state(&self) -> usize {
        let mode = if self.has_modes() { self.mode } else { 0 };
        if self.lexicon.tables().has_anchors {
            mode * Boundary::ALL.len() + Boundary::at(self.input.bytes(), self.offset) as usize
        } else {
            mode
        }
    }

    /// Passes any blanks, and returns the cell of `first` for the byte after them, if there is one.
    #[inline(always)]
    pub(super) fn pass_blanks(&mut self) -> Option<usize> {
        let (lexicon, bytes) = (self.lexicon, self.input.bytes());
        let tables = lexicon.tables();
        loop {
            let byte = *bytes.get(self.offset)?;
            let cell = tables.first.get(self.first_state(), byte as usize);
            if cell != tables.cells.stop_after(Finding::BLANK) {
                return Some(cell);
            }
            self.offset += 1;
            // A space is mostly alone, but indentation follows a line break.
            if byte == b' ' {
                continue;
            }
            if tables.layout.is_some() && is_break(&byte) {
                self.scratch.lines.note_break(self.offset);
            }
            if let Some(blanks) = tables.blanks
                && (!self.has_modes() || self.mode == 0)
            {
                self.offset = blanks.pass(bytes, self.offset);
            }
        }
    }

    /// What the DFA finds here, given the `cell` for the first byte. It may be undecided.
    #[inline(always)]
    pub(super) fn match_quickly(&mut self, cell: usize) -> Match {
        let (lexicon, start) = (self.lexicon, self.offset);
        let cells = lexicon.tables().cells;
        if cell >= cells.rows {
            Match { finding: Finding(cell - cells.rows), end: start + 1 }
        } else if !self.has_head_start || self.has_memo && start < self.horizon {
            Match { finding: Finding::UNDECIDED, end: start }
        } else {
            let (cell, end) = lexicon.head_start(cell, self.input.bytes(), start + 1);
            let found = match cell.checked_sub(cells.rows) {
                Some(finding) => Match { finding: Finding(finding), end },
                None => {
                    cold_path();
                    self.run_dfa(cell, end)
                }
            };
            lexicon.count_steps(found.end - start);
            found
        }
    }

    /// Runs the DFA from `state` at the offset `end`, for as long as it can go.
    #[inline(always)]
    fn run_dfa(&mut self, mut state: usize, mut end: usize) -> Match {
        let (lexicon, bytes) = (self.lexicon, self.input.bytes());
        let tables = lexicon.tables();
        let Cells { rows, findings } = tables.cells;
        loop {
            end = tables.pass_loop(state, bytes, end);
            // While the state leads to itself, no lookup has to wait for the one before.
            let (next, row) = tables.next.focus(state);
            let cell = loop {
                if end >= bytes.len() {
                    self.scratch.cut_offs.note_last(self.offset, state);
                    let cell = next.get(row, LexerTables::END_COLUMN);
                    return Match { finding: Finding(cell - rows - findings), end };
                }
                let cell = next.get(row, tables.columns.get(bytes[end] as usize));
                if cell != state {
                    break cell;
                }
                end += 1;
            };
            if cell >= rows + findings {
                return Match { finding: Finding(cell - rows - findings), end };
            } else if cell >= rows {
                return Match { finding: Finding(cell - rows), end: end + 1 };
            }
            (state, end) = (cell, end + 1);
        }
    }
}
