//! Token patterns, and the DFA that finds the longest match among them.
//!
//! `Pattern → classes of characters → NFA → DFA → packed tables`
//!
//! ```
//! use slr_core::Terminal;
//! use slr_core::lexer::{Lexer, Pattern, Rule};
//!
//! let (plus, increment) = (Terminal::new(1), Terminal::new(2));
//! let rules = [
//!     Rule::new(Pattern::literal("+", false), Some(plus)),
//!     Rule::new(Pattern::literal("++", false), Some(increment)),
//! ];
//! let lexer = Lexer::new(&rules, 3)?;
//! assert_eq!(lexer.tokenize("+++?"), [(Some(increment), 0..2), (Some(plus), 2..3), (None, 3..4)]);
//! # Ok::<(), slr_core::lexer::TooLarge>(())
//! ```

mod alphabet;
mod dfa;
mod keywords;
mod nfa;
mod packed;
mod pattern;

use std::fmt;
use std::ops::Range;

pub use pattern::{Pattern, PatternError, Regex};
use slr_runtime::__private as runtime;
pub use slr_runtime::__private::ModeChange;

use crate::Terminal;
use dfa::Dfa;
use keywords::KeywordTable;
use packed::PackedLexer;

/// The most states that a lexer's DFA may have.
pub const MAX_DFA_STATES: usize = 20_000;
/// The most nodes that one pattern may have, once counted repetitions are written out.
pub const MAX_PATTERN_SIZE: usize = 20_000;

/// A token or a skip, in one mode.
///
/// The longest match wins. On a tie a literal beats any other pattern, and then the earlier rule.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rule {
    /// What it matches, which must not include the empty string.
    pub pattern: Pattern,
    /// The token that it yields; `None` to skip the text.
    pub terminal: Option<Terminal>,
    /// The mode that it belongs to. Lexing starts in mode 0.
    pub mode: usize,
    /// What a match does to the stack of modes.
    pub change: ModeChange,
    /// Whether a function of the user's extends each match.
    pub scans: bool,
}

impl Rule {
    /// A rule of mode 0 that does nothing but match.
    pub fn new(pattern: Pattern, terminal: Option<Terminal>) -> Self {
        Self { pattern, terminal, mode: 0, change: ModeChange::Stay, scans: false }
    }

    fn is_special(&self) -> bool {
        self.scans || self.change != ModeChange::Stay
    }
}

/// The DFA would have more than [`MAX_DFA_STATES`], or take as much work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TooLarge {
    /// The index of the rule that contributed most.
    pub rule: usize,
}

impl fmt::Display for TooLarge {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "the lexer's DFA grows too large (the limit is {MAX_DFA_STATES} states)")
    }
}

impl std::error::Error for TooLarge {}

/// A rule that can never win.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shadowed {
    /// Its index.
    pub rule: usize,
    /// The indices of the rules that win in its place; none if it matches nothing at all.
    pub winners: Vec<usize>,
}

/// A lexer for a list of rules.
#[derive(Clone, Debug)]
pub struct Lexer {
    packed: PackedLexer,
    shadowed: Vec<Shadowed>,
}

impl Lexer {
    /// Builds the lexer of a grammar that has this many `terminals`.
    ///
    /// # Errors
    ///
    /// If its DFA is too large.
    pub fn new(rules: &[Rule], terminals: usize) -> Result<Self, TooLarge> {
        let keywords = KeywordTable::extract(rules)?;
        let in_dfa = |rule| keywords.as_ref().is_none_or(|keywords| !keywords.holds(rule));
        let dfa = Dfa::new(rules, &in_dfa)?;
        let shadowed = dfa.shadowed((0..rules.len()).filter(|&rule| in_dfa(rule)));
        Ok(Self { packed: PackedLexer::new(rules, terminals, &dfa, keywords), shadowed })
    }

    /// The rules that can never win.
    pub fn shadowed(&self) -> &[Shadowed] {
        &self.shadowed
    }

    /// The tokens of `text`, with `None` for an invalid one. Scan functions are not run.
    #[inline] // So that the macro, which never calls it, does not compile the run-time lexer.
    pub fn tokenize(&self, text: &str) -> Vec<(Option<Terminal>, Range<usize>)> {
        use runtime::Source;
        let tables = self.view();
        let mut scratch = runtime::Scratch::new();
        let mut lexer = runtime::Lexer::new(&tables, text, &mut scratch);
        let tokens = std::iter::repeat_with(|| lexer.next_token(&mut runtime::NoParser));
        (tokens.take_while(|token| token.terminal != Terminal::END.index()))
            .map(|token| {
                let is_valid = token.terminal != tables.terminals;
                (is_valid.then(|| Terminal::new(token.terminal)), token.extent.span())
            })
            .collect()
    }

    #[doc(hidden)]
    pub fn view(&self) -> runtime::LexerTables<'_> {
        self.packed.view()
    }

    /// For each of the view's special rules, its index among all rules.
    #[doc(hidden)]
    pub fn special_rules(&self) -> &[usize] {
        &self.packed.special_indices
    }
}
