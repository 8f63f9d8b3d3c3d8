//! Arrays of numbers in the narrowest type that holds them, and matrices made of those.
//!
//! Generated code holds these in constants. Once an accessor is inlined, the match on the variant
//! is gone, so no other type needs a width parameter.

use crate::glue::impossible;

/// Numbers stored as little-endian bytes, since rustc reads a byte string far faster than a list.
#[derive(Clone, Copy, Debug)]
pub enum Array<'a> {
    U8(&'a [u8]),
    U16(&'a [[u8; 2]]),
    U32(&'a [[u8; 4]]),
}

impl<'a> Array<'a> {
    pub const EMPTY: Self = Self::U8(&[]);

    /// Reads `bytes` as numbers of `width` bytes each: 1, 2 or 4.
    pub const fn new(width: usize, bytes: &'a [u8]) -> Self {
        match width {
            1 => Self::U8(bytes),
            2 => Self::U16(bytes.as_chunks().0),
            _ => Self::U32(bytes.as_chunks().0),
        }
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> usize {
        // One shared way out is much smaller than a panic message at each place of use.
        if index >= self.len() {
            impossible();
        }
        match *self {
            Self::U8(numbers) => numbers[index] as usize,
            Self::U16(numbers) => u16::from_le_bytes(numbers[index]) as usize,
            Self::U32(numbers) => u32::from_le_bytes(numbers[index]) as usize,
        }
    }

    /// [`get`](Self::get) for code that does not know the array, where inlining only adds size.
    #[inline(never)]
    pub(crate) fn look_up(&self, index: usize) -> usize {
        self.get(index)
    }

    /// For arrays that hold one more than a number or else 0, and leave out their last zeros.
    #[inline(always)]
    pub(crate) fn optional(&self, index: usize) -> Option<usize> {
        if index < self.len() { self.get(index).checked_sub(1) } else { None }
    }

    #[inline(always)]
    fn slice(&self, start: usize, length: usize) -> Self {
        match *self {
            Self::U8(numbers) => Self::U8(&numbers[start..start + length]),
            Self::U16(numbers) => Self::U16(&numbers[start..start + length]),
            Self::U32(numbers) => Self::U32(&numbers[start..start + length]),
        }
    }

    #[inline(always)]
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        match *self {
            Self::U8(numbers) => numbers.len(),
            Self::U16(numbers) => numbers.len(),
            Self::U32(numbers) => numbers.len(),
        }
    }
}

/// A list of numbers for each index. The last lists may be left out if they are empty.
#[derive(Clone, Copy, Debug)]
pub struct Lists<'a> {
    /// Where each list starts in `cells`, and then where the last ends.
    pub starts: Array<'a>,
    pub cells: Array<'a>,
}

impl<'a> Lists<'a> {
    pub const EMPTY: Self = Self { starts: Array::EMPTY, cells: Array::EMPTY };

    #[inline]
    pub(crate) fn get(&self, index: usize) -> Array<'a> {
        if index + 1 >= self.starts.len() {
            return Array::EMPTY;
        }
        let start = self.starts.get(index);
        self.cells.slice(start, self.starts.get(index + 1) - start)
    }

    /// A list, `N` numbers at a time.
    #[inline]
    pub(crate) fn groups<const N: usize>(
        &self,
        index: usize,
    ) -> impl DoubleEndedIterator<Item = [usize; N]> + ExactSizeIterator + Clone + use<'a, N> {
        let list = self.get(index);
        (0..list.len() / N).map(move |group| core::array::from_fn(|at| list.get(group * N + at)))
    }
}

/// A number for each row and column.
#[derive(Clone, Copy, Debug)]
pub enum Matrix<'a> {
    /// Row after row: the fastest form, for all but large grammars.
    Dense { columns: usize, cells: Array<'a> },
    /// Rows overlaid in one array, after Tarjan and Yao, "Storing a Sparse Table" (1979). A row
    /// lists only the cells in which it differs from a similar row, or else from its default.
    Sparse {
        /// By row: where its column 0 falls in `cells`. All its columns are in bounds.
        offsets: Array<'a>,
        /// By row: the row to look in next; itself if there is none.
        templates: Array<'a>,
        /// By row: the value of the cells that neither it nor its template lists.
        defaults: Array<'a>,
        /// By cell: the row that put it there.
        owners: Array<'a>,
        cells: Array<'a>,
    },
}

impl Matrix<'_> {
    /// [`get`](Self::get) for code that does not know the matrix, where inlining only adds size.
    #[inline(never)]
    pub(crate) fn look_up(&self, row: usize, column: usize) -> usize {
        self.get(row, column)
    }

    /// The same matrix and row, in a form whose bounds are checked once for many lookups.
    #[inline(always)]
    pub(crate) fn focus(&self, row: usize) -> (Self, usize) {
        match *self {
            Self::Dense { columns, cells } => {
                (Self::Dense { columns, cells: cells.slice(row * columns, columns) }, 0)
            }
            Self::Sparse { .. } => (*self, row),
        }
    }

    #[inline(always)]
    pub fn get(&self, row: usize, column: usize) -> usize {
        match self {
            Self::Dense { columns, cells } => cells.get(row * *columns + column),
            Self::Sparse { .. } => self.get_sparse(row, column),
        }
    }

    /// A debug build folds no constants, so inlined there this would be a third of a parser.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get_sparse(&self, row: usize, column: usize) -> usize {
        let Self::Sparse { offsets, templates, defaults, owners, cells } = self else {
            impossible()
        };
        let own = offsets.get(row) + column;
        if owners.get(own) == row {
            return cells.get(own);
        }
        let template = templates.get(row);
        let shared = offsets.get(template) + column;
        if owners.get(shared) == template { cells.get(shared) } else { defaults.get(row) }
    }
}
