//! Builds a [`Tree`] from a parser's moves: those of the driver, which is several times as fast,
//! or if that finds an error, those of the recovering parser.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use super::records::{Label, NodeId, NodeNames, Records};
use super::{NodeKind, Tree, TreeText};
use crate::driver::parse;
use crate::error::{DefaultError, Error, Reporter};
use crate::lexer::format::Lexicon;
use crate::lexer::{Input, Lexer, Scratch};
use crate::recover::{GetRecovery, Observer, Shifted, run};
use crate::semantics::{Reduced, Semantics};
use crate::stack::Top;
use crate::tables::{Language, Shape};

/// The tree of `text`. `root` names the start rule.
#[inline(always)]
pub fn tree<'input, Text: TreeText + Input + ?Sized>(
    recovery: impl GetRecovery,
    names: &'static NodeNames<'static>,
    (start, root): (usize, &'static str),
    lexicon: impl Lexicon,
    text: &'input Text,
) -> Tree<'input, Text> {
    let (language, mut builder) = (&recovery().language, Builder::default());
    let mut scratch = Scratch::default();
    let source = &mut Lexer::new(lexicon, text, &mut scratch);
    let (accepted, errors) =
        match parse(language, start, source, &mut Moves { language, names, builder: &mut builder })
        {
            Ok(_) => (true, Vec::new()),
            Err(_) => {
                (builder, scratch) = Default::default();
                let source = Lexer::new(lexicon, text, &mut scratch);
                run(recovery, start, source, &mut Moves { language, names, builder: &mut builder })
            }
        };
    let (records, leaves) = builder.finish(accepted, text.bytes().len());
    Tree { text, names, root, records, leaves, errors }
}

#[derive(Default)]
struct Builder {
    records: Records,
    /// The leaves that have text, in order, and the others.
    solid_leaves: Vec<NodeId>,
    empty_leaves: Vec<NodeId>,
    /// The nodes that have an empty child.
    with_empties: Vec<NodeId>,
    /// The nodes that have no parent yet, in order.
    pending: Vec<NodeId>,
    /// For each symbol on the parser's stack, where its nodes begin in `pending`.
    marks: Vec<usize>,
    /// What was given up since the last shift. It goes in front of the next token.
    rejected: VecDeque<NodeId>,
}

impl Builder {
    #[inline(always)]
    fn leaf(&mut self, label: Label, span: Range<usize>) -> NodeId {
        let leaves = if span.is_empty() { &mut self.empty_leaves } else { &mut self.solid_leaves };
        let leaf = self.records.add(label, span, &[]);
        leaves.push(leaf);
        leaf
    }

    /// Makes one node of those pending from `mark` on. If they have no text, it is empty at `at`.
    #[inline(always)]
    fn wrap(&mut self, label: Label, mark: usize, at: usize) {
        // Most nodes are links in a chain of precedence levels.
        if let [only] = &mut self.pending[mark..]
            && !self.records.span(*only).is_empty()
        {
            *only = self.records.add(label, self.records.span(*only), &[*only]);
        } else {
            self.wrap_any(label, mark, at);
        }
    }

    fn wrap_any(&mut self, label: Label, mark: usize, at: usize) {
        let (children, mut solid, mut has_empty) = (&self.pending[mark..], None, false);
        for span in children.iter().map(|&child| self.records.span(child)) {
            if span.is_empty() {
                has_empty = true;
            } else {
                solid.get_or_insert(span.clone()).end = span.end;
            }
        }
        let node = self.records.add(label, solid.unwrap_or(at..at), children);
        if has_empty {
            self.with_empties.push(node);
        }
        self.pending.truncate(mark);
        self.pending.push(node);
    }

    fn wrap_rejected(&mut self, at: usize) {
        let mark = self.pending.len();
        self.pending.extend(self.rejected.drain(..));
        self.wrap_any(Label::new(NodeKind::Error, 0), mark, at);
    }

    /// Adds the root of a text of this `length`. Returns all nodes, and the leaves in order.
    fn finish(mut self, accepted: bool, length: usize) -> (Records, Vec<NodeId>) {
        if accepted && let Some(top) = self.pending.pop() {
            // The root is made anew, to take in what was rejected after its last token.
            self.pending.extend(self.records.children(top));
            self.records.set_span(top, 0..length);
        }
        if !self.rejected.is_empty() {
            self.wrap_rejected(length);
        }
        self.wrap_any(Label::ROOT, 0, 0);
        self.records.set_span(self.records.last(), 0..length);
        self.place_empty_nodes();
        self.records.shrink_to_fit();

        let Self { records, solid_leaves, mut empty_leaves, .. } = self;
        empty_leaves.sort_by_key(|&leaf| records.span(leaf).start);
        let mut leaves = Vec::with_capacity(solid_leaves.len() + empty_leaves.len());
        let mut solid = solid_leaves.into_iter().peekable();
        for empty in empty_leaves {
            let at = records.span(empty).start;
            while let Some(earlier) = solid.next_if(|&leaf| records.span(leaf).start < at) {
                leaves.push(earlier);
            }
            leaves.push(empty);
        }
        leaves.extend(solid);
        (records, leaves)
    }

