//! Tries tokens on a stack without changing it and without running actions.

use alloc::vec::Vec;

use crate::stack::Entry;
use crate::tables::{Language, Move, Shape};

/// An imagined stack: the bottom of the real one, with other states on top. Copies share those.
#[derive(Clone, Copy)]
pub(crate) struct Branch {
    /// How many real entries it keeps.
    pub(crate) depth: usize,
    /// Its top imagined entry, as an index into [`Probe::links`] plus one; 0 if it has none.
    pub(crate) link: usize,
    pub(crate) state: usize,
}

impl Branch {
    /// The real stack's first `depth` entries, under `state`.
    pub(crate) fn new(depth: usize, state: usize) -> Self {
        Self { depth, link: 0, state }
    }
}

struct Link {
    below: usize,
    parent: usize,
    /// Of `below` in this link and all its parents.
    hash: u64,
}

pub(crate) struct Probe<'a> {
    pub(crate) language: &'a Language<'a>,
    entries: &'a [Entry],
    links: Vec<Link>,
    /// The moves made so far, for those who work to a budget.
    pub(crate) steps: usize,
}

impl<'a> Probe<'a> {
    pub(crate) fn new(language: &'a Language<'a>, entries: &'a [Entry]) -> Self {
        Self { language, entries, links: Vec::new(), steps: 0 }
    }

    /// Makes the one move that `terminal` calls for, and returns it.
    pub(crate) fn step(&mut self, branch: &mut Branch, terminal: usize) -> Move {
        let tables = &self.language.tables;
        self.steps += 1;
        let step = tables.look_up_action(branch.state, terminal);
        match step {
            Move::Shift(state) => self.push(branch, state),
            Move::Reduce(production) => {
                let Shape { length, left_side } = tables.shape(production);
                (0..length).for_each(|_| self.pop(branch));
                self.push(branch, tables.goto.look_up(left_side, branch.state));
            }
            Move::Accept | Move::Reject => {}
        }
        step
    }

    /// Moves until `terminal` is shifted, accepted or rejected, and returns that move. If `steps`
    /// reaches `limit` first, the move returned is a reduction.
    pub(crate) fn read(&mut self, branch: &mut Branch, terminal: usize, limit: usize) -> Move {
        loop {
            let step = self.step(branch, terminal);
            if !matches!(step, Move::Reduce(_)) || self.steps >= limit {
                return step;
            }
        }
    }

    pub(crate) fn pop(&self, branch: &mut Branch) {
        if branch.link == 0 {
            branch.depth -= 1;
            branch.state = self.entries[branch.depth].below as usize;
        } else {
            let link = &self.links[branch.link - 1];
            (branch.state, branch.link) = (link.below, link.parent);
        }
    }

    /// Equal for equal stacks, and all but surely different for others.
    pub(crate) fn fingerprint(&self, branch: Branch) -> u64 {
        mix(mix(self.hash(branch.link), branch.depth), branch.state)
    }

    /// Frees the imagined entries, which ends every branch that has any.
    pub(crate) fn forget(&mut self) {
        self.links.clear();
    }

    fn push(&mut self, branch: &mut Branch, state: usize) {
        let below = core::mem::replace(&mut branch.state, state);
        // Using the real entry where it fits gives each stack just one form.
        let real = self.entries.get(branch.depth).filter(|_| branch.link == 0);
        if real.is_some_and(|entry| entry.below as usize == below) {
            branch.depth += 1;
        } else {
            let hash = mix(self.hash(branch.link), below);
            self.links.push(Link { below, parent: branch.link, hash });
            branch.link = self.links.len();
        }
    }

    fn hash(&self, link: usize) -> u64 {
        link.checked_sub(1).map_or(1, |at| self.links[at].hash)
    }
}

pub(crate) fn mix(hash: u64, number: usize) -> u64 {
    let product = hash.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (product ^ product >> 29).wrapping_add(number as u64)
}

/// The sorted names of the tokens that can be read in `state`, on top of `entries`.
#[cold]
pub(crate) fn expected_after(
    language: &Language<'_>,
    entries: &[Entry],
    state: usize,
) -> Vec<&'static str> {
    let mut probe = Probe::new(language, entries);
    names_of(language, &mut |terminal| {
        probe.forget();
        probe.read(&mut Branch::new(entries.len(), state), terminal, usize::MAX) != Move::Reject
    })
}

/// The sorted names of the terminals that are `wanted`. Tokens with one label count once.
pub(crate) fn names_of(
    language: &Language<'_>,
    wanted: &mut dyn FnMut(usize) -> bool,
) -> Vec<&'static str> {
    let mut names = Vec::new();
    for terminal in language.terminals() {
        if names.last() != Some(&language.names[terminal]) && wanted(terminal) {
            names.push(language.names[terminal]);
        }
    }
    names
}
