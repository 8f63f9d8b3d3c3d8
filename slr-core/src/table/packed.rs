//! The table in the form that the driver reads.

use slr_runtime::__private::{Encoding, Move, Tables};

use super::bypass::bypass_units;
use super::compact::CompactRow;
use super::{Action, Table};
use crate::digraph::reachable;
use crate::packing::{NumberLists, Numbers, PackedMatrix, SparseRow};
use crate::{Analysis, Grammar, Origin, ProductionId, StateId, Symbol};

/// How far a packed table may depart from the textbook's. It always accepts the same inputs, and
/// finds an error at the same token. `tables.rs` in `slr-runtime` states all that it promises.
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
    forced: Numbers,
    forks: NumberLists,
    symbols: Vec<Option<Symbol>>,
    /// By row: the state of the automaton that it is, and any that a bypass has merged into it.
    origins: Vec<Vec<StateId>>,
    has_bypasses: bool,
}

impl PackedTable {
    /// Optimises and packs `table`.
    pub fn new(grammar: &Grammar, analysis: &Analysis, table: &Table, tuning: Tuning<'_>) -> Self {
        let textbook = matches!(tuning, Tuning::Textbook);
        // Where empty phrases could pile up, a default reduction might do so for ever.
        let use_defaults = !textbook && !table.can_pile_up_empty_phrases(analysis).contains(&true);
        let mut rows = table.compact_rows(use_defaults);
        let has_bypasses =
            matches!(tuning, Tuning::Fast(idle) if bypass_units(grammar, &mut rows, idle));
        let forced =
            if textbook { vec![None; rows.len()] } else { forced_reductions(grammar, &rows) };

        let Numbering { encoding, numbers, kept } =
            Numbering::new(grammar, &rows, &forced, textbook);
        let mut forks = Vec::new();
        let row =
            |&(state, _): &(usize, _)| action_row(&rows[state], encoding, &numbers, &mut forks);
        let actions: Vec<_> = kept.iter().map(row).collect();
        let mut gotos = vec![Vec::new(); grammar.nonterminals.len()];
        for (column, &(state, _)) in (0..).zip(&kept) {
            for &(nonterminal, target) in &rows[state].gotos {
                gotos[nonterminal.index()].push((column, numbers[target.index()]));
            }
        }
        let gotos: Vec<_> = gotos.into_iter().map(goto_row).collect();
        Self {
            encoding: Encoding { forks: forks.len(), ..encoding },
            action: PackedMatrix::new(&actions, grammar.terminals.len() + 1),
            goto: PackedMatrix::new(&gotos, kept.len()),
            lengths: grammar.productions.iter().map(|production| production.rhs.len()).collect(),
            left_sides: grammar
                .productions
                .iter()
                .map(|production| production.lhs.index())
                .collect(),
            forced: Numbers::optional(
                kept.iter().map(|row| forced[row.0].map(ProductionId::index)),
            ),
            forks: NumberLists::new(&forks),
            origins: kept.iter().map(|row| std::mem::take(&mut rows[row.0].origins)).collect(),
            has_bypasses,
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

    /// Whether it differs from the table that [`Tuning::Compact`] gives.
    #[doc(hidden)]
    pub fn has_bypasses(&self) -> bool {
        self.has_bypasses
    }

    pub(crate) fn origins(&self, row: usize) -> &[StateId] {
        &self.origins[row]
    }

    #[doc(hidden)]
    pub fn view(&self) -> Tables<'_> {
        Tables {
            encoding: self.encoding,
            action: self.action.view(),
            goto: self.goto.view(),
            lengths: self.lengths.view(),
            left_sides: self.left_sides.view(),
            forced: self.forced.view(),
            forks: self.forks.view(),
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
    fn new(
        grammar: &Grammar,
        rows: &[CompactRow],
        forced: &[Option<ProductionId>],
        keep_all: bool,
    ) -> Self {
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

        // An empty reduction needs its state's gotos.
        let fused = |state: usize| {
            let id = forced[state]
                .filter(|&id| rows[state].only_action() == Some(Action::Reduce(id)))?;
            (!grammar.production(id).rhs.is_empty()).then_some(id.index())
        };
        let is_live =
            |state: usize| keep_all || state < grammar.starts.len() || entered_by[state].is_some();
        let kept: Vec<_> = (0..rows.len())
            .filter(|&state| is_live(state) && fused(state).is_none())
            .map(|state| (state, entered_by[state]))
            .collect();
        let encoding =
            Encoding { rows: kept.len(), productions: grammar.productions.len(), forks: 0 };
        let as_fused = |state| fused(state).map_or(0, |id| encoding.fused_state(id) as u32);
        let mut numbers: Vec<_> = (0..rows.len()).map(as_fused).collect();
        for (number, &(state, _)) in (0..).zip(&kept) {
            numbers[state] = number;
        }
        Self { encoding, numbers, kept }
    }
}

/// By state: the reduction that it may make without a look at the next token.
fn forced_reductions(grammar: &Grammar, rows: &[CompactRow]) -> Vec<Option<ProductionId>> {
    // Where an empty reduction is no default, it might repeat for ever.
    let own = |row: &CompactRow| {
        let is_safe = |&id: &ProductionId| {
            row.default == Action::Reduce(id) || !grammar.production(id).rhs.is_empty()
        };
        row.sole_reduction.filter(is_safe)
    };
    let mut forced: Vec<_> = rows.iter().map(own).collect();

    // A tail must not rest on the stack, so it is forced only if all that follows it is.
    let mut hosts = vec![Vec::new(); grammar.nonterminals.len()];
    let mut waiting = Vec::new();
    for row in rows {
        for &(tail, state) in row.gotos.iter().filter(|goto| grammar.origin(goto.0) == Origin::Tail)
        {
            match forced[state.index()] {
                Some(id) => hosts[grammar.production(id).lhs.index()].push(tail.index()),
                None => waiting.push(tail.index()),
            }
        }
    }
    let waits = reachable(&hosts, waiting);
    for own in &mut forced {
        own.take_if(|id| waits[grammar.production(*id).lhs.index()]);
    }
    forced
}

/// Adds the moves of the row's forks to `forks`.
fn action_row(
    row: &CompactRow,
    encoding: Encoding,
    numbers: &[u32],
    forks: &mut Vec<Vec<usize>>,
) -> SparseRow {
    let encode = |action| {
        encoding.encode(match action {
            Action::Shift(state) => Move::Shift(numbers[state.index()] as usize),
            Action::Reduce(production) => Move::Reduce(production.index()),
            Action::Accept => Move::Accept,
            Action::Error => Move::Reject,
        })
    };
    let mut cells = Vec::with_capacity(row.shifts.len() + row.others.len());
    for &(terminal, target) in &row.shifts {
        cells.push((terminal.0, numbers[target.index()]));
    }
    if !row.others.is_empty() || !row.forks.is_empty() {
        for (terminal, moves) in &row.forks {
            let moves: Vec<_> = moves.iter().copied().map(encode).collect();
            // The tokens of a lookahead set mostly fork alike.
            if forks.last() != Some(&moves) {
                forks.push(moves);
            }
            cells.push((terminal.0, encoding.encode(Move::Fork(forks.len() - 1)) as u32));
        }
        for &(terminal, action) in &row.others {
            if row.forks.iter().all(|fork| fork.0 != terminal) {
                cells.push((terminal.0, encode(action) as u32));
            }
        }
        cells.sort_unstable();
    }
    SparseRow { cells, default: encode(row.default) as u32 }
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
