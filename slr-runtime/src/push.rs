//! Push parsing: the caller hands over one token at a time.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::Range;

use crate::careful::CarefulParser;
use crate::driver::Semantics;
use crate::error::Error;
use crate::probe::expected_after;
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
    parser: CarefulParser<'static>,
    /// The error after which the values no longer match the stack.
    failure: Option<Error<Infallible>>,
}

impl Machine {
    #[inline]
    pub fn new(language: &'static Language<'static>, start: usize) -> Self {
        Self { parser: CarefulParser::new(language, start), failure: None }
    }

    #[inline]
    pub fn expected(&self) -> Vec<&'static str> {
        let CarefulParser { language, stack, .. } = &self.parser;
        match self.failure {
            Some(_) => Vec::new(),
            None => expected_after(language, stack.entries(), stack.state),
        }
    }

    pub fn feed<T, E>(
        &mut self,
        (terminal, token): (usize, T),
        span: Range<usize>,
        mut semantics: impl Semantics<T, E>,
    ) -> Result<(), Error<E>> {
        self.check(terminal, &span)?;
        let parser = &mut self.parser;
        let read = parser
            .read(terminal, &span, &mut |production, top| semantics.reduce(production, top))
            .and_then(|()| semantics.shift(terminal, token, span))
            .and_then(|()| parser.settle(&mut |production, top| semantics.reduce(production, top)));
        read.inspect_err(|error| self.failure = Some(error.echo()))
    }

    pub fn finish<T, E>(mut self, mut semantics: impl Semantics<T, E>) -> Result<(), Error<E>> {
        let span = self.parser.stack.end..self.parser.stack.end;
        self.check(END, &span)?;
        self.parser.read(END, &span, &mut |production, top| semantics.reduce(production, top))
    }

    fn check<E>(&mut self, terminal: usize, span: &Range<usize>) -> Result<(), Error<E>> {
        let parser = &mut self.parser;
        if let Some(failure) = &self.failure {
            Err(failure.echo())
        } else if parser.can_read(parser.top(), terminal) {
            Ok(())
        } else {
            Err(Error::syntax(
                parser.language,
                (terminal, span.clone()),
                None,
                parser.stack.end,
                parser.expected(),
            ))
        }
    }
}
