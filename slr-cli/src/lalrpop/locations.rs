//! Works out what each `@L` and `@R` is in LALRPOP, in terms of slr's `@start` and `@end`.
//!
//! `@L` is the start of the symbol after it, and `@R` the end of the one before. Three things make
//! that differ from the next token's start and the last token's end:
//!
//! - With no symbol on its own side, a marker takes the edge of the one on the other side.
//! - An empty rule lies at the start of the next token, and so does the end of all that ends in it.
//! - An absent inline part that is inlined after the marker still counts as a symbol. It starts as
//!   an `@R` there would, and ends as an `@L`.
//!
//! Where the result depends on the input, the action chooses. If the values do not show how, a part
//! is *tracked*: it yields its end beside its value.

use std::collections::{BTreeMap, BTreeSet};

use super::ast::{Sugar, Symbol};
use super::inlining::{Inlining, Traits};
use super::instances::{Form, Id, Instances};
use super::values::needed;
use crate::diagnostic::Diagnostic;

#[derive(Clone, Copy, PartialOrd, Ord, PartialEq, Eq)]
pub(super) enum Edge {
    Start,
    End,
}

#[derive(Clone, Copy, PartialOrd, Ord, PartialEq, Eq)]
pub(super) enum Point {
    NextToken,
    LastToken,
    /// The end that a tracked part yields.
    EndOf(usize),
    /// That of the whole alternative, which has no symbol. Its host decides.
    Outer(Edge),
    /// As the end of a tracked inline rule: it has no symbol.
    Vanished,
}

/// The point of the first of some parts that is present, or else another.
#[derive(Clone)]
pub(super) struct Offset {
    pub(super) cases: Vec<(usize, Point)>,
    pub(super) otherwise: Point,
}

impl Offset {
    pub(super) fn points(&self) -> impl Iterator<Item = Point> {
        self.cases.iter().map(|case| case.1).chain([self.otherwise])
    }

    fn within(mut self, outer: Outer) -> Self {
        if let Point::Outer(edge) = self.otherwise {
            self.otherwise = outer[edge as usize];
        }
        while self.cases.pop_if(|case| case.1 == self.otherwise).is_some() {}
        self
    }

    fn fixed(&self) -> Option<Point> {
        Some(self.otherwise).filter(|it| self.cases.is_empty() && !matches!(it, Point::EndOf(_)))
    }
}

/// The start and the end of an alternative that has no symbol.
type Outer = [Point; 2];

/// What they are between two tokens.
const USUAL: Outer = [Point::LastToken, Point::NextToken];

/// What the action of one choice must work out.
#[derive(Default)]
pub(super) struct Offsets {
    /// By part: the markers that depend on the input.
    pub(super) markers: BTreeMap<usize, Offset>,
    /// Its own end, if its instance is tracked.
    pub(super) end: Option<Offset>,
    pub(super) tracked_parts: BTreeSet<usize>,
}

/// With these, [`Form::Left`] is `@start` and [`Form::Right`] is `@end`, unless it has an offset.
pub(super) struct Locations {
    /// The instances that the rules lead to.
    pub(super) live: BTreeSet<Id>,
    pub(super) tracked: BTreeSet<Id>,
    /// By instance and the index of a choice.
    pub(super) offsets: BTreeMap<(Id, usize), Offsets>,
    pub(super) traits: Vec<Traits>,
}

pub(super) fn resolve(
    instances: &mut Instances<'_>,
    inlining: Inlining,
    caveats: &mut Vec<Diagnostic>,
) -> Locations {
    let Inlining { order, traits } = inlining;
    let mut resolver = Resolver {
        outer_edges: vec![BTreeSet::new(); traits.len()],
        result: Locations {
            live: BTreeSet::new(),
            tracked: BTreeSet::new(),
            offsets: BTreeMap::new(),
            traits,
        },
        versions: BTreeMap::new(),
        pending: Vec::new(),
        instances,
        caveats,
    };
    order.into_iter().for_each(|id| resolver.find_outer_edges(id));
    let mut roots = resolver.instances.roots.clone();
    roots.sort_by_key(|root| !resolver.outer_edges[root.0].is_empty());
    for root in roots {
        // An inline rule needs a version of its own only if nothing uses it.
        if resolver
            .versions
            .range((root, [Point::NextToken; 2])..)
            .next()
            .is_none_or(|it| it.0.0 != root)
        {
            resolver.version(root, USUAL);
        }
        while let Some((id, outer)) = resolver.pending.pop() {
            resolver.place(id, outer);
        }
    }
    resolver.track();
    resolver.result
}

