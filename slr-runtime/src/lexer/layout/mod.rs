//! The tokens that stand for line structure.
//!
//! The lexer passes all that is skipped between two tokens, and notes the last line break. It stops
//! in front of the next token, gives the layout tokens that are owed, and only then reads it.
//!
//! They cannot go on for ever. A `NEWLINE` needs a token since the last one, a `DEDENT` closes a
//! level, and an `INDENT` or an error comes at most once before a token.

mod levels;
mod repairs;

use core::ops::Range;

use levels::{Level, Step};

use super::byte_set::ByteSet;
use super::format::{Finding, LayoutTables, LexerTables, Lexicon};
use super::stacks::{Link, Stacks};
use crate::source::Extent;
use crate::utf8::is_break;

const WITHIN_LINE: ByteSet =
    ByteSet::new([(0, b'\n' - 1), (b'\n' + 1, b'\r' - 1), (b'\r' + 1, 0xff), (0, 0)]);

/// What layout knows at a place between tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Lines {
    gap: Gap,
    /// Whether a token has come since the last `NEWLINE`.
    has_tokens: bool,
    levels: Link,
    brackets: Link,
    /// Where the last line break outside brackets ends.
    line_start: usize,
    /// Where the last token with text ends.
    last_end: usize,
}

/// How far the lexer has got with what lies between two tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Gap {
    /// No line break is outstanding.
    Joined,
    /// A line break has been passed, and more may be skipped.
    #[default]
    Broken,
    /// Next comes either a contextual token or a skip. Only after `NEWLINE` can the parser tell.
    Contested,
    /// Next comes a token or the end, once the layout tokens have been given.
    Owing,
    /// The same, and its indentation has been reported as wrong.
    Misaligned,
}

/// The stacks that [`Lines`] links into, and what the last layout token leaves for an error.
#[derive(Default)]
pub(super) struct Nesting {
    levels: Stacks<Level>,
    /// The terminals that opened them.
    brackets: Stacks<usize>,
    /// Whether the end of the text is not that of the input.
    pub(super) may_go_on: bool,
    /// The last stretch before a token that was searched for its indentation, and what that is. A
    /// line that closes many levels is so read only once.
    measured: (Range<usize>, Range<usize>),
    mixes_tabs: bool,
    /// Where the last layout token is, if it is there only because the text ends.
    pub(super) closed_by_end: Option<usize>,
}

/// What layout has to give next.
pub(super) enum Owed {
    Nothing,
    Token {
        terminal: usize,
        extent: Extent,
    },
    /// It must be asked again, and told whether the parser can take this.
    Depends {
        terminal: usize,
    },
}

impl Nesting {
    #[inline(always)]
    pub(super) fn share(&mut self) {
        self.levels.share();
        self.brackets.share();
    }

    #[inline]
    pub(super) fn misalignment(&self) -> &'static str {
        if self.mixes_tabs {
            "this line's indentation matches no open block, as their tabs and spaces differ"
        } else {
            "this line's indentation matches no open block"
        }
    }
}

impl Lines {
    #[inline(always)]
    pub(super) fn is_broken(&self) -> bool {
        self.gap == Gap::Broken
    }

    /// Whether a line begins right at `offset`, so that there is nothing to continue.
    #[inline(always)]
    pub(super) fn begins_at(&self, offset: usize) -> bool {
        self.is_broken() && offset == self.line_start
    }

    #[inline(always)]
    pub(super) fn is_owing(&self) -> bool {
        matches!(self.gap, Gap::Contested | Gap::Owing | Gap::Misaligned)
    }

    #[inline(always)]
    pub(super) fn note_break(&mut self, line_start: usize) {
        if self.brackets == Link::EMPTY {
            (self.gap, self.line_start) = (Gap::Broken, line_start);
        }
    }

    #[inline(always)]
    pub(super) fn note_skipped(&mut self, bytes: &[u8], span: Range<usize>) {
        let within_reach = &bytes[..bytes.len().min(span.end + 16)];
        let from = WITHIN_LINE.pass(within_reach, span.start).min(span.end);
        if let Some(at) = bytes[from..span.end].iter().rposition(is_break) {
            self.note_break(from + at + 1);
        }
    }

