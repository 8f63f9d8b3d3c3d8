//! Passes the bytes of a name, a string or an indentation many at a time. The gain is less in the
//! bytes than in the branch: where a loop over bytes will end cannot be predicted.
//!
//! `--cfg slr_portable` makes x86-64 do as other processors do, so that it can be tested there.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(slr_portable)))]
#[path = "sse2.rs"]
mod window;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(slr_portable))))]
#[path = "words.rs"]
mod window;

use window::{RangeTest, WINDOW, first_outsider};

use crate::glue::cold_path;

/// A set of bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ByteSet {
    ranges: [(u8, u8); Self::RANGES],
    tests: [RangeTest; Self::RANGES],
}

impl ByteSet {
    pub const RANGES: usize = 4;

    /// The bytes in these inclusive ranges. Repeat one to fill the array.
    pub const fn new(ranges: [(u8, u8); Self::RANGES]) -> Self {
        let [a, b, c, d] = ranges;
        let tests = [RangeTest::new(a), RangeTest::new(b), RangeTest::new(c), RangeTest::new(d)];
        Self { ranges, tests }
    }

    /// What it was made from.
    pub fn ranges(&self) -> [(u8, u8); Self::RANGES] {
        self.ranges
    }

    /// Moves `offset` past bytes of the set. It may stop short near the end of `bytes`.
    #[inline(always)]
    pub(super) fn pass(&self, bytes: &[u8], offset: usize) -> usize {
        self.end_in_window(bytes, offset).unwrap_or_else(|| self.pass_long(bytes, offset))
    }

    /// Most runs end in their first window. Inlined, this loop would be set up for them too.
    #[cold]
    #[inline(never)]
    fn pass_long(&self, bytes: &[u8], mut offset: usize) -> usize {
        loop {
            offset += WINDOW;
            if let Some(end) = self.end_in_window(bytes, offset) {
                return end;
            }
        }
    }

    /// Where to stop, unless the window at `offset` has nothing but bytes of the set.
    #[inline(always)]
    fn end_in_window(&self, bytes: &[u8], offset: usize) -> Option<usize> {
        let window = bytes.get(offset..offset.wrapping_add(WINDOW)).and_then(<[u8]>::first_chunk);
        let Some(window) = window else {
            cold_path();
            return Some(offset);
        };
        Some(offset + first_outsider(&self.tests, window)?)
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    #[test]
    fn passes_just_the_bytes_of_the_set() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..3000 {
            let ranges = [(); ByteSet::RANGES].map(|()| {
                let (some, other) = (rng.u8(..), rng.u8(..));
                (
                    *rng.choice(&[0, some, some]).unwrap(),
                    *rng.choice(&[some, some.max(other), 255]).unwrap(),
                )
            });
            let set = ByteSet::new(ranges);
            let bytes: Vec<u8> = (0..rng.usize(..70)).map(|_| rng.u8(..)).collect();
            let start = rng.usize(..=bytes.len());
            let is_in = |byte: &&u8| ranges.iter().any(|(low, high)| (low..=high).contains(byte));
            let end = start + bytes[start..].iter().take_while(is_in).count();
            let passed = set.pass(&bytes, start);
            assert!((start..=end).contains(&passed));
            let may_stop_short = passed + WINDOW > bytes.len();
            assert!(passed == end || may_stop_short, "{ranges:?} {bytes:?} {start}");
        }
    }
}
