//! The table with its conflicts left open. Its language is what the author has asked for so far:
//! the sentences of the rules, less those that precedence rules out.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::example::{Example, Piece};
use crate::automaton::Hosts;
use crate::conflict::{Contender, Settled, contested, settle};
use crate::reading::{Choices, first_reading};
use crate::{Action, Analysis, Automaton, Grammar, Nonterminal, StateId, Symbol, Terminal};

/// The steps for deciding whether one short input is accepted.
const STEPS_TO_PARSE: usize = 30_000;

/// A cell that has several moves in the automaton.
pub(super) struct OpenCell {
    pub(super) reads: bool,
    pub(super) contenders: Vec<Contender>,
    pub(super) settled: Settled,
}

pub(super) struct OpenTable<'a> {
    pub(super) automaton: Cow<'a, Automaton>,
    pub(super) cells: BTreeMap<(StateId, Terminal), OpenCell>,
}

impl OpenCell {
    fn new(grammar: &Grammar, token: Terminal, reads: bool, contenders: Vec<Contender>) -> Self {
        let settled = settle(grammar, token, reads, contenders.iter().copied());
        Self { reads, contenders, settled }
    }
}

impl<'a> OpenTable<'a> {
    pub(super) fn new(grammar: &Grammar, automaton: Cow<'a, Automaton>) -> Self {
        let mut cells = BTreeMap::new();
        for (at, row) in automaton.states().iter().map(|state| &state.row).enumerate() {
            for token in contested(grammar, row).iter() {
                let contenders = row.reductions_on(token).collect();
                let cell = OpenCell::new(grammar, token, row.reads(token), contenders);
                cells.insert((StateId::new(at), token), cell);
            }
        }
        Self { automaton, cells }
    }

    /// The same states, settled by `declared`, which has the same productions.
    pub(super) fn redeclared(&'a self, declared: &Grammar, hosts: &Hosts) -> Self {
        let mut standings = BTreeMap::new();
        let cells = self.cells.iter().map(|(&(state, token), cell)| {
            let contenders = cell.contenders.iter().map(|&Contender { production, .. }| {
                let known = standings.entry((state, production));
                let standing =
                    *known.or_insert_with(|| hosts.standing(declared, state, production));
                Contender { production, standing }
            });
            ((state, token), OpenCell::new(declared, token, cell.reads, contenders.collect()))
        });
        Self { automaton: Cow::Borrowed(&self.automaton), cells: cells.collect() }
    }

    /// Gives back all their moves to the cells that `nonassoc` made errors. False if there are none.
    pub(super) fn lift_bans(&mut self) -> bool {
        let mut had_bans = false;
        for cell in self.cells.values_mut().filter(|cell| cell.settled.forbidden) {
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
        !self.cells.contains_key(&(state, token)) || self.choices(state, token).contains(&action)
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
                Action::Accept | Action::Error => return Some(()),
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
        match self.cells.get(&(state, lookahead)).map(|cell| &cell.settled) {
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
