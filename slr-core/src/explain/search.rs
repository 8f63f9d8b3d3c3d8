//! Best-first search, and the budgets that bound it.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};
use std::hash::Hash;

/// Steps that may still be taken.
#[derive(Debug)]
pub(super) struct Budget(pub(super) usize);

impl Budget {
    pub(super) fn spend(&mut self, steps: usize) {
        self.0 = self.0.saturating_sub(steps);
    }

    pub(super) fn is_spent(&self) -> bool {
        self.0 == 0
    }

    /// Runs `task` on at most `limit` of the steps.
    pub(super) fn lend<T>(&mut self, limit: usize, task: impl FnOnce(&mut Self) -> T) -> T {
        let loan = limit.min(self.0);
        let mut part = Self(loan);
        let result = task(&mut part);
        self.spend(loan - part.0);
        result
    }
}

/// A node that a [`Search`] has reached by its cheapest route.
pub(super) struct Visit<Node> {
    pub(super) node: Node,
    pub(super) cost: u32,
    pub(super) route: Route,
}

/// Names the steps that lead to a node.
#[derive(Clone, Copy)]
pub(super) struct Route(u32);

/// Yields each node once, cheapest first, and on a tie in the order offered.
pub(super) struct Search<Node, Step> {
    /// A cost in the high half, and an index into `offers` in the low.
    queue: BinaryHeap<Reverse<u64>>,
    offers: Vec<(Option<Node>, Option<Route>, Step)>,
    visited: HashSet<Node>,
}

impl<Node: Clone + Eq + Hash, Step: Copy> Search<Node, Step> {
    pub(super) fn new() -> Self {
        Self { queue: BinaryHeap::new(), offers: Vec::new(), visited: HashSet::new() }
    }

    pub(super) fn offer(&mut self, node: Node, cost: u32, from: Option<Route>, step: Step) {
        self.queue.push(Reverse(u64::from(cost) << 32 | self.offers.len() as u64));
        self.offers.push((Some(node), from, step));
    }

    pub(super) fn visit(&mut self) -> Option<Visit<Node>> {
        loop {
            let Reverse(key) = self.queue.pop()?;
            let node = self.offers[key as u32 as usize].0.take()?;
            if self.visited.insert(node.clone()) {
                return Some(Visit { node, cost: (key >> 32) as u32, route: Route(key as u32) });
            }
        }
    }

    /// The steps of `route`, last first.
    pub(super) fn steps_back(&self, route: Route) -> Vec<Step> {
        let (mut steps, mut next) = (Vec::new(), Some(route));
        while let Some(route) = next {
            let (_, from, step) = self.offers[route.0 as usize];
            steps.push(step);
            next = from;
        }
        steps
    }

    /// The last step of `route`.
    pub(super) fn last_step(&self, route: Route) -> Step {
        self.offers[route.0 as usize].2
    }
}
