//! A parser that is handed one token at a time, and is asked first whether it can read it. It runs
//! no action for a token that it will reject, and so can go on afterwards. Recovery, trees and
//! push parsing are built on it.
//!
//! It cannot send a scout ahead at a fork. So it holds the tokens back until the race is decided.

use alloc::vec::Vec;

use crate::error::Error;
use crate::fork;
use crate::probe::{Probe, StackId, Tried, Workspace};
use crate::source::{Extent, Lexeme};
use crate::stack::{Anchor, Stack, Top};
use crate::tables::{Language, Move, Shape};

/// A glance gives up after this many moves, or with more symbols of its own than this on the stack.
const MOST_GLANCED: usize = 32;
const MOST_IMAGINED: usize = 4;

/// Hears of the moves once they are certain, and so of each token in the order that it was given.
pub(crate) trait Listener<E> {
    fn shift(
        &mut self,
        language: &Language<'_>,
        lexeme: &Lexeme,
        top: Top<'_>,
    ) -> Result<(), Error<E>>;
    fn reduce(
        &mut self,
        language: &Language<'_>,
        production: usize,
        top: Top<'_>,
    ) -> Result<(), Error<E>>;
}

/// The methods that run for every token are given its `language` again, so that they can be inlined
/// where that is a constant.
pub(crate) struct Stepper<'a> {
    pub(crate) language: &'a Language<'a>,
    pub(crate) stack: Stack,
    workspace: Workspace,
    /// The stacks of an open race, and the tokens that they have read beyond the real one.
    readings: Option<StackId>,
    held: Vec<Lexeme>,
    held_end: usize,
    /// How much of the workspace the race takes up, as a [mark](Workspace::mark).
    in_use: (usize, usize),
}

impl<'a> Stepper<'a> {
    #[inline]
    pub(crate) fn new(language: &'a Language<'a>, start: usize) -> Self {
        let (stack, workspace) = (Stack::new(start), Workspace::new());
        let (readings, held, held_end, in_use) = Default::default();
        Self { language, stack, workspace, readings, held, held_end, in_use }
    }

    /// A probe, and the stacks that the next token goes on. It ends those of the last probe.
    #[inline]
    pub(crate) fn probe(&mut self) -> (Probe<'_>, StackId) {
        self.workspace.release(self.in_use);
        let probe = Probe::new(self.language, &mut self.stack, &mut self.workspace);
        let top = self.readings.unwrap_or(probe.top());
        (probe, top)
    }

