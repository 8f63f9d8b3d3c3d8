//! `slr items`: the item sets and their transitions.

use std::io::{self, Write};

use slr_core::{Algorithm, StateId};

use crate::construction::{Construction, abbreviation, token_names};
use crate::item_sets::ItemSets;
use crate::stream::{Stream, Style};

pub(crate) fn text(
    construction: &Construction<'_>,
    states: &[StateId],
    with_closure: bool,
    out: &mut Stream,
) -> io::Result<()> {
    let Construction { grammar, automaton, .. } = construction;
    let sets = ItemSets::new(construction);
    for &state in states {
        let number = state.index();
        out.heading(&format!("I{number}:"))?;
        for line in sets.lines(state, with_closure) {
            writeln!(out, "  {}{}", if line.in_kernel { "" } else { "  " }, line.text)?;
        }
        for (symbol, target) in construction.transitions(state) {
            writeln!(out, "  goto(I{number}, {}) = I{}", grammar.name(symbol), target.index())?;
        }
        let row = &automaton.state(state).row;
        if row.accepts {
            writeln!(out, "  accept on $")?;
        }
        for reduction in &row.reductions {
            let lookahead = match automaton.algorithm() {
                Algorithm::Lr0 => "any token".to_owned(),
                _ => token_names(grammar, &reduction.lookahead).join(" "),
            };
            writeln!(out, "  reduce by {} on {lookahead}", reduction.production.index())?;
        }
        for conflict in construction.conflicts_in(state) {
            let moves = construction.cell(state, conflict.lookahead).text(abbreviation);
            let label = out.paint(Style::Bad, &format!("{} conflict", conflict.kind()));
            writeln!(out, "  {label} on {}: {moves}", grammar.name(conflict.lookahead))?;
        }
        for fork in construction.table.forks_in(state) {
            let moves = construction.cell(state, fork.lookahead).text(abbreviation);
            let label = out.paint(Style::Doubtful, "fork");
            writeln!(out, "  {label} on {}: {moves}", grammar.name(fork.lookahead))?;
        }
        writeln!(out)?;
    }
    writeln!(out, "{}", construction.summary())
}
