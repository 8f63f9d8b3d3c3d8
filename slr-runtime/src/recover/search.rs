//! Finds the cheapest insertions and deletions that let a parse go on: CPCT+, from Diekmann and
//! Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR Parsers" (2020).
//!
//! Unlike theirs, this search counts steps and not time, so its results are repeatable; it keeps
//! one way to each configuration, as only one repair is reported; and it ranks the repairs side by
//! side, so it can stop as soon as one is left. Also, one wrong token is one mistake, so replacing
//! it competes with single insertions and deletions. It wins if the parse then gets further, or if
//! the two tokens look alike.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::explorer::{Edit, Explorer, Spot};
use super::{advice, completion, spelling};
use crate::diagnosis::{Insertion, NARROW_WINDOW, Outlook};
use crate::probe::{Tried, mix};
use crate::tables::{END, Language};

/// A repair has worked once this many tokens in a row are read after it.
pub(super) const SHIFTS_TO_GO_ON: usize = 3;
/// The most moves tried for one error.
const STEPS_PER_ERROR: usize = 1_000_000;
/// The moves that all errors of an input share, and what each token read adds to them.
const SHARED_STEPS: usize = 3_000_000;
const STEPS_PER_TOKEN: usize = 16;
/// The furthest that repairs are followed, in tokens, to see which gets further.
const RANKING_DISTANCE: usize = 2_000;
/// Once an attempt has run out of text, the search goes on for this many more changes. Then it
/// finishes the text after one of the first few such attempts.
const CHANGES_PAST_THE_END: usize = 2;
const MOST_COMPLETIONS: usize = 4;
/// The most other repairs that are put in words, to see whether the choice was arbitrary.
const MOST_RIVALS: usize = 16;

/// Among repairs that are equally short and get equally far, the least penalty wins. That of a
/// respelling is its distance, and so is less than all of these.
const LITERAL: usize = spelling::MOST + 1;
const DELETION: usize = LITERAL + 1;
const MADE_UP: usize = LITERAL + 2;
/// Added if the token would only lengthen a phrase that is complete.
const UNWANTED: usize = 3;
const VALUELESS: usize = 100_000;

/// Keeps the time of all searches linear in the input.
pub(super) struct Budget {
    shared: usize,
    /// What an error may spend even when nothing is left: about enough for one edit.
    minimum: usize,
}

impl Budget {
    #[inline]
    pub(super) fn new(language: &Language<'_>) -> Self {
        Self { shared: SHARED_STEPS, minimum: 200 + 16 * language.names.len() }
    }

    #[inline]
    pub(super) fn earn(&mut self) {
        self.shared = self.shared.saturating_add(STEPS_PER_TOKEN);
    }

    #[inline]
    pub(super) fn spend(&mut self, steps: usize) {
        self.shared = self.shared.saturating_sub(steps);
    }

    /// Whether errors have been few enough to take pains over this one.
    #[inline]
    pub(super) fn is_ample(&self) -> bool {
        self.shared > STEPS_PER_ERROR
    }
}

/// What is known of an error before the search.
pub(super) struct Clues<'a> {
    pub(super) outlook: &'a Outlook,
    /// The text of the offending token, and perhaps that with the next token's joined on.
    pub(super) written: &'a [Vec<u8>],
    /// By terminal: how often it has been read.
    pub(super) counts: &'a [usize],
}

pub(super) struct Plan {
    pub(super) edits: Vec<Edit>,
    /// The edits in words; empty if others would have done as well.
    pub(super) advice: String,
}

/// A sequence of edits, and where it leaves the parser.
#[derive(Clone, Copy)]
struct Attempt {
    spot: Spot,
    /// The tokens kept since its last change.
    kept: usize,
    penalty: usize,
    /// Its last edit, and the attempt that this extends. The first attempt has none.
    last: Option<(Edit, usize)>,
}

