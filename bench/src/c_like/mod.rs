//! A small language in the style of C, parsed into a boxed tree.
//!
//! It has keywords, comments and eight levels of binary operators, so it is the workload most like
//! the front end of a compiler.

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

/// The c-like workload.
pub struct CLike;

impl Workload for CLike {
    const NAME: &'static str = "c-like";
    const TITLE: &'static str = "C-like";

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

    type Value<'input> = Vec<tree::Function<'input>>;

    fn generate(rng: &mut Rng, bytes: usize) -> String {
        generate::input(rng, bytes)
    }
}
