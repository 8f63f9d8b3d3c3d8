//! Reads one token in all readings at once, on a graph-structured stack: Tomita, "Efficient Parsing
//! for Natural Language" (1986).
//!
//! Readings that come to the same state share a node, which has an edge for each stack under it.
//! An edge may reach a node after reductions have passed through it. Farshi's correction (1991)
//! searches for those again; here they wait at the node, and are sent down each new edge.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::history::{self, History};
use super::reach;
use crate::probe::{Link, Probe, StackId, Tried, mix};
use crate::stack::Anchor;
use crate::tables::Move;

/// The state of the node that accepting leads to.
const ACCEPTED: usize = u32::MAX as usize;

/// Once in this many reductions for one token, it is asked whether they lead anywhere. The answers
/// are remembered, and so a reading that dies at the bottom of a long list is not followed each time.
const REDUCTIONS_ON_TRUST: usize = 64;

/// A reduction on its way down.
#[derive(Clone, Copy)]
struct Descent {
    at: StackId,
    left_side: usize,
    /// The symbols still to be popped.
    remaining: usize,
    /// The anchor and the history of those that have been.
    anchor: Anchor,
    history: History,
}

/// The work on one token. It is kept for its memory.
#[derive(Default)]
pub(super) struct Round {
    /// The nodes that reductions have made, by state. There are few.
    nodes: Vec<(usize, StackId)>,
    descents: Vec<Descent>,
    /// The descents that have passed through one of `nodes`.
    waiting: Vec<Descent>,
    /// From where, into which state, and by which choice.
    shifts: Vec<(StackId, usize, History)>,
    /// Further histories for edges that had one: the input is ambiguous there.
    rivals: Vec<(StackId, History)>,
}

struct Reader<'a, 'probe> {
    probe: &'a mut Probe<'probe>,
    round: &'a mut Round,
    /// The edges after the first of this round's nodes, by node and the stack below.
    edges: BTreeMap<(StackId, StackId), StackId>,
    terminal: usize,
    anchor: Anchor,
    /// The first link of this round.
    first: StackId,
    /// See [`REDUCTIONS_ON_TRUST`].
    reductions: usize,
    limit: usize,
}

pub(super) fn read(
    probe: &mut Probe<'_>,
    readings: StackId,
    terminal: usize,
    anchor: Anchor,
    limit: usize,
) -> Tried {
    let mut round = core::mem::take(&mut probe.workspace.forks.round);
    let first = StackId::Imagined(probe.workspace.links.len() as u32);
    let tried = Reader {
        probe,
        round: &mut round,
        edges: BTreeMap::new(),
        terminal,
        anchor,
        first,
        reductions: 0,
        limit,
    }
    .read(readings);
    round.nodes.clear();
    round.descents.clear();
    round.waiting.clear();
    round.shifts.clear();
    round.rivals.clear();
    probe.workspace.forks.round = round;
    tried
}

impl Reader<'_, '_> {
    fn read(&mut self, readings: StackId) -> Tried {
        let limit = self.limit;
        let (mut top, first_joint) = (Some(readings), self.probe.workspace.forks.histories.len());
        while let Some(node) = top {
            self.visit(node);
            top = self.probe.link(node).and_then(|link| link.next_top);
        }
        while let Some(descent) = self.round.descents.pop() {
            if self.probe.steps >= limit {
                return Tried::Unfinished;
            }
            self.descend(descent);
        }
        if self.round.shifts.is_empty() {
            return Tried::Rejected;
        } else if !history::settle_rivals(self.probe, &mut self.round.rivals, first_joint, limit) {
            return Tried::Unfinished;
        }
        self.shift()
    }

    /// Begins each move of a node.
    fn visit(&mut self, node: StackId) {
        let tables = &self.probe.language.tables;
        match tables.action(self.probe.state(node), self.terminal) {
            Move::Fork(fork) => {
                for (choice, step) in (0..).zip(tables.moves_of(fork)) {
                    self.begin(node, step, History::Choice(choice));
                }
            }
            step => self.begin(node, step, History::Nothing),
        }
    }

    fn begin(&mut self, at: StackId, step: Move, history: History) {
        self.probe.steps += 1;
        match step {
            Move::Shift(state) => self.round.shifts.push((at, state, history)),
            Move::Accept => self.round.shifts.push((at, ACCEPTED, history)),
            Move::Reduce(production) => {
                let history = match self.probe.language.count_mistakes(production) {
                    0 => history,
                    count => history::join(self.probe, history, History::Mistakes(count as u32)),
                };
                let shape = self.probe.language.tables.shape(production);
                let (left_side, remaining, anchor) = (shape.left_side, shape.length, self.anchor);
                self.round.descents.push(Descent { at, left_side, remaining, anchor, history });
            }
            Move::Reject | Move::Fork(_) => {}
        }
    }

