//! The format of the built-in lexer's tables. `slr-core` writes it.
//!
//! The DFA reads classes of characters and not bytes, so a Unicode identifier takes two states.

use crate::array::{Array, Matrix};

/// A `#[scan]` function.
pub type ScanFn = fn(&str, &str) -> Option<usize>;

/// One DFA for all modes.
///
/// | States | Meaning |
/// |---|---|
/// | [`DEAD`](Self::DEAD) | No token goes on this way |
/// | [`WIDE`](Self::WIDE) | Not a state: the byte is not ASCII, so look its character up |
/// | `FIRST_START + mode` | Where a token begins |
/// | from `first_run` | States with a [`Run`] |
/// | from `first_last` | States with no transition, and so with no row in `next` |
#[derive(Clone, Copy, Debug)]
pub struct LexerTables<'a> {
    /// By mode and a token's first byte: the next state.
    pub first: Matrix<'a>,
    /// By state and class: the next state.
    pub next: Matrix<'a>,
    /// By byte: its class. All that are not ASCII share one, which leads to `DEAD` or `WIDE`.
    pub byte_classes: Array<'a>,
    /// The first code point of each range beyond ASCII, ascending from 0x80.
    pub wide_starts: Array<'a>,
    /// By range: its class.
    pub wide_classes: Array<'a>,
    /// By state: an encoded [`Outcome`].
    pub outcomes: Array<'a>,
    pub first_run: usize,
    pub first_last: usize,
    /// By state, from `first_run`.
    pub runs: &'a [Run],
    pub keywords: Option<Keywords<'a>>,
    pub special_rules: &'a [SpecialRule],
    /// The number of terminals, which is also the terminal of invalid text.
    pub terminals: usize,
}

impl LexerTables<'_> {
    pub const DEAD: usize = 0;
    pub const WIDE: usize = 1;
    pub const FIRST_START: usize = 2;

    #[inline(always)]
    pub(super) fn outcome(&self, state: usize) -> Outcome {
        let code = self.outcomes.get(state);
        match code.checked_sub(self.terminals) {
            None => Outcome::Token(code),
            Some(0) => Outcome::Skip,
            Some(1) => Outcome::Word,
            Some(2) => Outcome::Incomplete,
            Some(special) => Outcome::Special(special - 3),
        }
    }

    /// The state after `character`.
    pub(super) fn step(&self, state: usize, character: char) -> usize {
        if state >= self.first_last {
            return Self::DEAD;
        }
        let code = character as usize;
        if character.is_ascii() {
            return self.next.get(state, self.byte_classes.get(code));
        }
        let (mut low, mut count) = (0, self.wide_starts.len());
        while count > 1 {
            let half = count / 2;
            low += if self.wide_starts.get(low + half) <= code { half } else { 0 };
            count -= half;
        }
        self.next.get(state, self.wide_classes.get(low))
    }
}

/// What it means for the DFA to stop in a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// This terminal.
    Token(usize),
    /// Text to skip.
    Skip,
    /// A match of the pattern that the [`Keywords`] hide in.
    Word,
    /// No match ends here.
    Incomplete,
    /// A match of this [`SpecialRule`].
    Special(usize),
}

impl Outcome {
    pub fn encode(self, terminals: usize) -> usize {
        match self {
            Self::Token(terminal) => terminal,
            Self::Skip => terminals,
            Self::Word => terminals + 1,
            Self::Incomplete => terminals + 2,
            Self::Special(index) => terminals + 3 + index,
        }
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

/// Bytes on which a state leads to itself, so that many can be passed at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    /// Inclusive ranges. Repeat one to fill the array.
    pub ranges: [(u8, u8); Run::RANGES],
}

impl Run {
    pub const RANGES: usize = 4;
}

/// Literals that a pattern for names matches too, found by a perfect hash after that pattern.
/// This keeps them out of the DFA, which stays small and reads a name as one [`Run`].
#[derive(Clone, Copy, Debug)]
pub struct Keywords<'a> {
    /// The terminal of a word that is no keyword.
    pub otherwise: usize,
    pub multiplier: u64,
    /// The hash has this many bits, at least one.
    pub bits: u32,
    /// By hash: an index into the arrays below. Empty slots name any keyword.
    pub slots: Array<'a>,
    /// By keyword: its [`key`](Self::key), and then the bits in which a word may differ by case.
    pub keys: &'a [u8],
    /// By keyword: its terminal.
    pub terminals: Array<'a>,
}

impl Keywords<'_> {
    /// The longest keyword, in bytes.
    pub const LONGEST: usize = 15;

    /// The first `length` bytes of `window` and that length, in one number.
    #[inline(always)]
    pub fn key(window: [u8; 16], length: usize) -> u128 {
        const MASKS: [u128; 17] = {
            let (mut masks, mut length) = ([0; 17], 0);
            while length <= Keywords::LONGEST {
                masks[length] = (1 << (8 * length)) - 1;
                length += 1;
            }
            masks
        };
        let length = length.min(Self::LONGEST + 1);
        u128::from_le_bytes(window) & MASKS[length] | (length as u128) << 120
    }

    /// The slot of `key`, which is the same in either ASCII case.
    #[inline(always)]
    pub fn slot(key: u128, multiplier: u64, bits: u32) -> usize {
        let folded = key | u128::from_le_bytes([0x20; 16]);
        let mixed = (folded as u64).wrapping_add(((folded >> 64) as u64).rotate_left(11));
        (mixed.wrapping_mul(multiplier) >> (64 - bits)) as usize
    }
}
