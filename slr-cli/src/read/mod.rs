//! Reads a grammar file of any kind into one form.

mod bnf;
mod draft;
mod ebnf;
mod lalrpop;
mod markup;
mod rust;
mod spelling;
pub(crate) mod translated;
mod yacc;

use std::path::Path;

use clap::ValueEnum;
use slr_core::{Algorithm, ConflictCounts, Grammar, Notation, ProductionId, Terminal};

use crate::diagnostic::{Diagnostic, Severity};
use crate::source::{Source, Span};
use crate::vocabulary::Vocabulary;

/// A grammar, with what else its file says.
pub(crate) struct Document {
    pub(crate) notation: Notation,
    pub(crate) grammar: Grammar,
    /// The index in [`Grammar::starts`] of the rule that input is parsed as.
    pub(crate) start: usize,
    pub(crate) algorithm: Option<Algorithm>,
    /// What `%expect` or `#![conflicts]` allows.
    pub(crate) declared: Option<ConflictCounts>,
    pub(crate) vocabulary: Vocabulary,
    /// The names of the structs that the macro makes of the start rules.
    pub(crate) parsers: Vec<String>,
    /// For EBNF, the items of a `slr_grammar!` that it was read as.
    pub(crate) macro_items: Option<String>,
    /// Each `#[fork]`, and the productions that it may be in.
    pub(crate) forks: Vec<(Span, Vec<ProductionId>)>,
    /// By production.
    written: Vec<Written>,
}

/// What the file says of a production, beyond its symbols.
#[derive(Clone, Default)]
pub(crate) struct Written {
    /// `None` for one that the author did not write.
    pub(crate) span: Option<Span>,
    /// What yacc's `%prec` names.
    pub(crate) precedence_token: Option<Terminal>,
}

impl Document {
    pub(crate) fn written(&self, id: ProductionId) -> &Written {
        &self.written[id.index()]
    }

    /// The algorithm to use if the command line names none.
    pub(crate) fn default_algorithm(&self) -> Algorithm {
        let usual = if self.notation == Notation::Yacc { Algorithm::Lalr } else { Algorithm::Slr };
        self.algorithm.unwrap_or(usual)
    }
}

/// The kinds of file.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum FileKind {
    Rust,
    Yacc,
    Bnf,
    Ebnf,
    Lalrpop,
}

impl FileKind {
    pub(crate) fn of(path: &Path) -> Self {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        match &*extension {
            "rs" => Self::Rust,
            "y" | "yy" | "ypp" | "yxx" | "y++" | "yacc" => Self::Yacc,
            "ebnf" => Self::Ebnf,
            "lalrpop" => Self::Lalrpop,
            _ => Self::Bnf,
        }
    }
}

/// How a file is to be read.
#[derive(Clone, Copy, Default)]
pub(crate) struct Request<'a> {
    pub(crate) start: Option<&'a str>,
    /// The options of `#[cfg]` that are set, each as in `feature = "goto"`.
    pub(crate) options: &'a [String],
}

/// `None` if there is an error, which is then among the `diagnostics`.
pub(crate) fn read(
    source: &Source,
    kind: FileKind,
    request: Request<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Document> {
    let read = match kind {
        FileKind::Rust => rust::read,
        FileKind::Yacc => yacc::read,
        FileKind::Bnf => bnf::read,
        FileKind::Ebnf => ebnf::read,
        FileKind::Lalrpop => lalrpop::read,
    };
    let document = read(source, request, diagnostics).map_err(|error| diagnostics.push(error)).ok();
    let document = document.filter(|_| diagnostics.iter().all(|it| it.severity != Severity::Error));
    if document.is_none() && source.guessed_encoding {
        let message = "the file is not UTF-8, and was read as Windows-1252; that may be the cause";
        diagnostics.push(Diagnostic::note(None, message));
    }
    document
}
