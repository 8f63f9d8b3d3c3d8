//! Decides which marks in a right-hand side are BNF's own, and which are tokens.

use std::collections::BTreeSet;

use super::Alternative;
use super::layout::Outline;
use super::pieces::{Piece, RuleNames, Shape};
use super::spelling::{EMPTY, EMPTY_IF_ALONE, PERHAPS_EMPTY};
use crate::diagnostic::Diagnostic;

/// The alternatives of all rules, at least one each, without comments, bars or terminators.
pub(super) fn alternatives(
    text: &str,
    outlines: &[Outline],
    rules: &RuleNames,
    notes: &mut Vec<Diagnostic>,
) -> Vec<Alternative> {
    let lines = outlines.iter().flat_map(|rule| &rule.lines);
    let mut lines: Vec<Vec<Piece>> = lines.map(|line| rules.pieces(text, &line.span)).collect();
    remove_comments(&mut lines, rules, notes);
    remove_actions(&mut lines, notes);
    let has_bars = lines.iter().flatten().any(|piece| piece.shape == Shape::Bar);

    let mut lines = lines.into_iter();
    let (mut all, mut noted) = (Vec::new(), false);
    for (rule, outline) in outlines.iter().enumerate() {
        let open = |span| Alternative { rule, pieces: Vec::new(), span };
        let mut current = open(outline.name_span.clone());
        // The C standard's layout: a name alone on its line, and no bars.
        let is_listed = !has_bars && text[outline.lines[0].span.clone()].trim().is_empty();
        for (number, (line, pieces)) in outline.lines.iter().zip(&mut lines).enumerate() {
            let is_next_listed = is_listed && !matches!(&pieces[..], [only] if only.is_mark(";"));
            if (line.after_arrow || is_next_listed) && !current.pieces.is_empty() {
                if !line.after_arrow && !std::mem::replace(&mut noted, true) {
                    let message = "read each line as an alternative, as the file has no `|`";
                    notes.push(Diagnostic::note(line.span.clone(), message));
                }
                all.push(std::mem::replace(&mut current, open(line.span.clone())));
            }
            for (at, piece) in pieces.into_iter().enumerate() {
                if piece.shape != Shape::Bar {
                    let start = current.pieces.first().unwrap_or(&piece).span.start;
                    current.span = start..piece.span.end;
                    current.pieces.push(piece);
                } else if !current.pieces.is_empty()
                    || at > 0
                    || number == 0
                    || outline.arrow == ":"
                {
                    all.push(std::mem::replace(&mut current, open(piece.span)));
                } else {
                    let message = "read this `|` as layout; for an empty alternative, write `ε`";
                    notes.push(Diagnostic::note(piece.span, message));
                }
            }
        }
        all.push(current);
    }
    remove_terminators(&mut all, notes);
    warn_of_misfits(&all, outlines, notes);
    note_local_habits(&all, rules, notes);
    all
}

/// `#` and `//` begin a comment, unless all that follows them are symbols.
fn remove_comments(lines: &mut [Vec<Piece>], rules: &RuleNames, notes: &mut Vec<Diagnostic>) {
    let is_opener = |piece: &Piece| {
        piece.shape == Shape::Mark
            && piece.spaced
            && (piece.text.starts_with('#') || piece.text.starts_with("//"))
    };
    let before_openers = lines.iter().flat_map(|line| line.iter().take_while(|it| !is_opener(it)));
    let known: BTreeSet<String> = before_openers.map(|piece| piece.text.clone()).collect();
    let is_prose = |Piece { shape, text, .. }: &Piece| {
        let is_long = text.chars().filter(|it| it.is_lowercase()).count() > 1;
        *shape == Shape::Word && is_long && !rules.contains(text) && !known.contains(text)
    };
    let mut noted = false;
    for line in lines {
        let mut comment = None;
        let mut prose_follows = false;
        for (at, piece) in line.iter().enumerate().rev() {
            prose_follows = piece.shape != Shape::Bar && (prose_follows || is_prose(piece));
            comment = Some(at).filter(|_| prose_follows && is_opener(piece)).or(comment);
        }
        line.truncate(comment.unwrap_or(line.len()));
        if let Some(Piece { text, span, .. }) = line.iter().find(|piece| is_opener(piece))
            && !std::mem::replace(&mut noted, true)
        {
            let message =
                format!("read `{text}` as a token; a comment is safest on a line of its own");
            notes.push(Diagnostic::note(span.clone(), message));
        }
    }
}

/// Removes braces that hold a semantic action, such as `{ E.val = T.val }` or `{ $$ = $1 }`.
fn remove_actions(lines: &mut [Vec<Piece>], notes: &mut Vec<Diagnostic>) {
    let is_action = |inside: &[Piece]| {
        let is_attribute = |it: &[Piece]| {
            it[1].is_mark(".") && !it[1].spaced && !it[2].spaced && it[2].shape == Shape::Word
        };
        let acts = |piece: &Piece| ["=", ":=", "("].iter().any(|mark| piece.is_mark(mark));
        inside.iter().flat_map(|piece| piece.text.matches('$')).count() > 1
            || inside.windows(3).any(is_attribute) && inside.iter().any(acts)
    };
    let mut noted = false;
    for line in lines {
        let mut opening = None;
        for piece in std::mem::take(line) {
            let closed =
                opening.take_if(|_| piece.is_mark("}")).filter(|&at| is_action(&line[at..]));
            let Some(at) = closed else {
                opening = piece.is_mark("{").then_some(line.len()).or(opening);
                line.push(piece);
                continue;
            };
            if !std::mem::replace(&mut noted, true) {
                let message =
                    "left out this semantic action, and any others; as a token, write `'{'`";
                notes.push(Diagnostic::note(line[at].span.start..piece.span.end, message));
            }
            line.truncate(at);
        }
    }
}

