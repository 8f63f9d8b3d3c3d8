//! Finds keywords among names.

use core::ops::Range;

use crate::array::Array;
use crate::source::Context;

/// Literals that a pattern for names matches too, found by a perfect hash after that pattern.
/// This keeps them out of the DFA, which stays small and reads a name as one run.
#[derive(Clone, Copy, Debug)]
pub struct Keywords<'a> {
    /// The terminal of a word that is no keyword.
    pub otherwise: usize,
    pub multiplier: u64,
    /// The hash has this many bits, at least one.
    pub bits: u32,
    /// By [`initial`](Self::initial): a bit for each length that a keyword with it has.
    pub lengths: Array<'a>,
    /// By hash: an index into the arrays below. Empty slots name any keyword.
    pub slots: Array<'a>,
    /// By keyword: its [`key`](Self::key), and then the bits in which a word may differ by case.
    pub keys: &'a [u8],
    /// By keyword: its terminal.
    pub terminals: Array<'a>,
    /// The keywords from this one on are contextual, if any are.
    pub first_contextual: Option<usize>,
}

impl Keywords<'_> {
    /// The longest keyword, in bytes.
    pub const LONGEST: usize = 15;

    pub const INITIALS: usize = 64;

    /// The group of the words that begin with `byte`. No two ASCII letters share one.
    #[inline(always)]
    pub fn initial(byte: u8) -> usize {
        usize::from(byte) % Self::INITIALS
    }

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

    /// The terminal of the word at `span`: a keyword's, or that of the pattern that matched it.
    #[inline(always)]
    pub(super) fn terminal(
        &self,
        bytes: &[u8],
        span: Range<usize>,
        context: &mut impl Context,
    ) -> usize {
        let rest = &bytes[span.start..];
        let length = span.end - span.start;
        // Most names stop here, and so the parser need not wait for their hash.
        if self.lengths.get(Self::initial(rest[0])) >> (length % 16) & 1 == 0 {
            return self.otherwise;
        }
        let key = Self::key(rest.first_chunk().map_or_else(|| padded(rest), |all| *all), length);
        let index = self.slots.get(Self::slot(key, self.multiplier, self.bits));
        let [wanted, case_bits] = self.keys.as_chunks::<16>().0.as_chunks().0[index];
        let found = key | u128::from_le_bytes(case_bits) == u128::from_le_bytes(wanted);
        let is_contextual = self.first_contextual.is_some_and(|first| index >= first);
        if found && (!is_contextual || context.can_take(self.terminals.get(index))) {
            self.terminals.get(index)
        } else {
            self.otherwise
        }
    }

    /// The terminals of the keywords that are longer than `text` and begin with it.
    #[inline(always)]
    pub(super) fn completions(&self, text: &[u8]) -> impl Iterator<Item = usize> {
        let keys = self.keys.as_chunks::<16>().0.as_chunks().0.iter().enumerate();
        keys.filter_map(move |(index, [key, case_bits])| {
            let goes_on = text.len() < usize::from(key[Self::LONGEST])
                && text
                    .iter()
                    .zip(case_bits)
                    .zip(key)
                    .all(|((byte, bits), key)| byte | bits == *key);
            goes_on.then(|| self.terminals.get(index))
        })
    }
}

#[cold]
fn padded(rest: &[u8]) -> [u8; 16] {
    let mut window = [0; 16];
    window[..rest.len()].copy_from_slice(rest);
    window
}
