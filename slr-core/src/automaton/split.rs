//! Turns a splitting of the LR(0) states into states with textbook numbers and lookaheads.

use super::{State, lalr};
use crate::{Analysis, Grammar, StateId};

/// One of the states that share the items of an LR(0) state, their core.
pub(super) struct Isocore {
    pub(super) core: usize,
    /// The isocores that it leads to, in the order of its items.
    pub(super) successors: Vec<u32>,
}

/// Replaces `cores`, which must have their LALR(1) lookaheads, with `isocores`.
pub(super) fn apply(
    grammar: &Grammar,
    analysis: &Analysis,
    cores: Vec<State>,
    isocores: &[Isocore],
) -> Vec<State> {
    if isocores.len() == cores.len() {
        return cores;
    }
    // A core that stays whole keeps its lookaheads, as the same paths lead to it.
    let mut stale = vec![false; grammar.productions.len()];
    let mut seen = vec![false; cores.len()];
    for &Isocore { core, .. } in isocores {
        if std::mem::replace(&mut seen[core], true) {
            for reduction in &cores[core].row.reductions {
                stale[reduction.production.index()] = true;
            }
        }
    }
    let mut states = renumber(grammar, &cores, isocores);
    // This unites the lookaheads of all paths into a state. In a canonical state they are equal.
    lalr::update_lookaheads(grammar, analysis, &mut states, &stale);
    states
}

/// The states that the start states lead to, numbered breadth first. Each has its core's kernel,
/// in the same order, and its core's lookaheads.
fn renumber(grammar: &Grammar, cores: &[State], isocores: &[Isocore]) -> Vec<State> {
    const UNSEEN: u32 = u32::MAX;

    let mut order: Vec<_> = (0..grammar.starts.len()).collect();
    let mut numbers: Box<[u32]> = vec![UNSEEN; isocores.len()].into();
    // No two transitions of a state enter the same core, so the core tells them apart.
    let mut target_by_core: Box<[u32]> = vec![UNSEEN; cores.len()].into();
    let mut states = Vec::with_capacity(isocores.len());
    while let Some(&next) = order.get(states.len()) {
        let mut successors = &isocores[next].successors[..];
        while let [successor, rest @ ..] = successors {
            successors = rest;
            let successor = *successor as usize;
            if numbers[successor] == UNSEEN {
                numbers[successor] = order.len() as u32;
                order.push(successor);
            }
            target_by_core[isocores[successor].core] = numbers[successor];
        }
        let mut state = cores[isocores[next].core].clone();
        redirect(&mut state.row.shifts, &target_by_core);
        redirect(&mut state.row.gotos, &target_by_core);
        states.push(state);
    }
    states
}

fn redirect<S>(mut transitions: &mut [(S, StateId)], target_by_core: &[u32]) {
    while let [(_, target), rest @ ..] = transitions {
        target.0 = target_by_core[target.0 as usize];
        transitions = rest;
    }
}
