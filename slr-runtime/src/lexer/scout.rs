//! Reading ahead. A scout is a second lexer on the same text and scratch.

use super::format::Lexicon;
use super::{Input, Lexer};
use crate::source::{Checkpoint, Context, Lexeme, NoParser, Scout};

impl<L: Lexicon, I: Input + ?Sized> Scout for Lexer<'_, L, I> {
    #[inline(never)]
    fn peek(&mut self, at: Checkpoint, mut context: &mut dyn Context) -> (Lexeme, Checkpoint) {
        // This copy can live in registers.
        let mut lexer = Lexer { scratch: &mut *self.scratch, ..*self };
        let of_source = lexer.scratch.lines;
        lexer.move_to(at);
        let lexeme = lexer.next_lexeme(&mut context);
        (self.horizon, self.modes_before_token) = (lexer.horizon, lexer.modes_before_token);
        let next = lexer.here();
        self.scratch.lines = of_source;
        (lexeme, next)
    }

    fn after_insertion(&mut self, mut at: Checkpoint, terminal: usize) -> Checkpoint {
        let lexicon = self.lexicon;
        let tables = lexicon.tables();
        self.set_modes(at.modes);
        let rules = tables.special_rules.iter().filter(|rule| rule.terminal == Some(terminal));
        if let Some(rule) = rules.min_by_key(|rule| rule.mode != self.mode) {
            self.change_mode(rule);
            at.modes = self.modes;
        }
        if let Some(layout) = &tables.layout {
            let (nesting, bytes) = (self.scratch.nesting.get(), self.input.bytes());
            at.lines =
                at.lines.after_insertion(lexicon, layout, nesting, bytes, at.offset, terminal);
        }
        at
    }

    fn after_deletion(
        &mut self,
        at: Checkpoint,
        terminal: usize,
        mut next: Checkpoint,
    ) -> Checkpoint {
        let lexicon = self.lexicon;
        let tables = lexicon.tables();
        let changes_mode = |terminal| {
            tables.special_rules.iter().any(|rule| rule.terminal == terminal && rule.changes_mode())
        };
        if changes_mode(Some(terminal)) {
            // What the skips in front of it did to the modes stays done.
            next.modes = if changes_mode(None) {
                self.peek(at, &mut NoParser);
                self.modes_before_token
            } else {
                at.modes
            };
        }
        if let Some(layout) = &tables.layout {
            let (nesting, is_end) =
                (self.scratch.nesting.get(), next.offset == self.input.bytes().len());
            next.lines = at.lines.after_deletion(layout, nesting, terminal, next.lines, is_end);
        }
        next
    }
}
