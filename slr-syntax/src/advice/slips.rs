//! Forgotten types and actions.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

use super::evidence::{LastExpression, head, is_well_known};
use crate::ast::{
    Alternative, Annotation, Capture, File, Rule, Symbol, SymbolKind, TokenItem, TokenPattern,
};
use crate::diagnostic::Diagnostics;

/// Reports each once. A type that is missing becomes unknown, so that its uses are no further errors.
pub(crate) fn check(file: &mut File, diagnostics: &mut Diagnostics) {
    for item in file.tokens.iter_mut().filter(|item| lacks_type(item)) {
        let Some(name) = &item.name else { continue };
        let message = format!(
            "`{0}` has no type, but its action gives a value; write `token {0}: Type = ...;`",
            name.spelling
        );
        diagnostics.error(name.span, message);
        item.annotation = Annotation::Broken;
    }

    for item in &file.tokens {
        if let (Some(name), Annotation::Type(ty), None) =
            (&item.name, &item.annotation, &item.action)
            && matches!(item.pattern, TokenPattern::Literal(_) | TokenPattern::Regex(_))
            && is_well_known(&head(ty))
            && head(ty) != "&"
        {
            let message = format!(
                "`{}` has a type but no action, so its value would be its text; \
                 bind the text and convert it, as in `text:r\"...\" {{ text.parse()? }}`",
                name.spelling
            );
            diagnostics.error(name.span, message);
        }
    }

    let values = Values::new(file);
    let mut untyped = BTreeMap::new();
    for (at, rule) in file.rules.iter().enumerate() {
        for alternative in &rule.alternatives {
            if let Some(ty) = values.given_without_type(rule, alternative) {
                let known = untyped.entry(at).or_insert(None);
                *known = known.take().or(ty);
            } else if alternative.action.is_none()
                && !alternative.is_never()
                && values.is_surely_typed(rule)
            {
                match values.kept(rule, alternative)[..] {
                    [only] => match values.meaning(only, rule) {
                        Meaning::Rule(inner) if values.is_untyped(inner) => {
                            let known = untyped.entry(inner).or_insert(None);
                            *known = known.take().or(spelled(&rule.annotation));
                        }
                        Meaning::Text if values.head_of(rule) != "&" => {
                            missing_action(rule, alternative, "its text", diagnostics);
                        }
                        _ => {}
                    },
                    // A rule that is left out may be one that lacks its type.
                    [] => match values.only_rule_with_actions(rule, alternative) {
                        Some(inner) => {
                            _ = untyped.entry(inner).or_insert(spelled(&rule.annotation))
                        }
                        None => missing_action(rule, alternative, "`()`", diagnostics),
                    },
                    _ => missing_action(rule, alternative, "a tuple", diagnostics),
                }
            }
        }
    }
    for (at, ty) in untyped {
        let rule = &mut file.rules[at];
        let (name, ty) = (&rule.name.text, ty.as_deref().unwrap_or("Type"));
        let parameters = if rule.parameters.is_empty() { "" } else { "<...>" };
        let message = format!(
            "`{name}` has no type, so it cannot have a value; write `{name}{parameters}: {ty} = ...;`"
        );
        diagnostics.error(rule.name.span, message);
        rule.annotation = Annotation::Broken;
    }
}

fn lacks_type(item: &TokenItem) -> bool {
    let (Annotation::Absent, Some(action)) = (&item.annotation, &item.action) else { return false };
    let texts = item.bindings.iter().filter(|binding| binding.1 == Capture::Text);
    let texts: Vec<_> = texts.map(|binding| binding.0.to_string()).collect();
    let last = LastExpression::of(action);
    last.has_value(&texts) || last.variable().is_some_and(|name| texts.contains(&name))
}

fn missing_action(
    rule: &Rule,
    alternative: &Alternative,
    value: &str,
    diagnostics: &mut Diagnostics,
) {
    let message = format!(
        "this alternative has no action, so its value is {value}, but `{}` has the type `{}`; \
         add an action: `{{ ... }}`",
        rule.name.text,
        spelled(&rule.annotation).unwrap_or_default()
    );
    diagnostics.error(alternative.place, message);
}

/// A type much as its author wrote it.
fn spelled(annotation: &Annotation) -> Option<String> {
    let Annotation::Type(tokens) = annotation else { return None };
    let closed = [(" <", "<"), ("< ", "<"), (" >", ">"), (" ,", ","), ("& ", "&"), (" :: ", "::")];
    Some(closed.iter().fold(tokens.to_string(), |text, (loose, tight)| text.replace(loose, tight)))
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

struct Values<'a> {
    file: &'a File,
    names: BTreeMap<&'a str, Meaning<'a>>,
    /// The types that some action constructs, which are therefore structs or enums.
    constructed: OnceCell<BTreeSet<String>>,
}

impl<'a> Values<'a> {
    fn new(file: &'a File) -> Self {
        let mut names = BTreeMap::new();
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

    /// If `rule` has no type but this action of its has a value, that value's type if it is known.
    fn given_without_type(&self, rule: &Rule, alternative: &Alternative) -> Option<Option<String>> {
        let (Annotation::Absent, Some(action)) = (&rule.annotation, &alternative.action) else {
            return None;
        };
        let bound = alternative.parts.iter().filter_map(|part| {
            Some((part.binding.as_ref()?.to_string(), self.meaning(&part.symbol, rule)))
        });
        let bound: Vec<_> = bound.collect();
        let texts = bound.iter().filter(|it| matches!(it.1, Meaning::Text)).map(|it| it.0.clone());
        let last = LastExpression::of(action);
        // After a statement, the name may be that of another variable.
        let variable = last.variable().filter(|_| action.stream().into_iter().count() == 1);
        let annotation = match bound.iter().find(|it| Some(&it.0) == variable.as_ref()) {
            Some((_, Meaning::Rule(at))) => &self.file.rules[*at].annotation,
            Some((_, Meaning::Token(annotation))) => annotation,
            Some((_, Meaning::Text | Meaning::Composed)) => return Some(None),
            _ => {
                return last.has_value(&texts.collect::<Vec<_>>()).then(|| {
                    last.constructed()
                        .filter(|name| !matches!(name.as_str(), "Some" | "Ok" | "Err"))
                });
            }
        };
        self.is_solid(annotation).then(|| spelled(annotation))
    }
}
