//! Cuts a line of a right-hand side into words, marks and quoted tokens.

use std::collections::{BTreeMap, BTreeSet};

use crate::read::spelling::{
    EMPTY, OPERATORS, bracketed_name, closing_quotes, is_bar, is_blank, is_epsilon, is_name_part,
    is_prime, unescaped, with_plain_primes,
};
use crate::source::Span;

// Looking ahead is bounded, so that a long line takes linear time.
const MAX_REACH: usize = 100;
const MAX_HYPHENATED_PARTS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum AtomKind {
    /// Letters, digits and primes, which may turn out to be several symbols.
    Word,
    /// `<name>`.
    Bracketed,
    /// A token in quotes, which the text leaves out.
    Quoted,
    /// Punctuation.
    Mark,
    /// The `|` between alternatives.
    Bar,
}

#[derive(Clone)]
pub(super) struct Atom {
    pub(super) kind: AtomKind,
    pub(super) text: String,
    pub(super) span: Span,
    /// Whether white space comes before it.
    pub(super) spaced: bool,
}

impl Atom {
    pub(super) fn is_mark(&self, text: &str) -> bool {
        self.kind == AtomKind::Mark && self.text == text
    }
}

/// The names of the rules, which settle most doubts about a right-hand side.
pub(super) struct RuleNames {
    names: BTreeSet<String>,
    /// By a name's [`skeleton`].
    similar: BTreeMap<String, String>,
    uses_brackets: bool,
}

impl RuleNames {
    pub(super) fn new(names: BTreeSet<String>) -> Self {
        let similar = names.iter().map(|name| (skeleton(name), name.clone())).collect();
        Self { uses_brackets: names.iter().any(|name| name.starts_with('<')), similar, names }
    }

    /// A rule whose name is `word` but for letter case, brackets, hyphens and underscores.
    pub(super) fn resembling(&self, word: &str) -> Option<&str> {
        self.similar.get(&skeleton(word)).map(|name| &**name)
    }

