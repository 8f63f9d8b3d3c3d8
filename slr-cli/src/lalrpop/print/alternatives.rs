//! Spells an alternative: its bindings, the offsets that it works out, and its action.

use std::collections::BTreeMap;

use super::Printer;
use super::actions::{Body, with_values};
use super::names::{Pool, snake_case};
use super::page::{Spelled, cfg_attribute};
use super::symbols::{Reference, kept_by_default};
use crate::lalrpop::ast::{
    Action, Alternative, Binding, Rule, Sugar, Symbol, SymbolKind, Terminal, tupled,
};
use crate::lalrpop::instances::{Form, Id};
use crate::lalrpop::locations::{Offset, Offsets, Point};
use crate::lalrpop::values::{self, needed};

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

        let mut words = Vec::from_iter(
            Some(cfg_attribute(&written.cfg).trim_end().to_owned()).filter(|it| !it.is_empty()),
        );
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
            && offsets.end.is_none()
        {
            words.extend(symbols.into_iter().map(|symbol| symbol.text.clone()));
            return Some(Spelled { words, action: None });
        }

        let mut bindings = Bindings::new(self, rule, written, parts, &is_needed);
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

/// The names that an alternative gives its parts.
struct Bindings<'p, 'a> {
    printer: &'p Printer<'a>,
    rule: &'p Rule,
    written: &'p Alternative,
    parts: &'p [Id],
    pool: Pool,
    /// By part: the pattern for its value, and the name for its end if it is tracked.
    values: BTreeMap<usize, String>,
    ends: BTreeMap<usize, String>,
    /// The `@start` and `@end` that go before a part, or after the last.
    positions: BTreeMap<usize, Vec<String>>,
}

impl<'p, 'a> Bindings<'p, 'a> {
    fn new(
        printer: &'p Printer<'a>,
        rule: &'p Rule,
        written: &'p Alternative,
        parts: &'p [Id],
        is_needed: &[bool],
    ) -> Self {
        let patterns =
            written.parts.iter().enumerate().filter_map(|(at, part)| match &part.binding {
                Binding::Pattern(pattern) if is_needed[at] => Some((at, pattern.clone())),
                _ => None,
            });
        let values: BTreeMap<usize, String> = patterns.collect();
        let code = written.action.iter().map(|action| &action.code).chain(values.values());
        let words = code.flat_map(|text| text.split(|it: char| !it.is_alphanumeric() && it != '_'));
        let pool = Pool::new(
            words.chain(printer.instances.file.header.parameters.iter().map(|it| &*it.0)),
        );
        Self {
            printer,
            rule,
            written,
            parts,
            pool,
            values,
            ends: BTreeMap::new(),
            positions: BTreeMap::new(),
        }
    }

    fn pattern(&self, at: usize) -> Option<String> {
        let value = self.values.get(&at);
        let pair = self.ends.get(&at).map(|end| format!("({}, {end})", value.map_or("_", |it| it)));
        pair.or(value.cloned())
    }

    /// An expression for the value of the part `at`, which is bound if it was not.
    fn value(&mut self, at: usize) -> String {
        let pattern = self.values.entry(at).or_insert_with(|| {
            self.pool.fresh(&description(&self.written.parts[at].symbol, self.rule))
        });
        pattern.replace("mut ", "")
    }

    /// What names that go with the part `at` are made from.
    fn stem(&self, at: usize) -> String {
        let name = self.values.get(&at).and_then(|pattern| values::names(pattern).next());
        name.map_or_else(|| description(&self.written.parts[at].symbol, self.rule), str::to_owned)
    }

    fn end(&mut self, at: usize) -> String {
        let stem = self.stem(at);
        self.ends.entry(at).or_insert_with(|| self.pool.fresh(&format!("{stem} end"))).clone()
    }

