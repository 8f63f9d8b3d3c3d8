//! Finds whether any reading could read a token. That needs no histories and no new graph, and it
//! can stop at the first shift.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use crate::probe::{Probe, Question, StackId};
use crate::stack::Anchor;
use crate::tables::{Move, Shape};

/// A stack that reductions may lead to.
#[derive(Clone, Copy)]
struct Trial {
    stack: StackId,
    /// The state of one more symbol on top.
    state: Option<usize>,
    /// The least [`Question::stretch`] on the way here.
    stretch: usize,
    /// The last point on that way whose answer is to be remembered, in [`Search::milestones`].
    milestone: Option<usize>,
}

struct Search<'a, 'probe> {
    probe: &'a mut Probe<'probe>,
    terminal: usize,
    pending: Vec<Trial>,
    seen: BTreeSet<(StackId, usize)>,
    /// Each with the one before it.
    milestones: Vec<(Question, Option<usize>)>,
    /// The first link that lasts only as long as this search.
    first: StackId,
}

/// Whether `terminal` would be shifted or accepted on `stack`, perhaps with `state` on top. `None`
/// if the probe's steps reach `limit` first.
pub(super) fn can_read(
    probe: &mut Probe<'_>,
    stack: StackId,
    state: Option<usize>,
    terminal: usize,
    limit: usize,
) -> Option<bool> {
    // Short walks are not worth remembering.
    let trial = |stack| {
        let stretch = Question::stretch(probe.height(stack)).saturating_sub(1);
        Trial { stack, state, stretch, milestone: None }
    };
    let pending = match state {
        Some(_) => vec![trial(stack)],
        None => probe.tops(stack).map(trial).collect(),
    };
    let (mark, (seen, milestones)) = (probe.workspace.mark(), Default::default());
    let first = StackId::Imagined(mark.0 as u32);
    let verdict = Search { probe, terminal, pending, seen, milestones, first }.run(limit);
    probe.workspace.release(mark);
    verdict
}

impl Search<'_, '_> {
    fn run(mut self, limit: usize) -> Option<bool> {
        let mut origins = Vec::new();
        while let Some(mut trial) = self.pending.pop() {
            if self.probe.steps >= limit {
                return None;
            }
            if self.recall(&mut trial).unwrap_or_else(|| self.shifts(trial, &mut origins)) {
                while let Some((question, before)) = trial.milestone.map(|at| self.milestones[at]) {
                    self.probe.workspace.verdicts.remember(question, true);
                    trial.milestone = before;
                }
                return Some(true);
            }
        }
        for (question, _) in self.milestones {
            self.probe.workspace.verdicts.remember(question, false);
        }
        Some(false)
    }

    /// The answer from `trial`, if it enters a lower stretch and has been there before.
    fn recall(&mut self, trial: &mut Trial) -> Option<bool> {
        let stretch = Question::stretch(self.probe.height(trial.stack));
        if stretch >= trial.stretch || trial.stack >= self.first {
            return None;
        }
        let question = Question::new(trial.stack, trial.state?, self.terminal);
        let known = self.probe.workspace.verdicts.recall(question);
        if known.is_none() {
            self.milestones.push((question, trial.milestone));
            (trial.stretch, trial.milestone) = (stretch, Some(self.milestones.len() - 1));
        }
        known
    }

    /// Whether one of its moves reads the token. If not, it adds the trials that they lead to.
    fn shifts(&mut self, trial: Trial, origins: &mut Vec<StackId>) -> bool {
        let tables = &self.probe.language.tables;
        let state = trial.state.unwrap_or_else(|| self.probe.state(trial.stack));
        let cell = tables.look_up_action(state, self.terminal);
        let mut make = |step| {
            self.probe.steps += 1;
            if let Move::Reduce(production) = step {
                self.reduce(trial, tables.shape(production), origins);
            }
            matches!(step, Move::Shift(_) | Move::Accept)
        };
        match cell {
            Move::Fork(fork) => tables.moves_of(fork).any(make),
            step => make(step),
        }
    }

    /// `origins` is only lent for its memory.
    fn reduce(&mut self, trial: Trial, shape: Shape, origins: &mut Vec<StackId>) {
        let probe = &mut *self.probe;
        let (top, length) = match (trial.state, shape.length) {
            (Some(state), 0) => (probe.push(trial.stack, state, Anchor::UNKNOWN), 0),
            (state, length) => (trial.stack, length - usize::from(state.is_some())),
        };
        origins.push(top);
        for _ in 0..length {
            let above = origins.len();
            for at in 0..above {
                origins.extend(probe.edges(origins[at]).map(|edge| probe.pop(edge).1));
            }
            origins.drain(..above);
            probe.steps += origins.len();
            origins.sort_unstable();
            origins.dedup();
        }
        for stack in origins.drain(..) {
            let state = probe.language.tables.goto.look_up(shape.left_side, probe.state(stack));
            if self.seen.insert((stack, state)) {
                self.pending.push(Trial { stack, state: Some(state), ..trial });
            }
        }
    }
}
