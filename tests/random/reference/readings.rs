//! The textbook's parser. At a fork it goes every way, with a whole stack for each.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use slr_core::{Action, Origin, ProductionId, StateId, Terminal};

use crate::case::Case;

/// A symbol on the stack.
pub(crate) struct Phrase {
    /// From its first token to its last, if any has text.
    pub(crate) text: Option<Range<usize>>,
    /// Where its first token starts. One that was inserted starts where the input goes on.
    pub(crate) start: Option<usize>,
    pub(crate) content: Content,
}

pub(crate) enum Content {
    Token(Terminal),
    /// `error`, with its value.
    Recovered(String),
    Reduced(ProductionId, Vec<Rc<Phrase>>),
}

/// The span and the message of a mistake.
pub(crate) type Mistake = (Range<usize>, String);

/// One way through the forks so far.
#[derive(Clone)]
pub(crate) struct Reading {
    states: Vec<StateId>,
    pub(crate) phrases: Vec<Rc<Phrase>>,
    /// In the order that they were reduced.
    pub(crate) mistakes: Vec<Mistake>,
    /// Every shift and reduction.
    pub(crate) moves: Vec<Action>,
}

impl Reading {
    fn state(&self) -> StateId {
        self.states[self.states.len() - 1]
    }

    /// Where its last token ends.
    pub(crate) fn end(&self) -> usize {
        cover(&self.phrases).map_or(0, |text| text.end)
    }

    pub(crate) fn shifts(&self, case: &Case, terminal: Terminal) -> bool {
        case.table.moves(self.state(), terminal).any(|step| matches!(step, Action::Shift(_)))
    }

    pub(crate) fn pop(&mut self) -> Option<Rc<Phrase>> {
        self.phrases.pop().inspect(|_| _ = self.states.pop())
    }

    fn reduce(&mut self, case: &Case, id: ProductionId) {
        let production = case.grammar().production(id);
        let first = self.phrases.len() - production.rhs.len();
        for mistake in &production.mistakes {
            let (before, rest) = self.phrases.split_at(first + mistake.symbols.start);
            let end = cover(before).map_or(0, |text| text.end);
            let span = cover(&rest[..mistake.symbols.len()]).unwrap_or(end..end);
            self.mistakes.push((span, mistake.text.clone()));
        }
        let parts = self.phrases.split_off(first);
        let (text, start) = (cover(&parts), parts.iter().find_map(|part| part.start));
        self.phrases.push(Rc::new(Phrase { text, start, content: Content::Reduced(id, parts) }));
        self.states.truncate(first + 1);
        self.states.push(case.table.goto(self.state(), production.lhs).unwrap());
        self.moves.push(Action::Reduce(id));
    }

    /// Adds what becomes of it by reading `terminal`, the preferred first. `seen` has the stacks
    /// that have been tried on this token, each with its fewest mistakes.
    fn read(
        &self,
        case: &Case,
        (terminal, token): (Terminal, &Rc<Phrase>),
        seen: &mut HashMap<Vec<StateId>, usize>,
        out: &mut Vec<Self>,
    ) {
        if seen.get(&self.states).is_some_and(|&fewest| fewest <= self.mistakes.len()) {
            return;
        }
        seen.insert(self.states.clone(), self.mistakes.len());
        for step in case.table.moves(self.state(), terminal) {
            let mut next = self.clone();
            match step {
                Action::Reduce(id) => {
                    next.reduce(case, id);
                    next.read(case, (terminal, token), seen, out);
                    continue;
                }
                Action::Shift(state) => {
                    next.states.push(state);
                    next.phrases.push(token.clone());
                    next.moves.push(step);
                }
                Action::Accept | Action::Error => {}
            }
            // Equal stacks fare alike, so only the first with the fewest mistakes could win.
            out.retain(|it| it.states != next.states || it.mistakes.len() <= next.mistakes.len());
            if out.iter().all(|earlier| earlier.states != next.states) {
                out.push(next);
            }
        }
    }

