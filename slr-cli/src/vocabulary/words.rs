//! Stands in for a lexer where the grammar has none: each token is written as one fixed word.

use std::collections::{BTreeMap, BTreeSet};

use slr_core::{Grammar, Terminal};

use super::{BLANKS, Token};

pub(crate) struct Word {
    /// How it is written in the input.
    pub(crate) text: String,
    /// The name that it was declared with, unless it is a bare literal.
    pub(crate) name: Option<String>,
    /// The `"<="` of yacc's `%token LE "<="`.
    pub(crate) alias: Option<String>,
}

impl Word {
    pub(crate) fn named(name: String) -> Self {
        Self { text: name.clone(), name: Some(name), alias: None }
    }

    pub(crate) fn literal(text: String) -> Self {
        Self { text, name: None, alias: None }
    }
}

/// A different word for each token.
pub(crate) struct Words {
    words: BTreeMap<Terminal, Word>,
    /// Just the words, as the lexer of an imported grammar knows them.
    strict: Dictionary,
    /// Also aliases, names as the grammar shows them, `\n` as two characters, and typeset words
    /// [as typed](as_typed).
    lenient: Dictionary,
}

impl Words {
    /// Where two tokens have one text, as `a` and `'a'` do, the literal one keeps its quotes.
    pub(crate) fn new(grammar: &Grammar, mut words: BTreeMap<Terminal, Word>) -> Self {
        let mut strict = Dictionary::default();
        let mut in_order: Vec<_> = words.iter_mut().collect();
        in_order.sort_by_key(|(_, word)| word.name.is_none());
        for (&terminal, word) in in_order {
            if !strict.add(&word.text, terminal) {
                word.text = grammar.name(terminal).to_owned();
                while !strict.add(&word.text, terminal) {
                    word.text.push('_');
                }
            }
        }
        let mut lenient = strict.clone();
        for (&terminal, word) in &words {
            let escaped = word.text.escape_debug().to_string();
            let typed: String = word.text.chars().map(as_typed).collect();
            let others =
                [word.alias.as_deref(), Some(grammar.name(terminal)), Some(&escaped), Some(&typed)];
            for other in others.into_iter().flatten() {
                // `"+="` must not take the place of the two tokens `+` and `=`, nor may `'+'`.
                if strict.tokenize(other).iter().any(|(found, _)| found.is_none()) {
                    lenient.add(other, terminal);
                }
            }
        }
        Self { words, strict, lenient }
    }

    /// `None` for the end of the input and for `error`.
    pub(crate) fn get(&self, terminal: Terminal) -> Option<&Word> {
        self.words.get(&terminal)
    }

    pub(super) fn tokenize(&self, text: &str) -> Vec<Token> {
        let mut tokens = self.lenient.tokenize(text);
        if matches!(&tokens[..], [(None, span)] if &text[span.clone()] == "ε") {
            tokens.clear();
        }
        tokens
    }

    pub(super) fn spell(&self, terminals: &[Terminal]) -> Option<String> {
        let words = terminals.iter().map(|&terminal| Some(&*self.get(terminal)?.text));
        let words: Vec<&str> = words.collect::<Option<_>>()?;
        let separators = BLANKS
            .into_iter()
            .chain([""])
            .filter(|blank| !self.strict.terminals.contains_key(*blank));
        separators.map(|separator| words.join(separator)).find(|text| {
            let found = self.strict.tokenize(text).into_iter().map(|(terminal, _)| terminal);
            found.eq(terminals.iter().copied().map(Some))
        })
    }
}

/// What one types for a typeset dash, star or mathematical letter.
fn as_typed(typeset: char) -> char {
    const LETTERS: &[u8; 52] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    match typeset {
        '–' | '—' | '−' => '-',
        '∗' => '*',
        'ℎ' => 'h',
        '𝐀'..='𝚣' => LETTERS[(typeset as usize - '𝐀' as usize) % LETTERS.len()].into(),
        other => other,
    }
}

#[derive(Clone, Default)]
struct Dictionary {
    terminals: BTreeMap<String, Terminal>,
    lengths: BTreeSet<usize>,
}

impl Dictionary {
    /// Says whether `text` was free to take.
    fn add(&mut self, text: &str, terminal: Terminal) -> bool {
        let is_free = !text.is_empty() && !self.terminals.contains_key(text);
        if is_free {
            self.terminals.insert(text.to_owned(), terminal);
            self.lengths.insert(text.len());
        }
        is_free
    }

    /// Takes the longest word at each point, and skips white space that is no word.
    fn tokenize(&self, text: &str) -> Vec<Token> {
        let mut tokens = Vec::new();
        let mut at = 0;
        while let Some(next) = text[at..].chars().next() {
            let longest = self.lengths.range(..=text.len() - at).rev().find_map(|&length| {
                Some((Some(*self.terminals.get(text.get(at..at + length)?)?), length))
            });
            let (terminal, length) = longest.unwrap_or((None, next.len_utf8()));
            if terminal.is_some() || !next.is_whitespace() {
                tokens.push((terminal, at..at + length));
            }
            at += length;
        }
        tokens
    }
}
