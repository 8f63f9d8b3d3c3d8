//! `slr table`: ACTION and GOTO.

use std::collections::BTreeMap;
use std::io::{self, Write};

use slr_core::{StateId, Terminal};

use crate::construction::{Construction, abbreviation, action_columns, rules};
use crate::stream::{Stream, Style, width};

/// A wider table is nearly all blanks, and fits no screen.
const MAX_GRID_COLUMNS: usize = 40;

pub(crate) fn text(construction: &Construction<'_>, out: &mut Stream) -> io::Result<()> {
    let grammar = construction.grammar;
    for (id, _) in grammar.productions() {
        writeln!(out, "({}) {}", id.index(), grammar.production_text(id))?;
    }
    writeln!(out)?;
    let terminals = action_columns(grammar);
    if terminals.len() + rules(grammar).count() <= MAX_GRID_COLUMNS {
        grid(construction, &terminals, out)?;
    } else {
        construction.states().try_for_each(|state| list(construction, state, &terminals, out))?;
    }
    writeln!(out, "{}", construction.summary())
}

fn cell(
    construction: &Construction<'_>,
    state: StateId,
    lookahead: Terminal,
    out: &Stream,
) -> String {
    let cell = construction.cell(state, lookahead);
    let text = cell.text(abbreviation);
    match (cell.tried.len(), cell.lost.len()) {
        (_, 1..) => out.paint(Style::Bad, &text),
        (2.., 0) => out.paint(Style::Doubtful, &text),
        _ => text,
    }
}

fn grid(
    construction: &Construction<'_>,
    terminals: &[Terminal],
    out: &mut Stream,
) -> io::Result<()> {
    let Construction { grammar, table, .. } = construction;
    let row = |first: String, actions: Vec<String>, gotos: Vec<String>| {
        [vec![first, "|".to_owned()], actions, vec!["|".to_owned()], gotos].concat()
    };
    let mut rows = vec![row(
        "State".to_owned(),
        terminals.iter().map(|&terminal| grammar.name(terminal).to_owned()).collect(),
        rules(grammar).map(|rule| grammar.name(rule).to_owned()).collect(),
    )];
    for state in construction.states() {
        let goto =
            |rule| table.goto(state, rule).map_or(String::new(), |to| to.index().to_string());
        let actions = terminals.iter().map(|&terminal| cell(construction, state, terminal, out));
        rows.push(row(
            state.index().to_string(),
            actions.collect(),
            rules(grammar).map(goto).collect(),
        ));
    }
    let column_width =
        |column: usize| rows.iter().map(|row| width(&row[column]) + 2).max().unwrap_or(0);
    let actions_width: usize = (2..terminals.len() + 3).map(column_width).sum();
    let gap = " ".repeat(actions_width.saturating_sub("ACTION".len()));
    out.heading(&format!("{:10}ACTION{gap}GOTO", ""))?;
    out.columns(&rows)?;
    writeln!(out)
}

/// One row, as its cells that are not blank. Cells that hold the same share a line.
fn list(
    construction: &Construction<'_>,
    state: StateId,
    terminals: &[Terminal],
    out: &mut Stream,
) -> io::Result<()> {
    let Construction { grammar, table, .. } = construction;
    let mut rows: Vec<Vec<String>> = Vec::new();
    let mut row_of = BTreeMap::new();
    for &terminal in terminals {
        let cell = cell(construction, state, terminal, out);
        if !cell.is_empty() {
            let at = *row_of.entry(cell).or_insert_with_key(|cell| {
                rows.push(vec![String::new(), cell.clone(), "on".to_owned()]);
                rows.len() - 1
            });
            rows[at][2].extend([" ", grammar.name(terminal)]);
        }
    }
    for &(rule, target) in &table.rows()[state.index()].gotos {
        let on = format!("on {}", grammar.name(rule));
        rows.push(vec![String::new(), format!("goto {}", target.index()), on]);
    }
    out.heading(&format!("State {}", state.index()))?;
    out.columns(&rows)?;
    writeln!(out)
}