    /// The lines of the action, and whether they have a closure.
    fn action(&mut self, id: Id, offsets: &Offsets, is_unit: bool) -> (Vec<String>, bool) {
        let Printer { errors, locations, types, .. } = self.printer;
        let are_named =
            self.written.parts.iter().any(|part| matches!(part.binding, Binding::Pattern(_)));
        let action = self.written.action.as_ref();
        let mut picked =
            || self.written.picked().into_iter().map(|at| self.value(at)).collect::<Vec<_>>();
        let mut body = match action {
            None => Body::expression(tupled(&if is_unit { Vec::new() } else { picked() })),
            Some(Action { code, is_fallible }) => {
                let code = if code.contains("<>") {
                    with_values(code, &picked(), are_named)
                } else {
                    code.clone()
                };
                let code = if code == "()" { String::new() } else { code };
                Body::new(
                    &Action { code, is_fallible: *is_fallible },
                    offsets.end.is_some(),
                    &errors.of_actions,
                )
            }
        };

        let mut lines = Vec::new();
        for (&at, offset) in &offsets.markers {
            let name = self.value(at);
            if let (Point::EndOf(part), [], None) =
                (offset.otherwise, &offset.cases[..], self.printer.converter)
                && !self.ends.contains_key(&part)
                && name == self.values[&at]
            {
                self.ends.insert(part, name);
                continue;
            }
            let value = self.offset(offset, offsets, at, &name, false);
            let value = self
                .printer
                .converter
                .as_ref()
                .map_or(value.clone(), |it| format!("{it}({value})"));
            lines.push(format!("let {} = {value};", self.values[&at]));
        }
        if let Some(offset) = &offsets.end {
            let mut end = self.offset(
                offset,
                offsets,
                self.parts.len(),
                "",
                locations.traits[id.0].can_vanish,
            );
            if !offset.cases.is_empty() {
                let name = self.pool.fresh("end");
                lines.push(format!("let {name} = {};", std::mem::replace(&mut end, name.clone())));
            }
            body = if body.lines.len() <= 1 {
                body.between("(", &format!(", {end})"))
            } else {
                let value = self.pool.fresh("value");
                let mut body =
                    body.between(&format!("let {value}: {} = ", types.concrete(id)), ";");
                body.lines.push(format!("({value}, {end})"));
                body
            };
        }
        lines.append(&mut body.lines);
        (lines, body.is_enclosed)
    }

    /// An expression for `offset`, which is at the part `at`.
    fn offset(
        &mut self,
        offset: &Offset,
        offsets: &Offsets,
        at: usize,
        stem: &str,
        is_optional: bool,
    ) -> String {
        let mut names = BTreeMap::new();
        for (point, token, side) in
            [(Point::LastToken, "last", "end"), (Point::NextToken, "next", "start")]
        {
            if offset.points().any(|it| it == point) {
                let name = self.pool.fresh(&format!("{stem} {token}"));
                self.positions.entry(at).or_default().push(format!("{name}:@{side}"));
                names.insert(point, name);
            }
        }
        let value = |this: &mut Self, point: Point| {
            let name = if let Point::EndOf(part) = point {
                Some(this.end(part))
            } else {
                names.get(&point).cloned()
            };
            name.map_or(
                "None".to_owned(),
                |name| if is_optional { format!("Some({name})") } else { name },
            )
        };
        let mut text = String::new();
        for &(part, point) in &offset.cases {
            let test = match self.printer.instances.sugar(self.parts[part]) {
                _ if point == Point::EndOf(part) => format!("let Some({0}) = {0}", self.end(part)),
                _ if offsets.tracked_parts.contains(&part) => {
                    format!("{}.is_some()", self.end(part))
                }
                Some(Sugar::Star) => format!("!{}.is_empty()", self.value(part)),
                _ => format!("{}.is_some()", self.value(part)),
            };
            text += &format!("if {test} {{ {} }} else ", value(self, point));
        }
        let otherwise = value(self, offset.otherwise);
        if text.is_empty() { otherwise } else { format!("{text}{{ {otherwise} }}") }
    }
}

/// A word for the value of `symbol`, which is in `rule`.
fn description(symbol: &Symbol, rule: &Rule) -> String {
    match &symbol.kind {
        SymbolKind::Parameter(at) => snake_case(&rule.parameters[*at]),
        SymbolKind::Terminal(Terminal::Literal(text)) if text.starts_with(char::is_alphabetic) => {
            snake_case(text)
        }
        SymbolKind::Terminal(Terminal::Regex(_)) => "text".to_owned(),
        SymbolKind::Terminal(_) => "mark".to_owned(),
        SymbolKind::Name(name, _) if name.starts_with(char::is_alphabetic) => snake_case(name),
        SymbolKind::Name(name, inner) if name == Sugar::Optional.operator() => {
            description(&inner[0], rule)
        }
        SymbolKind::Name(name, _) => {
            if name.starts_with('(') { "group" } else { "items" }.to_owned()
        }
        SymbolKind::Left => "start".to_owned(),
        SymbolKind::Right => "end".to_owned(),
        SymbolKind::Error => "recovered".to_owned(),
    }
}
