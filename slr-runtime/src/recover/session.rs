//! One run of the recovering parser over an input.

use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::cascade::{Cascade, Escape};
use super::search::{Budget, Edit, SHIFTS_TO_GO_ON, cheapest_repair};
use crate::array::Array;
use crate::careful::CarefulParser;
use crate::error::{Error, Locator, Repair};
use crate::probe::Branch;
use crate::source::{Context, Fault, Source};
use crate::stack::Top;
use crate::tables::{END, Language, Move};

/// After `error` is shifted, this many tokens must be read before another error is reported.
const QUIET_TOKENS: usize = 3;
/// Skipping gives up at most this many symbols of the stack, except at the end of the input.
const MOST_POPPED: usize = 16;
/// The most moves spent on asking whether parsing could resume at one place.
const TRIAL_STEPS: usize = 100;

/// Hears of every move, to build a value or a tree. It may report an action's error.
pub(crate) trait Observer<T, E> {
    /// `token` is `None` for `error` and for an inserted token.
    fn shift(&mut self, terminal: usize, token: Option<T>, span: Range<usize>) -> Option<Error<E>>;
    fn reduce(&mut self, production: usize, top: Top<'_>) -> Option<Error<E>>;
    /// The symbol on top in `state` is given up.
    fn pop(&mut self, state: usize);
    /// A token of the input is given up.
    fn reject(&mut self, terminal: usize, span: Range<usize>);
}

/// Parses all of `source`. Returns whether the end was accepted, and the errors in order.
pub(crate) fn run<S: Source, E>(
    language: &Language<'_>,
    insertions: Array<'_>,
    start: usize,
    source: S,
    context: &mut dyn Context,
    observer: &mut dyn Observer<S::Value, E>,
) -> (bool, Vec<Error<E>>) {
    let mut session = Session {
        parser: CarefulParser::new(language, start),
        input: Input { source, context, ahead: VecDeque::new() },
        observer,
        errors: Vec::new(),
        insertions,
        counts: vec![0; language.names.len()],
        budget: Budget::new(language),
        cascade: Cascade::default(),
        quiet: 0,
    };
    let accepted = session.parse().is_ok();
    // A tree needs the rest of its text. The user's own tokens may have no end, and are left.
    while S::IS_FINITE && session.input.peek(0).terminal != END {
        session.reject_next();
    }
    let Session { input, mut errors, .. } = session;
    // An action fails at the end of its phrase, and so after any error inside it.
    errors.sort_by_key(|error| error.span().start);
    let mut locator = Locator::new(input.source.text());
    (accepted, errors.into_iter().map(|error| locator.locate(error)).collect())
}

/// The tokens not yet read, with as many buffered as have been looked at.
struct Token<T> {
    terminal: usize,
    span: Range<usize>,
    value: Option<T>,
    fault: Option<Fault>,
}

struct Input<'a, S: Source> {
    source: S,
    context: &'a mut dyn Context,
    ahead: VecDeque<Token<S::Value>>,
}

impl<S: Source> Input<'_, S> {
    fn read(&mut self) -> Token<S::Value> {
        let token = self.source.next_token(&mut self.context);
        let span = token.extent.span();
        Token {
            terminal: token.terminal,
            fault: self.source.take_fault(&span),
            span,
            value: token.value,
        }
    }

    fn peek(&mut self, distance: usize) -> &mut Token<S::Value> {
        while self.ahead.len() <= distance && self.ahead.back().is_none_or(|t| t.terminal != END) {
            let token = self.read();
            self.ahead.push_back(token);
        }
        let at = distance.min(self.ahead.len() - 1);
        &mut self.ahead[at]
    }

    fn take(&mut self) -> Token<S::Value> {
        self.ahead.pop_front().unwrap_or_else(|| self.read())
    }
}

/// Parsing cannot go on. The reason is among the errors.
struct Stopped;

