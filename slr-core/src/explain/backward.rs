//! Walks the automaton backwards, from a conflict towards a start state.
//!
//! A walk stands in a set of states, all those that what it has seen so far allows. Large grammars
//! have hundreds of predecessors that differ in nothing that the walk will ever look at.

use std::collections::HashMap;
use std::rc::Rc;

use super::search::{Budget, Search};
use super::shortest::{NEVER, Shortest};
use crate::sorting::{grouped, sorted_set};
use crate::{Automaton, Item, Nonterminal, StateId, Symbol};

/// A set of states, numbered by [`Backward`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct States(u32);

/// Items that have some nonterminal next, each with the states that hold it.
type Parents = Rc<[(Item, States)]>;

struct SetInfo {
    members: Rc<[StateId]>,
    /// The member with the cheapest prefix.
    nearest: StateId,
    predecessors: Option<States>,
    /// Those asked for so far, sorted by their child.
    parents: Vec<(Nonterminal, Parents)>,
}

/// The automaton's transitions reversed, and every set of states met so far.
pub(super) struct Backward<'a> {
    shortest: &'a Shortest<'a>,
    automaton: &'a Automaton,
    predecessors: Vec<Vec<StateId>>,
    /// For each state, the cost of its cheapest prefix.
    distances: Vec<u32>,
    /// For each state, the last transition of that prefix.
    entries: Vec<Option<(StateId, Symbol)>>,
    sets: Vec<SetInfo>,
    numbers: HashMap<Rc<[StateId]>, States>,
}

impl<'a> Backward<'a> {
    pub(super) fn new(shortest: &'a Shortest<'a>, automaton: &'a Automaton) -> Self {
        let count = automaton.states().len();
        let mut predecessors = vec![Vec::new(); count];
        let (mut distances, mut entries) = (vec![NEVER; count], vec![None; count]);
        let mut search = Search::new();
        for start in (0..shortest.grammar.starts.len()).map(StateId::new) {
            distances[start.index()] = 0;
            search.offer(start, 0, None, ());
        }
        while let Some(visit) = search.visit() {
            let (predecessors, distances) = (&mut predecessors[..], &mut distances[..]);
            let mut follow = |symbol, target: StateId| {
                predecessors[target.index()].push(visit.node);
                let distance = visit.cost + shortest.cost(symbol);
                if distance < distances[target.index()] {
                    distances[target.index()] = distance;
                    entries[target.index()] = Some((visit.node, symbol));
                    search.offer(target, distance, None, ());
                }
            };
            let row = &automaton.state(visit.node).row;
            row.gotos.iter().for_each(|goto| follow(Symbol::Nonterminal(goto.0), goto.1));
            row.shifts.iter().for_each(|shift| follow(Symbol::Terminal(shift.0), shift.1));
        }
        let (sets, numbers) = (Vec::new(), HashMap::new());
        Self { shortest, automaton, predecessors, distances, entries, sets, numbers }
    }

    /// The set of `members`; `None` if no example can reach any of them.
    pub(super) fn set(&mut self, mut members: Vec<StateId>) -> Option<States> {
        members.retain(|state| self.distances[state.index()] < NEVER);
        let members = sorted_set(members);
        let nearest = *members.iter().min_by_key(|state| self.distances[state.index()])?;
        let members: Rc<[StateId]> = members.into();
        Some(*self.numbers.entry(members.clone()).or_insert_with(|| {
            let parents = Vec::new();
            self.sets.push(SetInfo { members, nearest, predecessors: None, parents });
            States(self.sets.len() as u32 - 1)
        }))
    }

    pub(super) fn members(&self, states: States) -> &[StateId] {
        &self.sets[states.0 as usize].members
    }

    /// The cost of the cheapest prefix that leads to one of `states`.
    pub(super) fn distance(&self, states: States) -> u32 {
        self.distances[self.sets[states.0 as usize].nearest.index()]
    }

    /// That prefix, and the start state that it leads from.
    pub(super) fn prefix(&self, states: States) -> (StateId, Vec<Symbol>) {
        let mut state = self.sets[states.0 as usize].nearest;
        let mut symbols = Vec::new();
        while let Some((previous, symbol)) = self.entries[state.index()] {
            symbols.push(symbol);
            state = previous;
        }
        symbols.reverse();
        (state, symbols)
    }

    /// Where the parser was `count` symbols before it was in one of `states`.
    pub(super) fn back(
        &mut self,
        mut states: States,
        count: u32,
        budget: &mut Budget,
    ) -> Option<States> {
        for _ in 0..count {
            let at = states.0 as usize;
            if self.sets[at].predecessors.is_none() {
                let mut all = Vec::new();
                for state in self.sets[at].members.iter() {
                    all.extend_from_slice(&self.predecessors[state.index()]);
                }
                budget.spend(all.len() / 4);
                self.sets[at].predecessors = self.set(all);
            }
            states = self.sets[at].predecessors?;
        }
        Some(states)
    }

    /// The useful items of `states` that have `child` next.
    pub(super) fn parents(
        &mut self,
        states: States,
        child: Nonterminal,
        budget: &mut Budget,
    ) -> Parents {
        let info = &self.sets[states.0 as usize];
        let place = match info.parents.binary_search_by_key(&child, |known| known.0) {
            Ok(at) => return info.parents[at].1.clone(),
            Err(at) => at,
        };
        let mut holders = Vec::new();
        for &state in info.members.iter() {
            for item in items_before(self.automaton, state, child.into()) {
                budget.spend(1);
                if self.shortest.is_useful(item.production) {
                    holders.push((item, state));
                }
            }
        }
        let mut parents = Vec::new();
        for (item, holders) in grouped(holders) {
            if let Some(states) = self.set(holders) {
                parents.push((item, states));
            }
        }
        let parents = Parents::from(parents);
        self.sets[states.0 as usize].parents.insert(place, (child, parents.clone()));
        parents
    }
}

/// The items of `state` that have `symbol` next. They are read off the kernel that it leads to,
/// which saves making the closure.
pub(super) fn items_before(
    automaton: &Automaton,
    state: StateId,
    symbol: Symbol,
) -> impl Iterator<Item = Item> {
    let target = automaton.state(state).row.successor(symbol);
    let kernel = target.map_or(&[][..], |target| &automaton.state(target).kernel);
    kernel.iter().map(|item| Item { dot: item.dot - 1, ..*item })
}
