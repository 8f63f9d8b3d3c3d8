//! How lookaheads pass through an LR(0) state, which is the same for every state split from it.
//!
//! These are `always_follows` and `follow_kernel_items` of Denny and Malloy, "The IELR(1) algorithm
//! for generating minimal LR(1) parser tables for non-LR(1) grammars with conflict resolution"
//! (2010). With them, no construction has to close a set of LR(1) items.

use super::{State, lalr};
use crate::digraph::propagate;
use crate::{Analysis, Grammar, Item, Nonterminal, Origin, Symbol, TerminalSet};

/// What can follow the nonterminal of one goto.
pub(super) struct Follow {
    /// The terminals that do so whatever the kernel's lookaheads are.
    pub(super) always: TerminalSet,
    /// The kernel items whose lookaheads do so too, as sorted positions in the kernel.
    pub(super) kernel_items: Vec<usize>,
}

impl Follow {
    /// All that follows, given the lookahead of each kernel item.
    pub(super) fn given<'a>(&self, kernel: impl Fn(usize) -> &'a TerminalSet) -> TerminalSet {
        let mut terminals = self.always.clone();
        for &item in &self.kernel_items {
            terminals.union_with(kernel(item));
        }
        terminals
    }
}

/// Where an item of a state gets its lookahead.
#[derive(Clone, Copy)]
pub(super) enum Source {
    /// It is the kernel item at this position.
    Kernel(usize),
    /// The closure added it for the goto at this position.
    Goto(usize),
}

/// The flow of lookaheads through each LR(0) state, here called a core.
pub(super) struct Flow<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) cores: &'a [State],
    /// For each core, one for each of its gotos.
    pub(super) follows: Vec<Vec<Follow>>,
}

impl<'a> Flow<'a> {
    pub(super) fn new(grammar: &'a Grammar, analysis: &Analysis, cores: &'a [State]) -> Self {
        let read = lalr::read_sets(grammar, analysis, cores);
        let mut heirs = vec![Vec::new(); grammar.nonterminals.len()];
        for production in &grammar.productions {
            heirs[production.lhs.index()].extend(heir(analysis, &production.rhs));
        }
        let follows = cores.iter().map(|core| follows(grammar, analysis, core, &heirs, &read));
        Self { grammar, cores, follows: follows.collect() }
    }

    /// The source of `item`, which must be in the closure of `core`.
    pub(super) fn source(&self, core: usize, item: Item) -> Source {
        let State { kernel, row } = &self.cores[core];
        let lhs = self.grammar.production(item.production).lhs;
        if item.dot == 0 && self.grammar.origin(lhs) != Origin::Augmented {
            Source::Goto(row.goto_position(lhs))
        } else {
            let position = kernel.iter().position(|&other| other == item);
            Source::Kernel(position.expect("an item past its first symbol is in the kernel"))
        }
    }

    /// The source in `core` of the kernel item at `position` in its successor `target`.
    pub(super) fn source_before(&self, core: usize, target: usize, position: usize) -> Source {
        let item = self.cores[target].kernel[position];
        self.source(core, Item { dot: item.dot - 1, ..item })
    }
}

/// The nonterminal that begins `symbols`, if whatever follows them all can follow it.
fn heir(analysis: &Analysis, symbols: &[Symbol]) -> Option<Nonterminal> {
    let [Symbol::Nonterminal(first), rest @ ..] = symbols else { return None };
    rest.iter().all(|&symbol| analysis.is_nullable(symbol)).then_some(*first)
}

fn follows(
    grammar: &Grammar,
    analysis: &Analysis,
    State { kernel, row }: &State,
    heirs: &[Vec<Nonterminal>],
    read: &[TerminalSet],
) -> Vec<Follow> {
    if row.gotos.is_empty() {
        return Vec::new();
    }
    let mut always = Vec::with_capacity(row.gotos.len());
    let mut passes_to = vec![Vec::new(); row.gotos.len()];
    let mut takes_from = vec![Vec::new(); row.gotos.len()];
    for (goto, &(lhs, target)) in row.gotos.iter().enumerate() {
        always.push(read[target.index()].clone());
        for &heir in &heirs[lhs.index()] {
            let heir = row.goto_position(heir);
            passes_to[goto].push(heir);
            takes_from[heir].push(goto as u32);
        }
    }
    propagate(&takes_from, &mut always);

    let mut follows: Vec<_> =
        always.into_iter().map(|always| Follow { always, kernel_items: Vec::new() }).collect();
    let mut pending = Vec::new();
    for (position, item) in kernel.iter().enumerate() {
        pending.extend(heir(analysis, item.rest(grammar)).map(|heir| row.goto_position(heir)));
        while let Some(goto) = pending.pop() {
            if follows[goto].kernel_items.last() != Some(&position) {
                follows[goto].kernel_items.push(position);
                pending.extend_from_slice(&passes_to[goto]);
            }
        }
    }
    follows
}
