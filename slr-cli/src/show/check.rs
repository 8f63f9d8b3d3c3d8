//! `slr check`: the conflicts, the forks and a summary.

use std::io::{self, Write};

use serde_json::{Value, json};
use slr_core::{Case, Conflict, Explanation, Notation};

use crate::classify::Class;
use crate::construction::{Construction, abbreviation, conflicts_text};
use crate::diagnostic::Severity;
use crate::prose::counted;
use crate::source::Source;
use crate::stream::{Stream, Style};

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
    count_remarks(construction).iter().try_for_each(|remark| writeln!(out, "{remark}"))?;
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
pub(crate) fn count_remarks(construction: &Construction<'_>) -> Vec<String> {
    let mut remarks = Vec::new();
    let is_yacc = construction.document.notation == Notation::Yacc;
    let reachable = construction.reachable_counts();
    if is_yacc && reachable != construction.counts() {
        remarks.push(format!(
            "Bison reports {}, as it leaves out states that precedence makes unreachable.",
            conflicts_text(reachable)
        ));
    }
    let declared = construction.document.declared;
    if let Some(declared) = declared.filter(|&it| it != construction.counts_to_declare()) {
        let tool = if is_yacc { "Bison" } else { "the macro" };
        let declared = conflicts_text(declared);
        remarks.push(format!("The file declares {declared}, and {tool} wants the exact number."));
    }
    remarks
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
