//! Separates symbols that are written with no space between them, as in `AaAb`.
//!
//! Only rules that are named by a capital letter are ever written so. A grammar that does it once
//! probably runs its tokens together too, so there `ab` is two tokens, while `id` stays one.

use std::collections::{BTreeMap, BTreeSet};

use super::Alternative;
use super::atoms::{Atom, AtomKind, RuleNames};
use crate::diagnostic::Diagnostic;
use crate::prose::listed;
use crate::read::spelling::{EMPTY, EMPTY_IF_ALONE};
use crate::source::Span;

/// Tokens that textbooks write beside one-letter rules.
const COMMON_TOKENS: &str = "and begin bool char const digit do else end eof false float for id \
    ident if in int let letter nil no not null num number of op or other print read real return \
    then true var while write";

/// Longer words are left alone, which keeps the search for rule names cheap.
const MAX_WORD_LENGTH: usize = 64;

pub(super) fn separate(
    alternatives: &mut [Alternative],
    rules: &RuleNames,
    notes: &mut Vec<Diagnostic>,
) {
    let mut habits = Habits::of(alternatives, rules);
    habits.runs_together =
        words(alternatives).any(|(word, spaced)| habits.around_rules(&word.text, spaced).is_some());

    let mut readings: BTreeMap<String, (Span, String)> = BTreeMap::new();
    let mut doubted = BTreeSet::new();
    for alternative in alternatives {
        let spaced = is_spaced(alternative);
        for atom in std::mem::take(&mut alternative.atoms) {
            let Some(parts) = habits.parts(&atom, spaced) else {
                if habits.is_doubtful(&atom) && doubted.insert(atom.text.clone()) {
                    let message = format!(
                        "`{}` is read as one token\n\
                         If it is several symbols, put spaces between them. If not, quotes will \
                         say so.",
                        atom.text
                    );
                    notes.push(Diagnostic::note(atom.span.clone(), message));
                }
                alternative.atoms.push(atom);
                continue;
            };
            readings
                .entry(atom.text.clone())
                .or_insert_with(|| (atom.span.clone(), parts.join(" ")));
            let part =
                |text: &&str| Atom { text: (*text).to_owned(), span: atom.span.clone(), ..atom };
            alternative.atoms.extend(parts.iter().map(part));
        }
    }
    let mut readings: Vec<_> = readings.into_iter().collect();
    readings.sort_by_key(|(_, (span, _))| span.start);
    if let Some((_, (first, _))) = readings.first() {
        let each = readings.iter().map(|(word, (_, parts))| format!("`{word}` as `{parts}`"));
        let message =
            format!("read {}\nTo keep a word as one token, put it in quotes.", listed(each, "and"));
        notes.push(Diagnostic::note(first.clone(), message));
    }
}

/// Whether its author put a space between two of its symbols.
fn is_spaced(alternative: &Alternative) -> bool {
    alternative.atoms.iter().skip(1).any(|atom| atom.spaced)
}

/// Every word, and whether its alternative [is spaced](is_spaced).
fn words(alternatives: &[Alternative]) -> impl Iterator<Item = (&Atom, bool)> {
    alternatives.iter().flat_map(|alternative| {
        let spaced = is_spaced(alternative);
        let words = alternative.atoms.iter().filter(|atom| atom.kind == AtomKind::Word);
        words.map(move |word| (word, spaced))
    })
}

/// How the author of this grammar writes.
struct Habits<'a> {
    rules: &'a RuleNames,
    /// Words that stand among spaces, or are a single character.
    tokens: BTreeSet<String>,
    /// Whether there are tokens such as `NUM`, so that `LE` may be one too.
    capitalises_tokens: bool,
    runs_together: bool,
}

impl<'a> Habits<'a> {
    fn of(alternatives: &[Alternative], rules: &'a RuleNames) -> Self {
        let mut habits = Self {
            rules,
            tokens: BTreeSet::new(),
            capitalises_tokens: false,
            runs_together: false,
        };
        for (Atom { text, .. }, spaced) in
            words(alternatives).filter(|(it, _)| !rules.contains(&it.text))
        {
            let parts = habits.cut_at_rules(text);
            let others = parts.iter().filter(|part| !rules.contains(part));
            habits.capitalises_tokens |=
                text.len() > 2 && is_capitals(text) && others.clone().count() > 0;
            let apart =
                others.filter(|part| part.chars().count() == 1 || spaced && parts.len() == 1);
            habits.tokens.extend(apart.map(|part| (*part).to_owned()));
        }
        habits
    }

