//! Lua 5.4's syntax. It needs only `slr`, so the folder can be copied as it is.

pub(crate) mod ast;
mod grammar;
mod numeral;
mod string;

pub(crate) use grammar::ChunkParser;
