//! `pattern NAME = r"...";`, and the regular expressions that use such names.

use std::collections::HashMap;

use slr_core::lexer::{Dialect, Pattern, PatternError};

use crate::Place;
use crate::ast::{File, NamedPattern};
use crate::diagnostic::{Diagnostics, suggestion};

/// Each mistake is reported where it is written, and not again where that pattern is used.
pub(super) struct NamedPatterns<'a> {
    all: &'a [NamedPattern],
    /// By name: the index of its first declaration.
    declared: HashMap<String, usize>,
    /// It names those that have no mistake.
    dialect: Dialect,
    /// By declaration: whether any regular expression names it.
    is_used: Vec<bool>,
    /// Whether a regular expression could not be read, and so may use any name.
    may_use_any: bool,
}

impl<'a> NamedPatterns<'a> {
    pub(super) fn new(file: &'a File, diagnostics: &mut Diagnostics) -> Self {
        let (all, mut declared) = (&file.patterns[..], HashMap::new());
        for (at, pattern) in all.iter().enumerate() {
            let first = *declared.entry(pattern.name.text.clone()).or_insert(at);
            if first != at {
                let (name, line) = (&pattern.name.text, diagnostics.on_line(all[first].name.span));
                let message = format!("duplicate pattern `{name}`, which is declared {line}");
                diagnostics.error(pattern.name.span, message);
            }
        }
        let dialect = Dialect { bytes: file.options.bytes, named: HashMap::new() };
        let mut seen = vec![false; all.len()];
        let mut patterns =
            Self { all, declared, dialect, is_used: seen.clone(), may_use_any: false };
        for pattern in &file.patterns {
            patterns.check(&pattern.name.text, &mut seen, diagnostics);
        }
        patterns
    }

    /// Checks the pattern `root`, after those that it uses.
    fn check(&mut self, root: &str, seen: &mut [bool], diagnostics: &mut Diagnostics) {
        // Each pattern on the way down, with the names in it that are still to be visited.
        let mut path: Vec<(&NamedPattern, Vec<String>)> = Vec::new();
        let mut next = Some(root.to_owned());
        loop {
            if let Some(&index) = next.and_then(|name| self.declared.get(&name)) {
                let pattern = &self.all[index];
                let name = &pattern.name.text;
                if !std::mem::replace(&mut seen[index], true) {
                    let names = pattern.source.as_deref().map(Pattern::names_in);
                    path.push((pattern, names.and_then(Result::ok).unwrap_or_default()));
                } else if let Some(at) = path.iter().position(|open| open.0.name.text == *name) {
                    let circle: Vec<_> = path[at..].iter().map(|open| &*open.0.name.text).collect();
                    let message = format!(
                        "circular pattern: `{name}` holds itself ({} → {name}); what nests needs \
                         rules, or `#[scan]`",
                        circle.join(" → ")
                    );
                    diagnostics.error(pattern.place, message);
                }
            }
            let Some((pattern, names)) = path.last_mut() else { return };
            next = names.pop();
            if next.is_none() {
                match &pattern.source {
                    Some(source) if self.parse(source, pattern.place, diagnostics).is_some() => {
                        self.dialect.named.insert(pattern.name.text.clone(), source.clone());
                    }
                    Some(_) => {}
                    None => self.may_use_any = true,
                }
                path.pop();
            }
        }
    }

    /// `None` after a mistake, which has been reported.
    pub(super) fn parse(
        &mut self,
        source: &str,
        place: Place,
        diagnostics: &mut Diagnostics,
    ) -> Option<Pattern> {
        let message = |error: PatternError| format!("bad regular expression: {error}");
        let names = Pattern::names_in(source);
        self.may_use_any |= names.is_err();
        let names = names.map_err(|error| diagnostics.error(place, message(error))).ok()?;
        for name in &names {
            if let Some(&index) = self.declared.get(name) {
                self.is_used[index] = true;
                continue;
            }
            let near = suggestion(name, self.declared.keys().map(String::as_str));
            let declare = format!("; declare it with `pattern {name} = r\"...\";`");
            self.may_use_any |= !near.is_empty();
            let advice = if near.is_empty() { declare } else { near };
            diagnostics.error(place, format!("unknown pattern `{name}`{advice}"));
        }
        let is_sound = names.iter().all(|name| self.dialect.named.contains_key(name));

        let pattern = is_sound.then(|| Pattern::parse_in(source, &self.dialect))?;
        pattern.map_err(|error| diagnostics.error(place, message(error))).ok()
    }

    pub(super) fn report_unused(&self, diagnostics: &mut Diagnostics) {
        for (at, pattern) in self.all.iter().enumerate() {
            let name = &pattern.name.text;
            let is_unused = !self.is_used[at] && self.declared[name] == at;
            if is_unused && !self.may_use_any && !pattern.allow_unused {
                let message = format!("unused pattern `{name}`: it is never used as `(?&{name})`");
                diagnostics.warning(pattern.name.span, message);
            }
        }
    }
}
