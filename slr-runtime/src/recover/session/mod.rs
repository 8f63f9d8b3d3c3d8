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
use super::output::{Observer, Output};
use super::{Recovery, spelling};
use crate::diagnosis::{self, NARROW_WINDOW, Outlook, WIDE_WINDOW};
use crate::error::{Cursor, Error, Locator, Repair};
use crate::probe::{Supposing, Tried};
use crate::source::{Extent, Lexeme, Scout, Source};
use crate::stack::Anchor;
use crate::stepper::Stepper;
use crate::tables::END;

/// After `error` is shifted, another `error` alternative is used without a report until this many
/// tokens have been read.
const QUIET_TOKENS: usize = 3;
/// What each step of a diagnosis counts for, if it heeds labels or mistakes.
const REFINING_WEIGHT: usize = 2;

/// Parses all of `source`. Returns whether the end was accepted, and the errors in order.
pub(crate) fn run<S: Source, E>(
    recovery: &Recovery<'_>,
    start: usize,
    source: S,
    observer: &mut dyn Observer<S::Value, E>,
) -> (bool, Vec<Error<E>>) {
    let language = &recovery.language;
    // Where there are `error` alternatives they come first, and may give up the name.
    let respells = recovery.repairs && language.error_terminal.is_none() && source.text().is_some();
    let budget = Budget::new(language, source.text().is_some());
    let mut session = Session {
        recovery,
        parser: Stepper::new(language, start),
        source,
        skipped: Vec::new(),
        end: 0,
        output: Output::new(observer),
        places: Places::default(),
        keywords: spelling::Keywords::new(if respells { recovery.literals } else { &[] }),
        counts: vec![0; language.names.len()],
        budget,
        cascade: Cascade::default(),
        cursor: Cursor::default(),
        quiet: 0,
        vain_searches: 0,
        reported_token: None,
    };
    let accepted = session.parse().is_ok();
    // A tree needs the rest of its text.
    session.output.abandon();
    while S::IS_FINITE && !accepted && session.reject_next().is_some() {}
    let mut errors = session.output.errors.take();
    // An action fails at the end of its phrase, and so after any error inside it.
    errors.sort_by_key(|error| error.span().start);
    Locator::locate_all(session.source.text(), &mut errors);
    (accepted, errors)
}

/// Parsing cannot go on. The reason is among the errors.
struct Stopped;

struct Session<'a, S: Source, E> {
    recovery: &'a Recovery<'a>,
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
    /// See [`resume::by_error`].
    vain_searches: usize,
    /// The token that the last syntax error was at. If it is a mistake, that error says so.
    reported_token: Option<Lexeme>,
}

impl<S: Source, E> Session<'_, S, E> {
    fn parse(&mut self) -> Result<(), Stopped> {
        loop {
            if S::IS_STEERED {
                self.settle(Anchor::UNKNOWN)?;
            }
            let next = self.peek();
            let terminal = next.lexeme.terminal;
            if !self.parser.can_read(terminal) {
                self.recover(&next.lexeme)?;
            } else if terminal == END {
                self.pass_skipped();
                let end = self.parser.end();
                return self.read(&Lexeme {
                    terminal,
                    extent: Extent::Empty { at: end, next_start: end },
                });
            } else if !self.respell(&next.lexeme)? {
                self.shift(next)?;
            }
        }
    }

    /// Reports `lexeme`, and changes the stack or the input until a token can be read.
    fn recover(&mut self, lexeme: &Lexeme) -> Result<(), Stopped> {
        self.budget.begin_error(self.source.checkpoint().offset);
        let (mut error, outlook) = self.diagnose(0, lexeme);
        let is_mistake = self.recovery.language.mistaken_token(lexeme.terminal).is_some();
        let mut is_reported = self.quiet == 0 || is_mistake;
        let recovered = self.retreat_for_error(lexeme).and_then(|retreat| match retreat {
            Some(retreat) => self.shift_error(retreat, &mut error),
            None => {
                is_reported = true;
                self.repair(&outlook, error.report_mut())
            }
        });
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
        if is_reported {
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
        let weight = if self.recovery.language.refine.is_some() { REFINING_WEIGHT } else { 1 };
        self.budget.spend(probe.steps.saturating_mul(weight));
        if let Some(text) = self.source.text() {
            self.output.indentation.blame(text, error.report_mut());
        }
        self.reported_token = Some(lexeme.clone());
        (error, outlook)
    }

    /// Runs `work` on what lies ahead, and pays for its steps.
    fn explore<R>(
        &mut self,
        work: impl FnOnce(&mut Explorer<'_>, Spot, (&[usize], &Budget, &mut Cascade)) -> R,
    ) -> R {
        let (probe, top) = self.parser.probe();
        let here = self.places.begin(top, self.source.checkpoint());
        let is_context_sensitive = self.source.is_context_sensitive();
        let (scout, places) = (&mut self.source.scout(), &mut self.places);
        let explorer =
            &mut Explorer { recovery: self.recovery, probe, scout, places, is_context_sensitive };
        let found = work(explorer, here, (&self.counts, &self.budget, &mut self.cascade));
        self.budget.spend(explorer.probe.steps);
        found
    }
}
