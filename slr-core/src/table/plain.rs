//! The table as the textbook prints it, with one move in each cell.

use crate::automaton::Hosts;
use crate::conflict::{Settled, contested, settle};
use crate::digraph::reachable;
use crate::sorting::sorted_set;
use crate::{
    Automaton, Conflict, Fork, Grammar, Item, Nonterminal, ProductionId, Row, StateId, Terminal,
};

/// A cell of the ACTION table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// Read the token and enter this state.
    Shift(StateId),
    /// Replace this production's right-hand side on the stack with its left-hand side.
    Reduce(ProductionId),
    /// The input is a sentence.
    Accept,
    /// It is not.
    Error,
}

/// A cell whose moves the parser tries side by side, because `#[fork]` accepts them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ForkedCell {
    /// The cell's row.
    pub state: StateId,
    /// The cell's column.
    pub lookahead: Terminal,
    /// Two or more. The first that leads to a parse of the whole input wins.
    pub moves: Vec<Action>,
}

/// ACTION and GOTO, with a row for each state of the automaton.
///
/// Precedence and `#[prefer]` have been applied. Where they leave several moves, those that have
/// no `#[fork]` are in conflict with each other. That is listed, and settled as Bison settles it:
/// a shift wins, and otherwise the earliest alternative. The winner and the reductions that do
/// have a `#[fork]` make a [`ForkedCell`], of which the row keeps the first move.
#[derive(Clone, Debug)]
pub struct Table {
    pub(super) rows: Vec<Row>,
    /// For each row, the cells that `nonassoc` emptied. No default reduction may fill them.
    pub(super) forbidden: Vec<Vec<Terminal>>,
    conflicts: Vec<Conflict>,
    forks: Vec<ForkedCell>,
    /// The reductions that would be in conflict but for a `#[fork]`.
    accepted: Vec<(StateId, ProductionId)>,
}

impl Table {
    /// Makes the table of `automaton`, which must have been built from `grammar`.
    pub fn new(grammar: &Grammar, automaton: &Automaton) -> Self {
        let mut table = Self {
            rows: Vec::new(),
            forbidden: Vec::new(),
            conflicts: Vec::new(),
            forks: Vec::new(),
            accepted: Vec::new(),
        };
        for state in automaton.states() {
            table.add_row(grammar, state.row.clone());
        }
        table.accepted = sorted_set(table.accepted);
        table
    }

    fn add_row(&mut self, grammar: &Grammar, mut row: Row) {
        let state = StateId::new(self.rows.len());
        let mut forbidden = Vec::new();
        let mut lost_shifts = grammar.no_terminals();
        for lookahead in contested(grammar, &row).iter() {
            let cell =
                settle(grammar, lookahead, row.reads(lookahead), row.reductions_on(lookahead));
            let read = row.shift(lookahead).map_or(Action::Accept, Action::Shift);
            let moves = by_priority(&cell, read);

            for reduction in &mut row.reductions {
                if moves.first() != Some(&Action::Reduce(reduction.production)) {
                    reduction.lookahead.remove(lookahead);
                }
            }
            if moves.first() != Some(&read) {
                lost_shifts.insert(lookahead);
            }
            if cell.forbidden {
                forbidden.push(lookahead);
            }
            if usize::from(cell.shifts) + cell.reductions.len() > 1 {
                let marked = cell.reductions.iter().filter(|one| one.standing.fork.is_some());
                self.accepted.extend(marked.map(|one| (state, one.production)));
            }
            if cell.is_conflict() {
                let (shifts, reductions) = (cell.shifts, cell.unmarked().collect());
                self.conflicts.push(Conflict { state, lookahead, shifts, reductions });
            }
            if moves.len() > 1 {
                self.forks.push(ForkedCell { state, lookahead, moves });
            }
        }
        if !lost_shifts.is_empty() {
            row.shifts.retain(|shift| !lost_shifts.contains(shift.0));
            row.accepts &= !lost_shifts.contains(Terminal::END);
        }
        row.reductions.retain(|reduction| !reduction.lookahead.is_empty());
        self.rows.push(row);
        self.forbidden.push(forbidden);
    }

