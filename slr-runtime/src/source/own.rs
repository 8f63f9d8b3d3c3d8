//! Tokens from the user's own lexer.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use core::convert::Infallible;
use core::fmt::Debug;
use core::iter::Fuse;
use core::ops::Range;

use super::{Checkpoint, Context, Extent, Fault, Lexeme, Scout, Source, Token};
use crate::tables::END;

/// An item that your own lexer may yield, where `T` is the grammar's `type Token`.
///
/// | Item | Its span |
/// |---|---|
/// | `T` | counts tokens |
/// | `(T, Range<usize>)` | as given |
/// | `(Result<T, L>, Range<usize>)` | as given; an `Err` is an invalid token |
/// | `Result<(usize, T, usize), L>` | from the first number to the last; for an `Err`, empty after the token before |
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a token of this grammar",
    note = "the input must yield `{T}`, `({T}, Range<usize>)`, `(Result<{T}, _>, Range<usize>)` or `Result<(usize, {T}, usize), _>`",
    note = "the error in such a `Result` must be `Debug + Send + Sync + 'static`"
)]
pub trait IntoToken<T> {
    /// What [`Error::lexer_error`](crate::Error::lexer_error) gives back.
    type Error: Debug + Send + Sync + 'static;

    /// The token and its span. `index` is the number of items before this one.
    fn into_token(self, index: usize) -> (Result<T, Self::Error>, Range<usize>);

    /// Whether `into_token` knows the span. If not, it is empty at the end of the item before.
    #[doc(hidden)]
    #[inline(always)]
    fn __has_span(&self) -> bool {
        true
    }
}

#[diagnostic::do_not_recommend]
impl<T> IntoToken<T> for T {
    type Error = Infallible;

    fn into_token(self, index: usize) -> (Result<T, Infallible>, Range<usize>) {
        (Ok(self), index..index + 1)
    }
}

#[diagnostic::do_not_recommend]
impl<T> IntoToken<T> for (T, Range<usize>) {
    type Error = Infallible;

    fn into_token(self, _: usize) -> (Result<T, Infallible>, Range<usize>) {
        (Ok(self.0), self.1)
    }
}

#[diagnostic::do_not_recommend]
impl<T, L: Debug + Send + Sync + 'static> IntoToken<T> for (Result<T, L>, Range<usize>) {
    type Error = L;

    fn into_token(self, _: usize) -> (Result<T, L>, Range<usize>) {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<T, L: Debug + Send + Sync + 'static> IntoToken<T> for Result<(usize, T, usize), L> {
    type Error = L;

    fn into_token(self, _: usize) -> (Result<T, L>, Range<usize>) {
        match self {
            Ok((start, token, end)) => (Ok(token), start..end),
            Err(error) => (Err(error), 0..0),
        }
    }

    #[inline(always)]
    fn __has_span(&self) -> bool {
        self.is_ok()
    }
}

/// Finds a token's terminal and hands the token back. It is given `can_take`.
pub trait Classify<T>: FnMut(T, &mut dyn FnMut(usize) -> bool) -> (usize, T) {}

impl<T, C: FnMut(T, &mut dyn FnMut(usize) -> bool) -> (usize, T)> Classify<T> for C {}

/// What an [`OwnLexer`] keeps for later. It is apart so that the lexer has no destructor to run.
pub struct Backlog<T, L> {
    /// The items that a scout has seen and the source has not passed.
    peeked: VecDeque<Peeked<T, L>>,
    /// The error of the last item that was passed and had one.
    error: Option<(L, Range<usize>)>,
}

impl<T, L> Default for Backlog<T, L> {
    #[inline]
    fn default() -> Self {
        Self { peeked: VecDeque::new(), error: None }
    }
}

struct Peeked<T, L> {
    token: Option<T>,
    error: Option<L>,
    span: Range<usize>,
    /// Its terminal, once that is known not to depend on the parser.
    terminal: Option<usize>,
}

/// The user's iterator, and the generated function that finds each token's terminal.
pub struct OwnLexer<'a, I, C, T, L> {
    items: Fuse<I>,
    classify: C,
    invalid_terminal: usize,
    has_contextual_tokens: bool,
    /// The number of items taken from the iterator, and the end of the last.
    count: usize,
    end: usize,
    /// Where nothing sets this, the optimiser drops the code for peeked items.
    has_scouted: bool,
    backlog: &'a mut Backlog<T, L>,
}

impl<'a, I: Iterator<Item: IntoToken<T, Error = L>>, C: Classify<T>, T, L>
    OwnLexer<'a, I, C, T, L>
{
    #[inline(always)]
    pub fn new(
        items: impl IntoIterator<IntoIter = I>,
        classify: C,
        invalid_terminal: usize,
        has_contextual_tokens: bool,
        backlog: &'a mut Backlog<T, L>,
    ) -> Self {
        Self {
            items: items.into_iter().fuse(),
            classify,
            invalid_terminal,
            has_contextual_tokens,
            count: 0,
            end: 0,
            has_scouted: false,
            backlog,
        }
    }

    #[inline(always)]
    fn next_item(&mut self) -> Option<(Result<T, L>, Range<usize>)> {
        let item = self.items.next()?;
        let has_span = item.__has_span();
        let (token, span) = item.into_token(self.count);
        let span = if has_span { span } else { self.end..self.end };
        (self.count, self.end) = (self.count.wrapping_add(1), span.end);
        Some((token, span))
    }

    /// The number of items that the source has passed.
    #[inline(always)]
    fn passed(&self) -> usize {
        self.count.wrapping_sub(self.backlog.peeked.len())
    }

    #[inline(always)]
    fn end_of_input(&self) -> Extent {
        Extent::Text(self.end..self.end)
    }
}

