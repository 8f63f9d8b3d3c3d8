//! A place in a text, for the hand-written parsers that have no lexer.

use super::bytes::end_of_run;

pub(crate) struct Cursor<'input> {
    pub text: &'input str,
    pub position: usize,
}

impl<'input> Cursor<'input> {
    pub fn new(text: &'input str) -> Self {
        Self { text, position: 0 }
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.position).copied()
    }

    #[inline]
    pub fn take(&mut self) -> Option<u8> {
        self.peek().inspect(|_| self.position += 1)
    }

    #[inline]
    pub fn eat(&mut self, expected: &str) -> bool {
        let found = self.text.as_bytes()[self.position..].starts_with(expected.as_bytes());
        if found {
            self.position += expected.len();
        }
        found
    }

    /// Passes any number of bytes of `class`, and tells whether there was one.
    #[inline]
    pub fn pass(&mut self, class: impl Fn(u8) -> bool) -> bool {
        let start = self.position;
        self.position = end_of_run(self.text, start, class);
        self.position > start
    }

    /// The text that `scan` passes.
    #[inline]
    pub fn slice(&mut self, scan: impl FnOnce(&mut Self) -> Option<()>) -> Option<&'input str> {
        let start = self.position;
        scan(self)?;
        self.text.get(start..self.position)
    }

    #[inline]
    pub fn digits(&mut self) -> Option<()> {
        self.pass(|byte| byte.is_ascii_digit()).then_some(())
    }
}
