//! The `slr` command, end to end through its binary.

mod bnf;
mod ebnf;
mod files;
mod forks;
mod fuzz;
mod generate;
mod import;
mod lexing;
mod misreads;
mod report;
mod rust;
mod support;
mod textbook;
mod yacc;
