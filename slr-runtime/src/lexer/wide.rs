//! Looks at sixteen bytes at a time. The loops are written so that the compiler turns them into
//! SSE2 or NEON, which needs neither `unsafe` nor a second, portable path.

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
