//! `slr items --format dot`: the automaton for Graphviz.

use std::io::{self, Write};

use slr_core::StateId;

use crate::construction::Construction;
use crate::diagnostic::printable;
use crate::item_sets::ItemSets;
use crate::stream::Stream;

pub(crate) fn graph(
    construction: &Construction<'_>,
    states: &[StateId],
    with_closure: bool,
    out: &mut Stream,
) -> io::Result<()> {
    let sets = ItemSets::new(construction);
    writeln!(out, "digraph automaton {{\n  rankdir=LR;")?;
    writeln!(out, "  node [shape=box, fontname=monospace];\n  edge [fontname=monospace];")?;
    for &state in states {
        let number = state.index();
        let lines = sets.lines(state, with_closure);
        let items: String = lines.iter().map(|line| escaped(&line.text) + "\\l").collect();
        let accepts = construction.automaton.state(state).row.accepts;
        let border = if accepts { ", peripheries=2" } else { "" };
        let colour = match (construction.conflicts_in(state), construction.table.forks_in(state)) {
            ([], []) => "",
            ([], _) => ", color=blue",
            _ => ", color=red",
        };
        writeln!(out, "  I{number} [label=\"I{number}\\n{items}\"{border}{colour}];")?;
        for (symbol, target) in construction.transitions(state) {
            let label = escaped(construction.grammar.name(symbol));
            writeln!(out, "  I{number} -> I{} [label=\"{label}\"];", target.index())?;
        }
    }
    writeln!(out, "}}")
}

/// Graphviz reads both backslash escapes and HTML entities in a quoted label.
fn escaped(text: &str) -> String {
    printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
