//! Remembers whether a token could be read from points down a stack. Without that, each question
//! on top of a long right-recursive list would walk the whole list.

use alloc::vec::Vec;

use super::StackId;

/// A walk down a stack is remembered once in this many symbols.
const STRIDE: usize = 32;

/// A state on top of a stack, and the terminal that comes next.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Question {
    below: StackId,
    state: u32,
    terminal: u32,
}

impl Question {
    #[inline]
    pub(crate) fn new(below: StackId, state: usize, terminal: usize) -> Self {
        Self { below, state: state as u32, terminal: terminal as u32 }
    }

    /// A walk asks its question where this falls.
    #[inline]
    pub(crate) fn stretch(height: usize) -> usize {
        height / STRIDE
    }

    /// Where its answer is kept.
    #[inline]
    fn shelf(self) -> (usize, usize) {
        match self.below {
            StackId::Real(depth) => (REAL, depth as usize / STRIDE),
            StackId::Imagined(link) => (IMAGINED, link as usize / STRIDE),
        }
    }
}

const REAL: usize = 0;
const IMAGINED: usize = 1;

/// The answers for each kind of stack, by its number over [`STRIDE`].
#[derive(Default)]
pub(crate) struct Verdicts([Vec<Vec<(Question, bool)>>; 2]);

impl Verdicts {
    #[inline]
    pub(crate) fn recall(&self, question: Question) -> Option<bool> {
        let (kind, at) = question.shelf();
        self.0[kind].get(at)?.iter().find(|known| known.0 == question).map(|known| known.1)
    }

    pub(crate) fn remember(&mut self, question: Question, verdict: bool) {
        let (kind, at) = question.shelf();
        while self.0[kind].len() <= at {
            self.0[kind].push(Vec::new());
        }
        self.0[kind][at].push((question, verdict));
    }

    /// Drops what depends on the real entries from `depth` up.
    #[inline]
    pub(super) fn forget_entries_from(&mut self, depth: usize) {
        self.0[REAL].truncate(depth / STRIDE);
    }

    /// Drops what depends on the links from `first` on.
    #[inline]
    pub(super) fn forget_links_from(&mut self, first: usize) {
        self.0[IMAGINED].truncate(first / STRIDE);
    }
}
