//! What comes out of the recovering parser: moves for an observer, and errors.

use alloc::collections::VecDeque;
use core::ops::Range;

use crate::diagnosis::{Indentation, mistakes_in};
use crate::error::{Error, Recovered, Reporter};
use crate::glue::impossible;
use crate::source::Lexeme;
use crate::stack::Top;
use crate::stepper::Listener;
use crate::tables::Language;

/// Where a token on the stack came from.
pub(crate) enum Shifted<T> {
    Input(T),
    /// A repair made it up.
    Inserted,
    /// It is `error`.
    Error(Recovered),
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
    Read(Lexeme, Shifted<T>),
    Rejected(Lexeme),
    Skipped(Option<usize>, Range<usize>),
}

pub(super) struct Output<'a, T, E> {
    pub(super) observer: &'a mut dyn Observer<T, E>,
    pub(super) errors: Reporter<E>,
    pub(super) indentation: Indentation,
    /// A token that the parser has been given and has not shifted, as during a race, and all that
    /// came after it.
    waiting: VecDeque<Event<T>>,
}

impl<'a, T, E> Output<'a, T, E> {
    pub(super) fn new(observer: &'a mut dyn Observer<T, E>) -> Self {
        let (indentation, waiting) = Default::default();
        Self { observer, errors: Reporter::new(), indentation, waiting }
    }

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

    /// This, for a parser of `language` that is reading `text`.
    pub(super) fn listener<'b>(
        &'b mut self,
        language: &'b Language<'b>,
        text: Option<&'b [u8]>,
    ) -> impl Listener<E> + use<'a, 'b, T, E> {
        Relay { output: self, language, text }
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

struct Relay<'a, 'b, T, E> {
    output: &'b mut Output<'a, T, E>,
    language: &'b Language<'b>,
    text: Option<&'b [u8]>,
}

impl<T, E> Listener<E> for Relay<'_, '_, T, E> {
    fn shift(&mut self, lexeme: &Lexeme, top: Top<'_>) -> Result<(), Error<E>> {
        let output = &mut *self.output;
        let Some(Event::Read(_, token)) = output.waiting.pop_front() else { impossible() };
        if let Some(text) = self.text {
            output.indentation.watch(self.language, text, lexeme.terminal, top);
        }
        output.observer.shift(lexeme.terminal, token, lexeme.extent.span(), &output.errors);
        while output.waiting.front().is_some_and(|next| !matches!(next, Event::Read(..)))
            && let Some(event) = output.waiting.pop_front()
        {
            output.pass(event);
        }
        Ok(())
    }

    fn reduce(&mut self, production: usize, top: Top<'_>) -> Result<(), Error<E>> {
        let Output { observer, errors, .. } = &mut *self.output;
        if self.language.has_mistake(production) {
            mistakes_in(self.language, production, top).for_each(|error| errors.add(error));
        }
        observer.reduce(production, top, errors);
        Ok(())
    }
}
