//! Reads a LALRPOP grammar as the macro would read its import.

use slr_core::Algorithm;

use super::{Document, Request, translated};
use crate::diagnostic::{Diagnostic, Severity};
use crate::lalrpop::translate;
use crate::source::Source;

pub(super) fn read(
    source: &Source,
    request: Request<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Document, Diagnostic> {
    let module = translate(source)?;
    let renamed = module.starts.iter().find(|(old, _)| Some(&**old) == request.start);
    let request = Request { start: renamed.map(|(_, new)| &**new).or(request.start), ..request };
    let document = translated::read(&module.items, source, request, diagnostics);
    // The macro's warnings are of what is unused, which LALRPOP allows.
    diagnostics.retain(|it| it.severity != Severity::Warning);
    let algorithm = if module.is_lalr { Algorithm::Lalr } else { Algorithm::Ielr };
    Ok(Document { algorithm: Some(algorithm), ..document? })
}
