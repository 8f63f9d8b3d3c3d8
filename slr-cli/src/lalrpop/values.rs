//! Which values an alternative uses, and which parameters a macro does.

use std::collections::{BTreeMap, BTreeSet};

use super::ast::{Alternative, Binding, File, Rule, SymbolKind, Test};
use super::code::{self, mentions};

/// The names that a pattern binds.
pub(super) fn names(pattern: &str) -> impl Iterator<Item = &str> {
    let words = code::tokens(pattern).into_iter().filter(|it| it.kind == code::Kind::Word);
    words.map(|word| word.text).filter(|word| !["mut", "_"].contains(word))
}

/// The names that `alternative` gives its parts.
pub(super) fn bound_names(alternative: &Alternative) -> impl Iterator<Item = &str> {
    let patterns = alternative.parts.iter().filter_map(|part| match &part.binding {
        Binding::Pattern(pattern) => Some(&**pattern),
        Binding::None | Binding::Picked => None,
    });
    patterns.flat_map(names)
}

/// By part: whether its value is used.
pub(super) fn needed(rule: &Rule, alternative: &Alternative) -> Vec<bool> {
    let code = alternative.action.as_ref().map(|action| &*action.code);
    let takes_all = code.map_or(rule.ty.as_deref() != Some("()"), |code| code.contains("<>"));
    let mut is_needed = vec![false; alternative.parts.len()];
    for at in alternative.picked() {
        is_needed[at] = match (&alternative.parts[at].binding, code) {
            (Binding::Pattern(pattern), Some(code)) if !takes_all => {
                names(pattern).any(|it| mentions(code, it))
            }
            _ => takes_all,
        };
    }
    is_needed
}

/// What a macro does with a parameter, itself or through the macros that it is passed to.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Usage {
    pub(super) is_symbol: bool,
    /// Each becomes a flag.
    pub(super) tests: BTreeSet<Test>,
}

/// By rule and by parameter.
pub(super) fn usages(file: &File, rules: &BTreeMap<&str, usize>) -> Vec<Vec<Usage>> {
    let mut usages = Vec::new();
    // For a rule's parameter, the parameters that are passed as it.
    let mut passed: BTreeMap<(usize, usize), Vec<(usize, usize)>> = BTreeMap::new();
    for (host, rule) in file.rules.iter().enumerate() {
        let in_type = |name: &String| Usage {
            is_symbol: rule.ty.as_ref().is_some_and(|ty| mentions(ty, name)),
            ..Usage::default()
        };
        let mut own: Vec<Usage> = rule.parameters.iter().map(in_type).collect();
        for Alternative { parts, condition, .. } in &rule.alternatives {
            condition.iter().for_each(|it| _ = own[it.parameter].tests.insert(it.test.clone()));
            for part in parts {
                if let SymbolKind::Parameter(at) = part.symbol.kind {
                    own[at].is_symbol = true;
                }
                for symbol in part.symbol.walk() {
                    let SymbolKind::Name(name, arguments) = &symbol.kind else { continue };
                    for (place, argument) in arguments.iter().enumerate() {
                        if let (SymbolKind::Parameter(at), Some(&callee)) =
                            (&argument.kind, rules.get(&**name))
                        {
                            passed.entry((callee, place)).or_default().push((host, *at));
                        }
                    }
                }
            }
        }
        usages.push(own);
    }
    let mut pending: Vec<(usize, usize)> = passed.keys().copied().collect();
    while let Some((callee, place)) = pending.pop() {
        let Some(Usage { is_symbol, tests }) = usages[callee].get(place).cloned() else { continue };
        for &(host, at) in passed.get(&(callee, place)).into_iter().flatten() {
            let usage = &mut usages[host][at];
            if is_symbol && !usage.is_symbol || !tests.is_subset(&usage.tests) {
                usage.is_symbol |= is_symbol;
                usage.tests.extend(tests.iter().cloned());
                pending.push((host, at));
            }
        }
    }
    usages
}
