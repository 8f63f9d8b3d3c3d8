//! What a token looks like: a literal, or a regular expression.

use std::fmt;

use super::MAX_PATTERN_SIZE;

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

    /// Calls `visit` on it and on all its parts.
    pub(super) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match self {
            Self::Class(_) => {}
            Self::Sequence(parts) | Self::Choice(parts) => parts.iter().for_each(|p| p.walk(visit)),
            Self::Repeat { inner, .. } => inner.walk(visit),
        }
    }

    fn text(text: &str, ignore_case: bool) -> Self {
        let class = |character: char| {
            let (upper, lower) = (character.to_ascii_uppercase(), character.to_ascii_lowercase());
            let both = ignore_case && upper != lower;
            Self::Class(if both {
                vec![(upper, upper), (lower, lower)]
            } else {
                vec![(character, character)]
            })
        };
        Self::Sequence(text.chars().map(class).collect())
    }
}

/// What a [`Rule`](super::Rule) matches.
#[derive(Clone, Debug)]
pub struct Pattern {
    regex: Regex,
    literal: Option<String>,
    pub(super) ignore_case: bool,
}

impl Pattern {
    /// Exactly `text`, or with `ignore_case`, `text` in any ASCII case.
    pub fn literal(text: &str, ignore_case: bool) -> Self {
        Self { regex: Regex::text(text, ignore_case), literal: Some(text.to_owned()), ignore_case }
    }

    /// A regular expression in the syntax of the `regex` crate, without anchors or word boundaries.
    ///
    /// It matches as much as it can. Only if it has a lazy repetition does it stop where that crate
    /// would, so that `/\*.*?\*/` ends at the first `*/`.
    ///
    /// # Errors
    ///
    /// If it is malformed or too large, or this crate was built without its `regex` feature.
    pub fn parse(source: &str) -> Result<Self, PatternError> {
        let regex = syntax::parse(source).map_err(PatternError)?;
        if size(&regex) > MAX_PATTERN_SIZE {
            return Err(PatternError(format!(
                "with its repetitions written out, it has more than {MAX_PATTERN_SIZE} parts"
            )));
        }
        Ok(Self { regex, literal: None, ignore_case: false })
    }

    /// What it matches.
    pub fn regex(&self) -> &Regex {
        &self.regex
    }

    /// Its text, if it is a literal.
    pub fn as_literal(&self) -> Option<&str> {
        self.literal.as_deref()
    }
}

fn size(regex: &Regex) -> usize {
    match regex {
        Regex::Class(_) => 1,
        Regex::Sequence(parts) | Regex::Choice(parts) => {
            parts.iter().map(size).fold(1, usize::saturating_add)
        }
        Regex::Repeat { inner, min, max, .. } => {
            let copies = max.unwrap_or(*min).max(1) as usize;
            size(inner).saturating_mul(copies).saturating_add(1)
        }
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

#[cfg(not(feature = "regex"))]
mod syntax {
    pub(super) fn parse(_: &str) -> Result<super::Regex, String> {
        Err("slr was built without its `regex` feature".to_owned())
    }
}

#[cfg(feature = "regex")]
mod syntax {
    use regex_syntax::hir::{Class, Hir, HirKind};
    use regex_syntax::{Error, ParserBuilder};

    use super::Regex;

    /// The deepest nesting in a pattern. The passes over a `Regex` recurse that far.
    const MAX_NESTING: u32 = 100;

    pub(super) fn parse(source: &str) -> Result<Regex, String> {
        let (problem, span) =
            match ParserBuilder::new().nest_limit(MAX_NESTING).build().parse(source) {
                Ok(hir) => return convert(&hir),
                Err(Error::Parse(error)) => (error.kind().to_string(), *error.span()),
                Err(Error::Translate(error)) => (error.kind().to_string(), *error.span()),
                Err(other) => return Err(other.to_string()),
            };
        let line = source.lines().nth(span.start.line - 1).unwrap_or_default();
        let length = if span.is_one_line() { span.end.column - span.start.column } else { 1 };
        let (indent, carets) = (" ".repeat(span.start.column - 1), "^".repeat(length.max(1)));
        Err(format!("{problem}\n    {line}\n    {indent}{carets}"))
    }

    fn convert(hir: &Hir) -> Result<Regex, String> {
        let all = |parts: &[Hir]| parts.iter().map(convert).collect::<Result<Vec<_>, _>>();
        Ok(match hir.kind() {
            HirKind::Empty => Regex::Sequence(Vec::new()),
            // The parser has checked that nothing matches invalid UTF-8.
            HirKind::Literal(bytes) => Regex::text(&String::from_utf8_lossy(&bytes.0), false),
            HirKind::Class(Class::Unicode(class)) => {
                Regex::Class(class.iter().map(|range| (range.start(), range.end())).collect())
            }
            HirKind::Class(Class::Bytes(class)) => {
                Regex::Class(class.iter().map(|r| (r.start().into(), r.end().into())).collect())
            }
            HirKind::Look(_) => {
                return Err(
                    "a token cannot use `^`, `$` or `\\b`; it always starts where the last \
                            one ended, and the longest match wins"
                        .to_owned(),
                );
            }
            HirKind::Repetition(repeat) => Regex::Repeat {
                inner: Box::new(convert(&repeat.sub)?),
                min: repeat.min,
                max: repeat.max,
                lazy: !repeat.greedy,
            },
            HirKind::Capture(group) => convert(&group.sub)?,
            HirKind::Concat(parts) => Regex::Sequence(all(parts)?),
            HirKind::Alternation(parts) => Regex::Choice(all(parts)?),
        })
    }
}
