//! Warnings for what is declared and never used.

use slr_core::__private::reachable;

use super::names::Names;
use crate::ast::{File, TokenName};
use crate::diagnostic::Diagnostics;
use crate::vocabulary::Vocabulary;

/// `references` has the rules that each rule mentions, and `marks` what each `#[prec]` names.
pub(super) fn check(
    file: &File,
    vocabulary: &Vocabulary,
    names: &Names,
    references: &[Vec<usize>],
    marks: &[&TokenName],
    diagnostics: &mut Diagnostics,
) {
    // What an allowed rule mentions counts as used, as with Rust's own lint.
    let allowed = (0..file.rules.len()).filter(|&at| file.rules[at].attributes.allow_unused);
    let roots: Vec<_> = allowed.chain(names.starts.iter().copied()).collect();
    let is_reached = reachable(references, roots);
    for (rule, _) in file.rules.iter().zip(is_reached).filter(|(_, used)| !used) {
        let message = format!("unused rule `{}`: it is never used by a start rule", rule.name.text);
        diagnostics.warning(rule.name.span, message);
    }

    for (entry, token) in vocabulary.entries.iter().zip(&vocabulary.tokens) {
        let attributes = match (entry.item, &file.layout) {
            (Some(at), _) => &file.tokens[at].attributes,
            (None, Some(layout)) if token.is_layout => &layout.attributes,
            _ => continue,
        };
        if entry.used_as.is_none() && entry.mistake.is_none() && !attributes.allow_unused {
            diagnostics.warning(
                token.place,
                format!("unused token `{}`: it is never used in a rule", token.name),
            );
        }
    }

    for mode in file.modes.iter().filter(|mode| !mode.allow_unused) {
        let mut pushed = file.tokens.iter().filter_map(|item| item.attributes.push.as_ref());
        if !pushed.any(|name| name.text == mode.name.text) {
            let message =
                format!("unused mode `{}`: it is never used in a `#[push]`", mode.name.text);
            diagnostics.warning(mode.name.span, message);
        }
    }

    let mut is_used = vec![false; file.precedence.len()];
    let of_tokens = vocabulary
        .entries
        .iter()
        .filter(|entry| entry.used_as.is_some())
        .map(|entry| entry.precedence);
    for precedence in
        marks.iter().map(|mark| vocabulary.precedence(mark)).chain(of_tokens).flatten()
    {
        is_used[precedence.level as usize] = true;
    }
    for (line, _) in
        file.precedence.iter().zip(is_used).filter(|(line, used)| !used && !line.allow_unused)
    {
        let listed: Vec<_> = line.names.iter().map(|name| name.spelling.as_str()).collect();
        let message = format!(
            "unused precedence line: `{}` is never used in a rule or a `#[prec]`",
            listed.join(" ")
        );
        diagnostics.warning(line.place, message);
    }
}
