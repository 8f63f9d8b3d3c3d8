//! The table in the form that the driver reads.

use slr_runtime::__private::{Encoding, Move, Tables};

use super::bypass::bypass_units;
use super::compact::CompactRow;
use super::{Action, Table};
use crate::packing::{Numbers, PackedMatrix, SparseRow};
use crate::{Analysis, Grammar, Origin, Symbol};

/// How far a packed table may depart from the textbook's. It always accepts the same inputs, and
/// finds an error at the same token.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Tuning<'a> {
    /// The same states and the same moves.
    Textbook,
    /// Default reductions, and no row for a state that can only reduce.
    Compact,
    /// That, and no reduction by unit productions that are marked here, by production, as idle.
    Fast(&'a [bool]),
}

/// ACTION and GOTO, optimised and packed for the driver.
#[derive(Clone, Debug)]
pub struct PackedTable {
    encoding: Encoding,
    action: PackedMatrix,
    goto: PackedMatrix,
    lengths: Numbers,
    left_sides: Numbers,
    symbols: Vec<Option<Symbol>>,
}

impl PackedTable {
    /// Optimises and packs `table`.
    pub fn new(grammar: &Grammar, analysis: &Analysis, table: &Table, tuning: Tuning<'_>) -> Self {
        let textbook = matches!(tuning, Tuning::Textbook);
        // Where empty phrases could pile up, a default reduction might do so for ever.
        let use_defaults = !textbook && !table.can_pile_up_empty_phrases(analysis).contains(&true);
        let mut rows = table.compact_rows(use_defaults);
        if let Tuning::Fast(idle) = tuning {
            bypass_units(grammar, &mut rows, idle);
        }

        let Numbering { encoding, numbers, kept } = Numbering::new(grammar, &rows, textbook);
        let actions: Vec<_> =
            kept.iter().map(|&(state, _)| action_row(&rows[state], encoding, &numbers)).collect();
        let mut gotos = vec![Vec::new(); grammar.nonterminals.len()];
        for (column, &(state, _)) in (0..).zip(&kept) {
            for &(nonterminal, target) in &rows[state].gotos {
                gotos[nonterminal.index()].push((column, numbers[target.index()]));
            }
        }
        let gotos: Vec<_> = gotos.into_iter().map(goto_row).collect();
        Self {
            encoding,
            action: PackedMatrix::new(&actions, grammar.terminals.len() + 1),
            goto: PackedMatrix::new(&gotos, kept.len()),
            lengths: grammar.productions.iter().map(|production| production.rhs.len()).collect(),
            left_sides: grammar
                .productions
                .iter()
                .map(|production| production.lhs.index())
                .collect(),
            symbols: kept.into_iter().map(|(_, symbol)| symbol).collect(),
        }
    }

    /// For each row, a symbol that leads to it; none for a start state. Where several do, they
    /// differ only by idle unit productions.
    pub fn symbols(&self) -> &[Option<Symbol>] {
        &self.symbols
    }

    /// The bytes that ACTION and GOTO take in a binary.
    pub fn size(&self) -> usize {
        self.action.size() + self.goto.size()
    }

    #[doc(hidden)]
    pub fn view(&self) -> Tables<'_> {
        Tables {
            encoding: self.encoding,
            action: self.action.view(),
            goto: self.goto.view(),
            lengths: self.lengths.view(),
            left_sides: self.left_sides.view(),
        }
    }
}

/// Drops the states that nothing leads to, fuses those that can only reduce, and numbers the rest.
struct Numbering {
    encoding: Encoding,
    /// By old state: its new number.
    numbers: Vec<u32>,
    /// By row: the old state, and a symbol that leads to it.
    kept: Vec<(usize, Option<Symbol>)>,
}

impl Numbering {
    fn new(grammar: &Grammar, rows: &[CompactRow], keep_all: bool) -> Self {
        let mut entered_by: Box<[Option<Symbol>]> = vec![None; rows.len()].into();
        let mut pending: Vec<_> = (0..grammar.starts.len()).collect();
        while let Some(state) = pending.pop() {
            rows[state].each_transition(|symbol, target| {
                if let slot @ None = &mut entered_by[target.index()] {
                    *slot = Some(symbol);
                    pending.push(target.index());
                }
            });
        }

        // An empty reduction needs its state's gotos. A tail must not be reduced before the
        // lookahead is known to be good, or recovery could find it on the stack.
        let fused = |row: &CompactRow| match row.only_action() {
            Some(Action::Reduce(id)) => {
                let production = grammar.production(id);
                let is_tail = grammar.origin(production.lhs) == Origin::Tail;
                (!production.rhs.is_empty() && !is_tail).then_some(id.index())
            }
            _ => None,
        };
        let is_live =
            |state: usize| keep_all || state < grammar.starts.len() || entered_by[state].is_some();
        let kept: Vec<_> = (0..rows.len())
            .filter(|&state| is_live(state) && fused(&rows[state]).is_none())
            .map(|state| (state, entered_by[state]))
            .collect();
        let encoding = Encoding { rows: kept.len(), productions: grammar.productions.len() };
        let as_fused = |row| fused(row).map_or(0, |id| encoding.fused_state(id) as u32);
        let mut numbers: Vec<_> = rows.iter().map(as_fused).collect();
        for (number, &(state, _)) in (0..).zip(&kept) {
            numbers[state] = number;
        }
        Self { encoding, numbers, kept }
    }
}

fn action_row(row: &CompactRow, encoding: Encoding, numbers: &[u32]) -> SparseRow {
    let encode = |action| {
        encoding.encode(match action {
            Action::Shift(state) => Move::Shift(numbers[state.index()] as usize),
            Action::Reduce(production) => Move::Reduce(production.index()),
            Action::Accept => Move::Accept,
            Action::Error => Move::Reject,
        }) as u32
    };
    let mut cells = Vec::with_capacity(row.shifts.len() + row.others.len());
    for &(terminal, target) in &row.shifts {
        cells.push((terminal.0, numbers[target.index()]));
    }
    if !row.others.is_empty() {
        cells.extend(row.others.iter().map(|&(terminal, action)| (terminal.0, encode(action))));
        cells.sort_by_key(|cell| cell.0);
    }
    SparseRow { cells, default: encode(row.default) }
}

/// Absent gotos are never read, so the commonest target can stand for them and for itself.
fn goto_row(mut cells: Vec<(u32, u32)>) -> SparseRow {
    let mut targets: Vec<_> = cells.iter().map(|cell| cell.1).collect();
    targets.sort_unstable();
    let commonest = targets.chunk_by(|a, b| a == b).max_by_key(|same| same.len());
    let default = commonest.map_or(0, |same| same[0]);
    cells.retain(|cell| cell.1 != default);
    SparseRow { cells, default }
}
