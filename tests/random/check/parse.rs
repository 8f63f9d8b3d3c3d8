//! The entry points that stop at the first error.

use std::collections::BTreeSet;

use slr::{Error, ErrorKind};
use slr_core::{Action, Remark, Terminal};

use super::Check;
use crate::reference::Token;
use crate::reference::messages::Message;
use crate::reference::readings::{Mistake, Readings};
use crate::reference::run::Run;
use crate::subject::Report;
use crate::value::{with_actions, without_lookahead};

impl Check<'_> {
    pub(super) fn parse(&mut self, run: &Run<'_>) {
        let parsed = with_actions(|| self.subject.parse(self.text));
        match run.readings.after_token(&run.next).filter(|_| run.next.is_end()) {
            Some(accepted) => self.sentence(&accepted, parsed),
            None => self.rejection(run, &parsed.0.expect_err("parse")),
        }
    }

    pub(super) fn parse_prefix(&mut self, run: &Run<'_>) {
        let (parsed, actions) = with_actions(|| self.subject.parse_prefix(self.text));
        let goes_on = !run.next.is_end() && run.readings.after_token(&run.next).is_some();
        match run.readings.after_token(&Token::end(0)).filter(|_| !goes_on) {
            Some(accepted) => {
                parsed
                    .iter()
                    .for_each(|(_, end)| assert_eq!(*end, accepted.all[0].end(), "prefix"));
                let mut parsed = parsed.map(|parsed| parsed.0);
                // Layout at the end of a prefix knows where the text after it starts.
                if let Ok(value) = &mut parsed
                    && self.case.draft.features.layout
                    && !run.next.is_end()
                {
                    let wanted = accepted.all[0].value(self.case);
                    assert_eq!(without_lookahead(value), without_lookahead(&wanted));
                    *value = wanted;
                }
                self.sentence(&accepted, (parsed, actions));
            }
            None => self.rejection(run, &parsed.expect_err("parse_prefix")),
        }
    }

    pub(super) fn expected(&mut self, run: &Run<'_>) {
        let listed = self.subject.expected(self.text);
        if !run.next.is_end() {
            return self.rejection(run, &listed.expect_err("expected"));
        }
        match (listed, Message::after(self.case, &run.tokens)) {
            (Ok(listed), Some(message)) => {
                assert_eq!((true, listed), (message.is_sound, message.expected), "expected");
            }
            (Ok(listed), None) => self.readable(&run.readings, &listed),
            (Err(error), _) if error.kind() == ErrorKind::Mistake => self.rejection(run, &error),
            (Err(error), message) => assert!(!message.is_some_and(|it| it.is_sound), "{error}"),
        }
    }

    pub(super) fn trace(&mut self, run: &Run<'_>) {
        let trace = self.subject.trace(self.text);
        let accepted = run.readings.after_token(&run.next).filter(|_| run.next.is_end());
        let Some(winner) = accepted.map(|accepted| accepted.all[0].clone()) else {
            let error = trace.error().expect("an error in the trace");
            // The textbook's parser reduces nothing, and so no mistake, for a token that is wrong.
            return match error.kind() {
                ErrorKind::Mistake if error.span() != run.next.span || run.next.is_end() => {
                    self.rejection(run, error)
                }
                _ => self.stop(run, &error.into()),
            };
        };
        let found = trace.error().map(as_mistake);
        assert!(comes_first(found.as_ref(), &winner.mistakes), "{found:?} in the trace");
        if winner.mistakes.is_empty() {
            let printed = trace.to_string();
            let rows: Vec<_> = printed.lines().skip(1).collect();
            assert_eq!(rows.len(), winner.moves.len() + 1, "{printed}");
            for (row, step) in rows.iter().zip(&winner.moves) {
                let step = match step {
                    Action::Shift(state) => format!("shift {}", state.index()),
                    Action::Reduce(production) => format!("reduce {}:", production.index()),
                    _ => unreachable!(),
                };
                assert!(row.contains(&step), "{step} in\n{printed}");
            }
        }
    }

    /// `parsed` is the outcome for input that was `accepted`, with the actions that ran.
    pub(super) fn sentence(
        &mut self,
        accepted: &Readings<'_>,
        (parsed, actions): (Result<String, Error>, Vec<String>),
    ) {
        let winner = &accepted.all[0];
        let parsed = parsed.map_err(|error| as_mistake(&error));
        if !winner.mistakes.is_empty() {
            self.tally.mistakes += 1;
            return assert!(comes_first(parsed.as_ref().err(), &winner.mistakes), "{parsed:?}");
        }
        let (value, in_order) = with_actions(|| winner.value(self.case));
        assert_eq!((parsed, actions), (Ok(value), in_order));
        self.tally.sentences += 1;
    }

    /// `error` is for input that stops at `run.next`, unless it has a mistake before that. While
    /// readings race, that may not have come to light.
    fn rejection(&mut self, run: &Run<'_>, error: &Error) {
        match run.first_mistake() {
            _ if self.is_inlined_mistake(&error.into())
                && error.span().end <= run.next.span.start =>
            {
                assert!(
                    !Message::after(self.case, &run.tokens).is_some_and(|it| it.is_sound),
                    "{error}"
                );
            }
            // The end, or a mistaken token that a rule names, is a lookahead like any other.
            _ if run.mistakes_with_next().first() == Some(&as_mistake(error)) => {}
            Some(mistake) if !run.may_be_racing() || as_mistake(error) == mistake => {
                assert_eq!(as_mistake(error), mistake);
            }
            _ => self.stop(run, &error.into()),
        }
    }

    /// Such a mistake may be reported before the reduction that the references find it in.
    pub(super) fn is_inlined_mistake(&self, error: &Report) -> bool {
        self.case.grammar().productions().any(|(_, production)| {
            let is_part = |mistake: &Remark| mistake.symbols.len() < production.rhs.len();
            production.mistakes.iter().any(|it| it.text == error.message && is_part(it))
        })
    }

    /// `error` is for `run.next`.
    pub(super) fn stop(&mut self, run: &Run<'_>, error: &Report) {
        let kind = match run.next.terminal {
            None => ErrorKind::InvalidToken,
            Some(Terminal::END) => ErrorKind::UnexpectedEnd,
            Some(mistaken) if self.case.is_flaw(mistaken) => ErrorKind::Mistake,
            Some(_) => ErrorKind::UnexpectedToken,
        };
        assert_eq!((error.kind, &error.span), (kind, &run.next.span), "{error:?}");
        if kind == ErrorKind::Mistake {
            return;
        }
        self.readable(&run.readings, &error.expected);
        let Some(message) = Message::after(self.case, &run.tokens) else { return };
        if !message.is_sound {
            // More text would take the place of the layout at the end, or make `>` into `>>`.
            let features = self.case.draft.features;
            let may_change = features.layout || features.contextual && self.text.ends_with('>');
            let is_final = kind == ErrorKind::UnexpectedEnd && !may_change;
            return assert!(!(is_final && error.is_incomplete), "{error:?}");
        }
        assert_eq!(error.expected, message.expected, "{error:?}");
        if run.has_reduced_early && self.case.can_lose_a_label() {
            assert!(message.wanted.iter().all(|name| error.wanted.contains(name)), "{error:?}");
        } else {
            assert_eq!(error.wanted, message.wanted, "{error:?}");
        }
        assert!(error.is_incomplete || kind != ErrorKind::UnexpectedEnd, "{error:?}");
        match &error.first_note {
            Some(note) => {
                assert!(message.openers.contains(note), "{error:?} {:?}", message.openers)
            }
            None => assert_eq!(message.openers, [], "no note in {error:?}"),
        }
        self.tally.labelled += usize::from(error.wanted != error.expected);
        self.tally.notes += usize::from(error.first_note.is_some());
    }

    /// What the table can read is `listed`, but for what only flaws could use.
    pub(super) fn readable(&self, readings: &Readings<'_>, listed: &[&str]) {
        let (case, features) = (self.case, self.case.draft.features);
        let readable =
            case.grammar().terminals().filter(|&it| !case.is_flaw(it) && readings.can_read(it));
        let readable: BTreeSet<_> = readable.map(|terminal| case.name(terminal)).collect();
        if features.errors || features.mistakes {
            assert!(listed.iter().all(|name| readable.contains(name)), "{listed:?} {readable:?}");
        } else {
            assert_eq!(listed, Vec::from_iter(readable));
        }
    }
}

/// Whether `found` is the first of `mistakes` to be reduced, or one that stands before that.
fn comes_first(found: Option<&Mistake>, mistakes: &[Mistake]) -> bool {
    let is_earlier = |it: &Mistake| mistakes.contains(it) && it.0.end <= mistakes[0].0.start;
    found == mistakes.first() || found.is_some_and(is_earlier)
}

/// Any other kind of error has its kind in place of a message.
pub(super) fn as_mistake(error: &Error) -> Mistake {
    match error.kind() {
        ErrorKind::Mistake => (error.span(), error.message()),
        kind => (error.span(), format!("{kind:?}")),
    }
}