struct Session<'a, S: Source, E> {
    parser: CarefulParser<'a>,
    input: Input<'a, S>,
    observer: &'a mut dyn Observer<S::Value, E>,
    errors: Vec<Error<E>>,
    insertions: Array<'a>,
    /// By terminal: how often it has been read.
    counts: Vec<usize>,
    budget: Budget,
    cascade: Cascade,
    /// The tokens still to be read before errors are reported again.
    quiet: usize,
}

impl<S: Source, E> Session<'_, S, E> {
    fn parse(&mut self) -> Result<(), Stopped> {
        loop {
            let terminal = self.input.peek(0).terminal;
            if !self.parser.can_read(self.parser.top(), terminal) {
                self.recover()?;
            } else if terminal == END {
                return self.read(END, &(self.parser.stack.end..self.parser.stack.end));
            } else {
                self.shift_next()?;
            }
        }
    }

    /// Reports the next token, and changes the stack or the input until one can be read.
    fn recover(&mut self) -> Result<(), Stopped> {
        let reported = (self.quiet == 0).then_some(self.errors.len());
        if reported.is_some() {
            let (language, end) = (self.parser.language, self.parser.stack.end);
            let expected = self.parser.expected();
            let Token { terminal, span, fault, .. } = self.input.peek(0);
            self.errors.push(Error::syntax(
                language,
                (*terminal, span.clone()),
                fault.take(),
                end,
                expected,
            ));
        }
        let Self { parser, observer, errors, .. } = self;
        _ = parser.settle::<E>(&mut |production, top| {
            errors.extend(observer.reduce(production, top));
            Ok(None)
        });
        if let Some((error, depth)) = self.depth_for_error() {
            return self.shift_error(error, depth);
        }

        let mut repairs = Vec::new();
        let outcome = self.repair(&mut repairs);
        if let Some(at) = reported {
            self.errors[at].set_repairs(repairs);
        }
        outcome
    }

    /// Recovers with no help from the grammar, and lists what it assumed in `repairs`.
    fn repair(&mut self, repairs: &mut Vec<Repair>) -> Result<(), Stopped> {
        let Self { parser, input, insertions, counts, budget, cascade, .. } = self;
        let terminal_at = &mut |at| input.peek(at).terminal;
        let span = match cheapest_repair(parser, terminal_at, *insertions, counts, budget) {
            Some(edits) => match cascade.escape(parser, terminal_at, &edits) {
                Some(escape) => self.escape(escape),
                None => return edits.into_iter().try_for_each(|edit| self.apply(edit, repairs)),
            },
            None => self.skip()?,
        };
        repairs.push(Repair::Skip { span });
        Ok(())
    }

    /// The terminal `error` and the depth to pop to before it is read, if it can be.
    fn depth_for_error(&mut self) -> Option<(usize, usize)> {
        let parser = &mut self.parser;
        let (error, depth) = (parser.language.error_terminal?, parser.stack.depth);
        if parser.can_read(parser.top(), error) {
            return Some((error, depth));
        }
        let found = (parser.no_error_below..depth).rfind(|&depth| {
            let state = parser.branch_at(depth).state;
            matches!(parser.language.tables.action(state, error), Move::Shift(_))
        });
        parser.no_error_below = if found.is_some() { parser.no_error_below } else { depth };
        Some((error, found?))
    }

    /// Recovers as yacc does: pops, shifts `error`, and drops tokens until one can follow it.
    fn shift_error(&mut self, error: usize, depth: usize) -> Result<(), Stopped> {
        let (start, end) = (self.pop_to(depth), self.parser.stack.end);
        self.read(error, &(start..end))?;
        let resumed = loop {
            let terminal = self.input.peek(0).terminal;
            if self.parser.can_read(self.parser.top(), terminal) {
                break Ok(());
            } else if terminal == END {
                break Err(Stopped);
            }
            self.parser.stack.end = self.reject_next().end;
        };
        let end = self.parser.stack.end;
        self.errors.extend(self.observer.shift(error, None, start.min(end)..end));
        self.quiet = QUIET_TOKENS;
        resumed
    }

    fn apply(&mut self, edit: Edit, repairs: &mut Vec<Repair>) -> Result<(), Stopped> {
        let names = self.parser.language.names;
        match edit {
            Edit::Keep => self.shift_next()?,
            Edit::Delete => {
                let token = names.get(self.input.peek(0).terminal).unwrap_or(&"an invalid token");
                repairs.push(Repair::Delete { token, span: self.reject_next() });
            }
            Edit::Insert(terminal) => {
                let at = self.parser.stack.end;
                repairs.push(Repair::Insert { token: names[terminal], at });
                // Like an empty rule, it adds no white space at either end of a phrase.
                let next = self.input.peek(0).span.start;
                self.read(terminal, &(next..at))?;
                self.errors.extend(self.observer.shift(terminal, None, at..at));
            }
        }
        Ok(())
    }

    /// Returns what it dropped.
    fn escape(&mut self, Escape { dropped, depth }: Escape) -> Range<usize> {
        let mut end = self.parser.stack.end;
        for _ in 0..dropped {
            end = self.reject_next().end;
        }
        self.pop_to(depth).min(end)..end
    }

    /// Drops tokens, and symbols off the stack, until parsing can resume. Returns what it dropped.
    fn skip(&mut self) -> Result<Range<usize>, Stopped> {
        let top = self.parser.stack.depth;
        let (start, mut end) = (self.input.peek(0).span.start, self.parser.stack.end);
        loop {
            let at_end = self.input.peek(0).terminal == END;
            let lowest = if at_end { 0 } else { top.saturating_sub(MOST_POPPED) };
            let resumes = |&depth: &usize| self.resumes_on(self.parser.branch_at(depth));
            if let Some(depth) = (lowest..=top).rfind(resumes) {
                return Ok(self.pop_to(depth).min(start).min(end)..end);
            } else if at_end {
                return Err(Stopped);
            }
            end = self.reject_next().end;
        }
    }

    fn resumes_on(&mut self, mut branch: Branch) -> bool {
        if !self.parser.can_read(branch, self.input.peek(0).terminal) {
            return false;
        }
        let mut probe = self.parser.probe();
        for at in 0..SHIFTS_TO_GO_ON {
            match probe.read(&mut branch, self.input.peek(at).terminal, TRIAL_STEPS) {
                Move::Shift(_) => {}
                last => return last != Move::Reject,
            }
        }
        true
    }

    fn shift_next(&mut self) -> Result<(), Stopped> {
        let Token { terminal, span, value, .. } = self.input.take();
        self.read(terminal, &span).inspect_err(|_| self.observer.reject(terminal, span.clone()))?;
        self.errors.extend(self.observer.shift(terminal, value, span));
        self.quiet = self.quiet.saturating_sub(1);
        self.counts[terminal] += 1;
        self.budget.earn();
        self.cascade.note_token();
        Ok(())
    }

    fn read(&mut self, terminal: usize, span: &Range<usize>) -> Result<(), Stopped> {
        let Self { parser, observer, errors, .. } = self;
        let read = parser.read(terminal, span, &mut |production, top| {
            errors.extend(observer.reduce(production, top));
            Ok(None)
        });
        read.map_err(|too_deep| {
            self.errors.push(too_deep);
            Stopped
        })
    }

    fn reject_next(&mut self) -> Range<usize> {
        let Token { terminal, span, .. } = self.input.take();
        self.observer.reject(terminal, span.clone());
        span
    }

    /// Returns where the lowest symbol popped began, or else where the next token does.
    fn pop_to(&mut self, depth: usize) -> usize {
        let mut start = self.input.peek(0).span.start;
        while self.parser.stack.depth > depth {
            self.observer.pop(self.parser.stack.state);
            start = self.parser.pop();
        }
        start
    }
}
