//! How a grammar's tokens are written in its input.

mod escapes;
mod patterns;
mod words;

use fastrand::Rng;
use slr_core::Terminal;

use crate::source::Span;
pub(crate) use escapes::escaped;
pub(crate) use patterns::Patterns;
pub(crate) use words::{Word, Words};

/// The white space that is skipped between words, and so may separate them.
pub(crate) const BLANKS: [&str; 4] = [" ", "\t", "\n", "\r"];

/// A token of the input; `None` for text that no token matches.
pub(crate) type Token = (Option<Terminal>, Span);

/// Whether the parser can take a terminal after these tokens. In all calls, they begin one input.
type CanTake<'a> = dyn FnMut(&[Token], Terminal) -> bool + 'a;

pub(crate) enum Vocabulary {
    /// yacc, BNF, and a grammar with its own lexer.
    Words(Words),
    /// The built-in lexer, which EBNF and LALRPOP are translated to as well.
    Patterns(Box<Patterns>),
}

impl Vocabulary {
    /// The tokens of what a person typed.
    pub(crate) fn tokenize(&self, text: &str, can_take: &mut CanTake<'_>) -> Vec<Token> {
        match self {
            Self::Words(words) => words.tokenize(text),
            Self::Patterns(patterns) => patterns.tokenize(text, can_take),
        }
    }

    /// Whether the input is bytes, which are written as [`escaped`] does.
    pub(crate) fn reads_bytes(&self) -> bool {
        matches!(self, Self::Patterns(patterns) if patterns.reads_bytes())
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
    pub(crate) fn spell(
        &self,
        terminals: &[Terminal],
        can_take: &mut CanTake<'_>,
        rng: &mut Rng,
    ) -> Option<String> {
        match self {
            Self::Words(words) => words.spell(terminals),
            Self::Patterns(patterns) => patterns.spell(terminals, can_take, rng),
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
