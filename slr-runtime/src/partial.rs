//! Parsing input that is not one whole phrase: `parse_prefix`, where more follows the phrase, and
//! `expected`, where the phrase is unfinished. Each runs the ordinary driver, over a source that
//! changes what stands at the end.

use alloc::vec::Vec;
use core::cell::Cell;
use core::ops::Range;

use crate::driver::parse;
use crate::error::{Error, ErrorKind};
use crate::semantics::{Recognise, Semantics};
use crate::source::{Checkpoint, Context, Fault, Lexeme, Scout, Source, Token};
use crate::tables::{END, Language};

/// Parses for as long as the parser can go on, and returns where the last token that it read ends.
#[inline(always)]
pub fn parse_prefix<S: Source, E>(
    language: &Language<'_>,
    start: usize,
    source: &mut S,
    semantics: &mut impl Semantics<S::Value, E>,
) -> Result<usize, Error<E>> {
    let relabel = |terminal, context: &mut dyn Context| {
        let ends = terminal == END || !context.can_take(terminal);
        (ends && context.can_take(END)).then_some(END)
    };
    // What is skipped after the prefix is no part of it, and must run no action.
    let source = &mut Relabelled { inner: source, relabel, looks_first: language.has_reports };
    parse(language, start, source, semantics)
}

/// The names of the tokens that may come after all of `source`.
#[inline(always)]
pub fn expected<E>(
    language: &Language<'_>,
    start: usize,
    source: &mut impl Source,
) -> Result<Vec<&'static str>, Error<E>> {
    // As an invalid token, the end is rejected with the list that is asked for.
    let has_ended = Cell::new(false);
    let relabel = |terminal, _: &mut dyn Context| {
        has_ended.set(terminal == END);
        has_ended.get().then_some(language.names.len())
    };
    source.leave_open();
    let source = &mut Relabelled { inner: source, relabel, looks_first: false };
    let Err(mut error) = parse(language, start, source, &mut Recognise) else {
        return Ok(Vec::new());
    };
    let report = error.report_mut();
    if has_ended.get() && report.kind == ErrorKind::InvalidToken {
        if report.is_sound {
            return Ok(core::mem::take(&mut report.expected));
        }
        (report.kind, report.found) = (ErrorKind::UnexpectedEnd, Some(language.names[END]));
        report.is_incomplete = false;
    }
    Err(error)
}

/// A source or a scout, in which `relabel` may give a token another terminal.
struct Relabelled<S, F> {
    inner: S,
    relabel: F,
    /// Whether a token that is relabelled must not be read at all.
    looks_first: bool,
}

/// The parser without its interest in skipped text.
struct Quiet<'a, C>(&'a mut C);

impl<C: Context> Context for Quiet<'_, C> {
    fn can_take(&mut self, terminal: usize) -> bool {
        self.0.can_take(terminal)
    }

    fn keeps_skipped(&self) -> bool {
        false
    }

    fn skipped(&mut self, _: Option<usize>, _: Range<usize>) {}
}

impl<S: Source, F: Fn(usize, &mut dyn Context) -> Option<usize>> Source for Relabelled<&mut S, F> {
    type Value = S::Value;

    const IS_FINITE: bool = S::IS_FINITE;
    const IS_STEERED: bool = S::IS_STEERED;

    #[inline(always)]
    fn next_token(&mut self, context: &mut impl Context) -> Token<S::Value> {
        if self.looks_first {
            let checkpoint = self.inner.checkpoint();
            let (next, _) = self.inner.scout().peek(checkpoint, &mut Quiet(context));
            return match (self.relabel)(next.terminal, context) {
                Some(terminal) => Token { terminal, extent: next.extent, value: None },
                None => self.inner.next_token(context),
            };
        }
        let token = self.inner.next_token(context);
        Token {
            terminal: (self.relabel)(token.terminal, context).unwrap_or(token.terminal),
            ..token
        }
    }

    #[inline(always)]
    fn is_context_sensitive(&self) -> bool {
        true
    }

    #[inline(always)]
    fn checkpoint(&mut self) -> Checkpoint {
        self.inner.checkpoint()
    }

    #[inline(always)]
    fn scout(&mut self) -> impl Scout {
        Relabelled { inner: self.inner.scout(), relabel: &self.relabel, looks_first: false }
    }

    #[inline(always)]
    fn advance(&mut self, next: Checkpoint) -> Option<S::Value> {
        self.inner.advance(next)
    }

    #[inline(always)]
    fn take_fault(&mut self, span: &Range<usize>) -> Option<Fault> {
        self.inner.take_fault(span)
    }

    #[inline(always)]
    fn could_go_on(
        &mut self,
        span: &Range<usize>,
        could_take: &mut dyn FnMut(usize, usize) -> bool,
    ) -> bool {
        self.inner.could_go_on(span, could_take)
    }

    #[inline(always)]
    fn text(&self) -> Option<&[u8]> {
        self.inner.text()
    }
}

impl<S: Scout, F: Fn(usize, &mut dyn Context) -> Option<usize>> Scout for Relabelled<S, F> {
    fn peek(&mut self, at: Checkpoint, context: &mut dyn Context) -> (Lexeme, Checkpoint) {
        let (lexeme, next) = self.inner.peek(at, context);
        let terminal = (self.relabel)(lexeme.terminal, context).unwrap_or(lexeme.terminal);
        (Lexeme { terminal, ..lexeme }, next)
    }

    fn after_insertion(&mut self, at: Checkpoint, terminal: usize) -> Checkpoint {
        self.inner.after_insertion(at, terminal)
    }

    fn after_deletion(&mut self, at: Checkpoint, terminal: usize, next: Checkpoint) -> Checkpoint {
        self.inner.after_deletion(at, terminal, next)
    }
}