struct Resolver<'r, 'a> {
    instances: &'r mut Instances<'a>,
    caveats: &'r mut Vec<Diagnostic>,
    result: Locations,
    /// By original instance: those of its own edges that its markers can come to.
    outer_edges: Vec<BTreeSet<Edge>>,
    /// An instance that has such edges is copied for each meaning that they have.
    versions: BTreeMap<(Id, Outer), Id>,
    pending: Vec<(Id, Outer)>,
}

impl Resolver<'_, '_> {
    fn find_outer_edges(&mut self, id: Id) {
        let mut edges = match self.instances[id].form {
            Form::Left => BTreeSet::from([Edge::End]),
            Form::Right => BTreeSet::from([Edge::Start]),
            _ => BTreeSet::new(),
        };
        for choice in 0..self.instances[id].choices.len() {
            for (_, _, offset) in self.wanted_edges(id, choice) {
                if let Point::Outer(edge) = offset.otherwise {
                    edges.insert(edge);
                }
            }
        }
        self.outer_edges[id.0] = edges;
    }

    /// Each edge of a part that some marker comes to when that part has no symbol.
    fn wanted_edges(&self, id: Id, choice: usize) -> Vec<(usize, Edge, Offset)> {
        let Some(rule) = self.instances.rule(id) else { return Vec::new() };
        let choice = &self.instances[id].choices[choice];
        let is_needed = needed(rule, &rule.alternatives[choice.alternative]);
        let traits: Vec<Traits> = choice.parts.iter().map(|it| self.result.traits[it.0]).collect();
        let mut wanted = Vec::new();
        for (at, &part) in choice.parts.iter().enumerate() {
            if is_needed[at] || self.instances.rule(part).is_some() {
                wanted.extend(
                    self.outer_edges[part.0]
                        .iter()
                        .map(|&edge| (at, edge, edge_of(&traits, at, edge))),
                );
            }
        }
        wanted
    }

    fn version(&mut self, original: Id, outer: Outer) -> Id {
        let (edges, mut id) = (&self.outer_edges[original.0], original);
        let outer = [Edge::Start, Edge::End]
            .map(|it| if edges.contains(&it) { outer } else { USUAL }[it as usize]);
        if let Some(&edge) = edges.first() {
            id = *self.versions.entry((original, outer)).or_insert_with(|| {
                let mut copy = self.instances[original].clone();
                if matches!(copy.form, Form::Left | Form::Right) {
                    copy.form = if outer[edge as usize] == Point::NextToken {
                        Form::Left
                    } else {
                        Form::Right
                    };
                }
                self.instances.all.push(copy);
                self.result.traits.push(self.result.traits[original.0]);
                Id(self.instances.all.len() - 1)
            });
        }
        if self.result.live.insert(id) {
            self.pending.push((
                id,
                if self.instances[id].is_inline { outer } else { [Point::NextToken; 2] },
            ));
        }
        id
    }

    /// Gives each part of `id` the version that suits its place.
    fn place(&mut self, id: Id, outer: Outer) {
        for choice in 0..self.instances[id].choices.len() {
            let mut parts = self.instances[id].choices[choice].parts.clone();
            let mut outers = vec![USUAL; parts.len()];
            for (at, edge, offset) in self.wanted_edges(id, choice) {
                let offset = offset.within(outer);
                match offset.fixed() {
                    Some(point) => outers[at][edge as usize] = point,
                    None if self.instances.rule(parts[at]).is_none() => {
                        self.result
                            .offsets
                            .entry((id, choice))
                            .or_default()
                            .markers
                            .insert(at, offset);
                    }
                    None => self.give_up(id, choice, at),
                }
            }
            parts
                .iter_mut()
                .zip(outers)
                .for_each(|(part, outer)| *part = self.version(*part, outer));
            self.instances.all[id.0].choices[choice].parts = parts;
        }
        let instance = &self.instances[id];
        self.instances.all[id.0].arguments = match self.instances.sugar(id) {
            Some(Sugar::Optional | Sugar::Plus | Sugar::Group) => instance.choices[0].parts.clone(),
            _ => instance.arguments.clone().into_iter().map(|it| self.version(it, USUAL)).collect(),
        };
    }

