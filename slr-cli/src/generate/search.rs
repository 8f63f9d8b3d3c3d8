//! Finds the cheapest text for each node of the graph, and the cheapest text around it.
//!
//! Both searches are Knuth's generalisation of Dijkstra's algorithm to grammars. A node keeps
//! more than one result, since a dearer one may fit beside tokens that a cheaper one does not.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use slr_core::{ProductionId, Terminal};

use super::TooComplex;
use super::graph::{Class, Classes, Edge, Graph, NodeId};

/// The most results that one search may weigh, and the most bytes that it may keep for them.
const MAX_OFFERS: usize = 1_000_000_000;
const MAX_BYTES: usize = 1 << 30;

/// An index into [`Results::found`].
pub(super) type ResultId = usize;

/// A text for a node, or a setting around one. Its class and its mask say what it fits.
///
/// For a text, `class` is that of its first token, if it has one, and `mask` holds the tokens that
/// may follow it. For a setting, `class` is that of the token after the node, and `mask` holds the
/// tokens that may follow what stands before the node.
#[derive(Clone, Copy)]
pub(super) struct Found<How> {
    pub(super) node: NodeId,
    pub(super) class: Option<Class>,
    pub(super) mask: Classes,
    pub(super) cost: u64,
    pub(super) how: How,
}

#[derive(Clone, Copy)]
pub(super) enum Text {
    Token(Terminal),
    End(ProductionId),
    Pair(ResultId, ResultId),
}

/// Each case but the first has the setting of the edge's whole, and a text for its other part.
#[derive(Clone, Copy)]
pub(super) enum Setting {
    WholeInput,
    Before { outer: ResultId, tail: ResultId },
    After { outer: ResultId, head: ResultId },
}

/// What is known of one node and one class.
#[derive(Clone, Copy, Default)]
struct Slot {
    /// The union of the masks of the results that have been kept.
    kept: Classes,
    cheapest_waiting: Option<ResultId>,
}

pub(super) struct Results<How> {
    pub(super) found: Vec<Found<How>>,
    /// By node, cheapest first.
    pub(super) kept: Vec<Vec<ResultId>>,
    slots: Vec<Vec<Slot>>,
    waiting: BinaryHeap<Reverse<(u64, ResultId)>>,
    offers: usize,
    bytes: usize,
}

impl<How: Copy> Results<How> {
    fn new(graph: &Graph) -> Self {
        let (kept, slots) =
            (vec![Vec::new(); graph.nodes.len()], vec![Vec::new(); graph.nodes.len()]);
        Self { found: Vec::new(), kept, slots, waiting: BinaryHeap::new(), offers: 0, bytes: 0 }
    }

    fn slot(&mut self, found: &Found<How>) -> &mut Slot {
        let at = found.class.map_or(0, |class| usize::from(class.0) + 1);
        let slots = &mut self.slots[found.node];
        if slots.len() <= at {
            self.bytes += (at + 1 - slots.len()) * size_of::<Slot>();
            slots.resize(at + 1, Slot::default());
        }
        &mut slots[at]
    }

    /// Queues `found`, unless cheaper results fit wherever it would.
    fn offer(&mut self, found: Found<How>) {
        self.offers += 1;
        let Slot { kept, cheapest_waiting } = *self.slot(&found);
        let rival = cheapest_waiting.map(|id| &self.found[id]).filter(|it| it.cost <= found.cost);
        if found.mask.0 & !(kept.0 | rival.map_or(0, |rival| rival.mask.0)) == 0 {
            return;
        }
        let id = self.found.len();
        if rival.is_none() {
            self.slot(&found).cheapest_waiting = Some(id);
        }
        self.bytes += size_of::<Found<How>>();
        self.waiting.push(Reverse((found.cost, id)));
        self.found.push(found);
    }

