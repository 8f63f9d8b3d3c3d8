//! Owned forms of the run-time crate's arrays and matrices, and the packing of sparse ones.

use slr_runtime::__private::{Array, Lists, Matrix};

use crate::sorting::sort_by_key;

/// A matrix of up to this many cells is stored whole, which saves two loads and a branch a move.
const MOST_DENSE_CELLS: usize = 160 * 1024;
/// A row is fitted in among this many of the last cells. Looking further back gains little.
const FIT_WINDOW: usize = 8 * 1024;
const NONE: u32 = u32::MAX;

/// Numbers in the narrowest width that holds them all.
#[derive(Clone, Debug)]
pub struct Numbers {
    width: usize,
    bytes: Vec<u8>,
}

impl Numbers {
    /// Stores `numbers`.
    pub fn new(numbers: &[u32]) -> Self {
        let (mut bits, mut at) = (0, 0);
        while at < numbers.len() {
            bits |= numbers[at];
            at += 1;
        }
        let width = match bits {
            0..=0xff => 1,
            0x100..=0xffff => 2,
            _ => 4,
        };
        let mut bytes = vec![0; numbers.len() * width];
        let (out, mut at) = (&mut bytes[..], 0);
        while at < out.len() {
            out[at] = (numbers[at / width] >> (at % width * 8)) as u8;
            at += 1;
        }
        Self { width, bytes }
    }

    /// Stores one more than each number, and 0 for none. The last zeros are left out.
    pub fn optional(numbers: impl IntoIterator<Item = Option<usize>>) -> Self {
        let mut stored = Vec::new();
        for number in numbers {
            stored.push(number.map_or(0, |number| number as u32 + 1));
        }
        while stored.last() == Some(&0) {
            stored.pop();
        }
        Self::new(&stored)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// The form that the driver reads.
    pub fn view(&self) -> Array<'_> {
        Array::new(self.width, &self.bytes)
    }
}

impl FromIterator<usize> for Numbers {
    fn from_iter<I: IntoIterator<Item = usize>>(numbers: I) -> Self {
        // A plain loop, as this is compiled for each kind of iterator.
        let mut stored = Vec::new();
        for number in numbers {
            stored.push(number as u32);
        }
        Self::new(&stored)
    }
}

/// A list of numbers for each index.
#[derive(Clone, Debug)]
pub(crate) struct NumberLists {
    starts: Numbers,
    cells: Numbers,
}

impl NumberLists {
    pub(crate) fn new(lists: &[Vec<usize>]) -> Self {
        let (mut starts, mut cells) = (vec![0], Vec::new());
        for list in lists {
            list.iter().for_each(|&number| cells.push(number as u32));
            starts.push(cells.len() as u32);
        }
        starts.truncate(starts.partition_point(|&start| (start as usize) < cells.len()) + 1);
        Self { starts: Numbers::new(&starts), cells: Numbers::new(&cells) }
    }

    pub(crate) fn view(&self) -> Lists<'_> {
        Lists { starts: self.starts.view(), cells: self.cells.view() }
    }
}

/// A row of a matrix, as the cells that differ from a default.
#[derive(Clone, Debug)]
pub(crate) struct SparseRow {
    /// `(column, value)`, sorted.
    pub(crate) cells: Vec<(u32, u32)>,
    pub(crate) default: u32,
}

#[derive(Clone, Debug)]
pub(crate) enum PackedMatrix {
    Dense {
        columns: usize,
        cells: Numbers,
    },
    Sparse {
        offsets: Numbers,
        templates: Numbers,
        defaults: Numbers,
        owners: Numbers,
        cells: Numbers,
    },
}

impl PackedMatrix {
    pub(crate) fn new(rows: &[SparseRow], columns: usize) -> Self {
        if rows.len() * columns <= MOST_DENSE_CELLS {
            Self::dense(rows, columns)
        } else {
            Self::sparse(rows, columns)
        }
    }

