//! The textbook's table of a parser's moves.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt::{self, Write};

use crate::error::{Error, Escaped, Locator};
use crate::probe::expected_after;
use crate::source::{NoParser, Source, Token};
use crate::stack::Stack;
use crate::tables::{END, Language, Move, Shape};

/// Columns are aligned up to this width. A longer cell pushes the rest of its row along.
const WIDEST_COLUMN: usize = 120;

/// How a trace spells a grammar.
pub struct Notation {
    /// By terminal.
    pub terminals: &'static [&'static str],
    /// By nonterminal.
    pub nonterminals: &'static [&'static str],
}

/// Every move that the textbook's parser makes on an input: what `P::trace(input)` returns.
///
/// `Display` prints a row for each move, with the states on the stack, their symbols, the input
/// that is left, and the action: `shift`, `reduce`, `accept` or `error`.
pub struct Trace {
    language: &'static Language<'static>,
    notation: &'static Notation,
    start: usize,
    input: Vec<usize>,
    moves: Vec<Move>,
    error: Option<Error>,
}

/// Parses `source` with the plain tables of `language`, and records the moves.
pub fn trace(
    language: &'static Language<'static>,
    notation: &'static Notation,
    start: usize,
    mut source: impl Source,
) -> Trace {
    let mut trace =
        Trace { language, notation, start, input: Vec::new(), moves: Vec::new(), error: None };
    let mut stack = Stack::new(start);
    while trace.input.last() != Some(&END) {
        let Token { terminal, extent, .. } = source.next_token(&mut NoParser);
        let span = extent.span();
        trace.input.push(terminal);
        if trace.error.is_some() {
            continue;
        }
        let next = stack.reduce_before(language, terminal, &span, |production, _| {
            trace.moves.push(Move::Reduce(production));
            Ok(None)
        });
        let last = next.and_then(|next| match next {
            Move::Shift(state) => stack.shift(language, state, &span).map(|()| next),
            Move::Accept => Ok(next),
            _ => {
                let expected = expected_after(language, stack.entries(), stack.state);
                Err(Error::syntax(
                    language,
                    (terminal, span.clone()),
                    source.take_fault(&span),
                    stack.end,
                    expected,
                ))
            }
        });
        trace.moves.push(*last.as_ref().unwrap_or(&Move::Reject));
        trace.error = last.err().map(|error| Locator::new(source.text()).locate(error));
    }
    trace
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
        let spell = |&terminal: &usize| *self.notation.terminals.get(terminal).unwrap_or(&"?");
        let (mut states, mut symbols, mut input) = (vec![self.start], Vec::new(), &self.input[..]);
        visit(["STACK", "SYMBOLS", "INPUT", "ACTION"])?;
        for &step in &self.moves {
            let stack = states.iter().map(usize::to_string).collect::<Vec<_>>().join(" ");
            let (read, left) = (symbols.join(" "), input.iter().map(spell).collect::<Vec<_>>());
            let action = match step {
                Move::Shift(state) => {
                    states.push(state);
                    symbols.push(left[0]);
                    input = &input[1..];
                    format!("shift {state}")
                }
                Move::Reduce(production) => {
                    let Shape { length, left_side } = tables.shape(production);
                    let kept = symbols.len() - length;
                    let name = self.notation.nonterminals[left_side];
                    let parts = symbols.split_off(kept);
                    let parts = if parts.is_empty() { String::from("ε") } else { parts.join(" ") };
                    states.truncate(kept + 1);
                    states.push(tables.goto.look_up(left_side, states[kept]));
                    symbols.push(name);
                    format!("reduce {production}: {name} → {parts}")
                }
                Move::Accept => String::from("accept"),
                Move::Reject => self.error.iter().map(|error| format!("error: {error}")).collect(),
            };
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
