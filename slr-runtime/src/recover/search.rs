//! Finds the cheapest insertions and deletions that let a parse go on: CPCT+, from Diekmann and
//! Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR Parsers" (2020).
//!
//! Unlike theirs, this search counts steps and not time, so its results are repeatable; it keeps
//! one way to each configuration, as only one repair is reported; and it ranks the repairs side by
//! side, so it can stop as soon as one is left. Also, one wrong token is one mistake, so replacing
//! it competes with single insertions and deletions, and wins if the parse then gets further.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::Repairs;
use crate::array::Array;
use crate::careful::CarefulParser;
use crate::probe::{Branch, Probe, mix};
use crate::tables::{END, Language, Move};

/// A repair has worked once this many tokens in a row are read after it.
pub(super) const SHIFTS_TO_GO_ON: usize = 3;
/// The most moves tried for one error.
const STEPS_PER_ERROR: usize = 1_000_000;
/// The moves that all errors of an input share, and what each token read adds to them.
const SHARED_STEPS: usize = 3_000_000;
const STEPS_PER_TOKEN: usize = 16;
/// The furthest that repairs are followed, in tokens, to see which gets further.
const RANKING_DISTANCE: usize = 2_000;

/// Keeps the time of all searches linear in the input.
pub(super) struct Budget {
    shared: usize,
    /// What an error may spend even when nothing is left: about enough for one edit.
    minimum: usize,
}

impl Budget {
    pub(super) fn new(language: &Language<'_>) -> Self {
        Self { shared: SHARED_STEPS, minimum: 200 + 16 * language.names.len() }
    }

    pub(super) fn earn(&mut self) {
        self.shared = self.shared.saturating_add(STEPS_PER_TOKEN);
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Edit {
    /// Read the next token as it is.
    Keep,
    Delete,
    Insert(usize),
}

/// A sequence of edits, and where it leaves the parser.
#[derive(Clone, Copy)]
struct Attempt {
    branch: Branch,
    /// The tokens of the input that it has passed.
    position: usize,
    /// The tokens kept since its last change.
    kept: usize,
    /// Breaks ties; see [`Repairs::LITERAL`].
    penalty: usize,
    /// Its last edit, and the attempt that this extends. The first attempt has none.
    last: Option<(Edit, usize)>,
}

struct Search<'a> {
    probe: Probe<'a>,
    terminal_at: &'a mut dyn FnMut(usize) -> usize,
    attempts: Vec<Attempt>,
    seen: BTreeSet<u64>,
    limit: usize,
}

/// The best repair at the parser's position. `terminal_at` looks ahead in the input, and `counts`
/// says how often each terminal has been read.
#[inline]
pub(super) fn cheapest_repair(
    parser: &CarefulParser<'_>,
    terminal_at: &mut dyn FnMut(usize) -> usize,
    insertions: Array<'_>,
    counts: &[usize],
    budget: &mut Budget,
) -> Option<Vec<Edit>> {
    let first = Attempt { branch: parser.top(), position: 0, kept: 0, penalty: 0, last: None };
    let mut search = Search {
        probe: parser.probe(),
        terminal_at,
        attempts: vec![first],
        seen: BTreeSet::new(),
        limit: budget.minimum + budget.shared.min(STEPS_PER_ERROR),
    };
    // Least penalty first, as the first way found to a configuration is the one that is kept.
    let mut edits: Vec<(usize, Edit)> = (parser.language.terminals())
        .filter(|&terminal| terminal != END)
        .map(|terminal| (insertions.get(terminal), Edit::Insert(terminal)))
        .chain([(Repairs::DELETION, Edit::Delete)])
        .collect();
    // Among equals, the token that this input uses most is the likeliest to be missing.
    edits.sort_by_key(|&(penalty, edit)| match edit {
        Edit::Insert(terminal) => (penalty, Reverse(counts[terminal])),
        Edit::Keep | Edit::Delete => (penalty, Reverse(0)),
    });

    let mut repairs = search.cheapest(&edits);
    repairs.sort_by_key(|&at| search.attempts[at].penalty);
    let first_replacement = search.attempts.len();
    repairs.extend(search.replacements());
    let best = search.furthest(&repairs, first_replacement).map(|best| search.edits_of(best));
    budget.shared = budget.shared.saturating_sub(search.probe.steps);
    best
}

impl Search<'_> {
    /// The attempts with the fewest changes after which the parse goes on.
    #[inline]
    fn cheapest(&mut self, edits: &[(usize, Edit)]) -> Vec<usize> {
        let mut repairs = Vec::new();
        let mut level = 0..1;
        while repairs.is_empty() && !level.is_empty() {
            let mut parents: Vec<usize> = level.clone().collect();
            parents.sort_by_key(|&parent| self.attempts[parent].penalty);
            for parent in parents {
                for &(penalty, edit) in edits {
                    if self.probe.steps >= self.limit {
                        return repairs;
                    }
                    repairs
                        .extend(self.extend(parent, edit, penalty).and_then(|at| self.go_on(at)));
                }
            }
            level = level.end..self.attempts.len();
        }
        repairs
    }