struct Search<'a, 'explorer> {
    explorer: &'a mut Explorer<'explorer>,
    clues: Clues<'a>,
    attempts: Vec<Attempt>,
    /// The attempt that came to each configuration first.
    seen: BTreeMap<u64, usize>,
    /// Attempts that were dropped, each after the one that was no better but came first.
    ties: Vec<(usize, Attempt)>,
    /// The attempts that ran out of text.
    cut_off: Vec<usize>,
    limit: usize,
}

/// The best repair at `here`.
#[inline]
pub(super) fn cheapest_repair(
    explorer: &mut Explorer<'_>,
    here: Spot,
    clues: Clues<'_>,
    budget: &Budget,
) -> Option<Plan> {
    let attempts = vec![Attempt { spot: here, kept: 0, penalty: 0, last: None }];
    let limit = explorer.probe.steps + budget.minimum + budget.shared.min(STEPS_PER_ERROR);
    let (seen, ties, cut_off) = Default::default();
    let mut search = Search { explorer, clues, attempts, seen, ties, cut_off, limit };
    if search.explorer.is_at_end(here) {
        search.cut_off.push(0);
    }
    let mut repairs = search.respellings();
    let first_plain = search.attempts.len();
    repairs.extend(search.cheapest(!repairs.is_empty()));
    repairs.sort_by_key(|&at| search.attempts[at].penalty);
    let first_replacement = search.attempts.len();
    repairs.extend(search.replacements());

    let Some(best) = search.furthest(&repairs, first_replacement) else {
        return search.completion();
    };
    let edits = search.edits_of(search.attempts[best]);
    let advice = match edits[0] {
        Edit::Insert(terminal)
            if best < first_plain && search.ties.iter().all(|tie| tie.0 != best) =>
        {
            let deleted = edits.iter().filter(|&&edit| edit == Edit::Delete).count();
            advice::respelling(
                &search.clues.written[deleted - 1],
                search.explorer.probe.language.names[terminal],
            )
        }
        _ if best >= first_plain && budget.is_ample() => search.advice(best).unwrap_or_default(),
        _ => String::new(),
    };
    Some(Plan { edits, advice })
}

impl Search<'_, '_> {
    /// The attempts that put a literal in place of what looks like it, and go on.
    #[inline]
    fn respellings(&mut self) -> Vec<usize> {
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
    fn cheapest(&mut self, is_respelled: bool) -> Vec<usize> {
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
    fn inserts_no_mistake(&mut self, mut at: usize) -> bool {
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
    fn replacements(&mut self) -> Vec<usize> {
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

    /// The repair after which the parse gets furthest, and among those the first.
    #[inline]
    fn furthest(&mut self, repairs: &[usize], first_replacement: usize) -> Option<usize> {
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

    /// The shortest repair that is an attempt which ran out of text, and then an ending.
    #[inline]
    fn completion(&mut self) -> Option<Plan> {
        let mut finished = Vec::new();
        for at in core::mem::take(&mut self.cut_off) {
            let (mut edits, spot) = (self.edits_of(self.attempts[at]), self.attempts[at].spot);
            if let Some(ending) =
                completion::complete(self.explorer, spot).filter(|_| self.inserts_no_mistake(at))
            {
                edits.extend(ending);
                finished.push(edits);
            }
        }
        let changes = |edits: &Vec<Edit>| edits.iter().filter(|&&edit| edit != Edit::Keep).count();
        let edits = finished.into_iter().min_by_key(changes)?;
        let advice =
            advice::in_words(self.explorer, self.attempts[0].spot, self.clues.outlook, &edits);
        Some(Plan { edits, advice })
    }

    /// An attempt in words, unless one that was as good would be put otherwise.
    #[inline]
    fn advice(&mut self, best: usize) -> Option<String> {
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

    #[inline]
    fn edits_of(&self, mut attempt: Attempt) -> Vec<Edit> {
        let mut edits = Vec::new();
        while let Some((edit, parent)) = attempt.last {
            edits.push(edit);
            attempt = self.attempts[parent];
        }
        edits.reverse();
        edits
    }
}
