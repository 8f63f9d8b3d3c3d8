//! The table with its conflicts left open. Its language is what the author has asked for so far:
//! the sentences of the rules, less those that precedence rules out.

use std::borrow::Cow;

use super::example::{Example, Piece};
use crate::automaton::Hosts;
use crate::conflict::{Contender, Settled, contested, settle};
use crate::reading::{Choices, first_reading};
use crate::{Action, Analysis, Automaton, Grammar, Nonterminal, State, StateId, Symbol, Terminal};

/// The steps for deciding whether one short input is accepted.
const STEPS_TO_PARSE: usize = 30_000;

/// A cell that has several moves in the automaton.
pub(super) struct OpenCell {
    pub(super) token: Terminal,
    pub(super) reads: bool,
    pub(super) contenders: Vec<Contender>,
    pub(super) settled: Settled,
}

pub(super) struct OpenTable<'a> {
    pub(super) automaton: Cow<'a, Automaton>,
    /// By state, and sorted by token.
    pub(super) cells: Vec<Vec<OpenCell>>,
}

impl OpenCell {
    fn new(grammar: &Grammar, token: Terminal, reads: bool, contenders: Vec<Contender>) -> Self {
        let settled = settle(grammar, token, reads, contenders.iter().copied());
        Self { token, reads, contenders, settled }
    }
}

impl<'a> OpenTable<'a> {
    pub(super) fn new(grammar: &Grammar, automaton: Cow<'a, Automaton>) -> Self {
        let mut cells = Vec::new();
        for State { row, .. } in automaton.states() {
            let cell = |token| {
                OpenCell::new(grammar, token, row.reads(token), row.reductions_on(token).collect())
            };
            cells.push(contested(grammar, row).iter().map(cell).collect());
        }
        Self { automaton, cells }
    }

    pub(super) fn cell(&self, state: StateId, token: Terminal) -> Option<&OpenCell> {
        let row = &self.cells[state.index()];
        Some(&row[row.binary_search_by_key(&token, |cell| cell.token).ok()?])
    }

    /// The same states, settled by `declared`, which has the same productions.
    pub(super) fn redeclared(&'a self, declared: &Grammar, hosts: &Hosts) -> Self {
        let mut cells = Vec::new();
        for (at, old) in self.cells.iter().enumerate() {
            let (state, mut new) = (StateId::new(at), Vec::new());
            if !old.is_empty() {
                let mut row = self.automaton.state(state).row.clone();
                for reduction in &mut row.reductions {
                    reduction.standing = hosts.standing(declared, state, reduction.production);
                }
                for &OpenCell { token, reads, .. } in old {
                    new.push(OpenCell::new(
                        declared,
                        token,
                        reads,
                        row.reductions_on(token).collect(),
                    ));
                }
            }
            cells.push(new);
        }
        Self { automaton: Cow::Borrowed(&self.automaton), cells }
    }

    /// Gives back all their moves to the cells that `nonassoc` made errors. False if there are none.
    pub(super) fn lift_bans(&mut self) -> bool {
        let mut had_bans = false;
        for cell in self.cells.iter_mut().flatten().filter(|cell| cell.settled.forbidden) {
            cell.settled = Settled {
                shifts: cell.reads,
                reductions: cell.contenders.clone(),
                forbidden: false,
            };
            had_bans = true;
        }
        had_bans
    }

    /// Whether `action`, which the automaton has in this cell, outlasts precedence.
    pub(super) fn keeps(&self, state: StateId, token: Terminal, action: Action) -> bool {
        self.cell(state, token).is_none() || self.choices(state, token).contains(&action)
    }

