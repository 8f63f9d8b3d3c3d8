//! The built-in lexer: longest match over a DFA that was built at compile time.
//!
//! The fast path here runs the DFA until it stops, and expects to be in an accepting state then.
//! Whatever else can happen is left to `fallback`.

mod fallback;
pub(crate) mod format;
pub(crate) mod keywords;
pub(crate) mod run;
mod stacks;

use core::ops::Range;

use fallback::Doomed;
use format::{Cells, LexerTables, ModeChange, Outcome, SpecialRule};
pub(crate) use stacks::Link;
use stacks::Stacks;

use crate::source::{Checkpoint, Context, Extent, Fault, Lexeme, Scout, Source, Token};
use crate::tables::END;

/// A token, or text to skip.
pub(crate) struct Piece {
    /// `None` for skipped text.
    pub(crate) terminal: Option<usize>,
    pub(crate) span: Range<usize>,
}

/// Its address must never leave inlined code, not even for a destructor. Only then does the
/// optimiser treat `tables` as the constant that it is, which doubles the speed.
pub struct Lexer<'a> {
    tables: &'a LexerTables<'a>,
    text: &'a str,
    /// Whether some states are doomed, which the fast path would not heed.
    is_careful: bool,
    position: usize,
    mode: usize,
    modes: Link,
    scratch: &'a mut Scratch,
}

/// What a [`Lexer`] may need to allocate.
#[derive(Default)]
pub struct Scratch {
    modes: Stacks<usize>,
    doomed: Doomed,
}

impl Scratch {
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }
}

impl<'a> Lexer<'a> {
    #[inline(always)]
    pub fn new(tables: &'a LexerTables<'a>, text: &'a str, scratch: &'a mut Scratch) -> Self {
        Self { tables, text, is_careful: false, position: 0, mode: 0, modes: Link::EMPTY, scratch }
    }

    /// The next piece after any blanks. At the end of the text it is the terminal 0.
    #[inline(always)]
    pub(crate) fn next_piece(&mut self) -> Piece {
        let tables = self.tables;
        let mode = if tables.special_rules.is_empty() { 0 } else { self.mode };
        let (start, (mut outcome, mut end)) = self.match_quickly(mode);
        let terminal = loop {
            let terminal = outcome.0.wrapping_sub(Outcome::token(0).0);
            let special = outcome.0.wrapping_sub(Outcome::special(0, tables.terminals).0);
            if terminal <= tables.terminals {
                break Some(terminal);
            } else if let (Outcome::WORD, Some(keywords)) = (outcome, &tables.keywords) {
                break Some(keywords.terminal(self.text.as_bytes(), start..end));
            } else if outcome == Outcome::SKIP {
                break None;
            } else if let Some(rule) = tables.special_rules.get(special) {
                break self.apply(rule, start, &mut end);
            } else if start == self.text.len() {
                break Some(END);
            }
            let doomed = &mut self.scratch.doomed;
            (outcome, end) = doomed.longest_match(tables, self.text, mode, start);
            self.is_careful = !doomed.is_empty();
        };
        self.position = end;
        Piece { terminal, span: start..end }
    }

    /// Passes any blanks, and returns where they end, what the DFA finds there and where that ends.
    #[inline(always)]
    fn match_quickly(&self, mode: usize) -> (usize, (Outcome, usize)) {
        let (tables, bytes, mut start) = (self.tables, self.text.as_bytes(), self.position);
        let (first, row) = tables.first.focus(mode);
        while !self.is_careful && start < bytes.len() {
            let byte = bytes[start];
            let cell = first.get(row, byte as usize);
            if cell == tables.cells.stop_after(Outcome::BLANK) {
                start += 1;
                // A space is mostly alone, but indentation follows a line break.
                if let (0, Some(blanks)) = (mode, tables.blanks)
                    && byte != b' '
                {
                    start = blanks.pass(bytes, start);
                }
            } else if cell >= tables.cells.rows {
                return (start, (Outcome(cell - tables.cells.rows), start + 1));
            } else {
                return (start, self.run_dfa(cell, start + 1));
            }
        }
        (start, (Outcome::UNDECIDED, start))
    }

