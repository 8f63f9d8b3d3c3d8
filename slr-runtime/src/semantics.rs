//! What the parser tells of its moves, and the generated functions that listen.

use core::ops::Range;

use crate::error::{Error, Reporter};
use crate::stack::Top;
use crate::tables::Shape;

/// What a reduction's action returns. Generated code has the production's shape at hand as a
/// constant, and by passing that on it spares the driver two lookups that all else waits for.
pub type Reduced<E> = Result<Option<Shape>, Error<E>>;

/// Hears of each move. `T` is what a token carries, and `E` an action's error.
pub trait Semantics<T, E> {
    /// Whether [`skipped`](Self::skipped) must see all that is skipped.
    const KEEPS_SKIPPED: bool = false;

    #[inline(always)]
    fn shift(
        &mut self,
        _terminal: usize,
        _token: T,
        _span: Range<usize>,
        _reporter: &Reporter<E>,
    ) -> Result<(), Error<E>> {
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, _production: usize, _top: Top<'_>, _reporter: &Reporter<E>) -> Reduced<E> {
        Ok(None)
    }

    /// Runs the action of a skip.
    #[inline(always)]
    fn skip(
        &mut self,
        _action: usize,
        _span: Range<usize>,
        _reporter: &Reporter<E>,
    ) -> Result<(), Error<E>> {
        Ok(())
    }

    /// Sees a piece of skipped text.
    #[inline(always)]
    fn skipped(&mut self, _span: Range<usize>) {}

    /// Sees each token as it comes from the source.
    #[inline(always)]
    fn lexed(&mut self, _terminal: usize) {}

    /// Sees the stack with a token newly on top.
    #[inline(always)]
    fn shifted(&mut self, _terminal: usize, _top: Top<'_>) {}
}

/// Runs no action.
pub(crate) struct Recognise;

impl<T, E> Semantics<T, E> for Recognise {}

/// A grammar's generated functions, with the value stacks and the arguments that they work on.
///
/// These are closures and not a generated `impl`, whose header could not name arguments with
/// hidden lifetimes or `impl Trait`.
pub struct Actions<'a, V, A, S, R, K> {
    pub(crate) values: &'a mut V,
    pub(crate) arguments: &'a mut A,
    shift: S,
    reduce: R,
    skip: K,
}

impl<'a, V, A, S, R, K> Actions<'a, V, A, S, R, K> {
    #[inline(always)]
    pub fn new<T, E>(values: &'a mut V, arguments: &'a mut A, shift: S, reduce: R, skip: K) -> Self
    where
        S: FnMut(&mut V, &mut A, usize, T, Range<usize>, &Reporter<E>) -> Result<(), Error<E>>,
        R: FnMut(&mut V, &mut A, usize, Top<'_>, &Reporter<E>) -> Reduced<E>,
        K: FnMut(&mut V, &mut A, usize, Range<usize>, &Reporter<E>) -> Result<(), Error<E>>,
    {
        Self { values, arguments, shift, reduce, skip }
    }
}

impl<V, A, S, R, K, T, E> Semantics<T, E> for Actions<'_, V, A, S, R, K>
where
    S: FnMut(&mut V, &mut A, usize, T, Range<usize>, &Reporter<E>) -> Result<(), Error<E>>,
    R: FnMut(&mut V, &mut A, usize, Top<'_>, &Reporter<E>) -> Reduced<E>,
    K: FnMut(&mut V, &mut A, usize, Range<usize>, &Reporter<E>) -> Result<(), Error<E>>,
{
    #[inline(always)]
    fn shift(
        &mut self,
        terminal: usize,
        token: T,
        span: Range<usize>,
        reporter: &Reporter<E>,
    ) -> Result<(), Error<E>> {
        (self.shift)(self.values, self.arguments, terminal, token, span, reporter)
    }

    #[inline(always)]
    fn reduce(&mut self, production: usize, top: Top<'_>, reporter: &Reporter<E>) -> Reduced<E> {
        (self.reduce)(self.values, self.arguments, production, top, reporter)
    }

    #[inline(always)]
    fn skip(
        &mut self,
        action: usize,
        span: Range<usize>,
        reporter: &Reporter<E>,
    ) -> Result<(), Error<E>> {
        (self.skip)(self.values, self.arguments, action, span, reporter)
    }
}
