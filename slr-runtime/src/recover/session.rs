//! One run of the recovering parser over an input.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::cascade::Cascade;
use super::explorer::{Edit, Explorer, Places, Spot};
use super::output::{Event, Observer, Output, Shifted};
use super::resume::{self, Retreat};
use super::search::{Budget, Clues, Plan, SHIFTS_TO_GO_ON, cheapest_repair};
use super::{Recovery, advice, completion, spelling};
use crate::diagnosis::{self, NARROW_WINDOW, Outlook, WIDE_WINDOW};
use crate::error::{Cursor, Error, Locator, Recovered, Repair, Report};
use crate::glue::present;
use crate::probe::{Supposing, Tried};
use crate::source::{Checkpoint, Context, Extent, Lexeme, Scout, Source};
use crate::stack::Anchor;
use crate::stepper::Stepper;
use crate::tables::END;

/// After `error` is shifted, another `error` alternative is used without a report until this many
/// tokens have been read.
const QUIET_TOKENS: usize = 3;
/// A name is taken for a misspelt keyword if the parse then gets this many tokens further.
const TOKENS_TO_RESPELL: usize = 8;
/// The most moves spent on asking that.
const RESPELLING_STEPS: usize = 1_000;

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
        budget: Budget::new(language),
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

/// The next token of the input, and the place after it.
struct Next {
    lexeme: Lexeme,
    after: Checkpoint,
}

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
                let end =
                    self.parser.stack.end.max(if self.parser.is_racing() { self.end } else { 0 });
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
        let (mut error, outlook) = self.diagnose(0, lexeme);
        let mut is_reported =
            self.quiet == 0 || self.recovery.language.mistaken_token(lexeme.terminal).is_some();
        let recovered = self.retreat_for_error(lexeme).and_then(|retreat| match retreat {
            Some(retreat) => self.shift_error(retreat, &mut error),
            None => {
                is_reported = true;
                self.repair(&outlook, error.report_mut())
            }
        });
        if is_reported {
            self.output.errors.add(error);
        }
        recovered
    }

    /// The error of `lexeme`, which comes `distance` tokens ahead and cannot be read.
    fn diagnose(&mut self, distance: usize, lexeme: &Lexeme) -> (Error<E>, Outlook) {
        let window = if self.budget.is_ample() { WIDE_WINDOW } else { NARROW_WINDOW };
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
        self.budget.spend(probe.steps);
        if let Some(text) = self.source.text() {
            self.output.indentation.blame(text, error.report_mut());
        }
        self.reported_token = Some(lexeme.clone());
        (error, outlook)
    }

    /// Reduces what is finished, and finds how an `error` alternative would get past `lexeme`.
    fn retreat_for_error(&mut self, lexeme: &Lexeme) -> Result<Option<Retreat>, Stopped> {
        let (mut probe, top) = self.parser.probe();
        if top != probe.top() && resume::stack_for_error(&mut probe, top).is_some() {
            self.end_race()?;
        }
        self.settle(self.parser.stack.anchor_of(lexeme.terminal, &lexeme.extent))?;
        if self.recovery.language.error_terminal.is_none() || self.parser.is_racing() {
            return Ok(None);
        }
        let mut vain_searches = self.vain_searches;
        let retreat =
            self.explore(|explorer, here, _| resume::by_error(explorer, here, &mut vain_searches));
        self.vain_searches = vain_searches;
        Ok(retreat)
    }

    fn shift_error(&mut self, retreat: Retreat, error: &mut Error<E>) -> Result<(), Stopped> {
        let terminal = present(self.recovery.language.error_terminal);
        let extent = self.retreat(retreat, Some(terminal));
        Locator::resume(self.source.text(), &mut self.cursor, error.report_mut());
        let recovered = Recovered { span: extent.span(), error: error.without_cause() };
        let lexeme = Lexeme { terminal, extent };
        self.output.add(Event::Read(lexeme.clone(), Shifted::Error(recovered)));
        self.quiet = QUIET_TOKENS;
        self.read(&lexeme)
    }

    /// Recovers with no help from the grammar, and says in `report` what it assumed.
    fn repair(&mut self, outlook: &Outlook, report: &mut Report) -> Result<(), Stopped> {
        if !self.recovery.repairs {
            return Err(Stopped);
        }
        let written = &self.written();
        let (plan, escape) = self.explore(|explorer, here, (counts, budget, cascade)| {
            let plan = cheapest_repair(explorer, here, Clues { outlook, written, counts }, budget);
            let escape = plan.as_ref().and_then(|plan| cascade.escape(explorer, here, &plan.edits));
            budget.spend(explorer.probe.steps);
            (plan, escape)
        });
        match (plan, escape) {
            (Some(plan), None) => self.carry_out(plan, report),
            (_, Some(retreat)) => {
                let span = self.retreat(retreat, None).span();
                (report.repairs, report.advice) =
                    (vec![Repair::Skip { span }], "skip ahead".into());
                Ok(())
            }
            (None, None) => self.skip(report),
        }
    }

    /// The text of the next token, and also with that of the one after if both are punctuation and
    /// they touch, as an operator of another language may have been lexed in pieces.
    fn written(&mut self) -> Vec<Vec<u8>> {
        let [first, second] = self.explore(|explorer, here, _| {
            [here, explorer.pass(here)].map(|spot| explorer.lexeme(spot).clone())
        });
        let (first_span, second_span) = (first.extent.span(), second.extent.span());
        let Some(text) = self.source.text() else {
            return self
                .recovery
                .literals
                .get(first.terminal)
                .map(|text| text.as_bytes().to_vec())
                .into_iter()
                .collect();
        };
        let both = &text[first_span.start..second_span.end.max(first_span.end)];
        let is_pair = first_span.end == second_span.start
            && !first_span.is_empty()
            && !second_span.is_empty()
            && both.len() <= 3
            && both.iter().all(u8::is_ascii_punctuation);
        let texts = [&text[first_span], both].into_iter().take(1 + usize::from(is_pair));
        texts.filter(|text| text.len() <= spelling::LONGEST).map(<[u8]>::to_vec).collect()
    }

    /// If `lexeme` is a name that looks like a keyword, and only the keyword lets the parse go on,
    /// reports the error that the name leads to and reads the keyword.
    fn respell(&mut self, lexeme: &Lexeme) -> Result<bool, Stopped> {
        let is_name = self.recovery.literals[lexeme.terminal].is_empty();
        let Some(name) =
            self.source.text().filter(|_| is_name).map(|text| &text[lexeme.extent.span()])
        else {
            return Ok(false);
        };
        let keywords: Vec<_> =
            self.keywords.like(name).filter(|&keyword| self.parser.can_read(keyword)).collect();
        if keywords.is_empty() {
            return Ok(false);
        }
        let name = name.to_vec();
        let found = self.explore(|explorer, here, _| {
            let limit = explorer.probe.steps + RESPELLING_STEPS;
            let mut spot = here;
            let mut end = 0;
            for read in 0..=SHIFTS_TO_GO_ON {
                let next = explorer.lexeme(spot).clone();
                match explorer.apply(spot, Edit::Keep, limit) {
                    Tried::Shifted(after) => (spot, end) = (after, end.max(next.extent.span().end)),
                    Tried::Rejected => {
                        let keyword = keywords.into_iter().find(|&keyword| {
                            let mut edits = vec![Edit::Insert(keyword), Edit::Delete];
                            edits.resize(1 + read + TOKENS_TO_RESPELL, Edit::Keep);
                            matches!(
                                explorer.follow(here, &edits, limit),
                                Tried::Shifted(_) | Tried::Accepted(_)
                            )
                        })?;
                        return Some((keyword, read, next, end));
                    }
                    _ => break,
                }
            }
            None
        });
        let Some((keyword, read, offender, end)) = found else { return Ok(false) };
        let before = core::mem::replace(&mut self.end, end);
        let (mut error, _) = self.diagnose(read, &offender);
        (self.end, self.reported_token) = (before, None);
        let advice = advice::respelling(&name, self.recovery.language.names[keyword]);
        let plan = Plan { edits: vec![Edit::Insert(keyword), Edit::Delete], advice };
        let repaired = self.carry_out(plan, error.report_mut());
        self.output.errors.add(error);
        repaired.map(|()| true)
    }

    fn carry_out(
        &mut self,
        Plan { edits, advice }: Plan,
        report: &mut Report,
    ) -> Result<(), Stopped> {
        let names = self.recovery.language.names;
        report.advice = advice;
        // The last tokens that were kept only showed that the repair works.
        let changes = edits.iter().rposition(|&edit| edit != Edit::Keep).map_or(0, |last| last + 1);
        for &edit in &edits[..changes] {
            let (at, next) = (self.source.checkpoint(), self.peek());
            match edit {
                Edit::Keep => self.shift(next)?,
                Edit::Delete => {
                    let Next { lexeme, after } = next;
                    let token = names.get(lexeme.terminal).unwrap_or(&advice::INVALID);
                    report.repairs.push(Repair::Delete { token, span: lexeme.extent.span() });
                    let after = self.source.scout().after_deletion(at, lexeme.terminal, after);
                    self.reject(Next { lexeme, after });
                }
                Edit::Insert(terminal) => {
                    let end =
                        if self.parser.is_racing() { self.end } else { self.parser.stack.end };
                    let is_last = next.lexeme.terminal == END;
                    let next_start = if is_last { end } else { next.lexeme.extent.next_start() };
                    let lexeme = Lexeme { terminal, extent: Extent::Empty { at: end, next_start } };
                    report.repairs.push(Repair::Insert { token: names[terminal], at: end });
                    let after = self.source.scout().after_insertion(at, terminal);
                    self.source.advance(after, false);
                    self.output.add(Event::Read(lexeme.clone(), Shifted::Inserted));
                    self.read(&lexeme)?;
                }
            }
        }
        Ok(())
    }

    /// Drops tokens, and symbols off the stack, until parsing can resume or the text can be ended.
    fn skip(&mut self, report: &mut Report) -> Result<(), Stopped> {
        self.end_race()?;
        let mut given_up = None;
        let ending = loop {
            let (ending, depth) = self.explore(|explorer, here, _| {
                let is_over = explorer.terminal(here) == END;
                let ending = is_over.then(|| completion::complete(explorer, here)).flatten();
                (ending, resume::depth_to_resume(explorer, here))
            });
            if let (None, Some(depth)) = (&ending, depth) {
                given_up = cover(self.pop_to(depth), given_up);
            }
            if ending.is_some() || depth.is_some() {
                break ending;
            }
            given_up = cover(given_up, Some(self.reject_next().ok_or(Stopped)?));
        };
        report.repairs.extend(given_up.map(|span| Repair::Skip { span }));
        let advice = if report.repairs.is_empty() { String::new() } else { "skip ahead".into() };
        self.carry_out(Plan { edits: ending.unwrap_or_default(), advice }, report)
    }

    /// Pops and drops, and returns what was given up. The tokens are lexed as they would be after
    /// `error`, if that is to be read next.
    fn retreat(&mut self, Retreat { dropped, depth }: Retreat, error: Option<usize>) -> Extent {
        let mut given_up = error.and_then(|_| self.pop_to(depth));
        for _ in 0..dropped {
            let next = self.peek_after(error);
            given_up = cover(given_up, Some(next.lexeme.extent.span()));
            self.reject(next);
        }
        let (next, at) = (self.peek_after(error).lexeme, self.parser.stack.end);
        match cover(self.pop_to(depth), given_up) {
            Some(span) => Extent::Text(span),
            None => Extent::Empty {
                at,
                next_start: self.parser.stack.anchor_of(next.terminal, &next.extent).start,
            },
        }
    }

    /// Returns the text that was popped, if there was any.
    fn pop_to(&mut self, depth: usize) -> Option<Range<usize>> {
        let stack = &mut self.parser.stack;
        let span = stack.entries().get(depth)?.anchor().start..stack.end;
        while stack.depth > depth {
            self.output.observer.pop(stack.state);
            stack.pop();
        }
        (span.end != stack.end).then_some(span)
    }

    /// Runs `work` on what lies ahead.
    fn explore<R>(
        &mut self,
        work: impl FnOnce(&mut Explorer<'_>, Spot, (&[usize], &mut Budget, &mut Cascade)) -> R,
    ) -> R {
        let (probe, top) = self.parser.probe();
        let here = self.places.begin(top, self.source.checkpoint());
        let is_context_sensitive = self.source.is_context_sensitive();
        let (scout, places) = (&mut self.source.scout(), &mut self.places);
        let explorer =
            &mut Explorer { recovery: self.recovery, probe, scout, places, is_context_sensitive };
        work(explorer, here, (&self.counts, &mut self.budget, &mut self.cascade))
    }

    fn peek(&mut self) -> Next {
        self.peek_after(None)
    }

    fn peek_after(&mut self, error: Option<usize>) -> Next {
        self.skipped.clear();
        let keeps_skipped = self.output.observer.keeps_skipped();
        let context = &mut Peeking {
            parser: &mut self.parser,
            error,
            keeps_skipped,
            skipped: &mut self.skipped,
        };
        let at = self.source.checkpoint();
        let (lexeme, after) = self.source.scout().peek(at, context);
        Next { lexeme, after }
    }

    fn shift(&mut self, next: Next) -> Result<(), Stopped> {
        let value = present(self.consume(&next));
        self.output.add(Event::Read(next.lexeme.clone(), Shifted::Input(value)));
        self.quiet = self.quiet.saturating_sub(1);
        self.counts[next.lexeme.terminal] += 1;
        self.budget.earn();
        self.cascade.note_token();
        self.read(&next.lexeme)
    }

    /// Gives up the next token and returns its span, unless the input is at its end.
    fn reject_next(&mut self) -> Option<Range<usize>> {
        let next = self.peek();
        let span = (next.lexeme.terminal != END).then(|| next.lexeme.extent.span());
        match span {
            Some(_) => self.reject(next),
            None => self.pass_skipped(),
        }
        span
    }

    fn reject(&mut self, next: Next) {
        self.consume(&next);
        self.output.add(Event::Rejected(next.lexeme));
    }

    /// Moves the source past the token that was last peeked.
    fn consume(&mut self, Next { lexeme, after }: &Next) -> Option<S::Value> {
        self.pass_skipped();
        if let Extent::Text(span) = &lexeme.extent {
            self.end = span.end;
        }
        if let Some(message) = self.recovery.language.mistaken_token(lexeme.terminal)
            && self.reported_token.as_ref() != Some(lexeme)
        {
            let mut report = Report::mistake(lexeme.extent.span(), message);
            report.found = Some(self.recovery.language.names[lexeme.terminal]);
            self.output.errors.add(report.into_error());
        }
        self.source.advance(*after, true)
    }

    fn pass_skipped(&mut self) {
        self.skipped
            .drain(..)
            .for_each(|(action, span)| self.output.add(Event::Skipped(action, span)));
    }

    fn read(&mut self, lexeme: &Lexeme) -> Result<(), Stopped> {
        let read = self
            .parser
            .read(lexeme, &mut self.output.listener(self.parser.language, self.source.text()));
        self.stop_if_failed(read)
    }

    fn settle(&mut self, next: Anchor) -> Result<(), Stopped> {
        let settled = self
            .parser
            .settle(next, &mut self.output.listener(self.parser.language, self.source.text()));
        self.stop_if_failed(settled)
    }

    fn end_race(&mut self) -> Result<(), Stopped> {
        let ended = self
            .parser
            .end_race(&mut self.output.listener(self.parser.language, self.source.text()));
        self.stop_if_failed(ended)
    }

    fn stop_if_failed(&mut self, moved: Result<(), Error<E>>) -> Result<(), Stopped> {
        moved.map_err(|error| {
            self.output.errors.add(error);
            Stopped
        })
    }
}

/// From the start of `first` to the end of `last`. Empty spans count for nothing.
fn cover(first: Option<Range<usize>>, last: Option<Range<usize>>) -> Option<Range<usize>> {
    let solid = [first, last].into_iter().flatten().filter(|span| !span.is_empty());
    solid.reduce(|first, last| first.start..last.end)
}

/// The parser as the source sees it, perhaps once it has read `error`.
struct Peeking<'a, 'language> {
    parser: &'a mut Stepper<'language>,
    error: Option<usize>,
    keeps_skipped: bool,
    skipped: &'a mut Vec<(Option<usize>, Range<usize>)>,
}

impl Context for Peeking<'_, '_> {
    #[inline]
    fn can_take(&mut self, terminal: usize) -> bool {
        let Some(error) = self.error else { return self.parser.can_read(terminal) };
        let (mut probe, top) = self.parser.probe();
        matches!(probe.read(top, error, Anchor::UNKNOWN, usize::MAX), Tried::Shifted(after) if probe.can_read(after, terminal))
    }

    #[inline]
    fn keeps_skipped(&self) -> bool {
        self.keeps_skipped
    }

    #[inline]
    fn skipped(&mut self, action: Option<usize>, span: Range<usize>) {
        self.skipped.push((action, span));
    }
}
