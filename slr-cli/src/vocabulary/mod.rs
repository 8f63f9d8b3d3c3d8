//! How a grammar's tokens are written in its input.

mod patterns;
mod words;

use fastrand::Rng;
use slr_core::Terminal;

use crate::source::Span;
pub(crate) use patterns::Patterns;
pub(crate) use words::{Word, Words};

/// The white space that is skipped between words, and so may separate them.
pub(crate) const BLANKS: [&str; 4] = [" ", "\t", "\n", "\r"];

/// A token of the input; `None` for text that no token matches.
pub(crate) type Token = (Option<Terminal>, Span);

pub(crate) enum Vocabulary {
    /// yacc, BNF, and Rust with a lexer of its own.
    Words(Words),
    /// Rust with the built-in lexer.
    Patterns(Box<Patterns>),
}

impl Vocabulary {
    /// The tokens of what a person typed.
    pub(crate) fn tokenize(&self, text: &str) -> Vec<Token> {
        match self {
            Self::Words(words) => words.tokenize(text),
            Self::Patterns(patterns) => patterns.tokenize(text),
        }
    }

    /// How [`tokenize`](Self::tokenize) may differ from the real lexer.
    pub(crate) fn caveat(&self) -> Option<&'static str> {
        let scans = matches!(self, Self::Patterns(patterns) if patterns.scans());
        scans.then_some("`#[scan]` functions are not run, so their tokens end with their patterns")
    }

    /// Whether it is known what `terminal` looks like.
    pub(crate) fn can_spell(&self, terminal: Terminal) -> bool {
        match self {
            Self::Words(words) => words.get(terminal).is_some(),
            Self::Patterns(patterns) => patterns.can_spell(terminal),
        }
    }

    /// A text whose tokens are `terminals`, if one is found.
    pub(crate) fn spell(&self, terminals: &[Terminal], rng: &mut Rng) -> Option<String> {
        match self {
            Self::Words(words) => words.spell(terminals),
            Self::Patterns(patterns) => patterns.spell(terminals, rng),
        }
    }

    /// Whether `terminal` takes a sentence onto another line.
    pub(crate) fn breaks_line(&self, terminal: Terminal) -> bool {
        match self {
            Self::Words(words) => words.get(terminal).is_some_and(|word| word.text.contains('\n')),
            Self::Patterns(patterns) => patterns.breaks_line(terminal),
        }
    }
}
