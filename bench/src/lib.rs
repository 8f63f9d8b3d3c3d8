//! Benchmarks that compare slr with other ways to write a parser in Rust.
//!
//! A *workload* is a language, a generator of inputs, and the value to build from them. A
//! *contender* is one parser for a workload. Each workload has a directory, in which each contender
//! has a file. The binaries measure them with the [`harness`].

pub mod arithmetic;
pub mod c_like;
pub mod json;
mod support;

pub use slr_bench_harness as harness;
