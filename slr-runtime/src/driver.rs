//! The loop that every `parse` runs. It is inlined into generated code, where the tables are
//! constants, and so is fused with the lexer and the actions.

use alloc::vec::Vec;
use core::ops::Range;

use crate::error::{Error, Locator, Reporter};
use crate::probe::expected_after;
use crate::source::{NoParser, Source, Token};
use crate::stack::{Reduced, Stack, Top};
use crate::tables::{END, Language, Move};

/// What the driver tells of its moves. `T` is what a token carries, and `E` an action's error.
pub trait Semantics<T, E> {
    fn shift(&mut self, terminal: usize, token: T, span: Range<usize>) -> Result<(), Error<E>>;
    fn reduce(&mut self, production: usize, top: Top<'_>) -> Reduced<E>;
}

/// Parses all of `source` from the state `start`. The value is left with `semantics`.
#[inline(always)]
pub fn parse<S: Source, E>(
    language: &Language<'_>,
    start: usize,
    mut source: S,
    mut semantics: impl Semantics<S::Value, E>,
) -> Result<(), Error<E>> {
    let mut stack = Stack::new(start);
    let error = loop {
        let Token { terminal, extent, value } = source.next_token(&mut NoParser);
        let span = extent.span();
        let next = stack.reduce_before(
            language,
            terminal,
            &span,
            #[inline(always)]
            |production, top| semantics.reduce(production, top),
        );
        match (next, value) {
            (Ok(Move::Shift(state)), Some(value)) => {
                if let Err(error) = stack.shift(language, state, &span) {
                    break error;
                }
                if let Err(error) = semantics.shift(terminal, value, span) {
                    break error;
                }
            }
            (Ok(Move::Accept), _) => return Ok(()),
            (Ok(_), _) => {
                let expected = expected_after(language, stack.entries(), stack.state);
                break Error::syntax(
                    language,
                    (terminal, span.clone()),
                    source.take_fault(&span),
                    stack.end,
                    expected,
                );
            }
            (Err(error), _) => break error,
        }
    };
    Err(Locator::new(source.text()).locate(error))
}

/// The names of the tokens that may come after all of `source`.
pub fn expected<S: Source, E>(
    language: &Language<'_>,
    start: usize,
    mut source: S,
) -> Result<Vec<&'static str>, Error<E>> {
    let mut stack = Stack::new(start);
    let error = loop {
        let Token { terminal, extent, .. } = source.next_token(&mut NoParser);
        let span = extent.span();
        if terminal == END {
            return Ok(expected_after(language, stack.entries(), stack.state));
        }
        let shifted = match stack.reduce_before(language, terminal, &span, |_, _| Ok(None)) {
            Ok(Move::Shift(state)) => stack.shift(language, state, &span),
            Ok(_) => {
                let expected = expected_after(language, stack.entries(), stack.state);
                Err(Error::syntax(
                    language,
                    (terminal, span.clone()),
                    source.take_fault(&span),
                    stack.end,
                    expected,
                ))
            }
            Err(error) => Err(error),
        };
        if let Err(error) = shifted {
            break error;
        }
    };
    Err(Locator::new(source.text()).locate(error))
}

/// A grammar's generated functions, with the value stacks and the arguments that they work on.
///
/// These are closures and not a generated `impl`, whose header could not name arguments with
/// hidden lifetimes or `impl Trait`.
pub struct Actions<'a, V, A, S, R> {
    pub(crate) values: &'a mut V,
    pub(crate) arguments: &'a mut A,
    shift: S,
    reduce: R,
}

impl<'a, V, A, S, R> Actions<'a, V, A, S, R> {
    #[inline(always)]
    pub fn new<T, E>(values: &'a mut V, arguments: &'a mut A, shift: S, reduce: R) -> Self
    where
        S: FnMut(&mut V, &mut A, usize, T, Range<usize>, &Reporter<E>) -> Result<(), Error<E>>,
        R: FnMut(&mut V, &mut A, usize, Top<'_>, &Reporter<E>) -> Reduced<E>,
    {
        Self { values, arguments, shift, reduce }
    }
}

impl<V, A, S, R, T, E> Semantics<T, E> for Actions<'_, V, A, S, R>
where
    S: FnMut(&mut V, &mut A, usize, T, Range<usize>, &Reporter<E>) -> Result<(), Error<E>>,
    R: FnMut(&mut V, &mut A, usize, Top<'_>, &Reporter<E>) -> Reduced<E>,
{
    #[inline(always)]
    fn shift(&mut self, terminal: usize, token: T, span: Range<usize>) -> Result<(), Error<E>> {
        (self.shift)(self.values, self.arguments, terminal, token, span, &Reporter::new())
    }

    #[inline(always)]
    fn reduce(&mut self, production: usize, top: Top<'_>) -> Reduced<E> {
        (self.reduce)(self.values, self.arguments, production, top, &Reporter::new())
    }
}