impl<T, L> Backlog<T, L> {
    /// Passes the first item that was peeked, if there is one.
    fn pass(&mut self) -> Option<(Option<T>, Range<usize>)> {
        let Peeked { token, error, span, .. } = self.peeked.pop_front()?;
        if let Some(error) = error {
            self.error = Some((error, span.clone()));
        }
        Some((token, span))
    }

    #[cold]
    fn take_error(&mut self, span: &Range<usize>) -> Option<L> {
        let passed = self.error.take_if(|error| error.1 == *span).map(|error| error.0);
        // Items that have no span of their own may share one.
        let from_there = self.peeked.iter_mut().skip_while(|item| item.span != *span);
        passed.or_else(|| {
            from_there.take_while(|item| item.span == *span).find_map(|item| item.error.take())
        })
    }
}

impl<I, C: Classify<T>, T, L: Debug + Send + Sync + 'static> Source for OwnLexer<'_, I, C, T, L>
where
    I: Iterator<Item: IntoToken<T, Error = L>>,
{
    type Value = T;

    const IS_FINITE: bool = false;
    const IS_STEERED: bool = true;

    #[inline(always)]
    fn next_token(&mut self, context: &mut impl Context) -> Token<T> {
        let peeked = if self.has_scouted { self.backlog.pass() } else { None };
        let (token, span) = match peeked {
            Some(item) => item,
            None => match self.next_item() {
                Some((Ok(token), span)) => (Some(token), span),
                Some((Err(error), span)) => {
                    self.backlog.error = Some((error, span.clone()));
                    (None, span)
                }
                None => return Token { terminal: END, extent: self.end_of_input(), value: None },
            },
        };
        let extent = Extent::Text(span);
        let Some(token) = token else {
            return Token { terminal: self.invalid_terminal, extent, value: None };
        };
        let (terminal, token) = (self.classify)(token, &mut |terminal| context.can_take(terminal));
        Token { terminal, extent, value: Some(token) }
    }

    #[inline(always)]
    fn is_context_sensitive(&self) -> bool {
        self.has_contextual_tokens
    }

    #[inline(always)]
    fn checkpoint(&mut self) -> Checkpoint {
        Checkpoint { offset: self.passed(), ..Checkpoint::default() }
    }

    #[inline(always)]
    fn scout(&mut self) -> impl Scout {
        self.has_scouted = true;
        self
    }

    #[inline(always)]
    fn advance(&mut self, next: Checkpoint) -> Option<T> {
        let mut value = None;
        for _ in 0..next.offset.wrapping_sub(self.passed()) {
            value = self.backlog.pass()?.0;
        }
        value
    }

    #[inline(always)]
    fn take_fault(&mut self, span: &Range<usize>) -> Option<Fault> {
        Some(Fault::Own(Box::new(self.backlog.take_error(span)?)))
    }

    #[inline(always)]
    fn could_go_on(&mut self, _: &Range<usize>, _: &mut dyn FnMut(usize, usize) -> bool) -> bool {
        false
    }

    #[inline(always)]
    fn text(&self) -> Option<&[u8]> {
        None
    }
}

impl<I: Iterator<Item: IntoToken<T, Error = L>>, C: Classify<T>, T, L> Scout
    for &mut OwnLexer<'_, I, C, T, L>
{
    fn peek(&mut self, at: Checkpoint, context: &mut dyn Context) -> (Lexeme, Checkpoint) {
        let distance = at.offset.wrapping_sub(self.passed());
        while self.backlog.peeked.len() <= distance {
            let (token, error, span) = match self.next_item() {
                Some((Ok(token), span)) => (Some(token), None, span),
                Some((Err(error), span)) => (None, Some(error), span),
                None => return (Lexeme { terminal: END, extent: self.end_of_input() }, at),
            };
            self.backlog.peeked.push_back(Peeked { token, error, span, terminal: None });
        }
        let item = &mut self.backlog.peeked[distance];
        let mut terminal = item.terminal.unwrap_or(self.invalid_terminal);
        if let Some(token) = item.token.take_if(|_| item.terminal.is_none()) {
            let mut has_asked = false;
            let (found, token) = (self.classify)(token, &mut |terminal| {
                has_asked = true;
                context.can_take(terminal)
            });
            (terminal, item.token, item.terminal) =
                (found, Some(token), (!has_asked).then_some(found));
        }
        let next = Checkpoint { offset: at.offset.wrapping_add(1), ..at };
        (Lexeme { terminal, extent: Extent::Text(item.span.clone()) }, next)
    }

    fn after_insertion(&mut self, at: Checkpoint, _: usize) -> Checkpoint {
        at
    }

    fn after_deletion(&mut self, _: Checkpoint, _: usize, next: Checkpoint) -> Checkpoint {
        next
    }
}
