//! LALRPOP's recursive ascent over logos, generated from `grammar.lalrpop`.

use logos::Logos;

use super::token::Token;

lalrpop_util::lalrpop_mod!(grammar, "/arithmetic_ascent.rs");

pub(super) fn parse(input: &str) -> Option<i64> {
    grammar::SumParser::new().parse(Token::lexer(input).by_ref()).ok()
}
