//! The alternatives that a term stands for, with their actions.

use proc_macro2::{Group, TokenTree};
use slr_core::AlternativeId;

use super::resolve::{Scope, Terms};
use super::term::{Branch, Defined, Term, TermId, TermKind};
use crate::actions::Signature;
use crate::ast::{Alternative, Annotation};
use crate::{Combine, TypeId};

impl Terms<'_> {
    /// The alternatives of a rule, a list or a choice that can match something.
    pub(super) fn definition(&mut self, id: TermId) -> Vec<Defined> {
        let mut defined = self.branches(id);
        defined.retain(|(branch, ..)| {
            !branch.is_off && branch.parts.iter().all(|&part| !self[part].is_void)
        });
        let Term { kind: TermKind::Rule(rule, _), ty, .. } = self[id] else { return defined };
        // What stands for the unread part of a rule comes last, and has no action.
        let count = defined.len() - usize::from(self.file.rules[rule].is_partial);
        for (branch, _, alternative) in &mut defined[..count] {
            let written = &self.file.rules[rule].alternatives
                [alternative.index() - self.first_alternatives[rule]];
            if let Some(body) = &written.action {
                branch.combine =
                    self.action((written, *alternative), body, &branch.parts, ty, rule);
            } else if ty == TypeId::UNIT {
                branch.combine = Combine::Keep(Vec::new());
            }
        }
        defined
    }

    /// The same with those that are switched off, and all with their default values.
    pub(super) fn branches(&mut self, id: TermId) -> Vec<Defined> {
        let Term { place, alternative, .. } = self[id];
        match self[id].kind.clone() {
            TermKind::Rule(rule, arguments) => {
                let scope = Scope { rule, arguments: &arguments };
                let written =
                    self.file.rules[rule].alternatives.iter().zip(self.first_alternatives[rule]..);
                let resolve = |(written, at): (&Alternative, usize)| {
                    self.alternative = AlternativeId::new(at);
                    let branch = if self.is_on(written, scope) {
                        self.branch(written, scope)
                    } else {
                        Branch {
                            is_off: true,
                            ..Branch::new(Vec::new(), Combine::Keep(Vec::new()))
                        }
                    };
                    (branch, written.into(), self.alternative)
                };
                let mut defined: Vec<_> = written.map(resolve).collect();
                if self.file.rules[rule].is_partial {
                    let lost = Branch::new(vec![self.unknown(place)], Combine::Keep(Vec::new()));
                    defined.push((lost, place.into(), alternative));
                }
                defined
            }
            TermKind::List { item, separator } => {
                let longer: Vec<_> =
                    [Some(id), separator, Some(item)].into_iter().flatten().collect();
                let branches = [
                    Branch::new(vec![item], Combine::FirstItem),
                    Branch::new(longer, Combine::NextItem),
                ];
                branches.map(|branch| (branch, place.into(), alternative)).into()
            }
            TermKind::Choice(branches) => {
                let provenances =
                    self[id].provenances.iter().copied().chain(std::iter::repeat(place.into()));
                let written = branches.into_iter().zip(provenances);
                written.map(|(branch, provenance)| (branch, provenance, alternative)).collect()
            }
            TermKind::Terminal(_)
            | TermKind::Recovered(_)
            | TermKind::Capture(_)
            | TermKind::Position(_)
            | TermKind::Flag(_)
            | TermKind::Unknown => Vec::new(),
        }
    }

    fn action(
        &mut self,
        (written, id): (&Alternative, AlternativeId),
        body: &Group,
        parts: &[TermId],
        result: TypeId,
        rule: usize,
    ) -> Combine {
        let bindings = written.parts.iter().zip(parts).enumerate();
        let (bound, parameters): (Vec<usize>, Vec<_>) = bindings
            .filter_map(|(at, (part, &id))| Some((at, (part.binding.clone()?, self[id].ty))))
            .unzip();
        // `e:Expr { e }` is a default value spelled out, and may be as idle as one.
        if let [(pattern, ty)] = &parameters[..]
            && *ty == result
            && only_word(body.stream()).is_some_and(|word| Some(word) == only_word(pattern.clone()))
        {
            return Combine::Keep(bound);
        }

        let rule = &self.file.rules[rule];
        let mut lints = rule.attributes.lints.clone();
        lints.extend(written.attributes.iter().map(|attributes| attributes.lints.clone()));
        let types: Vec<_> =
            parameters.iter().map(|parameter| parameter.1).chain([result]).collect();
        let annotation = if rule.parameters.iter().all(|it| it.is_flag) {
            &rule.annotation
        } else {
            &Annotation::Absent
        };
        let unless_unit = written.attributes.as_ref().and_then(|it| it.unless_unit.clone());
        let signature =
            Signature { parameters, pattern: None, result, annotation, unless_unit, lints };
        let shared = self.shared_actions.entry((id, types));
        Combine::Action(*shared.or_insert_with(|| self.actions.add(body, signature)), bound)
    }
}

fn only_word(tokens: proc_macro2::TokenStream) -> Option<String> {
    let mut trees = tokens.into_iter();
    match (trees.next(), trees.next()) {
        (Some(TokenTree::Ident(word)), None) => Some(word.to_string()),
        _ => None,
    }
}
