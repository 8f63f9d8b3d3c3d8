//! Removes the reductions by unit productions, such as `Expr → Term`, that have nothing to do.
//!
//! After Pager, "Eliminating Unit Productions from LR Parsers" (1977): a transition to a state
//! that would reduce by `A → X` goes instead to a new state, which in place of that reduction has
//! the moves of the state that it would have led to. Here the unit productions stay in the
//! grammar, so any that cannot be bypassed, or that the budget leaves, are simply reduced.

use std::collections::HashMap;

use super::Action;
use super::compact::CompactRow;
use crate::sorting::{sort_by_key, sorted_set};
use crate::{Grammar, Nonterminal, ProductionId, StateId, Terminal};

/// Larger automata are left alone: their rows would stop resembling each other, and pack badly.
const MOST_STATES: usize = 1_000;
/// The longest chain that is bypassed in one step, which also bounds the recursion here.
const LONGEST_CHAIN: usize = 32;

/// An original state, and where each of its bypassed reductions leads.
type Merger = (StateId, Vec<(ProductionId, StateId)>);

struct Bypass<'a> {
    grammar: &'a Grammar,
    rows: &'a [CompactRow],
    /// By original state: the reductions in it that may be bypassed.
    units: Vec<Vec<ProductionId>>,
    /// The new states, which are numbered after the original ones.
    mergers: Vec<Merger>,
    numbers: HashMap<Merger, StateId>,
    /// By state, old or new: the nonterminals that it has gotos for.
    goto_symbols: Vec<Vec<Nonterminal>>,
    /// By original state: what the state being worked on enters in its place, once that is known.
    redirected: Vec<Option<StateId>>,
}

/// Redirects transitions around the productions that are `idle`, and adds the rows that this needs.
/// Returns whether it redirected any.
pub(super) fn bypass_units(grammar: &Grammar, rows: &mut Vec<CompactRow>, idle: &[bool]) -> bool {
    if rows.len() > MOST_STATES {
        return false;
    }
    let units_of = |row: &CompactRow| {
        let actions = row.others.iter().map(|cell| cell.1).chain([row.default]);
        let units = actions
            .filter_map(|action| if let Action::Reduce(id) = action { Some(id) } else { None })
            .filter(|&id| idle[id.index()] && grammar.production(id).rhs.len() == 1);
        sorted_set(units.collect())
    };
    let mut bypass = Bypass {
        grammar,
        rows,
        units: rows.iter().map(units_of).collect(),
        mergers: Vec::new(),
        numbers: HashMap::new(),
        goto_symbols: rows
            .iter()
            .map(|row| row.gotos.iter().map(|goto| goto.0).collect())
            .collect(),
        redirected: vec![None; rows.len()],
    };
    let (mut result, mut has_changed) = (rows.clone(), false);
    for (row, redirected) in rows.iter().zip(&mut result) {
        bypass.redirected.fill(None);
        let shifts = redirected.shifts.iter_mut().map(|shift| &mut shift.1);
        for target in shifts.chain(redirected.gotos.iter_mut().map(|goto| &mut goto.1)) {
            let bypassing = bypass.redirect(row, *target, 0);
            has_changed |= std::mem::replace(target, bypassing) != bypassing;
        }
    }
    for merger in &bypass.mergers {
        result.push(merged_row(grammar, &result, merger));
    }
    *rows = result;
    has_changed
}

impl Bypass<'_> {
    /// The state for `from` to enter in place of `target`.
    fn redirect(&mut self, from: &CompactRow, target: StateId, chain: usize) -> StateId {
        if self.units[target.index()].is_empty() || chain == LONGEST_CHAIN {
            return target;
        }
        if let Some(known) = self.redirected[target.index()] {
            return known;
        }
        let mut goto_symbols = self.goto_symbols[target.index()].clone();
        let mut bypassed = Vec::new();
        for id in self.units[target.index()].clone() {
            let lhs = self.grammar.production(id).lhs;
            let Ok(goto) = from.gotos.binary_search_by_key(&lhs, |goto| goto.0) else { continue };
            let next = self.redirect(from, from.gotos[goto].1, chain + 1);
            // A state has one goto for each nonterminal.
            let theirs = &self.goto_symbols[next.index()];
            if !theirs.iter().any(|s| goto_symbols.contains(s)) {
                goto_symbols.extend(theirs);
                bypassed.push((id, next));
            }
        }
        let state = match bypassed[..] {
            [] => target,
            [(id, next)] if self.rows[target.index()].only_action() == Some(Action::Reduce(id)) => {
                next
            }
            _ => self.number((target, bypassed), goto_symbols),
        };
        self.redirected[target.index()] = Some(state);
        state
    }

    fn number(&mut self, merger: Merger, goto_symbols: Vec<Nonterminal>) -> StateId {
        if let Some(&known) = self.numbers.get(&merger) {
            return known;
        }
        if self.mergers.len() > self.rows.len() + 100 {
            return merger.0;
        }
        let state = StateId::new(self.goto_symbols.len());
        self.goto_symbols.push(goto_symbols);
        self.mergers.push(merger.clone());
        self.numbers.insert(merger, state);
        state
    }
}

fn merged_row(grammar: &Grammar, rows: &[CompactRow], (state, bypassed): &Merger) -> CompactRow {
    let own = &rows[state.index()];
    let mut row = CompactRow { shifts: Vec::new(), others: Vec::new(), ..own.clone() };
    let original = own.actions(grammar.terminals.len());
    let mut actions = original.clone();
    for &(id, next) in bypassed {
        let next = &rows[next.index()];
        for (at, action) in next.actions(original.len()).into_iter().enumerate() {
            if matches!(original[at], Action::Reduce(unit) if unit.0 == id.0) {
                actions[at] = action;
            }
        }
        if own.default == Action::Reduce(id) {
            row.default = next.default;
        }
        let is_taken_on = |fork: &&(Terminal, _)| original[fork.0.index()] == Action::Reduce(id);
        row.forks.extend(next.forks.iter().filter(is_taken_on).cloned());
        row.gotos.extend(&next.gotos);
        row.origins.extend(&next.origins);
    }
    sort_by_key(&mut row.gotos, |goto| goto.0);
    for (at, action) in actions.into_iter().enumerate() {
        match action {
            Action::Shift(target) => row.shifts.push((Terminal::new(at), target)),
            _ if action == row.default => {}
            _ => row.others.push((Terminal::new(at), action)),
        }
    }
    row.sole_reduction = match row.only_action() {
        Some(Action::Reduce(id)) => Some(id),
        _ => None,
    };
    row
}
