//! Finds tables that could reduce for ever without reading, which settled conflicts can cause.
//! Any move of a fork counts, so that no reading goes on without end.
//!
//! Unless a nonterminal derives itself (see [`Analysis::cycles`]), such a run must pile up empty
//! phrases without end, so it follows a cycle of gotos on nullable nonterminals. Real grammars
//! have no such cycle, and cost nothing more here than the search for one.

use std::collections::HashSet;

use super::{Action, Table};
use crate::digraph::reaches_cycle;
use crate::{Analysis, Grammar, Nonterminal, ProductionId, StateId, Terminal};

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
        let reachable = self.reachable_states(grammar);
        let states = (0..self.rows.len()).filter(|&at| suspects[at] && reachable[at]);
        let states: Vec<_> = states.map(StateId::new).collect();
        grammar.terminals().find_map(|lookahead| self.endless_on(grammar, &states, lookahead))
    }

    /// For each state, whether gotos on nullable nonterminals can go on from it without end.
    pub(crate) fn can_pile_up_empty_phrases(&self, analysis: &Analysis) -> Vec<bool> {
        let on_empty = self.rows.iter().map(|row| {
            let empty = row.gotos.iter().filter(|goto| analysis.is_nullable(goto.0.into()));
            empty.map(|goto| goto.1.0).collect()
        });
        reaches_cycle(&on_empty.collect::<Vec<_>>())
    }

    /// A state that reductions on `lookahead`, begun in one of `bottoms`, pile on top of itself.
    fn endless_on(
        &self,
        grammar: &Grammar,
        bottoms: &[StateId],
        lookahead: Terminal,
    ) -> Option<EndlessReduction> {
        let mut edges = vec![Vec::new(); self.rows.len()];
        for (above, pile) in (0..).zip(self.piles(grammar, bottoms, lookahead)) {
            pile.below.iter().for_each(|below| edges[below.index()].push(above));
        }
        let is_endless = reaches_cycle(&edges);
        let mut state = *bottoms.iter().find(|state| is_endless[state.index()])?;
        let mut seen = HashSet::new();
        while seen.insert(state) {
            state = StateId(*edges[state.index()].iter().find(|&&next| is_endless[next as usize])?);
        }
        let mut reductions = self.reductions(state, lookahead);
        let production = reductions.find(|&id| grammar.production(id).rhs.is_empty())?;
        Some(EndlessReduction { state, lookahead, production })
    }

    /// By state. It follows all runs of reductions at once: what happens above a state does not
    /// depend on what is below it, so each state is worked out only once.
    fn piles(&self, grammar: &Grammar, bottoms: &[StateId], lookahead: Terminal) -> Vec<Pile> {
        let mut piles = vec![Pile::default(); self.rows.len()];
        let mut pending: Vec<(StateId, Pop)> = Vec::new();
        let own = |state| {
            let productions = self.reductions(state, lookahead).map(|id| grammar.production(id));
            productions.map(move |it| (state, Pop { lhs: it.lhs, depth: it.rhs.len() }))
        };
        bottoms.iter().for_each(|&state| pending.extend(own(state)));
        while let Some((state, pop)) = pending.pop() {
            let pile = &mut piles[state.index()];
            if pile.pops.contains(&pop) {
                continue;
            }
            pile.pops.push(pop);
            if let Some(rest) = pop.further_down() {
                pending.extend(pile.below.iter().map(|&below| (below, rest)));
            } else if let Some(above) = self.goto(state, pop.lhs) {
                let pile = &mut piles[above.index()];
                if !pile.below.insert(state) {
                    continue;
                }
                pending.extend(own(above));
                pending
                    .extend(pile.pops.iter().filter_map(|pop| Some((state, pop.further_down()?))));
            }
        }
        piles
    }

    fn reductions(
        &self,
        state: StateId,
        lookahead: Terminal,
    ) -> impl Iterator<Item = ProductionId> {
        self.moves(state, lookahead).filter_map(|action| match action {
            Action::Reduce(id) => Some(id),
            _ => None,
        })
    }
}

/// What can happen around one state while no token is read.
#[derive(Clone, Default)]
struct Pile {
    /// The states that it can be put on.
    below: HashSet<StateId>,
    /// The reductions that reach down to it.
    pops: Vec<Pop>,
}

/// A reduction that has `depth` more states to pop.
#[derive(Clone, Copy, PartialEq)]
struct Pop {
    lhs: Nonterminal,
    depth: usize,
}

impl Pop {
    fn further_down(self) -> Option<Self> {
        Some(Self { depth: self.depth.checked_sub(1)?, ..self })
    }
}
