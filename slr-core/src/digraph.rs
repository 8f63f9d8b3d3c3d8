//! Directed graphs on numbered nodes: what they reach, and where they have cycles.

use crate::TerminalSet;

const UNVISITED: u32 = 0;
const FINISHED: u32 = u32::MAX;

/// Adds to each set the sets of all the nodes that it reaches, in time linear in the edges.
///
/// This is the digraph algorithm of DeRemer and Pennello, "Efficient Computation of LALR(1)
/// Look-Ahead Sets" (1982), with an explicit stack in place of their recursion.
pub(crate) fn propagate(edges: &[Vec<u32>], sets: &mut [TerminalSet]) {
    struct Visit {
        node: usize,
        next_edge: usize,
        depth: u32,
    }

    let mut low = vec![UNVISITED; sets.len()];
    let low = &mut low[..];
    let mut component: Vec<usize> = Vec::new();
    let mut path: Vec<Visit> = Vec::new();
    for root in 0..sets.len() {
        if low[root] != UNVISITED {
            continue;
        }
        component.push(root);
        low[root] = 1;
        path.push(Visit { node: root, next_edge: 0, depth: 1 });
        'visits: while let Some(Visit { node, mut next_edge, depth }) = path.pop() {
            let targets = &edges[node][..];
            while next_edge < targets.len() {
                let target = targets[next_edge] as usize;
                if low[target] == UNVISITED {
                    // This edge is looked at again once its target is done.
                    path.push(Visit { node, next_edge, depth });
                    component.push(target);
                    low[target] = component.len() as u32;
                    path.push(Visit { node: target, next_edge: 0, depth: low[target] });
                    continue 'visits;
                }
                if low[target] < low[node] {
                    low[node] = low[target];
                }
                absorb(sets, node, target);
                next_edge += 1;
            }
            if low[node] == depth {
                for member in component.drain(depth as usize - 1..) {
                    low[member] = FINISHED;
                    absorb(sets, member, node);
                }
            }
        }
    }
}

fn absorb(sets: &mut [TerminalSet], into: usize, from: usize) {
    if into < from {
        let (before, after) = sets.split_at_mut(from);
        before[into].union_with(&after[0]);
    } else if from < into {
        let (before, after) = sets.split_at_mut(into);
        after[0].union_with(&before[from]);
    }
}

/// Marks in `reached` what `roots` lead to, without passing through what is marked already.
pub fn flood(edges: &[Vec<usize>], roots: Vec<usize>, reached: &mut [bool]) {
    let mut pending = roots;
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut reached[node], true) {
            pending.extend_from_slice(&edges[node]);
        }
    }
}

/// For each node, whether it is one of `roots` or they lead to it.
pub fn reachable(edges: &[Vec<usize>], roots: Vec<usize>) -> Vec<bool> {
    let mut reached = vec![false; edges.len()];
    flood(edges, roots, &mut reached);
    reached
}

/// Marks the nodes that lie on a cycle or lead to one, by peeling off all the others.
pub(crate) fn reaches_cycle(edges: &[Vec<u32>]) -> Vec<bool> {
    let mut sources = vec![Vec::new(); edges.len()];
    for (node, targets) in edges.iter().enumerate() {
        for &target in targets {
            sources[target as usize].push(node);
        }
    }
    let mut remaining: Vec<_> = edges.iter().map(Vec::len).collect();
    let mut peeled: Vec<_> = (0..edges.len()).filter(|&node| remaining[node] == 0).collect();
    while let Some(node) = peeled.pop() {
        for &source in &sources[node] {
            remaining[source] -= 1;
            if remaining[source] == 0 {
                peeled.push(source);
            }
        }
    }
    remaining.into_iter().map(|count| count > 0).collect()
}
