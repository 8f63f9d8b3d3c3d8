//! Turns the names of other notations into names that Rust and slr allow.

use std::collections::{BTreeMap, BTreeSet};

/// Longer generated names are cut short, and then told apart by a number.
const MAX_LENGTH: usize = 40;

/// Rust's keywords of every edition, slr's `error`, and words that would look like slr's items.
const RESERVED: &str = "Self abstract as async await become box break const continue crate do dyn \
    else enum extern false final fn for gen if impl in let loop macro match mod move mut override \
    priv pub ref return self static struct super trait true try type typeof unsafe unsized use \
    virtual where while yield \
    error grammar left mode nonassoc precedence right skip token";

/// A different identifier for each of `names`. One that is fit as it is never changes.
pub(crate) fn identifiers(names: &[&str]) -> Vec<String> {
    let mut pool = Pool::default();
    let mut identifiers: Vec<String> = names.iter().map(|name| identifier(name)).collect();
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by_key(|&at| identifiers[at] != names[at]);
    order.into_iter().for_each(|at| identifiers[at] = pool.numbered(&identifiers[at]));
    identifiers
}

/// Hands out identifiers that are not taken.
#[derive(Default)]
pub(crate) struct Pool {
    taken: BTreeSet<String>,
    /// For a stem, the last number that it was given.
    numbers: BTreeMap<String, usize>,
}

impl Pool {
    pub(crate) fn new<'a>(taken: impl IntoIterator<Item = &'a str>) -> Self {
        Self { taken: taken.into_iter().map(str::to_owned).collect(), ..Self::default() }
    }

    /// One that is made of the words in `wish`.
    pub(crate) fn fresh(&mut self, wish: &str) -> String {
        let words: Vec<&str> =
            wish.split(|it: char| !it.is_alphanumeric()).filter(|it| !it.is_empty()).collect();
        self.numbered(&identifier(&words.join("_").chars().take(MAX_LENGTH).collect::<String>()))
    }

    /// `stem`, or else `stem_2` and so on.
    fn numbered(&mut self, stem: &str) -> String {
        let (number, mut name) =
            (self.numbers.entry(stem.to_owned()).or_insert(1), stem.to_owned());
        while !self.taken.insert(name.clone()) {
            *number += 1;
            name = format!("{}_{number}", stem.trim_end_matches('_'));
        }
        name
    }
}

fn identifier(name: &str) -> String {
    let name = name.strip_prefix('<').and_then(|inside| inside.strip_suffix('>')).unwrap_or(name);
    let mut identifier = String::new();
    for character in name.chars() {
        match character {
            '\'' => identifier += "_prime",
            '₀'..='₉' => identifier += &(u32::from(character) - u32::from('₀')).to_string(),
            _ if is_everyday(character) => identifier.push(character),
            _ if character.is_alphanumeric() => {
                identifier += &format!("u{:x}", u32::from(character))
            }
            _ => identifier.push('_'),
        }
    }
    // A parser's name is its rule's without the underscores, so that too must begin with a letter.
    if !identifier.trim_start_matches('_').starts_with(char::is_alphabetic) {
        identifier.insert(0, 'n');
    }
    if RESERVED.split(' ').any(|word| word == identifier) {
        identifier.push('_');
    }
    identifier
}

/// rustc rejects some letters in identifiers, and warns of many more.
fn is_everyday(character: char) -> bool {
    let is_letter = matches!(character, 'À'..='ı' | 'Ł'..='ň' | 'Ŋ'..='ž' | 'Ё'..='ё')
        || matches!(character, 'ぁ'..='ん' | 'ァ'..='ン' | '一'..='龥' | '가'..='힣');
    character.is_ascii_alphanumeric() || is_letter && character.is_alphabetic()
}
