//! Reads regular expressions, with `regex-syntax`.

mod extensions;

use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Class, Hir, HirKind, Look};
use slr_runtime::__private::Boundary;

use super::Dialect;
use super::term::Term;
pub(super) use extensions::names_in;
use extensions::{FOLLOWED, NOT_FOLLOWED, underlined};

pub(super) fn parse(source: &str, dialect: &Dialect) -> Result<Term, String> {
    let (mut ast, uses_names) = extensions::parse(source, dialect)?;
    let translate = |ast: &_| {
        match TranslatorBuilder::new().utf8(!dialect.bytes).build().translate(source, ast) {
            Ok(hir) => convert(&hir),
            // The place may be in another pattern.
            Err(error) if uses_names => Err(error.kind().to_string()),
            Err(error) => Err(underlined(error.kind(), source, error.span())),
        }
    };
    let mut term = translate(&ast)?;
    if term.has_lazy() {
        extensions::keep_branches_apart(&mut ast, &mut 0);
        term = translate(&ast)?;
    }
    check_edges(&term, true, true)?;
    Ok(term)
}

fn convert(hir: &Hir) -> Result<Term, String> {
    let all = |parts: &[Hir]| parts.iter().map(convert).collect::<Result<Vec<_>, _>>();
    Ok(match hir.kind() {
        HirKind::Empty => Term::Sequence(Vec::new()),
        HirKind::Literal(bytes) => Term::literal(&bytes.0, false),
        HirKind::Class(Class::Unicode(class)) => {
            Term::Characters(class.iter().map(|range| (range.start(), range.end())).collect())
        }
        HirKind::Class(Class::Bytes(class)) => {
            Term::Bytes(class.iter().map(|range| (range.start(), range.end())).collect())
        }
        HirKind::Look(look) => Term::Anchor(anchor(*look)?),
        HirKind::Repetition(repeat) => Term::Repeat {
            inner: Box::new(convert(&repeat.sub)?),
            min: repeat.min,
            max: repeat.max,
            lazy: !repeat.greedy,
        },
        HirKind::Capture(group) => match group.name.as_deref() {
            Some(name @ (FOLLOWED | NOT_FOLLOWED)) => {
                let mut classes = Vec::new();
                add_classes(convert(&group.sub)?, &mut classes)?;
                Term::Lookahead { classes, is_negated: name == NOT_FOLLOWED }
            }
            _ => convert(&group.sub)?,
        },
        HirKind::Concat(parts) => Term::Sequence(all(parts)?),
        HirKind::Alternation(parts) => Term::Choice(all(parts)?),
    })
}

fn anchor(look: Look) -> Result<Boundary, String> {
    let (what, instead) = match look {
        Look::Start => return Ok(Boundary::StartOfInput),
        Look::StartLF => return Ok(Boundary::LineFeed),
        Look::StartCRLF => return Ok(Boundary::LoneCarriageReturn),
        Look::End | Look::EndLF | Look::EndCRLF => {
            ("`$`", r"`(?![^\r\n])` matches at the end of a line, and `(?![\s\S])` of the input")
        }
        _ => {
            ("a word boundary", r"the longest match wins anyway, and a branch may end in `(?!\w)`")
        }
    };
    Err(format!("a token cannot use {what}; {instead}"))
}

/// Takes apart what stands in a lookahead.
fn add_classes(term: Term, classes: &mut Vec<Term>) -> Result<(), String> {
    let parts = match term {
        Term::Characters(_) | Term::Bytes(_) => {
            classes.push(term);
            return Ok(());
        }
        Term::Choice(parts) => Some(parts),
        Term::Sequence(mut parts) => {
            parts.retain(|part| !is_nothing(part));
            Some(parts).filter(|parts| parts.len() == 1)
        }
        _ => None,
    };
    let parts = parts.ok_or(
        "a lookahead must match exactly one character; to look further, use `#[contextual]` or \
         `#[scan]`",
    )?;
    parts.into_iter().try_for_each(|part| add_classes(part, classes))
}

fn is_nothing(term: &Term) -> bool {
    matches!(term, Term::Sequence(parts) if parts.is_empty())
}

/// Sees that anchors only begin the pattern, and lookaheads only end it.
fn check_edges(term: &Term, is_first: bool, is_last: bool) -> Result<(), String> {
    match term {
        Term::Anchor(_) if !is_first => Err("`^` may only begin a branch of a pattern".to_owned()),
        Term::Lookahead { .. } if !is_last => {
            Err("a lookahead may only end a branch of a pattern".to_owned())
        }
        Term::Sequence(parts) => {
            let first =
                parts.iter().position(|it| !is_nothing(it) && !matches!(it, Term::Anchor(_)));
            let last = parts
                .iter()
                .rposition(|it| !is_nothing(it) && !matches!(it, Term::Lookahead { .. }));
            parts.iter().enumerate().try_for_each(|(at, part)| {
                let is_first = is_first && first.is_none_or(|first| at <= first);
                check_edges(part, is_first, is_last && last.is_none_or(|last| at >= last))
            })
        }
        Term::Choice(parts) => {
            parts.iter().try_for_each(|part| check_edges(part, is_first, is_last))
        }
        Term::Repeat { inner, max, .. } => {
            check_edges(inner, is_first && *max == Some(1), is_last && *max == Some(1))
        }
        _ => Ok(()),
    }
}
