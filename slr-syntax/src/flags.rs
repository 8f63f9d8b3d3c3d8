//! Tells the arguments for flags from symbols, and checks that each flag is declared and used.

use std::collections::HashMap;

use crate::ast::{Alternative, Condition, File, Name, Parameter, Symbol, SymbolKind};
use crate::diagnostic::{Diagnostics, suggestion};

pub(crate) fn resolve(file: &mut File, diagnostics: &mut Diagnostics) {
    let mut signatures = HashMap::new();
    for rule in file.rules.iter().filter(|rule| rule.parameters.iter().any(|it| it.is_flag)) {
        let flags = || rule.parameters.iter().map(|parameter| parameter.is_flag).collect();
        signatures.entry(rule.name.text.clone()).or_insert_with(flags);
    }
    if signatures.is_empty() && file.conditions == 0 {
        return;
    }
    for rule in &mut file.rules {
        let (parameters, is_used) = (&rule.parameters, vec![false; rule.parameters.len()]);
        let mut resolver = Resolver { signatures: &signatures, parameters, is_used, diagnostics };
        resolver.alternatives(&mut rule.alternatives);
        let may_be_unused = file.options.allow_unused
            || rule.attributes.allow_unused
            || rule.is_partial
            // No spelling of the rule could suit every configuration.
            || file.has_parts_left_out;
        for (Parameter { name, is_flag }, is_used) in parameters.iter().zip(resolver.is_used) {
            if *is_flag && matches!(name.text.as_str(), "true" | "false") {
                diagnostics.broken(name.span, format!("a flag cannot be called `{}`", name.text));
            } else if *is_flag && !is_used && !may_be_unused {
                let message =
                    format!("unused flag `{}`: it is never tested or passed on", name.text);
                diagnostics.warning(name.span, message);
            }
        }
    }
}

/// Walks one rule.
struct Resolver<'a> {
    /// For each rule that has a flag: which of its parameters are flags.
    signatures: &'a HashMap<String, Vec<bool>>,
    parameters: &'a [Parameter],
    /// By parameter.
    is_used: Vec<bool>,
    diagnostics: &'a mut Diagnostics,
}

impl Resolver<'_> {
    fn alternatives(&mut self, alternatives: &mut [Alternative]) {
        for alternative in alternatives {
            if let Some(when) = alternative.when() {
                self.condition(&when.condition);
            }
            alternative.parts.iter_mut().for_each(|part| self.symbol(&mut part.symbol));
        }
    }

    fn symbol(&mut self, symbol: &mut Symbol) {
        match &mut symbol.kind {
            SymbolKind::Name(name, arguments) => {
                let parameter = self.parameter(name);
                if let Some(at) = parameter.filter(|&at| self.parameters[at].is_flag) {
                    let message = format!(
                        "`{name}` is a flag, and a symbol is needed here; \
                         test it with `#[when({name})]`, or pass it to a `const` parameter"
                    );
                    self.diagnostics.broken(symbol.place, message);
                    self.is_used[at] = true;
                }
                let flags = self.signatures.get(name).filter(|_| parameter.is_none());
                for (at, argument) in arguments.iter_mut().enumerate() {
                    if flags.is_some_and(|flags| flags.get(at).is_none_or(|&is_flag| is_flag)) {
                        self.argument(argument, name);
                    } else {
                        self.symbol(argument);
                    }
                }
            }
            SymbolKind::Group(alternatives) => self.alternatives(alternatives),
            SymbolKind::Optional(inner) => self.symbol(inner),
            SymbolKind::Repeat(repeat) => {
                self.symbol(&mut repeat.item);
                repeat.separator.iter_mut().for_each(|separator| self.symbol(separator));
            }
            _ => {}
        }
    }

    /// Reads `argument` as the value of a flag of `rule`.
    fn argument(&mut self, argument: &mut Symbol, rule: &str) {
        let value = match &argument.kind {
            SymbolKind::Name(text, inner) if inner.is_empty() => {
                Condition::named(Name { text: text.clone(), span: argument.place.start })
            }
            _ => {
                let message =
                    format!("`{rule}` takes a flag here; write `true`, `false` or another flag");
                self.diagnostics.broken(argument.place, message);
                Condition::Constant(true)
            }
        };
        self.condition(&value);
        argument.kind = SymbolKind::Flag(value);
    }

    fn condition(&mut self, condition: &Condition) {
        match condition {
            Condition::Constant(_) => {}
            Condition::Flag(name) => self.flag(name),
            Condition::Not(inner) => self.condition(inner),
            Condition::All(inner) | Condition::Any(inner) => {
                inner.iter().for_each(|inner| self.condition(inner));
            }
        }
    }

    fn flag(&mut self, Name { text, span }: &Name) {
        let message = match self.parameter(text) {
            Some(at) if self.parameters[at].is_flag => {
                self.is_used[at] = true;
                return;
            }
            Some(_) => format!(
                "`{text}` is a symbol, and a flag is needed here; declare it as `const {text}`"
            ),
            None => {
                // It may be any of them, misspelt.
                self.is_used.fill(true);
                let flags = self.parameters.iter().filter(|parameter| parameter.is_flag);
                let known = flags.map(|flag| flag.name.text.as_str()).chain(["true", "false"]);
                let mut advice = suggestion(text, known);
                if advice.is_empty() {
                    advice = format!("; a rule declares one as `Rule<const {text}>`");
                }
                format!("unknown flag `{text}`{advice}")
            }
        };
        self.diagnostics.broken(*span, message);
    }

    fn parameter(&self, name: &str) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.name.text == name)
    }
}
