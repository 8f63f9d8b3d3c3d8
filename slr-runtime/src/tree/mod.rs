//! A lossless parse tree, flat in memory so that no depth can overflow the call stack.

mod build;
mod records;

use alloc::vec::Vec;
use core::fmt;
use core::ops::{Index, Range};

pub use build::tree;
pub use records::NodeNames;
use records::{NodeId, Records};

use crate::error::Error;

/// The parse tree of any text, valid or not: what `P::tree(input)` returns.
///
/// `Display` prints it on one line, as `(Sum (Atom "1") "+" (Atom "2"))`; `{:#}` prints a node on
/// each line, with its span. With `#![bytes]`, `Text` is `[u8]`.
pub struct Tree<'input, Text: ?Sized = str> {
    text: &'input Text,
    names: &'static NodeNames<'static>,
    /// The name of the start rule.
    root: &'static str,
    /// The root is last.
    records: Records,
    leaves: Vec<NodeId>,
    errors: Vec<Error>,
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
    /// Text that is no token, or a mistaken token that no rule uses, named `invalid`.
    Invalid,
    /// Text that a `skip` matched, named `skip`. It is among the leaves, but is no node's child.
    Skipped,
    /// The tokens and phrases that recovery gave up, under a node named `error`.
    Error,
}

impl<'input, Text: ?Sized> Tree<'input, Text> {
    /// The node of the start rule. It spans the whole input.
    pub fn root(&self) -> Node<'_, 'input, Text> {
        self.node(self.records.last())
    }

    /// The errors of syntax, in the order of the input.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// Every token in order, with skipped and rejected text. Their texts joined are the input.
    pub fn leaves(
        &self,
    ) -> impl DoubleEndedIterator<Item = Node<'_, 'input, Text>> + ExactSizeIterator {
        self.leaves.iter().map(|&id| self.node(id))
    }

    fn node(&self, id: NodeId) -> Node<'_, 'input, Text> {
        Node { tree: self, id }
    }
}

/// A place in a [`Tree`]. It prints as the tree does.
pub struct Node<'tree, 'input, Text: ?Sized = str> {
    tree: &'tree Tree<'input, Text>,
    id: NodeId,
}

impl<Text: ?Sized> Clone for Node<'_, '_, Text> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Text: ?Sized> Copy for Node<'_, '_, Text> {}

/// What a tree can be of: `str` or `[u8]`.
pub trait TreeText: Index<Range<usize>, Output = Self> + AsRef<[u8]> {}

impl TreeText for str {}

impl TreeText for [u8] {}

/// Text in quotes, as Rust writes it, with bytes that are not UTF-8 as `\xe9`.
struct Quoted<'a>(&'a [u8]);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match str::from_utf8(self.0) {
            Ok(text) => write!(out, "{text:?}"),
            Err(_) => write!(out, "\"{}\"", self.0.escape_ascii()),
        }
    }
}

impl<'tree, 'input, Text: TreeText + ?Sized> Node<'tree, 'input, Text> {
    /// What it stands for.
    pub fn kind(&self) -> NodeKind {
        self.tree.records.label(self.id).kind()
    }

    /// The name of its rule or token. A token without a name has its literal, in quotes.
    pub fn name(&self) -> &'static str {
        self.tree.records.label(self.id).name(self.tree.names).unwrap_or(self.tree.root)
    }

    /// From its first token to its last, in bytes.
    pub fn span(&self) -> Range<usize> {
        self.tree.records.span(self.id)
    }

    /// The input within its span.
    pub fn text(&self) -> &'input Text {
        &self.tree.text[self.span()]
    }

    /// Its parts, in order. Those of a repetition, a group or an inline rule stand among them.
    pub fn children(
        &self,
    ) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + use<'tree, 'input, Text> {
        let tree = self.tree;
        tree.records.children(self.id).iter().map(move |&id| tree.node(id))
    }

    fn is_leaf(&self) -> bool {
        !matches!(self.kind(), NodeKind::Rule | NodeKind::Error)
    }

    fn write_inline(&self, out: &mut fmt::Formatter<'_>, depth: usize) -> fmt::Result {
        out.write_str(if depth == 0 { "" } else { " " })?;
        match self.kind() {
            NodeKind::Missing => write!(out, "(missing {})", self.name()),
            _ if self.is_leaf() => write!(out, "{}", Quoted(self.text().as_ref())),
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
            _ if self.is_leaf() => writeln!(out, " {}", Quoted(self.text().as_ref())),
            _ => writeln!(out),
        }
    }
}

impl<Text: TreeText + ?Sized> fmt::Display for Node<'_, '_, Text> {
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

impl<Text: TreeText + ?Sized> fmt::Debug for Node<'_, '_, Text> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl<Text: TreeText + ?Sized> fmt::Display for Tree<'_, Text> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), out)
    }
}

impl<Text: TreeText + ?Sized> fmt::Debug for Tree<'_, Text> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
