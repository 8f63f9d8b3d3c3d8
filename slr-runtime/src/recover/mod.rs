//! Parsing past errors: by the grammar's `error` alternatives, else by the cheapest repair, and
//! failing that by skipping.
//!
//! | Module | Job |
//! |---|---|
//! | `session` | Reads the input, and at each error chooses among the ways below |
//! | `budget` | Limits the work that errors may take |
//! | `output` | Tells an [`Observer`] of the moves, and collects the errors |
//! | `explorer` | Tries edits and the tokens ahead on imagined stacks, for all of these: |
//! | `resume` | Finds where `error` can be shifted, or where skipping can end |
//! | `search` | Finds the cheapest repair |
//! | `spelling` | Finds the tokens that look like the one that was written |
//! | `completion` | Finishes text that is cut off |
//! | `cascade` | Ends a run of false errors |
//! | `advice` | Puts a repair in words |

mod advice;
mod budget;
mod cascade;
mod completion;
mod explorer;
mod output;
mod resume;
mod search;
mod session;
mod spelling;

use alloc::vec::Vec;
use core::ops::Range;

pub(crate) use output::{Observer, Shifted};
pub(crate) use session::run;

use crate::array::Array;
use crate::error::{Error, Recovered, Reporter};
use crate::semantics::{Actions, Semantics};
use crate::source::Source;
use crate::stack::Top;
use crate::tables::Language;

/// What recovery needs to know of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct Recovery<'a> {
    /// With an outline, and with tables that bypass nothing.
    pub language: Language<'a>,
    /// By terminal: its text if it is a literal, and else nothing.
    pub literals: &'a [&'static str],
    /// Whether it may change the input, or only use `error` alternatives.
    pub repairs: bool,
    /// Whether an action uses the value of `@error`. If not, only listed errors are diagnosed.
    pub uses_recovered: bool,
}

/// Gives a grammar's [`Recovery`]. In generated code it is a function with a type of its own, which
/// makes the tables constants in all that is compiled for it.
pub trait GetRecovery: Fn() -> &'static Recovery<'static> {}

impl<G: Fn() -> &'static Recovery<'static>> GetRecovery for G {}

/// What `recover` does with values beyond what `parse` does. `V` holds the value stacks, and `A`
/// the grammar's arguments.
pub struct Upkeep<'a, V, A, E> {
    /// By row: the value stack of the symbol on top in it, as `discard` numbers them.
    pub stacks: Array<'a>,
    /// By terminal, optional: 0 if its action names an argument, and so may depend on other actions.
    pub dependent_tokens: Array<'a>,
    /// Pushes the value of a token that was not in the input, and says whether it has one.
    pub insert: InsertFn<V, A, E>,
    /// Pushes the value of `error`, if the grammar uses it.
    pub recovered: fn(&mut V, Recovered),
    /// Drops the top value of a value stack.
    pub discard: fn(&mut V, usize),
}

type InsertFn<V, A, E> = fn(&mut V, &mut A, usize, Range<usize>) -> Result<bool, Error<E>>;

/// Parses all of `source`. Returns whether the value is complete, and the errors in order.
pub fn recover<'a, S: Source, V, A, F, R, K, E>(
    recovery: impl GetRecovery,
    start: usize,
    source: S,
    actions: Actions<'a, V, A, F, R, K>,
    upkeep: Upkeep<'a, V, A, E>,
) -> (bool, Vec<Error<E>>)
where
    Actions<'a, V, A, F, R, K>: Semantics<S::Value, E>,
{
    let mut evaluator = Evaluator { actions, upkeep, has_value: true };
    let (accepted, errors) = run(recovery, start, source, &mut evaluator);
    (accepted && evaluator.has_value, errors)
}

/// Runs actions until the value is lost.
struct Evaluator<'a, V, A, F, R, K, E> {
    actions: Actions<'a, V, A, F, R, K>,
    upkeep: Upkeep<'a, V, A, E>,
    has_value: bool,
}

impl<V, A, F, R, K, E> Evaluator<'_, V, A, F, R, K, E> {
    fn note(&mut self, has_value: Result<bool, Error<E>>, reporter: &Reporter<E>) {
        self.has_value &= has_value.map_err(|error| reporter.add(error)).unwrap_or(false);
    }
}

impl<'a, V, A, F, R, K, T, E> Observer<T, E> for Evaluator<'a, V, A, F, R, K, E>
where
    Actions<'a, V, A, F, R, K>: Semantics<T, E>,
{
    fn shift(
        &mut self,
        terminal: usize,
        token: Shifted<T>,
        span: Range<usize>,
        reporter: &Reporter<E>,
    ) {
        let Self { actions, upkeep, has_value } = self;
        let shifted = match token {
            // An action that names no argument cannot miss what the rules' actions would have done.
            // So it runs even when the value is lost, and every bad literal is reported.
            Shifted::Input(token)
                if *has_value || upkeep.dependent_tokens.optional(terminal).is_none() =>
            {
                actions.shift(terminal, token, span, reporter).map(|()| true)
            }
            Shifted::Inserted if *has_value => {
                (upkeep.insert)(actions.values, actions.arguments, terminal, span)
            }
            Shifted::Error(Some(recovered)) if *has_value => {
                return (upkeep.recovered)(actions.values, recovered);
            }
            _ => return,
        };
        self.note(shifted, reporter);
    }

    fn reduce(&mut self, production: usize, top: Top<'_>, reporter: &Reporter<E>) {
        if self.has_value {
            let reduced = self.actions.reduce(production, top, reporter);
            self.note(reduced.map(|_| true), reporter);
        }
    }

    fn pop(&mut self, state: usize) {
        if self.has_value {
            (self.upkeep.discard)(self.actions.values, self.upkeep.stacks.get(state));
        }
    }

    fn reject(&mut self, _: usize, _: Range<usize>) {}

    fn keeps_skipped(&self) -> bool {
        false
    }

    fn skip(&mut self, action: Option<usize>, span: Range<usize>, reporter: &Reporter<E>) {
        // Skipped text has no value to lose.
        if let Some(Err(error)) = action.map(|action| self.actions.skip(action, span, reporter)) {
            reporter.add(error);
        }
    }
}
