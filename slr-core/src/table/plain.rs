//! The table as the textbook prints it, with one move in each cell.

pub(crate) use crate::conflict::contested;
use crate::conflict::settle;
use crate::{Automaton, Conflict, Grammar, Nonterminal, ProductionId, Row, StateId, Terminal};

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

/// ACTION and GOTO, with a row for each state of the automaton.
///
/// Precedence and `#[prefer]` have been applied. Each conflict that they leave is listed, and
/// settled as Bison settles it: a shift wins, and otherwise the earliest production.
#[derive(Clone, Debug)]
pub struct Table {
    pub(super) rows: Vec<Row>,
    /// For each row, the cells that `nonassoc` emptied. No default reduction may fill them.
    pub(super) forbidden: Vec<Vec<Terminal>>,
    conflicts: Vec<Conflict>,
}

impl Table {
    /// Makes the table of `automaton`, which must have been built from `grammar`.
    pub fn new(grammar: &Grammar, automaton: &Automaton) -> Self {
        let mut table = Self { rows: Vec::new(), forbidden: Vec::new(), conflicts: Vec::new() };
        for state in automaton.states() {
            table.add_row(grammar, state.row.clone());
        }
        table
    }

    fn add_row(&mut self, grammar: &Grammar, mut row: Row) {
        let state = StateId::new(self.rows.len());
        let mut forbidden = Vec::new();
        let mut lost_shifts = grammar.no_terminals();
        for lookahead in contested(grammar, &row).iter() {
            let cell =
                settle(grammar, lookahead, row.reads(lookahead), row.reductions_on(lookahead));

            let winner = cell.reductions.first().filter(|_| !cell.shifts && !cell.forbidden);
            for reduction in &mut row.reductions {
                if Some(&reduction.production) != winner {
                    reduction.lookahead.remove(lookahead);
                }
            }
            if !cell.shifts {
                lost_shifts.insert(lookahead);
            }
            if cell.forbidden {
                forbidden.push(lookahead);
            }
            if usize::from(cell.shifts) + cell.reductions.len() > 1 {
                let (shifts, reductions) = (cell.shifts, cell.reductions);
                self.conflicts.push(Conflict { state, lookahead, shifts, reductions });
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
}
