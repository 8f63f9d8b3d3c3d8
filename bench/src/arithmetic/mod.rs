//! Sums, differences and products with parentheses, evaluated to a wrapping `i64`.
//!
//! Tokens are short and nothing is allocated, so this shows the bare cost of a token.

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
mod winnow;

use fastrand::Rng;

use crate::harness::{Contender, Workload};

/// The arithmetic workload.
pub struct Arithmetic;

impl Workload for Arithmetic {
    const NAME: &'static str = "arithmetic";
    const TITLE: &'static str = "Arithmetic";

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

    type Value<'input> = i64;

    fn generate(rng: &mut Rng, bytes: usize) -> String {
        generate::input(rng, bytes)
    }
}
