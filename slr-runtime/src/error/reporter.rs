//! Errors that actions report without failing.

use alloc::vec::Vec;
use core::cell::RefCell;
use core::fmt;
use core::ops::Range;

use super::Error;

/// Lets an action report errors and still return a value. The value of `@report` is a reference to
/// one, and `E` is the grammar's `type Error`.
pub struct Reporter<E = super::DefaultError>(RefCell<Vec<Error<E>>>);

impl<E> Reporter<E> {
    /// Reports an error of the kind [`Action`](crate::ErrorKind::Action). `parse` returns the first
    /// that is reported. `recover` lists them all, and keeps the action's value.
    #[cold]
    pub fn error(&self, span: Range<usize>, error: impl Into<E>) {
        self.add(Error::__action(error.into(), span));
    }

    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self(RefCell::new(Vec::new()))
    }

    pub(crate) fn add(&self, error: Error<E>) {
        self.0.borrow_mut().push(error);
    }

    #[inline(always)]
    pub(crate) fn is_empty(&mut self) -> bool {
        self.0.get_mut().is_empty()
    }

    /// Takes out all that has been reported, in order.
    pub(crate) fn take(&mut self) -> Vec<Error<E>> {
        core::mem::take(self.0.get_mut())
    }
}

impl<E> fmt::Debug for Reporter<E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Reporter").finish_non_exhaustive()
    }
}
