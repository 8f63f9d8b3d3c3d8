//! Longest match when the DFA has run past the last full match, in time linear over all tokens.
//!
//! Reps, "'Maximal-munch' Tokenization in Linear Time" (1998), remembers each state and position
//! from which no match lies ahead. Here those states are kept for the current position only, and
//! moved along with it, so the memory needed does not grow with the input.

use alloc::vec::Vec;

use super::format::{LexerTables, Outcome};

/// The states from which, at the lexer's position, no further match can be reached.
#[derive(Default)]
pub(super) struct Doomed {
    states: Vec<usize>,
    /// The same, further on, while a match is being tried.
    ahead: Vec<usize>,
}

impl Doomed {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.states.is_empty()
    }

    /// The longest match at `start`, which is before the end of `text`, and where it ends.
    /// With no match it is an invalid token of one character.
    #[cold]
    pub(super) fn longest_match(
        &mut self,
        tables: &LexerTables<'_>,
        text: &str,
        mode: usize,
        start: usize,
    ) -> (Outcome, usize) {
        let first = text[start..].chars().next().unwrap_or_default();
        let is_mark = start == 0 && first == '\u{feff}';
        let unmatched = if is_mark { Outcome::SKIP } else { Outcome::token(tables.terminals) };
        let mut best = (unmatched, start + first.len_utf8(), tables.step(mode, first));
        let mut state = mode;
        self.ahead.clone_from(&self.states);
        for (at, character) in text[start..].char_indices() {
            let Some(next) = tables.step(state, character) else { break };
            state = next;
            if tables.outcome(state) != Outcome::UNDECIDED {
                best = (tables.outcome(state), start + at + character.len_utf8(), Some(state));
            }
            step_all(&mut self.ahead, tables, character);
            if self.ahead.contains(&state) {
                break;
            }
        }
        let (outcome, end, state) = best;
        self.advance(tables, &text[start..end]);
        // Only a state that can go on is worth remembering, or the fast path would never reopen.
        if let Some((state, next)) = state.zip(text[end..].chars().next())
            && tables.step(state, next).is_some()
            && !self.states.contains(&state)
        {
            self.states.push(state);
        }
        (outcome, end)
    }

    /// Moves past `text`.
    pub(super) fn advance(&mut self, tables: &LexerTables<'_>, text: &str) {
        for character in text.chars() {
            if self.states.is_empty() {
                break;
            }
            step_all(&mut self.states, tables, character);
        }
    }
}

fn step_all(states: &mut Vec<usize>, tables: &LexerTables<'_>, character: char) {
    let mut kept = 0;
    for at in 0..states.len() {
        if let Some(next) = tables.step(states[at], character)
            && !states[..kept].contains(&next)
        {
            states[kept] = next;
            kept += 1;
        }
    }
    states.truncate(kept);
}
