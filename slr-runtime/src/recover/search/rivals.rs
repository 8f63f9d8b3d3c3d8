//! Finds whether the choice of a repair was arbitrary, and so is not to be given as advice.

use alloc::string::String;
use alloc::vec::Vec;

use super::{Attempt, Search};
use crate::recover::advice;

/// The most other repairs that are put in words, to see whether the choice was arbitrary.
const MOST_RIVALS: usize = 16;

impl Search<'_, '_> {
    /// An attempt in words, unless one that was as good would be put otherwise.
    #[inline]
    pub(super) fn advice(&mut self, best: usize) -> Option<String> {
        let (mut at, mut rivals) = (Some(best), 0);
        while let Some(own) = at {
            let ties: Vec<_> =
                self.ties.iter().filter(|tie| tie.0 == own).map(|tie| tie.1).collect();
            let words = (!ties.is_empty()).then(|| self.in_words(self.attempts[own]));
            for tie in ties.into_iter().take(MOST_RIVALS - rivals) {
                rivals += 1;
                if Some(self.in_words(tie)) != words {
                    return None;
                }
            }
            at = self.attempts[own].last.map(|(_, parent)| parent);
        }
        Some(self.in_words(self.attempts[best]))
    }

    #[inline]
    fn in_words(&mut self, attempt: Attempt) -> String {
        let edits = self.edits_of(attempt);
        advice::in_words(self.explorer, self.attempts[0].spot, self.clues.outlook, &edits)
    }
}
