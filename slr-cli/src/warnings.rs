//! What is wrong with a table, besides its conflicts.

use crate::construction::Construction;
use crate::diagnostic::Diagnostic;
use crate::prose::listed;

pub(crate) fn all(construction: &Construction<'_>) -> Vec<Diagnostic> {
    loops(construction).into_iter().chain(needless_forks(construction)).collect()
}

/// The macro's warning for each `#[fork]` that can go.
fn needless_forks(construction: &Construction<'_>) -> Vec<Diagnostic> {
    let Construction { grammar, automaton, table, document, .. } = construction;
    if document.forks.is_empty() {
        return Vec::new();
    }
    let needed = table.needed_forks(grammar, automaton);
    let needless =
        document.forks.iter().filter(|(_, all)| !all.iter().any(|id| needed.contains(id)));
    let message = "this `#[fork]` settles nothing, as the alternative is in no conflict; remove it";
    needless.map(|(span, _)| Diagnostic::warning(span.clone(), message)).collect()
}

/// A warning for each way in which the parser could reduce for ever. The macro refuses them all.
pub(crate) fn loops(construction: &Construction<'_>) -> Vec<Diagnostic> {
    let Construction { grammar, analysis, table, document, .. } = construction;
    let warning = |id, message| Diagnostic::warning(document.written(id).span.clone(), message);
    let cycles = analysis.cycles(grammar);
    if cycles.is_empty()
        && let Some(endless) = table.endless_reduction(grammar, analysis)
    {
        let cause = match table.fork(endless.state, endless.lookahead) {
            Some(_) => "in one reading of a fork",
            None => "as its conflicts are settled",
        };
        let message = format!(
            "{cause}, the parser would reduce this for ever before {}",
            grammar.name(endless.lookahead)
        );
        return vec![warning(endless.production, message)];
    }
    let warn = |cycle: Vec<_>| {
        let rule = grammar.name(grammar.production(cycle[0]).lhs);
        let steps = cycle.iter().map(|&id| format!("`{}`", grammar.production_text(id)));
        let message = format!(
            "`{rule}` can derive just itself, so the grammar is ambiguous\nIt does so by {}.",
            listed(steps, "and")
        );
        warning(cycle[0], message)
    };
    cycles.into_iter().map(warn).collect()
}
