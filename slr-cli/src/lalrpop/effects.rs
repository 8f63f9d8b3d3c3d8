//! Finds where the actions of inline rules would run in another order than in LALRPOP.
//!
//! slr runs them from left to right. LALRPOP runs first what it inlined last. That can only show
//! if both use a parameter of the grammar that can be changed.

use std::collections::BTreeSet;

use super::code::mentions;
use super::inlining::Inlining;
use super::instances::Instances;
use crate::diagnostic::Diagnostic;

pub(super) fn reordered(instances: &Instances<'_>, inlining: &Inlining) -> Vec<Diagnostic> {
    let shared: Vec<&str> = instances.file.mutable_parameters().collect();
    let mut has_effects = BTreeSet::new();
    for &id in &inlining.order {
        if instances.written(id).any(|(choice, written)| {
            shared.iter().any(|name| mentions(written.code(), name))
                || choice.parts.iter().any(|part| has_effects.contains(part))
        }) {
            has_effects.insert(id);
        }
    }
    let mut caveats = Vec::new();
    for id in instances.ids() {
        for (choice, written) in instances.written(id) {
            let turns = choice
                .parts
                .iter()
                .filter(|part| has_effects.contains(part))
                .map(|part| inlining.traits[part.0].turn);
            if !turns.rev().is_sorted() {
                let message = "the actions of the inline rules here run from left to right, \
                    and in LALRPOP they do not\n\
                    They share a parameter, so check that their order does not matter.";
                let span =
                    if written.span.is_empty() { &instances[id].span } else { &written.span };
                caveats.push(Diagnostic::warning(span.clone(), message));
            }
        }
    }
    caveats
}
