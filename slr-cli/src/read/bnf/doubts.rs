//! Points out tokens that were perhaps meant as something else, and says how to get that.

use std::collections::BTreeMap;

use super::Alternative;
use super::atoms::{Atom, AtomKind, RuleNames};
use super::layout::Outline;
use crate::diagnostic::Diagnostic;
use crate::read::spelling::PERHAPS_EMPTY;
use crate::source::Span;

pub(super) fn point_out(
    alternatives: &[Alternative],
    outlines: &[Outline],
    rules: &RuleNames,
    notes: &mut Vec<Diagnostic>,
) {
    let doubts = [
        second_arrow(alternatives, outlines),
        ebnf(alternatives),
        slash(alternatives, outlines),
        ellipsis(alternatives),
        empty_string(alternatives, rules),
        markup(alternatives),
    ];
    notes.extend(doubts.into_iter().flatten());
}

/// For a token that is nearly a rule's name. `a` beside `A`, and `NUM` beside `num`, are customary.
pub(super) fn near_miss(token: &str, span: &Span, rules: &RuleNames) -> Option<Diagnostic> {
    let is_customary = token.chars().nth(1).is_none() || !token.contains(char::is_lowercase);
    let rule = rules.resembling(token).filter(|_| !is_customary)?;
    let message = format!(
        "`{token}` is read as a token, and not as the rule `{rule}`\n\
         If it is a token, quotes will say so."
    );
    Some(Diagnostic::note(span.clone(), message))
}

fn atoms(alternatives: &[Alternative]) -> impl Iterator<Item = &Atom> {
    alternatives.iter().flat_map(|alternative| &alternative.atoms)
}

fn second_arrow(alternatives: &[Alternative], outlines: &[Outline]) -> Option<Diagnostic> {
    let arrow = alternatives.iter().find_map(|it| {
        it.atoms.iter().find(|atom| atom.text.len() > 1 && atom.is_mark(outlines[it.rule].arrow))
    })?;
    let message =
        "this arrow is read as a token\nIf it begins another rule, give that its own line.";
    Some(Diagnostic::warning(arrow.span.clone(), message))
}

/// A warning where the marks can hardly be tokens, and a note where they may well be.
fn ebnf(alternatives: &[Alternative]) -> Option<Diagnostic> {
    let is_among = |atom: &Atom, marks: &[&str]| marks.iter().any(|mark| atom.is_mark(mark));
    let quotes_marks = atoms(alternatives).any(|atom| {
        atom.kind == AtomKind::Quoted && atom.text.starts_with(|it| "+-*/(),=;".contains(it))
    });
    let unquoted = atoms(alternatives)
        .find(|atom| quotes_marks && is_among(atom, &["{", "[", "(", "*", "+", "?"]));
    let postfix = || alternatives.iter().find_map(|it| postfix_operator(&it.atoms));
    let sure = unquoted.or_else(|| bracket_around_bar(alternatives));
    let Atom { text, span, .. } = sure.or_else(postfix).or_else(|| {
        let encloses =
            |it: &&[Atom]| is_among(&it[0], &["{", "["]) && !is_among(&it[1], &["}", "]"]);
        Some(&alternatives.iter().flat_map(|it| it.atoms.windows(2)).find(encloses)?[0])
    })?;
    let message = format!(
        "`{text}` is read as a token, as this is BNF and not EBNF\n\
         For groups, options and repetitions, pass `--notation ebnf` or name the file `.ebnf`.\n\
         If it is a token, `'{text}'` will say so."
    );
    let remark = if sure.is_some() { Diagnostic::warning } else { Diagnostic::note };
    Some(remark(span.clone(), message))
}

/// The `*` of `stmt*` or `(a b)*`. That of `E*T` has an operand after it, and `SS*` is a
/// textbook's postfix notation.
fn postfix_operator(atoms: &[Atom]) -> Option<&Atom> {
    let is_spaced = atoms.iter().skip(1).any(|atom| atom.spaced);
    (1..atoms.len()).find_map(|at| {
        let (operand, mark, next) = (&atoms[at - 1], &atoms[at], atoms.get(at + 1));
        let is_operand = operand.kind != AtomKind::Mark || operand.is_mark(")");
        let is_letters = operand.kind == AtomKind::Word
            && operand.text.len() > 1
            && operand.text.chars().all(char::is_uppercase);
        let is_attached = !mark.spaced
            && next.is_none_or(|next| next.spaced || next.is_mark(")"))
            && (is_spaced || !is_letters);
        let is_operator = ["*", "+", "?"].iter().any(|it| mark.is_mark(it)) && is_attached
            || mark.is_mark("?") && next.is_none();
        (is_operand && is_operator).then_some(mark)
    })
}

