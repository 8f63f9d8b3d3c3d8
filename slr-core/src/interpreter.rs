//! The textbook's LR parsing program, slow and obvious: the oracle for every optimisation.

use crate::{Action, Grammar, StateId, Symbol, Table, Terminal};

/// A parser's stack, moved one step at a time.
///
/// The table must have no [endless reduction](Table::endless_reduction), and the grammar no
/// [cycle](crate::Analysis::cycles), or [`read`](Self::read) may not return. At a fork it
/// takes the first move.
#[derive(Clone, Debug)]
pub struct Interpreter<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    states: Vec<StateId>,
    symbols: Vec<Symbol>,
}

/// What [`Interpreter::run`] saw.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// Every move, ending in [`Action::Accept`] or [`Action::Error`].
    pub moves: Vec<Action>,
    /// Why the input is not a sentence, if it is not.
    pub rejection: Option<Rejection>,
}

/// The first token that cannot be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rejection {
    /// Its index in the input; the input's length for the end.
    pub position: usize,
    /// The terminals that could have been read there, in order.
    pub expected: Vec<Terminal>,
}

impl<'a> Interpreter<'a> {
    /// A parser for the start symbol with the index `start` in [`Grammar::starts`].
    pub fn new(grammar: &'a Grammar, table: &'a Table, start: usize) -> Self {
        Self { grammar, table, states: vec![StateId::new(start)], symbols: Vec::new() }
    }

    /// The states on the stack, bottom first.
    pub fn states(&self) -> &[StateId] {
        &self.states
    }

    /// The symbols between those states.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// Makes the one move that `lookahead` calls for, and returns it.
    pub fn step(&mut self, lookahead: Terminal) -> Action {
        let action = self.table.action(self.top(), lookahead);
        self.make(action, lookahead);
        action
    }

    /// Makes one of the table's [moves](Table::moves) for `lookahead`.
    ///
    /// # Panics
    ///
    /// It may, if `action` is not among them.
    #[doc(hidden)]
    pub fn make(&mut self, action: Action, lookahead: Terminal) {
        match action {
            Action::Shift(state) => {
                self.states.push(state);
                self.symbols.push(lookahead.into());
            }
            Action::Reduce(id) => {
                let production = self.grammar.production(id);
                self.symbols.truncate(self.symbols.len() - production.rhs.len());
                self.states.truncate(self.symbols.len() + 1);
                let state = self.table.goto(self.top(), production.lhs);
                self.states.push(state.expect("a reduction uncovers a state with its goto"));
                self.symbols.push(production.lhs.into());
            }
            Action::Accept | Action::Error => {}
        }
    }

    /// Moves until `lookahead` is shifted, accepted or rejected, and returns those moves.
    pub fn read(&mut self, lookahead: Terminal) -> Vec<Action> {
        let mut moves = vec![self.step(lookahead)];
        while let Some(Action::Reduce(_)) = moves.last() {
            moves.push(self.step(lookahead));
        }
        moves
    }

    /// The terminals that could be read next, found by trying each. `error` is never among them.
    pub fn expected(&self) -> Vec<Terminal> {
        let readable = |&terminal: &Terminal| {
            Some(terminal) != self.grammar.error
                && self.clone().read(terminal).last() != Some(&Action::Error)
        };
        self.grammar.terminals().filter(readable).collect()
    }

    /// Parses `input`, which does not include the end marker.
    pub fn run(self, input: &[Terminal]) -> Run {
        let mut parser = self.clone();
        let mut moves = Vec::new();
        for (position, &terminal) in input.iter().chain([&Terminal::END]).enumerate() {
            moves.extend(parser.read(terminal));
            if moves.last() == Some(&Action::Error) {
                // The reductions just made may have lost choices, so go back to the last shift.
                let mut before = self;
                input[..position].iter().for_each(|&terminal| _ = before.read(terminal));
                let rejection = Some(Rejection { position, expected: before.expected() });
                return Run { moves, rejection };
            }
        }
        Run { moves, rejection: None }
    }

    fn top(&self) -> StateId {
        self.states[self.symbols.len()]
    }
}
