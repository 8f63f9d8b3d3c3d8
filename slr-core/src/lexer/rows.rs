//! Turns transitions on classes of characters into the rows of the tables.

use slr_runtime::__private::{Cells, Finding, LexerTables};

use super::alphabet::codes_of_byte;
use super::dfa::Dfa;
use super::findings::Findings;
use crate::packing::SparseRow;

/// A state that loops on fewer bytes than the digits seldom loops long enough to gain from passing
/// many at once.
const FEWEST_LOOP_BYTES: usize = 10;

/// Which column of the tables each byte and character has.
pub(super) struct Columns {
    /// By byte.
    pub(super) of_bytes: Vec<u32>,
    /// By class: the column of its ASCII members, if it has any.
    of_classes: Vec<Option<u32>>,
    /// The number of those, and one for the end of the text.
    pub(super) narrow: usize,
    /// By column after those: the classes that its bytes may begin.
    beyond_ascii: Vec<Vec<usize>>,
    /// The classes that have members beyond ASCII.
    pub(super) wide_classes: Vec<usize>,
    /// `(first code, index in wide_classes)` for the ranges beyond ASCII.
    pub(super) wide_ranges: Vec<(usize, usize)>,
}

impl Columns {
    fn new(Dfa { alphabet, .. }: &Dfa, reads_bytes: bool) -> Self {
        let (mut of_bytes, mut of_classes) = (Vec::new(), vec![None; alphabet.count]);
        let mut narrow = LexerTables::END_COLUMN + 1;
        for class in (0..0x80_u8).map(|byte| alphabet.class_of(byte.into())) {
            of_bytes.push(*of_classes[class].get_or_insert_with(|| {
                narrow += 1;
                narrow as u32 - 1
            }));
        }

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

        let mut beyond_ascii = Vec::new();
        for byte in 0x80..=0xff {
            let classes = if reads_bytes {
                alphabet.classes_among(&codes_of_byte(byte))
            } else {
                wide_classes.clone()
            };
            let known = beyond_ascii.iter().position(|known| *known == classes);
            of_bytes.push((narrow + known.unwrap_or(beyond_ascii.len())) as u32);
            beyond_ascii.extend(known.is_none().then_some(classes));
        }
        Self { of_bytes, of_classes, narrow, beyond_ascii, wide_classes, wide_ranges }
    }

    pub(super) fn count(&self) -> usize {
        self.narrow + self.beyond_ascii.len()
    }

    /// The cells for ASCII, given those by class.
    fn narrow_cells(&self, by_class: impl Iterator<Item = (usize, u32)>) -> Vec<(u32, u32)> {
        let cell = |(class, cell): (usize, u32)| Some((self.of_classes[class]?, cell));
        let mut cells: Vec<_> = by_class.filter_map(cell).collect();
        cells.sort_unstable();
        cells
    }

    /// A row of `next`, spread out to a cell for each byte.
    pub(super) fn by_byte(&self, row: &SparseRow) -> SparseRow {
        let cell = |(byte, column)| {
            let at = row.cells.binary_search_by_key(column, |cell| cell.0).ok()?;
            Some((byte, row.cells[at].1))
        };
        SparseRow {
            cells: (0..).zip(&self.of_bytes).filter_map(cell).collect(),
            default: row.default,
        }
    }
}

pub(super) struct Rows<'a> {
    dfa: &'a Dfa,
    findings: &'a Findings,
    reads_bytes: bool,
    pub(super) columns: Columns,
    pub(super) cells: Cells,
    /// By row: its state. From `first_loop` on, they loop on many bytes.
    pub(super) order: Vec<usize>,
    pub(super) first_loop: usize,
    /// By state: the cell that leads to it.
    numbers: Vec<u32>,
}

impl<'a> Rows<'a> {
    pub(super) fn new(dfa: &'a Dfa, findings: &'a Findings, reads_bytes: bool) -> Self {
        let mut ascii_members = vec![0; dfa.alphabet.count];
        (0..0x80_u8).for_each(|byte| ascii_members[dfa.alphabet.class_of(byte.into())] += 1);
        let has_row = |&number: &usize| {
            let state = &dfa.states[number];
            number < dfa.modes * dfa.boundaries
                || !state.transitions.is_empty()
                || !state.matches_before.is_empty()
        };
        let has_loop = |&state: &usize| {
            let loops = dfa.states[state].transitions.iter().filter(|on| on.1 as usize == state);
            loops.map(|on| ascii_members[on.0 as usize]).sum::<usize>() >= FEWEST_LOOP_BYTES
        };
        let (with_loops, mut order): (Vec<_>, Vec<_>) =
            (0..dfa.states.len()).filter(has_row).partition(has_loop);
        let first_loop = order.len();
        order.extend(with_loops);
        let cells = Cells { rows: order.len(), findings: findings.count };
        let mut numbers: Vec<_> = (0..dfa.states.len())
            .map(|state| cells.stop_after(findings.at_end(state)) as u32)
            .collect();
        (0..).zip(&order).for_each(|(row, &state)| numbers[state] = row);
        let columns = Columns::new(dfa, reads_bytes);
        Self { dfa, findings, reads_bytes, columns, cells, order, first_loop, numbers }
    }

