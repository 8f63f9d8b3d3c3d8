//! The choices that a reading has made, and which of two readings is preferred.
//!
//! Of two ways from one configuration to another, the preferred is the one with fewer mistakes, and
//! else the one that makes the earlier move at the first fork where they differ. That does not
//! depend on what comes before or after. So where readings meet, only the preferred one need be kept.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use crate::glue::impossible;
use crate::probe::{Link, Probe, StackId};

/// The choices made while a symbol was read, as a tree that shares its parts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum History {
    Nothing,
    /// An index among a fork's moves.
    Choice(u32),
    /// One history and then another: an index into [`Scratch::histories`](super::Scratch).
    Both(u32),
    /// That of an edge, which a rival may yet replace.
    OfEdge(StackId),
    /// A reduction by a production with so many mistakes in it.
    Mistakes(u32),
}

/// What a [`History::Both`] stands for.
#[derive(Clone, Copy)]
pub(crate) struct Joint {
    parts: [History; 2],
    mistakes: u32,
}

impl History {
    pub(crate) fn mistakes(mut self, probe: &Probe<'_>) -> u32 {
        loop {
            self = match self {
                Self::Nothing | Self::Choice(_) => return 0,
                Self::Mistakes(count) => return count,
                Self::Both(at) => return probe.workspace.forks.histories[at as usize].mistakes,
                Self::OfEdge(edge) => probe.link(edge).map_or(Self::Nothing, |link| link.history),
            };
        }
    }
}

fn mistakes_of(probe: &Probe<'_>, parts: &[History]) -> u32 {
    parts.iter().map(|part| part.mistakes(probe)).fold(0, u32::saturating_add)
}

pub(super) fn join(probe: &mut Probe<'_>, earlier: History, later: History) -> History {
    match (earlier, later) {
        (History::Nothing, only) | (only, History::Nothing) => only,
        _ => {
            let parts = [earlier, later];
            let joint = Joint { parts, mistakes: mistakes_of(probe, &parts) };
            let histories = &mut probe.workspace.forks.histories;
            histories.push(joint);
            History::Both(histories.len() as u32 - 1)
        }
    }
}

pub(super) fn link_of<'a>(probe: &'a mut Probe<'_>, edge: StackId) -> &'a mut Link {
    let StackId::Imagined(link) = edge else { impossible() };
    &mut probe.workspace.links[link as usize]
}

/// Gives each edge the preferred of its histories. Returns whether that was done within `limit`.
/// The joints from `first_joint` on may hold those edges.
pub(super) fn settle_rivals(
    probe: &mut Probe<'_>,
    rivals: &mut [(StackId, History)],
    first_joint: usize,
    limit: usize,
) -> bool {
    // A history may hold edges that have rivals too. Those cover no more of the input than its
    // own edge, so sorting the shortest first settles most in one pass.
    rivals.sort_unstable_by_key(|&(edge, _)| Reverse(probe.pop(edge).1));
    let mut has_changed = !rivals.is_empty();
    while core::mem::take(&mut has_changed) {
        for (edge, rival) in &mut *rivals {
            let held = link_of(probe, *edge).history;
            if is_preferred(probe, vec![*rival], vec![held]) {
                (link_of(probe, *edge).history, *rival) = (*rival, held);
                has_changed = true;
            }
            if probe.steps >= limit {
                return false;
            }
        }
        has_changed |= probe.language.mistakes.is_some() && recount_mistakes(probe, first_joint);
    }
    true
}

/// Returns whether the count of any joint from `first` on has changed.
fn recount_mistakes(probe: &mut Probe<'_>, first: usize) -> bool {
    let mut has_changed = false;
    for at in first..probe.workspace.forks.histories.len() {
        probe.steps += 1;
        let mistakes = mistakes_of(probe, &probe.workspace.forks.histories[at].parts);
        let known = &mut probe.workspace.forks.histories[at].mistakes;
        has_changed |= core::mem::replace(known, mistakes) != mistakes;
    }
    has_changed
}

/// The top edge of the preferred reading. Where its stack branches further down, as it can only if
/// the race is cut short, the first edge of each node is taken.
pub(super) fn leader(probe: &mut Probe<'_>, readings: StackId) -> StackId {
    if probe.is_single(readings) {
        return readings;
    }
    let edges: Vec<_> = probe.tops(readings).flat_map(|top| probe.edges(top)).collect();
    let better = |best, edge| {
        let (ours, theirs) = (histories_under(probe, edge), histories_under(probe, best));
        if is_preferred(probe, ours, theirs) { edge } else { best }
    };
    edges.into_iter().reduce(better).unwrap_or(readings)
}

pub(super) fn decide(probe: &mut Probe<'_>, winner: StackId) {
    let mut pending = histories_under(probe, winner);
    while let Some(next) = pending.pop() {
        match next {
            History::Choice(choice) => probe.workspace.forks.choices.push(choice),
            _ => unfold(probe, next, &mut pending),
        }
    }
    probe.workspace.forks.choices.reverse();
    probe.workspace.release((0, 0));
}

/// The histories of a stack's imagined symbols, the earliest last.
fn histories_under(probe: &Probe<'_>, top: StackId) -> Vec<History> {
    let links = core::iter::successors(probe.link(top), |link| probe.link(link.below));
    links.map(|link| link.history).collect()
}

/// Each side is a list of histories, the earliest last.
fn is_preferred(probe: &mut Probe<'_>, mut ours: Vec<History>, mut theirs: Vec<History>) -> bool {
    let mistakes = [&ours, &theirs].map(|side| mistakes_of(probe, side));
    if mistakes[0] != mistakes[1] {
        return mistakes[0] < mistakes[1];
    }
    while let (Some(&our), Some(&their)) = (ours.last(), theirs.last()) {
        probe.steps += 1;
        match (our, their) {
            _ if our == their => _ = (ours.pop(), theirs.pop()),
            (History::Choice(our), History::Choice(their)) => return our < their,
            // The newer may begin with the older, which can then be passed whole.
            _ => {
                let is_ours = our == History::Nothing || their != History::Nothing && our > their;
                let (side, history) = if is_ours { (&mut ours, our) } else { (&mut theirs, their) };
                side.pop();
                unfold(probe, history, side);
            }
        }
    }
    false
}

/// Adds the parts of `history` to `pending`, the earliest last.
fn unfold(probe: &Probe<'_>, history: History, pending: &mut Vec<History>) {
    match history {
        History::Nothing | History::Choice(_) | History::Mistakes(_) => {}
        History::Both(at) => {
            let [earlier, later] = probe.workspace.forks.histories[at as usize].parts;
            pending.extend([later, earlier]);
        }
        History::OfEdge(edge) => pending.extend(probe.link(edge).map(|link| link.history)),
    }
}
