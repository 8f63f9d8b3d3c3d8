//! Lets winnow parse bytes, as its notes on performance advise, and still yield `&str`.

use winnow::error::EmptyError;
use winnow::{Parser, Stateful};

/// The bytes that remain, and the whole text to take slices from.
pub(crate) type Input<'input> = Stateful<&'input [u8], &'input str>;

/// The cheapest error. `Parser::parse` still reports the offset.
pub(crate) type Result<T> = winnow::Result<T, EmptyError>;

pub(crate) fn bytes(text: &str) -> Input<'_> {
    Stateful { input: text.as_bytes(), state: text }
}

/// The text that `parser` consumes. Unlike `take` and `from_utf8`, this does not validate it again.
pub(crate) fn text<'input, T>(
    mut parser: impl Parser<Input<'input>, T, EmptyError>,
) -> impl Parser<Input<'input>, &'input str, EmptyError> {
    move |input: &mut Input<'input>| {
        let whole = input.state;
        let start = whole.len() - input.input.len();
        parser.parse_next(input)?;
        Ok(&whole[start..whole.len() - input.input.len()])
    }
}
