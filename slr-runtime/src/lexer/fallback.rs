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
        let mut state = LexerTables::FIRST_START + mode;
        let mut best = (Outcome::Incomplete, start, LexerTables::DEAD);
        self.ahead.clone_from(&self.states);
        for (at, character) in text[start..].char_indices() {
            state = tables.step(state, character);
            let (outcome, end) = (tables.outcome(state), start + at + character.len_utf8());
            if outcome != Outcome::Incomplete {
                best = (outcome, end, state);
            } else if at == 0 {
                let is_mark = start == 0 && character == '\u{feff}';
                let outcome =
                    if is_mark { Outcome::Skip } else { Outcome::Token(tables.terminals) };
                best = (outcome, end, state);
            }
            step_all(&mut self.ahead, tables, character);
            if state == LexerTables::DEAD || self.ahead.contains(&state) {
                break;
            }
        }
        let (outcome, end, state) = best;
        self.advance(tables, &text[start..end]);
        // Only a state that can go on is worth remembering, or the fast path would never reopen.
        let goes_on = |next| tables.step(state, next) != LexerTables::DEAD;
        if text[end..].chars().next().is_some_and(goes_on) && !self.states.contains(&state) {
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
        let next = tables.step(states[at], character);
        if next != LexerTables::DEAD && !states[..kept].contains(&next) {
            states[kept] = next;
            kept += 1;
        }
    }
    states.truncate(kept);
}
