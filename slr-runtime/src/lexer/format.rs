//! The format of the built-in lexer's tables. `slr-core` writes it.
//!
//! The DFA reads ASCII by the byte, and other characters by class. So a Unicode identifier takes
//! two states, and not the hundreds that its UTF-8 would. A lexer of bytes sees the whole character
//! too, but then moves on by only one byte.

use super::byte_set::ByteSet;
use super::keywords::Keywords;
use crate::array::{Array, Matrix};
use crate::utf8::{BYTE_ORDER_MARK, first_character};

/// Gives a lexer's tables. In generated code it is a type with no data, so that they are constants
/// even in functions that are not inlined.
pub trait Lexicon: Copy {
    fn tables(&self) -> &LexerTables<'_>;

    /// Runs the DFA from `cell` at the offset `end`, for as long as it has code for that. Returns
    /// where it has got to, and the state there or else the cell that stops after what it found.
    #[inline(always)]
    fn head_start(&self, cell: usize, _bytes: &[u8], end: usize) -> (usize, usize) {
        (cell, end)
    }

    /// Hears how far the DFA has just read, so that tests can see that the total is linear.
    #[inline(always)]
    fn count_steps(&self, _bytes: usize) {}
}

impl Lexicon for &LexerTables<'_> {
    #[inline(always)]
    fn tables(&self) -> &LexerTables<'_> {
        self
    }
}

/// How the cells of the DFA are numbered.
///
/// | Numbers | Meaning |
/// |---|---|
/// | `0..rows` | A state with a row. Those where a token begins come first, by mode and [`Boundary`] |
/// | the next `findings` | A state with no way on: a [`Finding`] that includes this character |
/// | the next `findings` | No state: a finding that ends before this character |
#[derive(Clone, Copy, Debug)]
pub struct Cells {
    pub rows: usize,
    pub findings: usize,
}

impl Cells {
    #[inline(always)]
    pub fn stop_after(self, finding: Finding) -> usize {
        self.rows + finding.0
    }

    #[inline(always)]
    pub fn stop_before(self, finding: Finding) -> usize {
        self.rows + self.findings + finding.0
    }
}

/// One DFA for all modes.
#[derive(Clone, Copy, Debug)]
pub struct LexerTables<'a> {
    pub cells: Cells,
    /// The number of terminals, which is also the terminal of invalid text.
    pub terminals: usize,
    pub reads_bytes: bool,
    /// Whether each mode has a first state for each [`Boundary`], and not just one.
    pub has_anchors: bool,
    /// By first state and a token's first byte. It never stops before that byte.
    pub first: Matrix<'a>,
    /// By byte: its column in `next`.
    pub columns: Array<'a>,
    /// By state and column. Where the bytes of a character beyond ASCII do not tell, it stops with
    /// [`Finding::UNDECIDED`].
    pub next: Matrix<'a>,
    /// The columns of `next` below this are the end of the text and ASCII. The numbers from here up
    /// to `classes` stand for the columns of `wide`.
    pub narrow_classes: usize,
    pub classes: usize,
    /// By state and the class of a character beyond ASCII.
    pub wide: Matrix<'a>,
    /// The first code point of each range beyond ASCII, ascending from 0x80.
    pub wide_starts: Array<'a>,
    /// By range: its column in `wide`.
    pub wide_classes: Array<'a>,
    /// If any pattern looks ahead: by state and the next character's class, what has been matched.
    pub before: Option<Matrix<'a>>,
    /// For each of the last rows: bytes on which its state leads to itself.
    pub loops: &'a [ByteSet],
    /// Bytes that are [`Finding::BLANK`] in mode 0. With layout, they include no line break.
    pub blanks: Option<&'a ByteSet>,
    /// The characters that an attempt may read before it must leave notes for later ones. `None`
    /// if there are no contests, and no attempt can run far past its last match.
    pub patience: Option<usize>,
    /// Whether those notes are needed only by one who reads on after invalid text.
    pub overruns_only_invalid_text: bool,
    pub keywords: Option<Keywords<'a>>,
    pub special_rules: &'a [SpecialRule],
    pub contests: &'a [Contest],
    pub layout: Option<LayoutTables<'a>>,
}

