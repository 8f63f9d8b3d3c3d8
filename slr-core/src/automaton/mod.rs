//! The LR automaton, which every construction yields in the same form.

mod flow;
mod hosts;
mod ielr;
mod lalr;
mod lr0;
mod lr1;
mod split;

use std::fmt;

use self::flow::Flow;
pub(crate) use self::hosts::Hosts;
use crate::conflict::{Contender, Standing};
use crate::{
    Analysis, Grammar, Item, Nonterminal, ProductionId, StateId, Symbol, Terminal, TerminalSet,
};

/// A way to build the automaton. Each takes every grammar that the ones before it take.
#[derive(Clone, Copy, Debug, Default, PartialOrd, Ord, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// LR(0): reduces whatever comes next.
    Lr0,
    /// SLR(1): reduces on the FOLLOW set of the production's left-hand side.
    #[default]
    Slr,
    /// LALR(1): reduces on what can follow in the LR(0) state.
    Lalr,
    /// IELR(1): parses as canonical LR(1) does, with about as many states as LALR(1).
    Ielr,
    /// Canonical LR(1).
    Lr1,
}

impl Algorithm {
    /// Every algorithm, weakest first.
    pub const ALL: &[Self] = &[Self::Lr0, Self::Slr, Self::Lalr, Self::Ielr, Self::Lr1];

    /// Its spelling in `#![algorithm(...)]`.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Lr0 => "lr0",
            Self::Slr => "slr",
            Self::Lalr => "lalr",
            Self::Ielr => "ielr",
            Self::Lr1 => "lr1",
        }
    }

    /// The algorithm with this spelling.
    pub fn from_keyword(keyword: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|algorithm| algorithm.keyword() == keyword)
    }
}

/// The name in the literature, such as `SLR(1)`.
impl fmt::Display for Algorithm {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Lr0 => "LR(0)",
            Self::Slr => "SLR(1)",
            Self::Lalr => "LALR(1)",
            Self::Ielr => "IELR(1)",
            Self::Lr1 => "LR(1)",
        })
    }
}

/// The most states that a construction may make. PostgreSQL's grammar needs 6,451.
pub const MAX_STATES: usize = 30_000;

/// A construction gave up because the automaton grew too large.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TooManyStates {
    /// The construction.
    pub algorithm: Algorithm,
}

impl fmt::Display for TooManyStates {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let algorithm = self.algorithm;
        write!(formatter, "the {algorithm} automaton passes the limit of {MAX_STATES} states")?;
        if algorithm == Algorithm::Lr1 {
            write!(formatter, "; `ielr` parses exactly as `lr1` does, with far fewer")?;
        }
        Ok(())
    }
}

impl std::error::Error for TooManyStates {}

/// A complete item, and the terminals on which to reduce it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reduction {
    /// The production to reduce by.
    pub production: ProductionId,
    /// When to do so.
    pub lookahead: TerminalSet,
    pub(crate) standing: Standing,
}

/// An item set and the moves out of it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct State {
    /// The items that [`closure`](crate::closure) starts from, in the order they were found.
    pub kernel: Vec<Item>,
    /// The moves.
    pub row: Row,
}

/// The moves of one state. In an [`Automaton`] they may conflict; in a [`Table`](crate::Table)
/// they do not.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Row {
    /// Transitions on terminals, sorted.
    pub shifts: Vec<(Terminal, StateId)>,
    /// Transitions on nonterminals, sorted.
    pub gotos: Vec<(Nonterminal, StateId)>,
    /// Reductions, sorted by production. The augmented productions are not among them.
    pub reductions: Vec<Reduction>,
    /// Whether the state holds `S' → S •`, and so accepts at the end of the input.
    pub accepts: bool,
}

impl Row {
    /// The state that shifting `terminal` leads to.
    pub fn shift(&self, terminal: Terminal) -> Option<StateId> {
        let at = self.shifts.binary_search_by_key(&terminal, |shift| shift.0).ok()?;
        Some(self.shifts[at].1)
    }

