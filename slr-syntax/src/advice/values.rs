//! What the values of a grammar's symbols and alternatives seem to be, before any is lowered.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use super::evidence::{LastExpression, head, is_well_known, spelled};
use crate::ast::{
    Alternative, Annotation, File, Part, Rule, Symbol, SymbolKind, TokenItem, TokenPattern,
};
use crate::mentions;

/// What an action gives, though its rule has no type.
pub(super) enum Given {
    /// Surely not `()`. This is its type, if that is known.
    Value(Option<String>),
    /// A value of this type, if names follow Rust's conventions.
    Constructed(String),
}

/// Why a default value is not of its rule's type.
pub(super) enum Lack {
    /// It is that of this rule, which has no type.
    TypeOf(usize),
    /// It is what these words say.
    Action(&'static str),
}

/// What a symbol's value is, as far as its name tells.
#[derive(Clone, Copy)]
enum Meaning<'a> {
    Rule(usize),
    /// A token with a type.
    Token(&'a Annotation),
    Text,
    /// A list, an option, a span or the like.
    Composed,
    Layout,
    Unknown,
}

pub(super) struct Values<'a> {
    file: &'a File,
    names: HashMap<&'a str, Meaning<'a>>,
    /// The types that some action constructs, which are therefore structs or enums.
    constructed: OnceCell<HashSet<String>>,
}

impl<'a> Values<'a> {
    pub(super) fn new(file: &'a File) -> Self {
        let mut names = HashMap::new();
        for item in file.tokens.iter().filter(|item| !matches!(item.pattern, TokenPattern::Reuse)) {
            let meaning = match &item.annotation {
                Annotation::Absent if file.header.token_type.is_none() => Meaning::Text,
                annotation => Meaning::Token(annotation),
            };
            names.extend(item.name.iter().map(|name| (name.spelling.as_str(), meaning)));
        }
        let layout = file.layout.iter().flat_map(|layout| &layout.names);
        names.extend(layout.map(|name| (name.text.as_str(), Meaning::Layout)));
        let rules = file.rules.iter().enumerate().rev();
        names.extend(rules.map(|(at, rule)| (rule.name.text.as_str(), Meaning::Rule(at))));
        Self { file, names, constructed: OnceCell::new() }
    }