/// The `(` of `( a | b )`, which BNF cuts into `( a` and `b )`.
fn bracket_around_bar(alternatives: &[Alternative]) -> Option<&Atom> {
    let surplus = |it: &Alternative, mark, partner| {
        let count = |mark| it.atoms.iter().filter(|atom| atom.is_mark(mark)).count();
        it.atoms.len() > 1 && count(mark) > count(partner)
    };
    alternatives.chunk_by(|a, b| a.rule == b.rule).find_map(|rule| {
        [("(", ")"), ("[", "]"), ("{", "}")].into_iter().find_map(|(open, close)| {
            let at = rule.iter().position(|it| surplus(it, open, close))?;
            let is_closed = rule[at + 1..].iter().any(|it| surplus(it, close, open));
            rule[at].atoms.iter().find(|atom| is_closed && atom.is_mark(open))
        })
    })
}

/// ABNF and some courses write `/` for `|`. A division comes in a rule with other alternatives.
fn slash(alternatives: &[Alternative], outlines: &[Outline]) -> Option<Diagnostic> {
    let name = |it: &Alternative| &outlines[it.rule].name;
    let mut counts: BTreeMap<&String, usize> = BTreeMap::new();
    alternatives.iter().for_each(|it| *counts.entry(name(it)).or_default() += 1);
    let has_bars = alternatives.windows(2).any(|pair| pair[0].rule == pair[1].rule);
    let alone = alternatives.iter().filter(|it| !has_bars && counts[name(it)] == 1);
    let slash = alone.flat_map(|it| it.atoms.iter().skip(1)).find(|atom| atom.is_mark("/"))?;
    let message = "`/` is read as a token; between alternatives, write `|`";
    Some(Diagnostic::note(slash.span.clone(), message))
}

fn ellipsis(alternatives: &[Alternative]) -> Option<Diagnostic> {
    let is_range = |it: &&Alternative| match &it.atoms[..] {
        [only] => only.is_mark("...") || only.is_mark("…"),
        [from, dots, to] => {
            let is_end = |end: &Atom| end.text.len() == 1 && !end.text.contains(char::is_uppercase);
            ["..", "...", "…"].iter().any(|it| dots.is_mark(it)) && is_end(from) && is_end(to)
        }
        _ => false,
    };
    let message = "this is read as a token, and not as a range; list every alternative";
    Some(Diagnostic::note(alternatives.iter().find(is_range)?.span.clone(), message))
}

/// Some courses write a plain character for ε.
fn empty_string(alternatives: &[Alternative], rules: &RuleNames) -> Option<Diagnostic> {
    let by_rule = alternatives.chunk_by(|a, b| a.rule == b.rule);
    let only = by_rule.filter_map(|rule| rule[1..].last()).find_map(|last| {
        let [only] = &last.atoms[..] else { return None };
        let is_suspect = only.kind != AtomKind::Quoted && PERHAPS_EMPTY.contains(&&*only.text);
        (is_suspect && !rules.contains(&only.text)).then_some(only)
    })?;
    let message = format!("`{}` is read as a token; for the empty string, write `ε`", only.text);
    Some(Diagnostic::note(only.span.clone(), message))
}

/// What is left of LaTeX once the commands that are known have been read.
fn markup(alternatives: &[Alternative]) -> Option<Diagnostic> {
    let backslash = alternatives.iter().find_map(|Alternative { atoms, .. }| {
        let is_command = |pair: &&[Atom]| {
            pair[0].is_mark("\\") && !pair[1].spaced && pair[1].text.chars().nth(1).is_some()
        };
        let command = atoms.windows(2).find(is_command).map(|pair| &pair[0]);
        command.or(atoms.last().filter(|last| last.is_mark("\\\\") || last.is_mark("\\")))
    })?;
    let message = "this backslash is read as a token\n\
        If it is markup, write the symbol that it stands for, or leave it out.";
    Some(Diagnostic::warning(backslash.span.clone(), message))
}
