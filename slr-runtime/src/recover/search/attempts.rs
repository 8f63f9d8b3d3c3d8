//! Makes attempts, the shortest first, until some let the parse go on.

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
///
/// A closer with nothing to close is more likely one too many than the end of an empty phrase.
const STRAY_CLOSER: usize = spelling::MOST + 1;
const LITERAL: usize = STRAY_CLOSER + 1;
const DELETION: usize = LITERAL + 1;
const MADE_UP: usize = LITERAL + 2;
/// Added if the token would only lengthen a phrase that is complete.
const UNWANTED: usize = 3;
/// For making a token of the input into a mistake, which would be a second error.
const MISTAKEN: usize = 1_000;
const VALUELESS: usize = 100_000;

/// An edit, with what it adds to an attempt's `penalty` and `oddness`.
#[derive(Clone, Copy)]
struct Priced {
    edit: Edit,
    penalty: usize,
    oddness: usize,
}

impl Priced {
    #[inline]
    fn new(edit: Edit, penalty: usize) -> Self {
        Self { edit, penalty, oddness: penalty }
    }
}

impl Search<'_, '_> {
    /// The attempts that put a literal in place of what looks like it, and go on.
    #[inline]
    pub(super) fn respellings(&mut self) -> Vec<usize> {
        let mut alike = Vec::new();
        for (extra, written) in self.clues.written.iter().enumerate() {
            for prospect in &self.clues.outlook.prospects {
                let literal = self.explorer.literals[prospect.terminal].as_bytes();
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
            let inserted = self.extend(0, Priced::new(Edit::Insert(terminal), penalty));
            let replaced =
                (0..=extra).fold(inserted, |at, _| self.extend(at?, Priced::new(Edit::Delete, 0)));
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
        let offender = self.explorer.terminal(self.attempts[0].spot);
        let is_closer = language.pairs.as_ref().is_some_and(|pairs| pairs.closes(offender));
        let deletion = if is_closer { STRAY_CLOSER } else { DELETION };
        let mut edits = self.edits(
            deletion,
            &mut outlook.prospects.iter().map(|one| (one.terminal, one.is_wanted)),
        );
        let mut changes_left = if is_respelled { 1 } else { usize::MAX };
        loop {
            if !self.cut_off.is_empty() {
                changes_left = changes_left.min(CHANGES_PAST_THE_END);
            }
            let is_first = self.frontier.start == 0;
            let repairs = self.deepen(&edits);
            changes_left -= 1;
            if !repairs.is_empty() || changes_left == 0 || self.frontier.is_empty() {
                return repairs;
            } else if is_first {
                edits = self.later_edits();
            }
        }
    }

    /// The repairs with one more change than the cheapest, that lose no more of the value than `best`.
    #[inline]
    pub(super) fn next_cheapest(&mut self, best: usize) -> Vec<usize> {
        let mut repairs = self.deepen(&self.later_edits());
        let worst = if self.attempts[best].penalty >= VALUELESS { usize::MAX } else { MISTAKEN };
        repairs.retain(|&at| self.attempts[at].penalty < worst);
        repairs.sort_by_key(|&at| self.attempts[at].penalty);
        repairs
    }

    /// Adds each of `edits` to each attempt of the frontier, and returns those that go on.
    #[inline]
    fn deepen(&mut self, edits: &[Priced]) -> Vec<usize> {
        let is_open = |&at: &usize| self.attempts[at].kept < SHIFTS_TO_GO_ON;
        let mut parents: Vec<_> = self.frontier.clone().filter(is_open).collect();
        parents.sort_by_key(|&parent| self.attempts[parent].penalty);
        let (first_child, mut repairs) = (self.attempts.len(), Vec::new());
        for parent in parents {
            for &edit in edits {
                if self.explorer.probe.steps >= self.limit {
                    self.frontier = 0..0;
                    return repairs;
                }
                let repair = self.extend(parent, edit).and_then(|at| self.go_on(at));
                repairs
                    .extend(repair.filter(|&at| self.inserts_no_mistake(at) && self.ends_well(at)));
            }
        }
        self.frontier = first_child..self.attempts.len();
        repairs
    }

    /// The edits for all changes but the first.
    #[inline]
    fn later_edits(&self) -> Vec<Priced> {
        let terminals = self.explorer.probe.language.terminals();
        self.edits(DELETION, &mut terminals.map(|terminal| (terminal, true)))
    }

    /// Deleting, and inserting each of these terminals, which may be wanted. The least penalty is
    /// first, as the first way found to a configuration is the one that is kept.
    #[inline]
    fn edits(
        &self,
        deletion: usize,
        terminals: &mut dyn Iterator<Item = (usize, bool)>,
    ) -> Vec<Priced> {
        let insert = |(terminal, is_wanted): (usize, bool)| {
            let (edit, extra) = (Edit::Insert(terminal), UNWANTED * usize::from(!is_wanted));
            Priced { edit, penalty: self.penalty(terminal) + extra, oddness: LITERAL + extra }
        };
        let insertions = terminals.filter(|&(terminal, _)| terminal != END).map(insert);
        let mut edits: Vec<_> = insertions.chain([Priced::new(Edit::Delete, deletion)]).collect();
        // Among equals, the token that this input uses most is the likeliest to be missing.
        edits.sort_by_key(|&Priced { edit, penalty, .. }| match edit {
            Edit::Insert(terminal) => (penalty, Reverse(self.explorer.counts[terminal])),
            Edit::Keep | Edit::Delete => (penalty, Reverse(0)),
        });
        edits
    }

    #[inline]
    fn penalty(&self, terminal: usize) -> usize {
        let outline = self.explorer.probe.language.outline.as_ref();
        match outline.map(|outline| outline.prices.get(terminal)) {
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

    /// Text that is only cut off is not to be finished as a mistake, even if that is shorter.
    #[inline]
    fn ends_well(&mut self, at: usize) -> bool {
        let (probe, spot) = (&mut self.explorer.probe, self.attempts[at].spot);
        probe.language.mistakes.is_none()
            || self.cut_off.first() != Some(&0)
            || Outlook::new(probe, spot.stack, NARROW_WINDOW).find(END).is_some()
            || self.explorer.terminal(spot) != END
    }

    /// The attempts that replace the first token and go on, unless they have been made already.
    #[inline]
    pub(super) fn replacements(&mut self) -> Vec<usize> {
        let mut repairs = Vec::new();
        for at in 1..self.attempts.len() {
            if let Attempt { last: Some((Edit::Insert(_), 0)), penalty: LITERAL.., .. } =
                self.attempts[at]
            {
                let replaced = self.extend(at, Priced::new(Edit::Delete, DELETION));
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
                _ => self.extend(at, Priced::new(Edit::Keep, 0)),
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
    fn extend(&mut self, parent: usize, priced: Priced) -> Option<usize> {
        let (before, edit) = (self.attempts[parent], priced.edit);
        // Inserting and then deleting comes to the same.
        if matches!((before.last, edit), (Some((Edit::Delete, _)), Edit::Insert(_))) {
            return None;
        }
        self.explorer.probe.steps += 1;
        let Tried::Shifted(spot) = self.explorer.apply(before.spot, edit, self.limit) else {
            return None;
        };
        let is_insertion = matches!(edit, Edit::Insert(_));
        let is_in_invented_mode = match self.explorer.modes(spot) {
            modes if modes == self.explorer.modes(before.spot) => before.is_in_invented_mode,
            modes => modes.is_some() && is_insertion,
        };
        // An opening quote would explain anything, by making all the rest a string.
        if is_in_invented_mode && !is_insertion && self.explorer.is_at_end(spot) {
            return None;
        }
        let kept = if edit == Edit::Keep { before.kept + 1 } else { 0 };
        let extra =
            if edit == Edit::Keep && self.explorer.is_in_mistake(spot) { MISTAKEN } else { 0 };
        let penalty = before.penalty + priced.penalty + extra;
        let oddness = before.oddness + priced.oddness + extra;
        let next = Attempt {
            spot,
            kept,
            penalty,
            oddness,
            is_in_invented_mode,
            last: Some((edit, parent)),
        };

        // Attempts at one spot are still distinct if they differ in what may follow them, or if one
        // has a mistake or loses the value.
        let manner = 8 * kept
            + 4 * usize::from(edit == Edit::Delete)
            + 2 * usize::from(oddness >= MISTAKEN)
            + usize::from(penalty >= VALUELESS);
        let new = self.attempts.len();
        let first = self.seen.first(mix(self.explorer.fingerprint(spot), manner), new);
        if first == new {
            self.attempts.push(next);
        } else if self.attempts[first].is_rivalled_by(&next) {
            self.ties.push((first, next));
        }
        (first == new).then_some(new)
    }
}
