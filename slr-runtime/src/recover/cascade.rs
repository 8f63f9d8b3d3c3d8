//! Ends a cascade: a run of false errors that comes of one real one.
//!
//! After a mistake that is noticed late, the stack may hold a phrase that the text never closes.
//! Repairs cannot take it off, so they would bend all that follows to fit inside it.

use super::explorer::{Edit, Explorer, Spot};
use super::resume::{MOST_POPPED, Retreat};
use super::search::SHIFTS_TO_GO_ON;
use crate::probe::{StackId, Tried};

/// A parse that reads this many tokens in a row is back on its feet.
pub(super) const STEADY_TOKENS: usize = 24;
/// After this many changes with no steady stretch between them, the stack is under suspicion.
const SUSPICIOUS_CHANGES: usize = 4;
/// The most moves tried in looking for a way out.
const MOST_STEPS: usize = 2_000;

/// Watches how thickly repairs come.
#[derive(Clone, Copy, Default)]
pub(super) struct Cascade {
    changes: usize,
    tokens_since_repair: usize,
}

impl Cascade {
    #[inline]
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
        explorer: &mut Explorer<'_>,
        here: Spot,
        repair: &[Edit],
    ) -> Option<Retreat> {
        self.tokens_since_repair = 0;
        self.changes += repair.iter().filter(|&&edit| edit != Edit::Keep).count();
        let StackId::Real(top) = here.stack else { return None };
        if self.changes < SUSPICIOUS_CHANGES {
            return None;
        }
        let (steady, limit) = ([Edit::Keep; STEADY_TOKENS], explorer.probe.steps + MOST_STEPS);
        let Tried::Shifted(repaired) = explorer.follow(here, repair, limit) else { return None };
        if explorer.follow(repaired, &steady, limit) != Tried::Rejected {
            return None;
        }
        // Too few tokens are dropped to hide an error that would have had a report of its own.
        let mut spot = here;
        for dropped in 0..SHIFTS_TO_GO_ON {
            for depth in (top.saturating_sub(MOST_POPPED as u32)..top).rev() {
                if let Tried::Shifted(_) =
                    explorer.follow(spot.on(StackId::Real(depth)), &steady, limit)
                {
                    return Some(Retreat { dropped, depth: depth as usize });
                }
            }
            spot = explorer.pass(spot);
        }
        None
    }
}
