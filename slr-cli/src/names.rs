//! Turns the names of other notations into names that Rust and slr allow.

use std::collections::BTreeSet;

/// Rust's keywords of every edition, and then slr's.
const RESERVED: &str = "Self abstract as async await become box break const continue crate do dyn \
    else enum extern false final fn for gen if impl in let loop macro match mod move mut override \
    priv pub ref return self static struct super trait true try type typeof unsafe unsized use \
    virtual where while yield \
    error grammar left mode nonassoc precedence right skip token";

/// A different identifier for each of `names`. One that is fit as it is never changes.
pub(crate) fn identifiers(names: &[&str]) -> Vec<String> {
    let mut taken = BTreeSet::new();
    let mut identifiers: Vec<String> = names.iter().map(|name| identifier(name)).collect();
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by_key(|&at| identifiers[at] != names[at]);
    for at in order {
        let stem = identifiers[at].clone();
        let mut number = 1;
        while !taken.insert(identifiers[at].clone()) {
            number += 1;
            identifiers[at] = format!("{}_{number}", stem.trim_end_matches('_'));
        }
    }
    identifiers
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
