//! Finds the cheapest insertions and deletions that let a parse go on: CPCT+, from Diekmann and
//! Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR Parsers" (2020).
//!
//! Unlike theirs, this search counts steps and not time, so its results are repeatable; it keeps
//! one way to each configuration, as only one repair is reported; and it ranks the repairs side by
//! side, so it can stop as soon as one is left. Also, one wrong token is one mistake, so replacing
//! it competes with single insertions and deletions. It wins if the parse then gets further, or if
//! the two tokens look alike.

mod attempts;
mod ranking;
mod rivals;
mod seen;

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use seen::Seen;

use super::budget::Budget;
use super::explorer::{Edit, Explorer, Spot};
use super::{advice, completion};
use crate::diagnosis::Outlook;

/// A repair has worked once this many tokens in a row are read after it.
pub(super) const SHIFTS_TO_GO_ON: usize = 3;

/// What is known of an error before the search.
pub(super) struct Clues<'a> {
    pub(super) outlook: &'a Outlook,
    /// What opened the phrase that the error's first note is on.
    pub(super) opener: Option<Range<usize>>,
    /// The text of the offending token, and perhaps that with the next token's joined on.
    pub(super) written: &'a [Vec<u8>],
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
    /// The penalty as a reader would judge it, who does not care which tokens have values.
    oddness: usize,
    /// Whether the lexer is in a mode that an inserted token has put it in.
    is_in_invented_mode: bool,
    /// Its last edit, and the attempt that this extends. The first attempt has none.
    last: Option<(Edit, usize)>,
}

impl Attempt {
    /// Whether `other`, which gets as far, would seem as good to a reader.
    #[inline]
    fn is_rivalled_by(&self, other: &Self) -> bool {
        other.oddness == self.oddness
    }
}

struct Search<'a, 'explorer> {
    explorer: &'a mut Explorer<'explorer>,
    clues: Clues<'a>,
    attempts: Vec<Attempt>,
    /// The attempts with the most changes so far.
    frontier: Range<usize>,
    seen: Seen,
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
    let attempts = vec![Attempt {
        spot: here,
        kept: 0,
        penalty: 0,
        oddness: 0,
        is_in_invented_mode: false,
        last: None,
    }];
    let limit = explorer.probe.steps + budget.for_search();
    let (seen, ties, cut_off) = Default::default();
    let mut search =
        Search { explorer, clues, attempts, frontier: 0..1, seen, ties, cut_off, limit };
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
    if budget.is_ample()
        && let Some(lasting) = search.more_lasting(best)
    {
        let edits = search.edits_of(search.attempts[lasting]);
        // It is a guess at a mistake that was noticed late, and so no advice.
        return Some(Plan { edits, advice: String::new() });
    }
    let edits = search.edits_of(search.attempts[best]);
    let advice = match edits[0] {
        Edit::Insert(terminal)
            if edits.get(1) == Some(&Edit::Delete)
                && search.fails_unclosed(terminal, search.attempts[best].spot) =>
        {
            String::new()
        }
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
        finished.sort_by_key(changes);
        let mut finished = finished.into_iter();
        let edits = finished.next()?;
        let mut advice = self.in_words(&edits);
        let mut equals = finished.take_while(|other| changes(other) == changes(&edits));
        if equals.any(|other| self.in_words(&other) != advice) || self.has_rival_ending(&edits) {
            advice.clear();
        }
        Some(Plan { edits, advice })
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
