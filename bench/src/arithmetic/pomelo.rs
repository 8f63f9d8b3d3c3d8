//! pomelo over logos. The lexer is derived on pomelo's own token type, which saves a conversion.
//! Precedence declarations need fewer reductions than layers do.
#![expect(clippy::diverging_sub_expression, reason = "pomelo emits it for an unlimited stack")]

use logos::Logos;

pub(super) fn parse(input: &str) -> Option<i64> {
    let mut parser = parser::Parser::new();
    for token in parser::Token::lexer(input) {
        parser.parse(token.ok()?).ok()?;
    }
    parser.end_of_input().ok()
}

pomelo::pomelo! {
    %stack_size 0;
    %token #[derive(logos::Logos)] #[logos(skip r"[ \t\r\n]+")] pub enum Token {};

    %type #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())] Number i64;
    %type #[token("+")] Plus;
    %type #[token("-")] Minus;
    %type #[token("*")] Star;
    %type #[token("(")] OpenParen;
    %type #[token(")")] CloseParen;

    %left Plus Minus;
    %left Star;

    %type input i64;
    input ::= expr;

    %type expr i64;
    expr ::= expr(a) Plus expr(b) { a.wrapping_add(b) }
    expr ::= expr(a) Minus expr(b) { a.wrapping_sub(b) }
    expr ::= expr(a) Star expr(b) { a.wrapping_mul(b) }
    expr ::= OpenParen expr CloseParen;
    expr ::= Number;
}
