//! The loop that every `parse` runs. It is inlined into generated code, where the tables are
//! constants. So it is fused with the lexer and the actions, and what a grammar does not use of it
//! is gone.

use alloc::vec::Vec;
use core::ops::Range;

use crate::diagnosis::{self, Stop};
use crate::error::{Error, Reporter};
use crate::fork;
use crate::probe::{Probe, Workspace};
use crate::semantics::Semantics;
use crate::source::{Context, Lexeme, Source, Token};
use crate::stack::{Anchor, LastShift, Room, Segments, Stack};
use crate::tables::{Language, Move};

/// Parses all of `source` from the state `start`, and returns where its last token ends. The value
/// is left with `semantics`.
#[inline(always)]
pub fn parse<S: Source, E>(
    language: &Language<'_>,
    start: usize,
    source: &mut S,
    semantics: &mut impl Semantics<S::Value, E>,
) -> Result<usize, Error<E>> {
    // Each is a variable of its own, so that the optimiser can drop those that are never used.
    let (mut workspace, mut reporter) = (None, Reporter::new());
    let (mut first, mut later, mut overwritten) = (Default::default(), None, Vec::new());
    let vacancy = &mut Some(&mut later);
    let mut stack = Stack::in_room(start, Segments::new(&mut first, vacancy, language.max_depth));
    let mut parser = Parser {
        language,
        stack: &mut stack,
        workspace: &mut workspace,
        reporter: &mut reporter,
        semantics,
        value: core::marker::PhantomData,
    };
    let stop = loop {
        let mut last_shift = LastShift::new(parser.stack, &mut overwritten);
        match parser.read_token(source, &mut last_shift) {
            Ok(_) if language.has_reports && !parser.reporter.is_empty() => break Stop::Reported,
            Ok(Progress::Shifted) => {}
            Ok(Progress::Accepted) => return Ok(stack.end),
            Err(stop) if language.is_hasty => break stop,
            Err(stop) => {
                last_shift.restore(parser.stack);
                break stop;
            }
        }
    };
    let reported = if language.has_reports { reporter.take().into_iter().next() } else { None };
    Err(diagnosis::conclude(language, &stack, source, reported, stop))
}

enum Progress {
    Shifted,
    Accepted,
}

struct Parser<'a, R, M, T, E> {
    language: &'a Language<'a>,
    stack: &'a mut Stack<R>,
    /// Made when it is first needed, which in most grammars is never.
    workspace: &'a mut Option<Workspace>,
    reporter: &'a mut Reporter<E>,
    semantics: &'a mut M,
    value: core::marker::PhantomData<fn(T)>,
}

impl<R: Room, M: Semantics<T, E>, T, E> Parser<'_, R, M, T, E> {
    /// Makes the reductions that the next token calls for, and then shifts it.
    #[inline(always)]
    fn read_token<S: Source<Value = T>>(
        &mut self,
        source: &mut S,
        last_shift: &mut LastShift<'_>,
    ) -> Result<Progress, Stop<E>> {
        let language = self.language;
        let mut has_reduced_early = false;
        while S::IS_STEERED
            && let Some(production) = language.early_reduction(self.stack.state)
        {
            if language.has_mistake(production) {
                let top = self.stack.top(Anchor::UNKNOWN);
                return Err(Stop::Failed(diagnosis::first_mistake(language, production, top)));
            }
            has_reduced_early |= self.reduce(production, Anchor::UNKNOWN, last_shift)? == 0;
        }

        let Token { terminal, extent, value } = source.next_token(self);
        let (next, lexeme) = (self.stack.anchor_of(terminal, &extent), Lexeme { terminal, extent });
        self.semantics.lexed(terminal);
        if has_reduced_early && language.tables.forced.len() > 0 {
            self.stack.anchor_empty_symbols(next);
        }
        if language.forking.is_some() {
            self.workspace.get_or_insert_with(Workspace::new).earn();
        }
        loop {
            let step = match language.tables.action(self.stack.state, terminal) {
                Move::Fork(fork) => {
                    let workspace = self.workspace.get_or_insert_with(Workspace::new);
                    fork::choose(language, self.stack, workspace, source, fork, &lexeme)?
                }
                step => step,
            };
            match step {
                Move::Reduce(production) if language.has_mistake(production) => {
                    let error =
                        diagnosis::first_mistake(language, production, self.stack.top(next));
                    return Err(Stop::Mistaken { error, production, before: lexeme });
                }
                Move::Reduce(production) => _ = self.reduce(production, next, last_shift)?,
                Move::Shift(state) => {
                    let (Some(value), None) = (value, language.mistaken_token(terminal)) else {
                        return Err(Stop::Rejected(lexeme));
                    };
                    self.stack.shift(language, state, &lexeme.extent)?;
                    self.semantics.shifted(terminal, self.stack.top(Anchor::UNKNOWN));
                    self.semantics.shift(terminal, value, lexeme.extent.span(), self.reporter)?;
                    return Ok(Progress::Shifted);
                }
                Move::Accept => return Ok(Progress::Accepted),
                Move::Reject | Move::Fork(_) => return Err(Stop::Rejected(lexeme)),
            }
        }
    }

    /// Returns the number of symbols that were reduced.
    #[inline(always)]
    fn reduce(
        &mut self,
        production: usize,
        next: Anchor,
        last_shift: &mut LastShift<'_>,
    ) -> Result<usize, Error<E>> {
        let shape = match self.semantics.reduce(production, self.stack.top(next), self.reporter)? {
            Some(shape) => shape,
            None => self.language.tables.shape(production),
        };
        if !self.language.is_hasty {
            last_shift.guard(self.stack, shape);
        }
        self.stack.reduce(self.language, shape, next)?;
        Ok(shape.length)
    }
}

impl<R: Room, M: Semantics<T, E>, T, E> Context for Parser<'_, R, M, T, E> {
    #[inline(always)]
    fn can_take(&mut self, terminal: usize) -> bool {
        match self.language.tables.action(self.stack.state, terminal) {
            Move::Shift(_) | Move::Accept => true,
            Move::Reject => false,
            Move::Reduce(_) | Move::Fork(_) => {
                let workspace = self.workspace.get_or_insert_with(Workspace::new);
                let mut probe = Probe::new(self.language, self.stack, workspace);
                probe.can_read(probe.top(), terminal)
            }
        }
    }

    #[inline(always)]
    fn keeps_skipped(&self) -> bool {
        M::KEEPS_SKIPPED
    }

    #[inline(always)]
    fn skipped(&mut self, action: Option<usize>, span: Range<usize>) {
        self.semantics.skipped(span.clone());
        if let Some(action) = action
            && self.reporter.is_empty()
            && let Err(error) = self.semantics.skip(action, span, self.reporter)
        {
            self.reporter.add(error);
        }
    }
}
