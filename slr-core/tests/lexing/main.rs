//! What the lexer does beyond plain longest match, each part against an oracle of its own.

#![cfg(feature = "regex")]

#[path = "../common/mod.rs"]
mod common;
mod contextual;
mod hostile;
mod layout;
mod patterns;

use std::ops::Range;

use slr_core::Terminal;
use slr_core::lexer::{Pattern, Rule};
use slr_runtime::__private::Context;

/// The rule for `terminal`, or with 0 a skip.
fn rule(terminal: usize, source: &str) -> Rule {
    Rule::new(Pattern::parse(source).unwrap(), (terminal > 0).then(|| Terminal::new(terminal)))
}

fn contextual(terminal: usize, source: &str) -> Rule {
    let mut rule = rule(terminal, source);
    rule.is_contextual = true;
    rule
}

/// A parser that can take what this function says.
struct Taking<F>(F);

impl<F: FnMut(usize) -> bool> Context for Taking<F> {
    fn can_take(&mut self, terminal: usize) -> bool {
        self.0(terminal)
    }

    fn keeps_skipped(&self) -> bool {
        false
    }

    fn skipped(&mut self, _: Option<usize>, _: Range<usize>) {}
}
