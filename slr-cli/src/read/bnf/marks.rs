//! Decides which marks in a right-hand side are BNF's own, and which are tokens.

use std::collections::BTreeSet;

use super::atoms::{Atom, AtomKind, RuleNames};
use super::layout::Outline;
use super::{Alternative, doubts};
use crate::diagnostic::Diagnostic;
use crate::read::spelling::{EMPTY, EMPTY_IF_ALONE};

/// The alternatives of all rules, at least one each, without comments, bars or terminators.
pub(super) fn alternatives(
    text: &str,
    outlines: &[Outline],
    rules: &RuleNames,
    notes: &mut Vec<Diagnostic>,
) -> Vec<Alternative> {
    let lines = outlines.iter().flat_map(|rule| &rule.lines);
    let mut lines: Vec<Vec<Atom>> = lines.map(|line| rules.atoms(text, &line.span)).collect();
    remove_comments(&mut lines, rules, notes);
    remove_actions(&mut lines, notes);
    let has_bars = lines.iter().flatten().any(|atom| atom.kind == AtomKind::Bar);

    let mut lines = lines.into_iter();
    let (mut all, mut noted) = (Vec::new(), false);
    for (rule, outline) in outlines.iter().enumerate() {
        let open = |span| Alternative { rule, atoms: Vec::new(), span };
        let mut current = open(outline.name_span.clone());
        // The C standard's layout: a name alone on its line, and no bars.
        let is_listed = !has_bars && text[outline.lines[0].span.clone()].trim().is_empty();
        for (number, (line, atoms)) in outline.lines.iter().zip(&mut lines).enumerate() {
            let is_next_listed = is_listed && !matches!(&atoms[..], [only] if only.is_mark(";"));
            if (line.after_arrow || is_next_listed) && !current.atoms.is_empty() {
                if !line.after_arrow && !std::mem::replace(&mut noted, true) {
                    let message = "read each line as an alternative, as the file has no `|`";
                    notes.push(Diagnostic::note(line.span.clone(), message));
                }
                all.push(std::mem::replace(&mut current, open(line.span.clone())));
            }
            for (at, atom) in atoms.into_iter().enumerate() {
                if atom.kind != AtomKind::Bar {
                    let start = current.atoms.first().unwrap_or(&atom).span.start;
                    current.span = start..atom.span.end;
                    current.atoms.push(atom);
                } else if !current.atoms.is_empty() || at > 0 || number == 0 || outline.arrow == ":"
                {
                    all.push(std::mem::replace(&mut current, open(atom.span)));
                } else {
                    let message = "read this `|` as layout; for an empty alternative, write `ε`";
                    notes.push(Diagnostic::note(atom.span, message));
                }
            }
        }
        all.push(current);
    }
    remove_terminators(&mut all, notes);
    doubts::point_out(&all, outlines, rules, notes);
    all
}

/// `#` and `//` begin a comment, unless all that follows them are symbols.
fn remove_comments(lines: &mut [Vec<Atom>], rules: &RuleNames, notes: &mut Vec<Diagnostic>) {
    let is_opener = |atom: &Atom| {
        atom.kind == AtomKind::Mark
            && atom.spaced
            && (atom.text.starts_with('#') || atom.text.starts_with("//"))
    };
    let before_openers = lines.iter().flat_map(|line| line.iter().take_while(|it| !is_opener(it)));
    let known: BTreeSet<String> = before_openers.map(|atom| atom.text.clone()).collect();
    let is_prose = |Atom { kind, text, .. }: &Atom| {
        let is_long = text.chars().filter(|it| it.is_lowercase()).count() > 1;
        *kind == AtomKind::Word && is_long && !rules.contains(text) && !known.contains(text)
    };
    let mut noted = false;
    for line in lines {
        let mut comment = None;
        let mut prose_follows = false;
        for (at, atom) in line.iter().enumerate().rev() {
            prose_follows = atom.kind != AtomKind::Bar && (prose_follows || is_prose(atom));
            comment = Some(at).filter(|_| prose_follows && is_opener(atom)).or(comment);
        }
        line.truncate(comment.unwrap_or(line.len()));
        if let Some(Atom { text, span, .. }) = line.iter().find(|atom| is_opener(atom))
            && !std::mem::replace(&mut noted, true)
        {
            let message =
                format!("read `{text}` as a token; a comment is safest on a line of its own");
            notes.push(Diagnostic::note(span.clone(), message));
        }
    }
}

