//! The DFA's first states as code. There each state has branches of its own, which the processor
//! predicts far better than the one branch that all rows of a table share.
//!
//! The code is only a head start. It leaves to the tables the end of the text, any state that it
//! has no room for, and any way back to an earlier state. So it needs no jump but `break`:
//!
//! ```text
//! 'b: { 'a: { match state { A => break 'a, B => break 'b, _ => return } }  code of A }  code of B
//! ```

use std::collections::HashMap;

use proc_macro2::{Punct, Spacing, TokenStream};
use quote::quote;
use slr_core::__private::grouped;
use slr_runtime::__private::{Cells, LexerTables, Matrix};

use crate::names::{number, numbered};

/// More would slow builds for little gain: few tokens get that far.
const MOST_STATES: usize = 48;

/// The method `Lexicon::head_start`.
pub(crate) fn emit(tables: &LexerTables<'_>) -> TokenStream {
    let Matrix::Dense { cells: first_cells, .. } = tables.first else { return quote!() };
    let mut entries = Vec::new();
    for cell in (0..first_cells.len()).map(|at| first_cells.get(at)) {
        if cell < tables.cells.rows && !entries.contains(&cell) {
            entries.push(cell);
        }
    }
    entries.truncate(MOST_STATES);
    let rows = nearest_rows(tables, &entries);
    let mut order = Vec::new();
    for &entry in &entries {
        visit(&rows, entry, &mut Vec::new(), &mut order);
    }

    let (numbers, labels) = (entries.iter().copied().map(number), entries.iter().map(label));
    let mut code =
        quote!(match __cell { #(#numbers => break #labels,)* _ => return (__cell, __end) });
    while let Some(state) = order.pop() {
        let (label, own) = (label(&state), state_code(tables.cells, state, &rows[&state], &order));
        code = quote!(#label: { #code } #own);
    }
    quote! {
        #[inline(always)]
        #[allow(unused_mut, clippy::all, clippy::pedantic, clippy::nursery)]
        fn head_start(&self, __cell: __slr::usize, __bytes: &[__slr::u8], mut __end: __slr::usize) -> (__slr::usize, __slr::usize) {
            #code
        }
    }
}

/// Each cell in order, with the columns that have it.
type Row = Vec<(usize, Vec<usize>)>;

/// The rows of the states that are fewest steps from `entries`, by state.
fn nearest_rows(tables: &LexerTables<'_>, entries: &[usize]) -> HashMap<usize, Row> {
    let last_column = (0..256).map(|byte| tables.columns.get(byte)).max().unwrap_or(0);
    let (mut states, mut rows) = (entries.to_vec(), HashMap::new());
    while let Some(&state) = states.get(rows.len()).filter(|_| rows.len() < MOST_STATES) {
        let columns = LexerTables::END_COLUMN + 1..=last_column;
        let row = grouped(columns.map(|column| (tables.next.get(state, column), column)).collect());
        for &(target, _) in row.iter().filter(|(cell, _)| *cell < tables.cells.rows) {
            states.extend((!states.contains(&target)).then_some(target));
        }
        rows.insert(state, row);
    }
    rows
}

/// Adds `state` to `order` after all that it leads to, but for those on the `path` to it.
fn visit(rows: &HashMap<usize, Row>, state: usize, path: &mut Vec<usize>, order: &mut Vec<usize>) {
    let is_new = !path.contains(&state) && !order.contains(&state);
    let Some(row) = rows.get(&state).filter(|_| is_new) else { return };
    path.push(state);
    row.iter().for_each(|&(target, _)| visit(rows, target, path, order));
    order.extend(path.pop());
}

/// The code of `state`, which can jump to that of the `later` ones.
fn state_code(
    Cells { rows, findings }: Cells,
    state: usize,
    row: &Row,
    later: &[usize],
) -> TokenStream {
    let commonest = row.iter().max_by_key(|(_, columns)| columns.len()).map(|&(cell, _)| cell);
    let step = |cell: usize| {
        let (label, own) = (label(&cell), number(cell));
        if cell == state {
            quote!(__end += 1)
        } else if later.contains(&cell) {
            quote!({ __end += 1; break #label })
        } else if cell < rows + findings {
            quote!(return (#own, __end + 1))
        } else {
            let found = number(cell - findings);
            quote!(return (#found, __end))
        }
    };
    let arms =
        row.iter().filter(|(cell, _)| Some(*cell) != commonest).map(|&(cell, ref columns)| {
            let (columns, step) = (columns.iter().copied().map(number), step(cell));
            quote!(#(#columns)|* => #step,)
        });
    let (own, otherwise) = (number(state), commonest.map(step));
    let pass = row
        .iter()
        .any(|&(cell, _)| cell == state)
        .then(|| quote!(__end = __slr::LexerTables::pass_loop(__SLR_LEXER, #own, __bytes, __end);));
    quote! {
        #pass
        loop {
            if __end >= <[__slr::u8]>::len(__bytes) { return (#own, __end); }
            match __slr::Array::get(&__SLR_LEXER.columns, __bytes[__end] as __slr::usize) { #(#arms)* _ => #otherwise }
        }
    }
}

fn label(state: &usize) -> TokenStream {
    let (mark, name) = (Punct::new('\'', Spacing::Joint), numbered("__state_", *state));
    quote!(#mark #name)
}
