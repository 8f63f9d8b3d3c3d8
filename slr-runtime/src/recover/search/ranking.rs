//! Runs repairs side by side, to see which gets furthest.

use alloc::vec::Vec;

use super::Search;
use crate::probe::Tried;
use crate::recover::cascade::STEADY_TOKENS;
use crate::recover::explorer::Edit;

/// The furthest that repairs are followed, in tokens, to see which gets further.
const RANKING_DISTANCE: usize = 2_000;
/// An error that comes within this many tokens of a repair that seemed to work may be its doing.
const RELAPSE: usize = 10;
/// The most steps spent on a longer repair that avoids it.
const STEPS_TO_AVOID_RELAPSE: usize = 50_000;

impl Search<'_, '_> {
    /// The repair after which the parse gets furthest, and among those the first.
    #[inline]
    pub(super) fn furthest(
        &mut self,
        repairs: &[usize],
        first_replacement: usize,
    ) -> Option<usize> {
        let mut runners: Vec<_> = repairs.iter().map(|&at| (at, self.attempts[at].spot)).collect();
        let offender = self.explorer.terminal(self.attempts[0].spot);
        let limit = self.explorer.probe.steps.saturating_add(self.limit);
        let mut before = Vec::new();
        for _ in 0..RANKING_DISTANCE {
            let (leader, spot) = *runners.first()?;
            let mut is_over = self.explorer.probe.steps >= limit;
            before.clone_from(&runners);
            let hindmost = runners.iter().map(|runner| self.explorer.progress(runner.1)).min()?;
            let is_offender_next = self.explorer.terminal(spot) == offender;
            self.seen.clear();
            runners.retain_mut(|(at, spot)| {
                while self.explorer.progress(*spot) == hindmost {
                    match self.explorer.apply(*spot, Edit::Keep, limit) {
                        Tried::Shifted(next) => *spot = next,
                        Tried::Rejected => return false,
                        Tried::Accepted(_) | Tried::Unfinished => {
                            is_over = true;
                            return true;
                        }
                    }
                }
                // Runners at the same spot fare alike from here on, so only the first stays.
                let first = self.seen.first(self.explorer.fingerprint(*spot), *at);
                if first != *at && self.attempts[first].is_rivalled_by(&self.attempts[*at]) {
                    self.ties.push((first, self.attempts[*at]));
                }
                first == *at
            });
            // A mistake that others avoid would be a second error.
            if runners.iter().any(|runner| !self.explorer.is_in_mistake(runner.1)) {
                runners.retain(|runner| !self.explorer.is_in_mistake(runner.1));
            }
            // Two stray `}` are two mistakes, even though a `{` for the first would explain both.
            let only_replacements =
                runners.first().is_some_and(|first| first.0 >= first_replacement);
            if runners.is_empty()
                || only_replacements
                    && is_offender_next
                    && self.edits_of(self.attempts[leader])[0] == Edit::Delete
            {
                runners = before;
                break;
            } else if runners.len() == 1 || is_over {
                break;
            }
        }
        let (&(best, _), others) = runners.split_first()?;
        let others = others.iter().map(|other| (best, self.attempts[other.0]));
        self.ties.extend(others.filter(|other| self.attempts[best].is_rivalled_by(&other.1)));
        Some(best)
    }

    /// A repair with one more change after which the parse is steady, if it soon fails after `best`.
    #[inline]
    pub(super) fn more_lasting(&mut self, best: usize) -> Option<usize> {
        self.limit = self.limit.min(self.explorer.probe.steps + STEPS_TO_AVOID_RELAPSE);
        let (mut spot, mut kept) = (self.attempts[best].spot, 0);
        loop {
            match self.explorer.apply(spot, Edit::Keep, self.limit) {
                Tried::Shifted(next) if kept < RELAPSE => (spot, kept) = (next, kept + 1),
                Tried::Rejected => break,
                _ => return None,
            }
        }
        // The same slip twice is two errors, and text that is cut off has one of its own.
        let offender = self.explorer.terminal(self.attempts[0].spot);
        if self.explorer.terminal(spot) == offender || self.explorer.is_at_end(spot) {
            return None;
        }
        let mut repairs = self.next_cheapest(best);
        let limit = self.explorer.probe.steps + STEPS_TO_AVOID_RELAPSE;
        repairs.retain(|&at| {
            let steady = [Edit::Keep; RELAPSE + STEADY_TOKENS];
            let tried = self.explorer.follow(self.attempts[at].spot, &steady, limit);
            matches!(tried, Tried::Shifted(_) | Tried::Accepted(_))
        });
        self.furthest(&repairs, usize::MAX)
    }
}
