//! A batch of random grammars that go through the macro, where value stacks, trails and positions
//! are. After a change to how they are drawn, `SLR_OVERWRITE=1` makes the test renew `batch.rs`.

use fastrand::Rng;

use super::Subject;
use crate::case::Case;
use crate::draft::{Conflicts, Features};

/// Adds a `Compiled` for the `SParser` in its module.
macro_rules! subject {
    (text) => {
        subject!(|text| text, {
            fn tree(&self, text: &str) -> Option<Tree> {
                Some(SParser::tree(text).into())
            }
        });
    };
    (bytes) => {
        subject!(|text| text.as_bytes(), {
            fn tree(&self, text: &str) -> Option<Tree> {
                Some(SParser::tree(text.as_bytes()).into())
            }
        });
    };
    (words) => {
        subject!(|text| words(text).map(|(word, span)| (Word(word), span)), {
            fn push(&self) -> Option<Box<dyn Push>> {
                Some(Box::new(Pushing(SParser::push())))
            }
        });

        struct Pushing(slr::Push<'static, SParser>);

        impl Push for Pushing {
            fn feed(&mut self, (word, span): Placed<'static>) -> Result<(), Error> {
                self.0.feed(Word(word), span)
            }

            fn expected(&self) -> Vec<&'static str> {
                self.0.expected()
            }

            fn finish(self: Box<Self>) -> Result<String, Error> {
                self.0.finish().map(|value| value.text())
            }
        }
    };
    (|$text:ident| $input:expr, { $($more:tt)* }) => {
        pub(super) struct Compiled;

        impl Subject for Compiled {
            fn describe(&self) -> String {
                module_path!().to_owned()
            }

            fn parse(&self, $text: &str) -> Result<String, Error> {
                SParser::parse($input).map(|value| value.text())
            }

            fn parse_prefix(&self, $text: &str) -> Result<(String, usize), Error> {
                SParser::parse_prefix($input).map(|(value, end)| (value.text(), end))
            }

            fn expected(&self, $text: &str) -> Result<Vec<&'static str>, Error> {
                SParser::expected($input)
            }

            fn recover(&self, $text: &str) -> (Option<String>, Vec<Error>) {
                let (value, errors) = SParser::recover($input);
                (value.map(|value| value.text()), errors)
            }

            fn trace(&self, $text: &str) -> Trace {
                SParser::trace($input)
            }

            $($more)*
        }
    };
}

#[rustfmt::skip]
#[allow(deprecated, reason = "some of its forks settle nothing")]
#[allow(clippy::all, reason = "it is written by a program")]
#[path = "batch.rs"]
mod batch;

/// What the modules of the batch use.
mod prelude {
    pub(super) use slr::{Error, Trace};

    pub(super) use crate::subject::{Placed, Push, Subject, Tree, words};
    pub(super) use crate::value::{Show, Value, join, node, token};

    pub(crate) struct Word<'a>(pub(crate) &'a str);
}

const GRAMMARS: u64 = 12;

/// Each grammar of the batch, and its parser.
pub(crate) fn compiled() -> impl Iterator<Item = (Case, &'static dyn Subject)> {
    let is_renewing = std::env::var_os("SLR_OVERWRITE").is_some();
    let count = if is_renewing { GRAMMARS * crate::scale() } else { batch::ALL.len() as u64 };
    let cases: Vec<_> = (0..count).map(draw).collect();
    let source = source(&cases);
    if is_renewing {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/random/subject/batch.rs");
        std::fs::write(path, &source).unwrap();
    }
    let is_in_step = source.lines().eq(include_str!("batch.rs").lines());
    assert!(is_in_step, "batch.rs is stale: run this with SLR_OVERWRITE=1, and then again");
    cases.into_iter().zip(batch::ALL.iter().copied())
}

/// Most have `error`, and every third has a tail.
fn draw(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let mut features = Features { errors: seed % 4 != 3, ..Features::draw(rng) };
    if seed.is_multiple_of(2) {
        features = Features { contextual: false, layout: false, modes: false, ..features };
    }
    if features.conflicts == Conflicts::None {
        features.conflicts = Conflicts::Declared;
    }
    let is_fit = |case: &Case| case.has_tail() == seed.is_multiple_of(3) && case.has_idle_unit();
    std::iter::repeat_with(|| Case::draw(rng, features)).find(is_fit).unwrap()
}

fn source(cases: &[Case]) -> String {
    let mut out = String::from("//! Written by `compiled.rs`. Do not edit it.\n");
    for (at, Case { draft, .. }) in cases.iter().enumerate() {
        let (grammar, kind) = match draft.features {
            _ if at % 4 == 2 => (draft.text_for_words(), "words"),
            Features { bytes: true, .. } => (draft.text(), "bytes"),
            _ => (draft.text(), "text"),
        };
        let grammar = grammar.replace('\n', "\n        ");
        out += &format!(
            "\nmod g{at} {{\n    use super::super::prelude::*;\n\n    subject!({kind});\n"
        );
        out += &format!("    slr::slr_grammar! {{\n        {grammar}\n    }}\n}}\n");
    }
    let all: String = (0..cases.len()).map(|at| format!("    &g{at}::Compiled,\n")).collect();
    format!("{out}\npub(super) const ALL: &[&dyn super::Subject] = &[\n{all}];\n")
}
