//! What the actions of random grammars build: the parse tree as text, with all its positions.

use std::cell::{Cell, RefCell};
use std::ops::Range;

thread_local! {
    static ALIVE: Cell<isize> = const { Cell::new(0) };
    static ACTIONS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

/// The number of values that have been made and not dropped.
pub(crate) fn alive() -> isize {
    ALIVE.get()
}

/// The result of `work`, and the actions that it ran, in order.
pub(crate) fn with_actions<T>(work: impl FnOnce() -> T) -> (T, Vec<String>) {
    ACTIONS.take();
    (work(), ACTIONS.take())
}

/// Each `KIND` is a type, and so has a value stack of its own.
pub(crate) struct Value<const KIND: usize>(String);

impl<const KIND: usize> Value<KIND> {
    fn new(text: String) -> Self {
        ALIVE.set(ALIVE.get() + 1);
        Self(text)
    }
}

impl<const KIND: usize> Drop for Value<KIND> {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
    }
}

pub(crate) fn token(name: &str, span: Range<usize>) -> Value<0> {
    let place = if span.is_empty() { String::new() } else { format!("@{span:?}") };
    ACTIONS.with_borrow_mut(|actions| actions.push(format!("{name}{place}")));
    Value::new(format!(" {name}{place}"))
}

/// `around` is `@end` and `@start` before the phrase, and then after it.
pub(crate) fn node<const KIND: usize>(
    name: &str,
    span: Range<usize>,
    around: Option<[usize; 4]>,
    parts: &[&dyn Show],
) -> Value<KIND> {
    ACTIONS.with_borrow_mut(|actions| actions.push(format!("{name} {span:?}")));
    let around = match around {
        Some([a, b, c, d]) if span.is_empty() => format!(" {a} {c} {{{b} {d}}}"),
        Some([a, b, c, d]) => format!(" {a} {b} {c} {{{d}}}"),
        None => String::new(),
    };
    Value::new(format!(" ({name} {span:?}{around}{})", join::<0>(parts).0))
}

pub(crate) fn join<const KIND: usize>(parts: &[&dyn Show]) -> Value<KIND> {
    Value::new(parts.iter().map(|part| part.text()).collect())
}

/// The value of `error`.
pub(crate) fn recovered(given_up: Range<usize>, error_at: Range<usize>) -> String {
    format!(" error@{given_up:?}/{error_at:?}")
}

/// `value` without the starts of tokens that come after a phrase. Recovery may give such a token
/// up once the action has run.
pub(crate) fn without_lookahead(value: &str) -> String {
    value.split(['{', '}']).step_by(2).collect()
}

pub(crate) trait Show {
    fn text(&self) -> String;
}

impl<const KIND: usize> Show for Value<KIND> {
    fn text(&self) -> String {
        self.0.clone()
    }
}

impl Show for String {
    fn text(&self) -> String {
        self.clone()
    }
}

impl Show for slr::Recovered {
    fn text(&self) -> String {
        recovered(self.span(), self.error().span())
    }
}

/// A group of bare tokens.
impl Show for () {
    fn text(&self) -> String {
        String::new()
    }
}

impl<T: Show> Show for Option<T> {
    fn text(&self) -> String {
        self.iter().map(Show::text).collect()
    }
}

impl<T: Show> Show for Vec<T> {
    fn text(&self) -> String {
        self.iter().map(Show::text).collect()
    }
}

impl<A: Show, B: Show> Show for (A, B) {
    fn text(&self) -> String {
        self.0.text() + &self.1.text()
    }
}
