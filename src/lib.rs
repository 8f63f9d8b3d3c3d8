//! slr
#![no_std]

pub use slr_runtime::{Error, ErrorKind, IntoToken, Node, NodeKind, Push, Repair, Trace, Tree};

/// Generates a parser for each start rule of a grammar.
#[macro_export]
macro_rules! slr_grammar {
    ($($grammar:tt)*) => {
        $crate::__private::grammar! { $crate; $($grammar)* }
    };
}

/// What generated code uses. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use slr_macro::grammar;
    pub use slr_runtime::__private::*;
}
