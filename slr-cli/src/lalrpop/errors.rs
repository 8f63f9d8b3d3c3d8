//! Takes `lalrpop_util`'s error types out of the Rust in a grammar.
//!
//! Mostly `ParseError::User { error }` can become `error`, and `ErrorRecovery` can become
//! `slr::Recovered`. Code that builds or takes apart more than that gets stand-ins for the two.

use super::ast::{File, SymbolKind};
use super::code::{self, Token, is_at, partner};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

pub(super) const STAND_INS: &str = "\
/// Stands in for `lalrpop_util::ParseError`.
#[derive(Clone, Debug)]
#[allow(dead_code)]
pub enum ParseError<E> {
    /// The syntax error that a `!` recovered from.
    Syntax(slr::Recovered),
    /// The error of an action.
    User {
        /// What the action made.
        error: E,
    },
}

impl<E> From<E> for ParseError<E> {
    fn from(error: E) -> Self {
        Self::User { error }
    }
}

impl<E: core::fmt::Display> core::fmt::Display for ParseError<E> {
    fn fmt(&self, out: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        match self {
            Self::Syntax(recovered) => write!(out, \"{}\", recovered.error()),
            Self::User { error } => write!(out, \"{error}\"),
        }
    }
}

/// Stands in for `lalrpop_util::ErrorRecovery`.
#[derive(Clone, Debug)]
#[allow(dead_code)]
pub struct ErrorRecovery<E> {
    /// What was wrong.
    pub error: ParseError<E>,
    /// Where the text that was given up lies, as one range, if there is any.
    pub dropped_tokens: Vec<core::ops::Range<usize>>,
}
";

const NAMES: [&str; 2] = ["ParseError", "ErrorRecovery"];

/// The variants of `ParseError` that the stand-in lacks.
const SYNTAX_VARIANTS: [&str; 5] =
    ["ExtraToken", "InvalidToken", "UnrecognizedEOF", "UnrecognizedEof", "UnrecognizedToken"];

pub(super) struct Errors {
    pub(super) has_stand_ins: bool,
    /// What a fallible action fails with.
    pub(super) of_actions: String,
    /// The type of `!`.
    pub(super) recovered: String,
}

pub(super) fn rewrite(file: &mut File, caveats: &mut Vec<Diagnostic>) -> Errors {
    let known = ["use", "lalrpop_util", "lexer", "Token", "self", NAMES[0], NAMES[1]];
    let imported: Vec<&str> = NAMES
        .into_iter()
        .filter(|name| {
            file.preamble.iter().any(|line| {
                code::mentions(&line.text, "lalrpop_util")
                    && (code::mentions(&line.text, name) || line.text.ends_with("util::*;"))
            })
        })
        .collect();
    // A `use` of nothing but what is replaced here goes, and its comments stay.
    for line in &mut file.preamble {
        let has_only_known = words(&line.text).iter().all(|it| known.contains(it));
        if has_only_known
            && words(&line.text).contains(&"lalrpop_util")
            && !line.text.contains("Error::*")
        {
            line.text.clear();
        }
    }

    let light = Rewriter { imported: &imported, has_stand_ins: false };
    let reads_recovery = file.alternatives().any(|alternative| {
        let tokens = code::tokens(alternative.code());
        let has_error =
            alternative.parts.iter().any(|part| matches!(part.symbol.kind, SymbolKind::Error));
        let reads = |field| {
            (0..tokens.len())
                .any(|at| is_at(&tokens, at, &[".", field]) && !is_at(&tokens, at + 2, &["("]))
        };
        reads("dropped_tokens") || has_error && reads("error")
    });
    let has_stand_ins =
        reads_recovery || rust_in(file).any(|(text, _)| light.rewritten(text).is_none());
    let rewriter = Rewriter { has_stand_ins, ..light };
    for (text, span) in rust_in(file) {
        *text = rewriter.rewritten(text).unwrap_or_default();
        caveats.extend(
            leftover(text, has_stand_ins).map(|message| Diagnostic::warning(span, message)),
        );
    }
    for line in &file.preamble {
        caveats.extend(
            leftover(&line.text, false)
                .map(|message| Diagnostic::warning(line.span.clone(), message)),
        );
    }

    let own = file.error_type.as_deref().unwrap_or("&'static str");
    if !has_stand_ins {
        return Errors {
            has_stand_ins,
            of_actions: own.to_owned(),
            recovered: "slr::Recovered".to_owned(),
        };
    }
    let message = "the module has its own `ParseError<E>` and `ErrorRecovery<E>`, as the \
        actions need them\n\
        A syntax error is `ParseError::Syntax`. A caller takes both types from the module.";
    caveats.push(Diagnostic::note(file.header.span.clone(), message));
    Errors {
        has_stand_ins,
        of_actions: format!("ParseError<{own}>"),
        recovered: format!("ErrorRecovery<{own}>"),
    }
}

fn words(text: &str) -> Vec<&str> {
    let tokens = code::tokens(text).into_iter();
    tokens.filter(|it| it.kind == code::Kind::Word).map(|it| it.text).collect()
}

/// The types and the actions, each with a place for messages.
fn rust_in(file: &mut File) -> impl Iterator<Item = (&mut String, Span)> {
    let (span, parameters) =
        (&file.header.span, file.header.parameters.iter_mut().map(|it| &mut it.1));
    let header = parameters.chain([&mut file.header.bounds]).map(move |text| (text, span.clone()));
    header.chain(file.rules.iter_mut().flat_map(|rule| {
        let actions = rule
            .alternatives
            .iter_mut()
            .filter_map(|it| Some((&mut it.action.as_mut()?.code, it.span.clone())));
        rule.ty.as_mut().map(|ty| (ty, rule.span.clone())).into_iter().chain(actions)
    }))
}

/// A warning if rewritten `text` still depends on LALRPOP.
fn leftover(text: &str, has_stand_ins: bool) -> Option<&'static str> {
    let tokens = code::tokens(text);
    let has = |texts: &[&str]| (0..tokens.len()).any(|at| is_at(&tokens, at, texts));
    if has(&["lalrpop_util"]) {
        Some(
            "this still needs the crate `lalrpop_util`\n\
             An action now fails with the grammar's error type, and `!` is a `slr::Recovered`.",
        )
    } else if has_stand_ins && SYNTAX_VARIANTS.iter().any(|it| has(&["ParseError", ":", ":", it])) {
        Some(
            "this names one of LALRPOP's kinds of syntax error, and will not compile\n\
             Make a `User`, or match `Syntax(it)` and ask `it.error().kind()`.",
        )
    } else if has(&[".", "dropped_tokens"]) {
        Some(
            "`dropped_tokens` does not have the tokens here\n\
             It has one range, which covers the text that was given up. Read the input there.",
        )
    } else {
        None
    }
}

#[derive(Clone, Copy)]
struct Rewriter<'a> {
    /// Those of [`NAMES`] that a `use` line takes from `lalrpop_util`. Others are the author's own.
    imported: &'a [&'a str],
    has_stand_ins: bool,
}

