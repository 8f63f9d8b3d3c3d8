//! Tests sixteen bytes at once.
//!
//! This is the only `unsafe` code in slr. It touches no pointer. Its one invariant is that the
//! processor has SSE2, which the `cfg` on the module proves.

use core::arch::x86_64::{__m128i, _mm_add_epi8, _mm_and_si128, _mm_cmpgt_epi8, _mm_movemask_epi8};
use core::mem::transmute;

pub(super) const WINDOW: usize = 16;

/// Copies of what moves a range's first byte to `i8::MIN`, and of where that puts its last. SSE2
/// only compares signed bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, align(16))]
pub(super) struct RangeTest([[u8; WINDOW]; 2]);

impl RangeTest {
    pub(super) const fn new((low, high): (u8, u8)) -> Self {
        Self([[0x80_u8.wrapping_sub(low); WINDOW], [(high - low) ^ 0x80; WINDOW]])
    }
}

/// The place of the first byte that is in none of the ranges.
#[allow(unsafe_code)]
#[inline(always)]
pub(super) fn first_outsider(tests: &[RangeTest; 4], window: &[u8; WINDOW]) -> Option<usize> {
    // SAFETY: SSE2 is enabled for the whole target, and any sixteen bytes are an `__m128i`.
    let outsiders = unsafe {
        let window = transmute::<[u8; WINDOW], __m128i>(*window);
        let [a, b, c, d] = transmute::<[RangeTest; 4], [[__m128i; 2]; 4]>(*tests);
        let outside =
            |[shift, last]: [__m128i; 2]| _mm_cmpgt_epi8(_mm_add_epi8(window, shift), last);
        let halves = (_mm_and_si128(outside(a), outside(b)), _mm_and_si128(outside(c), outside(d)));
        _mm_movemask_epi8(_mm_and_si128(halves.0, halves.1))
    };
    (outsiders != 0).then_some(outsiders.trailing_zeros() as usize)
}
