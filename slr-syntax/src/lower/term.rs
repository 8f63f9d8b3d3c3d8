//! A term: a symbol with its names resolved, its arguments put in and its type known.

use std::rc::Rc;

use slr_core::{AlternativeId, Terminal};

use crate::ast::Alternative;
use crate::{Capture, Combine, Place, Settling, Side, TypeId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct TermId(pub(super) usize);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum TermKind {
    Terminal(Terminal),
    /// `@error`, with the terminal `error`.
    Recovered(Terminal),
    /// A rule, by index, with its arguments.
    Rule(usize, Vec<TermId>),
    Capture(Capture),
    Position(Side),
    /// The argument for a flag.
    Flag(bool),
    /// One or more.
    List {
        item: TermId,
        separator: Option<TermId>,
    },
    /// A group or an optional part.
    Choice(Vec<Branch>),
    /// A mistake that has been reported.
    Unknown,
}

impl TermKind {
    /// The terms that are written directly inside it.
    pub(super) fn inner(&self) -> Vec<TermId> {
        match self {
            Self::Rule(_, arguments) => arguments.clone(),
            Self::List { item, separator } => separator.iter().chain([item]).copied().collect(),
            Self::Choice(branches) => {
                branches.iter().flat_map(|branch| &branch.parts).copied().collect()
            }
            Self::Terminal(_)
            | Self::Recovered(_)
            | Self::Capture(_)
            | Self::Position(_)
            | Self::Flag(_)
            | Self::Unknown => Vec::new(),
        }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Branch {
    pub(super) parts: Vec<TermId>,
    pub(super) combine: Combine,
    pub(super) settling: Settling,
    pub(super) mistake: Option<Rc<str>>,
    /// Its `#[when]` does not hold. It is kept so that its group has one type in every instance.
    pub(super) is_off: bool,
}

impl Branch {
    pub(super) fn new(parts: Vec<TermId>, combine: Combine) -> Self {
        Self { parts, combine, settling: Settling::default(), mistake: None, is_off: false }
    }
}

/// Where a branch is written. Equal branches may differ in this.
#[derive(Clone, Copy)]
pub(super) struct Provenance {
    pub(super) place: Place,
    /// Which of the grammar's `#[fork]`s it has.
    pub(super) fork: Option<usize>,
}

impl From<Place> for Provenance {
    fn from(place: Place) -> Self {
        Self { place, fork: None }
    }
}

impl From<&Alternative> for Provenance {
    fn from(written: &Alternative) -> Self {
        let fork = written.attributes.as_ref().and_then(|attributes| attributes.fork);
        Self { place: written.place, fork: fork.map(|(_, index)| index) }
    }
}

/// A branch of a term, and the alternative that its productions belong to.
pub(super) type Defined = (Branch, Provenance, AlternativeId);

pub(super) struct Term {
    pub(super) kind: TermKind,
    pub(super) ty: TypeId,
    pub(super) text: String,
    /// Where it was first written.
    pub(super) place: Place,
    pub(super) alternative: AlternativeId,
    /// For a group, how each branch was first written.
    pub(super) provenances: Vec<Provenance>,
    pub(super) depth: usize,
    /// What is switched off leaves it nothing to match.
    pub(super) is_void: bool,
}
