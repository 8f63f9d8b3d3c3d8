//! Passes the bytes of a name, a string or an indentation sixteen at a time. The gain is less in
//! the bytes than in the branch: where a loop over bytes will end cannot be predicted.
//!
//! This is the only `unsafe` code in slr. It touches no pointer. Its one invariant is that the
//! processor has SSE2, which the `cfg` on it proves. Other processors leave these bytes to the DFA.

/// A set of bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(16))]
pub struct ByteSet {
    /// For each range, sixteen copies of what moves its first byte to `i8::MIN`, and sixteen of
    /// where that puts its last. SSE2 only compares signed bytes.
    ranges: [[[u8; 16]; 2]; Self::RANGES],
}

impl ByteSet {
    pub const RANGES: usize = 4;

    /// The bytes in these inclusive ranges. Repeat one to fill the array.
    pub const fn new(ranges: [(u8, u8); Self::RANGES]) -> Self {
        let (mut set, mut at) = (Self { ranges: [[[0; 16]; 2]; Self::RANGES] }, 0);
        while at < Self::RANGES {
            let (low, high) = ranges[at];
            set.ranges[at] = [[0x80_u8.wrapping_sub(low); 16], [(high - low) ^ 0x80; 16]];
            at += 1;
        }
        set
    }

    /// What it was made from.
    pub fn ranges(&self) -> [(u8, u8); Self::RANGES] {
        self.ranges.map(|[shift, last]| {
            let low = 0x80_u8.wrapping_sub(shift[0]);
            (low, low + (last[0] ^ 0x80))
        })
    }

    /// Moves `offset` past bytes of the set. It may stop short near the end of `bytes`.
    #[inline(always)]
    pub(super) fn pass(&self, bytes: &[u8], mut offset: usize) -> usize {
        // In this form the optimiser needs just one comparison.
        while offset <= isize::MAX as usize
            && let Some(window) = bytes.get(offset..offset + 16).and_then(<[u8]>::first_chunk)
        {
            let outsiders = self.outsiders(window);
            if outsiders != 0 {
                return offset + outsiders.trailing_zeros() as usize;
            }
            offset += 16;
        }
        offset
    }

    /// A bit for each byte that is not in the set, from the lowest.
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    #[allow(unsafe_code)]
    #[inline(always)]
    fn outsiders(&self, window: &[u8; 16]) -> u32 {
        use core::arch::x86_64::{
            __m128i, _mm_add_epi8, _mm_and_si128, _mm_cmpgt_epi8, _mm_movemask_epi8,
        };
        use core::mem::transmute;

        // SAFETY: SSE2 is enabled for the whole target, and any sixteen bytes are an `__m128i`.
        unsafe {
            let window = transmute::<[u8; 16], __m128i>(*window);
            let [a, b, c, d] = transmute::<[[[u8; 16]; 2]; 4], [[__m128i; 2]; 4]>(self.ranges);
            let outside =
                |[shift, last]: [__m128i; 2]| _mm_cmpgt_epi8(_mm_add_epi8(window, shift), last);
            let halves =
                (_mm_and_si128(outside(a), outside(b)), _mm_and_si128(outside(c), outside(d)));
            _mm_movemask_epi8(_mm_and_si128(halves.0, halves.1)) as u32
        }
    }

    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    #[inline(always)]
    fn outsiders(&self, _: &[u8; 16]) -> u32 {
        1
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
            assert_eq!(set.ranges(), ranges);

            let bytes: Vec<u8> = (0..rng.usize(..70)).map(|_| rng.u8(..)).collect();
            let start = rng.usize(..=bytes.len());
            let is_in = |byte: &&u8| ranges.iter().any(|(low, high)| (low..=high).contains(byte));
            let end = start + bytes[start..].iter().take_while(is_in).count();
            let passed = set.pass(&bytes, start);
            assert!((start..=end).contains(&passed));
            let may_stop_short = passed + 16 > bytes.len() || !cfg!(target_arch = "x86_64");
            assert!(passed == end || may_stop_short, "{ranges:?} {bytes:?} {start}");
        }
    }
}