    fn stop(&self, finding: Finding) -> u32 {
        self.cells.stop_before(finding) as u32
    }

    fn cell(&self, state: usize, class: usize) -> u32 {
        match self.dfa.states[state].after(class) {
            Some(target) => self.numbers[target],
            None => self.stop(self.findings.before(state, class)),
        }
    }

    /// The cell of `state` for all of `classes`, if they agree.
    fn common_cell(&self, state: usize, classes: &[usize]) -> Option<u32> {
        let mut cells = classes.iter().map(|&class| self.cell(state, class));
        cells.next().filter(|&first| cells.all(|cell| cell == first))
    }

    pub(super) fn next(&self, state: usize) -> SparseRow {
        let (from, default) = (&self.dfa.states[state], self.stop(self.findings.at_end(state)));
        let mut cells = if from.matches_before.is_empty() {
            let cell = |&(class, to): &(u32, u32)| (class as usize, self.numbers[to as usize]);
            self.columns.narrow_cells(from.transitions.iter().map(cell))
        } else {
            let classes = 0..self.dfa.alphabet.count;
            self.columns.narrow_cells(classes.map(|class| (class, self.cell(state, class))))
        };
        for (column, classes) in (self.columns.narrow as u32..).zip(&self.columns.beyond_ascii) {
            // In text, the character's other bytes are read in the target, so it must loop on them.
            let passes_the_rest = |&cell: &u32| match from.after(classes[0]) {
                Some(target) => {
                    self.reads_bytes
                        || self.common_cell(target, classes) == Some(cell)
                            && (cell as usize) < self.cells.rows
                }
                None => true,
            };
            let cell = self.common_cell(state, classes).filter(passes_the_rest);
            cells.push((column, cell.unwrap_or(self.stop(Finding::UNDECIDED))));
        }
        cells.retain(|cell| cell.1 != default);
        SparseRow { cells, default }
    }

    pub(super) fn wide(&self, state: usize) -> SparseRow {
        let target =
            |(column, &class)| Some((column, self.numbers[self.dfa.states[state].after(class)?]));
        let cells = (0..).zip(&self.columns.wide_classes).filter_map(target).collect();
        SparseRow { cells, default: self.stop(Finding::UNDECIDED) }
    }

    pub(super) fn before(&self, state: usize) -> SparseRow {
        let default = self.findings.at_end(state).0 as u32;
        if self.dfa.states[state].matches_before.is_empty() {
            return SparseRow { cells: Vec::new(), default };
        }
        let finding = |class| self.findings.before(state, class).0 as u32;
        let narrow = (0..self.dfa.alphabet.count).map(|class| (class, finding(class)));
        let mut cells = self.columns.narrow_cells(narrow);
        let wide = self.columns.wide_classes.iter().map(|&class| finding(class));
        cells.extend((self.columns.narrow as u32..).zip(wide));
        cells.retain(|cell| cell.1 != default);
        SparseRow { cells, default }
    }

    /// The row of a first state by bytes, with its blanks marked.
    pub(super) fn first(&self, first: usize) -> SparseRow {
        let dfa = self.dfa;
        let always_begins = |class: usize, state: usize| {
            let mut firsts = dfa.first_states(first / dfa.boundaries);
            firsts.all(|first| dfa.states[first].after(class) == Some(state))
        };
        // If whatever continues a skip would also begin it, it may be cut anywhere.
        let is_blank = |class: usize| {
            dfa.states[first].after(class).is_some_and(|state| {
                let restarts = |&(class, to): &(u32, u32)| {
                    to as usize == state && always_begins(class as usize, state)
                };
                self.findings.at_end(state) == Finding::SKIP
                    && dfa.states[state].matches_before.is_empty()
                    && always_begins(class, state)
                    && dfa.states[state].transitions.iter().all(restarts)
            })
        };
        let mut cells = self.columns.by_byte(&self.next(first)).cells;
        cells.retain(|cell| cell.1 < self.stop(Finding::UNDECIDED));
        for (byte, cell) in cells.iter_mut().take_while(|cell| cell.0 < 0x80) {
            if is_blank(dfa.alphabet.class_of(char::from(*byte as u8))) {
                *cell = self.cells.stop_after(Finding::BLANK) as u32;
            }
        }
        SparseRow { cells, default: self.cells.stop_after(Finding::UNDECIDED) as u32 }
    }
}
