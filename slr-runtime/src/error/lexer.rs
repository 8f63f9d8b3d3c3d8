//! Errors from the user's own lexer.
//!
//! Entry points ask only that they be `Debug`, and generic code cannot find out whether a type is
//! `Display` too. So that is used for the types that are known by name: those that the grammar
//! gives, and the usual ones.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use core::any::Any;
use core::fmt::{Debug, Display};
use core::marker::PhantomData;

use super::DefaultError;

/// Shows an error, if it is of a type that this knows.
pub(crate) type ShowFn = fn(&dyn Any) -> Option<String>;

/// Shows errors of the type `L`. Method lookup tries the inherent `__show` first, and passes it over
/// for that of [`ShowIfDisplay`] if its bound fails.
pub struct Shower<L>(pub PhantomData<L>);

impl<L: Display + 'static> Shower<L> {
    pub fn show(error: &dyn Any) -> Option<String> {
        error.downcast_ref::<L>().map(L::to_string)
    }

    pub fn __show(self, error: &dyn Any) -> Option<String> {
        Self::show(error)
    }
}

pub trait ShowIfDisplay: Sized {
    fn __show(self, _: &dyn Any) -> Option<String> {
        None
    }
}

impl<L> ShowIfDisplay for Shower<L> {}

pub trait LexerError: Any + Debug + Send + Sync {}

impl<L: Any + Debug + Send + Sync> LexerError for L {}

/// An error from the user's lexer, which need not be `Clone` or `PartialEq`.
#[derive(Clone)]
pub(super) struct SharedLexerError {
    /// As a message shows it. This is what is compared.
    pub(super) text: String,
    error: Shared,
}

impl SharedLexerError {
    #[inline]
    pub(super) fn new(error: Box<dyn LexerError>, show: Option<ShowFn>) -> Self {
        let any: &dyn Any = &*error;
        let usual: [ShowFn; 4] = [
            |error| error.is::<()>().then(String::new),
            Shower::<String>::show,
            Shower::<&str>::show,
            Shower::<DefaultError>::show,
        ];
        let shown = show.into_iter().chain(usual).find_map(|show| show(any));
        let text = shown.unwrap_or_else(|| format!("{error:?}"));
        Self { text, error: Shared(Some(error).into()) }
    }

    #[inline]
    pub(super) fn get(&self) -> Option<&dyn LexerError> {
        self.error.0.as_deref()
    }

    #[inline]
    pub(super) fn take(self) -> Option<Box<dyn LexerError>> {
        #[cfg(target_has_atomic = "ptr")]
        return alloc::sync::Arc::into_inner(self.error.0)?;
        #[cfg(not(target_has_atomic = "ptr"))]
        return self.error.0;
    }
}

impl PartialEq for SharedLexerError {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Eq for SharedLexerError {}

#[cfg(target_has_atomic = "ptr")]
#[derive(Clone)]
struct Shared(alloc::sync::Arc<Option<Box<dyn LexerError>>>);

/// Where there is no `Arc`, a clone keeps only the text.
#[cfg(not(target_has_atomic = "ptr"))]
struct Shared(Option<Box<dyn LexerError>>);

#[cfg(not(target_has_atomic = "ptr"))]
impl Clone for Shared {
    fn clone(&self) -> Self {
        Self(None)
    }
}
