//! How a rule refers to an instance.

use super::{Helper, Printer};
use crate::lalrpop::ast::{Rule, Sugar, Symbol, SymbolKind, Test};
use crate::lalrpop::instances::{Form, Id};

pub(super) struct Reference {
    pub(super) text: String,
    /// Whether slr leaves it out of a default value.
    pub(super) is_left_out: bool,
}

impl Reference {
    fn kept(text: String) -> Self {
        Self { text, is_left_out: false }
    }
}

/// A symbol as a macro has it, with the instance of that macro in which it is looked at.
pub(super) type Written<'a> = Option<(&'a Symbol, Id)>;

/// The parts that slr makes a default value of.
pub(super) fn kept_by_default(parts: &[&Reference]) -> Vec<usize> {
    (0..parts.len()).filter(|&at| parts.len() == 1 || !parts[at].is_left_out).collect()
}

impl Printer<'_> {
    /// In terms of the macro's parameters, if it is `written` in one. `None` if that cannot be.
    pub(super) fn reference(&self, id: Id, written: Written<'_>) -> Option<Reference> {
        let written = written.filter(|(symbol, _)| symbol.has_parameters());
        if let Some((Symbol { kind: SymbolKind::Parameter(at), .. }, host)) = written {
            let name = self.instances.rule(host)?.parameters[*at].clone();
            return (self.instances[host].arguments[*at] == id).then(|| Reference::kept(name));
        }
        let rule = match &self.instances[id].form {
            Form::Terminal(terminal) => {
                let text = self
                    .tokens
                    .spellings
                    .get(terminal)
                    .filter(|_| self.used.contains_key(terminal))?
                    .clone();
                return Some(Reference { is_left_out: text.starts_with('"'), text });
            }
            Form::Error if !self.demanded.contains(&id) => {
                return Some(Reference { text: "error".to_owned(), is_left_out: true });
            }
            Form::Error if !self.errors.has_stand_ins => {
                return Some(Reference::kept("@error".to_owned()));
            }
            Form::Error => return Some(self.helper(Helper::Recovery)),
            Form::Left if self.converter.is_none() => {
                return Some(Reference::kept("@start".to_owned()));
            }
            Form::Right if self.converter.is_none() => {
                return Some(Reference::kept("@end".to_owned()));
            }
            Form::Left => return Some(self.helper(Helper::Start)),
            Form::Right => return Some(self.helper(Helper::End)),
            Form::Rule(at) => *at,
        };
        if let Some(copy) = self.copies.get(&id) {
            self.referred.borrow_mut().insert(Helper::ValueOf(id));
            let is_left_out = self.types.concrete(id) == "()";
            return written.is_none().then(|| Reference { text: copy.name.clone(), is_left_out });
        }
        match self.instances.sugar(id) {
            None => self.call(id, rule, written),
            Some(Sugar::Group) => self.group(id, rule, written),
            Some(sugar) => {
                let item = self.argument(id, 0, written)?.text;
                let item = if item.ends_with(['?', '*', '+']) { format!("({item})") } else { item };
                Some(Reference::kept(item + sugar.operator()))
            }
        }
    }

    fn helper(&self, helper: Helper) -> Reference {
        self.referred.borrow_mut().insert(helper);
        Reference::kept(self.helper_names[&helper].clone())
    }

    fn argument(&self, id: Id, at: usize, written: Written<'_>) -> Option<Reference> {
        self.reference(
            self.instances[id].arguments[at],
            written.map(|(symbol, host)| (&symbol.arguments()[at], host)),
        )
    }

    pub(super) fn call(&self, id: Id, rule: usize, written: Written<'_>) -> Option<Reference> {
        let Rule { name, parameters, .. } = &self.instances.file.rules[rule];
        let mut arguments = Vec::new();
        for (at, usage) in self.usages[rule].iter().enumerate() {
            arguments
                .extend(usage.tests.iter().map(|test| self.flag_argument(id, at, test, written)));
            if usage.is_symbol {
                arguments.push(self.argument(id, at, written)?.text);
            }
        }
        let is_left_out = self.types.generic(id, parameters)? == "()";
        Some(Reference { text: with_arguments(self.names.of(name), &arguments), is_left_out })
    }

    /// The outcome of `test` on the argument `at` of `id`, or the host's flag if it passes one on.
    fn flag_argument(&self, id: Id, at: usize, test: &Test, written: Written<'_>) -> String {
        let instances = self.instances;
        if let Some((symbol, host)) = written
            && let SymbolKind::Parameter(own) = symbol.arguments()[at].kind
            && let Some(host) = instances.rule(host)
        {
            return self.flags[&(&*host.parameters[own], test)].clone();
        }
        (instances.passes(instances[id].arguments[at], test) == Some(true)).to_string()
    }

    /// slr's groups pick their values by kind. Any other pick needs a rule such as `Keep1Of2`.
    fn group(&self, id: Id, rule: usize, written: Written<'_>) -> Option<Reference> {
        let parts =
            (0..self.instances[id].arguments.len()).map(|at| self.argument(id, at, written));
        let mut parts: Vec<Reference> = parts.collect::<Option<_>>()?;
        if parts.len() == 1 {
            return parts.pop();
        }
        let picked = self.instances.file.rules[rule].alternatives[0].picked();
        let is_plain = !self.demanded.contains(&id)
            || kept_by_default(&parts.iter().collect::<Vec<_>>()) == picked;
        let texts: Vec<String> = parts.into_iter().map(|part| part.text).collect();
        Some(Reference::kept(match is_plain {
            true => format!("({})", texts.join(" ")),
            false => with_arguments(&self.helper(Helper::Keep(rule)).text, &texts),
        }))
    }
}

pub(super) fn with_arguments(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { name.to_owned() } else { format!("{name}<{}>", arguments.join(", ")) }
}
