//! Finds the productions in which a repetition is being read.
//!
//! Equal repetitions are one nonterminal, so only the state tells which of their uses is meant.
//! That use is where a conflict is reported, and where the `#[prefer]` that settles it is written.

use std::collections::BTreeSet;

use super::State;
use crate::{Grammar, Item, Origin, Prefer, ProductionId, StateId};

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
    pub(crate) fn of(&self, state: StateId, item: Item) -> BTreeSet<ProductionId> {
        let (mut hosts, mut seen) = (BTreeSet::new(), BTreeSet::new());
        let mut pending = vec![(state, item)];
        while let Some((state, item)) = pending.pop() {
            let production = self.grammar.production(item.production);
            if self.grammar.origin(production.lhs) != Origin::Repetition {
                hosts.insert(item.production);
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
        hosts
    }

    /// The preference for reducing by `id` in `state`: its own, or the one that all its hosts have.
    /// Attributes are read from `declared`, which may be the grammar with a fix in it.
    pub(crate) fn preference(
        &self,
        declared: &Grammar,
        state: StateId,
        id: ProductionId,
    ) -> Option<Prefer> {
        declared.production(id).prefer.or_else(|| {
            let hosts = self.of(state, Item::complete(self.grammar, id));
            let mut wishes = hosts.iter().map(|&host| declared.production(host).prefer);
            let first = wishes.next()?;
            first.filter(|_| wishes.all(|other| other == first))
        })
    }
}

/// Gives each reduction that could meet a shift its preference. This is done on the LR(0)
/// collection, so that the copies of a state agree under every algorithm.
pub(super) fn set_preferences(grammar: &Grammar, states: &mut [State]) {
    if grammar.productions().all(|(_, production)| production.prefer.is_none()) {
        return;
    }
    let hosts = Hosts::new(grammar, states);
    let mut preferences = Vec::new();
    for (at, state) in states.iter().enumerate() {
        if state.row.accepts || !state.row.shifts.is_empty() {
            let all = state.row.reductions.iter();
            let found = all.map(|one| hosts.preference(grammar, StateId::new(at), one.production));
            preferences.push((at, found.collect::<Vec<_>>()));
        }
    }
    for (at, found) in preferences {
        states[at].row.reductions.iter_mut().zip(found).for_each(|(one, it)| one.prefer = it);
    }
}
