//! A term: a symbol with its names resolved, its arguments put in and its type known.

use std::rc::Rc;

use slr_core::{AlternativeId, Terminal};

use crate::{Capture, Combine, Place, Settling, TypeId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct TermId(pub(super) usize);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Terminal(Terminal),
    /// `@error`, with the terminal `error`.
    Recovered(Terminal),
    /// A rule, by index, with its arguments.
    Rule(usize, Vec<TermId>),
    Capture(Capture),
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

impl Shape {
    /// The terms that are written directly inside it.
    pub(super) fn inner(&self) -> Vec<TermId> {
        match self {
            Self::Rule(_, arguments) => arguments.clone(),
            Self::List { item, separator } => separator.iter().chain([item]).copied().collect(),
            Self::Choice(branches) => {
                branches.iter().flat_map(|branch| &branch.parts).copied().collect()
            }
            Self::Terminal(_) | Self::Recovered(_) | Self::Capture(_) | Self::Unknown => Vec::new(),
        }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Branch {
    pub(super) parts: Vec<TermId>,
    pub(super) combine: Combine,
    pub(super) settling: Settling,
    pub(super) mistake: Option<Rc<str>>,
}

impl Branch {
    pub(super) fn new(parts: Vec<TermId>, combine: Combine) -> Self {
        Self { parts, combine, settling: Settling::default(), mistake: None }
    }
}

pub(super) struct Term {
    pub(super) shape: Shape,
    pub(super) ty: TypeId,
    pub(super) text: String,
    /// Where it was first written.
    pub(super) place: Place,
    pub(super) alternative: AlternativeId,
    /// For a group, where each branch was written.
    pub(super) branch_places: Vec<Place>,
    pub(super) depth: usize,
}
