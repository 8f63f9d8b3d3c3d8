//! Where a stack keeps its entries: in a vector, or for the driver at first on the call stack, so
//! that a short input needs no allocation for them.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::take;
use core::ops::{Deref, DerefMut};

use super::Entry;
use crate::glue::present;

pub(crate) trait Room: DerefMut<Target = [Entry]> {
    /// Makes more entries, up to `max_depth`, and keeps what the old ones hold.
    fn grow(&mut self, max_depth: usize);
}

impl Room for Vec<Entry> {
    #[cold]
    fn grow(&mut self, max_depth: usize) {
        self.resize((self.len() * 2).max(64).min(max_depth), Entry::default());
    }
}

/// A slice, which is replaced by longer ones. They are borrowed, so that the optimiser can keep all
/// of this in registers, and so none is freed before the last. That at most doubles their memory.
pub(crate) struct Segments<'a> {
    entries: &'a mut [Entry],
    /// The owner of the next. It is `None` only while that is being made.
    next: Option<&'a mut Option<Box<Segment>>>,
}

pub(crate) struct Segment {
    entries: Vec<Entry>,
    next: Option<Box<Self>>,
}

impl<'a> Segments<'a> {
    #[inline(always)]
    pub(crate) fn new(
        first: &'a mut [Entry; 8],
        later: &'a mut Option<Box<Segment>>,
        max_depth: usize,
    ) -> Self {
        let length = first.len().min(max_depth);
        Self { entries: &mut first[..length], next: Some(later) }
    }
}

impl Room for Segments<'_> {
    #[inline(always)]
    fn grow(&mut self, max_depth: usize) {
        let segment = present(take(&mut self.next)).insert(Segment::after(self.entries, max_depth));
        *self = Self { entries: &mut segment.entries, next: Some(&mut segment.next) };
    }
}

impl Segment {
    #[cold]
    fn after(entries: &[Entry], max_depth: usize) -> Box<Self> {
        let mut entries = entries.to_vec();
        entries.grow(max_depth);
        Box::new(Self { entries, next: None })
    }
}

impl Deref for Segments<'_> {
    type Target = [Entry];

    #[inline(always)]
    fn deref(&self) -> &[Entry] {
        self.entries
    }
}

impl DerefMut for Segments<'_> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [Entry] {
        self.entries
    }
}
