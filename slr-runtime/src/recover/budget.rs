//! Keeps the time of recovery linear in the input.

use crate::tables::Language;

/// The most moves tried for one error.
const STEPS_PER_ERROR: usize = 1_000_000;
/// The moves that all errors of an input share, and what each token read adds to them.
const SHARED_STEPS: usize = 3_000_000;
const STEPS_PER_TOKEN: usize = 16;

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

    /// The most moves that the next search may try.
    #[inline]
    pub(super) fn for_search(&self) -> usize {
        self.minimum + self.shared.min(STEPS_PER_ERROR)
    }

    /// Whether errors have been few enough to take pains over this one.
    #[inline]
    pub(super) fn is_ample(&self) -> bool {
        self.shared > STEPS_PER_ERROR
    }
}