    /// Keeps and returns the cheapest waiting result that fits somewhere new.
    fn next(&mut self) -> Result<Option<(ResultId, Found<How>)>, TooComplex> {
        if self.offers > MAX_OFFERS || self.bytes > MAX_BYTES {
            return Err(TooComplex);
        }
        while let Some(Reverse((_, id))) = self.waiting.pop() {
            let found = self.found[id];
            let slot = self.slot(&found);
            slot.cheapest_waiting.take_if(|cheapest| *cheapest == id);
            if found.mask.0 & !slot.kept.0 != 0 {
                slot.kept.0 |= found.mask.0;
                self.kept[found.node].push(id);
                return Ok(Some((id, found)));
            }
        }
        Ok(None)
    }
}

impl Results<Text> {
    /// The text of `whole` that is `head` and then `tail`, if the one may stand before the other.
    pub(super) fn join(
        &self,
        whole: NodeId,
        head: ResultId,
        tail: ResultId,
    ) -> Option<Found<Text>> {
        let (first, second) = (&self.found[head], &self.found[tail]);
        let mask = match second.class {
            Some(next) if !first.mask.contains(next) => return None,
            Some(_) => second.mask,
            None => first.mask.intersection(second.mask),
        };
        let cost = first.cost.saturating_add(second.cost);
        Some(Found {
            node: whole,
            class: first.class.or(second.class),
            mask,
            cost,
            how: Text::Pair(head, tail),
        })
    }
}

/// Texts for each node, from the tokens up.
pub(super) fn texts(
    graph: &Graph,
    mut token_cost: impl FnMut(Terminal) -> u64,
) -> Result<Results<Text>, TooComplex> {
    let mut texts = Results::new(graph);
    for (id, node) in graph.nodes.iter().enumerate() {
        if let Some(terminal) = node.token {
            let (class, cost) = (Some(graph.class(terminal)), token_cost(terminal));
            texts.offer(Found {
                node: id,
                class,
                mask: Classes::ALL,
                cost,
                how: Text::Token(terminal),
            });
        }
        for &(production, mask) in &node.ends {
            texts.offer(Found { node: id, class: None, mask, cost: 1, how: Text::End(production) });
        }
    }
    while let Some((id, Found { node, .. })) = texts.next()? {
        for &edge in &graph.nodes[node].uses {
            let Edge { whole, head, tail } = graph.edges[edge];
            let other = if node == head { tail } else { head };
            for at in 0..texts.kept[other].len() {
                let partner = texts.kept[other][at];
                let (head, tail) = if node == head { (id, partner) } else { (partner, id) };
                if let Some(joined) = texts.join(whole, head, tail) {
                    texts.offer(joined);
                }
            }
        }
    }
    Ok(texts)
}

/// Settings for each node, from the whole input down.
pub(super) fn settings(
    graph: &Graph,
    texts: &Results<Text>,
) -> Result<Results<Setting>, TooComplex> {
    let mut settings = Results::new(graph);
    let class = Some(graph.class(Terminal::END));
    settings.offer(Found { node: 0, class, mask: Classes::ALL, cost: 0, how: Setting::WholeInput });
    while let Some((outer, setting)) = settings.next()? {
        for &Edge { head, tail, .. } in &graph.edges[graph.nodes[setting.node].edges.clone()] {
            for &id in &texts.kept[head] {
                let text = &texts.found[id];
                let mask = match text.class {
                    Some(first) if !setting.mask.contains(first) => continue,
                    Some(_) => text.mask,
                    None => text.mask.intersection(setting.mask),
                };
                let (cost, how) =
                    (setting.cost.saturating_add(text.cost), Setting::After { outer, head: id });
                settings.offer(Found { node: tail, mask, cost, how, ..setting });
            }
            if graph.nodes[head].token.is_some() {
                continue;
            }
            for &id in &texts.kept[tail] {
                let text = &texts.found[id];
                if setting.class.is_some_and(|next| text.mask.contains(next)) {
                    let (cost, how) = (
                        setting.cost.saturating_add(text.cost),
                        Setting::Before { outer, tail: id },
                    );
                    settings.offer(Found {
                        node: head,
                        class: text.class.or(setting.class),
                        cost,
                        how,
                        ..setting
                    });
                }
            }
        }
    }
    Ok(settings)
}
