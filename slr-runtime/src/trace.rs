//! The textbook's table of a parser's moves.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt::{self, Write};

use crate::driver::parse;
use crate::error::{Error, Escaped, Reporter};
use crate::semantics::{Reduced, Semantics};
use crate::source::{NoParser, Source};
use crate::stack::Top;
use crate::tables::{END, Language, Move, Shape};

/// Columns are aligned up to this width. A longer cell pushes the rest of its row along.
const WIDEST_COLUMN: usize = 120;

/// How a trace spells a grammar.
pub struct Spellings {
    /// By terminal.
    pub terminals: &'static [&'static str],
    /// By nonterminal.
    pub nonterminals: &'static [&'static str],
}

/// Every move that the textbook's parser makes on an input: what `P::trace(input)` returns.
///
/// `Display` prints a row for each move, with the states on the stack, their symbols, the input
/// that is left, and the action: `shift`, `reduce`, `accept` or `error`. At a fork it shows the move
/// that wins, and marks it.
pub struct Trace {
    language: &'static Language<'static>,
    spellings: &'static Spellings,
    start: usize,
    input: Vec<usize>,
    moves: Vec<Move>,
    error: Option<Error>,
}

/// Parses `source` with the plain tables of `language`, and records the moves.
#[inline(always)]
pub fn trace(
    language: &'static Language<'static>,
    spellings: &'static Spellings,
    start: usize,
    source: &mut impl Source,
) -> Trace {
    let mut recorder = Recorder { input: Vec::new(), moves: Vec::new() };
    let error = parse(language, start, source, &mut recorder).err();
    let Recorder { mut input, mut moves } = recorder;
    moves.push(if error.is_some() { Move::Reject } else { Move::Accept });
    while input.last() != Some(&END) {
        input.push(source.next_token(&mut NoParser).terminal);
    }
    Trace { language, spellings, start, input, moves, error }
}

struct Recorder {
    input: Vec<usize>,
    moves: Vec<Move>,
}

impl<T, E> Semantics<T, E> for Recorder {
    fn reduce(&mut self, production: usize, _: Top<'_>, _: &Reporter<E>) -> Reduced<E> {
        self.moves.push(Move::Reduce(production));
        Ok(None)
    }

    fn lexed(&mut self, terminal: usize) {
        self.input.push(terminal);
    }

    fn shifted(&mut self, _: usize, top: Top<'_>) {
        self.moves.push(Move::Shift(top.state));
    }
}

impl Trace {
    /// Why the input was rejected, if it was.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// Replays the moves, so that only one row is in memory at a time.
    #[inline]
    fn each_row(&self, visit: &mut dyn FnMut([&str; 4]) -> fmt::Result) -> fmt::Result {
        let tables = &self.language.tables;
        let spell = |&terminal: &usize| *self.spellings.terminals.get(terminal).unwrap_or(&"?");
        let (mut states, mut symbols, mut input) = (vec![self.start], Vec::new(), &self.input[..]);
        visit(["STACK", "SYMBOLS", "INPUT", "ACTION"])?;
        for &step in &self.moves {
            let stack = states.iter().map(usize::to_string).collect::<Vec<_>>().join(" ");
            let (read, left) = (symbols.join(" "), input.iter().map(spell).collect::<Vec<_>>());
            let cell =
                tables.look_up_action(states[states.len() - 1], *input.first().unwrap_or(&END));
            let is_chosen = matches!(cell, Move::Fork(_)) && step != Move::Reject;
            let mut action = match step {
                Move::Shift(state) => {
                    states.push(state);
                    symbols.push(left[0]);
                    input = &input[1..];
                    format!("shift {state}")
                }
                Move::Reduce(production) => {
                    let Shape { length, left_side } = tables.shape(production);
                    let kept = symbols.len() - length;
                    let name = self.spellings.nonterminals[left_side];
                    let parts = symbols.split_off(kept);
                    let parts = if parts.is_empty() { String::from("ε") } else { parts.join(" ") };
                    states.truncate(kept + 1);
                    states.push(tables.goto.look_up(left_side, states[kept]));
                    symbols.push(name);
                    format!("reduce {production}: {name} → {parts}")
                }
                Move::Accept => String::from("accept"),
                Move::Reject | Move::Fork(_) => {
                    self.error.iter().map(|error| format!("error: {error}")).collect()
                }
            };
            action.push_str(if is_chosen { "  (fork)" } else { "" });
            visit([&stack, &read, &left.join(" "), &action])?;
        }
        Ok(())
    }
}

impl fmt::Display for Trace {
    #[inline]
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut widths = [0; 4];
        self.each_row(&mut |cells| {
            for (width, cell) in widths.iter_mut().zip(cells) {
                *width = cell.chars().take(WIDEST_COLUMN).count().max(*width);
            }
            Ok(())
        })?;
        let [a, b, c, _] = widths;
        self.each_row(&mut |[stack, symbols, input, action]| {
            write!(Escaped(out), "{stack:a$}  {symbols:b$}  {input:>c$}  {action}")?;
            writeln!(out)
        })
    }
}

impl fmt::Debug for Trace {
    #[inline]
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
