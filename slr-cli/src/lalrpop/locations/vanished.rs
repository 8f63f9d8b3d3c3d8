//! The value of an inline part that has no symbol, in terms of its edges.
//!
//! Only its host can know those edges, and by then the part's action has run. So where they depend
//! on the input, the host makes the value again.

use std::collections::BTreeSet;

use super::offsets::{Edge, Point, edge_of};
use crate::lalrpop::ast::Alternative;
use crate::lalrpop::code::{self, Kind};
use crate::lalrpop::inlining::Traits;
use crate::lalrpop::instances::{Form, Id, Instances};
use crate::lalrpop::values::{bound_names, needed};

/// The rules within one such value. Each can use another twice.
const MAX_RULES: usize = 50;

pub(in crate::lalrpop) enum Vanished {
    /// A marker, which is this edge of the whole.
    Edge(Edge),
    /// The action of a rule, on those of its parts that it needs.
    Rule { id: Id, choice: usize, parts: Vec<(usize, Vanished)> },
}

impl Vanished {
    /// `None` if it is too large, or if `#[cfg]` decides how `id` vanishes.
    pub(super) fn of(instances: &Instances<'_>, traits: &[Traits], id: Id) -> Option<Self> {
        Builder { instances, traits, rules: 0 }.value(id, [Edge::Start, Edge::End])
    }

    /// The alternatives that it is made by, each with whether the file has it.
    pub(in crate::lalrpop) fn alternatives<'a>(
        &self,
        instances: &Instances<'a>,
    ) -> Vec<(&'a Alternative, bool)> {
        let Self::Rule { id, choice, parts } = self else { return Vec::new() };
        let own =
            instances.written(*id).nth(*choice).map(|it| (it.1, instances.sugar(*id).is_none()));
        own.into_iter().chain(parts.iter().flat_map(|it| it.1.alternatives(instances))).collect()
    }

    /// The names that its actions take from around them.
    pub(super) fn free_names<'a>(&self, instances: &Instances<'a>) -> BTreeSet<&'a str> {
        let mut free = BTreeSet::new();
        for (alternative, _) in self.alternatives(instances) {
            let tokens = code::tokens(alternative.code());
            let is_field = |at: usize| {
                code::is_at(&tokens, at + 1, &[":"])
                    || at > 1 && tokens[at - 1].text == "." && tokens[at - 2].text != "."
            };
            let own: Vec<&str> = bound_names(alternative).collect();
            let words =
                (0..tokens.len()).filter(|&at| tokens[at].kind == Kind::Word && !is_field(at));
            free.extend(words.map(|at| tokens[at].text).filter(|word| !own.contains(word)));
        }
        free
    }
}

struct Builder<'b, 'a> {
    instances: &'b Instances<'a>,
    traits: &'b [Traits],
    rules: usize,
}

impl Builder<'_, '_> {
    /// `edges` are those of the whole that the start and the end of `id` are.
    fn value(&mut self, id: Id, edges: [Edge; 2]) -> Option<Vanished> {
        let (instances, traits) = (self.instances, self.traits);
        let rule = match instances[id].form {
            Form::Left => return Some(Vanished::Edge(edges[Edge::End as usize])),
            Form::Right => return Some(Vanished::Edge(edges[Edge::Start as usize])),
            _ => instances.rule(id)?,
        };
        self.rules += 1;
        let mut choices = instances.written(id).enumerate();
        let (choice, (own, written)) =
            choices.find(|(_, (it, _))| it.parts.iter().all(|part| traits[part.0].can_vanish))?;
        if self.rules > MAX_RULES || !written.cfg.is_empty() {
            return None;
        }
        let own_traits: Vec<Traits> = own.parts.iter().map(|part| traits[part.0]).collect();
        let mut parts = Vec::new();
        for (at, _) in needed(rule, written).into_iter().enumerate().filter(|it| it.1) {
            let edges = [Edge::Start, Edge::End].map(|edge| {
                match edge_of(&own_traits, at, edge).otherwise {
                    Point::Outer(outer) => edges[outer as usize],
                    _ => unreachable!("every part can vanish"),
                }
            });
            parts.push((at, self.value(own.parts[at], edges)?));
        }
        Some(Vanished::Rule { id, choice, parts })
    }
}
