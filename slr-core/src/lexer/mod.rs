//! Token patterns, and the DFA that finds the longest match among them.
//!
//! `Pattern → NFA → classes of characters → DFA → packed tables`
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
mod findings;
mod keywords;
mod nfa;
mod packed;
mod pattern;
mod rows;
mod subsets;
#[cfg(feature = "regex")]
mod syntax;
mod term;

#[cfg(not(feature = "regex"))]
mod syntax {
    pub(super) fn parse(_: &str, _: &super::Dialect) -> Result<super::term::Term, String> {
        Err("slr was built without its `regex` feature".to_owned())
    }

    pub(super) fn names_in(_: &str) -> Result<Vec<String>, String> {
        Ok(Vec::new())
    }
}

use std::fmt;
use std::ops::Range;

#[doc(hidden)]
pub use pattern::Dialect;
pub use pattern::{Pattern, PatternError, Regex};
use slr_runtime::__private as runtime;

use crate::Terminal;
use dfa::Dfa;
use keywords::KeywordTable;
use packed::PackedLexer;

/// The most states that a lexer's DFA may have.
pub const MAX_DFA_STATES: usize = 20_000;
/// The most nodes that one pattern may have, once counted repetitions are written out.
pub const MAX_PATTERN_SIZE: usize = 20_000;

/// What a match does to the stack of modes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ModeChange {
    /// Nothing.
    #[default]
    Stay,
    /// It enters this mode.
    Push(usize),
    /// It returns to the mode before.
    Pop,
}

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
    /// Whether a match leaves its mode before `change` enters another.
    #[doc(hidden)]
    pub replaces_mode: bool,
    /// For a token: whether it matches only where the parser can take it.
    #[doc(hidden)]
    pub is_contextual: bool,
    /// For a skip: whether [`Layout`] ignores the line breaks in it.
    #[doc(hidden)]
    pub continues_line: bool,
    /// For a skip: the number of its action.
    #[doc(hidden)]
    pub action: Option<usize>,
}

impl Rule {
    /// A rule of mode 0 that does nothing but match.
    pub fn new(pattern: Pattern, terminal: Option<Terminal>) -> Self {
        Self {
            pattern,
            terminal,
            mode: 0,
            change: ModeChange::Stay,
            scans: false,
            replaces_mode: false,
            is_contextual: false,
            continues_line: false,
            action: None,
        }
    }

    fn is_special(&self) -> bool {
        self.scans
            || self.change != ModeChange::Stay
            || self.continues_line
            || self.action.is_some()
    }

    fn is_literal(&self) -> bool {
        self.pattern.as_byte_literal().is_some()
    }
}

/// What holds for a whole lexer.
#[derive(Clone, Debug, Default)]
#[doc(hidden)]
pub struct Options {
    /// Whether it reads bytes, and not text.
    pub bytes: bool,
    /// The tokens that stand for line structure.
    pub layout: Option<Layout>,
}

/// The tokens that stand for line structure.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Layout {
    /// What ends a line.
    pub newline: Terminal,
    /// Whether that comes only where the parser can take it.
    pub is_contextual: bool,
    /// What opens and what closes a level, unless indentation is ignored.
    pub indentation: Option<(Terminal, Terminal)>,
    /// The opening and closing tokens between which there is no layout.
    pub brackets: Vec<(Terminal, Terminal)>,
}

/// A token of the input and its span, with `None` for an invalid one.
pub type Token = (Option<Terminal>, Range<usize>);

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
    options: Options,
}

impl Lexer {
    /// Builds the lexer of a grammar that has this many `terminals`.
    ///
    /// # Errors
    ///
    /// If its DFA is too large.
    pub fn new(rules: &[Rule], terminals: usize) -> Result<Self, TooLarge> {
        Self::with_options(rules, terminals, &Options::default())
    }

    /// [`new`](Self::new), for bytes or with layout.
    ///
    /// # Errors
    ///
    /// If its DFA is too large.
    #[doc(hidden)]
    pub fn with_options(
        rules: &[Rule],
        terminals: usize,
        options: &Options,
    ) -> Result<Self, TooLarge> {
        let keywords = KeywordTable::extract(rules, options)?;
        let in_dfa = |rule| keywords.as_ref().is_none_or(|keywords| !keywords.holds(rule));
        let dfa = Dfa::new(rules, options, &in_dfa)?;
        let shadowed = dfa.shadowed(rules, (0..rules.len()).filter(|&rule| in_dfa(rule)));
        let packed = PackedLexer::new(rules, terminals, options, &dfa, keywords);
        Ok(Self { packed, shadowed, options: options.clone() })
    }

    /// What it was built with.
    #[doc(hidden)]
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The rules that can never win.
    pub fn shadowed(&self) -> &[Shadowed] {
        &self.shadowed
    }

    /// The tokens of `text`, for a parser that can take any. Scan functions are not run.
    #[inline] // So that the macro, which never calls it, does not compile the run-time lexer.
    pub fn tokenize(&self, text: &str) -> Vec<Token> {
        self.tokenize_for(text.as_bytes(), |_, _| true)
    }

    /// The tokens of `text`, for a parser of which `can_take` says whether it can take a terminal
    /// after the tokens so far.
    #[doc(hidden)]
    pub fn tokenize_for(
        &self,
        text: &[u8],
        can_take: impl FnMut(&[Token], Terminal) -> bool,
    ) -> Vec<Token> {
        use runtime::Source;
        let (tables, mut scratch) = (self.view(), runtime::Scratch::default());
        let mut lexer = runtime::Lexer::new(&tables, text, &mut scratch);
        let mut reader = Reader { tokens: Vec::new(), can_take };
        loop {
            let runtime::Token { terminal, extent, .. } = lexer.next_token(&mut reader);
            if terminal == Terminal::END.index() {
                return reader.tokens;
            }
            let terminal = (terminal != tables.terminals).then(|| Terminal::new(terminal));
            reader.tokens.push((terminal, extent.span()));
        }
    }

    #[doc(hidden)]
    pub fn view(&self) -> runtime::LexerTables<'_> {
        self.packed.view()
    }

    /// For each of the view's special rules, its index among all rules.
    #[doc(hidden)]
    pub fn special_rules(&self) -> &[usize] {
        &self.packed.findings.special_indices
    }
}

struct Reader<F> {
    tokens: Vec<Token>,
    can_take: F,
}

impl<F: FnMut(&[Token], Terminal) -> bool> runtime::Context for Reader<F> {
    fn can_take(&mut self, terminal: usize) -> bool {
        (self.can_take)(&self.tokens, Terminal::new(terminal))
    }

    fn keeps_skipped(&self) -> bool {
        false
    }

    fn skipped(&mut self, _: Option<usize>, _: Range<usize>) {}
}
