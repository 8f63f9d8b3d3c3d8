//! The format of the built-in lexer's tables. `slr-core` writes it.
//!
//! The DFA reads classes of characters and not bytes, so a Unicode identifier takes two states.

use crate::array::{Array, Matrix};

/// A `#[scan]` function.
pub type ScanFn = fn(&str, &str) -> Option<usize>;

/// One DFA for all modes. State `n` is where a token of mode `n` begins.
///
/// A cell below `states` is the next state. Any other means that the DFA stops, and is `states`
/// plus an [`Outcome`].
#[derive(Clone, Copy, Debug)]
pub struct LexerTables<'a> {
    pub states: usize,
    /// The number of terminals, which is also the terminal of invalid text.
    pub terminals: usize,
    /// By mode and a token's first byte. To stop here is to stop *after* the byte.
    pub first: Matrix<'a>,
    /// By state and byte. To stop here is to stop *before* the byte. Where the bytes of a character
    /// beyond ASCII do not tell, the outcome is [`Outcome::UNDECIDED`].
    pub next: Matrix<'a>,
    /// By state and the class of a character beyond ASCII.
    pub wide: Matrix<'a>,
    /// The first code point of each range beyond ASCII, ascending from 0x80.
    pub wide_starts: Array<'a>,
    /// By range: its class.
    pub wide_classes: Array<'a>,
    /// For each of the last states: bytes on which it leads to itself.
    pub runs: &'a [Run],
    /// The blanks of mode 0.
    pub blanks: Option<&'a Run>,
    pub keywords: Option<Keywords<'a>>,
    pub special_rules: &'a [SpecialRule],
}

impl LexerTables<'_> {
    /// The byte that stands for the end of the text. UTF-8 never has it.
    pub const END_BYTE: usize = 0xff;

    /// What it means to stop in `state`.
    #[inline(always)]
    pub(super) fn outcome(&self, state: usize) -> Outcome {
        Outcome(self.next.get(state, Self::END_BYTE) - self.states)
    }

    /// The state after `character`, if there is one.
    pub(super) fn step(&self, state: usize, character: char) -> Option<usize> {
        let code = character as usize;
        let cell = if character.is_ascii() {
            self.next.get(state, code)
        } else {
            let (mut low, mut count) = (0, self.wide_starts.len());
            while count > 1 {
                let half = count / 2;
                low += if self.wide_starts.get(low + half) <= code { half } else { 0 };
                count -= half;
            }
            self.wide.get(state, self.wide_classes.get(low))
        };
        (cell < self.states).then_some(cell)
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

/// A set of bytes, in a form that tests sixteen at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(16))]
pub struct Run {
    pub(super) ranges: [[[u8; 16]; 2]; Run::RANGES],
}

impl Run {
    pub const RANGES: usize = 4;

    pub const fn new(ranges: [(u8, u8); Self::RANGES]) -> Self {
        let (mut run, mut at) = (Self { ranges: [[[0; 16]; 2]; Self::RANGES] }, 0);
        while at < Self::RANGES {
            let (low, high) = ranges[at];
            run.ranges[at] = [[0x80_u8.wrapping_sub(low); 16], [(high - low) ^ 0x80; 16]];
            at += 1;
        }
        run
    }

    pub fn ranges(&self) -> [(u8, u8); Self::RANGES] {
        self.ranges.map(|[add, most]| {
            let low = 0x80_u8.wrapping_sub(add[0]);
            (low, low + (most[0] ^ 0x80))
        })
    }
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
