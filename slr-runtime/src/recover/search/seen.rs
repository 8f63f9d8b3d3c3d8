//! A hash table for the search, as `alloc` has none and its trees are several times slower here.

use alloc::vec;
use alloc::vec::Vec;

const FIRST_SLOTS: usize = 32;
const FREE: (u64, usize) = (0, usize::MAX);

/// The attempt that came first to each configuration, by fingerprint.
#[derive(Default)]
pub(super) struct Seen {
    /// A power of two of them, and at most half in use.
    slots: Vec<(u64, usize)>,
    count: usize,
}

impl Seen {
    /// The first attempt that came with `fingerprint`, which may be this one.
    #[inline]
    pub(super) fn first(&mut self, fingerprint: u64, attempt: usize) -> usize {
        if 2 * self.count >= self.slots.len() {
            let larger = vec![FREE; FIRST_SLOTS.max(2 * self.slots.len())];
            for old in core::mem::replace(&mut self.slots, larger) {
                if old != FREE {
                    *self.slot(old.0) = old;
                }
            }
        }
        let slot = self.slot(fingerprint);
        if *slot != FREE {
            return slot.1;
        }
        *slot = (fingerprint, attempt);
        self.count += 1;
        attempt
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.slots.truncate(FIRST_SLOTS);
        self.slots.fill(FREE);
        self.count = 0;
    }

    /// The slot that has `fingerprint`, or else where it belongs.
    #[inline]
    fn slot(&mut self, fingerprint: u64) -> &mut (u64, usize) {
        let mask = self.slots.len() - 1;
        let mut index = (fingerprint.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize & mask;
        while self.slots[index] != FREE && self.slots[index].0 != fingerprint {
            index = (index + 1) & mask;
        }
        &mut self.slots[index]
    }
}
