//! Compares each entry point with the references, and with the others.

mod parse;
mod push;
mod recover;
mod tree;

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::case::Case;
use crate::reference::run::Run;
use crate::subject::Subject;
use crate::value;

/// How often the checks met each thing, so that a test can see that it tests something.
#[derive(Debug, Default)]
pub(crate) struct Tally {
    pub(crate) sentences: usize,
    pub(crate) races: usize,
    pub(crate) mistakes: usize,
    pub(crate) labelled: usize,
    pub(crate) notes: usize,
    pub(crate) resumptions: usize,
    pub(crate) repairs: usize,
}

/// One parser on one text.
struct Check<'a> {
    case: &'a Case,
    subject: &'a dyn Subject,
    text: &'a str,
    tally: &'a mut Tally,
}

pub(crate) fn everything(case: &Case, subject: &dyn Subject, text: &str, tally: &mut Tally) {
    let mut check = Check { case, subject, text, tally };
    let checked = catch_unwind(AssertUnwindSafe(|| {
        if let Some(run) = Run::new(case, text, false) {
            check.tally.races += usize::from(run.last_race.is_some());
            check.parse(&run);
            check.parse_prefix(&run);
            check.trace(&run);
        }
        Run::new(case, text, true).inspect(|run| check.expected(run));
        check.push();
        check.recover();
        check.tree();
        assert_eq!(value::alive(), 0, "values that were not dropped just once");
    }));
    assert!(checked.is_ok(), "{} on {text:?}, with\n{}", subject.describe(), case.draft.text());
}
