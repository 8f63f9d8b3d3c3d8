//! The macros that `?`, `*`, `+` and groups stand for, so that later passes need know only rules.

use std::collections::BTreeMap;

use crate::diagnostic::Diagnostic;
use crate::lalrpop::ast::{
    Action, Alternative, Binding, Part, Rule, Sugar, Symbol, SymbolKind, tupled,
};
use crate::source::Span;

#[derive(Default)]
pub(super) struct Sugars {
    /// A macro for each shape of group that has been seen, by a name that no rule can have.
    groups: BTreeMap<String, Rule>,
    /// For each call such as `List<<Item>>`: the macro, which argument it is, and where.
    pub(super) picked_arguments: Vec<(String, usize, Span)>,
}

impl Sugars {
    /// `(<A> B)` is a call of `#[inline] _<A, B>: A = <A> B;`.
    pub(super) fn group(&mut self, parts: Vec<Part>) -> SymbolKind {
        let shape: String =
            parts.iter().map(|it| if it.binding == Binding::None { '_' } else { '<' }).collect();
        let name = format!("(`{shape})");
        self.groups.entry(name.clone()).or_insert_with(|| {
            let parameter = |at: usize| match u8::try_from(at) {
                Ok(letter @ ..26) => char::from(b'A' + letter).to_string(),
                _ => format!("A{at}"),
            };
            let inner = parts
                .iter()
                .enumerate()
                .map(|(at, it)| part(it.binding.clone(), SymbolKind::Parameter(at)));
            let only = Alternative { parts: inner.collect(), ..Alternative::default() };
            Rule {
                name: name.clone(),
                is_inline: true,
                parameters: (0..parts.len()).map(parameter).collect(),
                ty: Some(tupled(&only.picked().into_iter().map(parameter).collect::<Vec<_>>())),
                alternatives: vec![only],
                sugar: Some(Sugar::Group),
                ..Rule::default()
            }
        });
        SymbolKind::Name(name, parts.into_iter().map(|part| part.symbol).collect())
    }

    /// LALRPOP pastes such brackets into the macro, where they mostly change nothing.
    pub(super) fn check_picked_arguments(&self, rules: &[Rule]) -> Result<(), Diagnostic> {
        for (name, at, span) in &self.picked_arguments {
            let is_it =
                |symbol: &Symbol| matches!(symbol.kind, SymbolKind::Parameter(it) if it == *at);
            let is_unpicked_in = |symbol: &Symbol| {
                let SymbolKind::Name(callee, arguments) = &symbol.kind else { return false };
                let group = self.groups.get(callee).map(|group| &group.alternatives[0].parts);
                let is_safe = |place: usize| {
                    group.map_or(
                        callee == name && place == *at
                            || callee.len() == 1 && callee.starts_with(['?', '*', '+']),
                        |parts| parts.len() == 1 || parts[place].binding != Binding::None,
                    )
                };
                arguments.iter().enumerate().any(|(place, it)| is_it(it) && !is_safe(place))
            };
            let mut alternatives =
                rules.iter().filter(|it| it.name == *name).flat_map(|it| &it.alternatives);
            if alternatives.any(|Alternative { parts, .. }| {
                parts.len() > 1
                    && parts.iter().any(|it| it.binding == Binding::None && is_it(&it.symbol))
                    || parts.iter().flat_map(|it| it.symbol.walk()).any(is_unpicked_in)
            }) {
                let message = "the angle brackets around this argument cannot be carried over\n\
                    Write them in the macro, around its parameter.";
                return Err(Diagnostic::error(span.clone(), message));
            }
        }
        Ok(())
    }

    /// Those of the groups, and those of the operators, which are named `?`, `*` and `+`.
    pub(super) fn into_rules(self) -> impl Iterator<Item = Rule> {
        let named = |pattern: &str, kind| part(Binding::Pattern(pattern.to_owned()), kind);
        let item = named("item", SymbolKind::Parameter(0));
        let items =
            |pattern| named(pattern, SymbolKind::Name("+".to_owned(), vec![item.symbol.clone()]));
        let operators = [
            (Sugar::Optional, "Option<X>", [(vec![item.clone()], "Some(item)"), (vec![], "None")]),
            (Sugar::Star, "Vec<X>", [(vec![items("items")], "items"), (vec![], "Vec::new()")]),
            (
                Sugar::Plus,
                "Vec<X>",
                [
                    (vec![item.clone()], "Vec::from([item])"),
                    (vec![items("mut items"), item.clone()], "{\nitems.push(item);\nitems\n}"),
                ],
            ),
        ];
        let rules = operators.map(|(sugar, ty, alternatives)| {
            let alternatives = alternatives.map(|(parts, code)| {
                let action = Some(Action { code: code.to_owned(), is_fallible: false });
                Alternative { parts, action, ..Alternative::default() }
            });
            Rule {
                name: sugar.operator().to_owned(),
                is_inline: sugar != Sugar::Plus,
                parameters: vec!["X".to_owned()],
                ty: Some(ty.to_owned()),
                alternatives: alternatives.into(),
                sugar: Some(sugar),
                ..Rule::default()
            }
        });
        self.groups.into_values().chain(rules)
    }
}

fn part(binding: Binding, kind: SymbolKind) -> Part {
    Part { binding, symbol: Symbol { kind, span: 0..0 } }
}