/// Removes braces that hold a semantic action, such as `{ E.val = T.val }` or `{ $$ = $1 }`.
fn remove_actions(lines: &mut [Vec<Atom>], notes: &mut Vec<Diagnostic>) {
    let is_action = |inside: &[Atom]| {
        let is_attribute = |it: &[Atom]| {
            it[1].is_mark(".") && !it[1].spaced && !it[2].spaced && it[2].kind == AtomKind::Word
        };
        let acts = |atom: &Atom| ["=", ":=", "("].iter().any(|mark| atom.is_mark(mark));
        inside.iter().flat_map(|atom| atom.text.matches('$')).count() > 1
            || inside.windows(3).any(is_attribute) && inside.iter().any(acts)
    };
    let mut noted = false;
    for line in lines {
        let mut opening = None;
        for atom in std::mem::take(line) {
            let closed =
                opening.take_if(|_| atom.is_mark("}")).filter(|&at| is_action(&line[at..]));
            let Some(at) = closed else {
                opening = atom.is_mark("{").then_some(line.len()).or(opening);
                line.push(atom);
                continue;
            };
            if !std::mem::replace(&mut noted, true) {
                let message =
                    "left out this semantic action, and any others; as a token, write `'{'`";
                notes.push(Diagnostic::note(line[at].span.start..atom.span.end, message));
            }
            line.truncate(at);
        }
    }
}

/// Removes a `;`, `.` or `,` that ends every rule and no other alternative. After commas or
/// semicolons, the last rule may have a full stop or nothing.
fn remove_terminators(alternatives: &mut [Alternative], notes: &mut Vec<Diagnostic>) {
    let ends_in =
        |it: &Alternative, mark: &str| it.atoms.last().is_some_and(|last| last.is_mark(mark));
    let mut rules: Vec<_> = alternatives.chunk_by_mut(|a, b| a.rule == b.rule).collect();
    let terminates = |rule: &[Alternative], mark: &str| {
        let mut endings = rule.iter().rev().map(|alternative| ends_in(alternative, mark));
        endings.next() == Some(true) && !endings.any(|also| also)
    };
    let fits = |&mark: &&str| {
        let all_but_last = rules.iter().rev().skip(1).all(|rule| terminates(rule, mark));
        let last_ends_in = |mark| rules.last().is_some_and(|rule| terminates(rule, mark));
        all_but_last
            && (last_ends_in(mark) || rules.len() > 1 && (mark == "," || last_ends_in(".")))
    };
    let Some(mark) = [";", ".", ","].into_iter().find(fits) else { return };
    let lasts = rules.iter_mut().filter_map(|rule| rule.last_mut());
    let removed =
        lasts.filter_map(|it| it.atoms.pop_if(|last| last.is_mark(mark) || last.is_mark(".")));
    if let Some(first) = removed.collect::<Vec<_>>().first() {
        let message =
            format!("read the `{mark}` after each rule as its end; as a token, write `'{mark}'`");
        notes.push(Diagnostic::note(first.span.clone(), message));
    }
}

pub(super) fn remove_empty_marks(
    alternatives: &mut [Alternative],
    rules: &RuleNames,
    notes: &mut Vec<Diagnostic>,
) {
    let is_among = |atom: &Atom, words: &[&str]| {
        atom.kind != AtomKind::Quoted && words.contains(&&*atom.text) && !rules.contains(&atom.text)
    };
    let mut noted = false;
    for Alternative { atoms, .. } in alternatives {
        atoms.retain(|atom| !atom.text.is_empty() && !is_among(atom, EMPTY));
        if let [only] = &atoms[..]
            && is_among(only, EMPTY_IF_ALONE)
        {
            if !std::mem::replace(&mut noted, true) {
                let message = format!("read `{0}` as ε; as a token, write `'{0}'`", only.text);
                notes.push(Diagnostic::note(only.span.clone(), message));
            }
            atoms.clear();
        }
    }
}
