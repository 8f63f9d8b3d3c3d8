//! Finds what a closing bracket or keyword closes.

use super::Outlook;
use crate::array::{Array, Lists};
use crate::probe::{Probe, StackId, Tried};
use crate::stack::Anchor;

/// An opening bracket is sought among this many symbols.
const FURTHEST_BRACKET: usize = 256;

/// What a symbol does to a phrase. Brackets are numbered by their kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Opens(usize),
    Closes(usize),
    /// A keyword that ends some alternative.
    Ends,
}

impl Role {
    pub fn encode(self) -> usize {
        match self {
            Self::Ends => 0,
            Self::Opens(kind) => 2 * kind + 1,
            Self::Closes(kind) => 2 * kind + 2,
        }
    }

    #[inline(never)]
    fn look_up(roles: &Array<'_>, index: usize) -> Option<Self> {
        Some(match roles.optional(index)? {
            0 => Self::Ends,
            odd if odd % 2 == 1 => Self::Opens(odd / 2),
            even => Self::Closes(even / 2 - 1),
        })
    }
}

/// The tokens that open and close phrases. The arrays are optional.
#[derive(Clone, Copy, Debug)]
pub struct Pairs<'a> {
    /// By terminal: its [`Role`].
    pub tokens: Array<'a>,
    /// By row: the role of the symbol on top.
    pub rows: Array<'a>,
    /// By state, if a token that ends an alternative is on top: the *reach* of its production. That
    /// is `kinds` for each symbol, plus its *kind*: 0, or the number of the tail that it is of.
    pub reaches: Array<'a>,
    /// By row: for each tail that may come next, its kind and the reach of the symbols before it.
    pub hosts: Lists<'a>,
    /// One more than the number of tails.
    pub kinds: usize,
}

impl Pairs<'_> {
    /// Whether `terminal` can close a phrase.
    #[inline]
    pub(crate) fn closes(&self, terminal: usize) -> bool {
        matches!(Role::look_up(&self.tokens, terminal), Some(Role::Closes(_) | Role::Ends))
    }

    /// Whether `terminal` is a closing bracket.
    #[inline]
    pub(crate) fn closes_bracket(&self, terminal: usize) -> bool {
        matches!(Role::look_up(&self.tokens, terminal), Some(Role::Closes(_)))
    }

    /// The token that opened the phrase which `terminal`, on top of `stack`, closes.
    pub(super) fn opener(
        &self,
        probe: &Probe<'_>,
        stack: StackId,
        terminal: usize,
    ) -> Option<Anchor> {
        let (closer, below) = probe.pop(stack);
        let bracket = match Role::look_up(&self.tokens, terminal)? {
            Role::Closes(kind) => self.bracket(probe, below, kind),
            _ => None,
        };
        let opener = bracket.or_else(|| self.first_token(probe, stack))?;
        (opener.start < closer.start).then_some(opener)
    }

    /// The nearest bracket that is still open, if it is of this `kind`.
    fn bracket(&self, probe: &Probe<'_>, mut stack: StackId, kind: usize) -> Option<Anchor> {
        let mut closed = 0;
        for _ in 0..probe.height(stack).min(FURTHEST_BRACKET) {
            let (anchor, below) = probe.pop(stack);
            match Role::look_up(&self.rows, probe.state(stack)) {
                Some(Role::Closes(_)) => closed += 1,
                Some(Role::Opens(_)) if closed > 0 => closed -= 1,
                Some(Role::Opens(found)) => return (found == kind).then_some(anchor),
                _ => {}
            }
            stack = below;
        }
        None
    }

    /// The first token of the alternative that the top of `stack` ends.
    fn first_token(&self, probe: &Probe<'_>, mut stack: StackId) -> Option<Anchor> {
        let (mut reach, mut first) = (self.reaches.optional(probe.state(stack)), None);
        while let Some(code) = reach {
            for _ in 0..code / self.kinds {
                let (anchor, below) = probe.pop(stack);
                (first, stack) = (Some(anchor), below);
            }
            let mut hosts = self.hosts.groups(probe.state(stack));
            reach = hosts.find(|&[tail, _]| tail == code % self.kinds).map(|[_, host]| host);
        }
        first
    }
}

/// What opens the innermost phrase that an expected token would close, and that token.
pub(crate) fn innermost_opener(
    probe: &mut Probe<'_>,
    stack: StackId,
    outlook: &Outlook,
) -> Option<(Anchor, usize)> {
    let (language, mut best) = (probe.language, None);
    let pairs = language.pairs.as_ref()?;
    for prospect in outlook.prospects.iter().filter(|prospect| pairs.closes(prospect.terminal)) {
        let (mark, terminal) = (probe.workspace.mark(), prospect.terminal);
        // Only so far, as many errors may each have a long list between them and the opener.
        let limit = probe.steps + probe.workspace.note_steps;
        let tried = probe.read(stack, terminal, Anchor::UNKNOWN, limit);
        probe.workspace.note_steps = limit.saturating_sub(probe.steps).max(super::WIDE_WINDOW);
        if let Tried::Shifted(tops) = tried {
            for edge in probe.tops(tops).flat_map(|top| probe.edges(top)) {
                let Some(opener) = pairs.opener(probe, edge, terminal) else { continue };
                let rank = (prospect.is_wanted, opener.start);
                if best.is_none_or(|(best, _, _)| rank > best) {
                    best = Some((rank, opener, terminal));
                }
            }
        }
        probe.workspace.release(mark);
    }
    // One that a repair made up has no text to show.
    best.map(|(_, opener, terminal)| (opener, terminal)).filter(|(opener, _)| opener.length > 0)
}
