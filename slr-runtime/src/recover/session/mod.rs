//! One run of the recovering parser over an input.

mod reading;
mod repairing;
mod retreating;

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::budget::Budget;
use super::cascade::Cascade;
use super::explorer::{Explorer, Places, Spot};
use super::output::{Observer, Output, Stopped};
use super::{GetRecovery, Recovery, spelling};
use crate::diagnosis::{self, NARROW_WINDOW, Outlook, WIDE_WINDOW};
use crate::error::{Cursor, Error, Locator, Repair};
use crate::probe::{Supposing, Tried};
use crate::source::{Extent, Lexeme, Scout, Source};
use crate::stack::Anchor;
use crate::stepper::Stepper;
use crate::tables::{END, Language};

/// After `error` is shifted, another `error` alternative is used without a report until this many
/// tokens have been read.
const QUIET_TOKENS: usize = 3;
/// What each step of a diagnosis counts for, if it heeds labels or mistakes.
const REFINING_WEIGHT: usize = 2;

/// Parses all of `source`. Returns whether the end was accepted, and the errors in order.
pub(crate) fn run<S: Source, E>(
    recovery: impl GetRecovery,
    start: usize,
    source: S,
    observer: &mut dyn Observer<S::Value, E>,
) -> (bool, Vec<Error<E>>) {
    let mut session = Session::new(recovery, start, source, observer);
    let accepted = session.parse().is_ok();
    (accepted, session.finish(accepted))
}

struct Session<'a, G, S: Source, E> {
    recovery: G,
    parser: Stepper<'a>,
    source: S,
    /// What is skipped before the token that was last peeked.
    skipped: Vec<(Option<usize>, Range<usize>)>,
    /// The end of the last token of the input, whether it was read or not.
    end: usize,
    output: Output<'a, S::Value, E>,
    places: Places,
    keywords: spelling::Keywords<'a>,
    /// By terminal: how often it has been read.
    counts: Vec<usize>,
    budget: Budget,
    cascade: Cascade,
    cursor: Cursor,
    /// See [`QUIET_TOKENS`].
    quiet: usize,
    /// The token that the last syntax error was at. If it is a mistake, that error says so.
    reported_token: Option<Lexeme>,
    /// Where the last syntax error starts.
    reported_to: usize,
}

impl<'a, G: GetRecovery, S: Source, E> Session<'a, G, S, E> {
    fn new(
        recovery: G,
        start: usize,
        source: S,
        observer: &'a mut dyn Observer<S::Value, E>,
    ) -> Self {
        let Recovery { language, literals, repairs, .. } = recovery();
        let has_text = source.text().is_some();
        // Where there are `error` alternatives they come first, and may give up the name.
        let respells = *repairs && language.error_terminal.is_none() && has_text;
        Self {
            recovery,
            parser: Stepper::new(language, start),
            source,
            skipped: Vec::new(),
            end: 0,
            output: Output::new(observer),
            places: Places::default(),
            keywords: spelling::Keywords::new(if respells { literals } else { &[] }),
            counts: vec![0; language.names.len()],
            budget: Budget::new(language, has_text),
            cascade: Cascade::default(),
            cursor: Cursor::default(),
            quiet: 0,
            reported_token: None,
            reported_to: 0,
        }
    }

    #[inline(always)]
    fn language(&self) -> &'static Language<'static> {
        &(self.recovery)().language
    }

    fn parse(&mut self) -> Result<(), Stopped> {
        loop {
            if S::IS_STEERED {
                self.settle(Anchor::UNKNOWN)?;
            }
            let next = self.peek();
            let terminal = next.lexeme.terminal;
            if !self.parser.can_read(self.language(), terminal) {
                self.recover(&next.lexeme)?;
            } else if terminal == END {
                self.pass_skipped();
                let end = self.parser.end();
                let extent = Extent::Empty { at: end, next_start: end };
                return self.read(&Lexeme { terminal, extent }, None);
            } else if self.lookalike(&next.lexeme).is_none() || !self.respell(&next.lexeme)? {
                self.shift(next)?;
            }
        }
    }

    /// The errors, in order.
    fn finish(mut self, accepted: bool) -> Vec<Error<E>> {
        // A tree needs the rest of its text.
        self.output.abandon();
        while S::IS_FINITE && !accepted && self.reject_next().is_some() {}
        let mut errors = self.output.errors.take();
        // An action fails at the end of its phrase, and so after any error inside it.
        errors.sort_by_key(|error| error.span().start);
        Locator::locate_all(self.source.text(), &mut errors);
        errors
    }

