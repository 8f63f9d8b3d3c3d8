//! The run-time half of slr: the table format, the driver and the errors. Depend on `slr`, which
//! re-exports what is public here.
//!
//! It needs `alloc`, but neither `std` nor any other crate. Read `tables.rs`, `stack.rs` and
//! `driver.rs` to see all that `parse` does. Recovery, trees, traces and push parsing stand
//! beside them, and reach a binary only if it calls them. Their functions are generic or
//! `#[inline]`, so that they are not even compiled to machine code until a crate uses them.

#![no_std]
#![allow(missing_docs, reason = "most `pub` items here are only reached through `__private`")]

extern crate alloc;

mod array;
mod careful;
mod driver;
mod error;
mod glue;
mod lexer;
mod probe;
mod push;
mod recover;
mod source;
mod stack;
mod tables;
mod trace;
mod tree;

pub use error::{Error, ErrorKind, Repair, Reporter};
pub use push::Push;
pub use source::IntoToken;
pub use trace::Trace;
pub use tree::{Node, NodeKind, Tree};

/// What generated code and slr's own crates use. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::array::{Array, Matrix};
    pub use crate::driver::{Actions, Semantics, expected, parse};
    pub use crate::error::{DefaultError, Error, Reporter};
    pub use crate::glue::*;
    pub use crate::lexer::format::{
        Boundary, Cells, Contest, Finding, LayoutTables, LexerTables, Lexicon, Scan, ScanFn,
        SpecialRule,
    };
    pub use crate::lexer::{Lexer, Scratch, byte_set::ByteSet, keywords::Keywords};
    pub use crate::push::{Machine, Push, PushParser, constant};
    pub use crate::recover::{Repairs, recover};
    pub use crate::source::{
        Backlog, Checkpoint, Context, Extent, Fault, IntoToken, Lexeme, NoParser, OwnLexer, Scout,
        Source, Token,
    };
    pub use crate::stack::{Gap, Phrase, Reduced, Top};
    pub use crate::tables::{Encoding, Language, Move, Shape, Tables};
    pub use crate::trace::{Notation, Trace, trace};
    pub use crate::tree::{NodeNames, Tree, tree};

    pub use alloc::vec::Vec;
    pub use core::iter::IntoIterator;
    pub use core::marker::PhantomData;
    pub use core::mem::{drop, replace};
    pub use core::ops::Range;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, str, u8, u16, usize};
    pub use core::result::Result::{self, Err, Ok};
}
