//! The run-time half of slr: the table format, the driver and the errors. Depend on `slr`, which
//! re-exports what is public here.
//!
//! It needs `alloc`, but neither `std` nor any other crate. Read `tables.rs`, `stack.rs` and
//! `driver.rs` to see all that `parse` does. All else stands beside them, and reaches a binary
//! only if it is used. Most of it is generic or `#[inline]`, so that it is not even compiled to
//! machine code until then.
//!
//! | Module | Job |
//! |---|---|
//! | `source`, `lexer` | Where tokens come from |
//! | `semantics`, `values`, `glue` | Where moves go: the generated actions, and their values |
//! | `probe` | Tries tokens on imagined stacks, for all that follows |
//! | `fork` | Races the readings of a `#[fork]` |
//! | `diagnosis`, `error` | What is wrong, and how that is put |
//! | `partial`, `trace` | `parse_prefix`, `expected` and `trace`, on the same driver |
//! | `stepper` | A parser that can go on after an error, for `recover`, `tree` and `push` |

#![no_std]
#![allow(missing_docs, reason = "most `pub` items here are only reached through `__private`")]

extern crate alloc;

mod array;
mod diagnosis;
mod driver;
mod error;
mod fork;
mod glue;
mod lexer;
mod partial;
mod probe;
mod push;
mod recover;
mod semantics;
mod slips;
mod source;
mod stack;
mod stepper;
mod tables;
mod trace;
mod tree;
mod utf8;
mod values;

pub use error::{Error, ErrorKind, Note, Recovered, Repair, Reporter};
pub use push::Push;
pub use source::IntoToken;
pub use trace::Trace;
pub use tree::{Node, NodeKind, Tree};

/// What generated code and slr's own crates use. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::array::{Array, Lists, Matrix};
    pub use crate::diagnosis::{Insertion, MistakeFinder, Outline, Pairs, Refine, Role, explain};
    pub use crate::driver::parse;
    pub use crate::error::{
        DefaultError, Error, Recovered, Reporter, ShowIfDisplay, Shower, Snippet, SourceText,
    };
    pub use crate::fork::Forking;
    pub use crate::glue::*;
    pub use crate::lexer::format::{
        Boundary, Cells, Contest, Finding, LayoutTables, LexerTables, Lexicon, Scan, ScanFn,
        SpecialRule,
    };
    pub use crate::lexer::{Lexer, Scratch, byte_set::ByteSet, keywords::Keywords};
    pub use crate::partial::{expected, parse_prefix};
    pub use crate::push::{Machine, Push, PushParser, constant};
    pub use crate::recover::{Recovery, Upkeep, recover};
    pub use crate::semantics::{Actions, Reduced, Semantics};
    pub use crate::slips::{DefaultValue, TokenText};
    pub use crate::source::{
        Backlog, Checkpoint, Context, Extent, Fault, IntoToken, Lexeme, NoParser, OwnLexer, Scout,
        Source, Token,
    };
    pub use crate::stack::{Gap, Phrase, Top};
    pub use crate::tables::{Encoding, Language, Mistakes, Move, Shape, Tables};
    pub use crate::trace::{Spellings, Trace, trace};
    pub use crate::tree::{NodeNames, Tree, TreeText, tree};
    pub use crate::values::{ShallowStack, ValueStack, open_list, start_list, take_if};

    pub use alloc::collections::VecDeque;
    pub use alloc::vec::Vec;
    pub use core::iter::IntoIterator;
    pub use core::marker::PhantomData;
    pub use core::mem::{drop, replace};
    pub use core::ops::Range;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, str, u8, u16, usize};
    pub use core::result::Result::{self, Err, Ok};
}
