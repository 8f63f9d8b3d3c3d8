//! What an inserted or a deleted token does to the layout tokens that are still to come.

use super::levels::Kind;
use super::{Gap, Lines, Nesting, Owed};
use crate::lexer::format::{LayoutTables, Lexicon};

impl Lines {
    /// The lines had `terminal` just been read at `offset`. The stacks must be shared.
    #[inline]
    pub(in crate::lexer) fn after_insertion(
        mut self,
        lexicon: impl Lexicon,
        layout: &LayoutTables<'_>,
        nesting: &mut Nesting,
        bytes: &[u8],
        offset: usize,
        terminal: usize,
    ) -> Self {
        // If nothing is owed after all, what is inserted belongs to the line that begins here.
        let (mut settled, closed_by_end) = (self, nesting.closed_by_end);
        if self.is_owing()
            && !self.has_tokens
            && matches!(settled.owed(lexicon, nesting, bytes, offset, Some(true)), Owed::Nothing)
        {
            self = settled;
        }
        nesting.closed_by_end = closed_by_end;

        let levels = &mut nesting.levels;
        let top = levels.top(self.levels).unwrap_or_default();
        match layout.indentation {
            _ if terminal == layout.newline => self.has_tokens = false,
            Some((indent, _)) if terminal == indent => {
                self.levels = levels.push(self.levels, top.with(Kind::Assumed));
            }
            Some((_, dedent)) if terminal == dedent => {
                // The block's lines may go on, but the parser must not hear of its end again.
                while let Some(level) = levels.top(self.levels) {
                    self.levels = levels.pop(self.levels);
                    if level.kind != Kind::Silent {
                        self.levels = levels.push(self.levels, level.with(Kind::Silent));
                        break;
                    }
                }
                if top.kind == Kind::Silent {
                    self.levels = levels.push(self.levels, top);
                }
            }
            _ => {
                // In front of other layout tokens or the end, it makes a line of its own.
                self.has_tokens |= self.is_owing();
                self.note_bracket(layout, nesting, terminal);
            }
        }
        self
    }

    /// The lines after `terminal`, which led from these to `next`, had it not been there.
    #[inline]
    pub(in crate::lexer) fn after_deletion(
        self,
        layout: &LayoutTables<'_>,
        nesting: &mut Nesting,
        terminal: usize,
        mut next: Self,
        is_end: bool,
    ) -> Self {
        match layout.indentation {
            // The two lines are one, so the indentation of the second does not count.
            _ if terminal == layout.newline && !is_end => {
                (next.gap, next.has_tokens) = (Gap::Joined, true);
            }
            _ if terminal == layout.newline => {}
            Some((indent, _)) if terminal == indent => {
                let levels = &mut nesting.levels;
                let opened = levels.top(next.levels).unwrap_or_default();
                let below = levels.pop(next.levels);
                next.levels = levels.push(below, opened.with(Kind::Silent));
            }
            _ => (next.has_tokens, next.brackets) = (self.has_tokens, self.brackets),
        }
        next
    }
}
