//! How the nodes of a tree are stored: 24 bytes for each, and 4 for its place in its parent.

use alloc::vec::Vec;
use core::ops::Range;

use super::NodeKind;

/// What nodes are called.
pub struct NodeNames<'a> {
    /// By terminal; empty for one that counts as invalid.
    pub tokens: &'a [&'static str],
    /// By nonterminal; empty for one that gets no node.
    pub rules: &'a [&'static str],
}

/// A node's kind, and below that its terminal or nonterminal.
#[derive(Clone, Copy)]
pub(super) struct Label(u32);

impl Label {
    const SYMBOL_BITS: u32 = 29;
    const LAST_SYMBOL: u32 = (1 << Self::SYMBOL_BITS) - 1;
    /// A rule that [`NodeNames`] does not have.
    pub(super) const ROOT: Self = Self::new(NodeKind::Rule, Self::LAST_SYMBOL as usize);

    #[inline(always)]
    pub(super) const fn new(kind: NodeKind, symbol: usize) -> Self {
        Self((kind as u32) << Self::SYMBOL_BITS | symbol as u32)
    }

    #[inline]
    pub(super) fn kind(self) -> NodeKind {
        use NodeKind::{Error, Invalid, Missing, Rule, Skipped, Token};
        // In the order of their declaration.
        [Rule, Token, Missing, Invalid, Skipped, Error][(self.0 >> Self::SYMBOL_BITS) as usize]
    }

    /// `None` for the root.
    #[inline]
    pub(super) fn name(self, names: &NodeNames<'_>) -> Option<&'static str> {
        let symbol = (self.0 & Self::LAST_SYMBOL) as usize;
        Some(match self.kind() {
            NodeKind::Rule => names.rules.get(symbol)?,
            NodeKind::Token | NodeKind::Missing => names.tokens[symbol],
            NodeKind::Invalid => "invalid",
            NodeKind::Skipped => "skip",
            NodeKind::Error => "error",
        })
    }
}

#[derive(Clone, Copy)]
pub(super) struct NodeId(u32);

struct Record {
    span: Range<usize>,
    label: Label,
    /// Where its children end in [`Records::children`]. They begin where the last record's end.
    children_end: u32,
}

/// Children come before their parents.
#[derive(Default)]
pub(super) struct Records {
    nodes: Vec<Record>,
    children: Vec<NodeId>,
}

impl Records {
    #[inline(always)]
    pub(super) fn add(&mut self, label: Label, span: Range<usize>, children: &[NodeId]) -> NodeId {
        match *children {
            [] => {}
            [only] => self.children.push(only),
            _ => self.children.extend_from_slice(children),
        }
        // These would take a hundred gigabytes.
        let (Ok(id), Ok(children_end)) =
            (u32::try_from(self.nodes.len()), u32::try_from(self.children.len()))
        else {
            panic!("slr: a tree cannot have 2^32 nodes")
        };
        self.nodes.push(Record { span, label, children_end });
        NodeId(id)
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.nodes.shrink_to_fit();
        self.children.shrink_to_fit();
    }

    #[inline]
    pub(super) fn last(&self) -> NodeId {
        NodeId((self.nodes.len() - 1) as u32)
    }

    #[inline]
    pub(super) fn label(&self, id: NodeId) -> Label {
        self.nodes[id.0 as usize].label
    }

    #[inline]
    pub(super) fn span(&self, id: NodeId) -> Range<usize> {
        self.nodes[id.0 as usize].span.clone()
    }

    #[inline]
    pub(super) fn set_span(&mut self, id: NodeId, span: Range<usize>) {
        self.nodes[id.0 as usize].span = span;
    }

    #[inline]
    pub(super) fn children(&self, id: NodeId) -> &[NodeId] {
        let end = |index: u32| self.nodes[index as usize].children_end as usize;
        &self.children[id.0.checked_sub(1).map_or(0, end)..end(id.0)]
    }
}
