//! Builds a [`Tree`] from the moves of the recovering parser.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use super::{NodeKind, Record, Tree};
use crate::array::Array;
use crate::error::{DefaultError, Error};
use crate::recover::{Observer, run};
use crate::source::{Context, Source};
use crate::stack::Top;
use crate::tables::Language;

/// What nodes are called.
pub struct NodeNames<'a> {
    /// By terminal.
    pub tokens: &'a [&'static str],
    /// By nonterminal; empty for one that gets no node.
    pub rules: &'a [&'static str],
}

/// The tree of `text`. The tables must keep every unit reduction. `root` names the start rule.
#[inline]
pub fn tree<'input>(
    language: &Language<'_>,
    source: impl Source<Value = ()>,
    insertions: Array<'_>,
    names: &NodeNames<'_>,
    (start, root): (usize, &'static str),
    text: &'input str,
) -> Tree<'input> {
    let tree = Tree {
        text,
        nodes: Vec::new(),
        children: Vec::new(),
        leaves: Vec::new(),
        errors: Vec::new(),
    };
    let mut builder = Builder {
        language,
        names,
        tree,
        pending: Vec::new(),
        marks: Vec::new(),
        rejected: VecDeque::new(),
    };
    let mut skipped = KeepSkipped(Vec::new());
    let (accepted, errors) = run(language, insertions, start, source, &mut skipped, &mut builder);
    for span in skipped.0 {
        builder.leaf(NodeKind::Skipped, "skip", span);
    }
    Tree { errors, ..builder.finish(root, accepted) }
}

struct KeepSkipped(Vec<Range<usize>>);

impl Context for KeepSkipped {
    fn can_take(&mut self, _: usize) -> bool {
        true
    }

    fn keeps_skipped(&self) -> bool {
        true
    }

    fn skipped(&mut self, _: Option<usize>, span: Range<usize>) {
        self.0.push(span);
    }
}

struct Builder<'a, 'input> {
    language: &'a Language<'a>,
    names: &'a NodeNames<'a>,
    tree: Tree<'input>,
    /// The nodes that have no parent yet, in order.
    pending: Vec<usize>,
    /// For each symbol on the parser's stack, where its nodes begin in `pending`.
    marks: Vec<usize>,
    /// What was given up since the last shift. It goes in front of the next token.
    rejected: VecDeque<usize>,
}

impl<'input> Builder<'_, 'input> {
    #[inline]
    fn leaf(&mut self, kind: NodeKind, name: &'static str, span: Range<usize>) -> usize {
        self.tree.leaves.push(self.tree.nodes.len());
        self.tree.nodes.push(Record { kind, name, span, children: 0..0 });
        self.tree.nodes.len() - 1
    }

    /// Makes one node of those pending from `mark` on. If they have no text, it is empty at `at`.
    #[inline]
    fn wrap(&mut self, kind: NodeKind, name: &'static str, mark: usize, at: usize) {
        let Tree { nodes, children, .. } = &mut self.tree;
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
    fn finish(mut self, root: &'static str, accepted: bool) -> Tree<'input> {
        if accepted && let Some(top) = self.pending.pop() {
            // The root is made anew, to take in what was rejected after its last token.
            let children = core::mem::take(&mut self.tree.nodes[top].children);
            self.pending.extend(&self.tree.children[children]);
        }
        let length = self.tree.text.len();
        if !self.rejected.is_empty() {
            self.wrap_rejected(length);
        }
        self.wrap(NodeKind::Rule, root, 0, 0);

        let Tree { nodes, children, leaves, .. } = &mut self.tree;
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
        self.tree
    }
}

impl Observer<(), DefaultError> for Builder<'_, '_> {
    #[inline]
    fn shift(&mut self, terminal: usize, token: Option<()>, span: Range<usize>) -> Option<Error> {
        self.marks.push(self.pending.len());
        let is_error = Some(terminal) == self.language.error_terminal;
        if is_error || !self.rejected.is_empty() {
            self.wrap_rejected(span.start);
        }
        if !is_error {
            let kind = if token.is_some() { NodeKind::Token } else { NodeKind::Missing };
            let leaf = self.leaf(kind, self.names.tokens[terminal], span);
            self.pending.push(leaf);
        }
        None
    }

    #[inline]
    fn reduce(&mut self, production: usize, top: Top<'_>) -> Option<Error> {
        let shape = self.language.tables.shape(production);
        let phrase = top.phrase(shape.length);
        self.marks.resize(phrase.first + 1, self.pending.len());
        let name = self.names.rules[shape.left_side];
        if !name.is_empty() {
            self.wrap(NodeKind::Rule, name, self.marks[phrase.first], phrase.span().end);
        }
        None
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
        let leaf = match self.names.tokens.get(terminal) {
            Some(name) => self.leaf(NodeKind::Token, name, span),
            None => self.leaf(NodeKind::Invalid, "invalid", span),
        };
        self.rejected.push_back(leaf);
    }
}