    fn give_up(&mut self, id: Id, choice: usize, at: usize) {
        let Some((_, written)) = self.instances.written(id).nth(choice) else { return };
        let Symbol { span, .. } = &written.parts[at].symbol;
        let span = if span.is_empty() { &self.instances[id].span } else { span };
        let message = "when this matches nothing, an `@L` or `@R` in it may differ from LALRPOP's\n\
            There it depends on what is present beside this part. Here it is where the next token starts or\n\
            the last one ends. For LALRPOP's result, write the marker in this alternative itself.";
        self.caveats.push(Diagnostic::warning(span.clone(), message));
    }

    /// Finds the parts that offsets depend on, and the offsets that those must yield in turn.
    fn track(&mut self) {
        let (instances, Locations { tracked, offsets, traits, .. }) =
            (&*self.instances, &mut self.result);
        let mut pending: Vec<(Id, usize)> = offsets.keys().copied().collect();
        while let Some((id, choice)) = pending.pop() {
            let parts = &instances[id].choices[choice].parts;
            let Offsets { markers, end, tracked_parts } = offsets.entry((id, choice)).or_default();
            if tracked.contains(&id) {
                let none = if instances[id].is_inline { Point::Vanished } else { Point::NextToken };
                let traits: Vec<Traits> = parts.iter().map(|it| traits[it.0]).collect();
                *end = Some(end_of(&traits).within([none; 2]));
            }
            let shows_presence = |part: Id| match instances.sugar(part) {
                Some(Sugar::Optional) => !traits[instances[part].arguments[0].0].can_vanish,
                sugar => sugar == Some(Sugar::Star),
            };
            for offset in markers.values().chain(&*end) {
                tracked_parts.extend(
                    offset.cases.iter().map(|it| it.0).filter(|&at| !shows_presence(parts[at])),
                );
                tracked_parts.extend(
                    offset
                        .points()
                        .filter_map(|it| if let Point::EndOf(at) = it { Some(at) } else { None }),
                );
            }
            for part in
                tracked_parts.iter().map(|&at| parts[at]).filter(|&part| tracked.insert(part))
            {
                pending.extend((0..instances[part].choices.len()).map(|choice| (part, choice)));
            }
        }
    }
}

/// Where the part `at` ends if it is present.
fn end_of_present(parts: &[Traits], at: usize) -> Point {
    match parts[at] {
        Traits { can_end_in_gap: false, .. } => Point::LastToken,
        Traits { can_end_in_token: false, .. } => Point::NextToken,
        _ => Point::EndOf(at),
    }
}

fn can_be_present(part: Traits) -> bool {
    part.can_end_in_gap || part.can_end_in_token
}

/// Where the last symbol of an alternative ends.
fn end_of(parts: &[Traits]) -> Offset {
    let mut cases = Vec::new();
    for (at, &part) in parts.iter().enumerate().rev() {
        if !part.can_vanish {
            return Offset { cases, otherwise: end_of_present(parts, at) };
        }
        cases.extend(can_be_present(part).then(|| (at, end_of_present(parts, at))));
    }
    Offset { cases, otherwise: Point::Outer(Edge::End) }
}

/// An edge of the part `at` when it has no symbol.
fn edge_of(parts: &[Traits], mut at: usize, mut edge: Edge) -> Offset {
    let mut cases = Vec::new();
    // The parts that have been found absent, and so need no further case.
    let mut absent = at..at + 1;
    'follow: loop {
        let (before, after) = ((0..at).rev(), at + 1..parts.len());
        let others: Vec<usize> = match edge {
            Edge::Start => before.chain(after).collect(),
            Edge::End => after.chain(before).collect(),
        };
        for other in others {
            let point = if other < at { end_of_present(parts, other) } else { Point::NextToken };
            if !parts[other].can_vanish {
                return Offset { cases, otherwise: point };
            } else if !absent.contains(&other) {
                cases.extend(can_be_present(parts[other]).then_some((other, point)));
                absent = absent.start.min(other)..absent.end.max(other + 1);
            }
            if parts[other].turn > parts[at].turn {
                (at, edge) = (other, if other < at { Edge::End } else { Edge::Start });
                continue 'follow;
            }
        }
        return Offset { cases, otherwise: Point::Outer(edge) };
    }
}
