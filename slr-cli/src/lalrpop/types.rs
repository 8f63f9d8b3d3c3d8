//! The type of each instance, as LALRPOP infers it where none is written.

use std::collections::BTreeMap;

use super::ast::{Alternative, File, Symbol, SymbolKind, Terminal, tupled};
use super::code::{mentions, with_words_replaced};
use super::instances::{Choice, Form, Id, Instances};
use crate::diagnostic::Diagnostic;

/// Nested tuples can double at each rule.
const MAX_LENGTH: usize = 5_000;

/// With a number after it, this stands for a parameter, and cannot be mistaken for a type.
const PLACEHOLDER: &str = "__slr_parameter_";

pub(super) struct Types {
    /// By instance, with placeholders for the parameters of its rule.
    generic: Vec<Option<String>>,
    /// By instance.
    concrete: Vec<Option<String>>,
}

impl Types {
    /// `recovered` is the type of `!`.
    pub(super) fn new(instances: &Instances<'_>, recovered: &str) -> Result<Self, Diagnostic> {
        let unknown = vec![None; instances.all.len()];
        let mut types = Self { generic: unknown.clone(), concrete: unknown };
        instances.settle(|id| {
            let known =
                |types: &Self| (types.generic[id.0].is_some(), types.concrete[id.0].is_some());
            let before = known(&types);
            if !before.0 {
                types.generic[id.0] =
                    types.infer(instances, id, recovered).filter(|it| it.len() <= MAX_LENGTH);
            }
            if !before.1 {
                types.concrete[id.0] =
                    types.applied(id, |at| types.concrete[instances[id].arguments[at].0].clone());
            }
            known(&types) != before
        });
        let mut parts = instances.all.iter().flat_map(|it| &it.choices).flat_map(|it| &it.parts);
        if let Some(&id) =
            parts.find(|&&id| instances.rule(id).is_none() && types.concrete[id.0].is_none())
        {
            let message = format!("`{}` has no pattern in the `extern` block", instances[id].name);
            return Err(Diagnostic::error(instances[id].span.clone(), message));
        }
        let lacks = |known: &[Option<String>]| {
            instances.ids().find(|&id| known[id.0].is_none() && instances.rule(id).is_some())
        };
        let Some(id) = lacks(&types.generic).or_else(|| lacks(&types.concrete)) else {
            return Ok(types);
        };
        let message = format!(
            "the type of `{}` cannot be inferred, or is too long; write it out",
            instances[id].name
        );
        Err(Diagnostic::error(instances[id].span.clone(), message))
    }

    pub(super) fn concrete(&self, id: Id) -> &str {
        self.concrete[id.0].as_deref().unwrap_or("()")
    }

    /// In terms of the `parameters` of its rule, unless one of them would hide a type in it.
    pub(super) fn generic(&self, id: Id, parameters: &[String]) -> Option<String> {
        let ty = self.generic[id.0].as_ref()?;
        let mut is_hidden = false;
        with_words_replaced(ty, |word| {
            is_hidden |= parameters.iter().any(|name| name == word);
            None
        });
        self.applied(id, |at| Some(parameters[at].clone())).filter(|_| !is_hidden)
    }

    pub(super) fn has_parameter(&self, id: Id, at: usize) -> bool {
        self.generic[id.0].as_ref().is_some_and(|ty| mentions(ty, &format!("{PLACEHOLDER}{at}")))
    }

    fn infer(&self, instances: &Instances<'_>, id: Id, recovered: &str) -> Option<String> {
        let file = instances.file;
        let rule = match &instances[id].form {
            Form::Terminal(terminal) => return token_type(file, terminal),
            Form::Error => return Some(recovered.to_owned()),
            Form::Left | Form::Right => return Some(file.location().to_owned()),
            Form::Rule(at) => &file.rules[*at],
        };
        if let Some(ty) = &rule.ty {
            let placeholder = |word: &str| {
                rule.parameters
                    .iter()
                    .position(|it| it == word)
                    .map(|at| format!("{PLACEHOLDER}{at}"))
            };
            return Some(with_words_replaced(ty, placeholder));
        }
        let of_default = |(choice, written): (&Choice, &Alternative)| {
            let picked = written
                .picked()
                .into_iter()
                .map(|at| self.of(instances, choice.parts[at], &written.parts[at].symbol));
            Some(tupled(&picked.collect::<Option<Vec<_>>>()?))
        };
        instances.written(id).filter(|(_, written)| written.action.is_none()).find_map(of_default)
    }

    /// The type of `id` where it is `written`, in terms of the parameters there.
    fn of(&self, instances: &Instances<'_>, id: Id, written: &Symbol) -> Option<String> {
        match &written.kind {
            SymbolKind::Parameter(at) => Some(format!("{PLACEHOLDER}{at}")),
            _ => self.applied(id, |at| {
                self.of(instances, instances[id].arguments[at], &written.arguments()[at])
            }),
        }
    }

    /// The type of `id`, given that of each `argument`.
    fn applied(&self, id: Id, argument: impl Fn(usize) -> Option<String>) -> Option<String> {
        let (mut is_whole, mut known) = (true, BTreeMap::new());
        let ty = with_words_replaced(self.generic[id.0].as_ref()?, |word| {
            let at: usize = word.strip_prefix(PLACEHOLDER)?.parse().ok()?;
            let ty = known.entry(at).or_insert_with(|| argument(at)).clone();
            is_whole &= ty.is_some();
            ty
        });
        Some(ty).filter(|ty| is_whole && ty.len() <= MAX_LENGTH)
    }
}

/// A token with no payload is its own value.
fn token_type(file: &File, terminal: &Terminal) -> Option<String> {
    let Some(token) = &file.token_type else { return Some("&'input str".to_owned()) };
    let conversion = file.conversions.iter().find(|it| it.terminal == *terminal)?;
    Some(if conversion.payloads.is_empty() { token.clone() } else { tupled(&conversion.payloads) })
}
