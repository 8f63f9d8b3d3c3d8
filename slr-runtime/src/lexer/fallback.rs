//! Longest match when the DFA has run past the last full match, in time linear over all tokens.
//!
//! Reps, "'Maximal-munch' Tokenization in Linear Time" (1998), remembers each state and position
//! from which no match lies ahead. Here a state is noted only once in a block of text, and with it
//! the matches that do lie ahead, since the parser may refuse them. That depends on nothing but the
//! text, so it holds for scouts too, and whatever the parser can take.

use alloc::vec::Vec;
use core::ops::ControlFlow;

use super::cut_off::{BEFORE_CUT_CHARACTER, CutOffs, cut_character};
use super::format::{Finding, LexerTables, Lexicon};
use super::quick::Match;
use crate::utf8::{BYTE_ORDER_MARK, first_character};

/// The bytes in a block.
const BLOCK: usize = 32;

/// Where the DFA is to begin. The offset is before the end of the text.
#[derive(Clone, Copy)]
pub(super) struct Attempt<'a, L> {
    pub(super) lexicon: L,
    pub(super) bytes: &'a [u8],
    pub(super) start: usize,
    pub(super) state: usize,
}

impl<L: Lexicon> Attempt<'_, L> {
    /// The longest match, in a lexer that needs no [`Memo`].
    #[cold]
    #[inline(never)]
    pub(super) fn longest_match(self, cut_offs: &mut CutOffs) -> Match {
        let mut longest = None;
        let last_state = self.walk(|_, found| {
            if found.finding != Finding::UNDECIDED {
                longest = Some(found);
            }
            ControlFlow::Continue(())
        });
        cut_offs.note(self.start, last_state);
        longest.unwrap_or_else(|| self.unmatched())
    }

    /// What stands for text that nothing matches: an invalid token of one character.
    #[inline(always)]
    fn unmatched(self) -> Match {
        let is_mark = self.start == 0 && self.bytes.starts_with(BYTE_ORDER_MARK);
        let invalid = Finding::token(self.lexicon.tables().terminals);
        let width = first_character(&self.bytes[self.start..]).map_or(1, char::len_utf8);
        Match { finding: if is_mark { Finding::SKIP } else { invalid }, end: self.start + width }
    }

    /// Shows `visit` each state that the DFA reaches. Returns the state in which it meets the end
    /// of the text, if it gets there, unless `visit` stops it and says so itself.
    #[inline(always)]
    fn walk(
        self,
        mut visit: impl FnMut(usize, Match) -> ControlFlow<Option<usize>>,
    ) -> Option<usize> {
        let tables = self.lexicon.tables();
        let (mut state, mut end) = (self.state, self.start);
        loop {
            let (class, width) = tables.class_at(self.bytes, end);
            if end > self.start
                && let ControlFlow::Break(last_state) =
                    visit(state, Match { finding: tables.finding(state, class), end })
            {
                return last_state;
            } else if class == LexerTables::END_COLUMN {
                return Some(state);
            }
            self.lexicon.count_steps(width);
            let Some(next) = tables.step(state, class) else {
                let is_cut = tables.reads_bytes && cut_character(&self.bytes[end..]).is_some();
                return is_cut.then_some(state | BEFORE_CUT_CHARACTER);
            };
            (state, end) = (next, end + width);
        }
    }
}

/// What long attempts have found.
#[derive(Default)]
pub(super) struct Memo {
    /// How far they have read.
    pub(super) horizon: usize,
    /// By block: one more than the index of its latest note, or 0.
    latest: Vec<usize>,
    notes: Vec<Note>,
    /// For each attempt: its matches, and then an undecided one whose `end` is the state in which
    /// it met the end of the text, or 0, as no transition leads there. Matches are in order of
    /// length. Each finding is there only once, and only the first may be sure to be taken.
    matches: Vec<Match>,
    /// How many of those a note leads to.
    noted: usize,
}

/// An attempt entered a block in this state.
#[derive(Clone, Copy)]
struct Note {
    state: usize,
    /// Where that attempt's matches begin.
    matches: usize,
    /// The block's note before this one, counted as in `latest`.
    previous: usize,
}

impl Memo {
    /// The longest match, which may be a contest.
    #[cold]
    #[inline(never)]
    pub(super) fn longest_match<L: Lexicon>(
        &mut self,
        attempt: Attempt<'_, L>,
        cut_offs: &mut CutOffs,
    ) -> Match {
        self.matches(attempt, cut_offs).last().copied().unwrap_or_else(|| attempt.unmatched())
    }

    /// The matches that could win, from the shortest.
    #[cold]
    #[inline(never)]
    pub(super) fn matches<L: Lexicon>(
        &mut self,
        attempt: Attempt<'_, L>,
        cut_offs: &mut CutOffs,
    ) -> &[Match] {
        let tables = attempt.lexicon.tables();
        let (first, notes) = (self.noted, self.notes.len());
        let (mut patience, mut block) = (tables.patience.unwrap_or(0), attempt.start / BLOCK);
        self.matches.truncate(first);
        let last_state = attempt.walk(|state, found| {
            self.add(tables, found);
            patience = patience.saturating_sub(1);
            if core::mem::replace(&mut block, found.end / BLOCK) == block || patience > 0 {
                return ControlFlow::Continue(());
            }
            self.horizon = self.horizon.max(found.end);
            let Some(mut known) = self.find_or_note(block, state) else {
                return ControlFlow::Continue(());
            };
            loop {
                match self.matches[known] {
                    Match { finding: Finding::UNDECIDED, end: state } => {
                        return ControlFlow::Break((state != 0).then_some(state));
                    }
                    ahead if ahead.end > found.end => self.add(tables, ahead),
                    _ => {}
                }
                known += 1;
            }
        });
        cut_offs.note(attempt.start, last_state);
        let own = first..self.matches.len();
        if self.notes.len() > notes {
            self.matches.push(Match { finding: Finding::UNDECIDED, end: last_state.unwrap_or(0) });
            self.noted = self.matches.len();
        }
        &self.matches[own]
    }

    /// Adds a match of the current attempt, and drops the shorter ones that it is sure to beat.
    #[inline(always)]
    fn add(&mut self, tables: &LexerTables<'_>, found: Match) {
        if found.finding == Finding::UNDECIDED {
            return;
        } else if tables.contest(found.finding).is_none() {
            self.matches.truncate(self.noted);
        } else if let Some(at) =
            self.matches[self.noted..].iter().position(|other| other.finding == found.finding)
        {
            self.matches.remove(self.noted + at);
        }
        self.matches.push(found);
    }

    /// Where the matches begin of the attempt that has entered `block` in `state` before. If none
    /// has, this notes that the current one does.
    #[inline(always)]
    fn find_or_note(&mut self, block: usize, state: usize) -> Option<usize> {
        while self.latest.len() <= block {
            self.latest.push(0);
        }
        let previous = self.latest[block];
        let mut next = previous;
        while let Some(note) = self.notes.get(next.wrapping_sub(1)) {
            if note.state == state {
                return Some(note.matches);
            }
            next = note.previous;
        }
        self.notes.push(Note { state, matches: self.noted, previous });
        self.latest[block] = self.notes.len();
        None
    }
}
