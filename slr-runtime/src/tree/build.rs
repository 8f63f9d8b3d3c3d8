//! Builds a [`Tree`] from the moves of the recovering parser.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use super::{NodeKind, Record, Tree, TreeText};
use crate::error::{DefaultError, Reporter};
use crate::recover::{Observer, Recovery, Shifted, run};
use crate::source::Source;
use crate::stack::Top;
use crate::tables::Language;

/// What nodes are called.
pub struct NodeNames<'a> {
    /// By terminal; empty for one that counts as invalid.
    pub tokens: &'a [&'static str],
    /// By nonterminal; empty for one that gets no node.
    pub rules: &'a [&'static str],
}

/// The tree of `text`, whose tokens come from `source`. `root` names the start rule.
pub fn tree<'input, Text: TreeText + ?Sized>(
    recovery: &Recovery<'_>,
    names: &NodeNames<'_>,
    (start, root): (usize, &'static str),
    source: impl Source<Value = ()>,
    text: &'input Text,
) -> Tree<'input, Text> {
    let (nodes, children, leaves, pending, marks, rejected) = Default::default();
    let language = &recovery.language;
    let mut builder =
        Builder { language, names, nodes, children, leaves, pending, marks, rejected };
    let (accepted, errors) = run(recovery, start, source, &mut builder);
    builder.finish(root, accepted, text.as_ref().len());
    let Builder { nodes, children, leaves, .. } = builder;
    Tree { text, nodes, children, leaves, errors }
}

struct Builder<'a> {
    language: &'a Language<'a>,
    names: &'a NodeNames<'a>,
    /// As in [`Tree`].
    nodes: Vec<Record>,
    children: Vec<usize>,
    leaves: Vec<usize>,
    /// The nodes that have no parent yet, in order.
    pending: Vec<usize>,
    /// For each symbol on the parser's stack, where its nodes begin in `pending`.
    marks: Vec<usize>,
    /// What was given up since the last shift. It goes in front of the next token.
    rejected: VecDeque<usize>,
}

impl Builder<'_> {
    #[inline]
    fn leaf(&mut self, kind: NodeKind, name: &'static str, span: Range<usize>) -> usize {
        self.leaves.push(self.nodes.len());
        self.nodes.push(Record { kind, name, span, children: 0..0 });
        self.nodes.len() - 1
    }

    /// Makes one node of those pending from `mark` on. If they have no text, it is empty at `at`.
    #[inline]
    fn wrap(&mut self, kind: NodeKind, name: &'static str, mark: usize, at: usize) {
        let Self { nodes, children, .. } = self;
        let spans = self.pending[mark..].iter().map(|&child| nodes[child].span.clone());
        let solid = spans.filter(|span| !span.is_empty());
        let span = solid.reduce(|first, last| first.start..last.end).unwrap_or(at..at);
        let first = children.len();
        children.extend(self.pending.drain(mark..));
        self.pending.push(nodes.len());
        nodes.push(Record { kind, name, span, children: first..children.len() });
    }

    #[inline]
    fn wrap_rejected(&mut self, at: usize) {
        let mark = self.pending.len();
        self.pending.extend(self.rejected.drain(..));
        self.wrap(NodeKind::Error, "error", mark, at);
    }

    #[inline]
    fn finish(&mut self, root: &'static str, accepted: bool, length: usize) {
        if accepted && let Some(top) = self.pending.pop() {
            // The root is made anew, to take in what was rejected after its last token.
            let children = core::mem::take(&mut self.nodes[top].children);
            self.pending.extend(&self.children[children]);
        }
        if !self.rejected.is_empty() {
            self.wrap_rejected(length);
        }
        self.wrap(NodeKind::Rule, root, 0, 0);

        let Self { nodes, children, leaves, .. } = self;
        let root = nodes.len() - 1;
        nodes[root].span = 0..length;
        // An empty node sits at the end of the token before it, which may be outside its parent,
        // or before a sibling that was rejected.
        for parent in (0..nodes.len()).rev() {
            let mut room = nodes[parent].span.clone();
            for &child in &children[nodes[parent].children.clone()] {
                let span = &mut nodes[child].span;
                if span.start == span.end {
                    span.start = span.start.clamp(room.start, room.end);
                    span.end = span.start;
                }
                room.start = span.end;
            }
        }
        leaves.sort_by_key(|&leaf| (nodes[leaf].span.start, nodes[leaf].span.end));
    }
}

impl Observer<(), DefaultError> for Builder<'_> {
    #[inline]
    fn shift(&mut self, terminal: usize, token: Shifted<()>, span: Range<usize>, _: &Reporter) {
        self.marks.push(self.pending.len());
        let is_error = matches!(token, Shifted::Error(_));
        if is_error || !self.rejected.is_empty() {
            self.wrap_rejected(span.start);
        }
        if !is_error {
            let kind = if matches!(token, Shifted::Input(())) {
                NodeKind::Token
            } else {
                NodeKind::Missing
            };
            let leaf = self.leaf(kind, self.names.tokens[terminal], span);
            self.pending.push(leaf);
        }
    }

    #[inline]
    fn reduce(&mut self, production: usize, top: Top<'_>, _: &Reporter) {
        let shape = self.language.tables.shape(production);
        let phrase = top.phrase(shape.length);
        self.marks.resize(phrase.first + 1, self.pending.len());
        let name = self.names.rules[shape.left_side];
        if !name.is_empty() {
            self.wrap(NodeKind::Rule, name, self.marks[phrase.first], phrase.span().end);
        }
    }

    #[inline]
    fn pop(&mut self, _: usize) {
        let mark = self.marks.pop().unwrap_or(0);
        for node in self.pending.drain(mark..).rev() {
            self.rejected.push_front(node);
        }
    }

    #[inline]
    fn reject(&mut self, terminal: usize, span: Range<usize>) {
        let leaf = match self.names.tokens.get(terminal).filter(|name| !name.is_empty()) {
            Some(name) => self.leaf(NodeKind::Token, name, span),
            None => self.leaf(NodeKind::Invalid, "invalid", span),
        };
        self.rejected.push_back(leaf);
    }

    #[inline]
    fn keeps_skipped(&self) -> bool {
        true
    }

    #[inline]
    fn skip(&mut self, _: Option<usize>, span: Range<usize>, _: &Reporter) {
        self.leaf(NodeKind::Skipped, "skip", span);
    }
}
