//! slr's Python example against other parsers of Python, on real files.
//!
//! Each contender builds a tree of its own design, so unlike the small workloads this compares whole
//! front ends, and can check only that they accept the same files.

mod contenders;
mod corpus;
#[path = "../../../examples/python/syntax/mod.rs"]
pub mod syntax;

pub use contenders::{Contender, Race};
pub use corpus::Corpus;

use std::process;

use slr_bench_harness::Options;

/// The races and the files that the command line asks for. Exits if there are none.
pub fn prepare(options: &Options) -> (Vec<Race>, Corpus) {
    let races = contenders::races(options);
    let corpus = if races.is_empty() {
        Err("nothing matches the filters".to_owned())
    } else {
        Corpus::load(options.folder.as_deref(), &races)
    };
    match corpus {
        Ok(corpus) => (races, corpus),
        Err(message) => {
            eprintln!("error: {message}");
            process::exit(2)
        }
    }
}
