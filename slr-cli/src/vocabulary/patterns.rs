//! The built-in lexer of a Rust grammar, and text made up for it to match.

use std::collections::BTreeMap;

use fastrand::Rng;
use slr_core::Terminal;
use slr_core::lexer::{Lexer, Pattern, Regex, Rule};

use super::Token;

/// How often to try for a token that the lexer reads as intended, after what is already there.
const ATTEMPTS: usize = 40;

/// The whole text is lexed again for each token, which is quadratic.
const MAX_TEXT_BYTES: usize = 20_000;

pub(crate) struct Patterns {
    lexer: Lexer,
    /// Those with no scan function; for `None`, the skips.
    by_terminal: BTreeMap<Option<Terminal>, Vec<Pattern>>,
    scans: bool,
}

impl Patterns {
    pub(crate) fn new(lexer: Lexer, rules: Vec<Rule>) -> Self {
        let scans = rules.iter().any(|rule| rule.scans);
        let mut by_terminal: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for rule in rules.into_iter().filter(|rule| !rule.scans) {
            by_terminal.entry(rule.terminal).or_default().push(rule.pattern);
        }
        Self { lexer, by_terminal, scans }
    }

    pub(super) fn tokenize(&self, text: &str) -> Vec<Token> {
        self.lexer.tokenize(text)
    }

    pub(super) fn scans(&self) -> bool {
        self.scans
    }

    pub(super) fn can_spell(&self, terminal: Terminal) -> bool {
        self.by_terminal.contains_key(&Some(terminal))
    }

    pub(super) fn breaks_line(&self, terminal: Terminal) -> bool {
        let rng = &mut Rng::with_seed(0);
        (0..8).all(|_| self.sample(Some(terminal), 2, rng).is_some_and(|text| text.contains('\n')))
    }

    /// Asking the lexer itself takes care of modes, of keywords that a name could hit, and of
    /// tokens that would run together.
    pub(super) fn spell(&self, terminals: &[Terminal], rng: &mut Rng) -> Option<String> {
        let mut text = String::new();
        let mut tokens: Vec<Token> = Vec::new();
        for &terminal in terminals {
            let mut attempts = (0..ATTEMPTS).filter(|_| text.len() <= MAX_TEXT_BYTES);
            (text, tokens) = attempts.find_map(|attempt| {
                let word = self.sample(Some(terminal), 2 + attempt as u32 / 8, rng)?;
                // Other skips come last, as they are comments or line breaks.
                let skipped = self.sample(None, 1, rng).filter(|_| attempt >= ATTEMPTS / 4);
                let ended = skipped.as_ref().map(|skipped| format!("{skipped}\n"));
                let spaces = [" ", ""].into_iter().skip(usize::from(text.is_empty()));
                spaces.chain(skipped.as_deref()).chain(ended.as_deref()).find_map(|gap| {
                    let longer = format!("{text}{gap}{word}");
                    let found = self.tokenize(&longer);
                    let wanted = (Some(terminal), longer.len() - word.len()..longer.len());
                    (found.split_last() == Some((&wanted, &tokens[..]))).then_some((longer, found))
                })
            })?;
        }
        Some(text)
    }

    /// Repetitions run at most `extra` times past their minimum, so that numbers stay small.
    fn sample(&self, terminal: Option<Terminal>, extra: u32, rng: &mut Rng) -> Option<String> {
        // Nested repetitions would multiply, so all of them share one allowance.
        let mut allowance = extra * 4;
        let pattern = rng.choice(self.by_terminal.get(&terminal)?)?;
        if let Some(literal) = pattern.as_literal() {
            return Some(literal.to_owned());
        }
        let mut text = String::new();
        let mut pending = vec![pattern.regex()];
        while let Some(regex) = pending.pop() {
            match regex {
                Regex::Class(ranges) => text.push(member(ranges, rng)?),
                Regex::Sequence(parts) => pending.extend(parts.iter().rev()),
                Regex::Choice(parts) => pending.push(rng.choice(parts)?),
                Regex::Repeat { inner, min, max, .. } => {
                    let room = max.map_or(extra, |max| extra.min(max - min));
                    let added = rng.u32(..=room.min(allowance));
                    allowance -= added;
                    pending.extend((0..min + added).map(|_| &**inner));
                }
            }
        }
        Some(text)
    }
}

/// A character of the class: printable ASCII if it has any, and mostly a letter or a digit.
fn member(ranges: &[(char, char)], rng: &mut Rng) -> Option<char> {
    let is_member = |character: &char| {
        ranges.iter().take(128).any(|&(low, high)| (low..=high).contains(character))
    };
    let is_plain = rng.u8(..4) > 0;
    let mut ascii: Vec<char> = (' '..='~').filter(is_member).collect();
    if is_plain && ascii.iter().any(char::is_ascii_alphanumeric) {
        ascii.retain(char::is_ascii_alphanumeric);
    }
    if ascii.is_empty() && is_member(&'\n') && is_plain {
        return Some('\n');
    }
    rng.choice(ascii).or_else(|| rng.choice(ranges).map(|&(low, high)| rng.char(low..=high)))
}