    /// The attempts that replace the first token and go on, unless they have been made already.
    #[inline]
    fn replacements(&mut self) -> Vec<usize> {
        let mut repairs = Vec::new();
        for at in 1..self.attempts.len() {
            if let Some((Edit::Insert(_), 0)) = self.attempts[at].last {
                let replaced = self.extend(at, Edit::Delete, Repairs::DELETION);
                repairs.extend(replaced.and_then(|at| self.go_on(at)));
            }
        }
        repairs
    }

    /// Reads on from an attempt, and returns the one that has gone far enough, if any does.
    #[inline]
    fn go_on(&mut self, mut at: usize) -> Option<usize> {
        while self.attempts[at].kept < SHIFTS_TO_GO_ON {
            let Attempt { mut branch, position, .. } = self.attempts[at];
            if (self.terminal_at)(position) == END {
                return (self.probe.read(&mut branch, END, self.limit) == Move::Accept)
                    .then_some(at);
            }
            at = self.extend(at, Edit::Keep, 0)?;
        }
        Some(at)
    }

    /// Adds the attempt that `edit` makes of `parent`, unless it fails or is nothing new.
    #[inline]
    fn extend(&mut self, parent: usize, edit: Edit, penalty: usize) -> Option<usize> {
        let mut next = self.attempts[parent];
        let read = match edit {
            // Inserting and then deleting comes to the same.
            Edit::Insert(_) if matches!(next.last, Some((Edit::Delete, _))) => return None,
            Edit::Insert(terminal) => Some(terminal),
            Edit::Keep => Some((self.terminal_at)(next.position)),
            Edit::Delete if (self.terminal_at)(next.position) == END => return None,
            Edit::Delete => None,
        };
        self.probe.steps += 1;
        if let Some(terminal) = read {
            let Move::Shift(_) = self.probe.read(&mut next.branch, terminal, self.limit) else {
                return None;
            };
        }
        next.position += usize::from(!matches!(edit, Edit::Insert(_)));
        next.kept = if edit == Edit::Keep { next.kept + 1 } else { 0 };
        next.penalty += penalty;
        next.last = Some((edit, parent));

        let trail = 2 * next.kept + usize::from(edit == Edit::Delete);
        let valueless = usize::from(next.penalty >= Repairs::VALUELESS);
        let stack = self.probe.fingerprint(next.branch);
        self.seen.insert(mix(mix(stack, next.position), 2 * trail + valueless)).then(|| {
            self.attempts.push(next);
            self.attempts.len() - 1
        })
    }

    /// The repair after which the parse gets furthest, and among those the first.
    #[inline]
    fn furthest(&mut self, repairs: &[usize], first_replacement: usize) -> Option<usize> {
        let mut runners: Vec<_> =
            repairs.iter().map(|&at| (at, self.attempts[at].branch)).collect();
        let first = repairs.iter().map(|&at| self.attempts[at].position).min()?;
        let limit = self.probe.steps + self.limit;
        for position in first..first + RANKING_DISTANCE {
            let (leader, terminal) = (runners[0].0, (self.terminal_at)(position));
            self.seen.clear();
            // Runners with the same stack fare alike from here on, so only the first stays.
            runners.retain_mut(|(at, branch)| {
                self.attempts[*at].position > position
                    || self.probe.read(branch, terminal, limit) != Move::Reject
                        && self.seen.insert(self.probe.fingerprint(*branch))
            });
            // Two stray `}` are two mistakes, even though a `{` for the first would explain both.
            let only_replacements = runners.first().is_some_and(|r| r.0 >= first_replacement);
            if only_replacements && leader < first_replacement && terminal == (self.terminal_at)(0)
            {
                return Some(leader);
            }
            if runners.len() <= 1 || terminal == END || self.probe.steps >= limit {
                return Some(runners.first().map_or(leader, |runner| runner.0));
            }
        }
        Some(runners[0].0)
    }

    #[inline]
    fn edits_of(&self, mut at: usize) -> Vec<Edit> {
        let mut edits = Vec::new();
        while let Some((edit, parent)) = self.attempts[at].last {
            edits.push(edit);
            at = parent;
        }
        edits.reverse();
        edits
    }
}
