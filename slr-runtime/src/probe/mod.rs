//! Tries tokens on a stack without changing it and without running actions.
//!
//! The stacks that this leads to are imagined: the bottom of the real one, with links on top. They
//! share those links, and never change. While a fork is open, one [`StackId`] stands for the stacks
//! of all its readings, as a graph.

mod verdicts;

use alloc::vec::Vec;

pub(crate) use verdicts::Question;
use verdicts::Verdicts;

use crate::diagnosis::Closures;
use crate::fork::{self, History};
use crate::source::Context;
use crate::stack::{Anchor, Entry, Room, Stack, Top};
use crate::tables::{Language, Move};

/// Some of the real stack, or a [`Link`]. Of those on one stack, the higher is the greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum StackId {
    /// The first so many entries.
    Real(u32),
    Imagined(u32),
}

/// An imagined symbol, and the state that it leads to.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub(crate) state: u32,
    /// The number of symbols on its stack.
    height: u32,
    pub(crate) below: StackId,
    pub(crate) anchor: Anchor,
    /// Equal for equal stacks, and all but surely different for others.
    pub(crate) hash: u64,
    /// Whether there is just one way down from it.
    pub(crate) is_single: bool,
    /// Another link into the same state, from another stack.
    pub(crate) next_edge: Option<StackId>,
    /// The top of another reading.
    pub(crate) next_top: Option<StackId>,
    pub(crate) history: History,
}

/// What probes keep from one to the next.
pub(crate) struct Workspace {
    pub(crate) links: Vec<Link>,
    pub(crate) verdicts: Verdicts,
    /// No state below this depth can shift `error`.
    pub(crate) no_error_below: usize,
    pub(crate) forks: fork::Scratch,
    pub(crate) closures: Closures,
    /// The moves that the search for a note may make.
    pub(crate) note_steps: usize,
}

impl Default for Workspace {
    #[inline(always)]
    fn default() -> Self {
        Self::new()
    }
}

impl Workspace {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self {
            links: Vec::new(),
            verdicts: Verdicts::default(),
            no_error_below: 0,
            forks: fork::Scratch::new(),
            closures: Closures::default(),
            note_steps: 10_000_000,
        }
    }

    /// Adds a token's share to the work that forks may take.
    #[inline(always)]
    pub(crate) fn earn(&mut self) {
        self.forks.allowance = self.forks.allowance.saturating_add(fork::STEPS_PER_TOKEN);
    }

    /// How much has been imagined so far.
    pub(crate) fn mark(&self) -> (usize, usize) {
        (self.links.len(), self.forks.histories.len())
    }

    /// Frees what has been imagined since `mark`, which ends the stacks that have any of it.
    pub(crate) fn release(&mut self, (links, histories): (usize, usize)) {
        self.links.truncate(links);
        self.verdicts.forget_links_from(links);
        self.forks.histories.truncate(histories);
    }
}

/// What came of trying to read a token.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Tried<T = StackId> {
    Shifted(T),
    Accepted(T),
    Rejected,
    /// The limit on steps was reached first.
    Unfinished,
}

pub(crate) struct Probe<'a> {
    pub(crate) language: &'a Language<'a>,
    entries: &'a [Entry],
    state: usize,
    pub(crate) workspace: &'a mut Workspace,
    /// The moves made so far, for those who work to a budget.
    pub(crate) steps: usize,
}

impl<'a> Probe<'a> {
    /// `workspace` must be used with this `stack` alone.
    #[inline(always)]
    pub(crate) fn new(
        language: &'a Language<'a>,
        stack: &'a mut Stack<impl Room>,
        workspace: &'a mut Workspace,
    ) -> Self {
        let unchanged = stack.take_unchanged();
        workspace.verdicts.forget_entries_from(unchanged);
        workspace.no_error_below = workspace.no_error_below.min(unchanged);
        Self::over(language, stack.top(Anchor::UNKNOWN), workspace)
    }

    /// `workspace` must hold nothing that was learnt of another stack.
    #[inline(always)]
    pub(crate) fn over(
        language: &'a Language<'a>,
        top: Top<'a>,
        workspace: &'a mut Workspace,
    ) -> Self {
        Self { language, entries: top.entries(), state: top.state, workspace, steps: 0 }
    }

