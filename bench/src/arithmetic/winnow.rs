//! winnow.
//!
//! It reads bytes, has an empty error type, and dispatches on the first byte. Each token takes the
//! white space after it, so backtracking never scans that twice.

use winnow::Parser;
use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{delimited, dispatch, opt, peek, preceded, terminated};
use winnow::token::{any, one_of};

use crate::support::winnow_input::{Input, Result, bytes, text};

pub(super) fn parse(input: &str) -> Option<i64> {
    preceded(multispace0, sum).parse(bytes(input)).ok()
}

fn sum(input: &mut Input) -> Result<i64> {
    let mut value = product(input)?;
    while let Some(sign) = opt(terminated(one_of([b'+', b'-']), multispace0)).parse_next(input)? {
        let term = product(input)?;
        value = if sign == b'+' { value.wrapping_add(term) } else { value.wrapping_sub(term) };
    }
    Ok(value)
}

fn product(input: &mut Input) -> Result<i64> {
    let mut value = factor(input)?;
    while opt((b'*', multispace0)).parse_next(input)?.is_some() {
        value = value.wrapping_mul(factor(input)?);
    }
    Ok(value)
}

fn factor(input: &mut Input) -> Result<i64> {
    let value = dispatch! { peek(any);
        b'(' => delimited((b'(', multispace0), sum, b')'),
        _ => text(digit1).parse_to(),
    };
    terminated(value, multispace0).parse_next(input)
}
