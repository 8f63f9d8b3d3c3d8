//! The errors for `#[mistake]` alternatives.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::outline::ItemIn;
use super::{OpenPhrases, WIDE_WINDOW};
use crate::error::{Error, Report};
use crate::glue::present;
use crate::probe::Probe;
use crate::stack::Top;
use crate::tables::Language;

/// The code that only grammars with mistakes need.
#[derive(Clone, Copy, Debug)]
pub struct MistakeFinder {
    in_reduction: fn(&Language<'_>, usize, Top<'_>) -> Vec<Report>,
    passed: fn(&mut Probe<'_>, Top<'_>) -> Option<Report>,
}

impl MistakeFinder {
    pub const CODE: Self = Self { in_reduction: find_in_reduction, passed: find_passed };
}

/// The errors for the mistakes in `production`, which is about to be reduced.
#[inline]
pub(crate) fn mistakes_in<E>(
    language: &Language<'_>,
    production: usize,
    top: Top<'_>,
) -> impl Iterator<Item = Error<E>> {
    let find = present(language.mistake_finder).in_reduction;
    find(language, production, top).into_iter().map(Report::into_error)
}

#[cold]
pub(crate) fn first_mistake<E>(
    language: &Language<'_>,
    production: usize,
    top: Top<'_>,
) -> Error<E> {
    present(mistakes_in(language, production, top).next())
}

/// The first mistake that lies wholly on the stack, however the input might have gone on.
///
/// An inlined mistake has no reduction of its own, so the parser reads on to the end of its host.
/// If it stops on the way, the mistake is still the first error.
#[inline(always)]
pub(super) fn passed(
    language: &Language<'_>,
    probe: &mut Probe<'_>,
    top: Top<'_>,
) -> Option<Report> {
    (language.mistake_finder?.passed)(probe, top)
}

#[inline]
fn find_in_reduction(language: &Language<'_>, production: usize, top: Top<'_>) -> Vec<Report> {
    let phrase = top.phrase(language.tables.lengths.get(production));
    let report = |[from, to, message]: [usize; 3]| {
        Report::mistake(phrase.gap(from).span_to(phrase.gap(to)), language.texts[message])
    };
    present(language.mistakes).parts.groups(production).map(report).collect()
}

#[inline]
fn find_passed(probe: &mut Probe<'_>, top: Top<'_>) -> Option<Report> {
    let (language, stack) = (probe.language, probe.top());
    let (mistakes, outline) = (language.mistakes.as_ref()?, language.outline.as_ref()?);
    let open = OpenPhrases::new(probe, outline, stack, WIDE_WINDOW);
    let heights: Vec<_> = open.phrases.iter().map(|phrase| probe.height(phrase.origin)).collect();
    // Each has the heights on the stack at which it begins and ends, and its message.
    let behind = |(item, phrase): ItemIn| {
        let parts = mistakes.parts.groups(item.production).filter(move |part| part[1] <= item.dot);
        let origin = heights[phrase];
        parts.map(move |[from, to, message]| [origin + from, origin + to, message])
    };
    let is_in_every_reading = |part: &[usize; 3]| {
        let has_it = |item| behind(item).any(|other| other == *part);
        let ways_out = open.ways_out(&|_, host| u64::from(has_it(host)));
        open.innermost.iter().all(|&item| has_it(item) || ways_out[item.1].0 > 0)
    };
    let items = open.innermost.iter().chain(&open.hosts);
    let candidates: BTreeSet<_> = items.flat_map(|&item| behind(item)).collect();
    // As reductions would find them: the first to end, and of those the innermost.
    let certain = candidates.into_iter().filter(is_in_every_reading);
    let [from, to, message] = certain.min_by_key(|&[from, to, _]| (to, Reverse(from)))?;
    let phrase = top.phrase(probe.height(stack) - from);
    Some(Report::mistake(phrase.gap(0).span_to(phrase.gap(to - from)), language.texts[message]))
}
