//! Tests bytes on any processor eight at once, as the lanes of a `u64`.
//!
//! With the top bit of each lane cleared, adding `0x80 - bound` sets that bit in just the lanes that
//! are at least `bound`, and nothing carries into the next lane.

/// Two words, as too many names and strings are longer than one.
pub(super) const WINDOW: usize = 16;

const ONES: u64 = u64::MAX / 0xff;
const TOPS: u64 = 0x80 * ONES;

/// For the part of a range in ASCII, and for that beyond: what to add for each of its two bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct RangeTest([[u64; 2]; 2]);

impl RangeTest {
    pub(super) const fn new((low, high): (u8, u8)) -> Self {
        /// For `bound`, among the 128 bytes from `base` on.
        const fn addend(bound: u64, base: u64) -> u64 {
            0x80_u64.saturating_sub(bound.saturating_sub(base)) * ONES
        }
        let (start, end) = (low as u64, high as u64 + 1);
        Self([[addend(start, 0), addend(end, 0)], [addend(start, 0x80), addend(end, 0x80)]])
    }
}

/// The place of the first byte that is in none of the ranges.
#[inline(always)]
pub(super) fn first_outsider(tests: &[RangeTest; 4], window: &[u8; WINDOW]) -> Option<usize> {
    let both = u128::from_le_bytes(*window);
    let (low, high) = (outsiders(tests, both as u64), outsiders(tests, (both >> 64) as u64));
    let outsiders = u128::from(low) | u128::from(high) << 64;
    (outsiders != 0).then_some(outsiders.trailing_zeros() as usize / 8)
}

/// The top bit of each lane that is in none of the ranges.
#[inline(always)]
fn outsiders(tests: &[RangeTest; 4], word: u64) -> u64 {
    let lanes = word & !TOPS;
    let (mut in_ascii, mut beyond) = (0, 0);
    for RangeTest([lower, upper]) in tests {
        in_ascii |= (lanes + lower[0]) ^ (lanes + lower[1]);
        beyond |= (lanes + upper[0]) ^ (lanes + upper[1]);
    }
    !(in_ascii & !word | beyond & word) & TOPS
}