    /// Reports `lexeme`, and changes the stack or the input until a token can be read.
    #[inline(never)]
    fn recover(&mut self, lexeme: &Lexeme) -> Result<(), Stopped> {
        self.budget.begin_error(self.source.checkpoint().offset);
        let Recovery { language, uses_recovered, .. } = (self.recovery)();
        let is_mistake = language.mistaken_token(lexeme.terminal).is_some();
        let mut is_listed = self.quiet == 0 || is_mistake;
        let is_wanted = is_listed || *uses_recovered;
        // Labels need the stack as it is now. Without them, a diagnosis can wait until the forced
        // reductions are made. It is quicker then, and needless if `error` hides it.
        let can_wait = language.error_terminal.is_some()
            && !self.parser.is_racing()
            && (self.budget.overdrawn_until().is_some()
                || !is_wanted
                    && language.tables.forced_reduction(self.parser.stack.state).is_none());
        let early = (!can_wait).then(|| self.diagnose(0, lexeme));
        let retreat = self.retreat_for_error(lexeme);
        if let (Ok(Some(retreat)), false) = (&retreat, is_wanted) {
            self.budget.note_easy_error();
            return self.shift_error(*retreat, None);
        }
        let (mut error, outlook) = early.unwrap_or_else(|| self.diagnose(0, lexeme));
        let recovered = retreat.and_then(|retreat| match retreat {
            Some(retreat) => {
                self.shift_error(retreat, uses_recovered.then(|| error.without_cause()))
            }
            None => {
                is_listed = true;
                self.repair(&outlook, error.report_mut())
            }
        });
        // At most one token was changed.
        if let []
        | [Repair::Insert { .. } | Repair::Delete { .. }]
        | [Repair::Insert { .. }, Repair::Delete { .. }] = error.repairs()
        {
            self.budget.note_easy_error();
        }
        // The grammar's own advice is better. So is a second note, which shows that the repair
        // closes a phrase in the wrong place.
        if is_mistake || error.notes().len() > 1 {
            error.report_mut().advice.clear();
        }
        if is_listed {
            self.output.errors.add(error);
        }
        recovered
    }

    /// The error of `lexeme`, which comes `distance` tokens ahead and cannot be read.
    fn diagnose(&mut self, distance: usize, lexeme: &Lexeme) -> (Error<E>, Outlook) {
        let window = match self.budget.overdrawn_until() {
            None if self.budget.is_ample() => WIDE_WINDOW,
            None => NARROW_WINDOW,
            Some(_) => 0,
        };
        let (mut probe, mut stack) = self.parser.probe();
        let mut at = self.source.checkpoint();
        for _ in 0..distance {
            let (before, after) = self.source.scout().peek(at, &mut Supposing(&mut probe, stack));
            if let Tried::Shifted(next) =
                probe.read(stack, before.terminal, Anchor::of(&before.extent), usize::MAX)
            {
                (stack, at) = (next, after);
            }
        }
        // The source answers best for the token that it has seen last.
        self.source.scout().peek(at, &mut Supposing(&mut probe, stack));
        let (mut error, outlook) =
            diagnosis::reject(&mut probe, stack, &mut self.source, lexeme, self.end, window);
        // Labels and mistakes take much work beside their moves.
        let weight = if probe.language.refine.is_some() { REFINING_WEIGHT } else { 1 };
        self.budget.spend(probe.steps.saturating_mul(weight));
        if let Some(text) = self.source.text() {
            self.output.indentation.blame(text, error.report_mut());
        }
        // Layout that is owed after bad indentation lies before it, at the end of the line above.
        // Its error must not be listed ahead of the cause.
        let span = &mut error.report_mut().span;
        if span.start == span.end && span.start < self.reported_to && self.source.text().is_some() {
            *span = self.reported_to..self.reported_to;
        }
        (self.reported_token, self.reported_to) = (Some(lexeme.clone()), span.start);
        (error, outlook)
    }

    /// Runs `work` on what lies ahead, and pays for its steps.
    fn explore<R>(&mut self, work: impl FnOnce(&mut Explorer<'_>, Spot, &Budget) -> R) -> R {
        let (probe, top) = self.parser.probe();
        let here = self.places.begin(top, self.source.checkpoint());
        let is_context_sensitive = self.source.is_context_sensitive();
        let (scout, places) = (&mut self.source.scout(), &mut self.places);
        let (literals, counts) = ((self.recovery)().literals, &self.counts);
        let explorer =
            &mut Explorer { literals, counts, probe, scout, places, is_context_sensitive };
        let found = work(explorer, here, &self.budget);
        self.budget.spend(explorer.probe.steps);
        found
    }
}
