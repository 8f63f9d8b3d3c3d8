//! Moves the source and the parser on together.

use alloc::vec::Vec;
use core::ops::Range;

use super::Session;
use crate::error::Report;
use crate::glue::present;
use crate::probe::Tried;
use crate::recover::GetRecovery;
use crate::recover::output::{Event, Shifted, Stopped};
use crate::source::{Checkpoint, Context, Extent, Lexeme, Scout, Source};
use crate::stack::Anchor;
use crate::stepper::Stepper;
use crate::tables::END;

/// The next token of the input, and the place after it.
pub(super) struct Next {
    pub(super) lexeme: Lexeme,
    pub(super) after: Checkpoint,
}

impl<G: GetRecovery, S: Source, E> Session<'_, G, S, E> {
    #[inline(always)]
    pub(super) fn peek(&mut self) -> Next {
        self.peek_after(None)
    }

    /// The next token as it would be lexed once the terminal `error` has been read, if it is given.
    #[inline]
    pub(super) fn peek_after(&mut self, error: Option<usize>) -> Next {
        self.skipped.clear();
        let keeps_skipped = self.output.observer.keeps_skipped();
        let context = &mut Peeking {
            parser: &mut self.parser,
            error,
            keeps_skipped,
            skipped: &mut self.skipped,
        };
        let at = self.source.checkpoint();
        let (lexeme, after) = self.source.scout().peek(at, context);
        Next { lexeme, after }
    }

    #[inline]
    pub(super) fn shift(&mut self, next: Next) -> Result<(), Stopped> {
        let value = present(self.consume(&next));
        self.quiet = self.quiet.saturating_sub(1);
        self.counts[next.lexeme.terminal] += 1;
        self.cascade.note_token();
        self.read(&next.lexeme, Some(Shifted::Input(value)))
    }

    /// Gives up the next token and returns its span, unless the input is at its end.
    pub(super) fn reject_next(&mut self) -> Option<Range<usize>> {
        let next = self.peek();
        let span = (next.lexeme.terminal != END).then(|| next.lexeme.extent.span());
        if span.is_some() {
            self.reject(next);
        } else {
            // The source moves too, so that what is skipped at the end is passed just once.
            self.pass_skipped();
            self.source.advance(next.after);
        }
        span
    }

    pub(super) fn reject(&mut self, next: Next) {
        self.consume(&next);
        self.parser.pass_over(&next.lexeme.extent);
        self.output.add(Event::Rejected(next.lexeme));
    }

    /// Moves the source past the token that was last peeked.
    #[inline(always)]
    fn consume(&mut self, Next { lexeme, after }: &Next) -> Option<S::Value> {
        let language = self.language();
        if !self.skipped.is_empty() {
            self.pass_skipped();
        }
        if let Extent::Text(span) = &lexeme.extent {
            self.end = span.end;
        }
        if let Some(message) = language.mistaken_token(lexeme.terminal)
            && self.reported_token.as_ref() != Some(lexeme)
        {
            let mut report = Report::mistake(lexeme.extent.span(), message);
            report.found = Some(language.names[lexeme.terminal]);
            self.output.errors.add(report.into_error());
        }
        self.source.advance(*after)
    }

    pub(super) fn pass_skipped(&mut self) {
        self.skipped
            .drain(..)
            .for_each(|(action, span)| self.output.add(Event::Skipped(action, span)));
    }

    /// Gives the parser `lexeme`. Only the end of the input has no `token`.
    pub(super) fn read(
        &mut self,
        lexeme: &Lexeme,
        token: Option<Shifted<S::Value>>,
    ) -> Result<(), Stopped> {
        let language = self.language();
        let mut relay = self.output.relay(self.source.text(), token);
        let read = self.parser.read(language, lexeme, &mut relay);
        relay.hold(lexeme);
        self.output.stop_if_failed(read)
    }

    /// Makes the reductions that do not depend on `next`.
    pub(super) fn settle_before(&mut self, next: &Lexeme) -> Result<(), Stopped> {
        self.settle(self.parser.stack.anchor_of(next.terminal, &next.extent))
    }

    pub(super) fn settle(&mut self, next: Anchor) -> Result<(), Stopped> {
        let language = self.language();
        let mut relay = self.output.relay(self.source.text(), None);
        let settled = self.parser.settle(language, next, &mut relay);
        self.output.stop_if_failed(settled)
    }

    pub(super) fn end_race(&mut self) -> Result<(), Stopped> {
        let mut relay = self.output.relay(self.source.text(), None);
        let ended = self.parser.end_race(&mut relay);
        self.output.stop_if_failed(ended)
    }
}

/// The parser as the source sees it, perhaps once it has read `error`.
struct Peeking<'a, 'language> {
    parser: &'a mut Stepper<'language>,
    error: Option<usize>,
    keeps_skipped: bool,
    skipped: &'a mut Vec<(Option<usize>, Range<usize>)>,
}

impl Context for Peeking<'_, '_> {
    #[inline]
    fn can_take(&mut self, terminal: usize) -> bool {
        let Some(error) = self.error else {
            return self.parser.can_read(self.parser.language, terminal);
        };
        let (mut probe, top) = self.parser.probe();
        let tried = probe.read(top, error, Anchor::UNKNOWN, usize::MAX);
        matches!(tried, Tried::Shifted(after) if probe.can_read(after, terminal))
    }

    #[inline]
    fn keeps_skipped(&self) -> bool {
        self.keeps_skipped
    }

    #[inline]
    fn skipped(&mut self, action: Option<usize>, span: Range<usize>) {
        self.skipped.push((action, span));
    }
}
