//! Looks at sixteen bytes at a time. The loops are written so that the compiler turns them into
//! SSE2 or NEON, which needs neither `unsafe` nor a second, portable path.

#[inline(always)]
#[allow(unsafe_code)]
pub(super) fn pass(run: &super::format::Run, bytes: &[u8], mut offset: usize) -> usize {
    use core::arch::x86_64::*;
    while offset < bytes.len().saturating_sub(15) {
        let stops = unsafe {
            let load = |b: &[u8; 16]| core::mem::transmute::<[u8; 16], __m128i>(*b);
            let window = _mm_loadu_si128(bytes.as_ptr().add(offset).cast());
            let out = |[add, most]: &[[u8; 16]; 2]| _mm_cmpgt_epi8(_mm_add_epi8(window, load(add)), load(most));
            let [a, b, c, d] = &run.ranges;
            _mm_movemask_epi8(_mm_and_si128(_mm_and_si128(out(a), out(b)), _mm_and_si128(out(c), out(d))))
        };
        if stops != 0 { return offset + stops.trailing_zeros() as usize; }
        offset += 16;
    }
    offset
}

/// The sixteen bytes from `offset`, with zeros past the end.
#[inline(always)]
pub(super) fn window(bytes: &[u8], offset: usize) -> [u8; 16] {
    let rest = &bytes[offset..];
    match rest.first_chunk() {
        Some(window) => *window,
        None => padded(rest),
    }
}

#[cold]
fn padded(rest: &[u8]) -> [u8; 16] {
    let mut window = [0; 16];
    window[..rest.len()].copy_from_slice(rest);
    window
}