/// Removes a `;`, `.` or `,` that ends every rule and no other alternative. After commas or
/// semicolons, the last rule may have a full stop or nothing.
fn remove_terminators(alternatives: &mut [Alternative], notes: &mut Vec<Diagnostic>) {
    let ends_in =
        |it: &Alternative, mark: &str| it.pieces.last().is_some_and(|last| last.is_mark(mark));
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
        lasts.filter_map(|it| it.pieces.pop_if(|last| last.is_mark(mark) || last.is_mark(".")));
    if let Some(first) = removed.collect::<Vec<_>>().first() {
        let message =
            format!("read the `{mark}` after each rule as its end; as a token, write `'{mark}'`");
        notes.push(Diagnostic::note(first.span.clone(), message));
    }
}

/// Points out tokens that were perhaps not meant as such: a second arrow, or EBNF's operators.
fn warn_of_misfits(
    alternatives: &[Alternative],
    outlines: &[Outline],
    warnings: &mut Vec<Diagnostic>,
) {
    let pieces =
        || alternatives.iter().flat_map(|it| it.pieces.iter().map(move |piece| (it, piece)));
    if let Some((_, arrow)) =
        pieces().find(|(it, piece)| piece.text.len() > 1 && piece.is_mark(outlines[it.rule].arrow))
    {
        let message =
            "this arrow is read as a token\nIf it begins another rule, give that its own line.";
        warnings.push(Diagnostic::warning(arrow.span.clone(), message));
    }
    let quotes_marks = pieces().any(|(_, piece)| {
        piece.shape == Shape::Quoted && piece.text.starts_with(|it| "+-*/(),=".contains(it))
    });
    let is_ebnf =
        |piece: &Piece| ["{", "[", "(", "*", "+", "?"].iter().any(|mark| piece.is_mark(mark));
    if let Some((_, Piece { text, span, .. })) =
        pieces().find(|(_, piece)| quotes_marks && is_ebnf(piece))
    {
        let message = format!(
            "`{text}` is read as a token, as this is BNF and not EBNF\n\
             Write groups, options and repetitions as rules of their own."
        );
        warnings.push(Diagnostic::warning(span.clone(), message));
    }
}

/// Some courses write `/` for `|`, or a plain character for ε. Here those are tokens.
fn note_local_habits(alternatives: &[Alternative], rules: &RuleNames, notes: &mut Vec<Diagnostic>) {
    let by_rule = || alternatives.chunk_by(|a, b| a.rule == b.rule);
    let is_rule = |piece: &Piece| rules.contains(&piece.text);
    let mut triples = alternatives.iter().flat_map(|alternative| alternative.pieces.windows(3));
    if by_rule().all(|rule| rule.len() == 1)
        && let Some([_, slash, _]) =
            triples.find(|it| it[1].is_mark("/") && !(is_rule(&it[0]) && is_rule(&it[2])))
    {
        let message = "`/` is read as a token; between alternatives, write `|`";
        notes.push(Diagnostic::note(slash.span.clone(), message));
    }
    let is_ellipsis = |it: &&Alternative| matches!(&it.pieces[..], [only] if only.is_mark("...") || only.is_mark("…"));
    if let Some(ellipsis) = alternatives.iter().find(is_ellipsis) {
        let message = "this is read as a token, and not as a range; list every alternative";
        notes.push(Diagnostic::note(ellipsis.span.clone(), message));
    }
    let mut last_ones = by_rule().filter_map(|rule| rule[1..].last()).map(|it| &it.pieces[..]);
    let is_suspect = |it: &Piece| {
        it.shape != Shape::Quoted && PERHAPS_EMPTY.contains(&&*it.text) && !is_rule(it)
    };
    if let Some([only]) = last_ones.find(|pieces| matches!(pieces, [only] if is_suspect(only))) {
        let message =
            format!("`{}` is read as a token; for the empty string, write `ε`", only.text);
        notes.push(Diagnostic::note(only.span.clone(), message));
    }
}

pub(super) fn remove_empty_marks(
    alternatives: &mut [Alternative],
    rules: &RuleNames,
    notes: &mut Vec<Diagnostic>,
) {
    let is_among = |piece: &Piece, words: &[&str]| {
        piece.shape != Shape::Quoted
            && words.contains(&&*piece.text)
            && !rules.contains(&piece.text)
    };
    let mut noted = false;
    for Alternative { pieces, .. } in alternatives {
        pieces.retain(|piece| !piece.text.is_empty() && !is_among(piece, EMPTY));
        if let [only] = &pieces[..]
            && is_among(only, EMPTY_IF_ALONE)
        {
            if !std::mem::replace(&mut noted, true) {
                let message = format!("read `{0}` as ε; as a token, write `'{0}'`", only.text);
                notes.push(Diagnostic::note(only.span.clone(), message));
            }
            pieces.clear();
        }
    }
}
