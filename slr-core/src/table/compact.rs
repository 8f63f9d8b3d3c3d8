//! Rows with default reductions: the form that the optimisations work on.

use super::{Action, ForkedCell, Table};
use crate::{Nonterminal, ProductionId, Reduction, StateId, Symbol, Terminal};

#[derive(Clone, Debug)]
pub(super) struct CompactRow {
    /// Sorted.
    pub(super) shifts: Vec<(Terminal, StateId)>,
    /// The cells that are neither a shift nor the default.
    pub(super) others: Vec<(Terminal, Action)>,
    /// A reduction or an error.
    pub(super) default: Action,
    /// Sorted.
    pub(super) gotos: Vec<(Nonterminal, StateId)>,
    /// The cells with several moves. Among `others` they are errors.
    pub(super) forks: Vec<(Terminal, Vec<Action>)>,
    /// The reduction that is all that it can do, whether or not that is its default.
    pub(super) sole_reduction: Option<ProductionId>,
    /// The state that it is, and then any whose moves it has taken on.
    pub(super) origins: Vec<StateId>,
}

impl CompactRow {
    /// With `use_default`, the commonest reduction takes the place of errors too. That only delays
    /// an error: a token outside a reduction's lookahead can never be shifted after it.
    fn new(table: &Table, state: StateId, use_default: bool) -> Self {
        let (row, forbidden) = (&table.rows[state.index()], &table.forbidden[state.index()]);
        let commonest = row.reductions.iter().max_by_key(|reduction| reduction.lookahead.len());
        let default = match commonest {
            Some(reduction) if use_default => Action::Reduce(reduction.production),
            _ => Action::Error,
        };
        let mut others: Vec<_> = forbidden.iter().map(|&cell| (cell, Action::Error)).collect();
        others.extend(row.accepts.then_some((Terminal::END, Action::Accept)));
        for Reduction { production, lookahead, .. } in &row.reductions {
            let action = Action::Reduce(*production);
            if action != default {
                others.extend(lookahead.iter().map(|terminal| (terminal, action)));
            }
        }
        let (mut shifts, mut forks) = (row.shifts.clone(), Vec::new());
        for ForkedCell { lookahead, moves, .. } in table.forks_in(state) {
            shifts.retain(|shift| shift.0 != *lookahead);
            others.retain(|cell| cell.0 != *lookahead);
            others.push((*lookahead, Action::Error));
            forks.push((*lookahead, moves.clone()));
        }
        let has_more =
            row.accepts || !(shifts.is_empty() && forbidden.is_empty() && forks.is_empty());
        let sole_reduction = match &row.reductions[..] {
            [only] if !has_more => Some(only.production),
            _ => None,
        };
        let (gotos, origins) = (row.gotos.clone(), vec![state]);
        Self { shifts, others, default, gotos, forks, sole_reduction, origins }
    }

    /// The move that it makes whatever comes next, if there is just one.
    pub(super) fn only_action(&self) -> Option<Action> {
        (self.shifts.is_empty() && self.others.is_empty() && self.forks.is_empty())
            .then_some(self.default)
    }

    /// Every cell, by terminal.
    pub(super) fn actions(&self, terminals: usize) -> Vec<Action> {
        let mut actions = vec![self.default; terminals];
        for &(terminal, target) in &self.shifts {
            actions[terminal.index()] = Action::Shift(target);
        }
        for &(terminal, action) in &self.others {
            actions[terminal.index()] = action;
        }
        actions
    }

    /// Calls `visit` with each transition's symbol and target.
    pub(super) fn each_transition(&self, mut visit: impl FnMut(Symbol, StateId)) {
        for &(terminal, target) in &self.shifts {
            visit(Symbol::Terminal(terminal), target);
        }
        for (terminal, moves) in &self.forks {
            for action in moves {
                if let Action::Shift(target) = action {
                    visit(Symbol::Terminal(*terminal), *target);
                }
            }
        }
        for &(nonterminal, target) in &self.gotos {
            visit(Symbol::Nonterminal(nonterminal), target);
        }
    }
}

impl Table {
    pub(super) fn compact_rows(&self, use_defaults: bool) -> Vec<CompactRow> {
        let row = |state| CompactRow::new(self, StateId::new(state), use_defaults);
        (0..self.rows.len()).map(row).collect()
    }
}
