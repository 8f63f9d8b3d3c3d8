//! IELR(1), after Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser
//! tables for non-LR(1) grammars with conflict resolution" (2010).
//!
//! LALR(1) merges all LR(1) states that have the same core. That changes how a text is parsed only
//! in the cells that have several moves, so IELR(1) splits just the states that decide which move
//! wins there.
//!
//! | Phase | Where | What it does |
//! |---|---|---|
//! | 0 | [`lalr`](super::lalr) | Finds the cells with several moves |
//! | 1 | [`flow`](super::flow) | Finds how lookaheads pass through each state |
//! | 2 | [`annotate`] | Traces each cell back, noting which lookaheads bring which moves to it |
//! | 3 | [`merge`] | Passes lookaheads forward, merging states that agree on every winner |
//! | 4 | [`lalr`](super::lalr) | Finds the lookaheads of the split states |
//! | 5 | [`Table`](crate::Table) | Settles the cells |
//!
//! Phases 2 and 3 can take exponential time, even where canonical LR(1) does not. Unlike the
//! paper's, this construction then gives way to the canonical one, which parses the same.

mod annotate;
mod cell;
mod merge;

use super::flow::Flow;
use super::lr1;
use super::split::Isocore;

/// What is left of the work that phases 2 and 3 may do. A step is about one comparison.
struct Budget(usize);

impl Budget {
    /// Two or three seconds at opt-level 0. PostgreSQL's grammar takes less than a tenth of them.
    const STEPS: usize = 200_000_000;
    /// The cost of a step that allocates, hashes or settles a cell.
    const SLOW_STEP: usize = 100;

    /// `None` if too few are left.
    fn spend(&mut self, steps: usize) -> Option<()> {
        self.0 = self.0.checked_sub(steps)?;
        Some(())
    }
}

/// The states; `None` if there are too many. The cores must have their LALR(1) lookaheads, and
/// `successors` are those of each core.
pub(super) fn split(flow: &Flow<'_>, successors: &[Vec<u32>]) -> Option<Vec<Isocore>> {
    let mut budget = Budget(Budget::STEPS);
    annotate::annotate(flow, successors, &mut budget)
        .and_then(|annotations| merge::merge(flow, successors, &annotations, &mut budget))
        .or_else(|| lr1::split(flow, successors))
}