    /// The whole of the real stack.
    #[inline(always)]
    pub(crate) fn top(&self) -> StackId {
        StackId::Real(self.entries.len() as u32)
    }

    #[inline]
    pub(crate) fn link(&self, stack: StackId) -> Option<&Link> {
        match stack {
            StackId::Real(_) => None,
            StackId::Imagined(link) => Some(&self.workspace.links[link as usize]),
        }
    }

    #[inline]
    pub(crate) fn state(&self, stack: StackId) -> usize {
        match stack {
            StackId::Real(depth) => {
                self.entries.get(depth as usize).map_or(self.state, |entry| entry.below as usize)
            }
            StackId::Imagined(link) => self.workspace.links[link as usize].state as usize,
        }
    }

    /// The number of its symbols.
    #[inline]
    pub(crate) fn height(&self, stack: StackId) -> usize {
        match stack {
            StackId::Real(depth) => depth as usize,
            StackId::Imagined(link) => self.workspace.links[link as usize].height as usize,
        }
    }

    /// Where its top symbol begins, and what is under that.
    #[inline]
    pub(crate) fn pop(&self, stack: StackId) -> (Anchor, StackId) {
        match stack {
            StackId::Real(depth) => {
                (self.entries[depth as usize - 1].anchor(), StackId::Real(depth - 1))
            }
            StackId::Imagined(link) => {
                let link = &self.workspace.links[link as usize];
                (link.anchor, link.below)
            }
        }
    }

    /// The top of each reading.
    pub(crate) fn tops(&self, stack: StackId) -> impl Iterator<Item = StackId> {
        core::iter::successors(Some(stack), |&top| self.link(top)?.next_top)
    }

    /// Each way into its top state, as a stack to [`pop`](Self::pop).
    pub(crate) fn edges(&self, stack: StackId) -> impl Iterator<Item = StackId> {
        core::iter::successors(Some(stack), |&edge| self.link(edge)?.next_edge)
    }

    /// Whether it stands for just one stack.
    #[inline]
    pub(crate) fn is_single(&self, stack: StackId) -> bool {
        self.link(stack).is_none_or(|link| link.is_single && link.next_top.is_none())
    }

    /// Equal for equal readings, and all but surely different for others.
    #[inline]
    pub(crate) fn fingerprint(&self, stack: StackId) -> u64 {
        self.tops(stack).map(|top| mix(self.hash(top), 0)).fold(0, u64::wrapping_add)
    }

    /// The [`Link::hash`] of one top.
    #[inline]
    pub(crate) fn hash(&self, stack: StackId) -> u64 {
        self.link(stack).map_or_else(|| mix(1, self.height(stack)), |link| link.hash)
    }

    /// A new link on `below`.
    pub(crate) fn push(&mut self, below: StackId, state: usize, anchor: Anchor) -> StackId {
        let link = Link {
            state: state as u32,
            height: (self.height(below) as u32).saturating_add(1),
            below,
            anchor,
            hash: mix(self.hash(below), state),
            is_single: self.link(below).is_none_or(|link| link.is_single),
            next_edge: None,
            next_top: None,
            history: History::Nothing,
        };
        self.workspace.links.push(link);
        StackId::Imagined(self.workspace.links.len() as u32 - 1)
    }

    /// Moves until `terminal`, which begins at `anchor`, is shifted, accepted or rejected, or until
    /// `steps` reaches `limit`.
    pub(crate) fn read(
        &mut self,
        stack: StackId,
        terminal: usize,
        anchor: Anchor,
        limit: usize,
    ) -> Tried {
        let mut walk = Walk { stack, reduced: None };
        while self.steps < limit {
            match self.step(&mut walk, terminal, anchor) {
                Move::Reduce(_) => {}
                Move::Shift(state) => {
                    let below = self.rest(walk);
                    return Tried::Shifted(self.push(below, state, anchor));
                }
                Move::Accept => return Tried::Accepted(walk.stack),
                Move::Reject => return Tried::Rejected,
                Move::Fork(_) => return self.read_forked(walk, terminal, anchor, limit),
            }
        }
        Tried::Unfinished
    }

