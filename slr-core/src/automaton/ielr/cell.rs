//! The cells of the LALR(1) table that have several moves: the paper's inadequacies.

use crate::conflict::{Contender, Settled, contested, settle, verdict};
use crate::sorting::grouped;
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
    /// Whether the first move is too little to know it by: a fork tries the others, and precedence
    /// may spare a reduction that was written before the one that removed the shift.
    every_move_counts: bool,
}

/// What a cell does when only some of its reductions are in it: the paper's dominant contribution.
///
/// If two sets of reductions have the same ruling then so has their union, and it is a conflict
/// only if one of them is. The whole construction rests on that.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Ruling {
    /// There is no move, and so the terminal is an error whatever merging adds.
    Nothing,
    Shift,
    Reduce(ProductionId),
    /// `nonassoc` makes it an error. The reductions are part of the ruling, unlike in the paper,
    /// because those that outlive the shift could conflict with each other once merged.
    Forbidden(Vec<ProductionId>),
    /// All that remains, where every move counts.
    Moves(Settled),
}

impl Cell {
    /// The cells of `row` that have several moves, each with the terminals that it stands for.
    pub(super) fn all_in(grammar: &Grammar, row: &Row) -> Vec<(Self, TerminalSet)> {
        let mut by_moves = Vec::new();
        for lookahead in contested(grammar, row).iter() {
            let shifts = row.reads(lookahead);
            let judged = |one: Contender| {
                (one.production, verdict(grammar, one, lookahead).filter(|_| shifts))
            };
            let verdicts: Vec<_> = row.reductions_on(lookahead).map(judged).collect();
            by_moves.push(((shifts, verdicts), lookahead));
        }
        let mut cells = Vec::new();
        for ((shifts, _), alike) in grouped(by_moves) {
            let (lookahead, mut terminals) = (alike[0], grammar.no_terminals());
            alike.iter().for_each(|&terminal| terminals.insert(terminal));
            let reductions: Vec<_> = row.reductions_on(lookahead).collect();
            let every_move_counts = reductions.iter().any(|one| one.standing.fork.is_some())
                || shifts && !reductions.is_sorted_by_key(Contender::rank);
            cells.push((Self { lookahead, shifts, reductions, every_move_counts }, terminals));
        }
        cells
    }

    /// The ruling with the reductions whose positions are `present`.
    pub(super) fn ruling(&self, grammar: &Grammar, present: impl Fn(usize) -> bool) -> Ruling {
        let mut reductions = Vec::new();
        for at in 0..self.reductions.len() {
            if present(at) {
                reductions.push(self.reductions[at]);
            }
        }
        let settled = settle(grammar, self.lookahead, self.shifts, reductions.iter().copied());
        match settled.reductions[..] {
            _ if settled.forbidden => {
                Ruling::Forbidden(reductions.iter().map(|one| one.production).collect())
            }
            [] if !settled.shifts => Ruling::Nothing,
            _ if self.every_move_counts => Ruling::Moves(settled),
            [earliest, ..] if !settled.shifts => Ruling::Reduce(earliest.production),
            _ => Ruling::Shift,
        }
    }
}
