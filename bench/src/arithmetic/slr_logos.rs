//! slr over logos.

use logos::Logos;

use super::token::Token;

pub(super) fn parse(input: &str) -> Option<i64> {
    SumParser::parse(Token::lexer(input).spanned()).ok()
}

slr::slr_grammar! {
    type Token = Token;
    token NUMBER: i64 = Token::Number(value) { value };
    token "+" = Token::Plus;
    token "-" = Token::Minus;
    token "*" = Token::Star;
    token "(" = Token::OpenParen;
    token ")" = Token::CloseParen;

    pub Sum: i64 =
        | a:Sum "+" b:Product { a.wrapping_add(b) }
        | a:Sum "-" b:Product { a.wrapping_sub(b) }
        | Product;
    Product: i64 = a:Product "*" b:Factor { a.wrapping_mul(b) } | Factor;
    Factor: i64 = NUMBER | "(" Sum ")";
}
