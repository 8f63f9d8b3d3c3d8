//! Parsing past errors: by the grammar's `error` alternatives, else by the cheapest repair, and
//! failing that by skipping.

mod cascade;
mod search;
mod session;

use alloc::vec::Vec;
use core::ops::Range;

pub(crate) use session::{Observer, run};

use crate::array::Array;
use crate::driver::{Actions, Semantics};
use crate::error::Error;
use crate::source::{NoParser, Source};
use crate::stack::Top;
use crate::tables::Language;

/// What recovery needs of a grammar beyond what `parse` does. `V` holds the value stacks, and `A`
/// the grammar's arguments.
pub struct Repairs<'a, V, A, E> {
    /// By terminal: one of the costs below.
    pub insertions: Array<'a>,
    /// By state: the value stack of the symbol on top in it, as `discard` numbers them.
    pub stacks: Array<'a>,
    /// Pushes the value of a token that was not in the input, and says whether it has one.
    pub insert: InsertFn<V, A, E>,
    /// Drops the top value of a value stack.
    pub discard: fn(&mut V, usize),
}

type InsertFn<V, A, E> = fn(&mut V, &mut A, usize, Range<usize>) -> Result<bool, Error<E>>;

/// Among repairs that are equally short and get equally far, these decide.
impl Repairs<'_, (), (), ()> {
    /// Inserting a literal guesses the least.
    pub const LITERAL: usize = 0;
    pub(crate) const DELETION: usize = 1;
    /// The token's text or value has to be made up.
    pub const MADE_UP: usize = 2;
    /// The token has a type and no `#[missing]`, so the parse loses its value.
    pub const VALUELESS: usize = 100;
}

/// Parses all of `source`. Returns whether the value is complete, and the errors in order.
pub fn recover<'a, S: Source, V, A, F, R, E>(
    language: &Language<'_>,
    start: usize,
    source: S,
    actions: Actions<'a, V, A, F, R>,
    repairs: Repairs<'a, V, A, E>,
) -> (bool, Vec<Error<E>>)
where
    Actions<'a, V, A, F, R>: Semantics<S::Value, E>,
{
    let insertions = repairs.insertions;
    let mut evaluator =
        Evaluator { actions, repairs, error_terminal: language.error_terminal, running: true };
    let (accepted, errors) =
        run(language, insertions, start, source, &mut NoParser, &mut evaluator);
    (accepted && evaluator.running, errors)
}

/// Runs actions until the value is lost.
struct Evaluator<'a, V, A, F, R, E> {
    actions: Actions<'a, V, A, F, R>,
    repairs: Repairs<'a, V, A, E>,
    error_terminal: Option<usize>,
    running: bool,
}

impl<'a, V, A, F, R, T, E> Observer<T, E> for Evaluator<'a, V, A, F, R, E>
where
    Actions<'a, V, A, F, R>: Semantics<T, E>,
{
    fn shift(&mut self, terminal: usize, token: Option<T>, span: Range<usize>) -> Option<Error<E>> {
        // With no arguments, a token's action cannot miss what the rules' actions would have done.
        // So it runs even when the value is lost, and every bad literal is reported.
        let stands_alone = token.is_some() && size_of::<A>() == 0;
        if !(self.running || stands_alone) || Some(terminal) == self.error_terminal {
            return None;
        }
        let actions = &mut self.actions;
        let has_value = match token {
            Some(token) => actions.shift(terminal, token, span).map(|()| true),
            None => (self.repairs.insert)(actions.values, actions.arguments, terminal, span),
        };
        self.running &= matches!(has_value, Ok(true));
        has_value.err()
    }

    fn reduce(&mut self, production: usize, top: Top<'_>) -> Option<Error<E>> {
        let error = self.running.then(|| self.actions.reduce(production, top))?.err();
        self.running = error.is_none();
        error
    }

    fn pop(&mut self, state: usize) {
        if self.running {
            (self.repairs.discard)(self.actions.values, self.repairs.stacks.get(state));
        }
    }

    fn reject(&mut self, _: usize, _: Range<usize>) {}
}
