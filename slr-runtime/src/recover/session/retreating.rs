//! Gets past an error by giving up tokens, and symbols off the stack.

use alloc::string::String;
use core::ops::Range;

use super::{QUIET_TOKENS, Session};
use crate::error::{Error, Locator, Recovered, Repair, Report};
use crate::glue::present;
use crate::recover::output::{Shifted, Stopped};
use crate::recover::resume::{self, Retreat};
use crate::recover::search::Plan;
use crate::recover::{GetRecovery, completion};
use crate::source::{Extent, Lexeme, Source};
use crate::tables::END;

impl<G: GetRecovery, S: Source, E> Session<'_, G, S, E> {
    /// Reduces what is finished, and finds how an `error` alternative would get past `lexeme`.
    pub(super) fn retreat_for_error(
        &mut self,
        lexeme: &Lexeme,
    ) -> Result<Option<Retreat>, Stopped> {
        if self.parser.is_racing()
            && let (mut probe, top) = self.parser.probe()
            && resume::stack_for_error(&mut probe, top).is_some()
        {
            self.end_race()?;
        }
        self.settle_before(lexeme)?;
        let language = self.language();
        let Some(error) = language.error_terminal.filter(|_| !self.parser.is_racing()) else {
            return Ok(None);
        };
        // Errors can come thickest where `error` stands for nothing, so that case is made quick.
        if !self.source.is_context_sensitive()
            && self.parser.glance(language, [error, lexeme.terminal]) == Some(true)
        {
            return Ok(Some(Retreat { dropped: 0, depth: self.parser.stack.depth }));
        }
        let (probe, at) = (&mut self.parser.probe().0, self.source.checkpoint());
        let retreat = resume::by_error(probe, &mut self.source.scout(), at, &mut self.budget);
        self.budget.spend(probe.steps);
        Ok(retreat)
    }

    /// Retreats and reads `error`, whose value is made from `cause`.
    pub(super) fn shift_error(
        &mut self,
        retreat: Retreat,
        mut cause: Option<Error>,
    ) -> Result<(), Stopped> {
        let terminal = present(self.language().error_terminal);
        let extent = self.retreat(retreat, Some(terminal));
        if let Some(error) = &mut cause {
            Locator::resume(self.source.text(), &mut self.cursor, error.report_mut());
        }
        let recovered = cause.map(|error| Recovered { span: extent.span(), error });
        self.quiet = QUIET_TOKENS;
        self.read(&Lexeme { terminal, extent }, Some(Shifted::Error(recovered)))
    }

    /// Drops tokens, and symbols off the stack, until parsing can resume or the text can be ended.
    pub(super) fn skip(&mut self, report: &mut Report) -> Result<(), Stopped> {
        self.end_race()?;
        // The race may have left a state on top that can only reduce, and so cannot be popped.
        let next = self.peek().lexeme;
        self.settle_before(&next)?;
        let mut given_up = None;
        let ending = loop {
            self.budget.earn_to(self.source.checkpoint().offset);
            let earliest = self.budget.overdrawn_until().unwrap_or(0);
            while self.source.checkpoint().offset < earliest
                && let next = self.peek()
                && next.lexeme.terminal != END
            {
                given_up = cover(given_up, Some(next.lexeme.extent.span()));
                self.reject(next);
            }
            let (ending, depth) = self.explore(|explorer, here, _| {
                let is_over = explorer.terminal(here) == END;
                let ending = is_over.then(|| completion::complete(explorer, here)).flatten();
                (ending, resume::depth_to_resume(explorer, here))
            });
            if let (None, Some(depth)) = (&ending, depth) {
                given_up = cover(self.pop_to(depth), given_up);
            }
            if ending.is_some() || depth.is_some() {
                break ending;
            }
            given_up = cover(given_up, Some(self.reject_next().ok_or(Stopped)?));
        };
        report.repairs.extend(given_up.map(|span| Repair::Skip { span }));
        let advice = if report.repairs.is_empty() { String::new() } else { "skip ahead".into() };
        self.carry_out(Plan { edits: ending.unwrap_or_default(), advice }, report)
    }

    /// Pops and drops, and returns what was given up. The tokens are lexed as they would be after
    /// `error`, if that is to be read next.
    pub(super) fn retreat(
        &mut self,
        Retreat { dropped, depth }: Retreat,
        error: Option<usize>,
    ) -> Extent {
        // Each search lexed the tokens on its own stack: that for `error` after popping, and that
        // for the way out of a cascade before.
        let mut given_up = error.and_then(|_| self.pop_to(depth));
        for _ in 0..dropped {
            let next = self.peek_after(error);
            given_up = cover(given_up, Some(next.lexeme.extent.span()));
            self.reject(next);
        }
        let (next, at) = (self.peek_after(error).lexeme, self.parser.stack.end);
        match cover(self.pop_to(depth), given_up) {
            Some(span) => Extent::Text(span),
            None => Extent::Empty {
                at,
                next_start: self.parser.stack.anchor_of(next.terminal, &next.extent).start,
            },
        }
    }

    /// Returns the text that was popped, if there was any.
    fn pop_to(&mut self, depth: usize) -> Option<Range<usize>> {
        let stack = &mut self.parser.stack;
        let span = stack.entries().get(depth)?.anchor().start..stack.end;
        while stack.depth > depth {
            self.output.observer.pop(stack.state);
            stack.pop();
        }
        (span.end != stack.end).then_some(span)
    }
}

/// From the start of `first` to the end of `last`. Empty spans count for nothing.
fn cover(first: Option<Range<usize>>, last: Option<Range<usize>>) -> Option<Range<usize>> {
    let solid = [first, last].into_iter().flatten().filter(|span| !span.is_empty());
    solid.reduce(|first, last| first.start..last.end)
}
