//! Reads a text for as long as that is possible. The lexer is the real one, which has oracles of
//! its own, but its questions are answered here.

use std::ops::Range;

use slr::__private::{Context, Lexer, NoParser, Source};
use slr_core::Terminal;

use super::Token;
use super::readings::{Mistake, Readings};
use crate::case::Case;

pub(crate) struct Run<'a> {
    /// The tokens that were read.
    pub(crate) tokens: Vec<Token>,
    pub(crate) readings: Readings<'a>,
    /// The end of the input, a mistaken token, or one that no reading can take.
    pub(crate) next: Token,
    /// How many tokens had been read when there last was more than one reading.
    pub(crate) last_race: Option<usize>,
    /// Whether the parser has made, for good, the reductions that need no lookahead.
    pub(crate) has_reduced_early: bool,
}

impl<'a> Run<'a> {
    /// With `is_open`, the text may go on. `None` if there are too many readings.
    pub(crate) fn new(case: &'a Case, text: &str, is_open: bool) -> Option<Self> {
        let (tables, scratch) =
            (case.definition.lexer.as_ref()?.lexer.view(), &mut Default::default());
        let mut lexer = Lexer::new(&tables, text.as_bytes(), scratch);
        if is_open {
            lexer.leave_open();
        }
        let mut run = Self::before_any_token(case);
        while !run.readings.is_swamped() {
            let next = next_token(case, &mut lexer, &mut run.readings);
            let stops = next.is_end() || next.terminal.is_some_and(|next| case.is_flaw(next));
            let Some(after) = run.readings.after_token(&next).filter(|_| !stops) else {
                run.next = if next.is_end() { Token::end(run.readings.all[0].end()) } else { next };
                return Some(run);
            };
            run.read(next, after);
        }
        None
    }

    pub(crate) fn before_any_token(case: &'a Case) -> Self {
        let (tokens, readings, next) = (Vec::new(), Readings::new(case), Token::end(0));
        Self { tokens, readings, next, last_race: None, has_reduced_early: false }
    }

    /// Moves past `token`, which leaves the readings `after`.
    pub(crate) fn read(&mut self, token: Token, after: Readings<'a>) {
        self.tokens.push(token);
        self.readings = after;
        if self.readings.all.len() > 1 {
            self.last_race = Some(self.tokens.len());
        }
    }

    /// Readings that have just met in one stack may take the parser a token to choose between.
    pub(crate) fn may_be_racing(&self) -> bool {
        self.last_race.is_some_and(|count| count + 1 >= self.tokens.len())
    }

    /// The first mistake of the preferred reading, with what is finished.
    pub(crate) fn first_mistake(&self) -> Option<Mistake> {
        let mut reading = self.readings.all[0].clone();
        reading.settle(self.readings.case);
        reading.mistakes.first().cloned()
    }

    /// The mistakes of the preferred reading, if it were to read `next` too.
    pub(crate) fn mistakes_with_next(&self) -> Vec<Mistake> {
        let after = self.readings.after_token(&self.next);
        after.map_or_else(Vec::new, |after| after.all[0].mistakes.clone())
    }
}

/// All the tokens of a text that has plain words, without the end.
pub(crate) fn plain_tokens(case: &Case, text: &str) -> Vec<Token> {
    let tables = case.definition.lexer.as_ref().unwrap().lexer.view();
    let scratch = &mut Default::default();
    let mut lexer = Lexer::new(&tables, text.as_bytes(), scratch);
    let tokens = std::iter::repeat_with(|| next_token(case, &mut lexer, &mut NoParser));
    tokens.take_while(|token| !token.is_end()).collect()
}

fn next_token(case: &Case, lexer: &mut impl Source, parser: &mut impl Context) -> Token {
    let token = lexer.next_token(parser);
    let is_valid = token.terminal < case.grammar().terminals().len();
    Token { terminal: is_valid.then(|| Terminal::new(token.terminal)), span: token.extent.span() }
}

impl Context for Readings<'_> {
    fn can_take(&mut self, terminal: usize) -> bool {
        self.can_read(Terminal::new(terminal))
    }

    fn keeps_skipped(&self) -> bool {
        false
    }

    fn skipped(&mut self, _: Option<usize>, _: Range<usize>) {}
}
