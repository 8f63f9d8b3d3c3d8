//! `slr check`: the conflicts, the forks and a summary.

use std::io::{self, Write};

use serde_json::{Value, json};
use slr_core::{Case, Conflict, Explanation, Notation};

use crate::classify::Class;
use crate::construction::{Construction, abbreviation, describe};
use crate::diagnostic::{Diagnostic, Severity};
use crate::source::Source;
use crate::terminal::{Stream, Style, counted, listed};

pub(crate) fn text(
    construction: &Construction<'_>,
    classes: &[Class],
    source: &Source,
    out: &mut Stream,
) -> io::Result<()> {
    let (severity, style) = if construction.has_undeclared_conflicts() {
        (Severity::Error, Style::Bad)
    } else {
        (Severity::Note, Style::Good)
    };
    for explanation in construction.explanations() {
        construction.diagnostic(&explanation, severity).write(source, out)?;
    }
    let forks = construction.fork_explanations();
    for fork in &forks {
        construction.diagnostic(fork, Severity::Note).write(source, out)?;
    }
    let summary = out.paint(style, &construction.summary());
    writeln!(out, "{summary}")?;
    if !forks.is_empty() {
        let ambiguous = forks.iter().filter(|fork| fork.case == Case::Ambiguous).count();
        writeln!(out, "{}, {ambiguous} proved ambiguous", counted(forks.len(), "fork"))?;
    }
    remarks(construction).iter().try_for_each(|remark| writeln!(out, "{remark}"))?;
    if classes.is_empty() {
        return Ok(());
    }

    let row = |Class { name, obstacle, .. }: &Class| match obstacle {
        None => vec![name.clone(), out.paint(Style::Good, "yes")],
        Some(obstacle) => vec![name.clone(), out.paint(Style::Bad, "no"), obstacle.clone()],
    };
    let rows: Vec<_> = classes.iter().map(row).collect();
    writeln!(out)?;
    out.columns(&rows)?;
    let mut productions = construction.grammar.productions();
    if productions.any(|(_, it)| it.precedence.is_some() || it.prefer.is_some()) {
        writeln!(out, "Conflicts that the grammar's declarations settle are not counted.")?;
    }
    Ok(())
}

/// What else to know about the counts in the summary.
pub(crate) fn remarks(construction: &Construction<'_>) -> Vec<String> {
    let mut remarks = Vec::new();
    let is_yacc = construction.document.notation == Notation::Yacc;
    let reachable = construction.reachable_counts();
    if is_yacc && reachable != construction.counts() {
        remarks.push(format!(
            "Bison reports {}, as it leaves out states that precedence makes unreachable.",
            describe(reachable)
        ));
    }
    let declared = construction.document.declared;
    if let Some(declared) = declared.filter(|&it| it != construction.counts_to_declare()) {
        let tool = if is_yacc { "Bison" } else { "the macro" };
        let declared = describe(declared);
        remarks.push(format!("The file declares {declared}, and {tool} wants the exact number."));
    }
    remarks
}

/// The macro's warning for each `#[fork]` that can go.
pub(crate) fn needless_forks(construction: &Construction<'_>) -> Vec<Diagnostic> {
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

pub(crate) fn json(
    construction: &Construction<'_>,
    classes: &[Class],
    source: &Source,
    out: &mut Stream,
) -> io::Result<()> {
    let explanations = construction.explanations();
    let conflicts = construction.table.conflicts();
    let mut explained_by = vec![Vec::new(); conflicts.len()];
    for (number, explanation) in explanations.iter().enumerate() {
        explanation.conflicts.iter().for_each(|&at| explained_by[at].push(number));
    }
    let Construction { grammar, automaton, document, .. } = construction;
    let conflict = |(conflict, explained_by): (&Conflict, Vec<usize>)| {
        let items = conflict.items(grammar, automaton).into_iter().map(|item| item.text(grammar));
        json!({
            "kind": conflict.kind().to_string(),
            "state": conflict.state.index(),
            "token": grammar.name(conflict.lookahead),
            "reductions": conflict.reductions.iter().map(|id| id.index()).collect::<Value>(),
            "items": items.collect::<Value>(),
            "explanations": explained_by,
        })
    };
    let explanation = |explanation: &Explanation| {
        let span = document.written(explanation.host).span.as_ref();
        let (line, column) = span.map(|span| source.position(span.start)).unzip();
        json!({ "line": line, "column": column, "message": explanation.to_string() })
    };
    let fork = |fork: &Explanation| {
        let cells = fork.conflicts.iter().map(|&at| &construction.table.forks()[at]).map(|cell| {
            let moves: Value = cell.moves.iter().copied().map(abbreviation).collect();
            json!({ "state": cell.state.index(), "token": grammar.name(cell.lookahead), "moves": moves })
        });
        let mut object = explanation(fork);
        object["ambiguous"] = (fork.case == Case::Ambiguous).into();
        object["cells"] = cells.collect();
        object
    };
    let counts = construction.counts();
    let mut object = json!({
        "algorithm": automaton.algorithm().keyword(),
        "states": construction.states().len(),
        "shift_reduce": counts.shift_reduce,
        "reduce_reduce": counts.reduce_reduce,
        "conflicts": conflicts.iter().zip(explained_by).map(conflict).collect::<Value>(),
        "explanations": explanations.iter().map(explanation).collect::<Value>(),
    });
    if !construction.table.forks().is_empty() {
        object["forks"] = construction.fork_explanations().iter().map(fork).collect();
    }
    if !classes.is_empty() {
        object["classes"] = classes.iter().map(|it| (it.key, it.obstacle.is_none())).collect();
    }
    writeln!(out, "{object:#}")
}
