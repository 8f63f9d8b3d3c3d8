//! `#[fork]`: where a cell has several moves, their readings *race* through the tokens ahead, on
//! states alone. Once one is left, the ordinary driver makes the moves that it chose.
//!
//! | Module | Job |
//! |---|---|
//! | `graph` | Reads one token in all readings, which share their stacks |
//! | `history` | Keeps the choices of each reading, and finds the preferred one |
//! | `reach` | Finds only whether some reading could read a token |

mod graph;
mod history;
mod reach;

use alloc::vec::Vec;

pub(crate) use history::History;

use crate::diagnosis::{self, Stop};
use crate::error::Error;
use crate::probe::{Probe, StackId, Supposing, Tried, Workspace};
use crate::source::{Checkpoint, Extent, Lexeme, Scout, Source};
use crate::stack::{Anchor, Room, Stack};
use crate::tables::{Language, Move};

/// Forks may take this many steps for each token of the input so far, and this many more.
pub(crate) const STEPS_PER_TOKEN: usize = 500;
const SPARE_STEPS: usize = 2_000_000;

/// The code that only grammars with forks need.
#[derive(Debug)]
pub struct Forking {
    /// [`Probe::read`] for any number of readings.
    pub(crate) read: fn(&mut Probe<'_>, StackId, usize, Anchor, usize) -> Tried,
    /// The same for [`Probe::can_read`], perhaps with one more state on top.
    can_read: fn(&mut Probe<'_>, StackId, Option<usize>, usize, usize) -> Option<bool>,
    /// The top of the reading to go on with, and so the only one if just one is left.
    pub(crate) leader: fn(&mut Probe<'_>, StackId) -> StackId,
    /// Ends a race, and leaves the choices of the reading with this top to be replayed.
    pub(crate) decide: fn(&mut Probe<'_>, StackId),
}

impl Forking {
    pub const CODE: Self = Self {
        read: graph::read,
        can_read: reach::can_read,
        leader: history::leader,
        decide: history::decide,
    };
}

/// The part of a [`Workspace`] that is for forks.
pub(crate) struct Scratch {
    /// The steps that forks may still take.
    pub(crate) allowance: usize,
    /// What each [`History::Both`] joins.
    pub(crate) histories: Vec<history::Joint>,
    /// For each fork that the driver will meet, last first: which of its moves to make.
    choices: Vec<u32>,
    round: graph::Round,
}

impl Scratch {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        let (histories, choices, round) = Default::default();
        Self { allowance: SPARE_STEPS, histories, choices, round }
    }

    fn spend(&mut self, steps: usize) {
        self.allowance = self.allowance.saturating_sub(steps);
    }

    /// The move to make at `fork`, if a race has decided it.
    #[inline]
    pub(crate) fn replay(&mut self, language: &Language<'_>, fork: usize) -> Option<Move> {
        language.tables.moves_of(fork).nth(self.choices.pop()? as usize)
    }
}

/// Reads a token in every reading, out of the allowance.
#[inline]
pub(crate) fn advance(probe: &mut Probe<'_>, readings: StackId, lexeme: &Lexeme) -> Tried {
    let Some(forking) = probe.language.forking else { return Tried::Rejected };
    let before = probe.steps;
    let limit = before.saturating_add(probe.workspace.forks.allowance);
    let tried = (forking.read)(probe, readings, lexeme.terminal, Anchor::of(&lexeme.extent), limit);
    probe.workspace.forks.spend(probe.steps - before);
    tried
}

/// Whether any reading could read `terminal`. Past the allowance, it says yes. Only what is beyond
/// a token's share is taken out of that, so that errors and questions do not use it up.
#[inline]
pub(crate) fn can_read(
    probe: &mut Probe<'_>,
    readings: StackId,
    state: Option<usize>,
    terminal: usize,
) -> bool {
    let Some(forking) = probe.language.forking else { return false };
    let free = probe.steps + STEPS_PER_TOKEN;
    let limit = free.saturating_add(probe.workspace.forks.allowance);
    let verdict = (forking.can_read)(probe, readings, state, terminal, limit);
    probe.workspace.forks.spend(probe.steps.saturating_sub(free));
    verdict.unwrap_or(true)
}

/// The driver's move at `fork`, with `lexeme` next and `source` just past it.
#[inline(always)]
pub(crate) fn choose<E>(
    language: &Language<'_>,
    stack: &mut Stack<impl Room>,
    workspace: &mut Workspace,
    source: &mut impl Source,
    fork: usize,
    lexeme: &Lexeme,
) -> Result<Move, Stop<E>> {
    if workspace.forks.choices.is_empty() {
        let (checkpoint, end) = (source.checkpoint(), stack.end);
        let probe = &mut Probe::new(language, stack, workspace);
        let outcome = race(probe, &mut source.scout(), checkpoint, lexeme.clone(), end);
        match outcome {
            Ok(()) => {}
            // The first token failed. Only the driver can undo the reductions made for it so far.
            Err(Loss::Rejected { readings: StackId::Real(_), .. }) => return Ok(Move::Reject),
            Err(Loss::Rejected { readings, lexeme, end }) => {
                let window = diagnosis::WIDE_WINDOW;
                return Err(diagnosis::reject(probe, readings, source, &lexeme, end, window)
                    .0
                    .into());
            }
            Err(Loss::TooMuchWork(lexeme)) => {
                return Err(Error::too_ambiguous(lexeme.extent.span()).into());
            }
        }
    }
    Ok(workspace.forks.replay(language, fork).unwrap_or(Move::Reject))
}

/// How a race ends with no winner.
enum Loss {
    /// No reading can take `lexeme`. The token before it ends at `end`.
    Rejected {
        readings: StackId,
        lexeme: Lexeme,
        end: usize,
    },
    TooMuchWork(Lexeme),
}

#[inline(never)]
fn race(
    probe: &mut Probe<'_>,
    scout: &mut impl Scout,
    mut checkpoint: Checkpoint,
    mut lexeme: Lexeme,
    mut end: usize,
) -> Result<(), Loss> {
    let mut readings = probe.top();
    loop {
        let tried = match probe.language.mistaken_token(lexeme.terminal) {
            Some(_) => Tried::Rejected,
            None => advance(probe, readings, &lexeme),
        };
        readings = match tried {
            Tried::Shifted(left) if !probe.is_single(left) => left,
            Tried::Shifted(last) | Tried::Accepted(last) => {
                let winner = history::leader(probe, last);
                history::decide(probe, winner);
                return Ok(());
            }
            Tried::Rejected => return Err(Loss::Rejected { readings, lexeme, end }),
            Tried::Unfinished => return Err(Loss::TooMuchWork(lexeme)),
        };
        if let Extent::Text(span) = &lexeme.extent {
            end = span.end;
        }
        probe.workspace.earn();
        (lexeme, checkpoint) = scout.peek(checkpoint, &mut Supposing(probe, readings));
    }
}