    #[inline(always)]
    pub(super) fn note_token(
        &mut self,
        layout: &LayoutTables<'_>,
        nesting: &mut Nesting,
        terminal: usize,
        end: usize,
    ) {
        (self.has_tokens, self.last_end) = (true, end);
        self.note_bracket(layout, nesting, terminal);
    }

    #[inline(always)]
    fn note_bracket(&mut self, layout: &LayoutTables<'_>, nesting: &mut Nesting, terminal: usize) {
        let role = if layout.brackets.is_empty() { 0 } else { layout.roles.get(terminal) };
        let brackets = &mut nesting.brackets;
        if role == 0 {
            return;
        }
        if role & LayoutTables::CLOSES != 0
            && brackets
                .top(self.brackets)
                .is_some_and(|open| layout.brackets.contains(&(open, terminal)))
        {
            self.brackets = brackets.pop(self.brackets);
        } else if role & LayoutTables::OPENS != 0 {
            self.brackets = brackets.push(self.brackets, terminal);
        }
    }

    /// Says that nothing more is skipped after a line break, or that the text ends.
    #[inline(always)]
    pub(super) fn end_gap(&mut self) {
        self.gap = Gap::Owing;
    }

    /// Whether layout tokens must come before what has been found. If so, they are now owed.
    #[inline(always)]
    pub(super) fn stops_before(&mut self, tables: &LexerTables<'_>, finding: Finding) -> bool {
        if !self.is_broken() || finding == Finding::UNDECIDED || tables.is_skip(finding) {
            return false;
        }
        match tables.contest(finding) {
            Some(_) if self.has_tokens => self.gap = Gap::Contested,
            Some(_) => return false,
            None => self.gap = Gap::Owing,
        }
        true
    }

    /// What is owed before `offset`. With nothing, the gap is over, unless the text is.
    ///
    /// Inlined, its setup would be hoisted into the path of every token. It does not call the
    /// parser, whose address would then escape, but is given the `answer` that it asked for.
    #[inline(never)]
    pub(super) fn owed(
        &mut self,
        lexicon: impl Lexicon,
        nesting: &mut Nesting,
        bytes: &[u8],
        offset: usize,
        answer: Option<bool>,
    ) -> Owed {
        let tables = lexicon.tables();
        let (is_end, has_break) = (offset == bytes.len(), self.line_start > self.last_end);
        let next_start = if is_end { self.last_end } else { offset };
        let token =
            |terminal, at| Owed::Token { terminal, extent: Extent::Empty { at, next_start } };
        match tables.layout.as_ref().filter(|_| self.brackets == Link::EMPTY) {
            _ if is_end && nesting.may_go_on && !(self.has_tokens && has_break) => {}
            Some(layout) if self.has_tokens => match answer {
                None if layout.is_contextual => return Owed::Depends { terminal: layout.newline },
                Some(false) => {}
                _ => {
                    self.has_tokens = false;
                    if self.gap == Gap::Contested {
                        self.gap = Gap::Broken;
                    } else if !is_end && self.is_plainly_aligned(nesting, bytes, offset) {
                        self.gap = Gap::Joined;
                    }
                    nesting.closed_by_end = (is_end && !has_break).then_some(self.last_end);
                    return token(layout.newline, self.last_end);
                }
            },
            Some(&LayoutTables { indentation: Some((indent, dedent)), .. }) => {
                match self.next_step(nesting, bytes, offset, answer) {
                    Step::Stay => {}
                    Step::Depends => return Owed::Depends { terminal: indent },
                    Step::Open => {
                        self.gap = Gap::Joined;
                        return token(indent, offset);
                    }
                    Step::Close => {
                        nesting.closed_by_end = is_end.then_some(self.last_end);
                        return token(dedent, self.last_end);
                    }
                    Step::Misaligned => {
                        self.gap = Gap::Misaligned;
                        return token(tables.terminals, offset);
                    }
                }
            }
            _ => {}
        }
        if !is_end {
            self.gap = Gap::Joined;
        }
        Owed::Nothing
    }
}
