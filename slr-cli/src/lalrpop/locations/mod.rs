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

mod offsets;
mod vanished;

use std::collections::{BTreeMap, BTreeSet};

use super::ast::Sugar;
use super::inlining::{Inlining, Traits};
use super::instances::{Form, Id, Instances};
use super::values::{bound_names, needed};
use crate::diagnostic::Diagnostic;
pub(super) use offsets::{Edge, Offset, Point};
use offsets::{Outer, USUAL, edge_of, end_of};
pub(super) use vanished::Vanished;

const REMADE: &str = "when this matches nothing, its action runs twice\n\
    LALRPOP's `@L` or `@R` in it depends on the parts beside it, so this alternative makes the\n\
    value again. That matters only if the action has effects.";

const NOT_REMADE: &str = "when this matches nothing, an `@L` or `@R` in it may differ from \
    LALRPOP's\n\
    There it depends on the parts beside this one. Here it is where the next token starts, or the\n\
    last one ends. For LALRPOP's result, write the marker in this alternative itself.";

/// What the action of one choice must work out.
#[derive(Default)]
pub(super) struct Offsets {
    /// By part: the markers that depend on the input.
    pub(super) markers: BTreeMap<usize, Offset>,
    /// By part: the edges and the value of one whose markers do, when it has no symbol.
    pub(super) remade: BTreeMap<usize, (BTreeMap<Edge, Offset>, Vanished)>,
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
        let mut versions = resolver.versions.range((root, [Point::NextToken; 2])..);
        if versions.next().is_none_or(|(&(original, _), _)| original != root) {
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

    /// The instance that stands for `original` where its edges are `outer`.
    fn version(&mut self, original: Id, outer: Outer) -> Id {
        let (edges, mut id) = (&self.outer_edges[original.0], original);
        let outer = [Edge::Start, Edge::End]
            .map(|it| if edges.contains(&it) { outer[it as usize] } else { USUAL[it as usize] });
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
            let mut wanted: BTreeMap<usize, BTreeMap<Edge, Offset>> = BTreeMap::new();
            for (at, edge, offset) in self.wanted_edges(id, choice) {
                wanted.entry(at).or_default().insert(edge, offset.within(outer));
            }
            for (at, edges) in wanted {
                for (&edge, offset) in &edges {
                    outers[at][edge as usize] = offset.fixed().unwrap_or(USUAL[edge as usize]);
                }
                if edges.values().all(|offset| offset.fixed().is_some()) {
                    continue;
                } else if self.instances.rule(parts[at]).is_some() {
                    self.remake(id, choice, at, edges);
                } else {
                    let markers = &mut self.result.offsets.entry((id, choice)).or_default().markers;
                    markers.extend(edges.into_values().map(|offset| (at, offset)));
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

    /// Has the host make the value of its part `at` again, if that is safe.
    fn remake(&mut self, id: Id, choice: usize, at: usize, edges: BTreeMap<Edge, Offset>) {
        let instances = &*self.instances;
        let (Some(rule), Some((own, written))) =
            (instances.rule(id), instances.written(id).nth(choice))
        else {
            return;
        };
        let span = &written.parts[at].symbol.span;
        let span = if span.is_empty() { &instances[id].span } else { span }.clone();
        let value = Vanished::of(instances, &self.result.traits, own.parts[at]).filter(|value| {
            let free = value.free_names(instances);
            !bound_names(written)
                .chain(instances.file.mutable_parameters())
                .any(|it| free.contains(it))
        });
        let Some(value) = value else {
            return self.caveats.push(Diagnostic::warning(span, NOT_REMADE));
        };
        if needed(rule, written)[at] {
            let has_code = value
                .alternatives(instances)
                .iter()
                .any(|(it, is_written)| *is_written && it.action.is_some());
            self.caveats.extend(has_code.then(|| Diagnostic::note(span, REMADE)));
            self.result.offsets.entry((id, choice)).or_default().remade.insert(at, (edges, value));
        }
    }

    /// Finds the parts that offsets depend on, and the offsets that those must yield in turn.
    fn track(&mut self) {
        let (instances, Locations { tracked, offsets, traits, .. }) =
            (&*self.instances, &mut self.result);
        let mut pending: Vec<(Id, usize)> = offsets.keys().copied().collect();
        while let Some((id, choice)) = pending.pop() {
            let parts = &instances[id].choices[choice].parts;
            let Offsets { markers, remade, end, tracked_parts } =
                offsets.entry((id, choice)).or_default();
            if tracked.contains(&id) {
                let none = if instances[id].is_inline { Point::Vanished } else { Point::NextToken };
                let traits: Vec<Traits> = parts.iter().map(|it| traits[it.0]).collect();
                *end = Some(end_of(&traits).within([none; 2]));
            }
            let shows_presence = |part: Id| match instances.sugar(part) {
                Some(Sugar::Optional) => !traits[instances[part].arguments[0].0].can_vanish,
                sugar => sugar == Some(Sugar::Star),
            };
            tracked_parts.extend(remade.keys());
            let edges = remade.values().flat_map(|(edges, _)| edges.values());
            for offset in markers.values().chain(edges).chain(&*end) {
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
