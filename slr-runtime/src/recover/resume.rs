//! Finds where parsing can resume once symbols have been popped and tokens dropped.

use super::budget::Budget;
use super::explorer::{Edit, Explorer, Spot};
use super::search::SHIFTS_TO_GO_ON;
use crate::probe::{Probe, StackId, Supposing, Tried};
use crate::source::{Checkpoint, Scout};
use crate::stack::Anchor;
use crate::tables::{END, Move};

/// Skipping gives up at most this many symbols of the stack, except at the end of the input.
pub(super) const MOST_POPPED: usize = 16;
/// The most moves spent on asking whether parsing could resume at one place.
const TRIAL_STEPS: usize = 100;
/// A search for a token to follow `error` gives up after this many, if the budget cuts it short.
const SHORT_SEARCH: usize = 100;

/// Drop this many tokens, and pop the stack to this depth.
#[derive(Clone, Copy)]
pub(super) struct Retreat {
    pub(super) dropped: usize,
    pub(super) depth: usize,
}

/// The stack on which `error` is read: `top` itself, or the highest under it that can shift it.
#[inline]
pub(super) fn stack_for_error(probe: &mut Probe<'_>, top: StackId) -> Option<StackId> {
    let error = probe.language.error_terminal?;
    if probe.can_read(top, error) {
        return Some(top);
    }
    let tables = &probe.language.tables;
    let is_shift = |step| matches!(step, Move::Shift(_));
    let mut stack = probe.language.forking.map_or(top, |forking| (forking.leader)(probe, top));
    let clear = StackId::Real(probe.workspace.no_error_below as u32);
    while stack > clear {
        stack = probe.pop(stack).1;
        match tables.action(probe.state(stack), error) {
            Move::Fork(fork) if tables.moves_of(fork).any(is_shift) => return Some(stack),
            step if is_shift(step) => return Some(stack),
            _ => {}
        }
    }
    probe.workspace.no_error_below = probe.height(probe.top());
    None
}

/// As yacc does: pop the real stack, shift `error`, and drop the tokens from `at` on until one can
/// follow it. `None` if there is no such token.
#[inline]
pub(super) fn by_error(
    probe: &mut Probe<'_>,
    scout: &mut dyn Scout,
    mut at: Checkpoint,
    budget: &mut Budget,
) -> Option<Retreat> {
    let (stack, error) = (stack_for_error(probe, probe.top())?, probe.language.error_terminal?);
    let (limit, most) = match budget.may_search_to_end() {
        true => (usize::MAX, usize::MAX),
        false => (probe.steps + TRIAL_STEPS * SHORT_SEARCH, SHORT_SEARCH),
    };
    // The reductions before `error` are made for real only if the search succeeds.
    let Tried::Shifted(after) = probe.read(stack, error, Anchor::UNKNOWN, limit) else {
        return None;
    };
    for dropped in 0..most {
        let (lexeme, next) = scout.peek(at, &mut Supposing(probe, after));
        if probe.can_read(after, lexeme.terminal) {
            // The text that is dropped pays for the search.
            probe.steps = probe.steps.min(TRIAL_STEPS);
            return Some(Retreat { dropped, depth: probe.height(stack) });
        } else if lexeme.terminal == END {
            break;
        }
        at = next;
    }
    budget.note_vain_search();
    None
}

/// The greatest depth of the real stack from which the tokens at `here` can be read.
#[inline]
pub(super) fn depth_to_resume(explorer: &mut Explorer<'_>, here: Spot) -> Option<usize> {
    let top = explorer.probe.height(here.stack);
    let lowest = if explorer.terminal(here) == END { 0 } else { top.saturating_sub(MOST_POPPED) };
    (lowest..=top).rfind(|&depth| {
        let (spot, limit) =
            (here.on(StackId::Real(depth as u32)), explorer.probe.steps + TRIAL_STEPS);
        explorer.can_read_next(spot)
            && explorer.follow(spot, &[Edit::Keep; SHIFTS_TO_GO_ON], limit) != Tried::Rejected
    })
}
