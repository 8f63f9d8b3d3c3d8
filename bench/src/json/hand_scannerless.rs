//! Recursive descent straight on the bytes.
//!
//! With no lexer, a byte is tested only for what may come next, and no token is made and then tested
//! again. Each token takes the white space after it.

use super::tree::{Member, Value};
use crate::support::bytes::{is_space, is_unescaped};
use crate::support::cursor::Cursor;

pub(super) fn parse(input: &str) -> Option<Value<'_>> {
    let cursor = &mut Cursor::new(input);
    cursor.pass(is_space);
    value(cursor).filter(|_| cursor.peek().is_none())
}

fn value<'input>(cursor: &mut Cursor<'input>) -> Option<Value<'input>> {
    let value = match cursor.peek()? {
        b'"' => Value::String(cursor.slice(string)?),
        b'[' => Value::Array(list(cursor, value, "]")?),
        b'{' => Value::Object(list(cursor, member, "}")?),
        b'n' if cursor.eat("null") => Value::Null,
        b't' if cursor.eat("true") => Value::Bool(true),
        b'f' if cursor.eat("false") => Value::Bool(false),
        _ => Value::Number(cursor.slice(number)?),
    };
    cursor.pass(is_space);
    Some(value)
}

fn member<'input>(cursor: &mut Cursor<'input>) -> Option<Member<'input>> {
    let key = cursor.slice(string)?;
    cursor.pass(is_space);
    cursor.eat(":").then_some(())?;
    cursor.pass(is_space);
    Some((key, value(cursor)?))
}

/// Reads the opening bracket, items with commas between them, and `close`.
#[inline]
fn list<'input, T>(
    cursor: &mut Cursor<'input>,
    item: impl Fn(&mut Cursor<'input>) -> Option<T>,
    close: &str,
) -> Option<Vec<T>> {
    let mut items = Vec::new();
    cursor.position += 1;
    cursor.pass(is_space);
    if cursor.eat(close) {
        return Some(items);
    }
    loop {
        items.push(item(cursor)?);
        if !cursor.eat(",") {
            return cursor.eat(close).then_some(items);
        }
        cursor.pass(is_space);
    }
}

fn number(cursor: &mut Cursor) -> Option<()> {
    cursor.eat("-");
    if !cursor.eat("0") {
        cursor.digits()?;
    }
    if cursor.eat(".") {
        cursor.digits()?;
    }
    if cursor.eat("e") || cursor.eat("E") {
        let _signed = cursor.eat("+") || cursor.eat("-");
        cursor.digits()?;
    }
    Some(())
}

#[inline]
fn string(cursor: &mut Cursor) -> Option<()> {
    cursor.eat("\"").then_some(())?;
    loop {
        cursor.pass(is_unescaped);
        match cursor.take()? {
            b'"' => return Some(()),
            b'\\' => escape(cursor)?,
            _ => return None,
        }
    }
}

fn escape(cursor: &mut Cursor) -> Option<()> {
    match cursor.take()? {
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => Some(()),
        b'u' => (0..4).try_for_each(|_| cursor.take()?.is_ascii_hexdigit().then_some(())),
        _ => None,
    }
}
