//! Compares the search for an ambiguity with trying every parse of every short sentence.

use std::collections::BTreeMap;

use fastrand::Rng;
use slr_core::{Algorithm, Case, Notation, Piece, ProductionId, StateId, Terminal};

use crate::common::{bnf, random_bnf};
use crate::draft::Built;

const MAX_LENGTH: usize = 4;

/// A cell, and the production that was reduced there if that was the move.
type Move = ((StateId, Terminal), Option<ProductionId>);

/// The moves of each way to accept `input`, which includes the end marker.
fn parses(built: &Built, input: &[Terminal]) -> Vec<Vec<Move>> {
    let row = |state: StateId| &built.automaton.state(state).row;
    let mut accepted = Vec::new();
    let mut pending = vec![(vec![StateId::new(0)], input, Vec::new())];
    while let Some((stack, input, moves)) = pending.pop() {
        let (top, token) = (stack[stack.len() - 1], input[0]);
        let with = |reduced| [&moves[..], &[((top, token), reduced)]].concat();
        // Empty phrases could pile up for ever.
        if stack.len() > MAX_LENGTH + 3 {
            continue;
        }
        if row(top).accepts && token == Terminal::END {
            accepted.push(with(None));
        }
        if let Some(next) = row(top).shift(token) {
            pending.push(([&stack[..], &[next]].concat(), &input[1..], with(None)));
        }
        for reduction in row(top).reductions.iter().filter(|r| r.lookahead.contains(token)) {
            let production = built.grammar.production(reduction.production);
            let kept = &stack[..stack.len() - production.rhs.len()];
            let next = row(kept[kept.len() - 1]).goto(production.lhs).unwrap();
            pending.push(([kept, &[next]].concat(), input, with(Some(reduction.production))));
        }
    }
    accepted
}

/// For each cell, the length of the shortest sentence with two parses that part there.
fn partings(built: &Built) -> BTreeMap<(StateId, Terminal), usize> {
    let mut partings = BTreeMap::new();
    let mut inputs = vec![vec![Terminal::END]];
    for length in 0..=MAX_LENGTH {
        for input in &inputs {
            let mut parses = parses(built, input);
            parses.sort();
            for pair in parses.windows(2) {
                let (first, _) = pair[0].iter().zip(&pair[1]).find(|(a, b)| a != b).unwrap();
                partings.entry(first.0).or_insert(length);
            }
        }
        let tokens = || built.grammar.terminals().skip(1);
        inputs =
            inputs.iter().flat_map(|rest| tokens().map(|t| [&[t], &rest[..]].concat())).collect();
    }
    partings
}

#[test]
fn no_shorter_sentence_has_two_parses() {
    let mut compared = 0;
    for seed in 0..600 {
        let text = random_bnf(&mut Rng::with_seed(seed), false);
        let built = Built::new(bnf(&text), Algorithm::Lalr);
        let conflicts = built.table.conflicts();
        // With three moves in a cell, a parting need not be between the two that are explained.
        if conflicts.is_empty()
            || conflicts.iter().any(|c| usize::from(c.shifts) + c.reductions.len() > 2)
        {
            continue;
        }
        let partings = partings(&built);
        if partings.is_empty() {
            continue;
        }
        for explanation in built.explain(Notation::Bnf).iter().take(10) {
            let cells = explanation.conflicts.iter().map(|&at| &conflicts[at]);
            let lengths = cells.filter_map(|cell| partings.get(&(cell.state, cell.lookahead)));
            let Some(&known) = lengths.min() else { continue };
            assert_eq!(explanation.case, Case::Ambiguous, "seed {seed}: {text}\n{explanation}");
            let pieces = &explanation.examples.as_ref().unwrap()[0].pieces;
            let length = pieces.iter().filter(|piece| matches!(piece, Piece::Leaf(_))).count();
            assert!(length <= known, "seed {seed}: {text} has one of {known}\n{explanation}");
            compared += 1;
        }
    }
    assert!(compared > 20);
}
