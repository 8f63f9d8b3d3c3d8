//! Sets of characters, where they are small enough to be spelled out as alternatives.

use std::collections::BTreeSet;

use super::scanner::code_point;
use crate::read::spelling::unescaped;

const MAX_CHARACTERS: usize = 128;

/// The members of the W3C's `[inside]`.
pub(super) fn set(inside: &str) -> Option<BTreeSet<char>> {
    let mut rest = Some(inside).filter(|it| !it.starts_with('^'))?;
    let mut members = BTreeSet::new();
    while let Some(first) = take(&mut rest) {
        let mut last = first;
        if let Some(after) = rest.strip_prefix('-').filter(|after| !after.is_empty()) {
            rest = after;
            last = take(&mut rest)?;
        }
        members.extend(between(first, last)?);
    }
    Some(members).filter(|it| it.len() <= MAX_CHARACTERS)
}

/// The members of `"first".."last"`.
pub(super) fn range(first: &str, last: &str) -> Option<BTreeSet<char>> {
    between(first.parse().ok()?, last.parse().ok()?)
}

fn between(first: char, last: char) -> Option<BTreeSet<char>> {
    (1..=MAX_CHARACTERS).contains(&(first..=last).count()).then(|| (first..=last).collect())
}

fn take(rest: &mut &str) -> Option<char> {
    let (character, length) = match rest.as_bytes() {
        [b'\\', letter, ..] if letter.is_ascii() => (unescaped(char::from(*letter)), 2),
        _ => code_point(rest).or_else(|| rest.chars().next().map(|it| (it, it.len_utf8())))?,
    };
    *rest = &rest[length..];
    Some(character)
}