    pub(crate) fn dense(rows: &[SparseRow], columns: usize) -> Self {
        let mut cells = Vec::with_capacity(rows.len() * columns);
        for row in rows {
            let first = cells.len();
            cells.extend_from_slice(&[row.default].repeat(columns));
            let own = &mut cells[first..];
            for &(column, value) in &row.cells {
                own[column as usize] = value;
            }
        }
        Self::Dense { columns, cells: Numbers::new(&cells) }
    }

    pub(crate) fn sparse(rows: &[SparseRow], columns: usize) -> Self {
        let (templates, listed) = share_templates(rows);
        let mut order: Vec<_> = (0..rows.len()).filter(|&row| !listed[row].is_empty()).collect();
        sort_by_key(&mut order, |&row| std::cmp::Reverse(listed[row].len()));

        let mut overlay = Overlay::default();
        let mut offsets = vec![0; rows.len()];
        for &row in &order {
            offsets[row] = overlay.place(&listed[row]) as u32;
        }
        let length = offsets.iter().max().map_or(0, |&last| last as usize) + columns;
        let (mut owners, mut cells) = (vec![rows.len() as u32; length], vec![0; length]);
        for &row in &order {
            for &(column, value) in &listed[row] {
                let at = (offsets[row] + column) as usize;
                (owners[at], cells[at]) = (row as u32, value);
            }
        }
        Self::Sparse {
            offsets: Numbers::new(&offsets),
            templates: Numbers::new(&templates),
            defaults: rows.iter().map(|row| row.default as usize).collect(),
            owners: Numbers::new(&owners),
            cells: Numbers::new(&cells),
        }
    }

    pub(crate) fn view(&self) -> Matrix<'_> {
        match self {
            Self::Dense { columns, cells } => {
                Matrix::Dense { columns: *columns, cells: cells.view() }
            }
            Self::Sparse { offsets, templates, defaults, owners, cells } => Matrix::Sparse {
                offsets: offsets.view(),
                templates: templates.view(),
                defaults: defaults.view(),
                owners: owners.view(),
                cells: cells.view(),
            },
        }
    }

    /// The bytes that it takes in a binary.
    pub(crate) fn size(&self) -> usize {
        match self {
            Self::Dense { cells, .. } => cells.bytes.len(),
            Self::Sparse { offsets, templates, defaults, owners, cells } => {
                [offsets, templates, defaults, owners, cells].iter().map(|n| n.bytes.len()).sum()
            }
        }
    }
}

/// Each row's template, and the cells that it must still list itself.
///
/// In SQL, hundreds of states shift the same hundreds of keywords. Rows that have a value in common
/// are likely to have many, so a few of a row's values nominate the templates to compare it with.
fn share_templates(rows: &[SparseRow]) -> (Vec<u32>, Vec<Vec<(u32, u32)>>) {
    const NOMINATIONS: usize = 4;
    let mut templates: Vec<_> = (0..rows.len() as u32).collect();
    let mut listed = Vec::with_capacity(rows.len());
    let mut templates_with_value: Vec<[u32; 2]> = Vec::new();
    for (at, row) in rows.iter().enumerate() {
        let length = row.cells.len();
        let mut nominees = Vec::new();
        for n in 0..NOMINATIONS.min(length) {
            if let Some(latest) =
                templates_with_value.get(row.cells[n * length / NOMINATIONS].1 as usize)
            {
                nominees.extend_from_slice(latest);
            }
        }
        nominees.retain(|&nominee| nominee != NONE);
        nominees.sort_unstable();
        nominees.dedup();

        let (mut best, mut limit) = (None, length / 5);
        for nominee in nominees {
            if let Some(cells) = difference(row, &rows[nominee as usize].cells, limit) {
                (templates[at], limit) = (nominee, cells.len());
                best = Some(cells);
            }
        }
        listed.push(best.unwrap_or_else(|| {
            for &(_, value) in &row.cells {
                if templates_with_value.len() <= value as usize {
                    templates_with_value.resize(value as usize + 1, [NONE; 2]);
                }
                let latest = &mut templates_with_value[value as usize];
                *latest = [at as u32, latest[0]];
            }
            row.cells.clone()
        }));
    }
    (templates, listed)
}

