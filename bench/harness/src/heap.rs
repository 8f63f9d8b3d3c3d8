//! Counts the bytes that have been asked for and not yet freed. Spare capacity counts, and the
//! allocator's own overhead does not. The counts are for programs with one thread.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    // Atomic counters would be slow enough to show in the times.
    static LIVE: Cell<usize> = const { Cell::new(0) };
    static PEAK: Cell<usize> = const { Cell::new(0) };
}

/// The bytes in use now.
pub fn live_bytes() -> usize {
    LIVE.get()
}

/// The most bytes that were in use at once during `work`, beyond those in use before.
pub fn peak_bytes(work: impl FnOnce()) -> usize {
    let before = LIVE.get();
    PEAK.set(before);
    work();
    PEAK.get() - before
}

/// Counts a block that changes size. A new one had size 0, and a freed one has.
pub fn count(old_size: usize, new_size: usize) {
    LIVE.set(LIVE.get().wrapping_sub(old_size).wrapping_add(new_size));
    PEAK.set(PEAK.get().max(LIVE.get()));
}

/// The system's allocator, counted. A binary names it as its `#[global_allocator]`.
pub struct Counting;

// SAFETY: every call goes to `System` unchanged, and the counters neither allocate nor panic.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        count(layout.size(), new_size);
        unsafe { System.realloc(pointer, layout, new_size) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(layout.size(), 0);
        unsafe { System.dealloc(pointer, layout) }
    }
}
