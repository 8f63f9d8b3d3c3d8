//! Decides whether a repair is fit to be given as advice. It is not if its choice was arbitrary, or
//! if the text that follows speaks against it.

use alloc::string::String;
use alloc::vec::Vec;

use super::{Attempt, Search};
use crate::diagnosis::{NARROW_WINDOW, Outlook, innermost_opener};
use crate::probe::Tried;
use crate::recover::advice;
use crate::recover::explorer::{Edit, Spot};

/// The most other repairs that are put in words, to see whether the choice was arbitrary.
const MOST_RIVALS: usize = 16;
/// Rivals are sought for this many of an ending's first edits, and compared over twice as many.
const MOST_DOUBTED: usize = 12;
/// A replacement is followed for this many tokens.
const TOKENS_TO_BEAR_OUT: usize = 64;
/// The most steps spent on following it, or on trying the rivals of an ending.
const MOST_STEPS: usize = 20_000;

impl Search<'_, '_> {
    /// An attempt in words, unless one that was as good would be put otherwise.
    #[inline]
    pub(super) fn advice(&mut self, best: usize) -> Option<String> {
        let (mut at, mut rivals) = (Some(best), 0);
        while let Some(own) = at {
            let ties: Vec<_> =
                self.ties.iter().filter(|tie| tie.0 == own).map(|tie| tie.1).collect();
            let words = (!ties.is_empty()).then(|| self.attempt_in_words(self.attempts[own]));
            for tie in ties.into_iter().take(MOST_RIVALS - rivals) {
                rivals += 1;
                if Some(self.attempt_in_words(tie)) != words {
                    return None;
                }
            }
            at = self.attempts[own].last.map(|(_, parent)| parent);
        }
        Some(self.attempt_in_words(self.attempts[best]))
    }

    /// Whether some token that `edits` insert could as well be another, which is put otherwise.
    #[inline]
    pub(super) fn has_rival_ending(&mut self, edits: &[Edit]) -> bool {
        let edits = &edits[..edits.len().min(2 * MOST_DOUBTED)];
        let (words, limit) = (self.in_words(edits), self.explorer.probe.steps + MOST_STEPS);
        let (mut spot, mut rival) = (self.attempts[0].spot, edits.to_vec());
        for (index, &edit) in edits.iter().enumerate().take(MOST_DOUBTED) {
            if let Edit::Insert(own) = edit {
                let outcome = self.outcome(spot, &edits[index..], limit);
                let outlook = Outlook::new(&mut self.explorer.probe, spot.stack, NARROW_WINDOW);
                for other in outlook.prospects.iter().filter(|other| other.terminal != own) {
                    rival[index] = Edit::Insert(other.terminal);
                    if other.is_wanted
                        && outcome.is_some()
                        && self.outcome(spot, &rival[index..], limit) == outcome
                        && self.in_words(&rival) != words
                    {
                        return true;
                    }
                }
                rival[index] = edit;
            }
            let Tried::Shifted(next) = self.explorer.apply(spot, edit, limit) else { break };
            spot = next;
        }
        false
    }

    /// Equal for edits that come to the same. `None` if they fail.
    #[inline]
    fn outcome(&mut self, spot: Spot, edits: &[Edit], limit: usize) -> Option<u64> {
        let Tried::Shifted(after) = self.explorer.follow(spot, edits, limit) else { return None };
        match self.explorer.apply(after, Edit::Keep, limit) {
            Tried::Accepted(_) => Some(0),
            _ => Some(self.explorer.fingerprint(after)),
        }
    }

    /// Whether the phrase that was open at the error soon fails again, though the offender and its
    /// like are replaced by `terminal`. Then the fault is more likely an earlier, missing closer:
    /// in `f(a  b = 1  c = 2`, it is not the `=`.
    #[inline]
    pub(super) fn fails_unclosed(&mut self, terminal: usize, mut spot: Spot) -> bool {
        let Some(opener) = &self.clues.opener else { return false };
        let explorer = &mut *self.explorer;
        let offender = explorer.terminal(self.attempts[0].spot);
        let limit = explorer.probe.steps + MOST_STEPS;
        for _ in 0..TOKENS_TO_BEAR_OUT {
            let mut tried = explorer.apply(spot, Edit::Keep, limit);
            if tried == Tried::Rejected && explorer.terminal(spot) == offender {
                tried = explorer.follow(spot, &[Edit::Insert(terminal), Edit::Delete], limit);
            }
            match tried {
                Tried::Shifted(next) => spot = next,
                Tried::Rejected => {
                    let outlook = Outlook::new(&mut explorer.probe, spot.stack, NARROW_WINDOW);
                    let found = innermost_opener(&mut explorer.probe, spot.stack, &outlook);
                    return found.is_some_and(|(found, _)| found.span() == *opener);
                }
                Tried::Accepted(_) | Tried::Unfinished => break,
            }
        }
        false
    }

    #[inline]
    fn attempt_in_words(&mut self, attempt: Attempt) -> String {
        self.in_words(&self.edits_of(attempt))
    }

    #[inline]
    pub(super) fn in_words(&mut self, edits: &[Edit]) -> String {
        advice::in_words(self.explorer, self.attempts[0].spot, self.clues.outlook, edits)
    }
}
