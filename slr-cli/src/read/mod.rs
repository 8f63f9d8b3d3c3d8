//! Reads a grammar file of any of the three kinds into one form.

mod bnf;
mod draft;
mod rust;
mod yacc;

use std::path::Path;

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

pub(crate) fn notation_of(path: &Path) -> Notation {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    match &*extension {
        "rs" => Notation::Slr,
        "y" | "yy" | "ypp" | "yxx" | "y++" | "yacc" => Notation::Yacc,
        _ => Notation::Bnf,
    }
}

/// Reads `source`, starting from the rule `start` if there is one. With `None` comes an error.
pub(crate) fn read(
    source: &Source,
    notation: Notation,
    start: Option<&str>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Document> {
    let read = match notation {
        Notation::Slr => rust::read,
        Notation::Yacc => yacc::read,
        _ => bnf::read,
    };
    let document = read(source, start, diagnostics).map_err(|error| diagnostics.push(error)).ok();
    let document = document.filter(|_| diagnostics.iter().all(|it| it.severity != Severity::Error));
    if document.is_none() && source.guessed_encoding {
        let message = "the file is not UTF-8, and was read as Windows-1252; that may be the cause";
        diagnostics.push(Diagnostic::note(None, message));
    }
    document
}
