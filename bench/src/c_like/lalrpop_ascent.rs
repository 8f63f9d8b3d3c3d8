//! LALRPOP's recursive ascent over logos, generated from `grammar.lalrpop`.

use logos::Logos;

use super::token::Token;
use super::tree::Function;

lalrpop_util::lalrpop_mod!(grammar, "/c_like_ascent.rs");

pub(super) fn parse(input: &str) -> Option<Vec<Function<'_>>> {
    grammar::ProgramParser::new().parse(Token::lexer(input).by_ref()).ok()
}