    /// The rows, indexed by [`StateId::index`].
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// ACTION\[`state`, `lookahead`\].
    pub fn action(&self, state: StateId, lookahead: Terminal) -> Action {
        let row = &self.rows[state.index()];
        if let Some(target) = row.shift(lookahead) {
            Action::Shift(target)
        } else if let Some(found) = row.reductions.iter().find(|r| r.lookahead.contains(lookahead))
        {
            Action::Reduce(found.production)
        } else if row.accepts && lookahead == Terminal::END {
            Action::Accept
        } else {
            Action::Error
        }
    }

    /// GOTO\[`state`, `nonterminal`\].
    pub fn goto(&self, state: StateId, nonterminal: Nonterminal) -> Option<StateId> {
        self.rows[state.index()].goto(nonterminal)
    }

    /// The conflicts that no declaration settles, by state and then by terminal.
    pub fn conflicts(&self) -> &[Conflict] {
        &self.conflicts
    }

    /// The cells in which the parser tries several moves, by state and then by terminal.
    ///
    /// A state may be reached only by a shift that is listed here, and is in no row.
    pub fn forks(&self) -> &[ForkedCell] {
        &self.forks
    }

    /// The forks in one row.
    #[doc(hidden)]
    pub fn forks_in(&self, state: StateId) -> &[ForkedCell] {
        let from = self.forks.partition_point(|fork| fork.state < state);
        &self.forks[from..self.forks.partition_point(|fork| fork.state <= state)]
    }

    /// The fork in one cell, if it has one.
    #[doc(hidden)]
    pub fn fork(&self, state: StateId, lookahead: Terminal) -> Option<&ForkedCell> {
        let cell = |fork: &ForkedCell| (fork.state, fork.lookahead);
        Some(&self.forks[self.forks.binary_search_by_key(&(state, lookahead), cell).ok()?])
    }

    /// All the moves of a cell, in order of priority: none for an error, and several for a fork.
    pub fn moves(&self, state: StateId, lookahead: Terminal) -> impl Iterator<Item = Action> {
        let first = Some(self.action(state, lookahead)).filter(|&first| first != Action::Error);
        let others = self.fork(state, lookahead).map_or(&[][..], |fork| &fork.moves[1..]);
        first.into_iter().chain(others.iter().copied())
    }

    /// For each state, whether shifts and gotos still lead to it now that conflicts are settled.
    #[doc(hidden)]
    pub fn reachable_states(&self, grammar: &Grammar) -> Vec<bool> {
        let mut edges = Vec::new();
        for Row { shifts, gotos, .. } in &self.rows {
            let mut targets: Vec<_> = shifts.iter().map(|shift| shift.1.index()).collect();
            targets.extend(gotos.iter().map(|goto| goto.1.index()));
            edges.push(targets);
        }
        for fork in &self.forks {
            for action in &fork.moves {
                if let Action::Shift(target) = action {
                    edges[fork.state.index()].push(target.index());
                }
            }
        }
        reachable(&edges, (0..grammar.starts.len()).collect())
    }

    /// The productions whose `#[fork]` settles something, for them or for a repetition in them.
    #[doc(hidden)]
    pub fn needed_forks(&self, grammar: &Grammar, automaton: &Automaton) -> Vec<ProductionId> {
        let hosts = Hosts::new(grammar, automaton.states());
        let mut needed = Vec::new();
        for &(state, id) in &self.accepted {
            match grammar.production(id).fork {
                Some(_) => needed.push(id),
                None => needed.append(&mut hosts.of(state, Item::complete(grammar, id))),
            }
        }
        sorted_set(needed)
    }
}

/// The moves that the parser may make in `cell`, whose shift is `read`.
fn by_priority(cell: &Settled, read: Action) -> Vec<Action> {
    if cell.forbidden {
        return Vec::new();
    }
    let winner = cell.unmarked().next().filter(|_| !cell.shifts);
    let reductions = |first: bool| {
        let all = cell.reductions.iter().filter(move |one| match one.standing.fork {
            Some(fork) => first == (fork == Fork::ReduceFirst),
            None => !first && Some(one.production) == winner,
        });
        all.map(|one| Action::Reduce(one.production))
    };
    reductions(true).chain(cell.shifts.then_some(read)).chain(reductions(false)).collect()
}
