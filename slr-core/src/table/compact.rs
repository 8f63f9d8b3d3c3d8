//! Rows with default reductions: the form that the optimisations work on.

use super::{Action, Table};
use crate::{Nonterminal, Reduction, Row, StateId, Symbol, Terminal};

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
}

impl CompactRow {
    /// With `use_default`, the commonest reduction takes the place of errors too. That only delays
    /// an error: a token outside a reduction's lookahead can never be shifted after it.
    pub(super) fn new(row: &Row, forbidden: &[Terminal], use_default: bool) -> Self {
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
        Self { shifts: row.shifts.clone(), others, default, gotos: row.gotos.clone() }
    }

    /// The move that it makes whatever comes next, if there is just one.
    pub(super) fn only_action(&self) -> Option<Action> {
        (self.shifts.is_empty() && self.others.is_empty()).then_some(self.default)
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
        for &(nonterminal, target) in &self.gotos {
            visit(Symbol::Nonterminal(nonterminal), target);
        }
    }
}

impl Table {
    pub(super) fn compact_rows(&self, use_defaults: bool) -> Vec<CompactRow> {
        let rows = self.rows.iter().zip(&self.forbidden);
        rows.map(|(row, forbidden)| CompactRow::new(row, forbidden, use_defaults)).collect()
    }
}
