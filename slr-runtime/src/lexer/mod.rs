//! The built-in lexer: longest match over a DFA that was built at compile time.
//!
//! The fast path here runs the DFA until it stops, and expects to be in an accepting state then.
//! Whatever else can happen is left to `fallback`.

mod fallback;
pub(crate) mod format;
mod wide;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::Range;

use fallback::Doomed;
use format::{LexerTables, ModeChange, Outcome, SpecialRule};

use crate::source::{Source, Token};
use crate::tables::END;

/// A token, or text to skip.
pub struct Piece {
    /// `None` for skipped text.
    pub terminal: Option<usize>,
    pub span: Range<usize>,
}

pub struct Lexer<'a> {
    tables: &'a LexerTables<'a>,
    text: &'a str,
    position: usize,
    /// The fast path is open before this offset: the text's length, or 0 while states are doomed.
    fast_until: usize,
    mode: usize,
    /// Boxed, so that the fields above can live in registers, and only made when needed.
    rare: Option<Box<Rare>>,
}

#[derive(Default)]
struct Rare {
    outer_modes: Vec<usize>,
    doomed: Doomed,
}

impl<'a> Lexer<'a> {
    #[inline(always)]
    pub fn new(tables: &'a LexerTables<'a>, text: &'a str) -> Self {
        Self { tables, text, position: 0, fast_until: text.len(), mode: 0, rare: None }
    }

    /// The next piece. At the end of the text it is the terminal 0.
    #[inline(always)]
    pub fn next_piece(&mut self) -> Piece {
        let (tables, start) = (self.tables, self.position);
        let (mut outcome, mut end) = (Outcome::Incomplete, start);
        if start < self.fast_until {
            (outcome, end) = self.run_dfa(start);
        }
        let terminal = loop {
            match outcome {
                Outcome::Token(terminal) => break Some(terminal),
                Outcome::Skip => break None,
                Outcome::Word => break Some(self.keyword(start..end)),
                Outcome::Special(rule) => {
                    break self.apply(&tables.special_rules[rule], start, &mut end);
                }
                Outcome::Incomplete if start == self.text.len() => break Some(END),
                Outcome::Incomplete => {
                    let doomed = &mut self.rare.get_or_insert_default().doomed;
                    (outcome, end) = doomed.longest_match(tables, self.text, self.mode, start);
                    self.fast_until = if doomed.is_empty() { self.text.len() } else { 0 };
                }
            }
        };
        self.position = end;
        Piece { terminal, span: start..end }
    }

    /// Runs the DFA from `start` for as long as it can go.
    #[inline(always)]
    fn run_dfa(&self, start: usize) -> (Outcome, usize) {
        let (tables, bytes) = (self.tables, self.text.as_bytes());
        let mode = if tables.special_rules.is_empty() { 0 } else { self.mode };
        let (mut state, mut end) = (LexerTables::FIRST_START + mode, start);
        let mut next = tables.first.get(mode, bytes[start] as usize);
        loop {
            if next >= tables.first_last {
                return (tables.outcome(next), end + 1);
            } else if next >= tables.first_run {
                (state, end) =
                    (next, wide::pass(&tables.runs[next - tables.first_run], bytes, end + 1));
            } else if next >= LexerTables::FIRST_START {
                (state, end) = (next, end + 1);
            } else if next == LexerTables::DEAD {
                return (tables.outcome(state), end);
            } else {
                // Go on as if the character's last byte had been all of it.
                let length;
                (next, length) = step_wide(tables, state, self.text, end);
                end += length - 1;
                continue;
            }
            next = match bytes.get(end) {
                Some(&byte) => tables.next.get(state, tables.byte_classes.get(byte as usize)),
                None => LexerTables::DEAD,
            };
        }
    }

    /// The terminal of a word: a keyword's, or that of the pattern that matched it.
    #[inline(always)]
    fn keyword(&self, span: Range<usize>) -> usize {
        let Some(keywords) = &self.tables.keywords else { return self.tables.terminals };
        let window = wide::window(self.text.as_bytes(), span.start);
        let key = format::Keywords::key(window, span.end - span.start);
        let index =
            keywords.slots.get(format::Keywords::slot(key, keywords.multiplier, keywords.bits));
        let [wanted, case_bits] = keywords.keys.as_chunks::<16>().0.as_chunks().0[index];
        let found = key | u128::from_le_bytes(case_bits) == u128::from_le_bytes(wanted);
        core::hint::select_unpredictable(found, keywords.terminals.get(index), keywords.otherwise)
    }

    /// Does what `rule` asks for after its match from `start` to `end`.
    #[inline(always)]
    fn apply(&mut self, rule: &SpecialRule, start: usize, end: &mut usize) -> Option<usize> {
        if let Some(scan) = rule.scan {
            let (matched, rest) = (&self.text[start..*end], &self.text[*end..]);
            let Some(added) = scan(matched, rest).and_then(|length| rest.get(..length)) else {
                *end = self.text.len();
                return Some(self.tables.terminals);
            };
            *end += added.len();
            if let Some(rare) = &mut self.rare {
                rare.doomed.advance(self.tables, added);
            }
        }
        match rule.change {
            ModeChange::Stay => {}
            ModeChange::Push(mode) => {
                self.rare.get_or_insert_default().outer_modes.push(self.mode);
                self.mode = mode;
            }
            ModeChange::Pop => {
                self.mode = self.rare.as_mut().and_then(|rare| rare.outer_modes.pop()).unwrap_or(0);
            }
        }
        rule.terminal
    }
}

/// The state after the character at `offset` and its length, or 1 if that state is dead.
#[inline(never)]
fn step_wide(tables: &LexerTables<'_>, state: usize, text: &str, offset: usize) -> (usize, usize) {
    let character = text[offset..].chars().next().unwrap_or_default();
    match tables.step(state, character) {
        LexerTables::DEAD => (LexerTables::DEAD, 1),
        next => (next, character.len_utf8()),
    }
}

impl Source for Lexer<'_> {
    type Value = ();
    type Error = Infallible;

    #[inline(always)]
    fn next_token(&mut self) -> Token<(), Infallible> {
        loop {
            if let Piece { terminal: Some(terminal), span } = self.next_piece() {
                return Token { terminal, span, value: Ok(()) };
            }
        }
    }

    #[inline(always)]
    fn text(&self) -> Option<&str> {
        Some(self.text)
    }
}
