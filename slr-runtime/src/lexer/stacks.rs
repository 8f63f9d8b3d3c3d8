//! Stacks that share their lower parts, so that a checkpoint can name one by a number.

use alloc::vec::Vec;

/// A push looks among this many stacks for the one that it would make.
const MOST_COMPARED: usize = 8;

/// Names a stack. The default is the empty one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Link(u32);

impl Link {
    pub(super) const EMPTY: Self = Self(0);
}

struct Node<T> {
    top: T,
    below: Link,
    /// The stack that was last made from this one, and the one made from `below` before this.
    last_above: Link,
    previous: Link,
}

/// Until it is [shared](Self::share) it holds one stack, and so needs memory only for nesting.
#[derive(Default)]
pub(super) struct Stacks<T> {
    nodes: Vec<Node<T>>,
    last_above_empty: Link,
    is_shared: bool,
}

impl<T: Copy + PartialEq> Stacks<T> {
    /// From now on, every link stays valid.
    #[inline(always)]
    pub(super) fn share(&mut self) {
        self.is_shared = true;
    }

    #[inline(always)]
    fn node(&self, link: Link) -> Option<&Node<T>> {
        self.nodes.get((link.0 as usize).wrapping_sub(1))
    }

    #[inline(always)]
    pub(super) fn top(&self, link: Link) -> Option<T> {
        self.node(link).map(|node| node.top)
    }

    /// What it holds, from the top down.
    #[inline(always)]
    pub(super) fn iter(&self, link: Link) -> impl Iterator<Item = T> {
        core::iter::successors(self.node(link), |node| self.node(node.below)).map(|node| node.top)
    }

    #[inline(always)]
    pub(super) fn pop(&mut self, link: Link) -> Link {
        let below = self.node(link).map_or(Link::EMPTY, |node| node.below);
        if !self.is_shared {
            self.nodes.pop();
        }
        below
    }

    #[inline(always)]
    pub(super) fn push(&mut self, below: Link, top: T) -> Link {
        if self.is_shared {
            return self.push_shared(below, top);
        }
        self.nodes.push(Node { top, below, last_above: Link::EMPTY, previous: Link::EMPTY });
        Link(self.nodes.len() as u32)
    }

    /// Equal stacks mostly get equal links, so that a search sees that it has been here before.
    #[cold]
    fn push_shared(&mut self, below: Link, top: T) -> Link {
        let previous = self.node(below).map_or(self.last_above_empty, |node| node.last_above);
        // Before sharing began, each node was put straight after the one below it.
        let (mut candidate, mut next) = (Link(below.0 + 1), previous);
        for _ in 0..MOST_COMPARED {
            if self.node(candidate).is_some_and(|node| node.below == below && node.top == top) {
                return candidate;
            }
            (candidate, next) = (next, self.node(next).map_or(Link::EMPTY, |node| node.previous));
        }
        self.nodes.push(Node { top, below, last_above: Link::EMPTY, previous });
        let link = Link(self.nodes.len() as u32);
        match self.nodes.get_mut((below.0 as usize).wrapping_sub(1)) {
            Some(node) => node.last_above = link,
            None => self.last_above_empty = link,
        }
        link
    }
}
