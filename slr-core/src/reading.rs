//! Finds the reading of an input that wins, where cells have several moves.
//!
//! It backtracks in order of priority. What happens above a state does not depend on what is below
//! it, so each state is explored once at each position, and nested forks take linear time.

use std::collections::{HashMap, HashSet};

use crate::{Action, Grammar, Nonterminal, StateId, Table, Terminal};

/// The most steps for one input: a few seconds' work, and some hundreds of megabytes.
const MAX_STEPS: usize = 10_000_000;

impl Table {
    /// The moves of the first reading that gets furthest in `input`, from the start symbol with the
    /// index `start`. `None` if the input is too long or too ambiguous to tell in ten million steps.
    /// A reading that accepts with no mistake comes before any that has one.
    ///
    /// They end in [`Action::Accept`] or [`Action::Error`], or with the last shift if `input` does
    /// not end in [`Terminal::END`]. Any other end is a reading that would reduce for ever.
    #[doc(hidden)]
    pub fn winning_reading(
        &self,
        grammar: &Grammar,
        start: usize,
        input: &[Terminal],
    ) -> Option<Vec<Action>> {
        if grammar.productions.iter().any(|production| !production.mistakes.is_empty()) {
            let clean = WithoutMistakes { grammar, table: self };
            let Reading { moves, .. } = first_reading(grammar, &clean, start, input, MAX_STEPS)?;
            if moves.last() == Some(&Action::Accept) {
                return Some(moves);
            }
        }
        Some(first_reading(grammar, self, start, input, MAX_STEPS)?.moves)
    }
}

/// A table whose cells may have several moves.
pub(crate) trait Choices {
    /// In order of priority.
    fn choices(&self, state: StateId, lookahead: Terminal) -> Vec<Action>;
    fn after(&self, state: StateId, reduced: Nonterminal) -> Option<StateId>;
}

impl Choices for Table {
    fn choices(&self, state: StateId, lookahead: Terminal) -> Vec<Action> {
        self.moves(state, lookahead).collect()
    }

    fn after(&self, state: StateId, reduced: Nonterminal) -> Option<StateId> {
        self.goto(state, reduced)
    }
}

struct WithoutMistakes<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
}

impl Choices for WithoutMistakes<'_> {
    fn choices(&self, state: StateId, lookahead: Terminal) -> Vec<Action> {
        let is_clean = |action: &Action| match *action {
            Action::Reduce(id) => self.grammar.production(id).mistakes.is_empty(),
            _ => true,
        };
        self.table.moves(state, lookahead).filter(is_clean).collect()
    }

    fn after(&self, state: StateId, reduced: Nonterminal) -> Option<StateId> {
        self.table.goto(state, reduced)
    }
}

pub(crate) struct Reading {
    pub(crate) moves: Vec<Action>,
    /// False if a reading that piles up empty phrases was cut short, and so might have got further.
    pub(crate) is_certain: bool,
}

/// A state on top of the stack, and the index of the lookahead.
type Place = (StateId, usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Event {
    /// A state is pushed.
    Enter(StateId),
    /// A reduction has this many more states to pop.
    Pop(Nonterminal, usize),
    /// The reading ends. If it accepts, its position is past the end marker.
    Stop,
}

/// An event, and the moves that lead to it from some place.
#[derive(Clone, Copy)]
struct Way {
    event: Event,
    position: usize,
    /// Indices into [`Backtracker::paths`].
    moves: [usize; 2],
}

#[derive(Clone, Copy)]
enum Path {
    Empty,
    Move(Action),
    Both([usize; 2]),
}

/// The exploration of one place.
struct Frame {
    place: Place,
    /// The next is last.
    pending: Vec<Way>,
    seen: HashSet<(Event, usize)>,
    /// The ways out, in order of priority.
    exits: Vec<Way>,
}

struct Backtracker<'a> {
    grammar: &'a Grammar,
    table: &'a dyn Choices,
    input: &'a [Terminal],
    /// The first is empty.
    paths: Vec<Path>,
    /// The exits of each place; `None` while it is being explored.
    known: HashMap<Place, Option<Vec<Way>>>,
}

