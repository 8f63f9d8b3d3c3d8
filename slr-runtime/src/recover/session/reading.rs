//! Moves the source and the parser on together.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Session, Stopped};
use crate::error::{Error, Report};
use crate::glue::present;
use crate::probe::Tried;
use crate::recover::output::{Event, Shifted};
use crate::source::{Checkpoint, Context, Extent, Lexeme, Scout, Source};
use crate::stack::Anchor;
use crate::stepper::Stepper;
use crate::tables::END;

/// The next token of the input, and the place after it.
pub(super) struct Next {
    pub(super) lexeme: Lexeme,
    pub(super) after: Checkpoint,
}

impl<S: Source, E> Session<'_, S, E> {
    pub(super) fn peek(&mut self) -> Next {
        self.peek_after(None)
    }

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

    pub(super) fn shift(&mut self, next: Next) -> Result<(), Stopped> {
        let value = present(self.consume(&next));
        self.output.add(Event::Read(next.lexeme.clone(), Shifted::Input(value)));
        self.quiet = self.quiet.saturating_sub(1);
        self.counts[next.lexeme.terminal] += 1;
        self.cascade.note_token();
        self.read(&next.lexeme)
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
            self.source.advance(next.after, false);
        }
        span
    }

    pub(super) fn reject(&mut self, next: Next) {
        self.consume(&next);
        self.parser.pass_over(&next.lexeme.extent);
        self.output.add(Event::Rejected(next.lexeme));
    }

    /// Moves the source past the token that was last peeked.
    fn consume(&mut self, Next { lexeme, after }: &Next) -> Option<S::Value> {
        self.pass_skipped();
        if let Extent::Text(span) = &lexeme.extent {
            self.end = span.end;
        }
        if let Some(message) = self.recovery.language.mistaken_token(lexeme.terminal)
            && self.reported_token.as_ref() != Some(lexeme)
        {
            let mut report = Report::mistake(lexeme.extent.span(), message);
            report.found = Some(self.recovery.language.names[lexeme.terminal]);
            self.output.errors.add(report.into_error());
        }
        self.source.advance(*after, true)
    }

    pub(super) fn pass_skipped(&mut self) {
        self.skipped
            .drain(..)
            .for_each(|(action, span)| self.output.add(Event::Skipped(action, span)));
    }

    pub(super) fn read(&mut self, lexeme: &Lexeme) -> Result<(), Stopped> {
        let read = self
            .parser
            .read(lexeme, &mut self.output.listener(self.parser.language, self.source.text()));
        self.stop_if_failed(read)
    }

    pub(super) fn settle(&mut self, next: Anchor) -> Result<(), Stopped> {
        let settled = self
            .parser
            .settle(next, &mut self.output.listener(self.parser.language, self.source.text()));
        self.stop_if_failed(settled)
    }

    pub(super) fn end_race(&mut self) -> Result<(), Stopped> {
        let ended = self
            .parser
            .end_race(&mut self.output.listener(self.parser.language, self.source.text()));
        self.stop_if_failed(ended)
    }

    fn stop_if_failed(&mut self, moved: Result<(), Error<E>>) -> Result<(), Stopped> {
        moved.map_err(|error| {
            self.output.errors.add(error);
            Stopped
        })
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
        let Some(error) = self.error else { return self.parser.can_read(terminal) };
        let (mut probe, top) = self.parser.probe();
        matches!(probe.read(top, error, Anchor::UNKNOWN, usize::MAX), Tried::Shifted(after) if probe.can_read(after, terminal))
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
