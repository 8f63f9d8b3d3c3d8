//! The format of a parser's tables. `slr-core` writes it, and the rest of this crate reads it.

use crate::array::{Array, Matrix};

/// The terminal that stands for the end of the input.
pub(crate) const END: usize = 0;

/// What a cell of ACTION says to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Read the token, and enter this state.
    Shift(usize),
    /// Reduce by this production.
    Reduce(usize),
    Accept,
    Reject,
}

/// How states and moves are numbered.
///
/// | Numbers | Meaning |
/// |---|---|
/// | `0..rows` | A state with a row in the tables; state `n` begins the `n`th start rule |
/// | the next `productions` | A *fused* state, which can only reduce, and so needs no row |
/// | the next `productions` | In ACTION, a reduction |
/// | the next two | In ACTION, accept and reject |
///
/// A state in ACTION is a shift.
#[derive(Clone, Copy, Debug)]
pub struct Encoding {
    pub rows: usize,
    pub productions: usize,
}

impl Encoding {
    /// The state that reduces by `production` whatever comes next.
    pub fn fused_state(self, production: usize) -> usize {
        self.rows + production
    }

    pub fn encode(self, step: Move) -> usize {
        let states = self.rows + self.productions;
        match step {
            Move::Shift(state) => state,
            Move::Reduce(production) => states + production,
            Move::Accept => states + self.productions,
            Move::Reject => states + self.productions + 1,
        }
    }

    #[inline(always)]
    fn decode(self, cell: usize) -> Move {
        let states = self.rows + self.productions;
        if cell < states {
            Move::Shift(cell)
        } else if cell - states < self.productions {
            Move::Reduce(cell - states)
        } else if cell - states == self.productions {
            Move::Accept
        } else {
            Move::Reject
        }
    }
}

/// What a reduction does to the stack.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub length: usize,
    pub left_side: usize,
}

/// ACTION and GOTO.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'a> {
    pub encoding: Encoding,
    /// By state and terminal. One more column, the last, is for invalid tokens.
    pub action: Matrix<'a>,
    /// By nonterminal and state: the next state. Cells that no parse reads hold anything.
    pub goto: Matrix<'a>,
    /// By production: the number of symbols on its right-hand side.
    pub lengths: Array<'a>,
    /// By production: the nonterminal on its left-hand side.
    pub left_sides: Array<'a>,
}

impl Tables<'_> {
    #[inline(always)]
    pub(crate) fn action(&self, state: usize, terminal: usize) -> Move {
        match self.forced_reduction(state) {
            Some(production) => Move::Reduce(production),
            None => self.encoding.decode(self.action.get(state, terminal)),
        }
    }

    /// [`action`](Self::action) for code that is not compiled for one grammar's tables.
    pub(crate) fn look_up_action(&self, state: usize, terminal: usize) -> Move {
        let forced = self.forced_reduction(state).map(Move::Reduce);
        forced.unwrap_or_else(|| self.encoding.decode(self.action.look_up(state, terminal)))
    }

    /// The production of a fused state.
    #[inline(always)]
    pub(crate) fn forced_reduction(&self, state: usize) -> Option<usize> {
        if state >= self.encoding.rows { Some(state - self.encoding.rows) } else { None }
    }

    #[inline(always)]
    pub(crate) fn shape(&self, production: usize) -> Shape {
        Shape { length: self.lengths.get(production), left_side: self.left_sides.get(production) }
    }
}

/// Tables, and what else the driver must know of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct Language<'a> {
    pub tables: Tables<'a>,
    /// By terminal: its spelling in errors. The terminal past the last is for invalid tokens.
    pub names: &'a [&'static str],
    /// The terminals that input can hold, sorted by name. That leaves out only `error`.
    pub alphabetical: Array<'a>,
    /// The terminal `error`, if the grammar uses it.
    pub error_terminal: Option<usize>,
    /// The most symbols on the stack.
    pub max_depth: usize,
}

impl Language<'_> {
    /// The terminals that input can hold, sorted by name.
    pub(crate) fn terminals(&self) -> impl Iterator<Item = usize> {
        (0..self.alphabetical.len()).map(|at| self.alphabetical.get(at))
    }
}
