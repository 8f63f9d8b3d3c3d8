//! What a token looks like: a literal, or a regular expression.

use std::collections::HashMap;
use std::fmt;
use std::sync::OnceLock;

use super::term::Term;
use super::{MAX_PATTERN_SIZE, syntax};

/// A regular expression over characters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Regex {
    /// One character from these inclusive ranges, which are sorted and apart.
    Class(Vec<(char, char)>),
    /// Each in turn. With none, the empty string.
    Sequence(Vec<Regex>),
    /// Any one of them.
    Choice(Vec<Regex>),
    /// One thing, several times.
    Repeat {
        /// What is repeated.
        inner: Box<Regex>,
        /// The fewest times.
        min: u32,
        /// The most times, if there is a bound.
        max: Option<u32>,
        /// Whether it prefers fewer times, as `*?` does.
        lazy: bool,
    },
}

impl Regex {
    /// Whether it matches the empty string.
    pub fn matches_empty(&self) -> bool {
        match self {
            Self::Class(_) => false,
            Self::Sequence(parts) => parts.iter().all(Self::matches_empty),
            Self::Choice(parts) => parts.iter().any(Self::matches_empty),
            Self::Repeat { inner, min, .. } => *min == 0 || inner.matches_empty(),
        }
    }
}

/// What the regular expressions of one lexer have in common.
#[derive(Clone, Debug, Default)]
pub struct Dialect {
    /// Whether they mean what they do in `regex::bytes`, and so may match what is not UTF-8.
    pub bytes: bool,
    /// By name: the regular expression that `(?&NAME)` stands for.
    pub named: HashMap<String, String>,
}

/// What a [`Rule`](super::Rule) matches.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub(super) term: Term,
    regex: OnceLock<Regex>,
    literal: Option<Vec<u8>>,
    pub(super) ignore_case: bool,
}

impl Pattern {
    /// Exactly `text`, or with `ignore_case`, `text` in any ASCII case.
    pub fn literal(text: &str, ignore_case: bool) -> Self {
        Self::byte_literal(text.as_bytes(), ignore_case)
    }

    /// The same for a lexer of bytes.
    #[doc(hidden)]
    pub fn byte_literal(text: &[u8], ignore_case: bool) -> Self {
        let (term, literal) = (Term::literal(text, ignore_case), Some(text.to_owned()));
        Self { term, regex: OnceLock::new(), literal, ignore_case }
    }

    /// A regular expression in the syntax of the `regex` crate, without `$` or word boundaries. A
    /// branch may begin with `^`, and end with `(?=X)` or `(?!X)`, where X matches one character.
    ///
    /// It matches as much as it can. Only a branch that has a lazy repetition stops where that
    /// crate would, so that `/\*.*?\*/` ends at the first `*/`. For this, each choice that holds a
    /// lazy repetition is multiplied out into branches, unless the choice is itself repeated.
    ///
    /// # Errors
    ///
    /// If it is malformed or too large, or this crate was built without its `regex` feature.
    pub fn parse(source: &str) -> Result<Self, PatternError> {
        Self::parse_in(source, &Dialect::default())
    }

    /// [`parse`](Self::parse), for bytes or with named patterns.
    ///
    /// # Errors
    ///
    /// Also if a name is unknown, or stands for a pattern that holds itself.
    #[doc(hidden)]
    pub fn parse_in(source: &str, dialect: &Dialect) -> Result<Self, PatternError> {
        let term = syntax::parse(source, dialect).map_err(PatternError)?;
        if term.measure().1 > MAX_PATTERN_SIZE {
            return Err(PatternError(format!(
                "with its repetitions written out, it has more than {MAX_PATTERN_SIZE} parts"
            )));
        }
        Ok(Self { term, regex: OnceLock::new(), literal: None, ignore_case: false })
    }

    /// The names that a regular expression uses as `(?&NAME)`.
    ///
    /// # Errors
    ///
    /// If it is malformed.
    #[doc(hidden)]
    pub fn names_in(source: &str) -> Result<Vec<String>, PatternError> {
        syntax::names_in(source).map_err(PatternError)
    }

    /// What it matches, without its anchors and lookahead.
    pub fn regex(&self) -> &Regex {
        self.regex.get_or_init(|| self.term.to_regex())
    }

    /// The character that stands for `byte` in a [`Regex`]: itself if it is ASCII, and otherwise
    /// U+10FF00 plus the byte, which is for private use.
    #[doc(hidden)]
    pub fn stand_in(byte: u8) -> char {
        let base = if byte.is_ascii() { 0 } else { 0x10_ff00 };
        char::from_u32(base + u32::from(byte)).unwrap_or_default()
    }

    /// Whether it can match the empty string.
    pub fn matches_empty(&self) -> bool {
        self.term.matches_empty()
    }

    /// Its text, if it is a literal that is UTF-8.
    pub fn as_literal(&self) -> Option<&str> {
        str::from_utf8(self.as_byte_literal()?).ok()
    }

    /// Its bytes, if it is a literal.
    #[doc(hidden)]
    pub fn as_byte_literal(&self) -> Option<&[u8]> {
        self.literal.as_deref()
    }
}

/// Why a regular expression cannot be used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PatternError(String);

impl fmt::Display for PatternError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for PatternError {}