    /// Whether `terminal` would be shifted or accepted. Over a whole parse this takes constant time
    /// for each call. If forks have used up their allowance it says yes, and reading will fail.
    pub(crate) fn can_read(&mut self, stack: StackId, terminal: usize) -> bool {
        let (mark, mut walk) = (self.workspace.mark(), Walk { stack, reduced: None });
        // Short walks are not worth remembering.
        let mut stretch = Question::stretch(self.height(stack)).saturating_sub(1);
        let mut passed = Vec::new();
        let verdict = loop {
            match self.step(&mut walk, terminal, Anchor::UNKNOWN) {
                Move::Reduce(_) => {}
                Move::Shift(_) | Move::Accept => break true,
                Move::Reject => break false,
                Move::Fork(_) => {
                    let state = walk.reduced.map(|reduced| reduced.0);
                    break fork::can_read(self, walk.stack, state, terminal);
                }
            }
            if let Walk { stack: below @ StackId::Real(depth), reduced: Some((state, _)) } = walk
                && Question::stretch(depth as usize) < stretch
            {
                stretch = Question::stretch(depth as usize);
                let question = Question::new(below, state, terminal);
                match self.workspace.verdicts.recall(question) {
                    Some(known) => break known,
                    None => passed.push(question),
                }
            }
        };
        for &question in &passed {
            self.workspace.verdicts.remember(question, verdict);
        }
        self.workspace.release(mark);
        verdict
    }

    /// Finds the move that `terminal` calls for, and makes it if it is a reduction. Where there are
    /// several stacks it is a fork.
    fn step(&mut self, walk: &mut Walk, terminal: usize, next: Anchor) -> Move {
        let tables = &self.language.tables;
        self.steps += 1;
        let state = match walk.reduced {
            Some((state, _)) => state,
            None if self.is_single(walk.stack) => self.state(walk.stack),
            None => return Move::Fork(0),
        };
        let step = tables.look_up_action(state, terminal);
        if let Move::Reduce(production) = step {
            let (mut length, mut anchor) = (tables.lengths.look_up(production), next);
            match walk.reduced {
                Some((_, own)) if length > 0 => (length, anchor) = (length - 1, own),
                _ => walk.stack = self.rest(*walk),
            }
            for _ in 0..length {
                (anchor, walk.stack) = self.pop(walk.stack);
            }
            let left_side = tables.left_sides.look_up(production);
            walk.reduced = Some((tables.goto.look_up(left_side, self.state(walk.stack)), anchor));
        }
        step
    }

    /// The stack that `walk` has come to.
    fn rest(&mut self, Walk { stack, reduced }: Walk) -> StackId {
        let Some((state, anchor)) = reduced else { return stack };
        // Using the real entry where it fits gives most stacks just one form.
        if let StackId::Real(depth) = stack
            && self.entries.get(depth as usize).is_some_and(|entry| entry.anchor() == anchor)
            && self.state(StackId::Real(depth + 1)) == state
        {
            return StackId::Real(depth + 1);
        }
        self.push(stack, state, anchor)
    }

    fn read_forked(&mut self, walk: Walk, terminal: usize, anchor: Anchor, limit: usize) -> Tried {
        let (stack, forking) = (self.rest(walk), self.language.forking);
        forking.map_or(Tried::Rejected, |all| (all.read)(self, stack, terminal, anchor, limit))
    }
}

/// A stack in the midst of reductions. Most left-hand sides are reduced again, and get no link.
#[derive(Clone, Copy)]
struct Walk {
    stack: StackId,
    /// The state and the anchor of one more symbol on top.
    reduced: Option<(usize, Anchor)>,
}

/// An imagined stack as the context of a scout.
pub(crate) struct Supposing<'a, 'probe>(pub(crate) &'a mut Probe<'probe>, pub(crate) StackId);

impl Context for Supposing<'_, '_> {
    #[inline]
    fn can_take(&mut self, terminal: usize) -> bool {
        self.0.can_read(self.1, terminal)
    }

    #[inline]
    fn keeps_skipped(&self) -> bool {
        false
    }

    #[inline]
    fn skipped(&mut self, _: Option<usize>, _: core::ops::Range<usize>) {}
}

#[inline]
pub(crate) fn mix(hash: u64, number: usize) -> u64 {
    let product = hash.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (product ^ product >> 29).wrapping_add(number as u64)
}
