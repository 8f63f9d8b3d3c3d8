//! Puts the arguments into the macros, as LALRPOP does. The result is only analysed: a macro is
//! printed once wherever its instances allow.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Index;

use regex::Regex;

use super::ast::{
    Alternative, Binding, Condition, File, Rule, Sugar, Symbol, SymbolKind, Terminal, Test,
};
use crate::diagnostic::Diagnostic;
use crate::prose::counted;
use crate::source::Span;

/// The alternatives of all instances, and their symbols. RustPython's grammar has 3,000.
const MAX_SIZE: usize = 200_000;
/// Arguments within arguments, and the name that they make.
const MAX_NESTING: usize = 60;
const MAX_NAME_LENGTH: usize = 2_000;

#[derive(Clone, Copy, PartialOrd, Ord, PartialEq, Eq)]
pub(super) struct Id(pub(super) usize);

#[derive(Clone)]
pub(super) struct Instance {
    /// As LALRPOP names it, which decides when it is inlined.
    pub(super) name: String,
    /// Where it is first used.
    pub(super) span: Span,
    pub(super) form: Form,
    /// Each has a smaller id than the instance.
    pub(super) arguments: Vec<Id>,
    pub(super) choices: Vec<Choice>,
    pub(super) is_inline: bool,
    depth: usize,
}

impl Instance {
    /// Its parts and its arguments.
    pub(super) fn inner(&self) -> impl Iterator<Item = Id> {
        self.choices.iter().flat_map(|choice| &choice.parts).chain(&self.arguments).copied()
    }
}

#[derive(Clone, PartialOrd, Ord, PartialEq, Eq)]
pub(super) enum Form {
    Terminal(Terminal),
    Error,
    Left,
    Right,
    /// By index.
    Rule(usize),
}

/// An alternative whose condition holds.
#[derive(Clone)]
pub(super) struct Choice {
    /// Its index in the rule.
    pub(super) alternative: usize,
    pub(super) parts: Vec<Id>,
}

pub(super) struct Instances<'a> {
    pub(super) file: &'a File,
    pub(super) all: Vec<Instance>,
    /// Those of the rules that have no parameters.
    pub(super) roots: Vec<Id>,
    pub(super) rules: BTreeMap<&'a str, usize>,
    named_tokens: BTreeSet<&'a str>,
    /// By form and arguments.
    ids: BTreeMap<(Form, Vec<Id>), Id>,
    patterns: BTreeMap<&'a str, Regex>,
}

impl Index<Id> for Instances<'_> {
    type Output = Instance;

    fn index(&self, id: Id) -> &Instance {
        &self.all[id.0]
    }
}

impl<'a> Instances<'a> {
    pub(super) fn new(file: &'a File) -> Result<Self, Diagnostic> {
        let mut instances = Self {
            file,
            all: Vec::new(),
            roots: Vec::new(),
            rules: file.rules.iter().enumerate().map(|(at, rule)| (&*rule.name, at)).collect(),
            named_tokens: file.named_tokens().collect(),
            ids: BTreeMap::new(),
            patterns: patterns(file)?,
        };
        for Rule { name, span, parameters, sugar, .. } in &file.rules {
            if instances.named_tokens.contains(&**name) {
                return Err(Diagnostic::error(
                    span.clone(),
                    format!("`{name}` cannot be both a token and a rule"),
                ));
            } else if parameters.is_empty() && sugar.is_none() {
                let root = instances.of(
                    &Symbol {
                        kind: SymbolKind::Name(name.clone(), Vec::new()),
                        span: span.clone(),
                    },
                    None,
                )?;
                instances.roots.push(root);
            }
        }
        let (mut next, mut size) = (0, 0);
        while next < instances.all.len() {
            let choices = instances.choices(Id(next))?;
            size += choices.iter().map(|choice| 1 + choice.parts.len()).sum::<usize>();
            if size > MAX_SIZE {
                let message = format!(
                    "with its macros expanded, the grammar passes the limit of {MAX_SIZE} symbols"
                );
                return Err(Diagnostic::error(instances.all[next].span.clone(), message));
            }
            instances.all[next].choices = choices;
            next += 1;
        }
        Ok(instances)
    }

    pub(super) fn ids(&self) -> impl DoubleEndedIterator<Item = Id> + use<> {
        (0..self.all.len()).map(Id)
    }

