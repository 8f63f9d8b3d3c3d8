//! Adds what tree-sitter's C asks for to the count of Rust's heap.

use std::alloc::{GlobalAlloc, Layout, System, handle_alloc_error};
use std::ffi::c_void;

use slr_bench_harness::heap;

/// Has tree-sitter allocate through the functions below.
///
/// # Safety
///
/// It must hold no memory, and be in use on no other thread.
pub unsafe fn count_tree_sitter() {
    unsafe { tree_sitter::set_allocator(Some(malloc), Some(calloc), Some(realloc), Some(free)) }
}

/// C's `free` is not told the size, so that is kept in front of the block, at `malloc`'s alignment.
const HEADER: usize = 16;

fn with_header(size: usize) -> Layout {
    Layout::from_size_align(size.saturating_add(HEADER), HEADER).expect("the size fits in memory")
}

/// The start of the allocation, and the size that was asked for.
///
/// # Safety
///
/// `block` must be live, and come from [`malloc`].
unsafe fn header(block: *mut c_void) -> (*mut u8, usize) {
    let start = unsafe { block.byte_sub(HEADER) };
    (start.cast(), unsafe { start.cast::<usize>().read() })
}

extern "C" fn malloc(size: usize) -> *mut c_void {
    heap::count(0, size);
    let layout = with_header(size);
    // SAFETY: the layout has the room and the alignment for the header.
    unsafe {
        let start = System.alloc_zeroed(layout);
        if start.is_null() {
            handle_alloc_error(layout);
        }
        start.cast::<usize>().write(size);
        start.add(HEADER).cast()
    }
}

extern "C" fn calloc(count: usize, size: usize) -> *mut c_void {
    malloc(count.saturating_mul(size))
}

unsafe extern "C" fn realloc(old: *mut c_void, size: usize) -> *mut c_void {
    let new = malloc(size);
    if !old.is_null() {
        // SAFETY: C's contract makes `old` a live block of ours, and both are long enough.
        unsafe {
            new.cast::<u8>().copy_from_nonoverlapping(old.cast(), size.min(header(old).1));
            free(old);
        }
    }
    new
}

unsafe extern "C" fn free(block: *mut c_void) {
    if !block.is_null() {
        // SAFETY: C's contract makes `block` a live block of ours, so this is its layout.
        unsafe {
            let (start, size) = header(block);
            heap::count(size, 0);
            System.dealloc(start, with_header(size));
        }
    }
}