impl Rewriter<'_> {
    /// `None` if it needs the stand-ins, and there are none.
    fn rewritten(&self, text: &str) -> Option<String> {
        let tokens = code::tokens(text);
        let (mut result, mut done, mut at) = (String::new(), 0, 0);
        while at < tokens.len() {
            let prefix = [&[":", ":", "lalrpop_util", ":", ":"][..], &["lalrpop_util", ":", ":"]]
                .into_iter()
                .find(|it| is_at(&tokens, at, it));
            let name = at + prefix.map_or(0, <[_]>::len);
            let is_in_path = at >= 2 && is_at(&tokens, at - 2, &[":", ":"]);
            let ours = if prefix.is_some() {
                &NAMES[..]
            } else if is_in_path {
                &[]
            } else {
                self.imported
            };
            if tokens.get(name).is_some_and(|it| ours.contains(&it.text)) {
                let (last, new) = self.replacement(text, &tokens, name)?;
                result.extend([&text[done..tokens[at].span.start], &new]);
                (done, at) = (tokens[last].span.end, last);
            }
            at += 1;
        }
        let result = result + &text[done..];
        Some(if done == 0 {
            result
        } else {
            result.replace(".map_err(|error| error)", "").replace(".map_err(|e| e)", "")
        })
    }

    /// The last token of what begins with the name at `at`, and what to put in its place.
    fn replacement(&self, text: &str, tokens: &[Token<'_>], at: usize) -> Option<(usize, String)> {
        let (name, between) = (tokens[at].text, |from: usize, to: usize| {
            text[tokens[from].span.end..tokens[to].span.start].trim()
        });
        match (last_argument(tokens, at + 1), self.has_stand_ins) {
            (Some((comma, close)), true) => {
                Some((close, format!("{name}<{}>", between(comma, close))))
            }
            (None, true) => Some((at, name.to_owned())),
            (Some((_, close)), false) => {
                (name == "ErrorRecovery").then(|| (close, "slr::Recovered".to_owned()))
            }
            (None, false) => {
                let close = is_at(tokens, at + 1, &[":", ":", "User", "{", "error"])
                    .then(|| partner(tokens, at + 4))??;
                let last = close - usize::from(tokens[close - 1].text == ",") - 1;
                let value = &text[tokens[if last > at + 6 { at + 7 } else { at + 5 }].span.start
                    ..tokens[last].span.end];
                let is_operand = tokens.get(close + 1).is_some_and(|it| it.text == ".");
                Some((close, if is_operand { format!("({value})") } else { value.to_owned() }))
            }
        }
    }
}

/// The marks around the last of the type arguments that open at `open`.
fn last_argument(tokens: &[Token<'_>], open: usize) -> Option<(usize, usize)> {
    // The macro takes no longer type, and a bound keeps a run of `<`s linear.
    const MAX_TOKENS: usize = 1_000;
    tokens.get(open).filter(|it| it.text == "<")?;
    let (mut depth, mut comma) = (0, open);
    for (at, token) in tokens.iter().enumerate().skip(open).take(MAX_TOKENS) {
        depth += token.nesting() + isize::from(token.text == "<")
            - isize::from(token.text == ">" && tokens[at - 1].text != "-");
        match token.text {
            _ if depth <= 0 => return Some((comma, at)),
            "," if depth == 1 && !is_at(tokens, at + 1, &[">"]) => comma = at,
            _ => {}
        }
    }
    None
}
