//! The `slr` command, end to end through its binary.

#![allow(unexpected_cfgs, reason = "an imported sample tests a feature that is never set")]

mod bnf;
mod ebnf;
mod files;
mod forks;
mod fuzz;
mod generate;
mod import;
mod lalrpop;
mod lexing;
mod misreads;
mod report;
mod rust;
mod support;
mod textbook;
mod yacc;
