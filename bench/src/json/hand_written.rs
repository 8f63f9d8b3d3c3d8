//! Recursive descent over logos.
//!
//! It has a lexer of its own, whose tokens carry no value and so fit in a register. JSON needs no
//! lookahead, so each token is passed straight to the function that uses it.

use logos::{Lexer, Logos};

use super::tree::{Member, Value};

pub(super) fn parse(input: &str) -> Option<Value<'_>> {
    let mut parser = Parser { lexer: Token::lexer(input) };
    let first = parser.next()?;
    let value = parser.value(first)?;
    parser.lexer.next().is_none().then_some(value)
}

#[derive(Clone, Copy, Logos, PartialEq)]
#[logos(skip r"[ \t\r\n]+")]
enum Token {
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
    #[token("null")]
    Null,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
}

struct Parser<'input> {
    lexer: Lexer<'input, Token>,
}

impl<'input> Parser<'input> {
    fn next(&mut self) -> Option<Token> {
        self.lexer.next()?.ok()
    }

    fn value(&mut self, first: Token) -> Option<Value<'input>> {
        Some(match first {
            Token::Null => Value::Null,
            Token::True => Value::Bool(true),
            Token::False => Value::Bool(false),
            Token::Number => Value::Number(self.lexer.slice()),
            Token::String => Value::String(self.lexer.slice()),
            Token::OpenBracket => Value::Array(self.list(Token::CloseBracket, Self::value)?),
            Token::OpenBrace => Value::Object(self.list(Token::CloseBrace, Self::member)?),
            _ => return None,
        })
    }

    fn member(&mut self, first: Token) -> Option<Member<'input>> {
        let key = self.lexer.slice();
        if first != Token::String || self.next()? != Token::Colon {
            return None;
        }
        let first = self.next()?;
        Some((key, self.value(first)?))
    }

    /// Reads items with commas between them, and then `close`.
    fn list<T>(
        &mut self,
        close: Token,
        item: impl Fn(&mut Self, Token) -> Option<T>,
    ) -> Option<Vec<T>> {
        let mut items = Vec::new();
        let mut first = self.next()?;
        if first == close {
            return Some(items);
        }
        loop {
            items.push(item(self, first)?);
            match self.next()? {
                Token::Comma => first = self.next()?,
                token => return (token == close).then_some(items),
            }
        }
    }
}
