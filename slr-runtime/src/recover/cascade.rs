//! Ends a cascade: a run of false errors that comes of one real one.
//!
//! After a mistake that is noticed late, the stack may hold a phrase that the text never closes.
//! Repairs cannot take it off, so they would bend all that follows to fit inside it.

use super::search::{Edit, SHIFTS_TO_GO_ON};
use crate::careful::CarefulParser;
use crate::probe::{Branch, Probe};
use crate::tables::Move;

/// A parse that reads this many tokens in a row is back on its feet.
const STEADY_TOKENS: usize = 24;
/// After this many changes with no steady stretch between them, the stack is under suspicion.
const SUSPICIOUS_CHANGES: usize = 6;
/// The most symbols given up, and the most moves tried, in looking for a way out.
const MOST_POPPED: usize = 16;
const MOST_STEPS: usize = 2_000;

/// Watches how thickly repairs come.
#[derive(Default)]
pub(super) struct Cascade {
    changes: usize,
    tokens_since_repair: usize,
}

/// Drop this many tokens, and pop the stack to this depth.
pub(super) struct Escape {
    pub(super) dropped: usize,
    pub(super) depth: usize,
}

impl Cascade {
    pub(super) fn note_token(&mut self) {
        self.tokens_since_repair += 1;
        if self.tokens_since_repair == STEADY_TOKENS {
            self.changes = 0;
        }
    }

    /// What to do instead of `repair`, if that would only prolong a cascade and giving up part of
    /// the stack would end it. Real errors that lie close together stop both alike.
    #[inline]
    pub(super) fn escape(
        &mut self,
        parser: &CarefulParser<'_>,
        terminal_at: &mut dyn FnMut(usize) -> usize,
        repair: &[Edit],
    ) -> Option<Escape> {
        self.tokens_since_repair = 0;
        self.changes += repair.iter().filter(|&&edit| edit != Edit::Keep).count();
        if self.changes < SUSPICIOUS_CHANGES {
            return None;
        }
        let mut trial = Trial { probe: parser.probe(), terminal_at };
        if trial.follow(parser.top(), repair) != Move::Reject {
            return None;
        }
        let top = parser.stack.depth;
        let depths = (top.saturating_sub(MOST_POPPED)..top).rev();
        // Too few tokens are dropped to hide an error that would have had a report of its own.
        (0..SHIFTS_TO_GO_ON)
            .flat_map(|dropped| depths.clone().map(move |depth| Escape { dropped, depth }))
            .find(|escape| {
                matches!(
                    trial.read_on(parser.branch_at(escape.depth), escape.dropped),
                    Move::Shift(_)
                )
            })
    }
}

/// Its methods return the last move made, which is a shift only if the parse became steady.
struct Trial<'a> {
    probe: Probe<'a>,
    terminal_at: &'a mut dyn FnMut(usize) -> usize,
}

impl Trial<'_> {
    #[inline]
    fn follow(&mut self, mut branch: Branch, repair: &[Edit]) -> Move {
        let mut position = 0;
        for &edit in repair {
            let terminal = match edit {
                Edit::Insert(terminal) => Some(terminal),
                Edit::Keep => Some((self.terminal_at)(position)),
                Edit::Delete => None,
            };
            position += usize::from(!matches!(edit, Edit::Insert(_)));
            match terminal.map(|terminal| self.probe.read(&mut branch, terminal, MOST_STEPS)) {
                None | Some(Move::Shift(_)) => {}
                Some(last) => return last,
            }
        }
        self.read_on(branch, position)
    }

    #[inline]
    fn read_on(&mut self, mut branch: Branch, from: usize) -> Move {
        for position in from..from + STEADY_TOKENS {
            match self.probe.read(&mut branch, (self.terminal_at)(position), MOST_STEPS) {
                Move::Shift(_) => {}
                last => return last,
            }
        }
        Move::Shift(branch.state)
    }
}
