//! Where tokens come from: the built-in lexer, or an iterator of the user's.
//!
//! A [`Source`] may ask the parser what it can take, and so tokens that were read ahead go stale.
//! Whatever must look ahead takes a [`Checkpoint`], and sends a [`Scout`] from there.

mod own;

use alloc::boxed::Box;
use core::ops::Range;

pub use own::{Backlog, IntoToken, OwnLexer};

use crate::error::LexerError;
use crate::lexer::{Lines, Link};

/// Where a token is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Extent {
    /// The end of the input may be this too, with an empty span. Where all tokens are, the driver
    /// has nothing to tell apart.
    Text(Range<usize>),
    /// No text of its own: layout, or a token that a repair inserts.
    Empty {
        at: usize,
        /// Where the next token with text starts, or where the last one ends if there is none.
        next_start: usize,
    },
}

impl Extent {
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        match *self {
            Self::Text(Range { start, end }) => start..end,
            Self::Empty { at, .. } => at..at,
        }
    }

    #[inline(always)]
    pub fn next_start(&self) -> usize {
        match *self {
            Self::Text(Range { start, .. }) => start,
            Self::Empty { next_start, .. } => next_start,
        }
    }
}

/// A token without its value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub terminal: usize,
    pub extent: Extent,
}

pub struct Token<T> {
    pub terminal: usize,
    pub extent: Extent,
    /// `Some` in any token that can be shifted.
    pub value: Option<T>,
}

/// The parser, as a source sees it.
pub trait Context {
    /// Asked only of contextual tokens, and of the one that opens a level of indentation.
    fn can_take(&mut self, terminal: usize) -> bool;

    /// Whether `skipped` wants every skipped piece, blanks too, and not only those with an action.
    fn keeps_skipped(&self) -> bool;

    /// Called once for each match, in order. `action` indexes the grammar's skip actions.
    fn skipped(&mut self, action: Option<usize>, span: Range<usize>);
}

impl<C: Context + ?Sized> Context for &mut C {
    #[inline(always)]
    fn can_take(&mut self, terminal: usize) -> bool {
        (**self).can_take(terminal)
    }

    #[inline(always)]
    fn keeps_skipped(&self) -> bool {
        (**self).keeps_skipped()
    }

    #[inline(always)]
    fn skipped(&mut self, action: Option<usize>, span: Range<usize>) {
        (**self).skipped(action, span);
    }
}

/// Stands in for a parser that can take any token, and has no use for skipped text.
pub struct NoParser;

impl Context for NoParser {
    #[inline(always)]
    fn can_take(&mut self, _: usize) -> bool {
        true
    }

    #[inline(always)]
    fn keeps_skipped(&self) -> bool {
        false
    }

    #[inline(always)]
    fn skipped(&mut self, _: Option<usize>, _: Range<usize>) {}
}

/// A place between tokens. Equal checkpoints have the same tokens ahead of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Checkpoint {
    /// In bytes; for an [`OwnLexer`], a count of items.
    pub offset: usize,
    pub(crate) modes: Link,
    pub(crate) lines: Lines,
}

/// Reads ahead without moving the source.
pub trait Scout {
    /// The token at `at`, which is not behind the source, and the place after it. They depend only
    /// on `at` and on the answers to `can_take`. The end of the input repeats for ever.
    fn peek(&mut self, at: Checkpoint, context: &mut dyn Context) -> (Lexeme, Checkpoint);

    /// The place as it would be had `terminal` just been read at `at`.
    fn after_insertion(&mut self, at: Checkpoint, terminal: usize) -> Checkpoint;

    /// The place after `terminal`, peeked from `at` to `next`, had it not been there: it opens or
    /// closes no bracket or mode.
    fn after_deletion(&mut self, at: Checkpoint, terminal: usize, next: Checkpoint) -> Checkpoint;
}

/// A stream of tokens that ends by repeating the end of the input.
pub trait Source {
    type Value;

    /// Whether it surely ends. The user's iterator may not.
    const IS_FINITE: bool;
    /// Whether actions can steer it, so that forced reductions must run before a token is asked for.
    const IS_STEERED: bool;

    fn next_token(&mut self, context: &mut impl Context) -> Token<Self::Value>;

    /// Says, before the first token, that the text may go on. Its end then closes no line or level.
    #[inline(always)]
    fn leave_open(&mut self) {}

    /// Whether tokens depend on `can_take`, or on insertions and deletions.
    fn is_context_sensitive(&self) -> bool;

    fn checkpoint(&mut self) -> Checkpoint;

    fn scout(&mut self) -> impl Scout;

    /// Moves to `next`, a place that a scout gave. If that passes a token, this returns its value.
    fn advance(&mut self, next: Checkpoint) -> Option<Self::Value>;

    /// Why the invalid token at `span`, the last that was read or one that was peeked, is
    /// invalid, if the source can say.
    fn take_fault(&mut self, span: &Range<usize>) -> Option<Fault>;

    /// After an error at the token at `span`: whether more text at the end of the input could turn
    /// that token, or an earlier stretch whose match ran into the end of the text, into a skip or
    /// into a token for which `could_take(start, terminal)` holds.
    fn could_go_on(
        &mut self,
        span: &Range<usize>,
        could_take: &mut dyn FnMut(usize, usize) -> bool,
    ) -> bool;

    /// The text that spans index, if there is one.
    fn text(&self) -> Option<&[u8]>;
}

/// Why a token is invalid.
pub enum Fault {
    /// From the user's lexer.
    Own(Box<dyn LexerError>),
    Message(&'static str),
}
