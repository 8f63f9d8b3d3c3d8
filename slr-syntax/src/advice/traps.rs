//! Warnings for what compiles, and means something else than it seems to.

use std::collections::HashSet;

use slr_core::{Associativity, Grammar, Production, Symbol as GrammarSymbol};

use crate::Place;
use crate::ast::{Alternative, Capture, File, Rule, Symbol, SymbolKind, TokenPattern, quoted};
use crate::diagnostic::Diagnostics;

/// Checks the grammar as it is written.
pub(crate) fn check(file: &File, diagnostics: &mut Diagnostics) {
    let mut literals = Vec::new();
    for item in &file.tokens {
        if let TokenPattern::Literal(text) = &item.pattern {
            literals.push((text, item.place, item.name.is_none(), item.attributes.allow_traps));
        }
    }
    for (rule, alternative) in alternatives(file) {
        let is_allowed = allows(rule, alternative);
        if !is_allowed {
            bindings(alternative, diagnostics);
        }
        for part in &alternative.parts {
            part.symbol.walk(&mut |symbol| match &symbol.kind {
                SymbolKind::Literal(text) => literals.push((text, symbol.place, false, is_allowed)),
                _ if is_allowed => {}
                _ => operator_after_separator(symbol, diagnostics),
            });
        }
    }

    if file.header.token_type.is_some() {
        return;
    }
    let mut seen = HashSet::new();
    literals.retain(|literal| seen.insert(literal.0));
    for (text, place, is_skip, _) in literals.into_iter().filter(|literal| !literal.3) {
        let Ok(text) = str::from_utf8(text) else { continue };
        if looks_like_a_pattern(text, is_skip) {
            missing_r(text, place, diagnostics);
        } else if file.options.ignore_case {
            other_cases(text, place, &seen, diagnostics);
        }
    }
}

/// All alternatives, in the order of their `AlternativeId`s.
pub(super) fn alternatives(file: &File) -> Vec<(&Rule, &Alternative)> {
    let mut all = Vec::new();
    for rule in &file.rules {
        all.extend(rule.alternatives.iter().map(|one| (rule, one)));
    }
    all
}

pub(super) fn allows(rule: &Rule, alternative: &Alternative) -> bool {
    rule.attributes.allow_traps || alternative.attributes.iter().any(|it| it.allow_traps)
}

fn bindings(alternative: &Alternative, diagnostics: &mut Diagnostics) {
    let symbols = alternative.parts.iter().map(|part| &part.symbol);
    let mut spans = symbols.filter(|it| matches!(it.kind, SymbolKind::Capture(Capture::Span)));
    if let Some(second) = spans.nth(1) {
        let message = "each `@span` covers the whole alternative, so this one equals the first; \
                       for a position between symbols, write `@start` or `@end`";
        diagnostics.warning(second.place, message);
    }
    for part in &alternative.parts {
        if let (Some(name), SymbolKind::Error { has_value: false }) =
            (&part.binding, &part.symbol.kind)
        {
            let message = format!(
                "`error` has no value, so `{name}` is `()`; for the error and its span, write `{name}:@error`"
            );
            diagnostics.warning(part.symbol.place, message);
        }
    }
}

/// `A+ % B+`, whose last operator applies to the whole list.
fn operator_after_separator(symbol: &Symbol, diagnostics: &mut Diagnostics) {
    let (inner, operator) = match &symbol.kind {
        SymbolKind::Optional(inner) => (&**inner, '?'),
        SymbolKind::Repeat(repeat) => (&repeat.item, if repeat.may_be_empty { '*' } else { '+' }),
        _ => return,
    };
    let SymbolKind::Repeat(repeat) = &inner.kind else { return };
    let Some(separator) = repeat.separator.as_ref().map(Symbol::text) else { return };
    let list = inner.text();
    let message = format!(
        "this means `({list}){operator}`; write that or, for a `{operator}` on the separator, `{}({separator}{operator})`",
        &list[..list.len() - separator.len()]
    );
    diagnostics.warning(symbol.place, message);
}

