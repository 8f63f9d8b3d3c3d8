//! The cells of the LALR(1) table that have several moves: the paper's inadequacies.

use std::collections::BTreeMap;

use crate::conflict::{Contender, contested, settle, verdict};
use crate::{Grammar, ProductionId, Row, Terminal, TerminalSet};

/// The moves that compete in a cell.
///
/// The paper has one for each terminal. Here one stands for all the terminals of a row that have
/// the same moves and settle them alike, such as the operators that bind less tightly than `*`.
pub(super) struct Cell {
    /// Any of those terminals.
    lookahead: Terminal,
    shifts: bool,
    pub(super) reductions: Vec<Contender>,
}

/// What a cell does when only some of its reductions are in it: the paper's dominant contribution.
///
/// If two sets of reductions have the same outcome then so has their union, and it is a conflict
/// only if one of them is. The whole construction rests on that.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Outcome {
    /// There is no move, and so the terminal is an error whatever merging adds.
    Nothing,
    Shift,
    Reduce(ProductionId),
    /// `nonassoc` makes it an error. The reductions are part of the outcome, unlike in the paper,
    /// because those that outlive the shift could conflict with each other once merged.
    Forbidden(Vec<ProductionId>),
}

impl Cell {
    /// The cells of `row` that have several moves, each with the terminals that it stands for.
    pub(super) fn all_in(grammar: &Grammar, row: &Row) -> Vec<(Self, TerminalSet)> {
        let mut cells = BTreeMap::new();
        for lookahead in contested(grammar, row).iter() {
            let shifts = row.reads(lookahead);
            let reductions: Vec<_> = row.reductions_on(lookahead).collect();
            let judged = |&one: &Contender| {
                (one.production, verdict(grammar, one, lookahead).filter(|_| shifts))
            };
            let key = (shifts, reductions.iter().map(judged).collect::<Vec<_>>());
            let new = |_: &_| (Self { lookahead, shifts, reductions }, grammar.no_terminals());
            cells.entry(key).or_insert_with_key(new).1.insert(lookahead);
        }
        cells.into_values().collect()
    }

    /// The outcome with the reductions whose positions are `present`.
    pub(super) fn outcome(&self, grammar: &Grammar, present: impl Fn(usize) -> bool) -> Outcome {
        let mut reductions = Vec::new();
        for at in 0..self.reductions.len() {
            if present(at) {
                reductions.push(self.reductions[at]);
            }
        }
        let settled = settle(grammar, self.lookahead, self.shifts, reductions.iter().copied());
        match settled.reductions[..] {
            _ if settled.forbidden => {
                Outcome::Forbidden(reductions.iter().map(|one| one.production).collect())
            }
            _ if settled.shifts => Outcome::Shift,
            [earliest, ..] => Outcome::Reduce(earliest),
            [] => Outcome::Nothing,
        }
    }
}
