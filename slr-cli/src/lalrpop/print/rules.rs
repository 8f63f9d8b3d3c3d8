//! Decides which instances need a copy of their macro, and prints the rules.

use std::collections::{BTreeMap, BTreeSet};

use slr_core::__private::reachable;

use super::page::{Head, Item, Spelled, cfg_attribute};
use super::symbols::with_arguments;
use super::{Helper, OwnRule, Printer, stands_alone};
use crate::diagnostic::Diagnostic;
use crate::lalrpop::ast::{Comments, Rule, Sugar, Terminal};
use crate::lalrpop::instances::{Form, Id, Instances};

/// Each round may find further instances that need a copy. After these, all get one.
const MAX_ROUNDS: usize = 50;

/// Each with its index in the rule.
type Alternatives = Vec<(usize, Spelled)>;

/// The text that the instances of a rule share.
#[derive(Default)]
struct Shared {
    instances: Vec<Id>,
    ty: Option<String>,
    /// By the index of the alternative.
    alternatives: BTreeMap<usize, Spelled>,
}

impl Printer<'_> {
    /// Gives a copy to each instance that the text of its macro does not fit.
    pub(super) fn find_copies(&mut self) {
        let live =
            self.locations.live.iter().copied().filter(|&id| self.instances.rule(id).is_some());
        let live: Vec<Id> = live.collect();
        let own: Vec<Id> = live
            .iter()
            .copied()
            .filter(|&id| stands_alone(self.instances, self.locations, id))
            .collect();
        own.into_iter().for_each(|id| self.add_copy(id));
        for round in 0.. {
            // One that cannot even be called would make its callers seem not to fit either.
            let is_uncallable = |&id: &Id| match self.instances[id].form {
                Form::Rule(rule)
                    if self.instances.sugar(id).is_none() && !self.copies.contains_key(&id) =>
                {
                    self.call(id, rule, None).is_none()
                }
                _ => false,
            };
            let uncallable: Vec<Id> = live.iter().copied().filter(is_uncallable).collect();
            let misfits = if uncallable.is_empty() { self.share().1 } else { uncallable };
            if misfits.is_empty() {
                return;
            }
            let is_macro = |id: &Id| {
                round == MAX_ROUNDS
                    && self.instances.sugar(*id).is_none()
                    && !self.instances[*id].arguments.is_empty()
            };
            let all: Vec<Id> = live.iter().copied().filter(is_macro).collect();
            misfits.into_iter().chain(all).for_each(|id| self.add_copy(id));
        }
    }

    fn add_copy(&mut self, id: Id) {
        let Some(rule) = self.instances.rule(id).filter(|_| !self.copies.contains_key(&id)) else {
            return;
        };
        let is_only = || {
            self.locations
                .live
                .iter()
                .all(|&it| it == id || self.instances[it].form != self.instances[id].form)
        };
        let stem = self.stem(id);
        let name = match rule.visibility {
            Some(_) => self.names.pool.fresh(&format!("{stem} value")),
            None if rule.sugar.is_none() && rule.parameters.is_empty() && is_only() => {
                self.names.of(&rule.name).to_owned()
            }
            None => self.names.pool.fresh(&stem),
        };
        let tracked_name = self
            .locations
            .tracked
            .contains(&id)
            .then(|| self.names.pool.fresh(&format!("{stem} with end")));
        self.copies.insert(id, OwnRule { name, tracked_name });
    }

    /// Words that say what `id` is.
    fn stem(&self, id: Id) -> String {
        let arguments: Vec<String> =
            self.instances[id].arguments.iter().map(|&it| self.stem(it)).collect();
        let arguments = arguments.join(" ");
        match (
            &self.instances[id].form,
            self.instances.rule(id).map(|rule| (rule.sugar, &rule.name)),
        ) {
            (_, Some((None, name))) => format!("{name} {arguments}"),
            (_, Some((Some(Sugar::Optional), _))) => format!("Optional {arguments}"),
            (_, Some((Some(Sugar::Star), _))) => format!("Any {arguments}"),
            (_, Some((Some(Sugar::Plus), _))) => format!("Some {arguments}"),
            (_, Some((Some(Sugar::Group), _))) => format!("Group {arguments}"),
            (Form::Terminal(Terminal::Literal(text) | Terminal::Named(text)), _) => text.clone(),
            _ => String::new(),
        }
    }

    /// By rule, what its instances with no copy have in common; and those that disagree.
    fn share(&self) -> (BTreeMap<usize, Shared>, Vec<Id>) {
        let (mut all, mut misfits) = (BTreeMap::<usize, Shared>::new(), Vec::new());
        for &id in self.locations.live.iter().filter(|id| !self.copies.contains_key(id)) {
            if let Form::Rule(rule) = self.instances[id].form
                && self.instances.sugar(id).is_none()
                && self.join(id, rule, all.entry(rule).or_default()).is_none()
            {
                misfits.push(id);
            }
        }
        (all, misfits)
    }

    fn alternatives(&self, id: Id, is_generic: bool) -> Option<Alternatives> {
        let choices = self.instances[id].choices.iter().enumerate();
        choices
            .map(|(at, it)| Some((it.alternative, self.alternative(id, at, is_generic)?)))
            .collect()
    }

    /// Adds `id` to the instances that share a text. `None` if it disagrees with them.
    fn join(&self, id: Id, rule: usize, shared: &mut Shared) -> Option<()> {
        let ty = self.types.generic(id, &self.instances.file.rules[rule].parameters)?;
        let own = self.alternatives(id, true)?;
        let agrees = |(at, spelled): &(usize, Spelled)| {
            shared.alternatives.get(at).is_none_or(|it| it == spelled)
        };
        (*shared.ty.get_or_insert(ty.clone()) == ty && own.iter().all(agrees)).then(|| {
            shared.instances.push(id);
            shared.alternatives.extend(own);
        })
    }

    /// The rules in the order of the file, and then those that the output adds.
    pub(super) fn rules(&self, caveats: &mut Vec<Diagnostic>) -> Vec<Item> {
        self.referred.borrow_mut().clear();
        let (mut shared, reached) = (self.share().0, self.reached());
        let mut copies: BTreeMap<usize, Vec<(Id, Alternatives)>> = BTreeMap::new();
        for &id in self.copies.keys() {
            let alternatives =
                self.alternatives(id, false).expect("whatever a copy uses can be called");
            if let Form::Rule(rule) = self.instances[id].form {
                copies.entry(rule).or_default().push((id, alternatives));
            }
        }

        let mut items = Vec::new();
        for (at, rule) in self.instances.file.rules.iter().enumerate() {
            let (mut printed, earlier) = (BTreeSet::new(), items.len());
            if let Some(Shared { instances, ty: Some(ty), alternatives }) = shared.remove(&at) {
                let attributes =
                    attributes(&rule.cfg, rule.is_inline, instances.iter().any(|id| reached[id.0]));
                let alternatives = Vec::from_iter(alternatives);
                printed.extend(alternatives.iter().map(|it| it.0));
                let head = Head { attributes, name: self.head(at, rule), ty };
                items.push(Item::rule(&head, &or_nothing(alternatives), rule, &rule.span, false));
            }
            for (id, alternatives) in copies.remove(&at).unwrap_or_default() {
                let is_copy = !printed.is_empty();
                printed.extend(alternatives.iter().map(|it| it.0));
                items.extend(self.copy(
                    id,
                    rule,
                    &or_nothing(alternatives),
                    reached[id.0],
                    is_copy,
                ));
            }
            if rule.sugar.is_none() && items.len() == earlier {
                caveats.push(Diagnostic::note(
                    rule.span.clone(),
                    format!("nothing uses `{}`, so it is left out", rule.name),
                ));
            } else if rule.sugar.is_none() {
                let lost =
                    rule.alternatives.iter().enumerate().filter(|(at, _)| !printed.contains(at));
                caveats.extend(lost.map(|(_, it)| {
                    Diagnostic::note(
                        it.span.clone(),
                        "this condition never holds, so the alternative is left out",
                    )
                }));
            }
        }
        items.extend(self.referred.borrow().iter().filter_map(|&helper| self.helper_rule(helper)));
        items
    }

    /// The visibility, the name and the parameters of a rule that its instances share.
    fn head(&self, at: usize, rule: &Rule) -> String {
        let mut parameters = Vec::new();
        for (name, usage) in rule.parameters.iter().zip(&self.usages[at]) {
            parameters.extend(
                usage.tests.iter().map(|test| format!("const {}", self.flags[&(&**name, test)])),
            );
            parameters.extend(usage.is_symbol.then(|| name.clone()));
        }
        let visibility = rule.visibility.as_ref().map_or(String::new(), |it| format!("{it} "));
        visibility + &with_arguments(self.names.of(&rule.name), &parameters)
    }

    /// The rule for one instance. If that is tracked, also the rules that give just its value.
    fn copy(
        &self,
        id: Id,
        rule: &Rule,
        alternatives: &[(usize, Spelled)],
        is_reached: bool,
        is_copy: bool,
    ) -> Vec<Item> {
        let (OwnRule { name, tracked_name }, ty) = (&self.copies[&id], self.types.concrete(id));
        let (cfg, origin) = (self.cfg(id), &self.instances[id].span);
        let head = |name: &str, ty| Head {
            attributes: attributes(&cfg, rule.is_inline, is_reached),
            name: name.to_owned(),
            ty,
        };
        let Some(tracked) = tracked_name else {
            return vec![Item::rule(
                &head(name, ty.to_owned()),
                alternatives,
                rule,
                origin,
                is_copy,
            )];
        };
        let end = if self.locations.traits[id.0].can_vanish { "Option<usize>" } else { "usize" };
        let mut items = vec![Item::rule(
            &head(tracked, format!("({ty}, {end})")),
            alternatives,
            rule,
            origin,
            is_copy,
        )];
        let rest = if ty == "()" {
            format!(" = {tracked};")
        } else {
            format!(": {ty} = (value, _):{tracked} {{ value }};")
        };
        let mut add =
            |head: String| items.push(Item::line(head + &rest, &Comments::default(), origin));
        if let Some(visibility) = &rule.visibility {
            add(format!("{}{visibility} {}", cfg_attribute(&cfg), self.names.of(&rule.name)));
        }
        if self.referred.borrow().contains(&Helper::ValueOf(id)) {
            add(attributes(&cfg, true, is_reached) + name);
        }
        items
    }

    /// The predicates under which all that `id` is made of exists.
    fn cfg(&self, id: Id) -> Vec<String> {
        let mut cfg = self.instances.rule(id).map_or(Vec::new(), |rule| rule.cfg.clone());
        if let Form::Terminal(terminal) = &self.instances[id].form
            && let [only] = &self
                .instances
                .file
                .conversions
                .iter()
                .filter(|it| it.terminal == *terminal)
                .collect::<Vec<_>>()[..]
        {
            cfg.clone_from(&only.cfg);
        }
        cfg.extend(self.instances[id].arguments.iter().flat_map(|&argument| self.cfg(argument)));
        cfg
    }

    /// By instance: whether a start rule leads to it.
    fn reached(&self) -> Vec<bool> {
        let Instances { all, roots, .. } = self.instances;
        let is_start =
            |id: &&Id| self.instances.rule(**id).is_some_and(|rule| rule.visibility.is_some());
        let parts = all.iter().map(|instance| {
            instance.choices.iter().flat_map(|choice| &choice.parts).map(|id| id.0).collect()
        });
        reachable(&Vec::from_iter(parts), roots.iter().filter(is_start).map(|id| id.0).collect())
    }

    fn helper_rule(&self, helper: Helper) -> Option<Item> {
        let (name, file) = (self.helper_names.get(&helper)?, self.instances.file);
        let position = |side| {
            Some(format!(
                ": {} = at:@{side} {{ {}(at) }}",
                file.location(),
                self.converter.as_ref()?
            ))
        };
        let rest = match helper {
            Helper::ValueOf(_) => return None,
            Helper::Start => position("start")?,
            Helper::End => position("end")?,
            Helper::Recovery => format!(
                ": {} = it:@error {{\n        \
                 let dropped_tokens = \
                 Vec::from_iter(Some(it.span()).filter(|span| !span.is_empty()));\n        \
                 ErrorRecovery {{ error: ParseError::Syntax(it), dropped_tokens }}\n    }}",
                self.errors.recovered
            ),
            Helper::Keep(rule) => {
                let Rule { parameters, ty, alternatives, .. } = &file.rules[rule];
                let (picked, ty) = (alternatives[0].picked(), ty.as_ref()?);
                let keeps_all = picked.len() == parameters.len();
                let part = |(at, name): (usize, &String)| {
                    if keeps_all || !picked.contains(&at) {
                        name.clone()
                    } else {
                        format!("{}:{name}", name.to_lowercase())
                    }
                };
                let parts: Vec<String> = parameters.iter().enumerate().map(part).collect();
                let action =
                    if keeps_all { String::new() } else { format!(" {{ {} }}", ty.to_lowercase()) };
                format!("<{}>: {ty} = {}{action}", parameters.join(", "), parts.join(" "))
            }
        };
        Some(Item::line(
            format!("#[inline] {name}{rest};"),
            &Comments::default(),
            &file.header.span,
        ))
    }
}

fn attributes(cfg: &[String], is_inline: bool, is_reached: bool) -> String {
    let others = [(!is_reached, "#[allow(unused)] "), (is_inline, "#[inline] ")];
    cfg_attribute(cfg) + &others.iter().filter(|it| it.0).map(|it| it.1).collect::<String>()
}

/// A rule of slr must have an alternative, even if that is never compiled.
fn or_nothing(mut alternatives: Alternatives) -> Alternatives {
    if alternatives.is_empty() {
        alternatives.push((
            usize::MAX,
            Spelled {
                words: vec!["#[cfg(any())]".to_owned()],
                action: Some(vec!["unreachable!()".to_owned()]),
            },
        ));
    }
    alternatives
}
