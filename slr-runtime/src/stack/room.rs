//! Where a stack keeps its entries: in a vector, or for the driver at first on the call stack, so
//! that a short input needs no allocation for them.

use alloc::boxed::Box;
use alloc::vec::Vec;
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

/// A slice, which is replaced by longer ones. They are borrowed, so that the optimiser can keep the
/// slice in registers, and so none is freed before the last. That at most doubles their memory.
pub(crate) struct Segments<'a, 'b> {
    entries: &'a mut [Entry],
    /// Borrowed too, as it is not worth a register.
    vacancy: &'b mut Vacancy<'a>,
}

/// The owner of the next segment. It is `None` only while that is being made.
type Vacancy<'a> = Option<&'a mut Option<Box<Segment>>>;

pub(crate) struct Segment {
    entries: Vec<Entry>,
    next: Option<Box<Self>>,
}

impl<'a, 'b> Segments<'a, 'b> {
    #[inline(always)]
    pub(crate) fn new(
        first: &'a mut [Entry; 8],
        vacancy: &'b mut Vacancy<'a>,
        max_depth: usize,
    ) -> Self {
        let length = first.len().min(max_depth);
        Self { entries: &mut first[..length], vacancy }
    }
}

impl Room for Segments<'_, '_> {
    #[inline(always)]
    fn grow(&mut self, max_depth: usize) {
        self.entries = longer(self.entries, self.vacancy, max_depth);
    }
}

#[cold]
#[inline(never)]
fn longer<'a>(entries: &[Entry], vacancy: &mut Vacancy<'a>, max_depth: usize) -> &'a mut [Entry] {
    let mut entries = entries.to_vec();
    entries.grow(max_depth);
    let segment = present(vacancy.take()).insert(Box::new(Segment { entries, next: None }));
    *vacancy = Some(&mut segment.next);
    &mut segment.entries
}

impl Deref for Segments<'_, '_> {
    type Target = [Entry];

    #[inline(always)]
    fn deref(&self) -> &[Entry] {
        self.entries
    }
}

impl DerefMut for Segments<'_, '_> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [Entry] {
        self.entries
    }
}
