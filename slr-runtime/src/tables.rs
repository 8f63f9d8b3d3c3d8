//! The format of a parser's tables. `slr-core` writes it, and the rest of this crate reads it.
//!
//! # What packing promises
//!
//! 1. Packed tables accept what the textbook's do, with the same reductions but for idle ones. On a
//!    token that they will reject they may make more reductions, but never a shift.
//! 2. A symbol is on the stack only if its value, if it has one, is on its value stack. The
//!    exception is a tail, whose values wait for the reduction of its host. So a tail is reduced
//!    without a look at the next token only if its host then is too. A parser that tries each token
//!    before it reads it thus never rests with a tail on its stack.
//! 3. Bypassing an idle unit reduction keeps every verdict on a token, but not what each state on
//!    the stack stands for. Recovery goes back to those states, and so has tables without bypasses.

use crate::array::{Array, Lists, Matrix};
use crate::diagnosis::{MistakeFinder, Outline, Pairs, Refine};
use crate::error::ShowFn;
use crate::fork::Forking;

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
    /// Make one of several moves, which [`Tables::forks`] lists under this number.
    Fork(usize),
}

/// How states and moves are numbered.
///
/// | Numbers | Meaning |
/// |---|---|
/// | `0..rows` | A state with a row in the tables; state `n` begins the `n`th start rule |
/// | the next `productions` | A *fused* state, which can only reduce, and so needs no row |
/// | the next `productions` | In ACTION, a reduction |
/// | the next two | In ACTION, accept and reject |
/// | the next `forks` | In ACTION, a fork |
///
/// A state in ACTION is a shift.
#[derive(Clone, Copy, Debug)]
pub struct Encoding {
    pub rows: usize,
    pub productions: usize,
    pub forks: usize,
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
            Move::Fork(fork) => states + self.productions + 2 + fork,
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
        } else if self.forks > 0 && cell - states - self.productions >= 2 {
            Move::Fork(cell - states - self.productions - 2)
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
    /// By row, optional: the production that it reduces by whatever comes next. Such a state keeps
    /// its row if the production is empty, as it then needs its gotos.
    pub forced: Array<'a>,
    /// By fork: its moves as cells of ACTION, the preferred first.
    pub forks: Lists<'a>,
}

impl Tables<'_> {
    #[inline(always)]
    pub(crate) fn action(&self, state: usize, terminal: usize) -> Move {
        match self.fused_reduction(state) {
            Some(production) => Move::Reduce(production),
            None => self.encoding.decode(self.action.get(state, terminal)),
        }
    }

    /// [`action`](Self::action) for code that is not compiled for one grammar's tables.
    pub(crate) fn look_up_action(&self, state: usize, terminal: usize) -> Move {
        let forced = self.fused_reduction(state).map(Move::Reduce);
        forced.unwrap_or_else(|| self.encoding.decode(self.action.look_up(state, terminal)))
    }

    /// The production of a fused state.
    #[inline(always)]
    pub(crate) fn fused_reduction(&self, state: usize) -> Option<usize> {
        if state >= self.encoding.rows { Some(state - self.encoding.rows) } else { None }
    }

    /// The production that `state` reduces by whatever comes next.
    #[inline(always)]
    pub(crate) fn forced_reduction(&self, state: usize) -> Option<usize> {
        self.fused_reduction(state).or_else(|| self.forced.optional(state))
    }

    #[inline]
    pub(crate) fn moves_of(&self, fork: usize) -> impl Iterator<Item = Move> {
        self.forks.groups(fork).map(|[cell]| self.encoding.decode(cell))
    }

    #[inline(always)]
    pub(crate) fn shape(&self, production: usize) -> Shape {
        Shape { length: self.lengths.get(production), left_side: self.left_sides.get(production) }
    }
}

/// What `#[mistake]` marks. Messages are indices into [`Language::texts`].
#[derive(Clone, Copy, Debug)]
pub struct Mistakes<'a> {
    /// By terminal, optional: its message.
    pub tokens: Array<'a>,
    /// By production, optional: 0 if it has any `parts`, which is quicker to ask.
    pub productions: Array<'a>,
    /// By production: for each mistake in it, its first symbol, the one after its last, and its
    /// message.
    pub parts: Lists<'a>,
}

/// Tables, and what else the driver must know of a grammar.
///
/// What few grammars need is optional, and its code is reached through a pointer that is here. So
/// it stays out of the others' binaries, even where this is not known at compile time.
#[derive(Clone, Copy, Debug)]
pub struct Language<'a> {
    pub tables: Tables<'a>,
    /// By terminal: its spelling in errors. The terminal past the last is for invalid tokens.
    pub names: &'a [&'static str],
    /// The terminals that input can hold, sorted by name. That leaves out `error` and mistakes.
    pub alphabetical: Array<'a>,
    /// The terminal `error`, if the grammar uses it.
    pub error_terminal: Option<usize>,
    /// The most symbols on the stack.
    pub max_depth: usize,
    /// By production, optional: 0 if its action needs to know where the next token starts.
    pub waits: Array<'a>,
    /// Whether an action has `@report`, or a skip has an action.
    pub has_reports: bool,
    /// Whether the driver keeps nothing for errors of syntax, and leaves them to a second reading
    /// of the text. Not with forks or mistakes.
    pub is_hasty: bool,
    /// Whether anything asks where a symbol is. Errors do, unless the driver is hasty.
    pub has_spans: bool,
    /// Whether anything asks for a point between two symbols, or takes a symbol back.
    pub has_gaps: bool,
    pub forking: Option<&'a Forking>,
    pub mistakes: Option<Mistakes<'a>>,
    /// If there are `mistakes`.
    pub mistake_finder: Option<MistakeFinder>,
    /// Labels, and the messages of mistakes.
    pub texts: &'a [&'static str],
    /// If any token closes a phrase.
    pub pairs: Option<Pairs<'a>>,
    /// If there is `refine`, and in tables for recovery.
    pub outline: Option<Outline<'a>>,
    /// If the grammar has labelled rules, mistakes or `error`.
    pub refine: Option<Refine>,
    /// With `type Token`: shows the lexer's errors of the types that the grammar names.
    pub show_lexer_error: Option<ShowFn>,
}

impl Language<'_> {
    /// The terminals that input can hold, sorted by name.
    pub(crate) fn terminals(&self) -> impl Iterator<Item = usize> {
        (0..self.alphabetical.len()).map(|at| self.alphabetical.look_up(at))
    }

    /// The reduction that `state` can make before the next token has been asked for.
    #[inline(always)]
    pub(crate) fn early_reduction(&self, state: usize) -> Option<usize> {
        self.tables.forced_reduction(state).filter(|&forced| self.waits.optional(forced).is_none())
    }

    /// The message for `terminal`, if it is a mistake.
    #[inline(always)]
    pub(crate) fn mistaken_token(&self, terminal: usize) -> Option<&'static str> {
        Some(self.texts[self.mistakes.as_ref()?.tokens.optional(terminal)?])
    }

    /// Inlining can put several in one production.
    #[inline]
    pub(crate) fn count_mistakes(&self, production: usize) -> usize {
        let mistakes = self.mistakes.as_ref().filter(|_| self.has_mistake(production));
        mistakes.map_or(0, |all| all.parts.groups::<3>(production).len())
    }

    #[inline(always)]
    pub(crate) fn has_mistake(&self, production: usize) -> bool {
        matches!(&self.mistakes, Some(all) if all.productions.optional(production).is_some())
    }
}
