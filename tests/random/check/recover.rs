//! `recover`: its value, and every error.

use slr::{ErrorKind, Repair};
use slr_core::Terminal;

use super::Check;
use crate::reference::messages::Message;
use crate::reference::recovery;
use crate::reference::run::{Run, plain_tokens};
use crate::subject::Report;
use crate::value::without_lookahead;

impl Check<'_> {
    pub(super) fn recover(&mut self) {
        let (value, errors) = self.subject.recover(self.text);
        let errors: Vec<_> = errors.iter().map(Report::from).collect();
        assert!(errors.is_sorted_by_key(|error| error.span.start), "{errors:?}");
        // It asks more of forks than `parse` does, and so a long text can use up their allowance.
        let is_too_ambiguous = errors.iter().any(|it| it.kind == ErrorKind::TooAmbiguous);
        if is_too_ambiguous && self.text.split_whitespace().count() > 100 {
            return;
        }
        match self.subject.parse(self.text) {
            Ok(parsed) => assert_eq!((&value, &errors[..]), (&Some(parsed), &[][..])),
            Err(error) => self.first_error(&(&error).into(), &errors),
        }
        if self.case.draft.features.has_plain_words() {
            self.same_as_reference(value.as_deref(), &errors);
        }
        if let Some(run) = Run::new(self.case, self.text, false) {
            self.completion(&run, value.as_deref(), &errors);
        }
    }

    /// A mistake that begins earlier is listed before it.
    fn first_error(&self, parsed: &Report, errors: &[Report]) {
        let bare = |error: &Report| Report { repairs: Vec::new(), ..error.clone() };
        let is_mistake = |error: &Report| error.kind == ErrorKind::Mistake;
        if is_mistake(parsed) {
            let is_it = |it: &Report| (&it.span, &it.message) == (&parsed.span, &parsed.message);
            // Recovery may give up the host of an inlined one.
            let is_excused = self.is_inlined_mistake(parsed) && !errors.is_empty();
            assert!(is_excused || errors.iter().any(is_it), "{parsed:?} is not in {errors:?}");
        } else {
            let first = errors.iter().find(|error| !is_mistake(error));
            let mut first = bare(first.expect("an error of syntax"));
            // With the user's lexer it has made, for good, the reductions that need no lookahead.
            // Its stack then shows neither an item that lost a conflict nor a label that they end.
            let has_reduced_early = self.subject.push().is_some();
            let Report { expected, wanted, message, .. } = parsed.clone();
            if has_reduced_early && !self.case.keeps_language {
                first = Report { expected, wanted, message, ..first };
            } else if has_reduced_early && self.case.can_lose_a_label() {
                assert!(wanted.iter().all(|name| first.wanted.contains(name)), "{first:?}");
                first = Report { wanted, message, ..first };
            }
            assert_eq!(&first, parsed, "the first error");
        }
    }

    fn same_as_reference(&mut self, value: Option<&str>, errors: &[Report]) {
        let (case, tokens) = (self.case, plain_tokens(self.case, self.text));
        let repaired: Vec<_> = errors.iter().filter(|error| !error.repairs.is_empty()).collect();
        assert!(repaired.is_empty() || !case.definition.options.no_repair, "{errors:?}");
        let Some(mut outcome) = recovery::recover(case, tokens.clone(), &repaired) else { return };
        let wanted = outcome.value.as_deref();
        assert_eq!(value.map(without_lookahead), wanted.map(without_lookahead), "{errors:?}");

        let (mistakes, others): (Vec<_>, Vec<_>) =
            errors.iter().partition(|error| error.kind == ErrorKind::Mistake);
        let places: Vec<_> = others.iter().map(|error| &error.span).collect();
        assert_eq!(places, outcome.errors.iter().map(|error| &error.0).collect::<Vec<_>>());
        for (error, &(_, needs_repair)) in others.iter().zip(&outcome.errors) {
            assert!(needs_repair || error.repairs.is_empty(), "{error:?}");
        }

        let mistaken = tokens.iter().filter_map(|token| {
            Some((token.span.clone(), case.grammar().mistake(token.terminal?)?.to_owned()))
        });
        outcome.mistakes.extend(mistaken);
        let mut found: Vec<_> =
            mistakes.iter().map(|it| (it.span.clone(), it.message.clone())).collect();
        for list in [&mut found, &mut outcome.mistakes] {
            list.sort_by_key(|(span, message)| (span.start, span.end, message.clone()));
        }
        assert!(value.is_none() || found == outcome.mistakes, "{found:?} {:?}", outcome.mistakes);
        self.tally.resumptions += outcome.resumptions;
        self.tally.repairs += repaired.len();
    }

    /// Valid text that is cut off is finished at once, and not as a mistake.
    fn completion(&self, run: &Run<'_>, value: Option<&str>, errors: &[Report]) {
        let (case, features) = (self.case, self.case.draft.features);
        if !run.next.is_end() || features.errors || features.layout {
            return;
        }
        let is_sound = Message::after(case, &run.tokens).is_some_and(|message| message.is_sound);
        if is_sound && !run.readings.can_read(Terminal::END) {
            let is_insertion = |repair: &Repair| matches!(repair, Repair::Insert { .. });
            assert!(value.is_some() && errors.len() == 1, "{errors:?}");
            assert!(errors.iter().flat_map(|it| &it.repairs).all(is_insertion), "{errors:?}");
        }
    }
}
