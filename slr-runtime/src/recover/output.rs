//! What comes out of the recovering parser: moves for an observer, and errors.

use alloc::collections::VecDeque;
use core::ops::Range;

use crate::diagnosis::{Indentation, mistakes_in};
use crate::error::{Error, Recovered, Reporter};
use crate::glue::{impossible, present};
use crate::source::Lexeme;
use crate::stack::Top;
use crate::stepper::Listener;
use crate::tables::Language;

/// Where a token on the stack came from.
pub(crate) enum Shifted<T> {
    Input(T),
    /// A repair made it up.
    Inserted,
    /// It is `error`, with its value if the grammar [uses that](super::Recovery::uses_recovered).
    Error(Option<Recovered>),
}

/// Hears of every move, to build a value or a tree.
pub(crate) trait Observer<T, E> {
    fn shift(
        &mut self,
        terminal: usize,
        token: Shifted<T>,
        span: Range<usize>,
        reporter: &Reporter<E>,
    );
    fn reduce(&mut self, production: usize, top: Top<'_>, reporter: &Reporter<E>);
    /// The symbol on top in `state` is given up.
    fn pop(&mut self, state: usize);
    /// A token of the input is given up.
    fn reject(&mut self, terminal: usize, span: Range<usize>);
    /// As in [`Context`](crate::source::Context).
    fn keeps_skipped(&self) -> bool;
    fn skip(&mut self, action: Option<usize>, span: Range<usize>, reporter: &Reporter<E>);
}

/// Something that has become of a piece of the input.
pub(super) enum Event<T> {
    /// The parser has been given this token, and has yet to shift it.
    Read(Lexeme, Shifted<T>),
    Rejected(Lexeme),
    Skipped(Option<usize>, Range<usize>),
}

/// Parsing cannot go on. The reason is among the errors.
pub(super) struct Stopped;

pub(super) struct Output<'a, T, E> {
    pub(super) observer: &'a mut dyn Observer<T, E>,
    pub(super) errors: Reporter<E>,
    pub(super) indentation: Indentation,
    /// A token that the parser holds back during a race, and all that came after it.
    waiting: VecDeque<Event<T>>,
}

impl<'a, T, E> Output<'a, T, E> {
    pub(super) fn new(observer: &'a mut dyn Observer<T, E>) -> Self {
        let (indentation, waiting) = Default::default();
        Self { observer, errors: Reporter::new(), indentation, waiting }
    }

    #[inline]
    pub(super) fn add(&mut self, event: Event<T>) {
        if self.waiting.is_empty() && !matches!(event, Event::Read(..)) {
            self.pass(event);
        } else {
            self.waiting.push_back(event);
        }
    }

    /// Gives up the tokens that the parser will never shift.
    pub(super) fn abandon(&mut self) {
        while let Some(event) = self.waiting.pop_front() {
            self.pass(event);
        }
    }

    /// This, for a parser that is reading `text`, and is about to be given `newest`.
    #[inline(always)]
    pub(super) fn relay<'b>(
        &'b mut self,
        text: Option<&'b [u8]>,
        newest: Option<Shifted<T>>,
    ) -> Relay<'a, 'b, T, E> {
        Relay { output: self, text, newest }
    }

    /// Adds the error of moves that failed.
    #[inline(always)]
    pub(super) fn stop_if_failed(&self, moved: Result<(), Error<E>>) -> Result<(), Stopped> {
        moved.map_err(|error| {
            self.errors.add(error);
            Stopped
        })
    }

    /// Takes the first token that is waiting, if any is.
    fn take_waiting(&mut self) -> Option<Shifted<T>> {
        let Event::Read(_, token) = self.waiting.pop_front()? else { impossible() };
        Some(token)
    }

    /// Tells of what was waiting behind a token that has now been shifted.
    fn catch_up(&mut self) {
        while self.waiting.front().is_some_and(|next| !matches!(next, Event::Read(..)))
            && let Some(event) = self.waiting.pop_front()
        {
            self.pass(event);
        }
    }

    /// Tells of something that is not shifted.
    fn pass(&mut self, event: Event<T>) {
        match event {
            Event::Rejected(lexeme) | Event::Read(lexeme, Shifted::Input(_)) => {
                self.observer.reject(lexeme.terminal, lexeme.extent.span());
            }
            Event::Read(..) => {}
            Event::Skipped(action, span) => self.observer.skip(action, span, &self.errors),
        }
    }
}

/// Hands the parser's moves on to the observer.
pub(super) struct Relay<'a, 'b, T, E> {
    output: &'b mut Output<'a, T, E>,
    text: Option<&'b [u8]>,
    /// The token that is being read, until it is shifted. Most never need to wait.
    newest: Option<Shifted<T>>,
}

impl<T, E> Relay<'_, '_, T, E> {
    /// Has the newest token, which is `lexeme`, wait if it was not shifted.
    #[inline(always)]
    pub(super) fn hold(self, lexeme: &Lexeme) {
        if let Some(token) = self.newest {
            self.output.add(Event::Read(lexeme.clone(), token));
        }
    }
}

impl<T, E> Listener<E> for Relay<'_, '_, T, E> {
    #[inline(always)]
    fn shift(
        &mut self,
        language: &Language<'_>,
        lexeme: &Lexeme,
        top: Top<'_>,
    ) -> Result<(), Error<E>> {
        let output = &mut *self.output;
        let has_waited = !output.waiting.is_empty();
        let token = present(if has_waited { output.take_waiting() } else { self.newest.take() });
        if let Some(text) = self.text {
            output.indentation.watch(language, text, lexeme.terminal, top);
        }
        output.observer.shift(lexeme.terminal, token, lexeme.extent.span(), &output.errors);
        if has_waited {
            output.catch_up();
        }
        Ok(())
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        language: &Language<'_>,
        production: usize,
        top: Top<'_>,
    ) -> Result<(), Error<E>> {
        let Output { observer, errors, .. } = &mut *self.output;
        if language.has_mistake(production) {
            mistakes_in(language, production, top).for_each(|error| errors.add(error));
        }
        observer.reduce(production, top, errors);
        Ok(())
    }
}
