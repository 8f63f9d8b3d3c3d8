//! Recovery by `error` alternatives. Which repair is best is a matter of taste, so where one is
//! called for, this makes the one that was reported.

use std::collections::VecDeque;
use std::ops::Range;

use slr::Repair;

use super::Token;
use super::readings::{Content, Mistake, Phrase, Readings, cover};
use crate::case::Case;
use crate::subject::Report;
use crate::value;

/// Errors go unlisted until so many tokens have been read after `error`.
const QUIET_TOKENS: usize = 3;

#[derive(Default)]
pub(crate) struct Outcome {
    pub(crate) value: Option<String>,
    /// Where each listed error of syntax is, and whether it is repaired.
    pub(crate) errors: Vec<(Range<usize>, bool)>,
    pub(crate) mistakes: Vec<Mistake>,
    /// How often `error` was read.
    pub(crate) resumptions: usize,
}

struct Recovery<'a> {
    case: &'a Case,
    readings: Readings<'a>,
    /// The end of the input is last.
    input: VecDeque<Token>,
    quiet: usize,
    outcome: Outcome,
}

/// `reported` are the errors that have repairs. `None` where the manual leaves the outcome open.
pub(crate) fn recover(case: &Case, tokens: Vec<Token>, reported: &[&Report]) -> Option<Outcome> {
    let end = Token::end(tokens.last().map_or(0, |last| last.span.end));
    let (readings, input) = (Readings::new(case), tokens.into_iter().chain([end]).collect());
    let mut parser = Recovery { case, readings, input, quiet: 0, outcome: Outcome::default() };
    let mut reported = reported.iter();
    loop {
        let next = parser.input[0].clone();
        if parser.readings.is_swamped() {
            return None;
        } else if parser.shift() {
            if next.is_end() {
                parser.outcome.value = Some(parser.readings.all[0].value(case));
                break;
            }
            continue;
        }
        match &mut parser.readings.all[..] {
            [only] => only.settle(case),
            _ if case.grammar().error_terminal().is_some() => return None,
            _ => {}
        }
        let (is_quiet, has_resumed) = (parser.quiet > 0, parser.resume());
        let is_mistaken = next.terminal.is_some_and(|terminal| case.is_flaw(terminal));
        if !is_mistaken && (!has_resumed || !is_quiet) {
            parser.outcome.errors.push((next.span.clone(), !has_resumed));
        }
        if has_resumed {
            continue;
        }
        match reported.next() {
            Some(error) => parser.repair(&error.repairs)?,
            None if parser.readings.all.len() > 1 => return None,
            None => break,
        }
    }
    parser.outcome.mistakes.append(&mut parser.readings.all[0].mistakes);
    Some(parser.outcome)
}

impl Recovery<'_> {
    /// Reads the next token if it can be read.
    fn shift(&mut self) -> bool {
        let Some(after) = self.readings.after_token(&self.input[0]) else { return false };
        (self.readings, self.quiet) = (after, self.quiet.saturating_sub(1));
        self.input.pop_front();
        true
    }

    /// Gets past the next token by `error`, or else changes nothing.
    fn resume(&mut self) -> bool {
        let Some(error) = self.case.grammar().error_terminal() else { return false };
        let (mut readings, mut given_up) = (self.readings.clone(), Vec::new());
        if !readings.can_read(error) {
            while let Some(phrase) = readings.all[0].pop() {
                given_up.insert(0, phrase);
                if readings.all[0].shifts(self.case, error) {
                    break;
                }
            }
            if !readings.all[0].shifts(self.case, error) {
                return false;
            }
        }
        for (dropped, next) in self.input.iter().enumerate() {
            let (text, end) = (cover(&given_up), readings.all[0].end());
            let value =
                value::recovered(text.clone().unwrap_or(end..end), self.input[0].span.clone());
            let after = readings.after(error, Phrase::leaf(text, Content::Recovered(value)));
            if let Some(after) = after.filter(|after| after.after_token(next).is_some()) {
                (self.readings, self.quiet) = (after, QUIET_TOKENS);
                self.input.drain(..dropped);
                self.outcome.resumptions += 1;
                return true;
            }
            given_up.push(Phrase::token(error, &next.span).into());
        }
        false
    }

    /// Reads up to each change, and makes it. It does not say which symbols skipping popped.
    fn repair(&mut self, repairs: &[Repair]) -> Option<()> {
        for repair in repairs {
            if self.readings.is_swamped() {
                return None;
            }
            let at = match repair {
                Repair::Insert { at, .. } => *at,
                Repair::Delete { span, .. } => span.start,
                _ => return None,
            };
            while !self.input[0].is_end() && self.input[0].span.start < at {
                assert!(self.shift(), "the tokens before {repair:?} cannot be read");
            }
            if let Repair::Insert { token, .. } = repair {
                let terminal =
                    self.case.grammar().terminals().find(|&it| self.case.name(it) == *token);
                let start = Some(self.input[0].span.start);
                let inserted = Phrase { start, ..Phrase::token(terminal?, &(at..at)) };
                let after = self.readings.after(terminal?, inserted);
                self.readings = after.unwrap_or_else(|| panic!("{repair:?} cannot be read"));
                assert_eq!(at, self.readings.all[0].end(), "{repair:?} follows the last token");
            } else {
                assert_eq!(self.input.pop_front()?.span.start, at, "{repair:?}");
            }
        }
        (!self.readings.is_swamped()).then_some(())
    }
}
