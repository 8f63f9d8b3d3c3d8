//! The interpreter, made safe for grammars that the macro would refuse.
//!
//! Where a rule derives itself, or conflicts are settled badly, a parser can reduce for ever.

use std::collections::BTreeSet;

use slr_core::{Action, Interpreter, StateId, Terminal};

use crate::construction::Construction;

/// A few empty rules that each double the last can call for more reductions than time allows.
const MAX_REDUCTIONS_PER_TOKEN: usize = 100_000;

/// How the moves on one token end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reading {
    /// It was shifted, or it was the end and the input was accepted.
    Taken,
    Rejected,
    Endless,
}

pub(crate) fn start<'a>(construction: &'a Construction<'_>) -> Interpreter<'a> {
    Interpreter::new(construction.grammar, &construction.table, construction.document.start)
}

/// Moves until `lookahead` is taken or rejected. `observe` sees the stack before each move.
pub(crate) fn read(
    construction: &Construction<'_>,
    parser: &mut Interpreter<'_>,
    lookahead: Terminal,
    mut observe: impl FnMut(&Interpreter<'_>, Action),
) -> Reading {
    // The top two states at each earlier move, for as long as the lower has stayed on the stack.
    // The moves since then depended on nothing else, so if the pair comes again, they repeat.
    let mut pairs: Vec<(usize, [StateId; 2])> = Vec::new();
    let mut seen = BTreeSet::new();
    for _ in 0..MAX_REDUCTIONS_PER_TOKEN {
        let states = parser.states();
        while let Some((_, pair)) = pairs.pop_if(|(depth, _)| *depth > states.len()) {
            seen.remove(&pair);
        }
        if let Some(&pair) = states.last_chunk() {
            if !seen.insert(pair) {
                break;
            }
            pairs.push((states.len(), pair));
        }
        observe(parser, construction.table.action(states[states.len() - 1], lookahead));
        match parser.step(lookahead) {
            Action::Reduce(_) => {}
            Action::Shift(_) | Action::Accept => return Reading::Taken,
            Action::Error => return Reading::Rejected,
        }
    }
    Reading::Endless
}

/// The terminals that could be taken after `prefix`, with the end last.
pub(crate) fn expected(construction: &Construction<'_>, prefix: &[Terminal]) -> Vec<Terminal> {
    let mut parser = start(construction);
    prefix.iter().for_each(|&terminal| _ = read(construction, &mut parser, terminal, |_, _| {}));
    let is_taken = |&terminal: &Terminal| {
        Some(terminal) != construction.grammar.error_terminal()
            && read(construction, &mut parser.clone(), terminal, |_, _| {}) == Reading::Taken
    };
    construction.grammar.terminals().skip(1).chain([Terminal::END]).filter(is_taken).collect()
}
