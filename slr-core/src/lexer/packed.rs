//! The DFA in the form that the run-time lexer reads.

use slr_runtime::__private::{Cells, LexerTables, Outcome, Run, SpecialRule};

use super::Rule;
use super::dfa::Dfa;
use super::keywords::KeywordTable;
use crate::Terminal;
use crate::packing::{Numbers, PackedMatrix, SparseRow};

const BYTES: usize = 256;
/// A state that loops on fewer bytes than the digits seldom loops long enough to gain from a run.
const FEWEST_RUN_BYTES: usize = 10;

#[derive(Clone, Debug)]
pub(super) struct PackedLexer {
    cells: Cells,
    terminals: usize,
    first: PackedMatrix,
    columns: Numbers,
    next: PackedMatrix,
    wide: PackedMatrix,
    wide_starts: Numbers,
    wide_classes: Numbers,
    runs: Vec<Run>,
    blanks: Option<Run>,
    keywords: Option<KeywordTable>,
    special_rules: Vec<SpecialRule>,
    pub(super) special_indices: Vec<usize>,
}

impl PackedLexer {
    pub(super) fn new(
        rules: &[Rule],
        terminals: usize,
        dfa: &Dfa<'_>,
        keywords: Option<KeywordTable>,
    ) -> Self {
        let special_indices: Vec<_> =
            (0..rules.len()).filter(|&at| rules[at].is_special()).collect();
        let outcome_of =
            |&rule: &usize| match (special_indices.binary_search(&rule), rules[rule].terminal) {
                (Ok(special), _) => Outcome::special(special, terminals),
                _ if keywords.as_ref().is_some_and(|keywords| keywords.host == rule) => {
                    Outcome::WORD
                }
                (_, Some(terminal)) => Outcome::token(terminal.index()),
                (_, None) => Outcome::SKIP,
            };
        let outcomes = dfa
            .states
            .iter()
            .map(|state| state.matches.first().map_or(Outcome::UNDECIDED, outcome_of));
        let count = Outcome::special(special_indices.len(), terminals).0;
        let packer = Packer::new(dfa, outcomes.collect(), count);
        let special_rule = |&at: &usize| SpecialRule {
            terminal: rules[at].terminal.map(Terminal::index),
            change: rules[at].change,
            scan: None,
        };
        let first: Vec<_> = (0..dfa.modes).map(|mode| packer.first_row(mode)).collect();
        let next: Vec<_> = packer.order.iter().map(|&state| packer.next_row(state)).collect();
        let wide: Vec<_> = packer.order.iter().map(|&state| packer.wide_row(state)).collect();
        let with_runs = (0..).zip(&next).skip(packer.first_run);
        Self {
            cells: packer.cells,
            terminals,
            first: PackedMatrix::dense(&first, BYTES),
            columns: Numbers::new(&packer.columns),
            next: PackedMatrix::new(&next, packer.columns[BYTES - 1] as usize + 1),
            wide: PackedMatrix::new(&wide, packer.wide_classes.len()),
            runs: with_runs.filter_map(|(number, row)| run(&packer.by_byte(row), number)).collect(),
            blanks: run(&first[0], packer.cells.stop_after(Outcome::BLANK) as u32),
            wide_starts: packer.wide_ranges.iter().map(|range| range.0).collect(),
            wide_classes: packer.wide_ranges.iter().map(|range| range.1).collect(),
            keywords,
            special_rules: special_indices.iter().map(special_rule).collect(),
            special_indices,
        }
    }

    pub(super) fn view(&self) -> LexerTables<'_> {
        LexerTables {
            cells: self.cells,
            terminals: self.terminals,
            first: self.first.view(),
            columns: self.columns.view(),
            next: self.next.view(),
            wide: self.wide.view(),
            wide_starts: self.wide_starts.view(),
            wide_classes: self.wide_classes.view(),
            runs: &self.runs,
            blanks: self.blanks.as_ref(),
            keywords: self.keywords.as_ref().map(KeywordTable::view),
            special_rules: &self.special_rules,
        }
    }
}

/// The widest ranges of the bytes at which `row` has `cell`, if it has it anywhere.
fn run(row: &SparseRow, cell: u32) -> Option<Run> {
    let mut ranges: Vec<(u8, u8)> = Vec::new();
    for &(byte, _) in row.cells.iter().filter(|found| found.1 == cell) {
        match ranges.last_mut() {
            Some((_, high)) if u32::from(*high) + 1 == byte => *high += 1,
            _ => ranges.push((byte as u8, byte as u8)),
        }
    }
    ranges.sort_by_key(|&(low, high)| std::cmp::Reverse((high - low, low)));
    let widest = *ranges.first()?;
    Some(Run::new(std::array::from_fn(|at| *ranges.get(at).unwrap_or(&widest))))
}

/// Turns transitions on classes of characters into the rows of the tables.
struct Packer<'a> {
    dfa: &'a Dfa<'a>,
    /// By state.
    outcomes: Vec<Outcome>,
    cells: Cells,
    /// By row: its state. Those with runs come last.
    order: Vec<usize>,
    first_run: usize,
    /// By state: the cell that leads to it.
    numbers: Vec<u32>,
    /// By byte: its column. That of the bytes beyond ASCII is the last.
    columns: Vec<u32>,
    /// By class: the column of its ASCII members, if it has any.
    class_columns: Vec<Option<u32>>,
    /// The classes that have members beyond ASCII.
    wide_classes: Vec<usize>,
    /// `(first code point, index in wide_classes)` for the ranges beyond ASCII.
    wide_ranges: Vec<(usize, usize)>,
}