    /// Runs the DFA from `state` at the offset `end`, for as long as it can go.
    #[inline(always)]
    fn run_dfa(&self, mut state: usize, mut end: usize) -> (Outcome, usize) {
        let (tables, bytes) = (self.tables, self.text.as_bytes());
        let Cells { rows, outcomes } = tables.cells;
        loop {
            if state >= rows - tables.runs.len() {
                end = tables.runs[state + tables.runs.len() - rows].pass(bytes, end);
            }
            // While the state leads to itself, no lookup has to wait for the one before.
            let (next, row) = tables.next.focus(state);
            let cell = loop {
                if end >= bytes.len() {
                    return (
                        Outcome(next.get(row, LexerTables::END_COLUMN) - rows - outcomes),
                        end,
                    );
                }
                let cell = next.get(row, tables.columns.get(bytes[end] as usize));
                if cell != state {
                    break cell;
                }
                end += 1;
            };
            if cell >= rows + outcomes {
                return (Outcome(cell - rows - outcomes), end);
            } else if cell >= rows {
                return (Outcome(cell - rows), end + 1);
            }
            (state, end) = (cell, end + 1);
        }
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
            self.scratch.doomed.advance(self.tables, added);
        }
        self.change_mode(rule.change);
        rule.terminal
    }

    #[inline(always)]
    fn change_mode(&mut self, change: ModeChange) {
        let stacks = &mut self.scratch.modes;
        self.modes = match change {
            ModeChange::Stay => return,
            ModeChange::Push(mode) => stacks.push(self.modes, mode),
            ModeChange::Pop => stacks.pop(self.modes),
        };
        self.mode = stacks.top(self.modes).unwrap_or(0);
    }

    #[inline(always)]
    fn next_lexeme(&mut self, context: &mut (impl Context + ?Sized)) -> Lexeme {
        loop {
            let from = self.position;
            let Piece { terminal, span } = self.next_piece();
            if context.keeps_skipped() && from < span.start {
                context.skipped(None, from..span.start);
            }
            match terminal {
                Some(END) => {
                    let extent = Extent::Empty { at: span.start, next_start: span.start };
                    return Lexeme { terminal: END, extent };
                }
                Some(terminal) => return Lexeme { terminal, extent: Extent::Text(span) },
                None if context.keeps_skipped() => context.skipped(None, span),
                None => {}
            }
        }
    }
}

impl Source for Lexer<'_> {
    type Value = ();

    const IS_FINITE: bool = true;
    const IS_STEERED: bool = false;

    #[inline(always)]
    fn next_token(&mut self, context: &mut impl Context) -> Token<()> {
        let Lexeme { terminal, extent } = self.next_lexeme(context);
        Token { terminal, extent, value: Some(()) }
    }

    #[inline(always)]
    fn is_context_sensitive(&self) -> bool {
        self.tables.special_rules.iter().any(|rule| rule.change != ModeChange::Stay)
    }

    #[inline(always)]
    fn checkpoint(&mut self) -> Checkpoint {
        self.scratch.modes.share();
        Checkpoint { offset: self.position, modes: self.modes }
    }

    #[inline(always)]
    fn scout(&mut self) -> impl Scout {
        self.scratch.modes.share();
        Lexer::new(self.tables, self.text, self.scratch)
    }

    #[inline(always)]
    fn advance(&mut self, next: Checkpoint, consumed: bool) -> Option<()> {
        (self.position, self.modes) = (next.offset, next.modes);
        self.mode = self.scratch.modes.top(self.modes).unwrap_or(0);
        (self.scratch.doomed, self.is_careful) = (Doomed::default(), false);
        consumed.then_some(())
    }

    #[inline(always)]
    fn take_fault(&mut self, _: &Range<usize>) -> Option<Fault> {
        None
    }

    #[inline(always)]
    fn could_go_on(&mut self, _: &Range<usize>, _: &mut dyn FnMut(usize, usize) -> bool) -> bool {
        false
    }

    #[inline(always)]
    fn text(&self) -> Option<&[u8]> {
        Some(self.text.as_bytes())
    }
}

impl Scout for Lexer<'_> {
    #[inline]
    fn peek(&mut self, at: Checkpoint, context: &mut dyn Context) -> (Lexeme, Checkpoint) {
        let doomed = core::mem::take(&mut self.scratch.doomed);
        self.advance(at, false);
        let lexeme = self.next_lexeme(context);
        self.scratch.doomed = doomed;
        (lexeme, self.checkpoint())
    }

    #[inline]
    fn after_insertion(&mut self, at: Checkpoint, terminal: usize) -> Checkpoint {
        let rule = self.tables.special_rules.iter().find(|rule| rule.terminal == Some(terminal));
        self.modes = at.modes;
        self.change_mode(rule.map_or(ModeChange::Stay, |rule| rule.change));
        Checkpoint { modes: self.modes, ..at }
    }

    #[inline]
    fn after_deletion(&mut self, at: Checkpoint, _: usize, next: Checkpoint) -> Checkpoint {
        Checkpoint { offset: next.offset, ..at }
    }
}
