//! A lossless parse tree, flat in memory so that no depth can overflow the call stack.

mod build;

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

pub use build::{NodeNames, tree};

use crate::error::Error;

/// The parse tree of any text, valid or not: what `P::tree(input)` returns.
///
/// `Display` prints it on one line, as `(Sum (Atom "1") "+" (Atom "2"))`; `{:#}` prints a node on
/// each line, with its span.
pub struct Tree<'input> {
    text: &'input str,
    /// Children come before their parents, and the root is last.
    nodes: Vec<Record>,
    /// The children of all nodes, each node's side by side.
    children: Vec<usize>,
    leaves: Vec<usize>,
    errors: Vec<Error>,
}

struct Record {
    kind: NodeKind,
    name: &'static str,
    span: Range<usize>,
    children: Range<usize>,
}

/// What a [`Node`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// A phrase of a rule.
    Rule,
    /// A token of the input.
    Token,
    /// A token that a repair inserted. Its text is empty.
    Missing,
    /// Text that is no token, named `invalid`.
    Invalid,
    /// Text that a `skip` matched, named `skip`. It is among the leaves, but is no node's child.
    Skipped,
    /// The tokens and phrases that recovery gave up, under a node named `error`.
    Error,
}

impl<'input> Tree<'input> {
    /// The node of the start rule. It spans the whole input.
    pub fn root(&self) -> Node<'_, 'input> {
        self.node(self.nodes.len() - 1)
    }

    /// The errors of syntax, in the order of the input.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// Every token in order, with skipped and rejected text. Their texts joined are the input.
    pub fn leaves(&self) -> impl DoubleEndedIterator<Item = Node<'_, 'input>> + ExactSizeIterator {
        self.leaves.iter().map(|&index| self.node(index))
    }

    fn node(&self, index: usize) -> Node<'_, 'input> {
        Node { tree: self, record: &self.nodes[index] }
    }
}

/// A place in a [`Tree`]. It prints as the tree does.
#[derive(Clone, Copy)]
pub struct Node<'tree, 'input> {
    tree: &'tree Tree<'input>,
    record: &'tree Record,
}

impl<'tree, 'input> Node<'tree, 'input> {
    /// What it stands for.
    pub fn kind(&self) -> NodeKind {
        self.record.kind
    }

    /// The name of its rule or token. A token without a name has its literal, in quotes.
    pub fn name(&self) -> &'static str {
        self.record.name
    }

    /// From its first token to its last, in bytes.
    pub fn span(&self) -> Range<usize> {
        self.record.span.clone()
    }

    /// The input within its span.
    pub fn text(&self) -> &'input str {
        &self.tree.text[self.span()]
    }

    /// Its parts, in order. Those of a repetition, a group or an inline rule stand among them.
    pub fn children(
        &self,
    ) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + use<'tree, 'input> {
        let tree = self.tree;
        tree.children[self.record.children.clone()].iter().map(move |&index| tree.node(index))
    }

    fn is_leaf(&self) -> bool {
        !matches!(self.kind(), NodeKind::Rule | NodeKind::Error)
    }

    fn write_inline(&self, out: &mut fmt::Formatter<'_>, depth: usize) -> fmt::Result {
        out.write_str(if depth == 0 { "" } else { " " })?;
        match self.kind() {
            NodeKind::Missing => write!(out, "(missing {})", self.name()),
            _ if self.is_leaf() => write!(out, "{:?}", self.text()),
            _ => write!(out, "({}", self.name()),
        }
    }

    fn write_line(&self, out: &mut fmt::Formatter<'_>, depth: usize) -> fmt::Result {
        // Deeper nodes are not indented further, which keeps the output linear in the input.
        const DEEPEST_INDENT: usize = 100;
        let indent = 2 * depth.min(DEEPEST_INDENT);
        write!(out, "{:indent$}{} {:?}", "", self.name(), self.span())?;
        match self.kind() {
            NodeKind::Missing => writeln!(out, " missing"),
            _ if self.is_leaf() => writeln!(out, " {:?}", self.text()),
            _ => writeln!(out),
        }
    }
}

impl fmt::Display for Node<'_, '_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut open = Vec::new();
        let mut next = Some(*self);
        loop {
            match next {
                Some(node) if out.alternate() => node.write_line(out, open.len())?,
                Some(node) => node.write_inline(out, open.len())?,
                None if out.alternate() => {}
                None => out.write_str(")")?,
            }
            match next {
                Some(node) if node.is_leaf() => {}
                Some(node) => open.push(node.children()),
                None => _ = open.pop(),
            }
            let Some(siblings) = open.last_mut() else { return Ok(()) };
            next = siblings.next();
        }
    }
}

impl fmt::Debug for Node<'_, '_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl fmt::Display for Tree<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), out)
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
