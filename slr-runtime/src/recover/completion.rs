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

/// The edits that take the parser from `spot`, where no text is left, to the end.
#[inline]
pub(super) fn complete(explorer: &mut Explorer<'_>, mut spot: Spot) -> Option<Vec<Edit>> {
    let mut edits = Vec::new();
    for terminal in cheapest_ending(&mut explorer.probe, spot.stack)?.into_iter().chain([END]) {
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
            Tried::Accepted(_) => return Some(edits),
            Tried::Rejected | Tried::Unfinished => break,
        }
        edits.push(edit);
    }
    None
}

#[inline]
fn cheapest_ending(probe: &mut Probe<'_>, stack: StackId) -> Option<Vec<usize>> {
    let (language, mut terminals) = (probe.language, Vec::new());
    let outline = language.outline.as_ref()?;
    let price = |item: Item| {
        let text: u64 = outline.rest(item).map(|symbol| outline.prices.get(symbol) as u64).sum();
        // A mistake that has been written is better finished than made up.
        text + u64::from(language.has_mistake(item.production)) * Insertion::Valueless as u64 * 64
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
        if !open.phrases[phrase].is_outside {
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
