//! The interpreter, made to follow forks, and safe for grammars that the macro would refuse.
//!
//! Where a rule derives itself, or conflicts are settled badly, a parser can reduce for ever.

use std::collections::BTreeSet;

use slr_core::{Action, Interpreter, StateId, Terminal};

use crate::construction::Construction;

/// A few empty rules that each double the last can call for more reductions than time allows.
const MAX_REDUCTIONS_PER_TOKEN: usize = 100_000;

/// How the moves on one token end.
pub(crate) enum Fate {
    /// It was shifted, or it was the end and the input was accepted.
    Taken,
    Rejected,
    Endless,
    /// The forks of the input are too many to follow.
    TooAmbiguous,
}

pub(crate) struct Parser<'a> {
    construction: &'a Construction<'a>,
    interpreter: Interpreter<'a>,
    /// With forks, what is left of the winning reading, if one was found.
    plan: Option<std::vec::IntoIter<Action>>,
}

impl<'a> Parser<'a> {
    /// A parser that will be given `input`. Forks are decided by all of it.
    pub(crate) fn new(construction: &'a Construction<'_>, input: &[Terminal]) -> Self {
        let Construction { grammar, table, document, .. } = construction;
        let has_forks = !table.forks().is_empty();
        let plan = has_forks.then(|| table.winning_reading(grammar, document.start, input));
        let interpreter = Interpreter::new(grammar, table, document.start);
        Self { construction, interpreter, plan: plan.flatten().map(Vec::into_iter) }
    }

    pub(crate) fn stack(&self) -> &Interpreter<'a> {
        &self.interpreter
    }

    /// Moves until `lookahead` is taken or rejected. `observe` sees the stack before each move.
    pub(crate) fn read(
        &mut self,
        lookahead: Terminal,
        mut observe: impl FnMut(&Interpreter<'_>, Action),
    ) -> Fate {
        let Self { construction, interpreter, plan } = self;
        if construction.table.forks().is_empty() {
            return read_without_forks(construction, interpreter, lookahead, observe);
        }
        let Some(plan) = plan else { return Fate::TooAmbiguous };
        for action in plan {
            observe(interpreter, action);
            interpreter.make(action, lookahead);
            match action {
                Action::Reduce(_) => {}
                Action::Shift(_) | Action::Accept => return Fate::Taken,
                Action::Error => return Fate::Rejected,
            }
        }
        Fate::Endless
    }
}

fn read_without_forks(
    construction: &Construction<'_>,
    parser: &mut Interpreter<'_>,
    lookahead: Terminal,
    mut observe: impl FnMut(&Interpreter<'_>, Action),
) -> Fate {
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
            Action::Shift(_) | Action::Accept => return Fate::Taken,
            Action::Error => return Fate::Rejected,
        }
    }
    Fate::Endless
}
