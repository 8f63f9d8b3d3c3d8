//! Fixed-size bit sets. The loops use indices because iterator adaptors are slow at opt-level 0.

use crate::Terminal;

/// A set of numbers below a bound that is fixed when it is made.
#[derive(Clone, Debug, PartialOrd, Ord, PartialEq, Eq, Hash)]
pub(crate) struct BitSet {
    words: Box<[u64]>,
}

impl BitSet {
    pub(crate) fn new(bound: usize) -> Self {
        Self { words: vec![0; bound.div_ceil(64)].into() }
    }

    #[inline(always)]
    pub(crate) fn contains(&self, member: usize) -> bool {
        self.words[member / 64] >> (member % 64) & 1 != 0
    }

    #[inline(always)]
    pub(crate) fn insert(&mut self, member: usize) {
        self.words[member / 64] |= 1 << (member % 64);
    }

    #[inline(always)]
    pub(crate) fn remove(&mut self, member: usize) {
        self.words[member / 64] &= !(1 << (member % 64));
    }

    pub(crate) fn clear(&mut self) {
        self.words.fill(0);
    }

    /// Adds the members of `other`, and says whether any was new.
    pub(crate) fn union_with(&mut self, other: &Self) -> bool {
        let (ours, theirs) = (&mut *self.words, &*other.words);
        let (mut added, mut at) = (0, 0);
        while at < ours.len() {
            added |= theirs[at] & !ours[at];
            ours[at] |= theirs[at];
            at += 1;
        }
        added != 0
    }

    pub(crate) fn intersect_with(&mut self, other: &Self) {
        let (ours, theirs) = (&mut *self.words, &*other.words);
        let mut at = 0;
        while at < ours.len() {
            ours[at] &= theirs[at];
            at += 1;
        }
    }

    pub(crate) fn remove_all(&mut self, other: &Self) {
        let (ours, theirs) = (&mut *self.words, &*other.words);
        let mut at = 0;
        while at < ours.len() {
            ours[at] &= !theirs[at];
            at += 1;
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    pub(crate) fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The members, smallest first.
    pub(crate) fn iter(&self) -> Members<'_> {
        Members { words: &self.words, next_word: 0, bits: 0 }
    }
}

pub(crate) struct Members<'a> {
    words: &'a [u64],
    next_word: usize,
    /// What is left of the word before `next_word`.
    bits: u64,
}

impl Iterator for Members<'_> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        while self.bits == 0 {
            if self.next_word == self.words.len() {
                return None;
            }
            self.bits = self.words[self.next_word];
            self.next_word += 1;
        }
        let bit = self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        Some((self.next_word - 1) * 64 + bit)
    }
}

/// A set of one grammar's terminals. [`Grammar::no_terminals`](crate::Grammar::no_terminals)
/// makes an empty one.
#[derive(Clone, Debug, PartialOrd, Ord, PartialEq, Eq, Hash)]
pub struct TerminalSet(pub(crate) BitSet);

impl TerminalSet {
    /// Whether `terminal` is a member.
    #[inline(always)]
    pub fn contains(&self, terminal: Terminal) -> bool {
        self.0.contains(terminal.index())
    }

    /// Adds `terminal`.
    #[inline(always)]
    pub fn insert(&mut self, terminal: Terminal) {
        self.0.insert(terminal.index());
    }

    /// Takes `terminal` out.
    #[inline(always)]
    pub fn remove(&mut self, terminal: Terminal) {
        self.0.remove(terminal.index());
    }

    /// Adds the members of `other`, and says whether any was new.
    #[inline(always)]
    pub fn union_with(&mut self, other: &Self) -> bool {
        self.0.union_with(&other.0)
    }

    /// Takes out the members of `other`.
    pub fn remove_all(&mut self, other: &Self) {
        self.0.remove_all(&other.0);
    }

    /// The members of both sets.
    pub fn intersection(&self, other: &Self) -> Self {
        let mut both = self.clone();
        both.0.intersect_with(&other.0);
        both
    }

    /// Whether it has no member.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The members, in order.
    pub fn iter(&self) -> impl Iterator<Item = Terminal> + '_ {
        self.0.iter().map(Terminal::new)
    }
}
