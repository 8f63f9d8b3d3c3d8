//! Phase 2: notes on each state how its lookaheads bear on the contested cells further on.
//!
//! The paper also drops the kernel items whose LALR(1) lookaheads lack a cell's terminal. They
//! never cause a split, so here they stay, and those lookaheads need not be computed.

use super::Budget;
use super::cell::Cell;
use crate::automaton::flow::{Flow, Source};
use crate::{Grammar, Item, TerminalSet};

/// When a state puts one reduction in a cell.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Contribution {
    Always,
    /// When the cell's terminal is in the lookahead of any of these kernel items, which are sorted.
    /// So never, if there are none.
    Through(Vec<usize>),
}

/// What a state does to a cell that some path from it leads to.
#[derive(Clone)]
pub(super) struct Annotation {
    /// Its index in [`Annotations::cells`].
    pub(super) cell: usize,
    /// Those of the cell's terminals for which this holds.
    pub(super) terminals: TerminalSet,
    /// One for each of the cell's reductions.
    pub(super) contributions: Vec<Contribution>,
}

impl Annotation {
    /// Whether the cell's ruling is the same whatever the state's lookaheads are. Equal rulings
    /// survive union, so it is enough to try the reductions one at a time.
    fn is_split_stable(&self, grammar: &Grammar, cell: &Cell) -> bool {
        let always = |at: usize| matches!(self.contributions[at], Contribution::Always);
        let least = cell.ruling(grammar, always);
        self.contributions.iter().enumerate().all(|(added, contribution)| match contribution {
            Contribution::Through(items) if !items.is_empty() => {
                cell.ruling(grammar, |at| at == added || always(at)) == least
            }
            _ => true,
        })
    }
}

/// Everything that phase 3 must respect.
pub(super) struct Annotations {
    pub(super) cells: Vec<Cell>,
    pub(super) of_core: Vec<Vec<Annotation>>,
}

/// `None` if the budget runs out.
pub(super) fn annotate(
    flow: &Flow<'_>,
    successors: &[Vec<u32>],
    budget: &mut Budget,
) -> Option<Annotations> {
    let Flow { grammar, cores, .. } = *flow;
    let mut tracer = Tracer {
        flow,
        budget,
        found: Annotations { cells: Vec::new(), of_core: vec![Vec::new(); cores.len()] },
        untraced: Vec::new(),
    };
    for (core, state) in cores.iter().enumerate() {
        for (cell, terminals) in Cell::all_in(grammar, &state.row) {
            let sources = cell
                .reductions
                .iter()
                .map(|one| Some(vec![flow.source(core, Item::complete(grammar, one.production))]));
            let sources: Vec<_> = sources.collect();
            tracer.found.cells.push(cell);
            tracer.annotate(core, tracer.found.cells.len() - 1, &terminals, &sources)?;
        }
    }

    let predecessors = predecessors(successors);
    while let Some((target, Annotation { cell, terminals, contributions })) = tracer.untraced.pop()
    {
        for &core in &predecessors[target] {
            let core = core as usize;
            let sources = contributions.iter().map(|contribution| {
                let Contribution::Through(items) = contribution else { return None };
                Some(items.iter().map(|&item| flow.source_before(core, target, item)).collect())
            });
            tracer.annotate(core, cell, &terminals, &sources.collect::<Vec<_>>())?;
        }
    }
    Some(tracer.found)
}

fn predecessors(successors: &[Vec<u32>]) -> Box<[Vec<u32>]> {
    let mut predecessors: Box<[Vec<u32>]> = vec![Vec::new(); successors.len()].into();
    for (core, targets) in successors.iter().enumerate() {
        let mut targets = &targets[..];
        while let [target, rest @ ..] = targets {
            predecessors[*target as usize].push(core as u32);
            targets = rest;
        }
    }
    predecessors
}

struct Tracer<'a> {
    flow: &'a Flow<'a>,
    budget: &'a mut Budget,
    found: Annotations,
    /// Cores and annotations, with the terminals that the predecessors have yet to hear of.
    untraced: Vec<(usize, Annotation)>,
}

impl Tracer<'_> {
    /// Annotates `core`, given for each reduction the sources in it that bring that reduction to
    /// `cell`, or `None` if it is always there.
    fn annotate(
        &mut self,
        core: usize,
        cell: usize,
        terminals: &TerminalSet,
        sources: &[Option<Vec<Source>>],
    ) -> Option<()> {
        // The terminals part ways where a reduction is certain for only some of them.
        let mut parts =
            vec![Annotation { cell, terminals: terminals.clone(), contributions: Vec::new() }];
        for sources in sources {
            self.budget.spend(parts.len() * Budget::SLOW_STEP)?;
            let Some(sources) = sources else {
                parts.iter_mut().for_each(|part| part.contributions.push(Contribution::Always));
                continue;
            };
            let (always, items) = self.resolve(core, sources);
            for at in 0..parts.len() {
                let certain = parts[at].terminals.intersection(&always);
                if certain == parts[at].terminals {
                    parts[at].contributions.push(Contribution::Always);
                    continue;
                }
                if !certain.is_empty() {
                    parts[at].terminals.remove_all(&certain);
                    let mut contributions = parts[at].contributions.clone();
                    contributions.push(Contribution::Always);
                    parts.push(Annotation { cell, terminals: certain, contributions });
                }
                parts[at].contributions.push(Contribution::Through(items.clone()));
            }
        }
        for part in parts {
            self.budget.spend(sources.len() * (Budget::SLOW_STEP + sources.len()))?;
            if !part.is_split_stable(self.flow.grammar, &self.found.cells[cell]) {
                self.record(core, part)?;
            }
        }
        Some(())
    }

    /// The terminals that `sources` always have, and the kernel items that give them the rest.
    fn resolve(&self, core: usize, sources: &[Source]) -> (TerminalSet, Vec<usize>) {
        let mut always = self.flow.grammar.no_terminals();
        let mut items = Vec::new();
        for &source in sources {
            match source {
                Source::Kernel(item) => items.push(item),
                Source::Goto(goto) => {
                    let follow = &self.flow.follows[core][goto];
                    always.union_with(&follow.always);
                    items.extend_from_slice(&follow.kernel_items);
                }
            }
        }
        items.sort_unstable();
        items.dedup();
        (always, items)
    }

    fn record(&mut self, core: usize, mut annotation: Annotation) -> Option<()> {
        let known = &mut self.found.of_core[core];
        self.budget.spend(known.len())?;
        let is_alike = |other: &&mut Annotation| {
            other.cell == annotation.cell && other.contributions == annotation.contributions
        };
        if let Some(alike) = known.iter_mut().find(is_alike) {
            annotation.terminals.remove_all(&alike.terminals);
            if !alike.terminals.union_with(&annotation.terminals) {
                return Some(());
            }
        } else {
            known.push(annotation.clone());
        }
        self.untraced.push((core, annotation));
        Some(())
    }
}
