//! Spells an alternative, with no action if slr's default value is LALRPOP's.

use super::Printer;
use super::bindings::Bindings;
use super::page::{Spelled, cfg_attribute};
use super::symbols::{Reference, kept_by_default};
use crate::lalrpop::instances::{Form, Id};
use crate::lalrpop::locations::Offsets;
use crate::lalrpop::values::needed;

impl Printer<'_> {
    /// A choice of `id`, in terms of its macro's parameters if `is_generic` and that can be.
    pub(super) fn alternative(&self, id: Id, choice: usize, is_generic: bool) -> Option<Spelled> {
        let (rule, none) = (self.instances.rule(id)?, Offsets::default());
        let parts = &self.instances[id].choices[choice].parts;
        let written = &rule.alternatives[self.instances[id].choices[choice].alternative];
        let offsets = self.locations.offsets.get(&(id, choice)).unwrap_or(&none);
        let is_needed = needed(rule, written);

        let mut references = Vec::new();
        for (at, &part) in parts.iter().enumerate() {
            let symbol = Some((&written.parts[at].symbol, id))
                .filter(|it| is_generic && it.0.has_parameters());
            let is_special =
                offsets.tracked_parts.contains(&at) || offsets.markers.contains_key(&at);
            references.push(match self.instances[part].form {
                _ if is_special && symbol.is_some() => return None,
                Form::Left | Form::Right if is_special || !is_needed[at] && symbol.is_none() => {
                    None
                }
                Form::Error if !is_needed[at] && symbol.is_none() => {
                    Some(Reference { text: "error".to_owned(), is_left_out: true })
                }
                _ if is_special => Some(Reference {
                    text: self.copies[&part].tracked_name.clone()?,
                    is_left_out: false,
                }),
                _ => Some(self.reference(part, symbol)?),
            });
        }

        let mut words = Vec::new();
        if !written.cfg.is_empty() {
            words.push(cfg_attribute(&written.cfg).trim_end().to_owned());
        }
        if let Some(condition) = written.condition.as_ref().filter(|_| is_generic) {
            let flag = &self.flags[&(&*rule.parameters[condition.parameter], &condition.test)];
            words.push(format!("#[when({}{flag})]", if condition.is_negated { "!" } else { "" }));
        }
        let (shown, symbols): (Vec<usize>, Vec<&Reference>) =
            references.iter().enumerate().filter_map(|(at, it)| Some((at, it.as_ref()?))).unzip();
        let is_unit = if is_generic {
            self.types.generic(id, &rule.parameters)? == "()"
        } else {
            self.types.concrete(id) == "()"
        };
        let is_default = is_unit
            || kept_by_default(&symbols).into_iter().map(|at| shown[at]).eq(written.picked());
        if written.action.is_none()
            && is_default
            && offsets.markers.is_empty()
            && offsets.remade.is_empty()
            && offsets.end.is_none()
        {
            words.extend(symbols.into_iter().map(|symbol| symbol.text.clone()));
            return Some(Spelled { words, action: None });
        }

        let mut bindings = Bindings::new(self, id, choice);
        let (lines, is_enclosed) = bindings.action(id, offsets, is_unit);
        words.extend(is_enclosed.then(|| "#[allow(clippy::redundant_closure_call)]".to_owned()));
        for (at, reference) in references.iter().enumerate() {
            words.extend(bindings.positions.remove(&at).into_iter().flatten());
            words.extend(reference.as_ref().map(|it| {
                bindings
                    .pattern(at)
                    .map_or(it.text.clone(), |pattern| format!("{pattern}:{}", it.text))
            }));
        }
        words.extend(bindings.positions.into_values().flatten());
        Some(Spelled { words, action: Some(lines) })
    }
}
