//! Recursive descent straight on the bytes.
//!
//! With no lexer, a byte is tested only for what may come next, and no token is made and then tested
//! again. Each token takes the white space after it.

use crate::support::bytes::is_space;
use crate::support::cursor::Cursor;

pub(super) fn parse(input: &str) -> Option<i64> {
    let cursor = &mut Cursor::new(input);
    cursor.pass(is_space);
    sum(cursor).filter(|_| cursor.peek().is_none())
}

fn sum(cursor: &mut Cursor) -> Option<i64> {
    let mut value = product(cursor)?;
    while let Some(sign @ (b'+' | b'-')) = cursor.peek() {
        cursor.position += 1;
        cursor.pass(is_space);
        let term = product(cursor)?;
        value = value.wrapping_add(if sign == b'+' { term } else { term.wrapping_neg() });
    }
    Some(value)
}

#[inline]
fn product(cursor: &mut Cursor) -> Option<i64> {
    let mut value = 1_i64;
    loop {
        value = value.wrapping_mul(factor(cursor)?);
        cursor.pass(is_space);
        if !cursor.eat("*") {
            return Some(value);
        }
        cursor.pass(is_space);
    }
}

#[inline]
fn factor(cursor: &mut Cursor) -> Option<i64> {
    if cursor.eat("(") {
        cursor.pass(is_space);
        sum(cursor).filter(|_| cursor.eat(")"))
    } else {
        cursor.slice(Cursor::digits)?.parse().ok()
    }
}
