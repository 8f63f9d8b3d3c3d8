//! LALRPOP's tables over logos, generated from `grammar.lalrpop`.

use logos::Logos;

use super::token::Token;
use super::tree::Value;

lalrpop_util::lalrpop_mod!(grammar, "/json_tables.rs");

pub(super) fn parse(input: &str) -> Option<Value<'_>> {
    grammar::ValueParser::new().parse(Token::lexer(input).by_ref()).ok()
}
