//! Names the parts of an alternative, and writes an action that works out its offsets.

use std::collections::BTreeMap;

use super::Printer;
use super::actions::{Body, with_values};
use super::names::snake_case;
use crate::lalrpop::ast::{
    Action, Alternative, Binding, Rule, Sugar, Symbol, SymbolKind, Terminal, tupled,
};
use crate::lalrpop::instances::{Choice, Id};
use crate::lalrpop::locations::{Edge, Offset, Offsets, Point};
use crate::lalrpop::values::{self, needed};
use crate::names::Pool;

/// The names that an alternative gives its parts.
pub(super) struct Bindings<'p, 'a> {
    printer: &'p Printer<'a>,
    rule: &'p Rule,
    written: &'p Alternative,
    parts: &'p [Id],
    pool: Pool,
    /// By part: the pattern for its value, and the name for its end if it is tracked.
    values: BTreeMap<usize, String>,
    ends: BTreeMap<usize, String>,
    /// The `@start` and `@end` that go before a part, or after the last.
    pub(super) positions: BTreeMap<usize, Vec<String>>,
}

impl<'p, 'a> Bindings<'p, 'a> {
    pub(super) fn new(printer: &'p Printer<'a>, id: Id, choice: usize) -> Self {
        let rule = printer.instances.rule(id).expect("only a rule has choices");
        let Choice { alternative, parts } = &printer.instances[id].choices[choice];
        let written = &rule.alternatives[*alternative];
        let is_needed = needed(rule, written);
        let patterns =
            written.parts.iter().enumerate().filter_map(|(at, part)| match &part.binding {
                Binding::Pattern(pattern) if is_needed[at] => Some((at, pattern.clone())),
                _ => None,
            });
        let values: BTreeMap<usize, String> = patterns.collect();
        let offsets = printer.locations.offsets.get(&(id, choice));
        let remade = offsets.iter().flat_map(|it| it.remade.values());
        let others =
            remade.flat_map(|(_, value)| value.alternatives(printer.instances)).map(|it| it.0);
        let actions = others.chain([written]).flat_map(|alternative| &alternative.action);
        let code = actions.map(|action| &action.code).chain(values.values());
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

    pub(super) fn pattern(&self, at: usize) -> Option<String> {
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

    /// What makes the value of the parts. See [`Body::new`] for `must_end`.
    pub(super) fn body(&mut self, is_unit: bool, must_end: bool) -> Body {
        let (written, error) = (self.written, &self.printer.errors.of_actions);
        let are_named =
            written.parts.iter().any(|part| matches!(part.binding, Binding::Pattern(_)));
        let mut picked =
            || written.picked().into_iter().map(|at| self.value(at)).collect::<Vec<_>>();
        let Some(Action { code, is_fallible }) = &written.action else {
            return Body::expression(tupled(&if is_unit { Vec::new() } else { picked() }));
        };
        let code = match &**code {
            "()" => String::new(),
            code if code.contains("<>") => with_values(code, &picked(), are_named),
            code => code.to_owned(),
        };
        Body::new(&Action { code, is_fallible: *is_fallible }, must_end, error)
    }

    /// The statements that make the value of the part `at` again if it has no symbol.
    fn remade(&mut self, at: usize, offsets: &Offsets) -> Vec<String> {
        let (edges, value) = &offsets.remade[&at];
        let (mut lines, mut names) = (Vec::new(), BTreeMap::new());
        for (&edge, offset) in edges {
            let stem =
                format!("{} {}", self.stem(at), if edge == Edge::Start { "from" } else { "to" });
            let (name, offset) =
                (self.pool.fresh(&stem), self.offset(offset, offsets, at, &stem, false));
            lines.push(format!("let {name} = {offset};"));
            names.insert(edge, name);
        }
        let (old, end) = (self.value(at), self.end(at));
        let pattern = self.values.insert(at, old.clone()).unwrap_or_default();
        let start = format!("let {pattern} = if {end}.is_some() {{ {old} }} else ");
        lines.extend(self.printer.vanished(value, &names).in_braces().between(&start, ";").lines);
        lines
    }

    /// The lines of the action, and whether they have a closure.
    pub(super) fn action(
        &mut self,
        id: Id,
        offsets: &Offsets,
        is_unit: bool,
    ) -> (Vec<String>, bool) {
        let Printer { locations, types, .. } = self.printer;
        let mut body = self.body(is_unit, offsets.end.is_some());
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
            lines.push(format!("let {} = {};", self.values[&at], self.printer.location(&value)));
        }
        offsets.remade.keys().for_each(|&at| lines.extend(self.remade(at, offsets)));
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
        (without_last_let(lines), body.is_enclosed)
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

/// `let x = value; x` is `value`, and Clippy would say so.
fn without_last_let(mut lines: Vec<String>) -> Vec<String> {
    let is_statement = |line: &String| !line.starts_with([' ', '}']);
    if let [others @ .., name] = &lines[..]
        && let Some(at) = others.iter().rposition(is_statement)
        && let Some(value) = others[at].strip_prefix(&format!("let {name} = "))
        && value.starts_with("if ")
        && others[others.len() - 1].ends_with("};")
    {
        lines[at] = value.to_owned();
        lines.pop();
        lines.last_mut().and_then(String::pop);
    }
    lines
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
