//! Finds the literals that look like what was written: `==` for `=`, or `function` for `fucntion`.

use alloc::vec::Vec;

/// Longer text is like no literal.
pub(super) const LONGEST: usize = 24;

/// What each slip costs.
const ANY_SLIP: usize = 10;
const SWAP: usize = 7;
const DOUBLING: usize = 6;
const LOOKALIKE: usize = 5;
const OTHER_CASE: usize = 1;
/// No text is like a literal at more than this.
pub(super) const MOST: usize = 2 * ANY_SLIP;

/// Characters that mean much the same in one language or another, or share a key.
const LOOKALIKES: [&[u8]; 6] = [b"!~", b",;", b";:", b"'\"`", b"([{", b")]}"];

/// How far `written` is from `literal`, if it is near enough to be a slip.
#[inline]
pub(super) fn distance(written: &[u8], literal: &[u8]) -> Option<usize> {
    let longer = written.len().max(literal.len());
    let is_word = |text: &[u8]| text.first().is_some_and(u8::is_ascii_alphabetic);
    let most = match longer {
        _ if is_word(written) != is_word(literal) => return None,
        0..=1 => LOOKALIKE,
        2 if is_word(written) => SWAP,
        2..=5 => ANY_SLIP,
        6..=LONGEST => MOST,
        _ => return None,
    };
    let shorter = written.len().min(literal.len());
    (shorter > 0 && longer - shorter <= 2)
        .then(|| weighted_edits(written, literal))
        .filter(|&cost| cost <= most)
}

/// The edit distance of Damerau and Levenshtein, with the costs above.
#[inline]
fn weighted_edits(a: &[u8], b: &[u8]) -> usize {
    let extra = |text: &[u8], at: usize| {
        if at > 0 && text[at - 1] == text[at] { DOUBLING } else { ANY_SLIP }
    };
    let mut costs = [[0; LONGEST + 1]; LONGEST + 1];
    for i in 0..=a.len() {
        for j in usize::from(i == 0)..=b.len() {
            let cost = |i: usize, j: usize| usize::from(costs[i][j]);
            let mut least = usize::MAX;
            if i > 0 {
                least = cost(i - 1, j) + extra(a, i - 1);
            }
            if j > 0 {
                least = least.min(cost(i, j - 1) + extra(b, j - 1));
            }
            if i > 0 && j > 0 {
                least = least.min(cost(i - 1, j - 1) + substitution(a[i - 1], b[j - 1]));
            }
            if i > 1 && j > 1 && (a[i - 1], a[i - 2]) == (b[j - 2], b[j - 1]) {
                least = least.min(cost(i - 2, j - 2) + SWAP);
            }
            costs[i][j] = u8::try_from(least).unwrap_or(u8::MAX);
        }
    }
    costs[a.len()][b.len()].into()
}

#[inline]
fn substitution(a: u8, b: u8) -> usize {
    if a.eq_ignore_ascii_case(&b) {
        OTHER_CASE * usize::from(a != b)
    } else if LOOKALIKES.iter().any(|alike| alike.contains(&a) && alike.contains(&b)) {
        LOOKALIKE
    } else {
        ANY_SLIP
    }
}

/// The keywords that a name may have been meant for. Every name is tried, so this must be quick.
pub(super) struct Keywords<'a> {
    literals: &'a [&'static str],
    /// By first letter: the terminals, each with its [`letters`].
    by_letter: [Vec<(usize, u32)>; 26],
}

impl<'a> Keywords<'a> {
    /// Shorter names are too often near a keyword by chance.
    const SHORTEST: usize = 3;

    #[inline]
    pub(super) fn new(literals: &'a [&'static str]) -> Self {
        let mut keywords = Self { literals, by_letter: Default::default() };
        for (terminal, text) in literals.iter().enumerate() {
            if let Some(letter) = Self::letter(text.as_bytes()) {
                keywords.by_letter[letter].push((terminal, letters(text.as_bytes())));
            }
        }
        keywords
    }

    /// The keywords that are one slip from `name`, or that add two letters, as `elseif` does to `elif`.
    #[inline]
    pub(super) fn like(&self, name: &[u8]) -> impl Iterator<Item = usize> {
        let near = Self::letter(name).map_or(&[][..], |letter| &self.by_letter[letter]);
        let own = if near.is_empty() { 0 } else { letters(name) };
        near.iter().filter_map(move |&(terminal, letters)| {
            let keyword = self.literals[terminal].as_bytes();
            let most = if keyword.len() == name.len() + 2 { MOST } else { ANY_SLIP };
            let is_like = (own ^ letters).count_ones() <= 2
                && (name.len() - 1..=name.len() + 2).contains(&keyword.len())
                && distance(name, keyword).is_some_and(|cost| cost <= most);
            is_like.then_some(terminal)
        })
    }

    #[inline]
    fn letter(word: &[u8]) -> Option<usize> {
        let first = word.first().filter(|_| (Self::SHORTEST..=LONGEST).contains(&word.len()))?;
        first.is_ascii_alphabetic().then(|| usize::from(first.to_ascii_lowercase() - b'a'))
    }
}

/// A bit for each letter in `word`, of either case. A slip changes at most two.
#[inline]
fn letters(word: &[u8]) -> u32 {
    word.iter().fold(0, |bits, byte| bits | 1 << (byte % 32))
}
