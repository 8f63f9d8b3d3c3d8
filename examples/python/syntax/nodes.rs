//! Where the statements, expressions and patterns of a tree are kept.
//!
//! They lie side by side in three vectors, and refer to each other by number. So a node needs no
//! allocation of its own, and dropping a tree does not recurse, however deep it is.

use std::ops::{Index, Range};

use super::ast::{Expr, ExprKind, Pattern, PatternKind, Stmt, StmtKind};

/// A range of byte offsets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// Of the first byte.
    pub start: u32,
    /// Just past the last byte.
    pub end: u32,
}

impl Span {
    /// The same, for slicing the text.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl From<Range<usize>> for Span {
    /// The rule `File` refuses a text whose offsets do not fit.
    fn from(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }
}

/// Names a statement among the [`Nodes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StmtId(u32);

/// Names an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ExprId(u32);

/// Names a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PatternId(u32);

/// All the nodes of a tree. Each comes after those of its own sort that it holds, so a pass from
/// the bottom up is a plain loop.
///
/// A pass that recurses must count its depth, as `1 + 1 + ...` is as deep as it is long.
#[derive(Debug)]
pub struct Nodes<'a> {
    /// The statements.
    pub stmts: Vec<Stmt<'a>>,
    /// The expressions.
    pub exprs: Vec<Expr<'a>>,
    /// The patterns of `match` statements.
    pub patterns: Vec<Pattern<'a>>,
}

impl<'a> Nodes<'a> {
    /// With room for ordinary code of this length.
    pub(crate) fn for_text(text: &str) -> Self {
        let length = text.len().min(1 << 20);
        Self {
            stmts: Vec::with_capacity(length / 48),
            exprs: Vec::with_capacity(length / 12),
            patterns: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn stmt(&mut self, span: Range<usize>, kind: StmtKind<'a>) -> StmtId {
        StmtId(add(&mut self.stmts, Stmt { kind, span: span.into() }))
    }

    #[inline]
    pub(super) fn expr(&mut self, span: Range<usize>, kind: ExprKind<'a>) -> ExprId {
        ExprId(add(&mut self.exprs, Expr { kind, span: span.into(), is_parenthesised: false }))
    }

    pub(super) fn pattern(&mut self, span: Range<usize>, kind: PatternKind<'a>) -> PatternId {
        PatternId(add(&mut self.patterns, Pattern { kind, span: span.into() }))
    }

    pub(super) fn parenthesised(&mut self, id: ExprId) -> ExprId {
        self.exprs[id.0 as usize].is_parenthesised = true;
        id
    }
}

#[inline]
fn add<T>(nodes: &mut Vec<T>, node: T) -> u32 {
    let index = nodes.len() as u32;
    nodes.push(node);
    index
}

impl<'a> Index<StmtId> for Nodes<'a> {
    type Output = Stmt<'a>;

    fn index(&self, id: StmtId) -> &Stmt<'a> {
        &self.stmts[id.0 as usize]
    }
}

impl<'a> Index<ExprId> for Nodes<'a> {
    type Output = Expr<'a>;

    fn index(&self, id: ExprId) -> &Expr<'a> {
        &self.exprs[id.0 as usize]
    }
}

impl<'a> Index<PatternId> for Nodes<'a> {
    type Output = Pattern<'a>;

    fn index(&self, id: PatternId) -> &Pattern<'a> {
        &self.patterns[id.0 as usize]
    }
}
