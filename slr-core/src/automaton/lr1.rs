//! The canonical collection of LR(1) item sets, after Knuth, "On the Translation of Languages from
//! Left to Right" (1965).
//!
//! A state here is an LR(0) state and a lookahead set for each of its kernel items. Few of those
//! sets differ, so they are numbered, and a state is a short list of numbers.

use std::collections::HashMap;

use super::MAX_STATES;
use super::flow::{Flow, Source};
use super::split::Isocore;
use crate::TerminalSet;

/// Gives each distinct lookahead set a number.
#[derive(Default)]
struct Sets {
    sets: Vec<TerminalSet>,
    numbers: HashMap<TerminalSet, u32>,
}

impl Sets {
    fn number(&mut self, set: TerminalSet) -> u32 {
        *self.numbers.entry(set).or_insert_with_key(|set| {
            self.sets.push(set.clone());
            self.sets.len() as u32 - 1
        })
    }
}

/// Gives each distinct kernel a state number.
struct Kernels {
    /// Each state's core, and the numbers of its kernel's lookahead sets.
    kernels: Vec<(usize, Vec<u32>)>,
    /// For each core, its states.
    by_lookaheads: Vec<HashMap<Vec<u32>, u32>>,
}

impl Kernels {
    fn state_of(&mut self, core: usize, lookaheads: &[u32]) -> u32 {
        if let Some(&state) = self.by_lookaheads[core].get(lookaheads) {
            return state;
        }
        let state = self.kernels.len() as u32;
        self.by_lookaheads[core].insert(lookaheads.to_vec(), state);
        self.kernels.push((core, lookaheads.to_vec()));
        state
    }
}

/// The states; `None` if there are more than [`MAX_STATES`]. `successors` are those of each core.
pub(super) fn split(flow: &Flow<'_>, successors: &[Vec<u32>]) -> Option<Vec<Isocore>> {
    let mut sets = Sets::default();
    let mut kernels =
        Kernels { kernels: Vec::new(), by_lookaheads: vec![HashMap::new(); flow.cores.len()] };
    // `S' → • S` needs no lookahead: the end of the input always follows its goto.
    let nothing = sets.number(flow.grammar.no_terminals());
    for start in 0..flow.grammar.starts.len() {
        kernels.state_of(start, &[nothing]);
    }

    // For each core that has been met, the sources of each successor's kernel items.
    let mut sources: Vec<Option<Vec<Vec<Source>>>> = vec![None; flow.cores.len()];
    let mut lookaheads = Vec::new();
    let mut states = Vec::new();
    while let Some((core, kernel)) = kernels.kernels.get(states.len()).cloned() {
        let mut follows = Vec::with_capacity(flow.follows[core].len());
        for follow in &flow.follows[core] {
            let terminals = follow.given(|item| &sets.sets[kernel[item] as usize]);
            follows.push(sets.number(terminals));
        }
        let sources = sources[core].get_or_insert_with(|| {
            successors[core].iter().map(|&next| kernel_sources(flow, core, next as usize)).collect()
        });
        let mut state = Isocore { core, successors: Vec::with_capacity(sources.len()) };
        for (&target, sources) in successors[core].iter().zip(sources) {
            lookaheads.clear();
            for source in sources {
                lookaheads.push(match *source {
                    Source::Kernel(item) => kernel[item],
                    Source::Goto(goto) => follows[goto],
                });
            }
            state.successors.push(kernels.state_of(target as usize, &lookaheads));
        }
        if kernels.kernels.len() > MAX_STATES {
            return None;
        }
        states.push(state);
    }
    Some(states)
}

fn kernel_sources(flow: &Flow<'_>, core: usize, target: usize) -> Vec<Source> {
    let items = 0..flow.cores[target].kernel.len();
    items.map(|item| flow.source_before(core, target, item)).collect()
}
