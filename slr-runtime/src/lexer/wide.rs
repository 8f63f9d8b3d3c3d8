//! Looks at sixteen bytes at a time. The loops are written so that the compiler turns them into
//! SSE2 or NEON, which needs neither `unsafe` nor a second, portable path.

use super::format::Run;

/// The offset of the first byte from `offset` on that is not in `run`.
#[inline(always)]
pub(super) fn pass(run: &Run, bytes: &[u8], mut offset: usize) -> usize {
    while let Some(window) = bytes.get(offset..offset + 16) {
        let mut stops = [0_u8; 16];
        let mut at = 0;
        while at < 16 {
            stops[at] = if contains(run, window[at]) { 0 } else { 0xff };
            at += 1;
        }
        let stops = u128::from_le_bytes(stops);
        if stops != 0 {
            return offset + stops.trailing_zeros() as usize / 8;
        }
        offset += 16;
    }
    while offset < bytes.len() && contains(run, bytes[offset]) {
        offset += 1;
    }
    offset
}

#[inline(always)]
fn contains(run: &Run, byte: u8) -> bool {
    let within = |(low, high): (u8, u8)| byte.wrapping_sub(low) <= high.wrapping_sub(low);
    let [a, b, c, d] = run.ranges;
    within(a) | within(b) | within(c) | within(d)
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
