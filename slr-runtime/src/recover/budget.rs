//! Keeps the time of recovery within a small multiple of a clean parse's, whatever the input.
//!
//! All the errors of an input draw on one account of steps, to which the input adds as it is read.
//! As the account runs down, searches first get shorter. Once it is overdrawn, errors are merged:
//! text is given up unseen until the debt is paid. An easy error with good text before it is free,
//! so that a long file with a slip in every line loses nothing.

use crate::tables::Language;

/// What there is at the start.
const FIRST_STEPS: usize = 2_000_000;
/// Long searches leave this much for the easy errors that may follow.
const RESERVE: usize = 1_000_000;
/// The amounts above, and the input's share, are for a grammar with up to this many terminals. A
/// larger one has dearer errors and a slower parse, and gets up to so many times as much.
const SMALL_GRAMMAR: usize = 16;
const GREATEST_SCALE: usize = 4;
/// The most that one search may take.
const LONGEST_SEARCH: usize = 1_000_000;
/// What a search may always take, which is about enough to try each single edit.
const STEPS_PER_SEARCH: usize = 200;
const STEPS_PER_TERMINAL: usize = 16;
/// What the input adds for each byte, or for each token if there is no text.
const STEPS_PER_BYTE: usize = 1;
const STEPS_PER_TOKEN: usize = 8;
/// The work of making and keeping an error, as so many steps.
const STEPS_PER_REPORT: usize = 30;
/// No more is owed than for this many of the shortest searches, so that little good text is lost
/// after a run of garbage.
const MOST_SEARCHES_OWED: usize = 8;
/// An easy error is free if it is this far from the last, in bytes or else in tokens.
const GOOD_BYTES: usize = 8;
const GOOD_TOKENS: usize = 4;
/// So many searches for a token to follow `error` may run to the end of the input in vain, or just
/// one once the account is low. That keeps their time linear.
const MOST_VAIN_SEARCHES: usize = 8;

pub(super) struct Budget {
    balance: isize,
    reserve: isize,
    /// The offset up to which the input has been paid in, and what each unit of it adds.
    paid_to: usize,
    rate: usize,
    /// See [`STEPS_PER_SEARCH`].
    shortest_search: usize,
    /// Where the last error was, and the balance before it if it may be free.
    last_error: usize,
    before_error: Option<isize>,
    /// [`GOOD_BYTES`] or [`GOOD_TOKENS`].
    good_text: usize,
    /// See [`MOST_VAIN_SEARCHES`].
    vain_searches: usize,
}

impl Budget {
    #[inline]
    pub(super) fn new(language: &Language<'_>, has_text: bool) -> Self {
        let scale = language.names.len().div_ceil(SMALL_GRAMMAR).min(GREATEST_SCALE);
        let [balance, reserve] = [FIRST_STEPS, RESERVE].map(|steps| (scale * steps) as isize);
        let rate = scale * if has_text { STEPS_PER_BYTE } else { STEPS_PER_TOKEN };
        let good_text = if has_text { GOOD_BYTES } else { GOOD_TOKENS };
        let shortest_search = STEPS_PER_SEARCH + STEPS_PER_TERMINAL * language.names.len();
        Self {
            balance,
            reserve,
            paid_to: 0,
            rate,
            shortest_search,
            last_error: 0,
            before_error: None,
            good_text,
            vain_searches: 0,
        }
    }

    /// Opens the account of an error at `offset`.
    #[inline]
    pub(super) fn begin_error(&mut self, offset: usize) {
        self.earn_to(offset);
        let distance = offset.saturating_sub(core::mem::replace(&mut self.last_error, offset));
        self.before_error = (distance >= self.good_text).then_some(self.balance);
        self.spend(STEPS_PER_REPORT);
    }

    /// Says that one change, or an `error` alternative, got past this error.
    #[inline]
    pub(super) fn note_easy_error(&mut self) {
        if let Some(before) = self.before_error.take() {
            self.balance =
                before.min(self.balance.saturating_add_unsigned(2 * self.shortest_search));
        }
    }

    #[inline]
    pub(super) fn earn_to(&mut self, offset: usize) {
        let earned = offset.saturating_sub(self.paid_to).saturating_mul(self.rate);
        self.balance = self.balance.saturating_add_unsigned(earned);
        self.paid_to = self.paid_to.max(offset);
    }

    #[inline]
    pub(super) fn spend(&mut self, steps: usize) {
        let floor = 0_isize.saturating_sub_unsigned(MOST_SEARCHES_OWED * self.shortest_search);
        self.balance = self.balance.saturating_sub_unsigned(steps).max(floor);
    }

    /// The most steps that the next search may take.
    #[inline]
    pub(super) fn for_search(&self) -> usize {
        let spare = usize::try_from(self.balance - self.reserve).unwrap_or(0);
        self.shortest_search + (spare / 2).min(LONGEST_SEARCH)
    }

    /// Whether errors have been few enough to take pains over this one.
    #[inline]
    pub(super) fn is_ample(&self) -> bool {
        self.balance > self.reserve / 2
    }

    /// Whether a search for a token to follow `error` may go as far as it takes.
    #[inline]
    pub(super) fn may_search_to_end(&self) -> bool {
        self.vain_searches < if self.is_ample() { MOST_VAIN_SEARCHES } else { 1 }
    }

    #[inline]
    pub(super) fn note_vain_search(&mut self) {
        self.vain_searches += 1;
    }

    /// If it is overdrawn, the offset at which the input will have paid the debt.
    #[inline]
    pub(super) fn overdrawn_until(&self) -> Option<usize> {
        let debt = (self.balance < 0).then_some(self.balance.unsigned_abs())?;
        Some(self.paid_to.saturating_add(debt.div_ceil(self.rate)))
    }
}
