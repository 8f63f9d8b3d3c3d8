//! Compares a line's indentation with the open levels.
//!
//! A line that is indented wrongly opens a level that stands for no token. So the lines after it
//! are judged as if it were right, and one slip is one error.

use core::ops::Range;

use super::{Gap, Lines, Nesting};
use crate::utf8::{BYTE_ORDER_MARK, first_character};

/// An open level. The default is the outermost, which is on no stack.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Level {
    /// Where its white space is in the text.
    start: usize,
    end: usize,
    pub(super) kind: Kind,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Kind {
    #[default]
    Block,
    /// The parser has no `INDENT` for it, and gets no `DEDENT`.
    Silent,
    /// A repair inserted its `INDENT`. It is no deeper than the one below, and holds one line.
    Assumed,
}

impl Level {
    #[inline(always)]
    fn text(self, bytes: &[u8]) -> &[u8] {
        &bytes[self.start..self.end]
    }

    #[inline(always)]
    fn goes_on_with(self, bytes: &[u8], indentation: &[u8]) -> bool {
        indentation == self.text(bytes) && self.kind != Kind::Assumed
    }

    #[inline(always)]
    pub(super) fn with(self, kind: Kind) -> Self {
        Self { kind, ..self }
    }
}

/// What the parser is to be told next of a line's indentation.
pub(super) enum Step {
    Stay,
    Open,
    Close,
    Misaligned,
    /// It depends on whether the parser wants a level opened.
    Depends,
}

impl Lines {
    /// Whether nothing but the current level's white space comes before `offset` on its line.
    #[inline(always)]
    pub(super) fn is_plainly_aligned(
        &self,
        nesting: &Nesting,
        bytes: &[u8],
        offset: usize,
    ) -> bool {
        let top = nesting.levels.top(self.levels).unwrap_or_default();
        top.goes_on_with(bytes, &bytes[self.line_start..offset])
    }

    /// Opens or closes a level for the token at `offset`, or for the end of the text.
    #[inline(always)]
    pub(super) fn next_step(
        &mut self,
        nesting: &mut Nesting,
        bytes: &[u8],
        offset: usize,
        can_open: Option<bool>,
    ) -> Step {
        loop {
            let top = nesting.levels.top(self.levels);
            if offset < bytes.len() {
                let step = self.align(nesting, top.unwrap_or_default(), bytes, offset, can_open);
                if let Some(step) = step {
                    return step;
                }
            }
            let Some(top) = top else { return Step::Stay };
            self.levels = nesting.levels.pop(self.levels);
            if top.kind != Kind::Silent {
                return Step::Close;
            }
        }
    }

    /// The step for the token at `offset`; `None` if `top` must be closed first.
    #[inline(always)]
    fn align(
        &mut self,
        nesting: &mut Nesting,
        top: Level,
        bytes: &[u8],
        offset: usize,
        can_open: Option<bool>,
    ) -> Option<Step> {
        if self.is_plainly_aligned(nesting, bytes, offset) {
            return Some(Step::Stay);
        }
        let line = self.line_start..offset;
        if nesting.measured.0 != line {
            nesting.measured = (line.clone(), indentation(bytes, line));
        }
        let Range { start, end } = nesting.measured.1;
        let (level, text) = (Level { start, end, kind: Kind::Block }, &bytes[start..end]);
        if top.goes_on_with(bytes, text) {
            return Some(Step::Stay);
        }

        let is_deeper = text.len() > top.text(bytes).len() && text.starts_with(top.text(bytes));
        let is_reported = self.gap == Gap::Misaligned;
        let levels = &nesting.levels;
        let may_open = is_deeper || is_reported;
        let (kind, step) = if may_open && can_open.is_none() {
            return Some(Step::Depends);
        } else if may_open && can_open == Some(true) {
            (Kind::Block, Step::Open)
        } else if text.is_empty() || levels.iter(self.levels).any(|open| open.text(bytes) == text) {
            return None;
        } else if is_deeper {
            (Kind::Silent, if is_reported { Step::Stay } else { Step::Open })
        } else if !is_reported {
            nesting.mixes_tabs = !top.text(bytes).starts_with(text);
            return Some(Step::Misaligned);
        } else if text.starts_with(levels.iter(self.levels).nth(1).unwrap_or_default().text(bytes))
        {
            // Of the two levels that it lies between, the line is taken to be in the inner one.
            (Kind::Silent, Step::Stay)
        } else {
            return None;
        };
        self.levels = nesting.levels.push(self.levels, level.with(kind));
        Some(step)
    }
}

/// The white space that `line` begins with. As in Python, a form feed makes it begin again.
#[inline]
fn indentation(bytes: &[u8], line: Range<usize>) -> Range<usize> {
    let bytes = &bytes[..line.end];
    let has_mark = line.start == 0 && bytes.starts_with(BYTE_ORDER_MARK);
    let mut start = if has_mark { BYTE_ORDER_MARK.len() } else { line.start };
    let mut end = start;
    loop {
        while bytes.get(end..end + 4) == Some(b"    ") {
            end += 4;
        }
        if end == bytes.len() {
            return start..end;
        }
        match first_character(&bytes[end..]) {
            Some('\x0c') => (start, end) = (end + 1, end + 1),
            Some('\n' | '\r') => return start..end,
            Some(blank) if blank.is_whitespace() => end += blank.len_utf8(),
            _ => return start..end,
        }
    }
}
