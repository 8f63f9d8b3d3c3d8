//! Push parsing, which goes on after a token that it rejects.

use slr::{Error, ErrorKind};

use super::Check;
use super::parse::as_mistake;
use crate::reference::Token;
use crate::reference::messages::Message;
use crate::reference::run::{Run, plain_tokens};
use crate::subject::words;
use crate::value::with_actions;

impl Check<'_> {
    pub(super) fn push(&mut self) {
        let Some(mut parser) = self.subject.push() else { return };
        let (case, mut actions) = (self.case, Vec::new());
        let mut run = Run { has_reduced_early: true, ..Run::before_any_token(case) };
        for (word, token) in words(self.text.to_owned().leak()).zip(plain_tokens(case, self.text)) {
            // The answer is found in another way once it has been asked for.
            if word.1.start % 3 == 0 {
                self.listed(&run, &parser.expected());
            }
            let (fed, ran) = with_actions(|| parser.feed(word));
            actions.extend(ran);
            let is_mistaken = token.terminal.is_some_and(|terminal| case.is_flaw(terminal));
            let Some(after) = run.readings.after_token(&token).filter(|_| !is_mistaken) else {
                run.next = token;
                self.stop(&run, &(&fed.expect_err("feed")).into());
                continue;
            };
            run.read(token, after);
            if run.readings.is_swamped() {
                return;
            } else if let Err(error) = fed {
                assert_eq!(Some(as_mistake(&error)), run.first_mistake(), "feed");
                let finished = parser.finish().as_ref().map_err(Error::kind).err();
                return assert_eq!(finished, Some(ErrorKind::Mistake));
            }
        }
        let (finished, ran) = with_actions(|| parser.finish());
        run.next = Token::end(run.readings.all[0].end());
        match run.readings.after_token(&run.next) {
            Some(accepted) => self.sentence(&accepted, (finished, [actions, ran].concat())),
            None => self.stop(&run, &(&finished.expect_err("finish")).into()),
        }
    }

    fn listed(&self, run: &Run<'_>, listed: &[&str]) {
        self.readable(&run.readings, listed);
        let message = Message::after(self.case, &run.tokens);
        if let Some(message) = message.filter(|message| message.is_sound) {
            assert_eq!(listed, message.expected, "after {} tokens", run.tokens.len());
        }
    }
}
