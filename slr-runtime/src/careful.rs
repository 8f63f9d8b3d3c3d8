//! A parser that looks before it leaps: it runs no action for a token that it will reject, and so
//! can go on afterwards. Recovery and push parsing are built on it.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::Range;

use crate::error::Error;
use crate::probe::{Branch, Probe, names_of};
use crate::stack::{Reduced, Stack, Top};
use crate::tables::{Language, Move};

/// A trial that reduces its way down the stack is remembered once in this many entries.
const MEMO_STRIDE: usize = 32;

/// Called for each reduction, as [`Semantics::reduce`](crate::driver::Semantics::reduce) is.
pub(crate) type RunAction<'a, E> = dyn FnMut(usize, Top<'_>) -> Reduced<E> + 'a;

pub(crate) struct CarefulParser<'a> {
    pub(crate) language: &'a Language<'a>,
    pub(crate) stack: Stack,
    /// Whether a terminal can be read, by `(depth, state, terminal)`. Without it, many errors on
    /// top of a long right-recursive list would each walk the whole list.
    verdicts: BTreeMap<(usize, usize, usize), bool>,
    /// No state below this depth can shift `error`.
    pub(crate) no_error_below: usize,
}

impl<'a> CarefulParser<'a> {
    #[inline]
    pub(crate) fn new(language: &'a Language<'a>, start: usize) -> Self {
        Self { language, stack: Stack::new(start), verdicts: BTreeMap::new(), no_error_below: 0 }
    }

    pub(crate) fn top(&self) -> Branch {
        Branch::new(self.stack.depth, self.stack.state)
    }

    /// The stack as it would be after popping down to `depth`.
    pub(crate) fn branch_at(&self, depth: usize) -> Branch {
        match self.stack.entries().get(depth) {
            Some(entry) => Branch::new(depth, entry.below as usize),
            None => self.top(),
        }
    }

    pub(crate) fn probe(&self) -> Probe<'_> {
        Probe::new(self.language, self.stack.entries())
    }

    /// Whether `terminal` would be shifted or accepted on `branch`, a part of the real stack.
    #[inline]
    pub(crate) fn can_read(&mut self, mut branch: Branch, terminal: usize) -> bool {
        let mut probe = Probe::new(self.language, self.stack.entries());
        let mut remember_below = branch.depth / MEMO_STRIDE * MEMO_STRIDE;
        let mut passed = Vec::new();
        let verdict = loop {
            match self.language.tables.action(branch.state, terminal) {
                Move::Reduce(_) => probe.step(&mut branch, terminal),
                last => break last != Move::Reject,
            };
            if branch.link == 0 && branch.depth < remember_below {
                remember_below = branch.depth / MEMO_STRIDE * MEMO_STRIDE;
                let key = (branch.depth, branch.state, terminal);
                match self.verdicts.get(&key) {
                    Some(&verdict) => break verdict,
                    None => passed.push(key),
                }
            }
        };
        self.verdicts.extend(passed.into_iter().map(|key| (key, verdict)));
        verdict
    }

    /// The sorted names of the tokens that can be read now.
    #[inline]
    pub(crate) fn expected(&mut self) -> Vec<&'static str> {
        names_of(self.language, &mut |terminal| self.can_read(self.top(), terminal))
    }

    /// Reduces as `terminal` calls for, and then shifts it unless it is the end of the input.
    /// [`can_read`](Self::can_read) must have allowed it.
    pub(crate) fn read<E>(
        &mut self,
        terminal: usize,
        span: &Range<usize>,
        run_action: &mut RunAction<'_, E>,
    ) -> Result<(), Error<E>> {
        let mut lowest = self.stack.depth;
        let next = self.stack.reduce_before(self.language, terminal, span, |production, top| {
            lowest = lowest.min(top.depth - self.language.tables.lengths.get(production));
            run_action(production, top)
        });
        self.forget_above(lowest);
        match next? {
            Move::Shift(state) => self.stack.shift(self.language, state, span),
            _ => Ok(()),
        }
    }

    /// Makes the reductions that do not depend on the next token.
    pub(crate) fn settle<E>(&mut self, run_action: &mut RunAction<'_, E>) -> Result<(), Error<E>> {
        let tables = &self.language.tables;
        while let Some(production) = tables.forced_reduction(self.stack.state) {
            let shape = tables.shape(production);
            self.forget_above(self.stack.depth - shape.length);
            run_action(production, self.stack.top())?;
            self.stack.reduce(self.language, shape);
        }
        Ok(())
    }

    /// Takes the top symbol off, and returns where it started.
    #[inline]
    pub(crate) fn pop(&mut self) -> usize {
        self.forget_above(self.stack.depth - 1);
        self.stack.pop()
    }

    /// Drops what was known of the entries from `depth` up, which are about to change.
    #[inline]
    fn forget_above(&mut self, depth: usize) {
        self.no_error_below = self.no_error_below.min(depth);
        while self.verdicts.last_key_value().is_some_and(|(key, _)| key.0 > depth) {
            self.verdicts.pop_last();
        }
    }
}