    pub(super) fn rule(&self, id: Id) -> Option<&'a Rule> {
        if let Form::Rule(at) = self[id].form { Some(&self.file.rules[at]) } else { None }
    }

    pub(super) fn sugar(&self, id: Id) -> Option<Sugar> {
        self.rule(id)?.sugar
    }

    /// The choices of `id`, each with the alternative that it was made from.
    pub(super) fn written(&self, id: Id) -> impl Iterator<Item = (&Choice, &'a Alternative)> {
        let alternatives = self.rule(id).map_or(&[][..], |rule| &rule.alternatives);
        self[id].choices.iter().map(move |choice| (choice, &alternatives[choice.alternative]))
    }

    /// Calls `update` on each instance, and again whenever it has changed a part or an argument
    /// of that instance, which it says by returning `true`.
    pub(super) fn settle(&self, mut update: impl FnMut(Id) -> bool) {
        let mut users = vec![BTreeSet::new(); self.all.len()];
        self.ids().for_each(|id| self[id].inner().for_each(|inner| _ = users[inner.0].insert(id)));
        let mut pending: BTreeSet<Id> = self.ids().collect();
        while let Some(id) = pending.pop_last() {
            if update(id) {
                pending.extend(&users[id.0]);
            }
        }
    }

    /// Whether `argument` passes `test`, if it is a literal.
    pub(super) fn passes(&self, argument: Id, test: &Test) -> Option<bool> {
        let Form::Terminal(Terminal::Literal(text)) = &self[argument].form else { return None };
        Some(match test {
            Test::Equals(wanted) => text == wanted,
            Test::Matches(pattern) => self.patterns[&**pattern].is_match(text),
        })
    }

    fn choices(&mut self, id: Id) -> Result<Vec<Choice>, Diagnostic> {
        let mut choices = Vec::new();
        let alternatives = self.rule(id).into_iter().flat_map(|rule| &rule.alternatives);
        for (alternative, Alternative { parts, condition, .. }) in alternatives.enumerate() {
            if let Some(Condition { parameter, test, is_negated, span }) = condition {
                let argument = self[id].arguments[*parameter];
                let passes = self.passes(argument, test).ok_or_else(|| {
                    let message = format!(
                        "a condition tests a literal, and this is given `{}`",
                        self[argument].name
                    );
                    Diagnostic::error(span.clone(), message)
                })?;
                if passes == *is_negated {
                    continue;
                }
            }
            let parts = parts.iter().map(|part| self.of(&part.symbol, Some(id)));
            choices.push(Choice { alternative, parts: parts.collect::<Result<_, _>>()? });
        }
        Ok(choices)
    }

    /// What `symbol` is in the instance `host`.
    fn of(&mut self, symbol: &Symbol, host: Option<Id>) -> Result<Id, Diagnostic> {
        // The operators' own macros are in no file.
        let span = host
            .filter(|_| symbol.span.is_empty())
            .map_or(&symbol.span, |it| &self[it].span)
            .clone();
        let refuse = |message: String| Err(Diagnostic::error(span.clone(), message));
        let arguments: Vec<Id> =
            symbol.arguments().iter().map(|it| self.of(it, host)).collect::<Result<_, _>>()?;
        let token = |terminal: Terminal| (terminal.to_string(), Form::Terminal(terminal), false);
        let (name, form, is_inline) = match &symbol.kind {
            SymbolKind::Parameter(at) => {
                return Ok(self[host.expect("a root has no parameters")].arguments[*at]);
            }
            SymbolKind::Terminal(terminal) => token(terminal.clone()),
            SymbolKind::Left => ("@L".to_owned(), Form::Left, true),
            SymbolKind::Right => ("@R".to_owned(), Form::Right, true),
            SymbolKind::Error => ("error".to_owned(), Form::Error, false),
            SymbolKind::Name(name, _) => {
                match self.rules.get(&**name).map(|&at| (at, &self.file.rules[at])) {
                    Some((at, rule)) if rule.parameters.len() == arguments.len() => {
                        (self.name(rule, &arguments), Form::Rule(at), rule.is_inline)
                    }
                    Some((_, rule)) => {
                        return refuse(format!(
                            "`{name}` takes {}",
                            counted(rule.parameters.len(), "argument")
                        ));
                    }
                    None if arguments.is_empty() && self.named_tokens.contains(&**name) => {
                        token(Terminal::Named(name.clone()))
                    }
                    None => return refuse(format!("`{name}` is neither a rule nor a token")),
                }
            }
        };
        let depth = 1 + arguments.iter().map(|&it| self[it].depth).max().unwrap_or(0);
        if depth > MAX_NESTING || depth > 1 && name.len() > MAX_NAME_LENGTH {
            return refuse(
                "the arguments of this macro grow too large, perhaps without end".to_owned(),
            );
        }
        let id = *self.ids.entry((form.clone(), arguments.clone())).or_insert(Id(self.all.len()));
        if id.0 == self.all.len() {
            self.all.push(Instance {
                name,
                span,
                form,
                arguments,
                choices: Vec::new(),
                is_inline,
                depth,
            });
        }
        Ok(id)
    }

    fn name(&self, rule: &Rule, arguments: &[Id]) -> String {
        let names: Vec<&str> = arguments.iter().map(|&it| &*self[it].name).collect();
        match rule.sugar {
            None if names.is_empty() => rule.name.clone(),
            None => format!("{}<{}>", rule.name, names.join(", ")),
            Some(Sugar::Group) => {
                let parts = rule.alternatives[0].parts.iter().zip(names);
                let parts = parts.map(|(part, name)| {
                    if part.binding == Binding::None {
                        name.to_owned()
                    } else {
                        format!("<{name}>")
                    }
                });
                format!("({})", parts.collect::<Vec<_>>().join(" "))
            }
            Some(sugar) => format!("{}{}", names[0], sugar.operator()),
        }
    }
}

fn patterns(file: &File) -> Result<BTreeMap<&str, Regex>, Diagnostic> {
    let mut patterns = BTreeMap::new();
    for condition in file.alternatives().flat_map(|it| &it.condition) {
        if let Test::Matches(source) = &condition.test {
            let invalid = |error| Diagnostic::error(condition.span.clone(), format!("{error}"));
            patterns.insert(&**source, Regex::new(source).map_err(invalid)?);
        }
    }
    Ok(patterns)
}
