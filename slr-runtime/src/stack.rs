//! The parser's stack of states, and the two things that change it: shifts and reductions.
//!
//! The current state is kept apart from the entries, each of which holds the state *below* its
//! symbol. So a reduction only lowers the depth and writes nothing, unless it is empty. That makes
//! it nearly free to go back to the last shift, which exact errors need.

use alloc::vec::Vec;
use core::ops::Range;

use crate::error::Error;
use crate::tables::{Language, Move, Shape};

/// What a reduction's action returns. Generated code has the production's shape at hand as a
/// constant, and by passing that on it spares the driver two lookups that all else waits for.
pub type Reduced<E> = Result<Option<Shape>, Error<E>>;

/// One symbol on the stack.
#[derive(Clone, Copy, Default)]
pub(crate) struct Entry {
    /// The state below the symbol.
    pub(crate) below: u32,
    /// What `below` was at the last shift, if an empty reduction has overwritten it since.
    saved: u32,
    /// The start of the symbol's first token or, if it has none, of the next token.
    start: usize,
    /// The end of the token before that.
    previous_end: usize,
}

pub(crate) struct Stack {
    /// The first `depth` are in use. The vector's length is the room there is.
    entries: Vec<Entry>,
    pub(crate) depth: usize,
    pub(crate) state: usize,
    /// The end of the last token shifted.
    pub(crate) end: usize,
}

impl Stack {
    #[inline(always)]
    pub(crate) fn new(start: usize) -> Self {
        Self { entries: Vec::new(), depth: 0, state: start, end: 0 }
    }

    #[inline(always)]
    pub(crate) fn entries(&self) -> &[Entry] {
        &self.entries[..self.depth]
    }

    /// Makes the reductions that `terminal`, at `span`, calls for, and returns the move after
    /// them. If that is to reject, the states are put back as they were.
    #[inline(always)]
    pub(crate) fn reduce_before<E>(
        &mut self,
        language: &Language<'_>,
        terminal: usize,
        span: &Range<usize>,
        mut run_action: impl FnMut(usize, Top<'_>) -> Reduced<E>,
    ) -> Result<Move, Error<E>> {
        let (first_depth, first_state) = (self.depth, self.state);
        // The entries from here to `first_depth` have been saved.
        let mut unsaved = first_depth;
        loop {
            let production = match language.tables.action(self.state, terminal) {
                Move::Reduce(production) => production,
                Move::Reject => {
                    for entry in &mut self.entries[unsaved..first_depth] {
                        entry.below = entry.saved;
                    }
                    (self.depth, self.state) = (first_depth, first_state);
                    return Ok(Move::Reject);
                }
                other => return Ok(other),
            };
            let next_start = if terminal == 0 { self.end } else { span.start };
            let shape = run_action(production, Top { next_start, ..self.top() })?;
            let mut shape = shape.unwrap_or_else(
                #[inline(always)]
                || language.tables.shape(production),
            );
            if shape.length == 0 {
                while unsaved > self.depth {
                    unsaved -= 1;
                    self.entries[unsaved].saved = self.entries[unsaved].below;
                }
                self.push(language, next_start, span)?;
                shape.length = 1;
            }
            self.reduce(language, shape);
        }
    }

    /// Replaces the top entries, at least one, with a left-hand side.
    #[inline(always)]
    pub(crate) fn reduce(&mut self, language: &Language<'_>, Shape { length, left_side }: Shape) {
        let first = self.depth - length;
        self.depth = first + 1;
        self.state = language.tables.goto.get(left_side, self.entries[first].below as usize);
    }

    #[inline(always)]
    pub(crate) fn top(&self) -> Top<'_> {
        Top { entries: &self.entries, depth: self.depth, end: self.end, next_start: self.end }
    }

    #[inline(always)]
    pub(crate) fn shift<E>(
        &mut self,
        language: &Language<'_>,
        state: usize,
        span: &Range<usize>,
    ) -> Result<(), Error<E>> {
        self.push(language, span.start, span)?;
        (self.state, self.end) = (state, span.end);
        Ok(())
    }

    /// Takes the top symbol off, and returns where it started.
    pub(crate) fn pop(&mut self) -> usize {
        self.depth -= 1;
        self.state = self.entries[self.depth].below as usize;
        self.entries[self.depth].start
    }

    #[inline(always)]
    fn push<E>(
        &mut self,
        language: &Language<'_>,
        start: usize,
        next: &Range<usize>,
    ) -> Result<(), Error<E>> {
        loop {
            if let Some(entry) = self.entries.get_mut(self.depth) {
                (entry.below, entry.start, entry.previous_end) =
                    (self.state as u32, start, self.end);
                break;
            } else if self.depth >= language.max_depth {
                return Err(Error::too_deep(next.clone(), language.max_depth));
            }
            // By value, so that the stack's address stays private and its fields in registers.
            self.entries = grown(core::mem::take(&mut self.entries), language.max_depth);
        }
        self.depth += 1;
        Ok(())
    }
}

#[cold]
fn grown(mut entries: Vec<Entry>, max_depth: usize) -> Vec<Entry> {
    entries.resize((entries.len() * 2).max(16).min(max_depth), Entry::default());
    entries
}

/// The stack as a reduction finds it.
#[derive(Clone, Copy)]
pub struct Top<'a> {
    entries: &'a [Entry],
    pub(crate) depth: usize,
    end: usize,
    next_start: usize,
}

impl<'a> Top<'a> {
    /// Its top `length` symbols.
    #[inline(always)]
    pub fn phrase(self, length: usize) -> Phrase<'a> {
        Phrase {
            entries: self.entries,
            first: self.depth - length,
            length,
            end: self.end,
            next_start: self.next_start,
        }
    }
}

/// The symbols that are being reduced, for finding spans.
#[derive(Clone, Copy)]
pub struct Phrase<'a> {
    entries: &'a [Entry],
    pub(crate) first: usize,
    length: usize,
    end: usize,
    next_start: usize,
}

/// A point between two symbols.
#[derive(Clone, Copy, Default)]
pub struct Gap {
    /// The end of the token before it.
    pub previous_end: usize,
    /// The start of the token after it.
    pub next_start: usize,
}

impl Gap {
    /// From the first token after this point to the last before `later`.
    #[inline(always)]
    pub fn span_to(self, later: Self) -> Range<usize> {
        self.next_start.min(later.previous_end)..later.previous_end
    }
}

impl Phrase<'_> {
    /// From its first token to its last.
    #[inline(always)]
    pub fn span(self) -> Range<usize> {
        let start = if self.length == 0 { self.end } else { self.entries[self.first].start };
        start.min(self.end)..self.end
    }

    /// The point before its symbol `index`, or after the last.
    #[inline(always)]
    pub fn gap(self, index: usize) -> Gap {
        if index == self.length {
            return Gap { previous_end: self.end, next_start: self.next_start };
        }
        let entry = &self.entries[self.first + index];
        Gap { previous_end: entry.previous_end, next_start: entry.start }
    }
}
