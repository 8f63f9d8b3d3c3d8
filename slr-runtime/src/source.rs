//! Where tokens come from: the built-in lexer, or an iterator of the user's.

use core::convert::Infallible;
use core::fmt::Debug;
use core::ops::Range;

use crate::tables::END;

/// A token, with the value `T` or the lexer's error `L`.
pub struct Token<T, L> {
    pub terminal: usize,
    pub span: Range<usize>,
    /// `Ok` in any token that can be shifted.
    pub value: Result<T, Option<L>>,
}

/// A stream of tokens that ends by repeating the end of the input.
pub trait Source {
    type Value;
    type Error: Debug + Send + Sync + 'static;

    fn next_token(&mut self) -> Token<Self::Value, Self::Error>;

    /// The text that spans index, if there is one.
    fn text(&self) -> Option<&str>;
}

/// An item that your own lexer may yield, where `T` is the grammar's `type Token`.
///
/// | Item | Its span |
/// |---|---|
/// | `T` | counts tokens |
/// | `(T, Range<usize>)` | as given |
/// | `(Result<T, L>, Range<usize>)` | as given; an `Err` is an invalid token |
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a token of this grammar",
    note = "the input must yield `{T}`, `({T}, Range<usize>)` or `(Result<{T}, _>, Range<usize>)`"
)]
pub trait IntoToken<T> {
    /// What [`Error::lexer_error`](crate::Error::lexer_error) gives back.
    type Error: Debug + Send + Sync + 'static;

    /// The token and its span. `index` is the number of items before this one.
    fn into_token(self, index: usize) -> (Result<T, Self::Error>, Range<usize>);
}

impl<T> IntoToken<T> for T {
    type Error = Infallible;

    fn into_token(self, index: usize) -> (Result<T, Infallible>, Range<usize>) {
        (Ok(self), index..index + 1)
    }
}

impl<T> IntoToken<T> for (T, Range<usize>) {
    type Error = Infallible;

    fn into_token(self, _: usize) -> (Result<T, Infallible>, Range<usize>) {
        (Ok(self.0), self.1)
    }
}

impl<T, L: Debug + Send + Sync + 'static> IntoToken<T> for (Result<T, L>, Range<usize>) {
    type Error = L;

    fn into_token(self, _: usize) -> (Result<T, L>, Range<usize>) {
        self
    }
}

/// The user's iterator, and the generated function that finds each token's terminal.
pub struct OwnLexer<I, C, T> {
    items: I,
    classify: C,
    invalid_terminal: usize,
    count: usize,
    end: usize,
    token: core::marker::PhantomData<fn() -> T>,
}

impl<I, C: FnMut(T) -> (usize, T), T> OwnLexer<I, C, T> {
    #[inline(always)]
    pub fn new(
        items: impl IntoIterator<IntoIter = I>,
        classify: C,
        invalid_terminal: usize,
    ) -> Self {
        let (items, token) = (items.into_iter(), core::marker::PhantomData);
        Self { items, classify, invalid_terminal, count: 0, end: 0, token }
    }
}

impl<I: Iterator<Item: IntoToken<T>>, C: FnMut(T) -> (usize, T), T> Source for OwnLexer<I, C, T> {
    type Value = T;
    type Error = <I::Item as IntoToken<T>>::Error;

    #[inline(always)]
    fn next_token(&mut self) -> Token<T, Self::Error> {
        let Some(item) = self.items.next() else {
            return Token { terminal: END, span: self.end..self.end, value: Err(None) };
        };
        let (token, span) = item.into_token(self.count);
        (self.count, self.end) = (self.count.wrapping_add(1), span.end);
        match token {
            Ok(token) => {
                let (terminal, token) = (self.classify)(token);
                Token { terminal, span, value: Ok(token) }
            }
            Err(error) => Token { terminal: self.invalid_terminal, span, value: Err(Some(error)) },
        }
    }

    fn text(&self) -> Option<&str> {
        None
    }
}