    /// The state that `nonterminal` leads to.
    pub fn goto(&self, nonterminal: Nonterminal) -> Option<StateId> {
        let at = self.gotos.binary_search_by_key(&nonterminal, |goto| goto.0).ok()?;
        Some(self.gotos[at].1)
    }

    /// Whether `terminal` can be shifted. Accepting counts as shifting the end of the input.
    pub(crate) fn reads(&self, terminal: Terminal) -> bool {
        self.shift(terminal).is_some() || self.accepts && terminal == Terminal::END
    }

    /// The productions that can be reduced on `terminal`, in order.
    pub(crate) fn reductions_on(&self, terminal: Terminal) -> impl Iterator<Item = Contender> {
        let allowed = self.reductions.iter().filter(move |one| one.lookahead.contains(terminal));
        allowed.map(|&Reduction { production, standing, .. }| Contender { production, standing })
    }

    /// The place in `gotos` of a nonterminal that stands after a dot in the state.
    fn goto_position(&self, nonterminal: Nonterminal) -> usize {
        let at = self.gotos.binary_search_by_key(&nonterminal, |goto| goto.0);
        at.expect("a state has a goto for each nonterminal after a dot")
    }

    /// The state that `symbol` leads to.
    pub fn successor(&self, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Terminal(terminal) => self.shift(terminal),
            Symbol::Nonterminal(nonterminal) => self.goto(nonterminal),
        }
    }
}

/// A collection of item sets with transitions and lookaheads, before conflicts are settled.
///
/// States are numbered as in Aho, Lam, Sethi and Ullman: breadth first, taking each state's
/// symbols in the order of its items. There is no state after the end marker.
#[derive(Clone, Debug)]
pub struct Automaton {
    algorithm: Algorithm,
    states: Vec<State>,
}

impl Automaton {
    /// Runs the construction.
    ///
    /// # Errors
    ///
    /// If it passes [`MAX_STATES`]. IELR(1) also has a limit on its steps, past which it builds the
    /// canonical automaton instead, and fails if that does.
    pub fn new(
        grammar: &Grammar,
        analysis: &Analysis,
        algorithm: Algorithm,
    ) -> Result<Self, TooManyStates> {
        // If the LR(0) collection is too large, no other algorithm would help.
        let lr0::Collection { mut states, successors } =
            lr0::collection(grammar).ok_or(TooManyStates { algorithm: Algorithm::Lr0 })?;
        hosts::set_standings(grammar, &mut states);
        match algorithm {
            Algorithm::Lr0 => {
                let mut everything = grammar.no_terminals();
                grammar.terminals().for_each(|terminal| everything.insert(terminal));
                set_lookaheads(&mut states, |_| &everything);
            }
            Algorithm::Slr => {
                set_lookaheads(&mut states, |id| analysis.follow(grammar.production(id).lhs));
            }
            Algorithm::Lalr => lalr::set_lookaheads(grammar, analysis, &mut states),
            Algorithm::Ielr | Algorithm::Lr1 => {
                lalr::set_lookaheads(grammar, analysis, &mut states);
                let split = if algorithm == Algorithm::Ielr { ielr::split } else { lr1::split };
                let isocores = split(&Flow::new(grammar, analysis, &states), &successors);
                let isocores = isocores.ok_or(TooManyStates { algorithm })?;
                states = split::apply(grammar, analysis, states, &isocores);
            }
        }
        Ok(Self { algorithm, states })
    }

    /// The construction that made it.
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// All states, indexed by [`StateId::index`].
    pub fn states(&self) -> &[State] {
        &self.states
    }

    /// One state.
    pub fn state(&self, id: StateId) -> &State {
        &self.states[id.index()]
    }
}

fn set_lookaheads<'a>(states: &mut [State], of: impl Fn(ProductionId) -> &'a TerminalSet) {
    for state in states {
        for reduction in &mut state.row.reductions {
            reduction.lookahead.clone_from(of(reduction.production));
        }
    }
}