    fn meaning(&self, symbol: &Symbol, host: &Rule) -> Meaning<'a> {
        match &symbol.kind {
            SymbolKind::Name(name, _) if host.parameter(name).is_none() => {
                self.names.get(name.as_str()).copied().unwrap_or(Meaning::Unknown)
            }
            // A literal may stand for a token with a type, under any name and in any case.
            SymbolKind::Literal(text) if self.file.header.token_type.is_none() => {
                let is_it = |item: &TokenItem| {
                    let named = item.name.as_ref().and_then(|name| name.literal.as_ref());
                    let matched = if let TokenPattern::Literal(text) = &item.pattern {
                        Some(text)
                    } else {
                        None
                    };
                    named.or(matched).is_some_and(|other| other.eq_ignore_ascii_case(text))
                };
                let mut declared = self.file.tokens.iter().filter(|item| is_it(item));
                let is_plain = declared.all(|item| matches!(item.annotation, Annotation::Absent));
                if is_plain { Meaning::Text } else { Meaning::Unknown }
            }
            SymbolKind::Optional(_)
            | SymbolKind::Repeat(_)
            | SymbolKind::Capture(_)
            | SymbolKind::Position(_) => Meaning::Composed,
            _ => Meaning::Unknown,
        }
    }

    /// The symbols that make up the default value of `alternative`. If one of them is a mistake,
    /// there is no telling, and it is given alone.
    fn kept<'b>(&self, host: &Rule, alternative: &'b Alternative) -> Vec<&'b Symbol> {
        let mut symbols: Vec<_> = alternative.parts.iter().map(|part| &part.symbol).collect();
        let is_in_doubt = |symbol: &&Symbol| match (&symbol.kind, self.meaning(symbol, host)) {
            (SymbolKind::Name(name, _), Meaning::Unknown) => host.parameter(name).is_none(),
            (_, Meaning::Rule(at)) => matches!(self.file.rules[at].annotation, Annotation::Broken),
            _ => false,
        };
        if let Some(doubtful) = symbols.iter().copied().find(is_in_doubt) {
            return vec![doubtful];
        }
        if symbols.len() > 1 {
            symbols.retain(|symbol| match symbol.kind {
                SymbolKind::Literal(_) | SymbolKind::Error { has_value: false } => false,
                _ => match self.meaning(symbol, host) {
                    Meaning::Rule(at) => !self.is_untyped(at),
                    meaning => !matches!(meaning, Meaning::Layout),
                },
            });
        }
        symbols
    }

    /// The one rule among the symbols of `alternative`, if it has actions.
    fn only_rule_with_actions(&self, host: &Rule, alternative: &Alternative) -> Option<usize> {
        let mut rules =
            alternative.parts.iter().filter_map(|part| match self.meaning(&part.symbol, host) {
                Meaning::Rule(at) => Some(at),
                _ => None,
            });
        let has_actions =
            |&at: &usize| self.file.rules[at].alternatives.iter().any(|it| it.action.is_some());
        rules.next().filter(has_actions).filter(|_| rules.next().is_none())
    }

    fn is_untyped(&self, rule: usize) -> bool {
        matches!(self.file.rules[rule].annotation, Annotation::Absent)
    }

    fn head_of(&self, rule: &Rule) -> String {
        if let Annotation::Type(ty) = &rule.annotation { head(ty) } else { String::new() }
    }

    /// Whether its type is sure to be neither `()` nor any other tuple.
    fn is_surely_typed(&self, rule: &Rule) -> bool {
        rule.parameter(&self.head_of(rule)).is_none() && self.is_solid(&rule.annotation)
    }

    fn is_solid(&self, annotation: &Annotation) -> bool {
        let Annotation::Type(ty) = annotation else { return false };
        let constructed = || {
            let alternatives = self.file.rules.iter().flat_map(|rule| &rule.alternatives);
            let actions = alternatives.filter_map(|alternative| alternative.action.as_ref());
            actions.filter_map(|action| LastExpression::of(action).constructed()).collect()
        };
        // `Name::Item` is another type than `Name`.
        let is_path = ty.clone().into_iter().nth(1).is_some_and(|tree| tree.to_string() == ":");
        let head = head(ty);
        is_well_known(&head)
            || !is_path && self.constructed.get_or_init(constructed).contains(&head)
    }

    /// What is amiss with the default value of `alternative`, if it has one.
    pub(super) fn default_value(&self, rule: &Rule, alternative: &Alternative) -> Option<Lack> {
        if alternative.action.is_some() || alternative.is_never() || !self.is_surely_typed(rule) {
            return None;
        }
        match self.kept(rule, alternative)[..] {
            [only] => match self.meaning(only, rule) {
                Meaning::Rule(inner) if self.is_untyped(inner) => Some(Lack::TypeOf(inner)),
                Meaning::Text if self.head_of(rule) != "&" => Some(Lack::Action("its text")),
                _ => None,
            },
            // A rule that is left out may be one that lacks its type.
            [] => {
                let inner = self.only_rule_with_actions(rule, alternative);
                Some(inner.map_or(Lack::Action("`()`"), Lack::TypeOf))
            }
            _ => Some(Lack::Action("a tuple")),
        }
    }

    /// What the action of `alternative` gives, if that is something and `rule` has no type.
    pub(super) fn given_without_type(
        &self,
        rule: &Rule,
        alternative: &Alternative,
    ) -> Option<Given> {
        let (Annotation::Absent, Some(action)) = (&rule.annotation, &alternative.action) else {
            return None;
        };
        let bound = alternative.parts.iter().filter_map(|part| {
            Some((part.binding.as_ref()?.to_string(), self.meaning(&part.symbol, rule)))
        });
        let bound: Vec<_> = bound.collect();
        let names = |is_it: &dyn Fn(Meaning<'_>) -> bool| -> Vec<_> {
            bound.iter().filter(|it| is_it(it.1)).map(|it| it.0.clone()).collect()
        };
        let last = LastExpression::of(action);
        let variable = last.variable();
        let annotation = match bound.iter().find(|it| Some(&it.0) == variable.as_ref()) {
            Some((_, Meaning::Rule(at))) => &self.file.rules[*at].annotation,
            Some((_, Meaning::Token(annotation))) => annotation,
            Some((_, Meaning::Text | Meaning::Composed)) => return Some(Given::Value(None)),
            _ => {
                let texts = names(&|meaning| matches!(meaning, Meaning::Text));
                return match last.has_value(&texts, &names(&|_| true)) {
                    true => Some(Given::Value(None)),
                    false => last.constructed().map(Given::Constructed),
                };
            }
        };
        self.is_solid(annotation).then(|| Given::Value(spelled(annotation)))
    }

    /// The rules with no type whose values the action of `alternative` cannot do without: it does
    /// arithmetic on them, or gives them as a value that is surely typed.
    pub(super) fn needed_without_type(&self, rule: &Rule, alternative: &Alternative) -> Vec<usize> {
        let untyped = alternative.parts.iter().filter_map(|part| {
            match (part.binding.as_ref()?, self.meaning(&part.symbol, rule)) {
                (name, Meaning::Rule(at)) if self.is_untyped(at) => Some((name.to_string(), at)),
                _ => None,
            }
        });
        let untyped: Vec<_> = untyped.collect();
        let Some(action) = alternative.action.as_ref().filter(|_| !untyped.is_empty()) else {
            return Vec::new();
        };
        let last = LastExpression::of(action);
        let mut needed = last.operands();
        needed.extend(last.variable().filter(|_| self.is_surely_typed(rule)));
        untyped.into_iter().filter(|it| needed.contains(&it.0)).map(|it| it.1).collect()
    }

    /// Whether a rule that is sure to be compiled has `rule` in it.
    pub(super) fn is_used(&self, rule: &Rule) -> bool {
        let mut hosts = self.file.rules.iter().filter(|host| host.parameters.is_empty());
        let is_it = |part: &Part| holds(&part.symbol, &rule.name.text);
        hosts.any(|host| host.alternatives.iter().any(|it| it.parts.iter().any(is_it)))
    }
}

/// Whether `rules` agree that `name` is meant to give a `ty`: they have that as a type, or they
/// bind the value.
pub(super) fn confirms(rules: &[Rule], name: &str, ty: &str) -> bool {
    let is_bound = |part: &Part| {
        part.binding.as_ref().is_some_and(|binding| !binding.to_string().starts_with('_'))
            && holds(&part.symbol, name)
    };
    rules.iter().any(|rule| {
        matches!(&rule.annotation, Annotation::Type(tokens) if mentions(tokens, ty))
            || rule.alternatives.iter().any(|it| it.parts.iter().any(is_bound))
    })
}

/// Whether `name` is `symbol`, or is in it.
fn holds(symbol: &Symbol, name: &str) -> bool {
    let mut is_found = false;
    symbol.walk(&mut |inner| {
        is_found |= matches!(&inner.kind, SymbolKind::Name(other, _) if other == name);
    });
    is_found
}
