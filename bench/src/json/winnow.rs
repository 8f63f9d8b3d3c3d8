//! winnow.
//!
//! It reads bytes, has an empty error type, and dispatches on the first byte. Each token takes the
//! white space after it, so backtracking never scans that twice.

use winnow::Parser;
use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{
    alt, delimited, dispatch, empty, fail, opt, peek, preceded, separated, separated_pair,
    terminated,
};
use winnow::error::EmptyError;
use winnow::stream::AsChar;
use winnow::token::{any, one_of, take_while};

use super::tree::{Member, Value};
use crate::support::bytes::is_unescaped;
use crate::support::winnow_input::{Input, Result, bytes, text};

pub(super) fn parse(input: &str) -> Option<Value<'_>> {
    preceded(multispace0, value).parse(bytes(input)).ok()
}

fn value<'input>(input: &mut Input<'input>) -> Result<Value<'input>> {
    let value = dispatch! { peek(any);
        b'n' => "null".map(|_| Value::Null),
        b't' => "true".map(|_| Value::Bool(true)),
        b'f' => "false".map(|_| Value::Bool(false)),
        b'-' | b'0'..=b'9' => text(number).map(Value::Number),
        b'"' => text(string).map(Value::String),
        b'[' => list(b'[', value, b']').map(Value::Array),
        b'{' => list(b'{', member, b'}').map(Value::Object),
        _ => fail,
    };
    terminated(value, multispace0).parse_next(input)
}

fn member<'input>(input: &mut Input<'input>) -> Result<Member<'input>> {
    separated_pair(text(string), (multispace0, symbol(b':')), value).parse_next(input)
}

fn list<'input, T>(
    open: u8,
    item: impl Parser<Input<'input>, T, EmptyError>,
    close: u8,
) -> impl Parser<Input<'input>, Vec<T>, EmptyError> {
    delimited(symbol(open), separated(0.., item, symbol(b',')), close)
}

fn symbol<'input>(byte: u8) -> impl Parser<Input<'input>, (), EmptyError> {
    (byte, multispace0).void()
}

fn number(input: &mut Input) -> Result<()> {
    let integer = alt((b'0'.void(), digit1.void()));
    let fraction = (b'.', digit1).void();
    let exponent = (one_of([b'e', b'E']), opt(one_of([b'+', b'-'])), digit1).void();
    (opt(b'-'), integer, opt(fraction), opt(exponent)).void().parse_next(input)
}

fn string(input: &mut Input) -> Result<()> {
    b'"'.parse_next(input)?;
    loop {
        take_while(0.., is_unescaped).parse_next(input)?;
        match any(input)? {
            b'"' => return Ok(()),
            b'\\' => escape(input)?,
            _ => return Err(EmptyError),
        }
    }
}

fn escape(input: &mut Input) -> Result<()> {
    dispatch! { any;
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        b'u' => take_while(4, AsChar::is_hex_digit).void(),
        _ => fail,
    }
    .parse_next(input)
}
