//! The built-in lexer of a Rust grammar, and text made up for it to match.

use std::collections::BTreeMap;
use std::ops::Range;

use fastrand::Rng;
use slr_core::Terminal;
use slr_core::lexer::{Layout, Lexer, Pattern, Regex, Rule};

use super::escapes::{escaped, unescaped};
use super::{CanTake, Token};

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

    pub(super) fn tokenize(&self, text: &str, can_take: &mut CanTake<'_>) -> Vec<Token> {
        if !self.reads_bytes() {
            return self.lexer.tokenize_for(text.as_bytes(), can_take);
        }
        let (bytes, offsets) = unescaped(text);
        let tokens = self.lexer.tokenize_for(&bytes, can_take).into_iter();
        // A token that ends inside a character is shown with all of it.
        let end_of = |end: usize| offsets[offsets.partition_point(|&it| it <= offsets[end - 1])];
        let shown = |Range { start, end }| {
            offsets[start]..if start < end { end_of(end) } else { offsets[start] }
        };
        tokens.map(|(terminal, span)| (terminal, shown(span))).collect()
    }

    pub(super) fn reads_bytes(&self) -> bool {
        self.lexer.options().bytes
    }

    /// If `terminal` stands for layout: by how many levels it indents what follows.
    fn indents(&self, terminal: Terminal) -> Option<isize> {
        match *self.lexer.options().layout.as_ref()? {
            Layout { newline, .. } if terminal == newline => Some(0),
            Layout { indentation: Some((indent, _)), .. } if terminal == indent => Some(1),
            Layout { indentation: Some((_, dedent)), .. } if terminal == dedent => Some(-1),
            _ => None,
        }
    }

    pub(super) fn scans(&self) -> bool {
        self.scans
    }

    pub(super) fn can_spell(&self, terminal: Terminal) -> bool {
        self.by_terminal.contains_key(&Some(terminal)) || self.indents(terminal).is_some()
    }

    pub(super) fn breaks_line(&self, terminal: Terminal) -> bool {
        let rng = &mut Rng::with_seed(0);
        let mut breaks =
            || self.sample(Some(terminal), 2, rng).is_some_and(|text| text.contains(&b'\n'));
        self.indents(terminal) == Some(0) || (0..8).all(|_| breaks())
    }

    /// Asking the lexer itself takes care of modes, of keywords that a name could hit, and of
    /// tokens that would run together.
    pub(super) fn spell(
        &self,
        terminals: &[Terminal],
        can_take: &mut CanTake<'_>,
        rng: &mut Rng,
    ) -> Option<String> {
        // A text that strays from `terminals` is given up anyway, so only they are asked about.
        let wanted: Vec<Token> = terminals.iter().map(|&terminal| (Some(terminal), 0..0)).collect();
        let mut answers = BTreeMap::new();
        let mut tokenize = |text: &[u8]| {
            self.lexer.tokenize_for(text, |so_far, terminal| {
                let ask = || wanted.get(..so_far.len()).is_some_and(|it| can_take(it, terminal));
                *answers.entry((so_far.len(), terminal)).or_insert_with(ask)
            })
        };
        let is_skipped = |text: &&str| self.lexer.tokenize(text).is_empty();
        let ending = ["\n", "\r\n", "\r"].into_iter().find(is_skipped).unwrap_or("\n");
        let unit = ["    ", "\t"].into_iter().find(is_skipped).unwrap_or(" ");

        let (mut text, mut tokens) = (Vec::new(), Vec::new());
        let mut depth = 0_usize;
        for (at, &terminal) in terminals.iter().enumerate() {
            if let Some(levels) = self.indents(terminal) {
                depth = depth.checked_add_signed(levels)?;
                continue;
            }
            let begins_line = tokens.len() < at;
            let mut attempts = (0..ATTEMPTS).filter(|_| text.len() <= MAX_TEXT_BYTES);
            (text, tokens) = attempts.find_map(|attempt| {
                let word = self.sample(Some(terminal), 2 + attempt as u32 / 8, rng)?;
                let gaps = match begins_line {
                    true => vec![(ending.to_owned() + &unit.repeat(depth)).into_bytes()],
                    false => self.gaps(attempt, text.is_empty(), rng),
                };
                gaps.iter().find_map(|gap| {
                    let longer = [&text[..], gap, &word].concat();
                    let mut found = tokenize(&longer);
                    found.truncate(at + 1);
                    let is_as_meant = found.starts_with(&tokens)
                        && found.iter().map(|it| it.0).eq(wanted[..=at].iter().map(|it| it.0))
                        && found[at].1 == (longer.len() - word.len()..longer.len());
                    is_as_meant.then_some((longer, found))
                })
            })?;
        }
        // The end of the text has layout tokens of its own.
        let is_whole = tokenize(&text).iter().map(|it| it.0).eq(wanted.iter().map(|it| it.0));
        let text = is_whole.then_some(text)?;
        if self.reads_bytes() { Some(escaped(&text)) } else { String::from_utf8(text).ok() }
    }

    /// What to try between two tokens of a line. Other skips come last, as they are comments or
    /// line breaks.
    fn gaps(&self, attempt: usize, is_first: bool, rng: &mut Rng) -> Vec<Vec<u8>> {
        let skipped = self.sample(None, 1, rng).filter(|_| attempt >= ATTEMPTS / 4);
        let ended = skipped.as_ref().map(|skipped| [skipped, &b"\n"[..]].concat());
        let spaces = [b" ".to_vec(), Vec::new()].into_iter().skip(usize::from(is_first));
        spaces.chain(skipped).chain(ended).collect()
    }

    /// Repetitions run at most `extra` times past their minimum, so that numbers stay small.
    fn sample(&self, terminal: Option<Terminal>, extra: u32, rng: &mut Rng) -> Option<Vec<u8>> {
        // Nested repetitions would multiply, so all of them share one allowance.
        let mut allowance = extra * 4;
        let pattern = rng.choice(self.by_terminal.get(&terminal)?)?;
        if let Some(literal) = pattern.as_byte_literal() {
            return Some(literal.to_owned());
        }
        let mut text = Vec::new();
        let mut pending = vec![pattern.regex()];
        while let Some(regex) = pending.pop() {
            match regex {
                Regex::Class(ranges) => {
                    let character = member(ranges, rng)?;
                    let byte = character as u8;
                    if self.reads_bytes() && Pattern::stand_in(byte) == character {
                        text.push(byte);
                    } else {
                        text.extend(character.encode_utf8(&mut [0; 4]).bytes());
                    }
                }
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