    /// An empty node sits at the end of the token before it, which may be outside its parent, or
    /// before a sibling that was rejected.
    fn place_empty_nodes(&mut self) {
        let records = &mut self.records;
        for &parent in self.with_empties.iter().rev() {
            let mut room = records.span(parent);
            for index in 0..records.children(parent).len() {
                let child = records.children(parent)[index];
                if records.span(child).is_empty() {
                    let at = records.span(child).start.clamp(room.start, room.end);
                    records.set_span(child, at..at);
                }
                room.start = records.span(child).end;
            }
        }
    }
}

/// Hears of either parser's moves. The builder is apart, so that the rest stay constants.
struct Moves<'a> {
    language: &'a Language<'a>,
    names: &'a NodeNames<'a>,
    builder: &'a mut Builder,
}

impl Moves<'_> {
    #[inline(always)]
    fn add_phrase(&mut self, production: usize, top: Top<'_>) -> Shape {
        let (builder, shape) = (&mut *self.builder, self.language.tables.shape(production));
        let first = top.entries().len() - shape.length;
        if shape.length == 0 {
            builder.marks.push(builder.pending.len());
        }
        builder.marks.truncate(first + 1);
        if !self.names.rules[shape.left_side].is_empty() {
            let label = Label::new(NodeKind::Rule, shape.left_side);
            builder.wrap(label, builder.marks[first], top.phrase(0).span().end);
        }
        shape
    }
}

impl Semantics<(), DefaultError> for Moves<'_> {
    const KEEPS_SKIPPED: bool = true;

    #[inline(always)]
    fn shift(
        &mut self,
        terminal: usize,
        (): (),
        span: Range<usize>,
        _: &Reporter,
    ) -> Result<(), Error> {
        let leaf = self.builder.leaf(Label::new(NodeKind::Token, terminal), span);
        self.builder.marks.push(self.builder.pending.len());
        self.builder.pending.push(leaf);
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, production: usize, top: Top<'_>, _: &Reporter) -> Reduced<DefaultError> {
        Ok(Some(self.add_phrase(production, top)))
    }

    #[inline(always)]
    fn skipped(&mut self, span: Range<usize>) {
        self.builder.leaf(Label::new(NodeKind::Skipped, 0), span);
    }
}

impl Observer<(), DefaultError> for Moves<'_> {
    #[inline]
    fn shift(&mut self, terminal: usize, token: Shifted<()>, span: Range<usize>, _: &Reporter) {
        let builder = &mut *self.builder;
        builder.marks.push(builder.pending.len());
        let kind = match token {
            Shifted::Input(()) => NodeKind::Token,
            Shifted::Inserted => NodeKind::Missing,
            Shifted::Error(_) => return builder.wrap_rejected(span.start),
        };
        if !builder.rejected.is_empty() {
            builder.wrap_rejected(span.start);
        }
        let leaf = builder.leaf(Label::new(kind, terminal), span);
        builder.pending.push(leaf);
    }

    #[inline]
    fn reduce(&mut self, production: usize, top: Top<'_>, _: &Reporter) {
        self.add_phrase(production, top);
    }

    #[inline]
    fn pop(&mut self, _: usize) {
        let Builder { marks, pending, rejected, .. } = self.builder;
        for node in pending.drain(marks.pop().unwrap_or(0)..).rev() {
            rejected.push_front(node);
        }
    }

    #[inline]
    fn reject(&mut self, terminal: usize, span: Range<usize>) {
        let is_token = self.names.tokens.get(terminal).is_some_and(|name| !name.is_empty());
        let kind = if is_token { NodeKind::Token } else { NodeKind::Invalid };
        let leaf = self.builder.leaf(Label::new(kind, terminal), span);
        self.builder.rejected.push_back(leaf);
    }

    #[inline]
    fn keeps_skipped(&self) -> bool {
        true
    }

    #[inline]
    fn skip(&mut self, _: Option<usize>, span: Range<usize>, _: &Reporter) {
        self.skipped(span);
    }
}
