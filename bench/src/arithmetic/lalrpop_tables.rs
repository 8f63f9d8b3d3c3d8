//! LALRPOP's tables over logos, generated from `grammar.lalrpop`.

use crate::support::lalrpop_input::tokens;

lalrpop_util::lalrpop_mod!(grammar, "/arithmetic_tables.rs");

pub(super) fn parse(input: &str) -> Option<i64> {
    grammar::SumParser::new().parse(tokens(input)).ok()
}
