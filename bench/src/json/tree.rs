//! The tree that every contender builds.

/// A JSON value.
///
/// Strings and numbers are checked but stay as they were written, quotes and escapes included.
/// Decoding them would add the same work to every contender.
#[derive(Debug, PartialEq)]
pub enum Value<'input> {
    Null,
    Bool(bool),
    Number(&'input str),
    String(&'input str),
    Array(Vec<Value<'input>>),
    Object(Vec<Member<'input>>),
}

/// A key and its value.
pub type Member<'input> = (&'input str, Value<'input>);
