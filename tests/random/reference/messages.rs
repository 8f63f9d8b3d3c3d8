//! What a syntax error lists and notes, from each chain of Earley items that leads to a token.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use slr_core::{Origin, Symbol, Terminal};

use super::Token;
use super::earley::{Chart, Item};
use crate::case::Case;

pub(crate) struct Message<'a> {
    /// Whether the tokens begin a sentence that has no flaw.
    pub(crate) is_sound: bool,
    pub(crate) expected: Vec<&'a str>,
    pub(crate) wanted: Vec<&'a str>,
    /// What the expected brackets and keywords would close.
    pub(crate) openers: Vec<Range<usize>>,
}

/// How a token could come. The lesser is the likelier.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Way<'a> {
    /// In the rest of the sentence, and in what has been read.
    flaws: usize,
    /// Whether the token is inside a labelled phrase that is already complete.
    lengthens: bool,
    /// The outermost label of a phrase that begins with it.
    label: Option<&'a str>,
}

impl<'a> Message<'a> {
    /// After `tokens`, if they are few and the grammar [keeps its language](Case::keeps_language).
    pub(crate) fn after(case: &'a Case, tokens: &[Token]) -> Option<Self> {
        if !case.keeps_language || tokens.len() > Chart::MOST_TOKENS {
            return None;
        }
        let chart = Chart::new(case, tokens.iter().filter_map(|token| token.terminal));
        let complete = complete_phrases(&chart);
        let inputs = case.grammar().terminals().filter(|&terminal| !case.is_flaw(terminal));
        let mut all: Vec<(Way<'_>, Terminal)> = inputs
            .flat_map(|next| ways(&chart, &complete, next).into_iter().map(move |way| (way, next)))
            .collect();
        let ending = |flaws| (Way { flaws, lengthens: false, label: None }, Terminal::END);
        all.extend(chart.acceptance().map(ending));

        let least = all.iter().map(|(way, _)| (way.flaws, way.lengthens)).min();
        all.retain(|(way, _)| Some(way.flaws) == least.map(|least| least.0));
        let expected: BTreeSet<_> = all.iter().map(|&(_, next)| case.name(next)).collect();
        let openers = all.iter().flat_map(|&(_, next)| openers(&chart, tokens, next)).collect();
        all.retain(|(way, _)| Some((way.flaws, way.lengthens)) == least);
        let wanted: BTreeSet<_> =
            all.iter().map(|&(way, next)| way.label.unwrap_or(case.name(next))).collect();
        Some(Self {
            is_sound: least.is_some_and(|least| least.0 == 0),
            expected: expected.into_iter().collect(),
            wanted: wanted.into_iter().collect(),
            openers,
        })
    }
}

/// The labelled parts of an item, outermost first, as ranges of its symbols.
fn labelled_parts<'a>(chart: &Chart<'a>, item: &Item) -> Vec<(&'a str, Range<usize>)> {
    let production = chart.production(item);
    let whole = chart.case.grammar().label(production.lhs).map(|it| (it, 0..production.rhs.len()));
    let inlined = production.labels.iter().map(|part| (&part.text[..], part.symbols.clone()));
    whole.into_iter().chain(inlined).collect()
}

/// A labelled phrase: its label, the rule whose productions hold it, and where it begins.
type Labelled<'a> = (&'a str, slr_core::Nonterminal, usize);

/// The labelled phrases that have some text, and could end here with no flaw.
fn complete_phrases<'a>(chart: &Chart<'a>) -> BTreeSet<Labelled<'a>> {
    let mut complete = BTreeSet::new();
    for (item, &flaws) in &chart.sets[chart.here()] {
        let production = chart.production(item);
        for (label, symbols) in labelled_parts(chart, item) {
            let is_whole = chart.case.grammar().label(production.lhs) == Some(label);
            let is_flawed = is_whole && flaws + chart.flaws_from(item.production, item.dot()) > 0;
            if symbols.end == item.dot() && item.places[symbols.start] < chart.here() && !is_flawed
            {
                complete.insert((label, production.lhs, item.places[symbols.start]));
            }
        }
    }
    complete
}

/// Climbs from each item that has `next` next, through the items that wait for it, to the start.
fn ways<'a>(chart: &Chart<'a>, complete: &BTreeSet<Labelled<'a>>, next: Terminal) -> Vec<Way<'a>> {
    let (mut found, mut seen) = (Vec::new(), BTreeMap::new());
    let first = Way { flaws: 0, lengthens: false, label: None };
    let mut pending = vec![(Symbol::from(next), chart.here(), first)];
    while let Some((symbol, origin, inner)) = pending.pop() {
        let known =
            seen.entry((symbol, origin, inner.lengthens, inner.label)).or_insert(usize::MAX);
        if *known <= inner.flaws {
            continue;
        }
        *known = inner.flaws;
        for (item, before) in chart.waiting(&chart.sets[origin], symbol) {
            let flaws = inner.flaws + before + chart.flaws_from(item.production, item.dot() + 1);
            let (mut way, lhs) = (Way { flaws, ..inner }, chart.production(item).lhs);
            let parts = labelled_parts(chart, item).into_iter().rev();
            for (label, symbols) in parts.filter(|part| part.1.contains(&item.dot())) {
                let start = item.places[symbols.start];
                way.lengthens |= complete.contains(&(label, lhs, start));
                way.label = if start == chart.here() { Some(label) } else { way.label };
            }
            if chart.case.grammar().origin(lhs) == Origin::Augmented {
                found.push(way);
            } else {
                pending.push((lhs.into(), item.origin(), way));
            }
        }
    }
    found
}

/// The tokens that `next` could close.
fn openers(chart: &Chart<'_>, tokens: &[Token], next: Terminal) -> Vec<Range<usize>> {
    let name = |token: &Token| token.terminal.map_or("", |terminal| chart.case.name(terminal));
    let mut open = Vec::new();
    match chart.case.name(next) {
        r#"")""# | r#""]""# => {
            for token in tokens {
                match name(token) {
                    r#""(""# | r#""[""# => open.push(token.span.clone()),
                    r#"")""# | r#""]""# => _ = open.pop(),
                    _ => {}
                }
            }
            open.pop().into_iter().collect()
        }
        r#""end""# => {
            let mut pending = vec![(Symbol::from(next), chart.here())];
            while let Some((symbol, origin)) = pending.pop() {
                for (item, _) in chart.waiting(&chart.sets[origin], symbol) {
                    match chart.production(item).lhs {
                        tail if chart.case.grammar().origin(tail) == Origin::Tail => {
                            pending.push((tail.into(), item.origin()));
                        }
                        // A postfix operator closes nothing.
                        own if chart.production(item).rhs == [own.into(), next.into()] => {}
                        _ => open.extend(tokens.get(item.origin()).map(|it| it.span.clone())),
                    }
                }
            }
            open
        }
        _ => Vec::new(),
    }
}
