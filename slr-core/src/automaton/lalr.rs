//! LALR(1) lookaheads, after DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead
//! Sets" (1982).
//!
//! Their Read set of a goto depends only on the state that it enters, so here it is computed once
//! for each state.

use super::State;
use crate::digraph::propagate;
use crate::{Analysis, Grammar, Nonterminal, Symbol, Terminal, TerminalSet};

/// Numbers the gotos of all states, in order.
struct Gotos {
    /// The number of each state's first goto.
    first: Vec<usize>,
    count: usize,
}

impl Gotos {
    fn new(states: &[State]) -> Self {
        let mut gotos = Self { first: Vec::new(), count: 0 };
        for state in states {
            gotos.first.push(gotos.count);
            gotos.count += state.row.gotos.len();
        }
        gotos
    }

    fn number(&self, states: &[State], state: usize, on: Nonterminal) -> usize {
        self.first[state] + states[state].row.goto_position(on)
    }
}

/// Fills in the lookahead of every reduction. `states` may be any splitting of the LR(0) states.
pub(super) fn set_lookaheads(grammar: &Grammar, analysis: &Analysis, states: &mut [State]) {
    update_lookaheads(grammar, analysis, states, &vec![true; grammar.productions.len()]);
}

/// Does so only for the productions that are marked in `stale`.
pub(super) fn update_lookaheads(
    grammar: &Grammar,
    analysis: &Analysis,
    states: &mut [State],
    stale: &[bool],
) {
    // A production that ends in a terminal passes no lookahead on to the others.
    let mut to_walk = vec![Vec::new(); grammar.nonterminals.len()];
    for (id, production) in grammar.productions() {
        if stale[id.index()] || matches!(production.rhs.last(), Some(Symbol::Nonterminal(_))) {
            to_walk[production.lhs.index()].push(id);
        }
    }

    let gotos = Gotos::new(states);
    let read = read_sets(grammar, analysis, states);
    let mut follow: Vec<TerminalSet> = Vec::with_capacity(gotos.count);
    let mut includes = vec![Vec::new(); gotos.count];
    // For each state, `(production, goto)`: its reduction by that production leads to that goto.
    let mut lookback: Box<[Vec<(u32, u32)>]> = vec![Vec::new(); states.len()].into();

    // Nearly all walks are one shift long, so the shifts of the current state are spread out.
    let mut shift_target: Box<[usize]> = vec![0; grammar.terminals.len()].into();
    let productions = &grammar.productions[..];
    for (origin, state) in states.iter().enumerate() {
        let mut shifts = &state.row.shifts[..];
        while let [(terminal, target), rest @ ..] = shifts {
            shift_target[terminal.index()] = target.index();
            shifts = rest;
        }
        for &(lhs, target) in &state.row.gotos {
            let goto = follow.len() as u32;
            follow.push(read[target.index()].clone());
            for &id in &to_walk[lhs.index()] {
                let mut rest = &productions[id.index()].rhs[..];
                let mut at = origin;
                if let [Symbol::Terminal(first), others @ ..] = rest {
                    (at, rest) = (shift_target[first.index()], others);
                }
                while let [symbol, others @ ..] = rest {
                    if let Symbol::Nonterminal(inner) = *symbol
                        && others.iter().all(|&other| analysis.is_nullable(other))
                    {
                        includes[gotos.number(states, at, inner)].push(goto);
                    }
                    let next = states[at].row.successor(*symbol);
                    (at, rest) = (next.expect("an item's dot can advance").index(), others);
                }
                lookback[at].push((id.0, goto));
            }
        }
    }
    propagate(&includes, &mut follow);

    let follow = &follow[..];
    for (state, lookback) in states.iter_mut().zip(&lookback) {
        for reduction in &mut state.row.reductions {
            if !stale[reduction.production.index()] {
                continue;
            }
            reduction.lookahead = grammar.no_terminals();
            for &(production, goto) in lookback {
                if production == reduction.production.0 {
                    reduction.lookahead.union_with(&follow[goto as usize]);
                }
            }
        }
    }
}

/// For each state that a goto enters, what can be shifted there, at once or after empty phrases.
/// The sets of the other states, which have most of the shifts, are not complete.
pub(super) fn read_sets(
    grammar: &Grammar,
    analysis: &Analysis,
    states: &[State],
) -> Vec<TerminalSet> {
    let mut read = Vec::with_capacity(states.len());
    let mut reads = Vec::with_capacity(states.len());
    for State { kernel, row } in states {
        let mut direct = grammar.no_terminals();
        let before_dot = &grammar.production(kernel[0].production).rhs[..kernel[0].dot as usize];
        if let [.., Symbol::Nonterminal(_)] = before_dot {
            for &(terminal, _) in &row.shifts {
                direct.insert(terminal);
            }
        }
        if row.accepts {
            direct.insert(Terminal::END);
        }
        read.push(direct);
        let empty = row.gotos.iter().filter(|goto| analysis.is_nullable(goto.0.into()));
        reads.push(empty.map(|goto| goto.1.0).collect());
    }
    propagate(&reads, &mut read);
    read
}
