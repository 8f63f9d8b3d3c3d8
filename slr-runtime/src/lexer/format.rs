//! The format of the built-in lexer's tables. `slr-core` writes it.
//!
//! The DFA reads ASCII by the byte, and other characters by class. So a Unicode identifier takes
//! two states, and not the hundreds that its UTF-8 would.

use super::keywords::Keywords;
use super::run::Run;
use crate::array::{Array, Matrix};

/// A `#[scan]` function.
pub type ScanFn = fn(&str, &str) -> Option<usize>;

/// How the cells of the DFA are numbered.
///
/// | Numbers | Meaning |
/// |---|---|
/// | `0..rows` | A state with a row; state `n` is where a token of mode `n` begins |
/// | the next `outcomes` | A state with no way on: an [`Outcome`] that includes this character |
/// | the next `outcomes` | No state: an outcome that ends before this character |
#[derive(Clone, Copy, Debug)]
pub struct Cells {
    pub rows: usize,
    pub outcomes: usize,
}

impl Cells {
    #[inline(always)]
    pub fn stop_after(self, outcome: Outcome) -> usize {
        self.rows + outcome.0
    }

    #[inline(always)]
    pub fn stop_before(self, outcome: Outcome) -> usize {
        self.rows + self.outcomes + outcome.0
    }
}

/// One DFA for all modes.
#[derive(Clone, Copy, Debug)]
pub struct LexerTables<'a> {
    pub cells: Cells,
    /// The number of terminals, which is also the terminal of invalid text.
    pub terminals: usize,
    /// By mode and a token's first byte. It never stops before that byte.
    pub first: Matrix<'a>,
    /// By byte: its column in `next`.
    pub columns: Array<'a>,
    /// By state and column. Where the bytes of a character beyond ASCII do not tell, it stops with
    /// [`Outcome::UNDECIDED`].
    pub next: Matrix<'a>,
    /// By state and the class of a character beyond ASCII.
    pub wide: Matrix<'a>,
    /// The first code point of each range beyond ASCII, ascending from 0x80.
    pub wide_starts: Array<'a>,
    /// By range: its class.
    pub wide_classes: Array<'a>,
    /// For each of the last rows: bytes on which its state leads to itself.
    pub runs: &'a [Run],
    /// Bytes that are [`Outcome::BLANK`] in mode 0.
    pub blanks: Option<&'a Run>,
    pub keywords: Option<Keywords<'a>>,
    pub special_rules: &'a [SpecialRule],
}

impl LexerTables<'_> {
    /// The column of `next` for the end of the text.
    pub const END_COLUMN: usize = 0;

    /// What it means to stop in `state`.
    pub(super) fn outcome(&self, state: usize) -> Outcome {
        let Cells { rows, outcomes } = self.cells;
        Outcome(if state < rows {
            self.next.look_up(state, Self::END_COLUMN) - rows - outcomes
        } else {
            state - rows
        })
    }

    /// The state after `character`, if there is one.
    pub(super) fn step(&self, state: usize, character: char) -> Option<usize> {
        let code = character as usize;
        let cell = if state >= self.cells.rows {
            return None;
        } else if character.is_ascii() {
            self.next.look_up(state, self.columns.get(code))
        } else {
            let (mut low, mut count) = (0, self.wide_starts.len());
            while count > 1 {
                let half = count / 2;
                low += if self.wide_starts.get(low + half) <= code { half } else { 0 };
                count -= half;
            }
            self.wide.look_up(state, self.wide_classes.get(low))
        };
        (cell < self.cells.rows + self.cells.outcomes).then_some(cell)
    }
}

/// What has been matched: one of the constants, then each terminal, then each [`SpecialRule`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outcome(pub usize);

impl Outcome {
    /// Nothing, or nothing yet.
    pub const UNDECIDED: Self = Self(0);
    /// Text to skip.
    pub const SKIP: Self = Self(1);
    /// A byte of white space, which can be skipped without regard to what follows.
    pub const BLANK: Self = Self(2);
    /// The pattern that the [`Keywords`] hide in.
    pub const WORD: Self = Self(3);

    #[inline(always)]
    pub const fn token(terminal: usize) -> Self {
        Self(4 + terminal)
    }

    /// `terminals` does not count the one for invalid text.
    #[inline(always)]
    pub const fn special(rule: usize, terminals: usize) -> Self {
        Self::token(terminals + 1 + rule)
    }
}

/// A token or skip that changes the mode, or has a `#[scan]` function.
#[derive(Clone, Copy, Debug)]
pub struct SpecialRule {
    /// `None` to skip.
    pub terminal: Option<usize>,
    pub change: ModeChange,
    pub scan: Option<ScanFn>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ModeChange {
    #[default]
    Stay,
    Push(usize),
    Pop,
}
