//! The logos lexer for the parser generators that take their tokens from outside.

use logos::Logos;

#[derive(Clone, Copy, Debug, Logos)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token {
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(i64),
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
}
