//! Regular expressions, where slr's lexer is stricter than LALRPOP's.

use regex_syntax::hir::{Hir, HirKind, Repetition};

/// The alternatives that leaving out the empty string may make.
const MAX_PARTS: usize = 16;

/// A raw string with the text `source`.
pub(super) fn raw(source: &str) -> String {
    let hashes = source
        .split('"')
        .skip(1)
        .map(|after| after.len() - after.trim_start_matches('#').len() + 1);
    let fence = "#".repeat(hashes.max().unwrap_or(0));
    format!("r{fence}\"{source}\"{fence}")
}

/// `source` less the empty string, which LALRPOP lets a pattern match, as in `r"\s*" => { }`.
pub(super) fn nonempty(source: &str) -> String {
    let wanted =
        regex_syntax::parse(source).ok().filter(can_be_empty).and_then(|it| without_empty(&it));
    let Some(wanted) = wanted else { return source.to_owned() };
    // The printed form spells out each class, so a change of one mark is tried first.
    let short = source
        .strip_suffix('*')
        .map(|it| format!("{it}+"))
        .or(source.strip_suffix('?').map(str::to_owned));
    short.filter(|it| regex_syntax::parse(it).is_ok_and(|it| it == wanted)).unwrap_or_else(|| {
        let escaped = |it: char| {
            if !it.is_ascii_graphic() {
                format!("\\x{{{:x}}}", u32::from(it))
            } else {
                it.to_string()
            }
        };
        wanted.to_string().chars().map(escaped).collect()
    })
}

fn can_be_empty(pattern: &Hir) -> bool {
    pattern.properties().minimum_len() == Some(0)
}

fn without_empty(pattern: &Hir) -> Option<Hir> {
    match pattern.kind() {
        _ if !can_be_empty(pattern) => Some(pattern.clone()),
        HirKind::Capture(group) => without_empty(&group.sub),
        HirKind::Repetition(inner) if !can_be_empty(&inner.sub) => {
            Some(Hir::repetition(Repetition { min: 1, ..inner.clone() }))
        }
        HirKind::Repetition(inner) => {
            let sub = Box::new(without_empty(&inner.sub)?);
            Some(Hir::repetition(Repetition { min: 1, sub, ..*inner }))
        }
        HirKind::Alternation(choices) => {
            Some(Hir::alternation(choices.iter().filter_map(without_empty).collect()))
        }
        HirKind::Concat(parts) if parts.len() <= MAX_PARTS => {
            let from = |at: usize| {
                Some(Hir::concat([&[without_empty(&parts[at])?], &parts[at + 1..]].concat()))
            };
            Some(Hir::alternation((0..parts.len()).filter_map(from).collect()))
        }
        _ => None,
    }
}