impl LexerTables<'_> {
    /// The column of `next` for the end of the text.
    pub const END_COLUMN: usize = 0;

    /// The code that stands for a byte beyond ASCII that begins no character.
    #[inline(always)]
    pub const fn stray(byte: u8) -> u32 {
        char::MAX as u32 + 1 + (byte & 0x7f) as u32
    }

    /// Moves `offset` past many of the bytes on which `state` leads to itself, if it has many.
    #[inline(always)]
    pub fn pass_loop(&self, state: usize, bytes: &[u8], offset: usize) -> usize {
        match (state + self.loops.len()).checked_sub(self.cells.rows) {
            Some(index) => self.loops[index].pass(bytes, offset),
            None => offset,
        }
    }

    /// The class of the character at `offset`, and how far the DFA moves on it.
    #[inline(always)]
    pub(super) fn class_at(&self, bytes: &[u8], offset: usize) -> (usize, usize) {
        let byte = match bytes.get(offset) {
            None => return (Self::END_COLUMN, 0),
            Some(&byte) if byte.is_ascii() => return (self.columns.get(byte as usize), 1),
            Some(&byte) => byte,
        };
        let character = first_character(&bytes[offset..]);
        let code = character.map_or(Self::stray(byte), u32::from) as usize;
        let (mut low, mut count) = (0, self.wide_starts.len());
        while count > 1 {
            let half = count / 2;
            low += if self.wide_starts.get(low + half) <= code { half } else { 0 };
            count -= half;
        }
        let width = character.filter(|_| !self.reads_bytes).map_or(1, char::len_utf8);
        (self.narrow_classes + self.wide_classes.get(low), width)
    }

    /// The state after a character of `class`, if there is one.
    #[inline(always)]
    pub(super) fn step(&self, state: usize, class: usize) -> Option<usize> {
        let cell = match class.checked_sub(self.narrow_classes) {
            _ if state >= self.cells.rows => return None,
            Some(column) => self.wide.get(state, column),
            None => self.next.get(state, class),
        };
        (cell < self.cells.rows + self.cells.findings).then_some(cell)
    }

    /// What it means to stop in `state`, before a character of `class`.
    #[inline(always)]
    pub(super) fn finding(&self, state: usize, class: usize) -> Finding {
        let Cells { rows, findings } = self.cells;
        Finding(match &self.before {
            _ if state >= rows => state - rows,
            Some(before) => before.get(state, class),
            None => self.next.get(state, Self::END_COLUMN) - rows - findings,
        })
    }

    /// The terminal of a finding that is nothing but a token, valid or not.
    #[inline(always)]
    pub(super) fn plain_token(&self, finding: Finding) -> Option<usize> {
        let terminal = finding.0.wrapping_sub(Finding::token(0).0);
        (terminal <= self.terminals).then_some(terminal)
    }

    #[inline(always)]
    pub(super) fn special_rule(&self, finding: Finding) -> Option<&SpecialRule> {
        self.special_rules.get(finding.0.wrapping_sub(Finding::special(0, self.terminals).0))
    }

    #[inline(always)]
    pub(super) fn contest(&self, finding: Finding) -> Option<&Contest> {
        let first = Finding::special(self.special_rules.len(), self.terminals);
        self.contests.get(finding.0.wrapping_sub(first.0))
    }

    #[inline(always)]
    pub(super) fn is_skip(&self, finding: Finding) -> bool {
        finding == Finding::SKIP
            || self.special_rule(finding).is_some_and(|rule| rule.terminal.is_none())
    }
}

/// What comes before a token, as far as anchors care. Each is also all of those above it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Boundary {
    None,
    LoneCarriageReturn,
    LineFeed,
    StartOfInput,
}

impl Boundary {
    pub const ALL: [Self; 4] =
        [Self::None, Self::LoneCarriageReturn, Self::LineFeed, Self::StartOfInput];

    #[inline(always)]
    pub(super) fn at(bytes: &[u8], offset: usize) -> Self {
        match &bytes[..offset] {
            [] | BYTE_ORDER_MARK => Self::StartOfInput,
            [.., b'\n'] => Self::LineFeed,
            [.., b'\r'] if bytes.get(offset) != Some(&b'\n') => Self::LoneCarriageReturn,
            _ => Self::None,
        }
    }
}

/// What has been matched: one of the constants, then each terminal, then each [`SpecialRule`], and
/// then each [`Contest`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Finding(pub usize);

impl Finding {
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

/// A token or skip that does more than match.
#[derive(Clone, Copy, Debug)]
pub struct SpecialRule {
    /// `None` to skip.
    pub terminal: Option<usize>,
    /// The mode that it belongs to.
    pub mode: usize,
    /// Whether it leaves that mode, and which it then enters.
    pub pops: bool,
    pub pushes: Option<usize>,
    pub scan: Option<Scan>,
    /// For a skip: the index of its action, and whether layout ignores its line breaks.
    pub action: Option<usize>,
    pub continues_line: bool,
}

impl SpecialRule {
    #[inline(always)]
    pub(super) fn changes_mode(&self) -> bool {
        self.pops || self.pushes.is_some()
    }
}

pub type ScanFn<Text> = fn(&Text, &Text) -> Option<usize>;

/// A `#[scan]` function.
#[derive(Clone, Copy, Debug)]
pub enum Scan {
    Text(ScanFn<str>),
    Bytes(ScanFn<[u8]>),
}

/// A match of a contextual token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Contest {
    pub terminal: usize,
    /// What has been matched if the parser can take `terminal`.
    pub taken: Finding,
    /// What else matches the same text. It may be another contest, or undecided.
    pub refused: Finding,
}

/// The tokens that stand for line structure.
#[derive(Clone, Copy, Debug)]
pub struct LayoutTables<'a> {
    pub newline: usize,
    /// Whether `newline` comes only where the parser can take it.
    pub is_contextual: bool,
    /// The terminals that open and close a level, unless indentation is ignored.
    pub indentation: Option<(usize, usize)>,
    /// The pairs of terminals between which there is no layout.
    pub brackets: &'a [(usize, usize)],
    /// By terminal, the invalid one too: [`OPENS`](Self::OPENS) and [`CLOSES`](Self::CLOSES).
    pub roles: Array<'a>,
    /// By byte: 1 if skipped text may begin with it.
    pub begins_skip: Array<'a>,
}

impl LayoutTables<'_> {
    pub const OPENS: usize = 1;
    pub const CLOSES: usize = 2;
}