    fn descend(&mut self, mut descent: Descent) {
        while descent.remaining > 0 {
            if descent.at >= self.first {
                self.round.waiting.push(descent);
            }
            let mut edge = descent.at;
            while let Some(next) = self.probe.link(edge).and_then(|link| link.next_edge) {
                let other = self.along(descent, next);
                self.round.descents.push(other);
                edge = next;
            }
            descent = self.along(descent, descent.at);
        }
        self.arrive(descent);
    }

    /// `descent`, one symbol further down by `edge`.
    fn along(&mut self, descent: Descent, edge: StackId) -> Descent {
        self.probe.steps += 1;
        let (anchor, at) = self.probe.pop(edge);
        let earlier = match self.probe.link(edge) {
            Some(_) if edge >= self.first => History::OfEdge(edge),
            Some(link) => link.history,
            None => History::Nothing,
        };
        let history = history::join(self.probe, earlier, descent.history);
        Descent { at, remaining: descent.remaining - 1, anchor, history, ..descent }
    }

    /// Adds the edge for a reduction's left-hand side.
    fn arrive(&mut self, Descent { at: below, left_side, anchor, history, .. }: Descent) {
        let state = self.probe.language.tables.goto.get(left_side, self.probe.state(below));
        if self.is_in_vain(below, state) {
            return;
        }
        let Some(&(_, node)) = self.round.nodes.iter().find(|node| node.0 == state) else {
            let node = self.edge(None, below, state, anchor, history);
            self.round.nodes.push((state, node));
            return self.visit(node);
        };
        let is_first = self.probe.pop(node).1 == below;
        if let Some(&known) = is_first.then_some(&node).or(self.edges.get(&(node, below))) {
            return self.round.rivals.push((known, history));
        }
        let edge = self.edge(Some(node), below, state, anchor, history);
        self.edges.insert((node, below), edge);
        for at in 0..self.round.waiting.len() {
            if self.round.waiting[at].at == node {
                let resumed = self.along(self.round.waiting[at], edge);
                self.round.descents.push(resumed);
            }
        }
    }

    fn is_in_vain(&mut self, below: StackId, state: usize) -> bool {
        self.reductions += 1;
        if self.reductions < REDUCTIONS_ON_TRUST || below >= self.first {
            return false;
        }
        self.reductions = 0;
        reach::can_read(self.probe, below, Some(state), self.terminal, self.limit) == Some(false)
    }

    /// A further edge of `node`, or else a new node.
    fn edge(
        &mut self,
        node: Option<StackId>,
        below: StackId,
        state: usize,
        anchor: Anchor,
        history: History,
    ) -> StackId {
        let edge = self.probe.push(below, state, anchor);
        self.link(edge).history = history;
        if let Some(node) = node {
            self.link(edge).next_edge = self.link(node).next_edge.replace(edge);
        }
        edge
    }

    /// Makes the tops that the token leads to.
    fn shift(&mut self) -> Tried {
        self.seal_nodes();
        for at in 0..self.round.shifts.len() {
            let (below, state, history) = self.round.shifts[at];
            let known = self.round.nodes.iter().find(|node| node.0 == state).map(|node| node.1);
            let edge = self.edge(known, below, state, self.anchor, history);
            if known.is_none() {
                self.round.nodes.push((state, edge));
            }
        }
        let (state, first) = self.round.nodes[0];
        for at in 1..self.round.nodes.len() {
            self.link(self.round.nodes[at - 1].1).next_top = Some(self.round.nodes[at].1);
        }
        self.seal_nodes();
        if state == ACCEPTED { Tried::Accepted(first) } else { Tried::Shifted(first) }
    }

    /// Sums up what is under each node, now that it has all its edges, and forgets the nodes.
    fn seal_nodes(&mut self) {
        for at in 0..self.round.nodes.len() {
            let (probe, (state, node)) = (&*self.probe, self.round.nodes[at]);
            let hashes = probe.edges(node).map(|edge| mix(probe.hash(probe.pop(edge).1), state));
            let hash = hashes.fold(0, u64::wrapping_add);
            let is_single = probe.edges(node).nth(1).is_none()
                && probe.link(probe.pop(node).1).is_none_or(|below| below.is_single);
            (self.link(node).hash, self.link(node).is_single) = (hash, is_single);
        }
        self.round.nodes.clear();
    }

    fn link(&mut self, edge: StackId) -> &mut Link {
        history::link_of(self.probe, edge)
    }
}
