//! How reductions make their values.

use std::rc::Rc;

use slr_core::{Fork, Precedence, Prefer, Symbol};

use crate::{ActionId, Capture, Place, Side, TypeId};

/// A [`Kind::Choice`] of one recipe. They count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ChoiceId(pub usize);

/// A point between the parts of one recipe, whose position in the input is needed. They count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PointId(pub usize);

/// How one alternative makes its value, whichever of its optional parts are there.
///
/// All the productions that it expands to share this, and differ only in their [`Work`].
/// So generated code grows with the grammar as written.
#[non_exhaustive]
pub struct Recipe {
    /// The alternative, with groups and inline rules put in.
    pub root: Sequence,
    /// The stack that the value goes to, if it is stored.
    pub stack: Option<TypeId>,
    /// How many [`ChoiceId`]s it has.
    pub choices: usize,
    /// By [`PointId`]: whether it is an `@start`.
    pub points: Vec<bool>,
    /// Whether some choices are made by reductions to tails, ahead of its own.
    pub has_tails: bool,
}

/// What a production does when it is reduced.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Work {
    /// An index into [`Definition::recipes`](crate::Definition::recipes).
    pub recipe: usize,
    /// `(choice, branch)` for each choice that it makes. Branches count from 1. A last branch that
    /// has no symbols goes without saying, so that absent parts cost nothing.
    pub choices: Vec<(ChoiceId, usize)>,
    /// `(point, gap)` for each point that it passes. Gap `n` has `n` of its symbols before it.
    pub gaps: Vec<(PointId, usize)>,
    /// Whether an `@start` in it may have none of its tokens after it.
    pub(crate) reads_next_start: bool,
    /// Whether it only notes its choices and gaps, and leaves the values to the reduction that follows.
    pub is_tail: bool,
}

/// A part of an alternative.
#[derive(Clone)]
#[non_exhaustive]
pub struct Node {
    /// What it matches.
    pub kind: Kind,
    /// The type of its value.
    pub ty: TypeId,
    /// As its author would write it.
    pub(crate) text: String,
    /// The nodes in it, and how deep they nest.
    pub(crate) size: usize,
    pub(crate) depth: usize,
}

/// What a [`Node`] matches.
#[derive(Clone)]
pub enum Kind {
    /// One symbol of the plain BNF.
    Symbol(Symbol),
    /// Nothing; its value is the span or the text of the sequence that it is in, or the reporter.
    Capture(Capture),
    /// Nothing; its value is an offset at this point.
    Position(Side, PointId),
    /// Parts in a row.
    Sequence(Sequence),
    /// One of two or more sequences.
    Choice(ChoiceId, Vec<Sequence>),
}

/// Parts in a row, and how their values combine.
#[derive(Clone)]
#[non_exhaustive]
pub struct Sequence {
    /// The parts.
    pub parts: Vec<Rc<Node>>,
    /// How its value is made of theirs.
    pub combine: Combine,
    /// The type that the value must have.
    pub ty: TypeId,
    /// Where a value of another type is reported.
    pub place: Place,
    /// The points before and after it, if it is inlined and its span may be needed.
    pub bounds: Option<(PointId, PointId)>,
    pub(crate) settling: Settling,
    /// Which of the grammar's `#[fork]`s it has.
    pub(crate) written_fork: Option<usize>,
    /// The message of its `#[mistake]`.
    pub(crate) mistake: Option<Rc<str>>,
    /// The label of the inline rule that it is an alternative of.
    pub(crate) label: Option<Rc<str>>,
}

/// What an alternative says about its conflicts: `#[prec]`, `#[prefer]` and `#[fork]`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Settling {
    pub(crate) precedence: Option<Precedence>,
    pub(crate) prefer: Option<Prefer>,
    pub(crate) fork: Option<Fork>,
}

impl Settling {
    /// This, and `other` where this is silent.
    pub(crate) fn or(self, other: Self) -> Self {
        Self {
            precedence: self.precedence.or(other.precedence),
            prefer: self.prefer.or(other.prefer),
            fork: self.fork.or(other.fork),
        }
    }
}

/// How a [`Sequence`] makes its value. The numbers are indices of parts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Combine {
    /// None as `()`, one as it is, and several as a tuple.
    Keep(Vec<usize>),
    /// The user's action, on these.
    Action(ActionId, Vec<usize>),
    /// `Some` of the only part.
    Present,
    /// `None`.
    Absent,
    /// An empty list.
    EmptyList,
    /// A list of the only part.
    FirstItem,
    /// The list that is the first part, with the last part added.
    NextItem,
}

impl Sequence {
    /// Whether the value of the part `at` is needed, given whether its own is.
    pub fn needs(&self, at: usize, is_needed: bool) -> bool {
        match &self.combine {
            Combine::Action(_, bound) => bound.contains(&at),
            Combine::Keep(kept) => is_needed && kept.contains(&at),
            Combine::NextItem => is_needed && (at == 0 || at + 1 == self.parts.len()),
            Combine::Present | Combine::Absent | Combine::EmptyList | Combine::FirstItem => {
                is_needed
            }
        }
    }
}

impl Node {
    /// The sequences directly in it.
    pub fn branches(&self) -> &[Sequence] {
        match &self.kind {
            Kind::Symbol(_) | Kind::Capture(_) | Kind::Position(..) => &[],
            Kind::Sequence(only) => std::slice::from_ref(only),
            Kind::Choice(_, branches) => branches,
        }
    }
}
