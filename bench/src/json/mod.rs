//! JSON as RFC 8259 defines it, parsed into a tree that borrows from the input.
//!
//! Strings and indentation make long runs, so this leans on the lexer and on building lists.

mod generate;
mod hand_scannerless;
mod hand_written;
mod lalrpop_ascent;
mod lalrpop_tables;
mod peg;
mod pomelo;
mod slr_builtin;
mod slr_logos;
mod token;
pub mod tree;
mod winnow;

use fastrand::Rng;

use crate::harness::{Contender, Workload};

/// The json workload.
pub struct Json;

impl Workload for Json {
    const NAME: &'static str = "json";
    const TITLE: &'static str = "JSON";

    const CONTENDERS: &'static [Contender<Self>] = &[
        Contender { name: "hand-written", parse: hand_written::parse },
        Contender { name: "hand-scannerless", parse: hand_scannerless::parse },
        Contender { name: "lalrpop-tables", parse: lalrpop_tables::parse },
        Contender { name: "lalrpop-ascent", parse: lalrpop_ascent::parse },
        Contender { name: "rust-peg", parse: peg::parse },
        Contender { name: "pomelo", parse: pomelo::parse },
        Contender { name: "winnow", parse: winnow::parse },
        Contender { name: "slr-builtin", parse: slr_builtin::parse },
        Contender { name: "slr-logos", parse: slr_logos::parse },
    ];

    type Value<'input> = tree::Value<'input>;

    fn generate(rng: &mut Rng, bytes: usize) -> String {
        generate::input(rng, bytes)
    }
}
