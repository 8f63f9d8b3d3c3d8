//! Recursive descent over logos.
//!
//! It has a lexer of its own, whose tokens carry no value and so fit in a register.

use logos::{Lexer, Logos};

pub(super) fn parse(input: &str) -> Option<i64> {
    let mut parser = Parser { lexer: Token::lexer(input), token: Token::End };
    parser.advance();
    let value = parser.sum()?;
    (parser.token == Token::End).then_some(value)
}

#[derive(Clone, Copy, Logos, PartialEq)]
#[logos(skip r"[ \t\r\n]+")]
enum Token {
    #[regex("[0-9]+")]
    Number,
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
    Invalid,
    End,
}

struct Parser<'input> {
    lexer: Lexer<'input, Token>,
    /// The lookahead, which the lexer's span still covers.
    token: Token,
}

impl Parser<'_> {
    fn advance(&mut self) {
        self.token = self.lexer.next().map_or(Token::End, |token| token.unwrap_or(Token::Invalid));
    }

    fn sum(&mut self) -> Option<i64> {
        let mut value = self.product()?;
        while let operator @ (Token::Plus | Token::Minus) = self.token {
            self.advance();
            let term = self.product()?;
            value = value.wrapping_add(if operator == Token::Plus {
                term
            } else {
                term.wrapping_neg()
            });
        }
        Some(value)
    }

    fn product(&mut self) -> Option<i64> {
        let mut value = self.factor()?;
        while self.token == Token::Star {
            self.advance();
            value = value.wrapping_mul(self.factor()?);
        }
        Some(value)
    }

    fn factor(&mut self) -> Option<i64> {
        let value = match self.token {
            Token::Number => self.lexer.slice().parse().ok()?,
            Token::OpenParen => {
                self.advance();
                self.sum().filter(|_| self.token == Token::CloseParen)?
            }
            _ => return None,
        };
        self.advance();
        Some(value)
    }
}
