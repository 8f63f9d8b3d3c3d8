//! Runs repairs side by side, to see which gets furthest.

use alloc::vec::Vec;

use super::Search;
use crate::probe::Tried;
use crate::recover::explorer::Edit;

/// The furthest that repairs are followed, in tokens, to see which gets further.
const RANKING_DISTANCE: usize = 2_000;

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
        for _ in 0..RANKING_DISTANCE {
            let (leader, spot) = *runners.first()?;
            let (before, mut is_over) = (runners.clone(), self.explorer.probe.steps >= limit);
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
                let first = *self.seen.entry(self.explorer.fingerprint(*spot)).or_insert(*at);
                if first != *at && self.attempts[first].penalty == self.attempts[*at].penalty {
                    self.ties.push((first, self.attempts[*at]));
                }
                first == *at
            });
            // Two stray `}` are two mistakes, even though a `{` for the first would explain both.
            let only_replacements =
                runners.first().is_some_and(|first| first.0 >= first_replacement);
            if runners.is_empty()
                || only_replacements && leader < first_replacement && is_offender_next
            {
                runners = before;
                break;
            } else if runners.len() == 1 || is_over {
                break;
            }
        }
        let (&(best, _), others) = runners.split_first()?;
        let others = others.iter().map(|other| (best, self.attempts[other.0]));
        self.ties.extend(others.filter(|other| other.1.penalty == self.attempts[best].penalty));
        Some(best)
    }
}
