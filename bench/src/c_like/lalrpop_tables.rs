//! LALRPOP's tables over logos, generated from `grammar.lalrpop`.

use super::tree::Function;
use crate::support::lalrpop_input::tokens;

lalrpop_util::lalrpop_mod!(grammar, "/c_like_tables.rs");

pub(super) fn parse(input: &str) -> Option<Vec<Function<'_>>> {
    grammar::ProgramParser::new().parse(tokens(input)).ok()
}
