//! Recognises the rules that are lists written by hand.

use super::edit::Repetition;
use crate::sorting::sorted_set;
use crate::{Grammar, Nonterminal, Origin, Production, Symbol, Terminal};

/// How many rules one list may be spread over.
const MAX_RULES: usize = 4;

/// The repetition that has exactly the language of `rule`, if it has one of the usual forms.
pub(super) fn as_repetition(grammar: &Grammar, rule: Nonterminal) -> Option<Repetition> {
    let is_written = matches!(grammar.origin(rule), Origin::Rule | Origin::Instance);
    recognise(grammar, rule, MAX_RULES).filter(|_| is_written)
}

/// The lists that are somewhere followed by an optional `separator` of their own.
pub(super) fn with_trailing(
    grammar: &Grammar,
    separator: Terminal,
) -> Vec<(Nonterminal, Repetition)> {
    let mut rules = Vec::new();
    for (_, host) in grammar.productions() {
        for (at, pair) in host.rhs.windows(2).enumerate() {
            if let [Symbol::Nonterminal(rule), next] = *pair
                && next == separator.into()
                && has_optional_separator(grammar, host, at, separator)
            {
                rules.push(rule);
            }
        }
    }
    let trailing = |rule| {
        let list = as_repetition(grammar, rule).filter(|it| it.separator == Some(separator))?;
        Some((rule, Repetition { may_trail: true, ..list }))
    };
    sorted_set(rules).into_iter().filter_map(trailing).collect()
}

/// Whether the rule of `host` has it both with and without `separator` after the symbol `at`.
pub(super) fn has_optional_separator(
    grammar: &Grammar,
    host: &Production,
    at: usize,
    separator: Terminal,
) -> bool {
    let mut twin = host.rhs.clone();
    match twin.get(at + 1) {
        Some(&next) if next == separator.into() => _ = twin.remove(at + 1),
        _ => twin.insert(at + 1, separator.into()),
    }
    grammar.productions_of(host.lhs).iter().any(|&id| grammar.production(id).rhs == twin)
}

/// Whether `body` means the same wherever it is written. A tail could hide a recursion, and
/// attributes mean something else in another rule.
pub(super) fn is_movable(grammar: &Grammar, body: &Production) -> bool {
    body.nonterminals().all(|inner| grammar.origin(inner) != Origin::Tail)
        && body.prefer.is_none()
        && body.fork.is_none()
        && body.precedence == grammar.default_precedence(body)
}

fn recognise(grammar: &Grammar, rule: Nonterminal, depth: usize) -> Option<Repetition> {
    let (mut recursive, mut bases, mut may_be_empty) = (Vec::new(), Vec::new(), false);
    for &id in grammar.productions_of(rule) {
        let production = grammar.production(id);
        match &production.rhs[..] {
            _ if !is_movable(grammar, production) || !production.mistakes.is_empty() => {
                return None;
            }
            [] => may_be_empty = true,
            body if body.contains(&rule.into()) => recursive.push(body),
            body => bases.push(body),
        }
    }
    let bases = sorted_set(bases);
    if !recursive.is_empty() {
        return by_recursion(rule.into(), &recursive, &bases, may_be_empty);
    }

    // `L = List`, or `L = X Rest` where `Rest` repeats a separator and an `X`.
    let (&Symbol::Nonterminal(inner), item) =
        bases.iter().max_by_key(|it| it.len())?.split_last()?
    else {
        return None;
    };
    let inner = recognise(grammar, inner, depth.checked_sub(1)?)?;
    if item.is_empty() {
        let may_be_empty = may_be_empty || inner.may_be_empty;
        return (bases.len() == 1).then_some(Repetition { may_be_empty, ..inner });
    }
    let ([step], None) = (&inner.items[..], inner.separator) else { return None };
    let has_one_item = match bases[..] {
        [_] => inner.may_be_empty,
        [shorter, _] => shorter == item,
        _ => false,
    };
    separated(item, step.split_first()?, may_be_empty).filter(|_| has_one_item)
}

/// For `L = L X | X`, `L = X "," L | X` and their like. `bases` are sorted.
fn by_recursion(
    rule: Symbol,
    recursive: &[&[Symbol]],
    bases: &[&[Symbol]],
    may_be_empty: bool,
) -> Option<Repetition> {
    let is_left = recursive.iter().all(|body| body[0] == rule);
    let (mut steps, mut doubles) = (Vec::new(), false);
    for &body in recursive {
        let step = if is_left { body.strip_prefix(&[rule]) } else { body.strip_suffix(&[rule]) }?;
        match step {
            _ if step == [rule] => doubles = true,
            _ if step.is_empty() || step.contains(&rule) => return None,
            _ => steps.push(step),
        }
    }
    let steps = sorted_set(steps);
    let items = if steps.is_empty() { bases } else { &steps };
    let are_items = bases.iter().all(|base| items.binary_search(base).is_ok());
    if !items.is_empty() && (bases == items || may_be_empty && are_items) {
        let items = items.iter().map(|item| item.to_vec()).collect();
        return Some(Repetition { items, separator: None, may_be_empty, may_trail: false });
    }
    let (step, item) = (steps.first()?, bases.first()?);
    let is_simple = steps.len() == 1 && bases.len() == 1 && !may_be_empty && !doubles;
    let step = if is_left { step.split_first() } else { step.split_last() }?;
    separated(item, step, false).filter(|_| is_simple)
}

/// The list of `item`, if each step adds a token and one more of it.
fn separated(
    item: &[Symbol],
    step: (&Symbol, &[Symbol]),
    may_be_empty: bool,
) -> Option<Repetition> {
    let (&Symbol::Terminal(separator), added) = step else { return None };
    let (items, separator) = (vec![item.to_vec()], Some(separator));
    (added == item).then_some(Repetition { items, separator, may_be_empty, may_trail: false })
}
