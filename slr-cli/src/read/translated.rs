//! Reads a [`Translation`] with the macro's own code, and places its messages in the original.

use super::{Document, Request, rust};
use crate::diagnostic::Diagnostic;
use crate::source::Source;
use crate::translation::Translation;

/// Starts from the `pub` rule that `request` names, or else from the first.
pub(crate) fn read(
    translation: &Translation,
    source: &Source,
    request: Request<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Document, Diagnostic> {
    let tokens = translation.tokens(source)?;
    let ends = translation.ends();
    let span_of = |place: slr_syntax::Place| {
        let [first, last] = [place.start, place.end].map(|span| span.byte_range().start);
        match (ends.get(&first), ends.get(&last)) {
            (Some(&one), Some(&other)) => first..one.max(other),
            _ => 0..0,
        }
    };
    let (definition, note) = rust::define(tokens, request, &span_of);
    diagnostics.extend(note);
    let start = match request.start {
        Some(name) if !definition.has_errors() => {
            let found = definition.parsers.iter().position(|parser| parser.rule == name);
            let message = format!("there is no start rule `{name}`; `pub` makes a rule one");
            found.ok_or_else(|| Diagnostic::error(None, message))?
        }
        _ => 0,
    };
    Ok(rust::document(definition, start, &span_of, diagnostics))
}
