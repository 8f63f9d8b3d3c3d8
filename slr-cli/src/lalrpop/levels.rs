//! Leaves one rule for each name, and none with `#[precedence]`.

use std::collections::{BTreeMap, BTreeSet};

use super::ast::{Alternative, Associativity, Binding, Comments, Part, Rule, Symbol, SymbolKind};
use crate::diagnostic::Diagnostic;

pub(super) fn expand(
    rules: Vec<Rule>,
    caveats: &mut Vec<Diagnostic>,
) -> Result<Vec<Rule>, Diagnostic> {
    let mut namesakes: Vec<Vec<Rule>> = Vec::new();
    let mut indices = BTreeMap::new();
    for rule in rules {
        for level in levels(rule, caveats)? {
            let at = *indices.entry(level.name.clone()).or_insert(namesakes.len());
            namesakes.resize_with(indices.len(), Vec::new);
            namesakes[at].push(level);
        }
    }
    namesakes.into_iter().map(merged).collect()
}

/// The predicate that holds if all of these do.
pub(super) fn all_of(predicates: &[String]) -> String {
    if let [only] = predicates { only.clone() } else { format!("all({})", predicates.join(", ")) }
}

/// The predicate that holds if any of these does.
pub(super) fn any_of(predicates: &[String]) -> String {
    if let [only] = predicates { only.clone() } else { format!("any({})", predicates.join(", ")) }
}

/// Joins the rules of one name that `#[cfg]` chooses between.
fn merged(mut rules: Vec<Rule>) -> Result<Rule, Diagnostic> {
    if rules.len() == 1 {
        return Ok(rules.remove(0));
    }
    let head =
        |it: &Rule| (it.ty.clone(), it.parameters.clone(), it.is_inline, it.visibility.clone());
    for rule in &rules[1..] {
        let problem = if rule.cfg.is_empty() || rules[0].cfg.is_empty() {
            "is defined twice"
        } else if head(rule) != head(&rules[0]) {
            "has another type, other parameters or other attributes under another `#[cfg]`\n\
             Make the two heads the same. For a type, use an alias that has the `#[cfg]`s."
        } else {
            continue;
        };
        return Err(Diagnostic::error(rule.span.clone(), format!("`{}` {problem}", rule.name)));
    }
    let cfg = vec![any_of(&rules.iter().map(|rule| all_of(&rule.cfg)).collect::<Vec<_>>())];
    let mut whole =
        Rule { cfg, comments: Comments::default(), alternatives: Vec::new(), ..rules[0].clone() };
    for mut rule in rules {
        rule.alternatives.iter_mut().for_each(|it| it.cfg.extend(rule.cfg.iter().cloned()));
        whole.comments.before.extend(rule.comments.before.into_iter().chain(rule.comments.after));
        whole.alternatives.extend(rule.alternatives);
    }
    Ok(whole)
}

/// A rule for each level, as in LALRPOP: `Expr1`, `Expr2`, and the loosest under the rule's name.
/// Precedence lines would be shorter, but take other sentences, such as `2 ^ -1`.
fn levels(mut rule: Rule, caveats: &mut Vec<Diagnostic>) -> Result<Vec<Rule>, Diagnostic> {
    let Some(marked) =
        rule.alternatives.iter().find(|it| it.level.is_some() || it.associativity.is_some())
    else {
        return Ok(vec![rule]);
    };
    let Some(first_level) = rule.alternatives[0].level.filter(|_| rule.parameters.is_empty())
    else {
        let message =
            "precedence needs a rule with no parameters, whose first alternative has a level";
        return Err(Diagnostic::error(marked.span.clone(), message));
    };
    for pair in rule.alternatives.windows(2) {
        if !pair[0].cfg.is_empty()
            && pair[1].level.is_none()
            && (pair[0].level.is_some() || pair[0].associativity.is_some())
        {
            let message = "this takes its precedence from the alternative above, even \
                where `#[cfg]` leaves that out\n\
                To be sure of it, give it attributes of its own and import the file again.";
            caveats.push(Diagnostic::warning(pair[1].span.clone(), message));
        }
    }
    let numbers: BTreeSet<u32> = rule.alternatives.iter().filter_map(|it| it.level).collect();
    let name = |level: &u32| {
        if Some(level) == numbers.last() {
            rule.name.clone()
        } else {
            format!("{}{level}", rule.name)
        }
    };
    let tighter = |level: &u32| numbers.range(..level).next_back().map(name);

    let mut by_level: BTreeMap<u32, Vec<Alternative>> = BTreeMap::new();
    let (mut level, mut associativity) = (first_level, Associativity::All);
    for mut alternative in std::mem::take(&mut rule.alternatives) {
        (level, associativity) =
            alternative.level.map_or((level, associativity), |new| (new, Associativity::All));
        associativity = alternative.associativity.unwrap_or(associativity);
        let other =
            if associativity == Associativity::All { Some(name(&level)) } else { tighter(&level) };
        let other = other.ok_or_else(|| {
            Diagnostic::error(
                alternative.span.clone(),
                "the first level cannot have an associativity",
            )
        })?;
        let mut uses = Vec::new();
        alternative.parts.iter_mut().for_each(|part| find(&mut part.symbol, &rule.name, &mut uses));
        uses.iter_mut().for_each(|it| it.clone_from(&other));
        match (associativity, &mut uses[..]) {
            (Associativity::Left, [own, ..]) | (Associativity::Right, [.., own]) => {
                **own = name(&level)
            }
            _ => {}
        }
        by_level.entry(level).or_default().push(alternative);
    }
    let rules = by_level.into_iter().rev().map(|(level, mut alternatives)| {
        alternatives.extend(tighter(&level).map(|name| {
            let symbol =
                Symbol { kind: SymbolKind::Name(name, Vec::new()), span: rule.span.clone() };
            Alternative {
                span: rule.span.clone(),
                parts: vec![Part { binding: Binding::None, symbol }],
                ..Alternative::default()
            }
        }));
        let own = Rule { name: name(&level), alternatives, ..rule.clone() };
        if own.name == rule.name {
            own
        } else {
            Rule { visibility: None, comments: Comments::default(), ..own }
        }
    });
    Ok(rules.collect())
}

/// Collects the uses of the rule `wanted` in `symbol`, from left to right.
fn find<'a>(symbol: &'a mut Symbol, wanted: &str, uses: &mut Vec<&'a mut String>) {
    if let SymbolKind::Name(name, arguments) = &mut symbol.kind {
        uses.extend(Some(name).filter(|name| *name == wanted));
        arguments.iter_mut().for_each(|argument| find(argument, wanted, uses));
    }
}