/// Whether nobody would mean `text` literally. `".*"` and `"[]"` are operators in some languages.
fn looks_like_a_pattern(text: &str, is_skip: bool) -> bool {
    let bytes = text.as_bytes();
    let repeats = |at: usize| matches!(bytes.get(at), Some(b'+' | b'*'));
    let has_class = text.match_indices('[').any(|(open, _)| {
        let Some(length) = text[open..].find(']') else { return false };
        let inside = &bytes[open + 1..open + length];
        let is_range = |three: &[u8]| {
            three[1] == b'-'
                && three[0] < three[2]
                && three[0].is_ascii_alphanumeric()
                && three[2].is_ascii_alphanumeric()
        };
        inside.windows(3).any(is_range)
            || inside.len() > 1 && (is_skip || repeats(open + length + 1))
    });
    let has_escape = bytes.windows(2).enumerate().any(|(at, pair)| {
        pair[0] == b'\\'
            && b"dswDSW".contains(&pair[1])
            && (repeats(at + 2) || is_skip && bytes.len() == 2)
    });
    let repeats_space = (0..bytes.len()).any(|at| {
        (bytes[at].is_ascii_whitespace() || bytes[at] == b'.' && at > 0) && repeats(at + 1)
    });
    has_class || has_escape || is_skip && repeats_space
}

fn missing_r(text: &str, place: Place, diagnostics: &mut Diagnostics) {
    let pattern = text.replace('\n', r"\n").replace('\r', r"\r").replace('\t', r"\t");
    let hash = if pattern.contains('"') { "#" } else { "" };
    let message = format!(
        "this literal matches only these very characters; \
         for a regular expression, declare the token or skip with `r{hash}\"{pattern}\"{hash}`"
    );
    diagnostics.warning(place, message);
}

/// `all` has every literal, among which the author may have listed the other case.
fn other_cases(text: &str, place: Place, all: &HashSet<&Vec<u8>>, diagnostics: &mut Diagnostics) {
    let has_case =
        |letter: &char| !letter.is_ascii() && letter.to_lowercase().ne(letter.to_uppercase());
    let Some(letter) = text.chars().find(has_case) else { return };
    let is_variant = |other: &&Vec<u8>| {
        !other.eq_ignore_ascii_case(text.as_bytes())
            && String::from_utf8_lossy(other).to_lowercase() == text.to_lowercase()
    };
    if !all.iter().any(is_variant) {
        let message = format!(
            "`#![ignore_case]` covers only ASCII letters, so the `{letter}` of `{}` matches in this case alone; \
             for any case, declare a token with a pattern that begins `(?i)`",
            quoted(text.as_bytes())
        );
        diagnostics.warning(place, message);
    }
}

/// Finds `"-" E` at the level of `E "-" E`, where that makes `-a * b` mean `-(a * b)`.
pub(crate) fn check_prefix_operators(
    file: &File,
    grammar: &Grammar,
    diagnostics: &mut Diagnostics,
) {
    if file.precedence.is_empty() {
        return;
    }
    let mut binary = vec![Vec::new(); grammar.nonterminals().len()];
    for (_, Production { lhs, rhs, .. }) in grammar.productions() {
        if let [left, GrammarSymbol::Terminal(operator), right] = rhs[..]
            && [left, right] == [(*lhs).into(); 2]
        {
            binary[lhs.index()].push(operator);
        }
    }
    let written = alternatives(file);
    for (_, production) in grammar.productions() {
        let [GrammarSymbol::Terminal(prefix), operand] = production.rhs[..] else { continue };
        let operators = &binary[production.lhs.index()];
        let (Some(level), Some(id)) = (production.precedence, production.alternative) else {
            continue;
        };
        let (rule, alternative) = written[id.index()];
        let is_tighter = |operator: &&_| {
            grammar.precedence(**operator).is_some_and(|other| {
                other.level > level.level && other.associativity == Associativity::Left
            })
        };
        if operand == production.lhs.into()
            && operators.contains(&prefix)
            && grammar.precedence(prefix) == Some(level)
            && production.prefer.is_none()
            && alternative.attributes.iter().all(|attributes| attributes.prec.is_none())
            && !allows(rule, alternative)
            && let Some(&tighter) = operators.iter().find(is_tighter)
        {
            let (prefix, tighter) = (grammar.name(prefix), grammar.name(tighter));
            let message = format!(
                "this prefix `{prefix}` has the level of the binary one, so `{prefix} a {tighter} b` means `{prefix} (a {tighter} b)`; \
                 write `#[prec(PREFIX)]` before it and add a later line `precedence PREFIX;` or, if that is meant, write `#[prec({prefix})]`"
            );
            diagnostics.warning(alternative.place, message);
        }
    }
}