    /// The symbols of `atom`, if it is several.
    fn parts<'p>(&self, atom: &'p Atom, spaced: bool) -> Option<Vec<&'p str>> {
        let word = Some(&*atom.text).filter(|_| atom.kind == AtomKind::Word)?;
        let as_letters = self.runs_together && !spaced && self.is_letters(word);
        self.around_rules(word, spaced).or_else(|| as_letters.then(|| letters(word).collect()))
    }

    /// The symbols of `word`, if it is rule names and tokens run together.
    fn around_rules<'p>(&self, word: &'p str, spaced: bool) -> Option<Vec<&'p str>> {
        let parts = self.cut_at_rules(word);
        let is_rule = |part: &str| self.rules.contains(part);
        let is_name = match parts[..] {
            [] | [_] => true,
            // `Else`, where `E` is a rule.
            [_, rest] if !is_rule(rest) && rest.len() > 1 => {
                !self.is_letters(rest) && !self.is_token(rest) || is_common(word)
            }
            _ => false,
        };
        let is_odd = |part: &&str| {
            !is_rule(part) && part.contains(|it: char| it.is_uppercase() || "_'-".contains(it))
        };
        let is_keyword = is_capitals(word)
            && (spaced && self.capitalises_tokens || word.len() > 2 && is_common(word));
        if is_name || is_keyword || is_rule(word) || parts.iter().any(is_odd) {
            return None;
        }
        let mut symbols = Vec::new();
        for part in parts {
            if is_rule(part) || self.is_token(part) {
                symbols.push(part);
            } else if part.len() <= 2 || self.is_letters(part) {
                symbols.extend(letters(part));
            } else {
                return None;
            }
        }
        Some(symbols)
    }

    /// `word` as the one-letter rules in it, with their primes and digits, and the text between.
    fn cut_at_rules<'p>(&self, word: &'p str) -> Vec<&'p str> {
        if word.len() > MAX_WORD_LENGTH {
            return vec![word];
        }
        let mut parts = Vec::new();
        let mut done = 0;
        for (at, capital) in word.char_indices().filter(|(_, it)| it.is_uppercase()) {
            let after = at + capital.len_utf8();
            let suffix = word[after..].find(char::is_alphabetic).unwrap_or(word.len() - after);
            let is_rule =
                |&end: &usize| word.get(at..end).is_some_and(|it| self.rules.contains(it));
            if let Some(end) = (after..=after + suffix).rev().find(is_rule) {
                parts.extend([&word[done..at], &word[at..end]]);
                done = end;
            }
        }
        parts.push(&word[done..]);
        parts.retain(|part| !part.is_empty());
        parts
    }

    fn is_token(&self, word: &str) -> bool {
        is_common(word) || self.tokens.contains(word)
    }

    /// Whether `word` is several one-letter tokens: those seen alone, those usual in exercises, or
    /// neighbours in the alphabet.
    fn is_letters(&self, word: &str) -> bool {
        let is_letter =
            |letter| self.tokens.contains(letter) || "abcdefghpqrwxyz0123456789".contains(letter);
        let is_run = word
            .as_bytes()
            .windows(2)
            .all(|pair| pair[0].is_ascii_lowercase() && pair[0].abs_diff(pair[1]) <= 1);
        self.may_be_several(word)
            && !self.tokens.contains(word)
            && (is_run || letters(word).all(is_letter))
    }

    fn may_be_several(&self, word: &str) -> bool {
        let is_known = self.rules.contains(word)
            || is_common(word)
            || EMPTY.contains(&word)
            || EMPTY_IF_ALONE.contains(&word);
        word.chars().nth(1).is_some() && !is_known
    }

    /// Whether a word that is kept whole might as well have been several symbols.
    fn is_doubtful(&self, Atom { kind, text, .. }: &Atom) -> bool {
        let has_rule = || self.cut_at_rules(text).iter().any(|part| self.rules.contains(part));
        let is_short = text.len() <= 4 && !(self.capitalises_tokens && is_capitals(text));
        *kind == AtomKind::Word
            && self.may_be_several(text)
            && (self.runs_together && !self.tokens.contains(text)
                || is_short && (has_rule() || self.is_letters(text))
                || letters(text)
                    .all(|letter| self.tokens.contains(letter) || self.rules.contains(letter)))
    }
}

fn letters(word: &str) -> impl Iterator<Item = &str> {
    word.char_indices().map(|(at, letter)| &word[at..at + letter.len_utf8()])
}

fn is_capitals(word: &str) -> bool {
    word.chars().all(char::is_uppercase)
}

fn is_common(word: &str) -> bool {
    COMMON_TOKENS.split(' ').any(|common| common.eq_ignore_ascii_case(word))
}
