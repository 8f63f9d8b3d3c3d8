//! What the harness knows about a workload and its contenders.

use fastrand::Rng;

/// The name of the contender that the others are checked and measured against.
pub const BASELINE: &str = "hand-written";

/// The name of the contender whose ratio to each peer is reported.
pub const SUBJECT: &str = "slr-builtin";

/// A language, with the parsers that compete on it.
pub trait Workload: Sized + 'static {
    /// The name in filters.
    const NAME: &'static str;

    /// The name in the manual's tables.
    const TITLE: &'static str;

    /// The parsers, starting with the [`BASELINE`]. Every workload has the same, in one order.
    const CONTENDERS: &'static [Contender<Self>];

    /// What every contender builds.
    type Value<'input>: PartialEq;

    /// Writes a valid input of at least `bytes` bytes, and not much more.
    fn generate(rng: &mut Rng, bytes: usize) -> String;
}

/// One parser for the workload `W`.
pub struct Contender<W: Workload> {
    /// The name in filters.
    pub name: &'static str,
    /// Goes all the way from text to value, so set-up and lexing count. `None` is a rejection.
    pub parse: for<'input> fn(&'input str) -> Option<W::Value<'input>>,
}

impl<W: Workload> Contender<W> {
    /// The name in the manual's tables.
    pub fn title(&self) -> &'static str {
        match self.name {
            BASELINE => "Hand-written, with logos",
            "hand-scannerless" => "Hand-written, with no lexer",
            "lalrpop-tables" => "LALRPOP's tables, with logos",
            "lalrpop-ascent" => "LALRPOP's recursive ascent, with logos",
            "pomelo" => "pomelo, with logos",
            SUBJECT => "slr",
            "slr-logos" => "slr, with logos",
            name => name,
        }
    }

    /// Panics unless this contender accepts `input` and builds the same value as the baseline.
    pub fn check(&self, input: &str) {
        let parse = |contender: &Self| {
            (contender.parse)(input)
                .unwrap_or_else(|| panic!("{}: {} rejects the input", W::NAME, contender.name))
        };
        // `assert_eq!` would print two trees of megabytes.
        let agrees = parse(&W::CONTENDERS[0]) == parse(self);
        assert!(agrees, "{}: {} disagrees with {BASELINE}", W::NAME, self.name);
    }
}
