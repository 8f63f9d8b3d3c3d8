//! The grammar language and the generated API, end to end through the macro.

mod advice;
mod algorithms;
mod bounds;
mod dfa_code;
mod drops;
mod errors;
mod first_errors;
mod fragments;
mod garbage;
mod header;
mod lexer;
mod lexing;
mod lookalikes;
mod messages;
mod own_lexer;
mod positions;
mod precedence;
mod properties;
mod push;
mod recovery;
mod render;
mod rules;
mod scopes;
mod shown_names;
mod spans;
mod sugar;
mod switches;
mod trace;
mod tree;

use std::ops::Range;

use slr::{Error, ErrorKind};

/// What went wrong in a parse that must fail, and where.
#[track_caller]
fn failure<T, E>(result: Result<T, Error<E>>) -> (ErrorKind, Range<usize>) {
    let error = result.err().expect("the input should be rejected");
    (error.kind(), error.span())
}
