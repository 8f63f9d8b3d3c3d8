//! Conflict messages: the exact words for classic cases, and every claim on random grammars.

#[path = "../common/mod.rs"]
mod common;

mod claims;
mod draft;
mod extremes;
mod languages;
mod shortest;
mod texts;
