//! The parser's stack of states, and the two things that change it: shifts and reductions.
//!
//! The current state is kept apart from the entries, each of which holds the state *below* its
//! symbol. So a reduction only lowers the depth and writes nothing, unless it is empty. That makes
//! it nearly free to go back to the last shift, which exact errors need.

mod room;

use alloc::vec::Vec;
use core::ops::Range;

pub(crate) use room::{Room, Segments};

use crate::error::Error;
use crate::source::Extent;
use crate::tables::{END, Language, Shape};

/// Where a symbol begins: its first token or, if it has none, the next.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Anchor {
    pub(crate) start: usize,
    pub(crate) length: u32,
}

impl Anchor {
    /// Stands for a token that has not been asked for yet.
    pub(crate) const UNKNOWN: Self = Self { start: usize::MAX, length: 0 };

    #[inline(always)]
    pub(crate) fn of(extent: &Extent) -> Self {
        let Range { start, end } = extent.span();
        Self { start: extent.next_start(), length: end.wrapping_sub(start) as u32 }
    }

    pub(crate) fn span(self) -> Range<usize> {
        self.start..self.start.saturating_add(self.length as usize)
    }
}

/// One symbol on the stack.
#[derive(Clone, Copy, Default)]
pub(crate) struct Entry {
    /// The state below the symbol.
    pub(crate) below: u32,
    /// Its [`Anchor`], which as a field would be padded.
    length: u32,
    start: usize,
    /// The end of the token before it, if the language [has gaps](Language::has_gaps).
    pub(crate) previous_end: usize,
}

impl Entry {
    #[inline(always)]
    pub(crate) fn anchor(&self) -> Anchor {
        Anchor { start: self.start, length: self.length }
    }
}

pub(crate) struct Stack<R = Vec<Entry>> {
    /// The first `depth` are in use.
    entries: R,
    pub(crate) depth: usize,
    pub(crate) state: usize,
    /// The end of the last token on the stack.
    pub(crate) end: usize,
    /// The least depth since this was last taken. The entries under it are as they were then.
    lowest: usize,
}

impl Stack {
    #[inline(always)]
    pub(crate) fn new(start: usize) -> Self {
        Self::in_room(start, Vec::new())
    }
}

impl<R: Room> Stack<R> {
    #[inline(always)]
    pub(crate) fn in_room(start: usize, entries: R) -> Self {
        Self { entries, depth: 0, state: start, end: 0, lowest: 0 }
    }

    #[inline(always)]
    pub(crate) fn entries(&self) -> &[Entry] {
        &self.entries[..self.depth]
    }

    /// The number of entries that have not changed since the last call.
    #[inline(always)]
    pub(crate) fn take_unchanged(&mut self) -> usize {
        core::mem::replace(&mut self.lowest, self.depth)
    }

    /// The anchor of the next token. The end of the input is where the last token ends.
    #[inline(always)]
    pub(crate) fn anchor_of(&self, terminal: usize, extent: &Extent) -> Anchor {
        if terminal == END { Anchor { start: self.end, length: 0 } } else { Anchor::of(extent) }
    }

