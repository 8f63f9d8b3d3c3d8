//! Phase 3: builds the states as canonical LR(1) would, but merges each new one into the first
//! isocore that agrees with it on the ruling of every annotated cell.
//!
//! A work list replaces the paper's recursion. A transition that is redirected may leave a state
//! unreachable; numbering drops those.

use std::collections::{HashMap, VecDeque};

use super::Budget;
use super::annotate::{Annotation, Annotations, Contribution};
use super::cell::Ruling;
use crate::TerminalSet;
use crate::automaton::MAX_STATES;
use crate::automaton::flow::{Flow, Source};
use crate::automaton::split::Isocore;

/// What the paths into an isocore bring to it.
struct Context {
    /// For each kernel item, those of its lookaheads that an annotation asks about.
    lookaheads: Vec<TerminalSet>,
    /// For each annotation of the core in turn, the ruling on each of its terminals. It is empty
    /// until a path arrives, and then only [`Ruling::Nothing`] ever changes.
    rulings: Vec<Ruling>,
}

/// The states split from one core.
struct Family {
    /// For each kernel item, the terminals that an annotation asks about.
    filter: Vec<TerminalSet>,
    members: Vec<u32>,
    /// The member that has taken in each list of lookaheads, and so will always agree with it.
    taken_in: HashMap<Vec<TerminalSet>, u32>,
}

struct Merger<'a> {
    flow: &'a Flow<'a>,
    successors: &'a [Vec<u32>],
    annotations: &'a Annotations,
    budget: &'a mut Budget,
    families: Vec<Family>,
    /// The first member of each family has its core's number.
    isocores: Vec<Isocore>,
    contexts: Vec<Context>,
    /// The isocores whose successors have yet to hear of their lookaheads.
    queue: VecDeque<usize>,
    queued: Vec<bool>,
}

/// `None` if the states pass [`MAX_STATES`] or the budget runs out.
pub(super) fn merge(
    flow: &Flow<'_>,
    successors: &[Vec<u32>],
    annotations: &Annotations,
    budget: &mut Budget,
) -> Option<Vec<Isocore>> {
    let mut merger = Merger {
        flow,
        successors,
        annotations,
        budget,
        families: Vec::new(),
        isocores: Vec::new(),
        contexts: Vec::new(),
        queue: VecDeque::new(),
        queued: Vec::new(),
    };
    // Cores are numbered breadth first, so a path arrives at each before it leaves the queue.
    for (core, annotations) in annotations.of_core.iter().enumerate() {
        let filter = filter(flow, core, annotations);
        merger.families.push(Family { filter, members: Vec::new(), taken_in: HashMap::new() });
        merger.add_isocore(core)?;
    }
    while let Some(isocore) = merger.queue.pop_front() {
        merger.queued[isocore] = false;
        merger.pass_on(isocore)?;
    }
    Some(merger.isocores)
}

fn filter(flow: &Flow<'_>, core: usize, annotations: &[Annotation]) -> Vec<TerminalSet> {
    let mut filter = vec![flow.grammar.no_terminals(); flow.cores[core].kernel.len()];
    for annotation in annotations {
        for contribution in &annotation.contributions {
            if let Contribution::Through(items) = contribution {
                items.iter().for_each(|&item| _ = filter[item].union_with(&annotation.terminals));
            }
        }
    }
    filter
}

