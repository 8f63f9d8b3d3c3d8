//! Lets rust-peg parse bytes, and still yield `&str`.
//!
//! Its own `str` input checks a boundary and decodes a character for every test of a class.

use peg::RuleResult::{self, Failed, Matched};
use peg::{Parse, ParseElem, ParseLiteral, ParseSlice};

use super::bytes::end_of_run;

/// A text whose elements are its bytes.
pub struct Bytes<'text>(pub &'text str);

/// For `#{...}`: any number of bytes of a class. Unlike `[...]*`, it notes no failure at its end.
#[inline]
pub(crate) fn run(class: impl Fn(u8) -> bool) -> impl Fn(&Bytes, usize) -> RuleResult<()> {
    move |input, position| Matched(end_of_run(input.0, position, &class), ())
}

impl Parse for Bytes<'_> {
    type PositionRepr = usize;

    fn start(&self) -> usize {
        0
    }

    fn is_eof(&self, position: usize) -> bool {
        position >= self.0.len()
    }

    fn position_repr(&self, position: usize) -> usize {
        position
    }
}

impl ParseElem<'_> for Bytes<'_> {
    type Element = u8;

    #[inline]
    fn parse_elem(&self, position: usize) -> RuleResult<u8> {
        self.0.as_bytes().get(position).map_or(Failed, |&byte| Matched(position + 1, byte))
    }
}

impl ParseLiteral for Bytes<'_> {
    #[inline]
    fn parse_string_literal(&self, position: usize, literal: &str) -> RuleResult<()> {
        match self.0.as_bytes().get(position..) {
            Some(rest) if rest.starts_with(literal.as_bytes()) => {
                Matched(position + literal.len(), ())
            }
            _ => Failed,
        }
    }
}

impl<'text> ParseSlice<'_> for Bytes<'text> {
    type Slice = &'text str;

    #[inline]
    fn parse_slice(&self, start: usize, end: usize) -> &'text str {
        &self.0[start..end]
    }
}
