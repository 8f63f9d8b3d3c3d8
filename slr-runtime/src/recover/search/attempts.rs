//! Makes attempts, the shortest first, until some let the parse go on.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::{Attempt, SHIFTS_TO_GO_ON, Search};
use crate::diagnosis::{Insertion, NARROW_WINDOW, Outlook};
use crate::probe::{Tried, mix};
use crate::recover::explorer::Edit;
use crate::recover::spelling;
use crate::tables::END;

/// Once an attempt has run out of text, the search goes on for this many more changes. Then it
/// finishes the text after one of the first few such attempts.
const CHANGES_PAST_THE_END: usize = 2;
const MOST_COMPLETIONS: usize = 4;

/// Among repairs that are equally short and get equally far, the least penalty wins. That of a
/// respelling is its distance, and so is less than all of these.
const LITERAL: usize = spelling::MOST + 1;
const DELETION: usize = LITERAL + 1;
const MADE_UP: usize = LITERAL + 2;
/// Added if the token would only lengthen a phrase that is complete.
const UNWANTED: usize = 3;
const VALUELESS: usize = 100_000;

impl Search<'_, '_> {
    /// The attempts that put a literal in place of what looks like it, and go on.
    #[inline]
    pub(super) fn respellings(&mut self) -> Vec<usize> {
        let mut alike = Vec::new();
        for (extra, written) in self.clues.written.iter().enumerate() {
            for prospect in &self.clues.outlook.prospects {
                let literal = self.explorer.recovery.literals[prospect.terminal].as_bytes();
                // To keep one of two tokens is to delete the other.
                if extra > 0 && (written.starts_with(literal) || written.ends_with(literal)) {
                    continue;
                }
                alike.extend(
                    spelling::distance(written, literal)
                        .map(|cost| (cost, extra, prospect.terminal)),
                );
            }
        }
        alike.sort_by_key(|alike| alike.0);
        let mut repairs = Vec::new();
        for (distance, extra, terminal) in alike {
            let penalty = if self.penalty(terminal) >= VALUELESS { VALUELESS } else { distance };
            let inserted = self.extend(0, Edit::Insert(terminal), penalty);
            let replaced = (0..=extra).fold(inserted, |at, _| self.extend(at?, Edit::Delete, 0));
            repairs.extend(replaced.and_then(|at| self.go_on(at)));
            // So that this hides no other repair.
            self.seen.clear();
        }
        repairs
    }

    /// The attempts with the fewest changes after which the parse goes on. If a respelling does,
    /// only single changes can match it.
    #[inline]
    pub(super) fn cheapest(&mut self, is_respelled: bool) -> Vec<usize> {
        let (language, outlook) = (self.explorer.probe.language, self.clues.outlook);
        let first_edits =
            self.edits(&mut outlook.prospects.iter().map(|one| (one.terminal, one.is_wanted)));
        let mut later_edits = Vec::new();
        let (mut repairs, mut parents, mut changes_left) = (Vec::new(), vec![0], usize::MAX);
        while !parents.is_empty() {
            if !self.cut_off.is_empty() {
                changes_left = changes_left.min(CHANGES_PAST_THE_END);
            }
            let first_child = self.attempts.len();
            for parent in parents {
                for &(penalty, edit) in if parent == 0 { &first_edits } else { &later_edits } {
                    if self.explorer.probe.steps >= self.limit {
                        return repairs;
                    }
                    let repair = self.extend(parent, edit, penalty).and_then(|at| self.go_on(at));
                    repairs.extend(repair.filter(|&at| self.inserts_no_mistake(at)));
                }
            }
            changes_left -= 1;
            if !repairs.is_empty() || is_respelled || changes_left == 0 {
                break;
            } else if later_edits.is_empty() {
                later_edits =
                    self.edits(&mut language.terminals().map(|terminal| (terminal, true)));
            }
            parents = (first_child..self.attempts.len()).collect();
            parents.sort_by_key(|&parent| self.attempts[parent].penalty);
        }
        repairs
    }