impl Merger<'_> {
    fn add_isocore(&mut self, core: usize) -> Option<u32> {
        let isocore = self.isocores.len();
        let lookaheads = vec![self.flow.grammar.no_terminals(); self.flow.cores[core].kernel.len()];
        self.families[core].members.push(isocore as u32);
        self.isocores.push(Isocore { core, successors: self.successors[core].clone() });
        self.contexts.push(Context { lookaheads, rulings: Vec::new() });
        self.queue.push_back(isocore);
        self.queued.push(true);
        (isocore < MAX_STATES).then_some(isocore as u32)
    }

    /// Points each transition of `isocore` at a state that agrees with the lookaheads it carries.
    fn pass_on(&mut self, isocore: usize) -> Option<()> {
        let targets = &self.successors[self.isocores[isocore].core][..];
        let annotations = &self.annotations.of_core[..];
        self.budget.spend(targets.len())?;
        let mut at = 0;
        while at < targets.len() {
            let target = targets[at] as usize;
            // Nothing can split a core that has no annotations, and most have none.
            if !annotations[target].is_empty() {
                let lookaheads = self.carried(isocore, target);
                self.isocores[isocore].successors[at] = self.take_in(target, lookaheads)?;
            }
            at += 1;
        }
        Some(())
    }

    /// The lookaheads that matter among those that `isocore` gives to the kernel of `target`.
    fn carried(&self, isocore: usize, target: usize) -> Vec<TerminalSet> {
        let core = self.isocores[isocore].core;
        let kernel = &self.contexts[isocore].lookaheads;
        let carried = |(item, filter): (usize, &TerminalSet)| {
            filter.intersection(&match self.flow.source_before(core, target, item) {
                Source::Kernel(item) => kernel[item].clone(),
                Source::Goto(goto) => self.flow.follows[core][goto].given(|item| &kernel[item]),
            })
        };
        self.families[target].filter.iter().enumerate().map(carried).collect()
    }

    /// Merges `lookaheads` into the first isocore of `core` that agrees, or else into a new one.
    fn take_in(&mut self, core: usize, lookaheads: Vec<TerminalSet>) -> Option<u32> {
        self.budget.spend(lookaheads.len() * Budget::SLOW_STEP)?;
        if let Some(&member) = self.families[core].taken_in.get(&lookaheads) {
            return Some(member);
        }
        let rulings = self.rulings(core, &lookaheads)?;
        let mut steps = 0;
        let agrees = |&&member: &&u32| {
            let theirs = &self.contexts[member as usize].rulings;
            let agreed = agreed_length(theirs, &rulings);
            steps += agreed + 1;
            agreed == theirs.len()
        };
        let member = match self.families[core].members.iter().find(agrees) {
            Some(&member) => member,
            None => self.add_isocore(core)?,
        };
        self.budget.spend(steps)?;
        let isocore = member as usize;
        if self.contexts[isocore].absorb(&lookaheads, rulings) && !self.queued[isocore] {
            self.queued[isocore] = true;
            self.queue.push_back(isocore);
        }
        self.families[core].taken_in.insert(lookaheads, member);
        Some(member)
    }

    fn rulings(&mut self, core: usize, lookaheads: &[TerminalSet]) -> Option<Vec<Ruling>> {
        let mut rulings = Vec::new();
        for Annotation { cell, terminals, contributions } in &self.annotations.of_core[core] {
            for terminal in terminals.iter() {
                self.budget.spend(Budget::SLOW_STEP + contributions.len())?;
                let present = |reduction: usize| match &contributions[reduction] {
                    Contribution::Always => true,
                    Contribution::Through(items) => {
                        items.iter().any(|&item| lookaheads[item].contains(terminal))
                    }
                };
                rulings.push(self.annotations.cells[*cell].ruling(self.flow.grammar, present));
            }
        }
        Some(rulings)
    }
}

impl Context {
    /// Adds lookaheads whose rulings agree with its own, and says whether any was new.
    fn absorb(&mut self, lookaheads: &[TerminalSet], rulings: Vec<Ruling>) -> bool {
        self.rulings.resize(rulings.len(), Ruling::Nothing);
        for (ours, theirs) in self.rulings.iter_mut().zip(rulings) {
            if matches!(ours, Ruling::Nothing) {
                *ours = theirs;
            }
        }
        let mut grew = false;
        for (ours, theirs) in self.lookaheads.iter_mut().zip(lookaheads) {
            grew |= ours.union_with(theirs);
        }
        grew
    }
}

/// How many of `ours` come before the first that merging with `theirs` would change for either.
fn agreed_length(ours: &[Ruling], theirs: &[Ruling]) -> usize {
    let mut at = 0;
    while at < ours.len() {
        match (&ours[at], &theirs[at]) {
            (Ruling::Nothing, _) | (_, Ruling::Nothing) => {}
            (ours, theirs) if ours == theirs => {}
            _ => break,
        }
        at += 1;
    }
    at
}