/// See [`Table::winning_reading`].
pub(crate) fn first_reading(
    grammar: &Grammar,
    table: &dyn Choices,
    start: usize,
    input: &[Terminal],
    mut steps: usize,
) -> Option<Reading> {
    let (paths, known) = (vec![Path::Empty], HashMap::new());
    let mut search = Backtracker { grammar, table, input, paths, known };
    let mut frames = vec![search.open((StateId::new(start), 0))];
    let mut is_certain = true;
    let last = loop {
        steps = steps.checked_sub(1)?;
        let frame = frames.last_mut()?;
        let Some(way) = frame.pending.pop() else {
            let Frame { place, mut exits, .. } = frames.pop()?;
            let stops = exits.iter().filter(|way| way.event == Event::Stop);
            let furthest = stops.map(|way| way.position).max();
            exits.retain(|way| way.event != Event::Stop || Some(way.position) == furthest);
            if frames.is_empty() {
                break exits.first().map_or([0, 0], |way| way.moves);
            }
            search.known.insert(place, Some(exits));
            continue;
        };
        if let Event::Enter(state) = way.event
            && !search.known.contains_key(&(state, way.position))
        {
            frame.pending.push(way);
            frames.push(search.open((state, way.position)));
        } else if frame.seen.insert((way.event, way.position)) {
            is_certain &= search.follow(frame, way);
        }
    };

    let (mut moves, mut pending) = (Vec::new(), vec![last[1], last[0]]);
    while let Some(path) = pending.pop() {
        steps = steps.checked_sub(1)?;
        match search.paths[path] {
            Path::Empty => {}
            Path::Move(action) => moves.push(action),
            Path::Both([first, second]) => pending.extend([second, first]),
        }
    }
    Some(Reading { moves, is_certain })
}

impl Backtracker<'_> {
    fn open(&mut self, place @ (state, position): Place) -> Frame {
        self.known.insert(place, None);
        let mut pending = Vec::new();
        if let Some(&lookahead) = self.input.get(position) {
            let mut choices = self.table.choices(state, lookahead);
            choices.extend(choices.is_empty().then_some(Action::Error));
            for action in choices.into_iter().rev() {
                let (event, position) = match action {
                    Action::Shift(target) => (Event::Enter(target), position + 1),
                    Action::Reduce(id) => {
                        let production = self.grammar.production(id);
                        (Event::Pop(production.lhs, production.rhs.len()), position)
                    }
                    Action::Accept => (Event::Stop, position + 1),
                    Action::Error => (Event::Stop, position),
                };
                pending.push(Way { event, position, moves: [0, self.add(Path::Move(action))] });
            }
        } else {
            pending.push(Way { event: Event::Stop, position, moves: [0, 0] });
        }
        Frame { place, pending, seen: HashSet::new(), exits: Vec::new() }
    }

    /// Goes on from an event that is new to `frame`. False if it leads back to an open place.
    fn follow(&mut self, frame: &mut Frame, way: Way) -> bool {
        let so_far = self.add(Path::Both(way.moves));
        let next = |event| Way { event, moves: [0, so_far], ..way };
        match way.event {
            Event::Stop => frame.exits.push(next(Event::Stop)),
            Event::Pop(lhs, 0) => {
                let goto = self.table.after(frame.place.0, lhs);
                frame.pending.push(next(goto.map_or(Event::Stop, Event::Enter)));
            }
            Event::Pop(lhs, depth) => frame.exits.push(next(Event::Pop(lhs, depth - 1))),
            Event::Enter(state) => {
                let Some(exits) = &self.known[&(state, way.position)] else {
                    frame.pending.push(next(Event::Stop));
                    return false;
                };
                let continued = |exit: &Way| Way { moves: [so_far, exit.moves[1]], ..*exit };
                frame.pending.extend(exits.iter().rev().map(continued));
            }
        }
        true
    }

    fn add(&mut self, path: Path) -> usize {
        self.paths.push(path);
        self.paths.len() - 1
    }
}
