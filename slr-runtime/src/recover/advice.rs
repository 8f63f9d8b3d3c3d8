//! Puts a repair in words, such as `replace "=" with "=="` or `insert an expression`.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::explorer::{Edit, Explorer, Spot};
use crate::diagnosis::{NARROW_WINDOW, Outlook};
use crate::probe::Tried;

/// A longer repair is only summed up.
const MOST_PARTS: usize = 6;
/// A longer one that deletes has bent the text to fit, and is no advice.
const MOST_MIXED_PARTS: usize = 2;
/// Nor is one with more edits than this.
const MOST_EDITS: usize = 1_000;
/// Labels are sought for this many of a repair's first edits.
const MOST_LABELLED: usize = 12;

/// The name of what is no token.
pub(super) const INVALID: &str = "an invalid token";

#[derive(PartialEq)]
enum Change {
    Insert(&'static str),
    Delete(&'static str),
    Replace(&'static str, &'static str),
    /// Tokens are kept between two changes.
    Gap,
}

/// For text that was taken to be a misspelling of `name`.
#[inline]
pub(super) fn respelling(written: &[u8], name: &str) -> String {
    format!("replace {:?} with {name}", String::from_utf8_lossy(written))
}

/// `advice` for an error at an invalid token, with its text in place of its name. One with no text,
/// such as bad indentation, cannot be deleted or replaced by hand.
#[inline]
pub(super) fn quoting_invalid(advice: &str, written: &[u8]) -> String {
    match written {
        [] => String::new(),
        _ => advice.replacen(INVALID, &format!("{:?}", String::from_utf8_lossy(written)), 1),
    }
}

/// For `edits` from `spot`, where `outlook` is what may come. Empty if no one would believe it.
#[inline]
pub(super) fn in_words(
    explorer: &mut Explorer<'_>,
    spot: Spot,
    outlook: &Outlook,
    edits: &[Edit],
) -> String {
    if edits.len() > MOST_EDITS {
        return String::new();
    }
    let mut changes = changes(explorer, spot, outlook, edits);
    changes.retain(|change| *change != Change::Gap);
    let runs = changes.chunk_by(|a, b| a == b).count();
    if runs > MOST_MIXED_PARTS && changes.iter().any(|change| !matches!(change, Change::Insert(_)))
    {
        return String::new();
    }
    // The same change many times over is said once.
    let (mut text, mut said) = (String::new(), 0);
    for same in changes.chunk_by(|a, b| a == b).take(MOST_PARTS) {
        text += if said == 0 { "" } else { ", " };
        text += &match same[0] {
            Change::Insert(name) => format!("insert {name}"),
            Change::Delete(name) => format!("delete {name}"),
            Change::Replace(old, new) => format!("replace {old} with {new}"),
            Change::Gap => String::new(),
        };
        if same.len() > 1 {
            text += &format!(" {} times", same.len());
        }
        said += same.len();
    }
    if said < changes.len() {
        text += &format!(", and {} more", changes.len() - said);
    }
    text
}

#[inline]
fn changes(
    explorer: &mut Explorer<'_>,
    mut spot: Spot,
    outlook: &Outlook,
    edits: &[Edit],
) -> Vec<Change> {
    let language = explorer.probe.language;
    let mut changes = Vec::new();
    // The labelled phrases that have been begun by inserted tokens, with where each starts and the
    // number of changes before it.
    let mut begun: Vec<(&'static str, usize, usize)> = Vec::new();
    let mut later_outlook = None;
    for (index, &edit) in edits.iter().enumerate() {
        let start = explorer.next_anchor().start;
        let name = |terminal: usize| language.names.get(terminal).copied().unwrap_or(INVALID);
        match edit {
            Edit::Insert(terminal) => {
                let before = if index == 0 { Some(outlook) } else { later_outlook.as_ref() };
                let label = before.and_then(|outlook| outlook.find(terminal)?.label);
                begun.extend(label.map(|label| (label, start, changes.len())));
                changes.push(Change::Insert(name(terminal)));
            }
            Edit::Delete => {
                let old = name(explorer.terminal(spot));
                match changes[..] {
                    [Change::Insert(new)] | [.., Change::Gap, Change::Insert(new)] => {
                        changes.pop();
                        changes.push(Change::Replace(old, new));
                    }
                    _ => changes.push(Change::Delete(old)),
                }
            }
            Edit::Keep => {
                begun.clear();
                changes.push(Change::Gap);
            }
        }
        let Tried::Shifted(next) = explorer.apply(spot, edit, usize::MAX) else { break };
        let inserts_next = matches!(edits.get(index + 1), Some(Edit::Insert(_)));
        let may_end = !begun.is_empty() && edit != Edit::Delete;
        let is_needed =
            language.refine.is_some() && index < MOST_LABELLED && (inserts_next || may_end);
        spot = next;
        later_outlook =
            is_needed.then(|| Outlook::new(&mut explorer.probe, spot.stack, NARROW_WINDOW));
        let complete =
            later_outlook.as_ref().filter(|_| may_end).map_or(&[][..], |outlook| &outlook.complete);
        if let Some(at) =
            begun.iter().position(|&(label, start, _)| complete.contains(&(label, start)))
        {
            changes.truncate(begun[at].2);
            changes.push(Change::Insert(begun[at].0));
            begun.truncate(at);
        }
    }
    changes
}
