//! The sets of NFA nodes that make up the states of the DFA.

use std::collections::HashMap;

use slr_runtime::__private::Boundary;

use super::nfa::{Nfa, Node};

/// Gives each distinct set of NFA nodes a state number.
pub(super) struct Subsets<'a> {
    nfa: &'a Nfa,
    pub(super) sets: Vec<Vec<u32>>,
    numbers: HashMap<Vec<u32>, u32>,
    /// By node: the value of `work` when the last closure that visited it began.
    visited: Vec<usize>,
    pub(super) work: usize,
}

impl<'a> Subsets<'a> {
    pub(super) fn new(nfa: &'a Nfa) -> Self {
        let visited = vec![0; nfa.nodes.len()];
        Self { nfa, sets: Vec::new(), numbers: HashMap::new(), visited, work: 1 }
    }

    pub(super) fn state_of(&mut self, nodes: &[u32]) -> u32 {
        let set = self.closure(nodes, Boundary::None);
        *self.numbers.entry(set).or_insert_with_key(|set| {
            self.sets.push(set.clone());
            self.sets.len() as u32 - 1
        })
    }

    /// The nodes that read or accept, reached from `nodes` without reading.
    pub(super) fn closure(&mut self, nodes: &[u32], after: Boundary) -> Vec<u32> {
        let (stamp, Nfa { strands, is_lazy, .. }) = (self.work, self.nfa);
        let mut pending: Vec<_> = nodes.iter().rev().copied().collect();
        let (mut found, mut finished) = (Vec::new(), Vec::new());
        while let Some(node) = pending.pop() {
            self.work += 1 + finished.len();
            let strand = strands[node as usize];
            if std::mem::replace(&mut self.visited[node as usize], stamp) == stamp
                || !finished.is_empty() && finished.contains(&strand)
            {
                continue;
            }
            match &self.nfa.nodes[node as usize] {
                Node::Fork(ways) => pending.extend(ways.iter().rev()),
                Node::Read { .. } => found.push(node),
                &Node::Anchor { boundary, next } => {
                    pending.extend((after >= boundary).then_some(next))
                }
                Node::Accept(tests) => {
                    found.push(node);
                    // A lazy strand that has matched gives up its less preferred ways.
                    finished
                        .extend((is_lazy[strand as usize] && tests.is_empty()).then_some(strand));
                }
            }
        }
        for nodes in found.chunk_by_mut(|&a, &b| strands[a as usize] == strands[b as usize]) {
            if nodes.len() > 1 && !is_lazy[strands[nodes[0] as usize] as usize] {
                nodes.sort_unstable();
            }
        }
        found
    }

    pub(super) fn busiest_rule(&self) -> usize {
        let mut counts = vec![0_usize; self.nfa.rules.last().map_or(0, |last| last + 1)];
        for &node in self.sets.iter().rev().take(100).flatten() {
            counts[self.nfa.rules[node as usize]] += 1;
        }
        (0..counts.len()).max_by_key(|&rule| counts[rule]).unwrap_or(0)
    }
}
