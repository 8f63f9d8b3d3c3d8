//! Finds a `slr_grammar!` in a Rust file, and reads it with the macro's own code.

use std::collections::BTreeSet;

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use slr_core::{Grammar, Notation, Terminal};
use slr_syntax::{BuiltInLexer, Definition, Place, Token};

use super::{Document, Request, Written};
use crate::diagnostic::Diagnostic;
use crate::prose::listed;
use crate::source::{Source, Span};
use crate::vocabulary::{Patterns, Vocabulary, Word, Words};

struct Call {
    /// The macro's name.
    span: Span,
    line: usize,
    definition: Definition,
    /// What was assumed about `#[cfg]`.
    note: Option<Diagnostic>,
}

pub(super) fn read(
    source: &Source,
    request: Request<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Document, Diagnostic> {
    let (Call { definition, note, .. }, start) = choose(calls(source, request)?, request.start)?;
    diagnostics.extend(note);
    Ok(document(definition, start, &|place| span_of(place, source), diagnostics))
}

/// `start` is the index of a start rule, and `span_of` finds a place in the file.
pub(super) fn document(
    definition: Definition,
    start: usize,
    span_of: &dyn Fn(Place) -> Span,
    diagnostics: &mut Vec<Diagnostic>,
) -> Document {
    for slr_syntax::Diagnostic { severity, place, message, .. } in &definition.diagnostics {
        let span = span_of(*place);
        diagnostics.push(match severity {
            slr_syntax::Severity::Error => Diagnostic::error(span, message),
            slr_syntax::Severity::Warning => Diagnostic::warning(span, message),
        });
    }
    let Definition { options, parsers, grammar, places, tokens, lexer, forks, .. } = definition;
    let written = grammar.productions().map(|(_, production)| {
        let place = production.alternative.and_then(|alternative| places.get(alternative.index()));
        Written { span: place.map(|&place| span_of(place)), precedence_token: None }
    });
    let vocabulary = match lexer {
        Some(BuiltInLexer { lexer, rules, .. }) => {
            Vocabulary::Patterns(Box::new(Patterns::new(lexer, rules)))
        }
        None => Vocabulary::Words(words(&grammar, &tokens)),
    };
    Document {
        notation: Notation::Slr,
        start,
        algorithm: options.algorithm.1.map(|_| options.algorithm.0),
        declared: options.conflicts.map(|(counts, _)| counts),
        written: written.collect(),
        vocabulary,
        grammar,
        parsers: parsers.iter().map(|parser| parser.name.to_string()).collect(),
        macro_items: None,
        forks: forks.into_iter().map(|(place, all)| (span_of(place), all)).collect(),
    }
}

/// Every call of the macro, at any depth, under its own name or one that `use` gives it.
fn calls(source: &Source, request: Request<'_>) -> Result<Vec<Call>, Diagnostic> {
    let file: TokenStream = source.text.parse().map_err(|error: proc_macro2::LexError| {
        let message = "this is not Rust: a bracket, a quote or a comment does not match, or a \
            character is stray";
        Diagnostic::error(span_of(error.span().into(), source), message)
    })?;
    let mut names = BTreeSet::from(["slr_grammar".to_owned()]);
    let mut macros = Vec::new();
    let mut pending = vec![file];
    while let Some(stream) = pending.pop() {
        let trees: Vec<TokenTree> = stream.into_iter().collect();
        for at in 0..trees.len() {
            use TokenTree::{Group, Ident, Punct};
            match &trees[..=at] {
                [.., Ident(name), Ident(word), Ident(alias)]
                    if name == "slr_grammar" && word == "as" =>
                {
                    names.insert(alias.to_string());
                }
                [before @ .., Group(group)] => {
                    if let [.., Ident(name), Punct(mark)] = before
                        && mark.as_char() == '!'
                    {
                        macros.push((name.clone(), group.clone()));
                    }
                    pending.push(group.stream());
                }
                _ => {}
            }
        }
    }
    macros.retain(|(name, _)| names.contains(&name.to_string()));
    macros.sort_by_cached_key(|(name, _)| name.span().byte_range().start);
    // A call within another is part of that grammar's actions.
    let mut end = 0;
    macros.retain(|(_, body)| {
        let span = body.span().byte_range();
        let is_outermost = span.start >= end;
        end = end.max(span.end);
        is_outermost
    });
    let span_of = |place| span_of(place, source);
    let call = |(name, body): (Ident, Group)| {
        let (definition, note) = define(body.stream(), request, &span_of);
        Call { span: span_of(name.span().into()), line: name.span().start().line, definition, note }
    };
    Ok(macros.into_iter().map(call).collect())
}

/// Reads a grammar. The note is there if its `#[cfg]`s ask for options that `request` does not set.
pub(super) fn define(
    grammar: TokenStream,
    request: Request<'_>,
    span_of: &dyn Fn(Place) -> Span,
) -> (Definition, Option<Diagnostic>) {
    let (mut options, mut first) = (BTreeSet::new(), None);
    let holds = &mut |predicate: &TokenStream| {
        slr_syntax::cfg_holds(predicate, &mut |option| {
            if request.options.iter().any(|set| set == option) {
                return true;
            }
            first = first.or_else(|| predicate.clone().into_iter().next().map(|tree| tree.span()));
            options.insert(format!("`{option}`"));
            false
        })
    };
    let definition = slr_syntax::parse(grammar, |span| span.start().line, holds).define();
    let note = first.map(|span| {
        let message = format!(
            "the grammar is read as it is built without {}\nTo set one, pass it to `--cfg`.",
            listed(options, "or")
        );
        Diagnostic::note(span_of(span.into()), message)
    });
    (definition, note)
}

/// The call that `wanted` picks, and the index of that start rule. It is a rule's name or its
/// parser's, with `:LINE` after it if two grammars share the name.
fn choose(mut calls: Vec<Call>, wanted: Option<&str>) -> Result<(Call, usize), Diagnostic> {
    let Some(first) = calls.first().map(|call| call.span.clone()) else {
        return Err(Diagnostic::error(None, "there is no `slr_grammar!` in this file"));
    };
    let starts = calls.iter().enumerate().flat_map(|(at, call)| {
        call.definition.parsers.iter().enumerate().map(move |(start, parser)| (at, start, parser))
    });
    let starts: Vec<_> = starts.collect();
    let qualified = |at: usize, rule: &str| format!("{rule}:{}", calls[at].line);
    let mut chosen = starts.iter().filter(|(at, _, parser)| {
        wanted.is_some_and(|it| {
            parser.rule == it || parser.name == it || qualified(*at, &parser.rule) == it
        })
    });
    let problem = match (wanted, chosen.next(), chosen.next()) {
        (_, Some(&(at, start, _)), None) => return Ok((calls.swap_remove(at), start)),
        _ if starts.is_empty() || wanted.is_none() && calls.len() == 1 => {
            return Ok((calls.swap_remove(0), 0));
        }
        (None, ..) => format!("this file has {} grammars", calls.len()),
        (Some(wanted), None, _) => {
            format!("no grammar here has the start rule `{wanted}`; `pub` makes a rule one")
        }
        (Some(wanted), Some(_), _) => {
            format!("several grammars here have the start rule `{wanted}`")
        }
    };
    let choices = starts.iter().map(|(at, _, parser)| {
        let is_shared = starts.iter().any(|other| other.0 != *at && other.2.rule == parser.rule);
        format!(
            "`--start {}`",
            if is_shared { qualified(*at, &parser.rule) } else { parser.rule.clone() }
        )
    });
    Err(Diagnostic::error(first, format!("{problem}\nChoose with {}.", listed(choices, "or"))))
}

fn span_of(place: Place, source: &Source) -> Span {
    let (start, end) = (place.start.byte_range().start, place.end.byte_range().end);
    Some(start..end.max(start))
        .filter(|span| source.text.get(span.clone()).is_some())
        .unwrap_or(0..0)
}

/// With `type Token` there is no text to go by, so tokens are written as the grammar names them.
fn words(grammar: &Grammar, tokens: &[Token]) -> Words {
    let word = |Token { name, .. }: &Token| match serde_json::from_str(name) {
        // JSON's strings are Rust's, but for rare escapes. Those keep their quotes.
        Ok(text) => Word::literal(text),
        Err(_) => Word::named(name.clone()),
    };
    let is_written = |&terminal: &Terminal| {
        terminal != Terminal::END && Some(terminal) != grammar.error_terminal()
    };
    let words = grammar.terminals().zip(tokens).filter(|(terminal, _)| is_written(terminal));
    Words::new(grammar, words.map(|(terminal, token)| (terminal, word(token))).collect())
}
