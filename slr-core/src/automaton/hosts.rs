//! Finds the productions in which a repetition is being read.
//!
//! Equal repetitions are one nonterminal, so only the state tells which of their uses is meant.
//! That use is where a conflict is reported, and where the `#[prefer]` or `#[fork]` that settles
//! it is written.

use std::collections::HashSet;

use super::State;
use crate::conflict::Standing;
use crate::sorting::sorted_set;
use crate::{Grammar, Item, Origin, ProductionId, StateId};

pub(crate) struct Hosts<'a> {
    grammar: &'a Grammar,
    states: &'a [State],
    /// By nonterminal, for repetitions: each state in which one can begin, and the state after it.
    gotos: Vec<Vec<(StateId, StateId)>>,
}

impl<'a> Hosts<'a> {
    pub(crate) fn new(grammar: &'a Grammar, states: &'a [State]) -> Self {
        let mut gotos = vec![Vec::new(); grammar.nonterminals().len()];
        for (from, state) in states.iter().enumerate() {
            for &(nonterminal, to) in &state.row.gotos {
                if grammar.origin(nonterminal) == Origin::Repetition {
                    gotos[nonterminal.index()].push((StateId::new(from), to));
                }
            }
        }
        Self { grammar, states, gotos }
    }

    /// The nearest productions around `item` in `state` that are no repetition's, or else its own.
    /// They are sorted.
    pub(crate) fn of(&self, state: StateId, item: Item) -> Vec<ProductionId> {
        let (mut hosts, mut seen) = (Vec::new(), HashSet::new());
        let mut pending = vec![(state, item)];
        while let Some((state, item)) = pending.pop() {
            let production = self.grammar.production(item.production);
            if self.grammar.origin(production.lhs) != Origin::Repetition {
                hosts.push(item.production);
                continue;
            }
            let step = |at: StateId, &symbol| self.states[at.index()].row.successor(symbol);
            let read = &production.rhs[..item.dot as usize];
            for &(from, to) in &self.gotos[production.lhs.index()] {
                if read.iter().try_fold(from, step) == Some(state) && seen.insert(to) {
                    let is_outer = |outer: &&Item| {
                        self.grammar.production(outer.production).lhs != production.lhs
                    };
                    let kernel = self.states[to.index()].kernel.iter();
                    pending.extend(kernel.filter(is_outer).map(|&outer| (to, outer)));
                }
            }
        }
        sorted_set(hosts)
    }

    /// The standing of the reduction by `id` in `state`. A repetition that has no attribute of its
    /// own takes the one that all its hosts have. Attributes are read from `declared`, which may be
    /// the grammar with a fix in it.
    pub(crate) fn standing(
        &self,
        declared: &Grammar,
        state: StateId,
        id: ProductionId,
    ) -> Standing {
        let of = |id| {
            let production = declared.production(id);
            let (prefer, fork, written) =
                (production.prefer, production.fork, production.alternative);
            Standing { prefer, fork, written }
        };
        let own = of(id);
        if self.grammar.origin(self.grammar.production(id).lhs) != Origin::Repetition {
            return own;
        }
        let hosts = self.of(state, Item::complete(self.grammar, id)).into_iter().map(of);
        let shared = hosts.reduce(|one, other| Standing {
            prefer: one.prefer.filter(|_| one.prefer == other.prefer),
            fork: one.fork.zip(other.fork).map(|(one, other)| one.max(other)),
            written: one.written.min(other.written),
        });
        shared.map_or(own, |shared| Standing {
            prefer: own.prefer.or(shared.prefer),
            fork: own.fork.or(shared.fork),
            written: shared.written,
        })
    }
}

/// Gives each reduction that could meet another move its standing. This is done on the LR(0)
/// collection, so that the copies of a state agree under every algorithm.
pub(super) fn set_standings(grammar: &Grammar, states: &mut [State]) {
    let has_attributes =
        grammar.productions().any(|(_, it)| it.prefer.is_some() || it.fork.is_some());
    let hosts = Hosts::new(grammar, states);
    let mut standings = Vec::new();
    for (at, State { row, .. }) in states.iter().enumerate() {
        if row.reductions.len() > 1 || has_attributes && (row.accepts || !row.shifts.is_empty()) {
            for (nth, one) in row.reductions.iter().enumerate() {
                standings.push((
                    at,
                    nth,
                    hosts.standing(grammar, StateId::new(at), one.production),
                ));
            }
        }
    }
    for (at, nth, standing) in standings {
        states[at].row.reductions[nth].standing = standing;
    }
}
