//! The logos lexer for the parser generators that take their tokens from outside.

use logos::Logos;

#[derive(Clone, Copy, Debug, Logos)]
#[logos(skip r"[ \t\r\n]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
pub enum Token<'input> {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name(&'input str),
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(i64),
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)]
    String(&'input str),
    #[token("int")]
    Int,
    #[token("char")]
    Char,
    #[token("void")]
    Void,
    #[token("if")]
    If,
    #[token("else")]
    Else,
    #[token("while")]
    While,
    #[token("return")]
    Return,
    #[token("break")]
    Break,
    #[token("||")]
    PipePipe,
    #[token("&&")]
    AmpAmp,
    #[token("|")]
    Pipe,
    #[token("&")]
    Amp,
    #[token("==")]
    EqualEqual,
    #[token("!=")]
    BangEqual,
    #[token("<")]
    Less,
    #[token("<=")]
    LessEqual,
    #[token(">")]
    Greater,
    #[token(">=")]
    GreaterEqual,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("!")]
    Bang,
    #[token("=")]
    Equal,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
}

/// For the contenders without a lexer, which must tell names from keywords themselves.
pub(super) fn is_keyword(word: &str) -> bool {
    matches!(word, "int" | "char" | "void" | "if" | "else" | "while" | "return" | "break")
}
