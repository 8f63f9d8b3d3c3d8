//! Push parsing: the caller hands over one token at a time.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::Range;
use core::sync::atomic::{AtomicBool, Ordering};

use crate::diagnosis::{self, NARROW_WINDOW, Outlook, WIDE_WINDOW};
use crate::error::{Error, Reporter};
use crate::glue::present;
use crate::probe::Workspace;
use crate::semantics::Semantics;
use crate::source::{Extent, Lexeme};
use crate::stack::{Anchor, Top};
use crate::stepper::{Listener, Stepper};
use crate::tables::{END, Language};

/// A parser that takes its tokens one at a time: what `P::push()` returns.
///
/// `'input` is the lifetime that tokens and values borrow for; write `'static` if they borrow
/// nothing. `Generics` is a tuple of the grammar's generic parameters, in which a lifetime `'a`
/// is written `&'a ()`, a `T: ?Sized` is `*const T`, and a `const N: usize` is `[(); N]`.
///
/// | Method | Does |
/// |---|---|
/// | `feed(&mut self, token, span, args…) -> Result<(), Error<E>>` | Reads one token |
/// | `expected(&self) -> Vec<&'static str>` | Names the tokens that may come next |
/// | `finish(self, args…) -> Result<T, Error<E>>` | Reads the end of the input |
///
/// A token that is rejected changes nothing, so another may be fed in its place. After an action
/// has failed or the stack has grown too deep, every later call fails too.
pub type Push<'input, P, Generics = ()> = <P as PushParser<'input, Generics>>::Push;

/// Leads from a parser to its generated push type, whose methods take the grammar's arguments.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no push parser with the generics `{Generics}`",
    note = "the grammar needs a `type Token`, and `slr::Push` lists its generics in a tuple"
)]
pub trait PushParser<'input, Generics> {
    type Push;
}

/// Types that stand for constant parameters other than `usize` ones, in [`Push`]'s `Generics`.
#[allow(non_camel_case_types, reason = "each is found by the name of its constant's type")]
pub mod constant {
    macro_rules! for_types {
        ($($name:ident)*) => { $(pub struct $name<const VALUE: core::primitive::$name>;)* };
    }
    for_types!(bool char i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128);
}

/// The part of a push parser that is the same for every grammar.
pub struct Machine {
    parser: Stepper<'static>,
    /// The end of the last token.
    end: usize,
    /// The error after which the values no longer match the stack.
    failure: Option<Error<Infallible>>,
    has_rejected: bool,
    /// `expected` has `&self`, so it cannot remember what it learns, and on a deep stack it would
    /// be slow every time. Once it has been called, `feed` finds the answer in advance.
    is_asked: AtomicBool,
    expected: Option<Vec<&'static str>>,
}

impl Machine {
    #[inline]
    pub fn new(language: &'static Language<'static>, start: usize) -> Self {
        let (parser, is_asked) = (Stepper::new(language, start), AtomicBool::new(false));
        Self { parser, end: 0, failure: None, has_rejected: false, is_asked, expected: None }
    }

    #[inline]
    pub fn expected(&self) -> Vec<&'static str> {
        self.is_asked.store(true, Ordering::Relaxed);
        match (&self.failure, &self.expected) {
            (Some(_), _) => Vec::new(),
            (None, Some(known)) => known.clone(),
            (None, None) => {
                let mut workspace = Workspace::new();
                let (mut probe, top) = self.parser.probe_in(&mut workspace);
                Outlook::new(&mut probe, top, WIDE_WINDOW).expected(probe.language)
            }
        }
    }

    /// For the sake of contextual tokens.
    #[inline]
    pub fn can_take(&mut self, terminal: usize) -> bool {
        self.failure.is_none() && self.parser.can_read(self.parser.language, terminal)
    }

    /// `held` keeps the tokens that have been fed while a fork is undecided.
    pub fn feed<T, E>(
        &mut self,
        (terminal, token): (usize, T),
        span: Range<usize>,
        held: &mut VecDeque<T>,
        semantics: impl Semantics<T, E>,
    ) -> Result<(), Error<E>> {
        let fed = self.read(
            Lexeme { terminal, extent: Extent::Text(span) },
            Some(token),
            held,
            semantics,
        );
        if self.failure.is_none() && *self.is_asked.get_mut() {
            let (mut probe, top) = self.parser.probe();
            self.expected =
                Some(Outlook::new(&mut probe, top, NARROW_WINDOW).expected(probe.language));
        }
        fed
    }

    pub fn finish<T, E>(
        mut self,
        held: &mut VecDeque<T>,
        semantics: impl Semantics<T, E>,
    ) -> Result<(), Error<E>> {
        let extent = Extent::Empty { at: self.end, next_start: self.end };
        self.read(Lexeme { terminal: END, extent }, None, held, semantics)
    }

    fn read<T, E>(
        &mut self,
        lexeme: Lexeme,
        newest: Option<T>,
        held: &mut VecDeque<T>,
        semantics: impl Semantics<T, E>,
    ) -> Result<(), Error<E>> {
        let language = self.parser.language;
        if let Some(failure) = &self.failure {
            return Err(failure.without_cause());
        } else if language.mistaken_token(lexeme.terminal).is_some()
            || !self.parser.can_read(language, lexeme.terminal)
        {
            let is_first = !core::mem::replace(&mut self.has_rejected, true);
            let window = if is_first { WIDE_WINDOW } else { NARROW_WINDOW };
            let (mut probe, top) = self.parser.probe();
            return Err(diagnosis::describe(&mut probe, top, &lexeme, self.end, window)
                .0
                .into_error());
        }
        self.end = lexeme.extent.span().end;
        let mut feeder = Feeder { held, newest, semantics, reporter: Reporter::new() };
        let read = self.parser.read(language, &lexeme, &mut feeder);
        let read = read.and_then(|()| self.parser.settle(language, Anchor::UNKNOWN, &mut feeder));
        feeder.held.extend(feeder.newest);
        let read = feeder.reporter.take().into_iter().next().map_or(read, Err);
        read.inspect_err(|error| self.failure = Some(error.without_cause()))
    }
}

/// Runs the actions for one call.
struct Feeder<'a, T, M, E> {
    held: &'a mut VecDeque<T>,
    newest: Option<T>,
    semantics: M,
    reporter: Reporter<E>,
}

impl<T, M: Semantics<T, E>, E> Listener<E> for Feeder<'_, T, M, E> {
    fn shift(&mut self, _: &Language<'_>, lexeme: &Lexeme, _: Top<'_>) -> Result<(), Error<E>> {
        let token = present(self.held.pop_front().or_else(|| self.newest.take()));
        self.semantics.shift(lexeme.terminal, token, lexeme.extent.span(), &self.reporter)
    }

    fn reduce(
        &mut self,
        language: &Language<'_>,
        production: usize,
        top: Top<'_>,
    ) -> Result<(), Error<E>> {
        if language.has_mistake(production) {
            return Err(diagnosis::first_mistake(language, production, top));
        }
        self.semantics.reduce(production, top, &self.reporter).map(drop)
    }
}