    /// Makes the reductions that need no lookahead. An alternative is reduced whole or not at all.
    pub(crate) fn settle(&mut self, case: &Case) {
        let mut next = self.clone();
        while let Some(id) = sole_reduction(case, next.state()) {
            next.reduce(case, id);
            if case.grammar().origin(case.grammar().production(id).lhs) != Origin::Tail {
                *self = next.clone();
            }
        }
    }

    /// The value of the one phrase that is left.
    pub(crate) fn value(&self, case: &Case) -> String {
        self.phrases[0].value(case, 0, self.end())
    }
}

/// The reduction of a state that has no other move, and in which `nonassoc` forbids nothing.
fn sole_reduction(case: &Case, state: StateId) -> Option<ProductionId> {
    let (unsettled, mut moves) = (&case.automaton.state(state).row, Vec::new());
    for terminal in case.grammar().terminals() {
        if case.table.action(state, terminal) == Action::Error
            && unsettled.shift(terminal).is_some()
        {
            return None;
        }
        moves.extend(case.table.moves(state, terminal));
    }
    moves.dedup();
    if let [Action::Reduce(id)] = moves[..] { Some(id) } else { None }
}

impl Phrase {
    pub(crate) fn token(terminal: Terminal, span: &Range<usize>) -> Self {
        Self::leaf(Some(span.clone()).filter(|span| !span.is_empty()), Content::Token(terminal))
    }

    pub(crate) fn leaf(text: Option<Range<usize>>, content: Content) -> Self {
        Self { start: text.as_ref().map(|text| text.start), text, content }
    }

    /// The token before it ends at `before`, and the one after it starts at `after`.
    fn value(&self, case: &Case, before: usize, after: usize) -> String {
        let span = self.text.clone().unwrap_or(before..before);
        match &self.content {
            Content::Token(terminal) => case.token_value(*terminal, span),
            Content::Recovered(value) => value.clone(),
            Content::Reduced(id, parts) => {
                let part = |at: usize| {
                    let before = cover(&parts[..at]).map_or(before, |text| text.end);
                    let after = cover(&parts[at + 1..]).map_or(after, |text| text.start);
                    parts[at].value(case, before, after)
                };
                let parts: Vec<_> = (0..parts.len()).map(part).collect();
                let start = self.text.as_ref().map_or(after, |text| text.start);
                case.phrase_value(*id, span.clone(), [before, start, span.end, after], &parts)
            }
        }
    }
}

/// From the first token of `phrases` to the last.
pub(crate) fn cover(phrases: &[Rc<Phrase>]) -> Option<Range<usize>> {
    let last = phrases.iter().rev().find_map(|phrase| phrase.text.as_ref())?;
    Some(phrases.iter().find_map(|phrase| phrase.start)?..last.end)
}

/// All the readings of the input so far, the preferred first.
#[derive(Clone)]
pub(crate) struct Readings<'a> {
    pub(crate) case: &'a Case,
    pub(crate) all: Vec<Reading>,
}

impl<'a> Readings<'a> {
    pub(crate) fn new(case: &'a Case) -> Self {
        let (phrases, mistakes, moves) = Default::default();
        Self {
            case,
            all: vec![Reading { states: vec![StateId::new(0)], phrases, mistakes, moves }],
        }
    }

    /// Those that can read `terminal`, once they have.
    pub(crate) fn after(&self, terminal: Terminal, token: Phrase) -> Option<Self> {
        let (mut all, token) = (Vec::new(), Rc::new(token));
        let seen = &mut HashMap::new();
        self.all.iter().for_each(|one| one.read(self.case, (terminal, &token), seen, &mut all));
        (!all.is_empty()).then_some(Self { case: self.case, all })
    }

    pub(crate) fn after_token(&self, token: &super::Token) -> Option<Self> {
        self.after(token.terminal?, Phrase::token(token.terminal?, &token.span))
    }

    pub(crate) fn can_read(&self, terminal: Terminal) -> bool {
        self.after(terminal, Phrase::token(terminal, &(0..0))).is_some()
    }

    /// Whether there are too many to follow.
    pub(crate) fn is_swamped(&self) -> bool {
        self.all.len() > 24
    }
}
