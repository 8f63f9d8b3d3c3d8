//! Finds tables that could reduce for ever without reading, which settled conflicts can cause.
//!
//! Unless a nonterminal derives itself (see [`Analysis::cycles`]), such a run must pile up empty
//! phrases without end, so it follows a cycle of gotos on nullable nonterminals. Real grammars
//! have no such cycle, and cost nothing more here than the search for one.

use super::{Action, Table};
use crate::digraph::reaches_cycle;
use crate::{Analysis, Grammar, ProductionId, StateId, Terminal};

/// A place where the parser would never read another token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EndlessReduction {
    /// The state that comes round again and again.
    pub state: StateId,
    /// The token that is never read.
    pub lookahead: Terminal,
    /// The empty production that is reduced in that state.
    pub production: ProductionId,
}

impl Table {
    /// A state that the table's transitions lead to, and in which some token makes the parser
    /// reduce for ever. The grammar must have no [cycles](Analysis::cycles).
    ///
    /// No endless run is missed, but it may be that no input brings that token to that state.
    pub fn endless_reduction(
        &self,
        grammar: &Grammar,
        analysis: &Analysis,
    ) -> Option<EndlessReduction> {
        let suspects = self.can_pile_up_empty_phrases(analysis);
        if !suspects.contains(&true) {
            return None;
        }
        let reachable = self.reachable(grammar);
        let states = (0..self.rows.len()).filter(|&at| suspects[at] && reachable[at]);
        states.map(StateId::new).find_map(|state| {
            grammar.terminals().find_map(|lookahead| self.run_from(grammar, state, lookahead))
        })
    }

    /// For each state, whether gotos on nullable nonterminals can go on from it without end.
    pub(super) fn can_pile_up_empty_phrases(&self, analysis: &Analysis) -> Vec<bool> {
        let on_empty = self.rows.iter().map(|row| {
            let empty = row.gotos.iter().filter(|goto| analysis.is_nullable(goto.0.into()));
            empty.map(|goto| goto.1.0).collect()
        });
        reaches_cycle(&on_empty.collect::<Vec<_>>())
    }

    fn reachable(&self, grammar: &Grammar) -> Vec<bool> {
        let mut found = vec![false; self.rows.len()];
        let mut pending: Vec<_> = (0..grammar.starts.len()).collect();
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut found[state], true) {
                pending.extend(self.rows[state].shifts.iter().map(|shift| shift.1.index()));
                pending.extend(self.rows[state].gotos.iter().map(|goto| goto.1.index()));
            }
        }
        found
    }

    /// Reduces from `bottom` until it is popped, something else happens, or a state lands on top
    /// of itself, after which the same moves must follow again.
    fn run_from(
        &self,
        grammar: &Grammar,
        bottom: StateId,
        lookahead: Terminal,
    ) -> Option<EndlessReduction> {
        let mut stack = vec![bottom];
        loop {
            let (&state, below) = stack.split_last()?;
            let Action::Reduce(id) = self.action(state, lookahead) else { return None };
            let production = grammar.production(id);
            if production.rhs.is_empty() && below.contains(&state) {
                return Some(EndlessReduction { state, lookahead, production: id });
            }
            stack.truncate(stack.len().checked_sub(production.rhs.len())?);
            stack.push(self.goto(*stack.last()?, production.lhs)?);
        }
    }
}