    /// Deleting, and inserting each of these terminals, which may be wanted. The least penalty is
    /// first, as the first way found to a configuration is the one that is kept.
    #[inline]
    fn edits(&self, terminals: &mut dyn Iterator<Item = (usize, bool)>) -> Vec<(usize, Edit)> {
        let insert = |(terminal, is_wanted): (usize, bool)| {
            (self.penalty(terminal) + UNWANTED * usize::from(!is_wanted), Edit::Insert(terminal))
        };
        let insertions = terminals.filter(|&(terminal, _)| terminal != END).map(insert);
        let mut edits: Vec<_> = insertions.chain([(DELETION, Edit::Delete)]).collect();
        // Among equals, the token that this input uses most is the likeliest to be missing.
        edits.sort_by_key(|&(penalty, edit)| match edit {
            Edit::Insert(terminal) => (penalty, Reverse(self.clues.counts[terminal])),
            Edit::Keep | Edit::Delete => (penalty, Reverse(0)),
        });
        edits
    }

    #[inline]
    fn penalty(&self, terminal: usize) -> usize {
        match self
            .explorer
            .probe
            .language
            .outline
            .as_ref()
            .map(|outline| outline.prices.get(terminal))
        {
            Some(price) if price == Insertion::Literal as usize => LITERAL,
            Some(price) if price == Insertion::MadeUp as usize => MADE_UP,
            _ => VALUELESS,
        }
    }

    /// Whether no token that an attempt inserts is one that only a mistake could use there.
    #[inline]
    pub(super) fn inserts_no_mistake(&mut self, mut at: usize) -> bool {
        while let Some((edit, parent @ 1..)) = self.attempts[at].last {
            let (probe, stack) = (&mut self.explorer.probe, self.attempts[parent].spot.stack);
            if let (Edit::Insert(terminal), Some(_)) = (edit, &probe.language.mistakes)
                && Outlook::new(probe, stack, NARROW_WINDOW).find(terminal).is_none()
            {
                return false;
            }
            at = parent;
        }
        true
    }

    /// The attempts that replace the first token and go on, unless they have been made already.
    #[inline]
    pub(super) fn replacements(&mut self) -> Vec<usize> {
        let mut repairs = Vec::new();
        for at in 1..self.attempts.len() {
            if let Attempt { last: Some((Edit::Insert(_), 0)), penalty: LITERAL.., .. } =
                self.attempts[at]
            {
                let replaced = self.extend(at, Edit::Delete, DELETION);
                repairs.extend(replaced.and_then(|at| self.go_on(at)));
            }
        }
        repairs
    }

    /// Reads on from an attempt, and returns the one that has gone far enough, if any does.
    #[inline]
    fn go_on(&mut self, mut at: usize) -> Option<usize> {
        while self.attempts[at].kept < SHIFTS_TO_GO_ON {
            let spot = self.attempts[at].spot;
            let next = match self.explorer.terminal(spot) {
                END if matches!(
                    self.explorer.apply(spot, Edit::Keep, self.limit),
                    Tried::Accepted(_)
                ) =>
                {
                    break;
                }
                END => None,
                _ => self.extend(at, Edit::Keep, 0),
            };
            if next.is_none()
                && self.cut_off.len() < MOST_COMPLETIONS
                && self.cut_off.first() != Some(&0)
                && self.explorer.is_at_end(spot)
            {
                self.cut_off.push(at);
            }
            at = next?;
        }
        Some(at)
    }

    /// Adds the attempt that `edit` makes of `parent`, unless it fails or is nothing new.
    #[inline]
    fn extend(&mut self, parent: usize, edit: Edit, penalty: usize) -> Option<usize> {
        let before = self.attempts[parent];
        // Inserting and then deleting comes to the same.
        if matches!((before.last, edit), (Some((Edit::Delete, _)), Edit::Insert(_))) {
            return None;
        }
        self.explorer.probe.steps += 1;
        let Tried::Shifted(spot) = self.explorer.apply(before.spot, edit, self.limit) else {
            return None;
        };
        let kept = if edit == Edit::Keep { before.kept + 1 } else { 0 };
        let next =
            Attempt { spot, kept, penalty: before.penalty + penalty, last: Some((edit, parent)) };

        let manner = 4 * kept
            + 2 * usize::from(edit == Edit::Delete)
            + usize::from(next.penalty >= VALUELESS);
        let new = self.attempts.len();
        let first = *self.seen.entry(mix(self.explorer.fingerprint(spot), manner)).or_insert(new);
        if first == new {
            self.attempts.push(next);
        } else if self.attempts[first].penalty == next.penalty {
            self.ties.push((first, next));
        }
        (first == new).then_some(new)
    }
}