impl<'a> Packer<'a> {
    fn new(dfa: &'a Dfa<'a>, outcomes: Vec<Outcome>, possible_outcomes: usize) -> Self {
        let alphabet = &dfa.alphabet;
        let (mut class_columns, mut ascii_members) =
            (vec![None; alphabet.count], vec![0; alphabet.count]);
        let (mut columns, mut last_column) = (Vec::new(), LexerTables::END_COLUMN as u32);
        for class in (0..0x80_u8).map(|byte| alphabet.class_of(byte.into())) {
            ascii_members[class] += 1;
            columns.push(*class_columns[class].get_or_insert_with(|| {
                last_column += 1;
                last_column
            }));
        }
        columns.resize(BYTES, last_column + 1);

        let (mut wide_classes, mut wide_ranges) = (Vec::new(), Vec::new());
        let mut indices = vec![None; alphabet.count];
        for (&start, &class) in
            alphabet.starts.iter().zip(&alphabet.classes).filter(|range| *range.0 >= 0x80)
        {
            let index = *indices[class as usize].get_or_insert_with(|| {
                wide_classes.push(class as usize);
                wide_classes.len() - 1
            });
            wide_ranges.push((start as usize, index));
        }
        wide_ranges.dedup_by_key(|range| range.1);

        let has_row =
            |&state: &usize| state < dfa.modes || !dfa.states[state].transitions.is_empty();
        let has_run = |&state: &usize| {
            let loops = dfa.states[state].transitions.iter().filter(|on| on.1 as usize == state);
            loops.map(|on| ascii_members[on.0 as usize]).sum::<usize>() >= FEWEST_RUN_BYTES
        };
        let (with_runs, mut order): (Vec<_>, Vec<_>) =
            (0..dfa.states.len()).filter(has_row).partition(has_run);
        let first_run = order.len();
        order.extend(with_runs);
        let cells = Cells { rows: order.len(), outcomes: possible_outcomes };
        let mut numbers: Vec<_> =
            outcomes.iter().map(|&outcome| cells.stop_after(outcome) as u32).collect();
        (0..).zip(&order).for_each(|(row, &state)| numbers[state] = row);
        Self {
            dfa,
            outcomes,
            cells,
            order,
            first_run,
            numbers,
            columns,
            class_columns,
            wide_classes,
            wide_ranges,
        }
    }

    fn stop(&self, outcome: Outcome) -> u32 {
        self.cells.stop_before(outcome) as u32
    }

    fn next_row(&self, state: usize) -> SparseRow {
        let cell = |&(class, target): &(u32, u32)| {
            Some((self.class_columns[class as usize]?, self.numbers[target as usize]))
        };
        let mut cells: Vec<_> =
            self.dfa.states[state].transitions.iter().filter_map(cell).collect();
        cells.sort_by_key(|cell| cell.0);
        let wide = match self.after_any_wide(state) {
            Some(None) => None,
            // The character's other bytes are read in the target, so it must loop on them.
            Some(Some(target)) if self.after_any_wide(target) == Some(Some(target)) => {
                Some(self.numbers[target])
            }
            _ => Some(self.stop(Outcome::UNDECIDED)),
        };
        cells.extend(wide.map(|cell| (self.columns[BYTES - 1], cell)));
        SparseRow { cells, default: self.stop(self.outcomes[state]) }
    }

    /// A row of `next`, spread out to a cell for each byte.
    fn by_byte(&self, row: &SparseRow) -> SparseRow {
        let cell = |(byte, column)| {
            let at = row.cells.binary_search_by_key(column, |cell| cell.0).ok()?;
            Some((byte, row.cells[at].1))
        };
        SparseRow {
            cells: (0..).zip(&self.columns).filter_map(cell).collect(),
            default: row.default,
        }
    }

    /// Where every character beyond ASCII leads from `state`, if they all agree.
    fn after_any_wide(&self, state: usize) -> Option<Option<usize>> {
        let mut targets =
            self.wide_classes.iter().map(|&class| self.dfa.states[state].after(class));
        targets.next().filter(|&first| targets.all(|target| target == first))
    }

    fn wide_row(&self, state: usize) -> SparseRow {
        let target =
            |(column, &class)| Some((column, self.numbers[self.dfa.states[state].after(class)?]));
        let cells: Vec<_> = (0..).zip(&self.wide_classes).filter_map(target).collect();
        SparseRow { cells, default: self.stop(Outcome::UNDECIDED) }
    }

    /// The start state's row, with its blanks marked.
    fn first_row(&self, mode: usize) -> SparseRow {
        let start = &self.dfa.states[mode];
        // If whatever continues a skip would also begin it, it may be cut anywhere.
        let is_blank = |state: usize| {
            let restarts = |&(class, to): &(u32, u32)| {
                to as usize == state && start.after(class as usize) == Some(state)
            };
            self.outcomes[state] == Outcome::SKIP
                && self.dfa.states[state].transitions.iter().all(restarts)
        };
        let default = self.cells.stop_after(Outcome::UNDECIDED) as u32;
        let mut cells = self.by_byte(&self.next_row(mode)).cells;
        cells.retain(|cell| cell.1 != self.stop(Outcome::UNDECIDED));
        for (byte, cell) in cells.iter_mut().take_while(|cell| cell.0 < 0x80) {
            if start
                .after(self.dfa.alphabet.class_of(char::from(*byte as u8)))
                .is_some_and(is_blank)
            {
                *cell = self.cells.stop_after(Outcome::BLANK) as u32;
            }
        }
        SparseRow { cells, default }
    }
}