    /// Whether precedence allows each move of `example`, begun in `state`. A rule in it may stand
    /// for any of its phrases, and `last` follows it, if that is known.
    pub(super) fn admits(
        &self,
        (grammar, analysis): (&Grammar, &Analysis),
        example: &Example,
        state: StateId,
        last: Option<Terminal>,
    ) -> bool {
        let mut stack = vec![state];
        let mut open = Vec::new();
        let mut replay = |(at, piece): (usize, &Piece)| {
            let top = *stack.last()?;
            let symbol = match *piece {
                Piece::Point => return Some(()),
                Piece::Open(id) => {
                    open.push(id);
                    return Some(());
                }
                Piece::Leaf(symbol) => symbol,
                Piece::Empty(rule) => rule.into(),
                Piece::Close => {
                    let id = open.pop()?;
                    let keeps = |token| self.keeps(top, token, Action::Reduce(id));
                    let next = example.pieces[at..].iter().find_map(|piece| match *piece {
                        Piece::Leaf(symbol) => Some(symbol),
                        _ => None,
                    });
                    let is_kept = match next {
                        None => last.is_none_or(keeps),
                        Some(Symbol::Terminal(token)) => keeps(token),
                        Some(Symbol::Nonterminal(rule)) => analysis.first(rule).iter().any(keeps),
                    };
                    is_kept.then_some(())?;
                    let production = grammar.production(id);
                    stack.truncate(stack.len().checked_sub(production.rhs.len())?);
                    production.lhs.into()
                }
            };
            let target = self.automaton.state(*stack.last()?).row.successor(symbol)?;
            stack.push(target);
            match symbol {
                Symbol::Terminal(token) => self.keeps(top, token, Action::Shift(target)),
                Symbol::Nonterminal(_) => true,
            }
            .then_some(())
        };
        example.pieces.iter().enumerate().all(|piece| replay(piece).is_some())
    }

    /// Whether some choice of moves accepts `input`, which ends in the end marker; `None` if that
    /// is too hard to tell.
    pub(super) fn accepts(
        &self,
        grammar: &Grammar,
        start: usize,
        input: &[Terminal],
    ) -> Option<bool> {
        if self.first_moves_accept(grammar, start, input).is_some() {
            return Some(true);
        }
        let reading = first_reading(grammar, self, start, input, STEPS_TO_PARSE)?;
        let is_accepted = reading.moves.last() == Some(&Action::Accept);
        (is_accepted || reading.is_certain).then_some(is_accepted)
    }

    /// Most inputs need no second choice, and finding that out takes a fraction of the time.
    fn first_moves_accept(
        &self,
        grammar: &Grammar,
        start: usize,
        input: &[Terminal],
    ) -> Option<()> {
        let (mut stack, mut position) = (vec![StateId::new(start)], 0);
        for _ in 0..64 * input.len() {
            match *self.choices(*stack.last()?, input[position]).first()? {
                Action::Shift(state) => {
                    stack.push(state);
                    position += 1;
                }
                Action::Reduce(id) => {
                    let production = grammar.production(id);
                    stack.truncate(stack.len() - production.rhs.len());
                    stack.push(self.after(*stack.last()?, production.lhs)?);
                }
                Action::Accept => return Some(()),
                Action::Error => return None,
            }
        }
        None
    }
}

impl Choices for OpenTable<'_> {
    fn choices(&self, state: StateId, lookahead: Terminal) -> Vec<Action> {
        let row = &self.automaton.state(state).row;
        let read = || row.shift(lookahead).map_or(Action::Accept, Action::Shift);
        let reduce = |one: Contender| Action::Reduce(one.production);
        match self.cell(state, lookahead).map(|cell| &cell.settled) {
            None if row.reads(lookahead) => vec![read()],
            None => row.reductions_on(lookahead).map(reduce).collect(),
            Some(Settled { forbidden: true, .. }) => Vec::new(),
            Some(Settled { shifts, reductions, .. }) => shifts
                .then(read)
                .into_iter()
                .chain(reductions.iter().copied().map(reduce))
                .collect(),
        }
    }

    fn after(&self, state: StateId, reduced: Nonterminal) -> Option<StateId> {
        self.automaton.state(state).row.goto(reduced)
    }
}
