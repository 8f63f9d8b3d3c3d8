//! LALRPOP's tables over logos, generated from `grammar.lalrpop`.

use super::tree::Value;
use crate::support::lalrpop_input::tokens;

lalrpop_util::lalrpop_mod!(grammar, "/json_tables.rs");

pub(super) fn parse(input: &str) -> Option<Value<'_>> {
    grammar::ValueParser::new().parse(tokens(input)).ok()
}
