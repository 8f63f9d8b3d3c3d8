//! Turns matches into tokens. All of it is inlined into the driver.

use core::ops::Range;

use super::fallback::Attempt;
use super::format::{Finding, LexerTables, Lexicon, Scan, SpecialRule};
use super::layout::Owed;
use super::quick::Match;
use super::{Input, Lexer, Scratch};
use crate::source::{Context, Extent, Lexeme};
use crate::tables::END;

impl<'a, L: Lexicon, I: Input + ?Sized> Lexer<'a, L, I> {
    #[inline(always)]
    pub(super) fn next_lexeme(&mut self, context: &mut impl Context) -> Lexeme {
        let (lexicon, bytes) = (self.lexicon, self.input.bytes());
        let tables = lexicon.tables();
        loop {
            if tables.layout.is_some() && self.scratch.lines.is_owing() {
                match self.owed_token(context) {
                    Some(lexeme) => return lexeme,
                    None if self.offset == bytes.len() => return end_of_input(self.offset),
                    None => {}
                }
            }

            let from = self.offset;
            let cell = self.pass_blanks();
            let start = self.offset;
            if context.keeps_skipped() && from < start {
                context.skipped(None, from..start);
            }
            match (cell, &tables.layout) {
                (None, None) => return end_of_input(start),
                (None, Some(_)) => self.scratch.lines.end_gap(),
                (Some(_), Some(layout))
                    if self.scratch.lines.is_broken()
                        && layout.begins_skip.get(bytes[start] as usize) == 0 =>
                {
                    self.scratch.lines.end_gap();
                }
                (Some(cell), layout) => {
                    if let Some(terminal) = self.read_match(cell, context) {
                        if let Some(layout) = layout {
                            let Scratch { lines, nesting, .. } = self.scratch;
                            lines.note_token(layout, nesting.get(), terminal, self.offset);
                        }
                        return Lexeme { terminal, extent: Extent::Text(start..self.offset) };
                    }
                }
            }
        }
    }

    /// The next layout token, if one is still owed.
    #[inline(always)]
    fn owed_token(&mut self, context: &mut impl Context) -> Option<Lexeme> {
        let (bytes, Scratch { lines, nesting, .. }) = (self.input.bytes(), &mut *self.scratch);
        let mut answer = None;
        loop {
            match lines.owed(self.lexicon, nesting.get(), bytes, self.offset, answer) {
                Owed::Nothing => return None,
                Owed::Depends { terminal } => answer = Some(context.can_take(terminal)),
                Owed::Token { terminal, extent } => return Some(Lexeme { terminal, extent }),
            }
        }
    }

    /// Passes the longest match here, and returns its terminal unless it is skipped. It stays in
    /// front of a token that layout must come before.
    #[inline(always)]
    fn read_match(&mut self, cell: usize, context: &mut impl Context) -> Option<usize> {
        let (lexicon, bytes, start) = (self.lexicon, self.input.bytes(), self.offset);
        let tables = lexicon.tables();
        let mut found = self.match_quickly(cell);
        self.modes_before_token = self.modes;
        loop {
            let Match { finding, end } = found;
            if tables.layout.is_some() && self.scratch.lines.stops_before(tables, finding) {
                return None;
            } else if let Some(terminal) = tables.plain_token(finding) {
                self.offset = end;
                return Some(terminal);
            } else if let (Finding::WORD, Some(keywords)) = (finding, &tables.keywords) {
                self.offset = end;
                return Some(keywords.terminal(bytes, start..end, context));
            } else if finding == Finding::SKIP {
                self.skip(start..end, None, context);
                return None;
            } else if let Some(rule) = tables.special_rule(finding) {
                return self.apply(rule, start..end, context);
            } else if tables.contest(finding).is_some() {
                found = self.settle(found, context);
            } else {
                found = self.match_slowly();
            }
        }
    }

