//! The built-in lexer: longest match over a DFA that was built at compile time.
//!
//! The fast path here runs the DFA until it stops, and expects to be in an accepting state then.
//! Whatever else can happen is left to `fallback`.

mod fallback;
pub(crate) mod format;
pub(crate) mod keywords;
pub(crate) mod run;

use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::Range;

use fallback::Doomed;
use format::{Cells, LexerTables, ModeChange, Outcome, SpecialRule};

use crate::source::{Source, Token};
use crate::tables::END;

/// A token, or text to skip.
pub(crate) struct Piece {
    /// `None` for skipped text.
    pub(crate) terminal: Option<usize>,
    pub(crate) span: Range<usize>,
}

/// Its address must never leave inlined code, not even for a destructor. Only then does the
/// optimiser treat `tables` as the constant that it is, which doubles the speed.
pub struct Lexer<'a> {
    tables: &'a LexerTables<'a>,
    text: &'a str,
    /// Whether some states are doomed, which the fast path would not heed.
    is_careful: bool,
    position: usize,
    mode: usize,
    scratch: &'a mut Scratch,
}

/// What a [`Lexer`] may need to allocate.
#[derive(Default)]
pub struct Scratch {
    outer_modes: Vec<usize>,
    doomed: Doomed,
}

impl Scratch {
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }
}

impl<'a> Lexer<'a> {
    #[inline(always)]
    pub fn new(tables: &'a LexerTables<'a>, text: &'a str, scratch: &'a mut Scratch) -> Self {
        Self { tables, text, is_careful: false, position: 0, mode: 0, scratch }
    }

    /// The next piece after any blanks. At the end of the text it is the terminal 0.
    #[inline(always)]
    pub(crate) fn next_piece(&mut self) -> Piece {
        let tables = self.tables;
        let mode = if tables.special_rules.is_empty() { 0 } else { self.mode };
        let (start, (mut outcome, mut end)) = self.match_quickly(mode);
        let terminal = loop {
            let terminal = outcome.0.wrapping_sub(Outcome::token(0).0);
            let special = outcome.0.wrapping_sub(Outcome::special(0, tables.terminals).0);
            if terminal <= tables.terminals {
                break Some(terminal);
            } else if let (Outcome::WORD, Some(keywords)) = (outcome, &tables.keywords) {
                break Some(keywords.terminal(self.text.as_bytes(), start..end));
            } else if outcome == Outcome::SKIP {
                break None;
            } else if let Some(rule) = tables.special_rules.get(special) {
                break self.apply(rule, start, &mut end);
            } else if start == self.text.len() {
                break Some(END);
            }
            let doomed = &mut self.scratch.doomed;
            (outcome, end) = doomed.longest_match(tables, self.text, mode, start);
            self.is_careful = !doomed.is_empty();
        };
        self.position = end;
        Piece { terminal, span: start..end }
    }

    /// Passes any blanks, and returns where they end, what the DFA finds there and where that ends.
    #[inline(always)]
    fn match_quickly(&self, mode: usize) -> (usize, (Outcome, usize)) {
        let (tables, bytes, mut start) = (self.tables, self.text.as_bytes(), self.position);
        let (first, row) = tables.first.focus(mode);
        while !self.is_careful && start < bytes.len() {
            let byte = bytes[start];
            let cell = first.get(row, byte as usize);
            if cell == tables.cells.stop_after(Outcome::BLANK) {
                start += 1;
                // A space is mostly alone, but indentation follows a line break.
                if let (0, Some(blanks)) = (mode, tables.blanks)
                    && byte != b' '
                {
                    start = blanks.pass(bytes, start);
                }
            } else if cell >= tables.cells.rows {
                return (start, (Outcome(cell - tables.cells.rows), start + 1));
            } else {
                return (start, self.run_dfa(cell, start + 1));
            }
        }
        (start, (Outcome::UNDECIDED, start))
    }

    /// Runs the DFA from `state` at the offset `end`, for as long as it can go.
    #[inline(always)]
    fn run_dfa(&self, mut state: usize, mut end: usize) -> (Outcome, usize) {
        let (tables, bytes) = (self.tables, self.text.as_bytes());
        let Cells { rows, outcomes } = tables.cells;
        loop {
            if state >= rows - tables.runs.len() {
                end = tables.runs[state + tables.runs.len() - rows].pass(bytes, end);
            }
            // While the state leads to itself, no lookup has to wait for the one before.
            let (next, row) = tables.next.focus(state);
            let cell = loop {
                if end >= bytes.len() {
                    return (
                        Outcome(next.get(row, LexerTables::END_COLUMN) - rows - outcomes),
                        end,
                    );
                }
                let cell = next.get(row, tables.columns.get(bytes[end] as usize));
                if cell != state {
                    break cell;
                }
                end += 1;
            };
            if cell >= rows + outcomes {
                return (Outcome(cell - rows - outcomes), end);
            } else if cell >= rows {
                return (Outcome(cell - rows), end + 1);
            }
            (state, end) = (cell, end + 1);
        }
    }

    /// Does what `rule` asks for after its match from `start` to `end`.
    #[inline(always)]
    fn apply(&mut self, rule: &SpecialRule, start: usize, end: &mut usize) -> Option<usize> {
        if let Some(scan) = rule.scan {
            let (matched, rest) = (&self.text[start..*end], &self.text[*end..]);
            let Some(added) = scan(matched, rest).and_then(|length| rest.get(..length)) else {
                *end = self.text.len();
                return Some(self.tables.terminals);
            };
            *end += added.len();
            self.scratch.doomed.advance(self.tables, added);
        }
        match rule.change {
            ModeChange::Stay => {}
            ModeChange::Push(mode) => {
                self.scratch.outer_modes.push(self.mode);
                self.mode = mode;
            }
            ModeChange::Pop => self.mode = self.scratch.outer_modes.pop().unwrap_or(0),
        }
        rule.terminal
    }
}

impl Source for Lexer<'_> {
    type Value = ();
    type Error = Infallible;

    #[inline(always)]
    fn next_token(&mut self) -> Token<(), Infallible> {
        loop {
            if let Piece { terminal: Some(terminal), span } = self.next_piece() {
                return Token { terminal, span, value: Ok(()) };
            }
        }
    }

    #[inline(always)]
    fn text(&self) -> Option<&str> {
        Some(self.text)
    }
}
