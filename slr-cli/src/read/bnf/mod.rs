//! Reads textbook BNF as people type it or paste it. A symbol that no rule defines is a token.
//!
//! BNF has no standard, so some text could mean two things. Each such reading leaves a note.

mod atoms;
mod doubts;
mod layout;
mod marks;
mod run_together;

use std::collections::BTreeMap;

use slr_core::Notation;

use super::draft::{Draft, DraftProduction, DraftSymbol, Kind, PrecedenceOf, SymbolId};
use super::markup::Plain;
use super::{Document, Request};
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};
use crate::vocabulary::Word;
use atoms::{Atom, AtomKind, RuleNames};
use layout::Outline;

/// What stands for the end of the input in `S' → S EOF`, and is a token anywhere else.
const END_WORDS: &[&str] = &["EOF", "eof", "<EOF>", "<eof>", "EOI", "#", "⊥"];

struct Alternative {
    /// The index of its [`Outline`].
    rule: usize,
    atoms: Vec<Atom>,
    span: Span,
}

pub(super) fn read(
    source: &Source,
    request: Request<'_>,
    notes: &mut Vec<Diagnostic>,
) -> Result<Document, Diagnostic> {
    let plain = Plain::of(&source.text);
    let mut draft = plain.read(notes, |notes| draft(&plain.text, notes))?;
    let spans = draft.symbols.iter_mut().map(|symbol| &mut symbol.span);
    for span in spans.chain(draft.productions.iter_mut().map(|production| &mut production.span)) {
        *span = plain.original(span);
    }
    draft.finish(source, request.start, notes)
}

fn draft(text: &str, notes: &mut Vec<Diagnostic>) -> Result<Draft, Diagnostic> {
    let text = layout::without_comments(text);
    if let Some((at, found)) =
        text.match_indices(|it: char| it.is_control() && !it.is_whitespace()).next()
    {
        let message = "unexpected control character; is this a text file?";
        return Err(Diagnostic::error(at..at + found.len(), message));
    }
    let outlines = layout::outlines(&text, notes)?;
    let rules = RuleNames::new(outlines.iter().map(|rule| rule.name.clone()).collect());
    let mut alternatives = marks::alternatives(&text, &outlines, &rules, notes);
    run_together::separate(&mut alternatives, &rules, notes);
    marks::remove_empty_marks(&mut alternatives, &rules, notes);
    let first = remove_augmentation(&mut alternatives, &outlines, &rules, notes);

    let mut symbols = Symbols { rules: &rules, all: Vec::new(), ids: BTreeMap::new() };
    let defined: Vec<SymbolId> = (alternatives.iter().map(|it| &outlines[it.rule]))
        .map(|rule| symbols.rule(&rule.name, &rule.name_span))
        .collect();
    let starts = vec![symbols.rule(&first, &(0..0))];
    let mut productions = Vec::new();
    for (Alternative { atoms, span, .. }, lhs) in alternatives.into_iter().zip(defined) {
        let rhs = atoms.iter().map(|atom| symbols.of(atom, notes)).collect();
        productions.push(DraftProduction { lhs, rhs, precedence: PrecedenceOf::LastToken, span });
    }
    Ok(Draft { notation: Notation::Bnf, symbols: symbols.all, productions, starts })
}

/// Slides often show a grammar with `S' → S` or `S → E $` added, which must not happen twice.
/// Returns the name of the start rule.
fn remove_augmentation(
    alternatives: &mut Vec<Alternative>,
    outlines: &[Outline],
    rules: &RuleNames,
    notes: &mut Vec<Diagnostic>,
) -> String {
    let first = &outlines[0].name;
    let is_own = |alternative: &Alternative| outlines[alternative.rule].name == *first;
    let is_primed = first.trim_end_matches('>').ends_with('\'');
    let is_end = |atom: &Atom| {
        let is_word = atom.kind != AtomKind::Quoted && END_WORDS.contains(&&*atom.text);
        atom.is_mark("$")
            || atom.is_mark("⊣")
            || is_primed && is_word && !rules.contains(&atom.text)
    };
    let atoms = || alternatives.iter().flat_map(|alternative| &alternative.atoms);
    if atoms().any(|atom| atom.kind != AtomKind::Quoted && atom.text == *first) {
        return first.clone();
    }
    let own = || alternatives.iter().filter(|alternative| is_own(alternative));
    let own_count = own().count();
    let has_end = own().all(|it| it.atoms.last().is_some_and(is_end))
        && atoms().filter(|atom| is_end(atom)).count() == own_count;
    if has_end {
        let ends = alternatives.iter_mut().filter(|it| is_own(it)).filter_map(|it| it.atoms.pop());
        let Atom { text, span, .. } = &ends.collect::<Vec<_>>()[0];
        notes
            .push(Diagnostic::note(span.clone(), format!("read `{text}` as the end of the input")));
    }
    if let [only] = &alternatives[0].atoms[..]
        && own_count == 1
        && only.kind != AtomKind::Quoted
        && rules.contains(&only.text)
        && (has_end || is_primed)
    {
        let start = only.text.clone();
        let message = format!("read this as the augmented production 0, so `{start}` is the start");
        notes.push(Diagnostic::note(
            outlines[0].name_span.start..alternatives.remove(0).span.end,
            message,
        ));
        return start;
    }
    first.clone()
}

struct Symbols<'a> {
    rules: &'a RuleNames,
    all: Vec<DraftSymbol>,
    /// By whether it is a rule, and its text. So `'+'` is `+`, while `'E'` is not `E`.
    ids: BTreeMap<(bool, String), SymbolId>,
}

impl Symbols<'_> {
    fn rule(&mut self, name: &str, span: &Span) -> SymbolId {
        *self.ids.entry((true, name.to_owned())).or_insert_with(|| {
            self.all.push(DraftSymbol {
                name: name.to_owned(),
                span: span.clone(),
                kind: Kind::Rule,
            });
            SymbolId(self.all.len() - 1)
        })
    }

    fn of(
        &mut self,
        Atom { kind, text, span, .. }: &Atom,
        warnings: &mut Vec<Diagnostic>,
    ) -> SymbolId {
        let bare = if *kind == AtomKind::Bracketed { &text[1..text.len() - 1] } else { text };
        let rule = [text, bare].into_iter().find(|name| self.rules.contains(name));
        if let Some(name) = rule.filter(|_| *kind != AtomKind::Quoted) {
            return self.rule(name, span);
        }
        *self.ids.entry((false, bare.to_owned())).or_insert_with(|| {
            let stem = text.trim_end_matches('\'');
            let is_capital = stem.parse().is_ok_and(char::is_uppercase);
            if *kind == AtomKind::Bracketed
                || *kind == AtomKind::Word && (is_capital || stem != text)
            {
                let message = format!("`{text}` has no rule, so it is read as a token");
                warnings.push(Diagnostic::warning(span.clone(), message));
            } else if *kind == AtomKind::Word {
                warnings.extend(doubts::near_miss(text, span, self.rules));
            }
            let is_confusing = rule.is_some()
                || ["$", "|", "ε"].contains(&bare)
                || text.contains(char::is_whitespace);
            let name = if is_confusing && *kind != AtomKind::Bracketed {
                format!("'{}'", text.escape_debug())
            } else {
                text.clone()
            };
            let kind = Kind::Token(Word::literal(bare.to_owned()), None);
            self.all.push(DraftSymbol { name, span: span.clone(), kind });
            SymbolId(self.all.len() - 1)
        })
    }
}