    #[inline(always)]
    fn attempt(&self) -> Attempt<'a, L> {
        let (bytes, state) = (self.input.bytes(), self.first_state());
        Attempt { lexicon: self.lexicon, bytes, start: self.offset, state }
    }

    #[inline(always)]
    fn match_slowly(&mut self) -> Match {
        let attempt = self.attempt();
        if !self.has_memo {
            return attempt.longest_match(&mut self.scratch.cut_offs);
        }
        let memo = self.scratch.memo.get();
        let found = memo.longest_match(attempt, &mut self.scratch.cut_offs);
        self.horizon = memo.horizon;
        found
    }

    /// What wins, given that the longest match is a contest. If the parser refuses all that match,
    /// it gets the longest anyway, so that its error can name it.
    #[inline(always)]
    fn settle(&mut self, longest: Match, context: &mut impl Context) -> Match {
        let (lexicon, attempt) = (self.lexicon, self.attempt());
        let tables = lexicon.tables();
        if let Some(winner) = winner(tables, longest, context) {
            return winner;
        }
        let memo = self.scratch.memo.get();
        let matches = memo.matches(attempt, &mut self.scratch.cut_offs);
        // Not `find_map`: unless that is inlined, the parser's address escapes into its closure, and
        // no table is a constant any more.
        let mut shorter = None;
        for &found in matches.iter().rev().skip(1) {
            shorter = winner(tables, found, context);
            if shorter.is_some() {
                break;
            }
        }
        self.horizon = memo.horizon;
        let finding = tables.contest(longest.finding).map_or(longest.finding, |it| it.taken);
        shorter.unwrap_or(Match { finding, ..longest })
    }

    /// Passes the match of `rule` at `span`, and does what it asks for.
    #[inline(always)]
    fn apply(
        &mut self,
        rule: &SpecialRule,
        mut span: Range<usize>,
        context: &mut impl Context,
    ) -> Option<usize> {
        if let Some(scan) = rule.scan {
            let Some(added) = self.scan(scan, span.clone()) else {
                self.scratch.cut_offs.note_unscanned(span.start, rule.terminal);
                self.offset = self.input.bytes().len();
                return Some(self.lexicon.tables().terminals);
            };
            span.end += added;
        }
        self.offset = span.end;
        self.change_mode(rule);
        if rule.terminal.is_none() {
            self.skip(span, Some(rule), context);
        }
        rule.terminal
    }

    /// How many bytes `scan` adds to the match at `span`, if its answer is one that can be.
    #[inline(always)]
    fn scan(&self, scan: Scan, span: Range<usize>) -> Option<usize> {
        match scan {
            Scan::Text(scan) => {
                let (before, rest) = self.input.text()?.split_at(span.end);
                scan(&before[span.start..], rest).filter(|&added| rest.is_char_boundary(added))
            }
            Scan::Bytes(scan) => {
                let (before, rest) = self.input.bytes().split_at(span.end);
                scan(&before[span.start..], rest).filter(|&added| added <= rest.len())
            }
        }
    }

    #[inline(always)]
    fn skip(&mut self, span: Range<usize>, rule: Option<&SpecialRule>, context: &mut impl Context) {
        self.offset = span.end;
        if self.lexicon.tables().layout.is_some()
            && (!rule.is_some_and(|rule| rule.continues_line)
                || self.scratch.lines.begins_at(span.start))
        {
            self.scratch.lines.note_skipped(self.input.bytes(), span.clone());
        }
        let action = rule.and_then(|rule| rule.action);
        if action.is_some() || context.keeps_skipped() {
            context.skipped(action, span);
        }
    }

    #[inline(always)]
    pub(super) fn change_mode(&mut self, rule: &SpecialRule) {
        if rule.pops {
            let below = self.scratch.modes.get().pop(self.modes);
            self.set_modes(below);
        }
        if let Some(mode) = rule.pushes {
            (self.modes, self.mode) = (self.scratch.modes.get().push(self.modes, mode), mode);
        }
    }
}

/// The first rule that makes this match and that the parser does not refuse.
#[inline(always)]
fn winner(tables: &LexerTables<'_>, mut found: Match, context: &mut impl Context) -> Option<Match> {
    while let Some(contest) = tables.contest(found.finding) {
        let is_taken = context.can_take(contest.terminal);
        found.finding = if is_taken { contest.taken } else { contest.refused };
    }
    (found.finding != Finding::UNDECIDED).then_some(found)
}

#[inline(always)]
fn end_of_input(at: usize) -> Lexeme {
    Lexeme { terminal: END, extent: Extent::Text(at..at) }
}