    pub(super) fn contains(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    /// The atoms of `text[line]`.
    pub(super) fn atoms(&self, text: &str, line: &Span) -> Vec<Atom> {
        let mut atoms = Vec::new();
        let mut rest = &text[line.clone()];
        loop {
            let trimmed = rest.trim_start_matches(is_blank);
            let spaced = trimmed.len() < rest.len() || atoms.is_empty();
            let Some((kind, text, length)) = self.atom(trimmed, spaced) else { return atoms };
            let start = line.end - trimmed.len();
            atoms.push(Atom { kind, text, span: start..start + length, spaced });
            rest = &trimmed[length..];
        }
    }

    /// The first atom of `text`, and its length there.
    fn atom(&self, text: &str, spaced: bool) -> Option<(AtomKind, String, usize)> {
        let first = text.chars().next()?;
        let verbatim = |kind, length| Some((kind, text[..length].to_owned(), length));
        if is_epsilon(first) {
            return Some((AtomKind::Mark, "ε".to_owned(), first.len_utf8()));
        }
        if is_bar(first) && !text.starts_with("||") {
            return verbatim(AtomKind::Bar, first.len_utf8());
        }
        if let Some((inside, length)) = quoted(text) {
            return Some((AtomKind::Quoted, inside, length));
        }
        if let Some((name, length)) = bracketed_name(text) {
            let stands_apart = spaced && text[length..].chars().next().is_none_or(is_blank);
            if self.uses_brackets
                || stands_apart && !name.contains(' ') && !self.contains(&name[1..name.len() - 1])
            {
                return Some((AtomKind::Bracketed, name, length));
            }
        }
        if is_name_part(first) {
            let length = self.hyphenated_length(text);
            let word = with_plain_primes(&text[..length]);
            // `E₁` only tells one `E` from another, unless it has a rule of its own.
            let stem = word.trim_end_matches(|last| ('₀'..='₉').contains(&last));
            let name = if self.contains(stem) && !self.contains(&word) { stem } else { &word };
            return Some((AtomKind::Word, name.to_owned(), length));
        }
        if let Some(empty) = EMPTY.iter().find(|empty| text.starts_with(**empty)) {
            return verbatim(AtomKind::Mark, empty.len());
        }
        let is_operator_part =
            |next: char| next.is_ascii_punctuation() && !"()[]{},;|'\"_".contains(next);
        let run = spaced.then(|| text.find(|next| !is_operator_part(next)).unwrap_or(text.len()));
        let whole = run.filter(|&run| run > 0 && text[run..].chars().next().is_none_or(is_blank));
        let known = || OPERATORS.iter().find(|it| text.starts_with(**it)).map(|it| it.len());
        verbatim(AtomKind::Mark, whole.or_else(known).unwrap_or(first.len_utf8()))
    }

    /// Tells the name `if-stmt` from the subtraction `E-T`.
    fn hyphenated_length(&self, text: &str) -> usize {
        let first = self.word_length(text);
        let mut parts = vec![&text[..first]];
        let (mut whole, mut longest_rule) = (first, None);
        while parts.len() < MAX_HYPHENATED_PARTS
            && let Some(rest) = text[whole..].strip_prefix('-')
            && rest.starts_with(is_name_part)
        {
            let part = &rest[..self.word_length(rest)];
            parts.push(part);
            whole += 1 + part.len();
            if self.contains(&with_plain_primes(&text[..whole])) {
                longest_rule = Some(whole);
            }
        }
        let is_operand = |part: &&str| part.len() == 1 || self.contains(&with_plain_primes(part));
        let is_one_token = !parts.iter().any(is_operand) && parts.first() != parts.last();
        longest_rule.unwrap_or(if is_one_token { whole } else { first })
    }

    /// Tells the prime of `E'` from the opening quote of `E'+'T`.
    fn word_length(&self, text: &str) -> usize {
        let mut last_capital = 0;
        let mut ends = text.char_indices().filter(|&(at, next)| {
            if next.is_uppercase() {
                last_capital = at;
            }
            let through = at + next.len_utf8();
            let names_rule = |from| {
                through - from < MAX_REACH
                    && self.contains(&with_plain_primes(&text[from..through]))
            };
            let opens_quote = || {
                quoted(&text[at..])
                    .is_some_and(|(inside, _)| !inside.is_empty() && !inside.contains(is_blank))
            };
            let continues =
                is_prime(next) && (names_rule(0) || names_rule(last_capital) || !opens_quote());
            !is_name_part(next) && !continues
        });
        ends.next().map_or(text.len(), |(at, _)| at)
    }
}

fn skeleton(name: &str) -> String {
    name.replace(['<', '>', '-', '_', ' '], "").to_lowercase()
}

/// What the quotes at the start of `text` hold, and their length. `'\'` is a backslash.
fn quoted(text: &str) -> Option<(String, usize)> {
    let mut characters = text.char_indices().take(MAX_REACH).peekable();
    let closers = closing_quotes(characters.next()?.1)?;
    let mut inside = String::new();
    while let Some((at, next)) = characters.next() {
        let after = &text[at + next.len_utf8()..];
        if closers.contains(&next) && !(inside.is_empty() && after.starts_with(closers)) {
            // In `" text "` the quotes are tokens themselves.
            let is_padded = inside.len() > 1 && inside.starts_with(' ') && inside.ends_with(' ');
            return (!is_padded).then(|| (inside, text.len() - after.len()));
        }
        let escapes_quote = after
            .strip_prefix(closers)
            .is_some_and(|it| !it.is_empty() && !it.starts_with(is_blank));
        let escaped =
            characters.next_if(|&(_, it)| next == '\\' && (escapes_quote || "ntr\\".contains(it)));
        inside.push(escaped.map_or(next, |(_, letter)| unescaped(letter)));
    }
    None
}