    /// The stack as an action sees it, with `next` coming.
    #[inline(always)]
    pub(crate) fn top(&self, next: Anchor) -> Top<'_> {
        let Self { depth, state, end, .. } = *self;
        Top { entries: &self.entries, depth, state, end, next_start: next.start }
    }

    #[inline(always)]
    pub(crate) fn shift<E>(
        &mut self,
        language: &Language<'_>,
        state: usize,
        extent: &Extent,
    ) -> Result<(), Error<E>> {
        self.push(language, Anchor::of(extent))?;
        self.state = state;
        if let (Extent::Text(span), true) = (extent, language.has_spans) {
            self.end = span.end;
        }
        Ok(())
    }

    /// Replaces the top entries with a left-hand side, with `next` coming.
    #[inline(always)]
    pub(crate) fn reduce<E>(
        &mut self,
        language: &Language<'_>,
        Shape { mut length, left_side }: Shape,
        next: Anchor,
    ) -> Result<(), Error<E>> {
        if length == 0 {
            self.push(language, next)?;
            length = 1;
        }
        let first = self.depth - length;
        self.depth = first + 1;
        self.lowest = self.lowest.min(self.depth);
        self.state = language.tables.goto.get(left_side, self.entries[first].below as usize);
        Ok(())
    }

    /// Anchors the empty symbols that were reduced before `next` was known.
    #[inline(always)]
    pub(crate) fn anchor_empty_symbols(&mut self, next: Anchor) {
        let entries = self.entries[..self.depth].iter_mut().rev();
        for entry in entries.take_while(|entry| entry.start == Anchor::UNKNOWN.start) {
            (entry.start, entry.length) = (next.start, next.length);
        }
    }

    /// Gives the top symbols that are anchored at `from` another anchor.
    pub(crate) fn move_anchors(&mut self, from: Anchor, to: Anchor) {
        let entries = self.entries[..self.depth].iter_mut().rev();
        for entry in entries.take_while(|entry| entry.anchor() == from) {
            (entry.start, entry.length) = (to.start, to.length);
        }
    }

    /// Takes the top symbol off, as if its tokens had never been read.
    pub(crate) fn pop(&mut self) {
        self.depth -= 1;
        self.lowest = self.lowest.min(self.depth);
        let entry = &self.entries[self.depth];
        (self.state, self.end) = (entry.below as usize, entry.previous_end);
    }

    #[inline(always)]
    fn push<E>(&mut self, language: &Language<'_>, next: Anchor) -> Result<(), Error<E>> {
        loop {
            if let Some(entry) = self.entries.get_mut(self.depth) {
                entry.below = self.state as u32;
                if language.has_spans {
                    (entry.start, entry.length) = (next.start, next.length);
                }
                if language.has_gaps {
                    entry.previous_end = self.end;
                }
                break;
            } else if self.depth >= language.max_depth {
                let is_placed = language.has_spans && next != Anchor::UNKNOWN;
                let span = if is_placed { next.span() } else { self.end..self.end };
                return Err(Error::too_deep(span, language.max_depth));
            }
            self.entries.grow(language.max_depth);
        }
        self.depth += 1;
        Ok(())
    }
}

/// The stack as it stood after the last shift.
pub(crate) struct LastShift<'a> {
    depth: usize,
    state: usize,
    /// The first `saved` of `overwritten` are the entries that empty reductions have replaced since.
    saved: usize,
    overwritten: &'a mut Vec<(usize, Entry)>,
}

impl<'a> LastShift<'a> {
    #[inline(always)]
    pub(crate) fn new(stack: &Stack<impl Room>, overwritten: &'a mut Vec<(usize, Entry)>) -> Self {
        Self { depth: stack.depth, state: stack.state, saved: 0, overwritten }
    }

    /// Must come before each reduction.
    #[inline(always)]
    pub(crate) fn guard(&mut self, stack: &Stack<impl Room>, shape: Shape) {
        if shape.length == 0 && stack.depth < self.depth {
            self.overwritten.truncate(self.saved);
            self.overwritten.push((stack.depth, stack.entries[stack.depth]));
            self.saved += 1;
        }
    }

    /// Puts the states back. The values stay as the reductions left them.
    #[inline(always)]
    pub(crate) fn restore(self, stack: &mut Stack<impl Room>) {
        for &(depth, entry) in self.overwritten[..self.saved].iter().rev() {
            stack.entries[depth] = entry;
        }
        (stack.depth, stack.state) = (self.depth, self.state);
    }
}

/// The stack as a reduction finds it.
#[derive(Clone, Copy)]
pub struct Top<'a> {
    entries: &'a [Entry],
    depth: usize,
    pub(crate) state: usize,
    end: usize,
    next_start: usize,
}

impl<'a> Top<'a> {
    /// Its top `length` symbols.
    #[inline(always)]
    pub fn phrase(self, length: usize) -> Phrase<'a> {
        Phrase { top: self, first: self.depth - length, length }
    }

    #[inline(always)]
    pub(crate) fn entries(self) -> &'a [Entry] {
        &self.entries[..self.depth]
    }
}

/// The symbols that are being reduced, for finding spans.
#[derive(Clone, Copy)]
pub struct Phrase<'a> {
    top: Top<'a>,
    pub(crate) first: usize,
    length: usize,
}

impl Phrase<'_> {
    /// From its first token to its last.
    #[inline(always)]
    pub fn span(self) -> Range<usize> {
        let Top { entries, end, .. } = self.top;
        let start = if self.length == 0 { end } else { entries[self.first].start };
        start.min(end)..end
    }

    /// The point before its symbol `index`, or after the last.
    #[inline(always)]
    pub fn gap(self, index: usize) -> Gap {
        if index == self.length {
            return Gap { previous_end: self.top.end, next_start: self.top.next_start };
        }
        let entry = &self.top.entries[self.first + index];
        Gap { previous_end: entry.previous_end, next_start: entry.start }
    }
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
