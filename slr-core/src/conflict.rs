//! Conflicts, and how precedence, `#[prefer]` and `#[fork]` settle them.

use std::cmp::Ordering;
use std::fmt;

use crate::sorting::sort_by_key;
use crate::{
    AlternativeId, Associativity, Automaton, Fork, Grammar, Item, Prefer, ProductionId, Row,
    StateId, Symbol, Terminal, TerminalSet, closure,
};

/// The two kinds of conflict.
#[derive(Clone, Copy, Debug, PartialOrd, Ord, PartialEq, Eq, Hash)]
pub enum ConflictKind {
    /// A token could be read, or a production reduced first.
    ShiftReduce,
    /// Two productions could be reduced.
    ReduceReduce,
}

impl fmt::Display for ConflictKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::ShiftReduce => "shift/reduce",
            Self::ReduceReduce => "reduce/reduce",
        })
    }
}

/// A table cell with more than one move, after precedence has been applied. Reductions that
/// `#[fork]` accepts do not count.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The cell's row.
    pub state: StateId,
    /// The cell's column.
    pub lookahead: Terminal,
    /// Whether a shift is among the moves. Accepting counts as shifting the end of the input.
    pub shifts: bool,
    /// The reductions among the moves, in the order written; at least one.
    pub reductions: Vec<ProductionId>,
}

impl Conflict {
    /// Shift/reduce if a shift takes part, although several reductions may do so too.
    pub fn kind(&self) -> ConflictKind {
        if self.shifts { ConflictKind::ShiftReduce } else { ConflictKind::ReduceReduce }
    }

    /// The items that disagree: the complete ones, then those that would shift.
    pub fn items(&self, grammar: &Grammar, automaton: &Automaton) -> Vec<Item> {
        let complete = |production| Item::complete(grammar, production);
        let mut items: Vec<_> = self.reductions.iter().copied().map(complete).collect();
        if self.shifts {
            let accepts = |item| grammar.starts.iter().any(|s| complete(s.production) == item);
            let shifts = |&item: &Item| match item.next_symbol(grammar) {
                Some(symbol) => symbol == Symbol::Terminal(self.lookahead),
                None => self.lookahead == Terminal::END && accepts(item),
            };
            let state = closure(grammar, &automaton.state(self.state).kernel);
            items.extend(state.into_iter().filter(shifts));
        }
        items
    }
}

/// Conflicts, counted as Bison counts them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ConflictCounts {
    /// The cells with a shift and a reduction.
    pub shift_reduce: usize,
    /// The reductions past the first in each cell.
    pub reduce_reduce: usize,
}

impl ConflictCounts {
    /// Counts `conflicts`.
    pub fn of(conflicts: &[Conflict]) -> Self {
        Self {
            shift_reduce: conflicts.iter().filter(|conflict| conflict.shifts).count(),
            reduce_reduce: conflicts.iter().map(|conflict| conflict.reductions.len() - 1).sum(),
        }
    }
}

/// The terminals on which `row` has more than one move.
pub(crate) fn contested(grammar: &Grammar, row: &Row) -> TerminalSet {
    let mut contested = grammar.no_terminals();
    if row.reductions.is_empty() {
        return contested;
    }
    let mut taken = grammar.no_terminals();
    for &(terminal, _) in &row.shifts {
        taken.insert(terminal);
    }
    if row.accepts {
        taken.insert(Terminal::END);
    }
    for reduction in &row.reductions {
        contested.union_with(&taken.intersection(&reduction.lookahead));
        taken.union_with(&reduction.lookahead);
    }
    contested
}

/// What the grammar says of a reduction in one state, apart from its precedence.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Standing {
    pub(crate) prefer: Option<Prefer>,
    pub(crate) fork: Option<Fork>,
    /// Its alternative or, for a repetition, the first of those that read it there.
    pub(crate) written: Option<AlternativeId>,
}

/// A reduction in a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Contender {
    pub(crate) production: ProductionId,
    pub(crate) standing: Standing,
}

impl Contender {
    /// Sorts as the author wrote them. Production numbers alone would not: instances and
    /// repetitions get theirs after all the named rules.
    pub(crate) fn rank(&self) -> (Option<AlternativeId>, ProductionId) {
        (self.standing.written, self.production)
    }
}

/// The moves that remain in a cell once precedence and `#[prefer]` have had their say.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Settled {
    pub(crate) shifts: bool,
    /// By [`Contender::rank`].
    pub(crate) reductions: Vec<Contender>,
    /// `nonassoc` made the cell an error, which overrides any reduction that remains.
    pub(crate) forbidden: bool,
}

impl Settled {
    /// The reductions that no `#[fork]` accepts.
    pub(crate) fn unmarked(&self) -> impl Iterator<Item = ProductionId> {
        self.reductions.iter().filter(|one| one.standing.fork.is_none()).map(|one| one.production)
    }

    /// Whether several moves remain that no `#[fork]` accepts. The shift is never marked.
    pub(crate) fn is_conflict(&self) -> bool {
        usize::from(self.shifts) + self.unmarked().count() > 1
    }
}

/// Applies `#[prefer]` and precedence to one cell, as Bison does: each reduction in turn, from the
/// earliest production, meets the shift for as long as the shift survives.
pub(crate) fn settle(
    grammar: &Grammar,
    lookahead: Terminal,
    shifts: bool,
    reductions: impl IntoIterator<Item = Contender>,
) -> Settled {
    let mut cell = Settled { shifts, reductions: Vec::new(), forbidden: false };
    for contender in reductions {
        match if cell.shifts { verdict(grammar, contender, lookahead) } else { None } {
            None => cell.reductions.push(contender),
            Some(Verdict::Shift) => {}
            Some(Verdict::Reduce) => {
                cell.shifts = false;
                cell.reductions.push(contender);
            }
            Some(Verdict::Neither) => (cell.shifts, cell.forbidden) = (false, true),
        }
    }
    sort_by_key(&mut cell.reductions, Contender::rank);
    cell
}

/// Who wins between a reduction and a shift.
#[derive(Clone, Copy, Debug, PartialOrd, Ord, PartialEq, Eq)]
pub(crate) enum Verdict {
    Shift,
    Reduce,
    Neither,
}

/// What the declarations say about a reduction against shifting `lookahead`, if anything.
pub(crate) fn verdict(
    grammar: &Grammar,
    reduction: Contender,
    lookahead: Terminal,
) -> Option<Verdict> {
    let production = grammar.production(reduction.production);
    match reduction.standing.prefer {
        Some(Prefer::Shift) => return Some(Verdict::Shift),
        Some(Prefer::Reduce) => return Some(Verdict::Reduce),
        None => {}
    }
    let token = grammar.precedence(lookahead)?;
    match (production.precedence?.level.cmp(&token.level), token.associativity) {
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Some(Verdict::Shift),
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Some(Verdict::Reduce),
        (Ordering::Equal, Associativity::Nonassoc) => Some(Verdict::Neither),
        (Ordering::Equal, Associativity::Unspecified) => None,
    }
}
