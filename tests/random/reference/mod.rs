//! What the manual says that a parser does, on the plain table and the productions.

pub(crate) mod earley;
pub(crate) mod messages;
pub(crate) mod readings;
pub(crate) mod recovery;
pub(crate) mod run;

use std::ops::Range;

use slr_core::Terminal;

/// A token of the input, or one that recovery supplies.
#[derive(Clone, Debug)]
pub(crate) struct Token {
    /// `None` if it is invalid.
    pub(crate) terminal: Option<Terminal>,
    /// Empty if it has no text.
    pub(crate) span: Range<usize>,
}

impl Token {
    pub(crate) fn end(at: usize) -> Self {
        Self { terminal: Some(Terminal::END), span: at..at }
    }

    pub(crate) fn is_end(&self) -> bool {
        self.terminal == Some(Terminal::END)
    }
}