/// The cells that `row` must list on top of `template`, unless they are more than `limit`.
fn difference(
    row: &SparseRow,
    mut template: &[(u32, u32)],
    limit: usize,
) -> Option<Vec<(u32, u32)>> {
    let mut own = &row.cells[..];
    let (mut cells, mut count) = (Vec::new(), 0);
    while count <= limit {
        match (own, template) {
            ([ours, our_rest @ ..], [theirs, their_rest @ ..]) if ours.0 == theirs.0 => {
                (own, template) = (our_rest, their_rest);
                if ours.1 == theirs.1 {
                    continue;
                }
                cells.push(*ours);
            }
            ([ours, rest @ ..], _) if template.is_empty() || ours.0 < template[0].0 => {
                own = rest;
                cells.push(*ours);
            }
            (_, [theirs, rest @ ..]) => {
                template = rest;
                cells.push((theirs.0, row.default));
            }
            (_, []) => return Some(cells),
        }
        count += 1;
    }
    None
}

/// The cells taken so far, a bit each.
#[derive(Default)]
struct Overlay {
    taken: Vec<u64>,
    end: usize,
}

impl Overlay {
    /// Takes the first offset at which all of `cells` are free, trying 64 offsets at a time.
    fn place(&mut self, cells: &[(u32, u32)]) -> usize {
        let width = cells[cells.len() - 1].0 as usize + 1;
        self.taken.resize(self.taken.len().max((self.end + width) / 64 + 4), 0);
        let taken = &mut self.taken[..];
        let mut block = self.end.saturating_sub(FIT_WINDOW + width);
        let offset = loop {
            let (mut clashes, mut at) = (0, 0);
            while clashes != u64::MAX && at < cells.len() {
                let first = block + cells[at].0 as usize;
                let pair = taken[first / 64] as u128 | (taken[first / 64 + 1] as u128) << 64;
                clashes |= (pair >> (first % 64)) as u64;
                at += 1;
            }
            if clashes != u64::MAX {
                break block + clashes.trailing_ones() as usize;
            }
            block += 64;
        };
        for &(column, _) in cells {
            let at = offset + column as usize;
            taken[at / 64] |= 1 << (at % 64);
        }
        self.end = self.end.max(offset + width);
        offset
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_forms_hold_every_cell() {
        let mut rng = fastrand::Rng::with_seed(1);
        for largest in [3, 300, 70_000] {
            let columns = rng.usize(1..200);
            let mut whole: Vec<Vec<u32>> = Vec::new();
            for _ in 0..300 {
                // Half the rows resemble an earlier one, so that templates are used.
                let mut row = match rng.choice(&whole).filter(|_| rng.bool()) {
                    Some(earlier) => earlier.clone(),
                    None => vec![rng.u32(..3); columns],
                };
                for _ in 0..[0, 2, 5, columns][rng.usize(..4)] {
                    row[rng.usize(..columns)] = rng.u32(..=largest);
                }
                whole.push(row);
            }
            let sparse_row = |row: &Vec<u32>| {
                let default = rng.u32(..3);
                let cells = (0..).zip(row.iter().copied()).filter(|cell| cell.1 != default);
                SparseRow { cells: cells.collect(), default }
            };
            let rows: Vec<_> = whole.iter().map(sparse_row).collect();
            for matrix in
                [PackedMatrix::dense(&rows, columns), PackedMatrix::sparse(&rows, columns)]
            {
                for (at, row) in whole.iter().enumerate() {
                    let read = (0..columns).map(|column| matrix.view().get(at, column) as u32);
                    assert_eq!(&read.collect::<Vec<_>>(), row);
                }
            }
        }
    }

    #[test]
    fn numbers_take_the_narrowest_width() {
        let widths = [255, 256, 65_535, 65_536].map(|largest| Numbers::new(&[0, largest]).width);
        assert_eq!(widths, [1, 2, 2, 4]);
    }
}