    /// The same where `self` cannot change, and so nothing is remembered.
    #[inline]
    pub(crate) fn probe_in<'b>(&'b self, workspace: &'b mut Workspace) -> (Probe<'b>, StackId) {
        workspace.links.clone_from(&self.workspace.links);
        workspace.forks.histories.clone_from(&self.workspace.forks.histories);
        workspace.forks.allowance = self.workspace.forks.allowance;
        let probe = Probe::over(self.language, self.stack.top(Anchor::UNKNOWN), workspace);
        let top = self.readings.unwrap_or(probe.top());
        (probe, top)
    }

    #[inline(always)]
    pub(crate) fn can_read(&mut self, language: &Language<'_>, terminal: usize) -> bool {
        self.glance(language, [terminal]).unwrap_or_else(|| {
            let (mut probe, top) = self.probe();
            probe.can_read(top, terminal)
        })
    }

    /// Whether `terminals` can be read in turn, if a few moves with no fork show that. Most tokens
    /// need no more, and this takes a fraction of a probe's time.
    #[inline(always)]
    pub(crate) fn glance<const N: usize>(
        &self,
        language: &Language<'_>,
        terminals: [usize; N],
    ) -> Option<bool> {
        if self.is_racing() {
            return None;
        }
        let (tables, mut entries, mut state) =
            (&language.tables, self.stack.entries(), self.stack.state);
        // The states under the symbols that would be on top of `entries`.
        let (mut imagined, mut count) = ([0; MOST_IMAGINED], 0_usize);
        let mut read = 0;
        for _ in 0..MOST_GLANCED {
            let Shape { length, left_side } = match tables.action(state, terminals[read]) {
                Move::Reduce(production) => tables.shape(production),
                Move::Shift(next) if read + 1 < N => {
                    *imagined.get_mut(count)? = state;
                    (state, count, read) = (next, count + 1, read + 1);
                    continue;
                }
                Move::Shift(_) | Move::Accept => return Some(true),
                Move::Reject => return Some(false),
                Move::Fork(_) => return None,
            };
            if let Some(popped) = length.checked_sub(1) {
                entries = &entries[..entries.len() - popped.saturating_sub(count)];
                count = count.saturating_sub(popped);
            } else {
                *imagined.get_mut(count)? = state;
                count += 1;
            }
            let below =
                if count > 0 { imagined[count - 1] } else { entries.last()?.below as usize };
            state = tables.goto.get(left_side, below);
        }
        None
    }

    #[inline]
    pub(crate) fn is_racing(&self) -> bool {
        self.readings.is_some()
    }

    /// Where the last token that it was given ends.
    pub(crate) fn end(&self) -> usize {
        if self.is_racing() { self.held_end } else { self.stack.end }
    }

    /// Hears that the next token, at `extent`, is given up. The empty symbols that were reduced
    /// before it then begin at whatever is read next.
    #[inline]
    pub(crate) fn pass_over(&mut self, extent: &Extent) {
        if matches!(extent, Extent::Text(span) if !span.is_empty() && self.stack.end <= span.start)
        {
            self.stack.move_anchors(Anchor::of(extent), Anchor::UNKNOWN);
        }
    }

    /// Reads a token that [`can_read`](Self::can_read) has allowed.
    #[inline(always)]
    pub(crate) fn read<E>(
        &mut self,
        language: &Language<'_>,
        lexeme: &Lexeme,
        listener: &mut impl Listener<E>,
    ) -> Result<(), Error<E>> {
        self.workspace.earn();
        if !self.is_racing() && self.drive(language, lexeme, listener)? {
            return Ok(());
        }
        self.race(lexeme, listener)
    }

    /// Reads a token in every reading, and holds it back unless just one is left.
    #[inline(never)]
    fn race<E>(
        &mut self,
        lexeme: &Lexeme,
        listener: &mut impl Listener<E>,
    ) -> Result<(), Error<E>> {
        self.held_end = if let Extent::Text(span) = &lexeme.extent { span.end } else { self.end() };
        self.held.push(lexeme.clone());
        let (mut probe, readings) = self.probe();
        match fork::advance(&mut probe, readings, lexeme) {
            Tried::Shifted(left) if !probe.is_single(left) => {
                (self.readings, self.in_use) = (Some(left), self.workspace.mark());
                Ok(())
            }
            Tried::Shifted(last) | Tried::Accepted(last) => {
                (self.readings, self.in_use) = (Some(last), self.workspace.mark());
                self.end_race(listener)
            }
            Tried::Rejected | Tried::Unfinished => Err(Error::too_ambiguous(lexeme.extent.span())),
        }
    }

    /// Goes on with the preferred reading alone, if a race is open.
    pub(crate) fn end_race<E>(&mut self, listener: &mut impl Listener<E>) -> Result<(), Error<E>> {
        let Some(forking) = self.language.forking.filter(|_| self.is_racing()) else {
            return Ok(());
        };
        let (mut probe, readings) = self.probe();
        let winner = (forking.leader)(&mut probe, readings);
        (forking.decide)(&mut probe, winner);
        (self.readings, self.in_use) = (None, (0, 0));
        let mut held = core::mem::take(&mut self.held);
        let replayed = held
            .drain(..)
            .try_for_each(|lexeme| self.drive(self.language, &lexeme, listener).map(drop));
        self.held = held;
        replayed
    }

    /// Makes the reductions that do not depend on the next token, which begins at `next`.
    #[inline(always)]
    pub(crate) fn settle<E>(
        &mut self,
        language: &Language<'_>,
        next: Anchor,
        listener: &mut impl Listener<E>,
    ) -> Result<(), Error<E>> {
        self.stack.anchor_empty_symbols(next);
        while !self.is_racing()
            && let Some(production) = match next {
                Anchor::UNKNOWN => language.early_reduction(self.stack.state),
                _ => language.tables.forced_reduction(self.stack.state),
            }
        {
            self.reduce(language, production, next, listener)?;
        }
        Ok(())
    }

    /// Moves on the real stack. Returns whether `lexeme` was read, or else a race must begin.
    #[inline(always)]
    fn drive<E>(
        &mut self,
        language: &Language<'_>,
        lexeme: &Lexeme,
        listener: &mut impl Listener<E>,
    ) -> Result<bool, Error<E>> {
        let next = self.stack.anchor_of(lexeme.terminal, &lexeme.extent);
        self.stack.anchor_empty_symbols(next);
        loop {
            let step = match language.tables.action(self.stack.state, lexeme.terminal) {
                Move::Fork(fork) => self.workspace.forks.replay(language, fork),
                step => Some(step),
            };
            match step {
                Some(Move::Reduce(production)) => {
                    self.reduce(language, production, next, listener)?
                }
                Some(Move::Shift(state)) => {
                    self.stack.shift(language, state, &lexeme.extent)?;
                    return listener
                        .shift(language, lexeme, self.stack.top(Anchor::UNKNOWN))
                        .map(|()| true);
                }
                Some(_) => return Ok(true),
                None => return Ok(false),
            }
        }
    }

    #[inline(always)]
    fn reduce<E>(
        &mut self,
        language: &Language<'_>,
        production: usize,
        next: Anchor,
        listener: &mut impl Listener<E>,
    ) -> Result<(), Error<E>> {
        listener.reduce(language, production, self.stack.top(next))?;
        self.stack.reduce(language, language.tables.shape(production), next)
    }
}
