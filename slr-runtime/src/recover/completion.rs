//! Finishes text that is cut off, at any depth, with the cheapest tokens that close every open
//! phrase. A search among edits would take time exponential in their number.

use alloc::vec::Vec;

use super::explorer::{Edit, Explorer, Spot};
use crate::diagnosis::{Insertion, Item, OpenPhrases, Outline};
use crate::probe::{Probe, StackId, Tried};
use crate::tables::END;

/// So many symbols of the stack are looked at together.
const WINDOW: usize = 64;
/// The most symbols expanded for each on the stack. The shortest text of a rule can be exponential.
const SYMBOLS_PER_ENTRY: usize = 1_000;
/// A stack that is deeper than this is first brought down by closing brackets, which is far quicker.
const DEEP: usize = 1_000;
/// Meanwhile, the links that it has left behind are freed when there are this many.
const MOST_LINKS: usize = 1_000;
/// The price of ending a phrase as a mistake. Almost any other ending is cheaper.
const MISTAKE: u64 = 64 * Insertion::Valueless as u64;

/// The edits that take the parser from `spot`, where no text is left, to the end.
#[inline]
pub(super) fn complete(explorer: &mut Explorer<'_>, mut spot: Spot) -> Option<Vec<Edit>> {
    let mut edits = Vec::new();
    if explorer.probe.height(spot.stack) > DEEP {
        spot = close_brackets(explorer, spot, &mut edits)?;
    }
    let ending = cheapest_ending(&mut explorer.probe, spot.stack, usize::MAX)?;
    let end = supply(explorer, spot, &mut ending.into_iter().chain([END]), &mut edits);
    matches!(end, Tried::Accepted(_)).then_some(edits)
}

/// Finishes the innermost phrases, and then closes brackets for as long as that is all it takes.
#[inline]
fn close_brackets(explorer: &mut Explorer<'_>, spot: Spot, edits: &mut Vec<Edit>) -> Option<Spot> {
    let language = explorer.probe.language;
    // With forks a trial has no bound, and with mistakes a bracket may be one.
    let is_plain = language.forking.is_none() && language.mistakes.is_none();
    let Some(pairs) = language.pairs.as_ref().filter(|_| is_plain) else { return Some(spot) };
    let closers: Vec<_> = language.terminals().filter(|&one| pairs.closes_bracket(one)).collect();
    let innermost = cheapest_ending(&mut explorer.probe, spot.stack, 1)?;
    let Tried::Shifted(mut spot) = supply(explorer, spot, &mut innermost.into_iter(), edits) else {
        return None;
    };
    let mark = explorer.probe.workspace.mark();
    for _ in DEEP..explorer.probe.height(spot.stack) {
        let close = |&closer: &usize| match explorer.apply(spot, Edit::Insert(closer), usize::MAX) {
            Tried::Shifted(next) => Some((closer, next)),
            _ => None,
        };
        let Some((closer, next)) = closers.iter().find_map(close) else { break };
        edits.push(Edit::Insert(closer));
        spot = next;
        if explorer.probe.workspace.links.len() > mark.0 + MOST_LINKS {
            spot = spot.on(keep_only(&mut explorer.probe, spot.stack, mark));
        }
    }
    Some(spot)
}

/// Frees what has been imagined since `mark`, and returns `stack` built anew.
#[inline]
fn keep_only(probe: &mut Probe<'_>, mut stack: StackId, mark: (usize, usize)) -> StackId {
    let mut symbols = Vec::new();
    while stack >= StackId::Imagined(mark.0 as u32) {
        let (anchor, below) = probe.pop(stack);
        symbols.push((probe.state(stack), anchor));
        stack = below;
    }
    probe.workspace.release(mark);
    symbols.into_iter().rfold(stack, |below, (state, anchor)| probe.push(below, state, anchor))
}

/// Reads `terminals`, and adds the edits that this takes.
#[inline]
fn supply(
    explorer: &mut Explorer<'_>,
    mut spot: Spot,
    terminals: &mut dyn Iterator<Item = usize>,
    edits: &mut Vec<Edit>,
) -> Tried<Spot> {
    for terminal in terminals {
        // Layout may give the token by itself, or give some that are not needed.
        while terminal == END && explorer.terminal(spot) != END {
            let Tried::Shifted(next) = explorer.apply(spot, Edit::Delete, usize::MAX) else {
                break;
            };
            edits.push(Edit::Delete);
            spot = next;
        }
        let edit =
            if explorer.terminal(spot) == terminal { Edit::Keep } else { Edit::Insert(terminal) };
        // The items know nothing of precedence, so the tables have the last word.
        let limit = explorer.probe.steps.saturating_add(explorer.probe.workspace.forks.allowance);
        let limit = if explorer.probe.language.forking.is_some() { limit } else { usize::MAX };
        match explorer.apply(spot, edit, limit) {
            Tried::Shifted(next) => spot = next,
            last => return last,
        }
        edits.push(edit);
    }
    Tried::Shifted(spot)
}

/// The tokens that finish the phrases in so many `windows` of the stack.
#[inline]
fn cheapest_ending(
    probe: &mut Probe<'_>,
    stack: StackId,
    mut windows: usize,
) -> Option<Vec<usize>> {
    let (language, mut terminals) = (probe.language, Vec::new());
    let outline = language.outline.as_ref()?;
    let price = |item: Item| {
        let text: u64 = outline.rest(item).map(|symbol| outline.prices.get(symbol) as u64).sum();
        text + u64::from(language.has_mistake(item.production)) * MISTAKE
    };
    let mut room = SYMBOLS_PER_ENTRY.saturating_mul(probe.height(stack) + 10);
    let mut open = OpenPhrases::new(probe, outline, stack, WINDOW);
    loop {
        let ways_out = open.ways_out(&|_, (host, _)| price(host.advanced()));
        let total =
            |&&(item, phrase): &&(Item, usize)| price(item).saturating_add(ways_out[phrase].0);
        let &(mut item, mut phrase) = open.innermost.iter().min_by_key(total)?;
        loop {
            spell_out(outline, language.names.len(), item, &mut terminals, &mut room)?;
            let Some((host, outer)) = ways_out[phrase].1 else { break };
            (item, phrase) = (host.advanced(), outer);
        }
        windows -= 1;
        if windows == 0 || !open.phrases[phrase].is_outside {
            return Some(terminals);
        }
        open = OpenPhrases::after(probe, outline, &open.phrases[phrase], WINDOW);
        if open.innermost.is_empty() {
            return Some(terminals);
        }
    }
}

/// Adds the cheapest text for the rest of `item` to `out`, unless it has flaws or is too long.
#[inline]
fn spell_out(
    outline: &Outline<'_>,
    terminals: usize,
    item: Item,
    out: &mut Vec<usize>,
    room: &mut usize,
) -> Option<()> {
    let mut pending: Vec<_> = outline.rest(item).rev().collect();
    while let Some(symbol) = pending.pop() {
        *room = room.checked_sub(1).filter(|_| outline.flaws(symbol) == 0)?;
        if symbol < terminals {
            out.push(symbol);
        } else {
            let [production] = outline.productions.groups(symbol - terminals).next()?;
            pending.extend(outline.rest(Item { production, dot: 0 }).rev());
        }
    }
    Some(())
}
