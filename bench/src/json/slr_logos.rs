//! slr over logos.

use logos::Logos;

use super::token::Token;
use super::tree::{Member, Value};

pub(super) fn parse(input: &str) -> Option<Value<'_>> {
    JsonParser::parse(Token::lexer(input).spanned()).ok()
}

slr::slr_grammar! {
    type Token = Token<'input>;
    token STRING: &'input str = Token::String(text) { text };
    token NUMBER: &'input str = Token::Number(text) { text };
    token "null" = Token::Null;
    token "true" = Token::True;
    token "false" = Token::False;
    token "[" = Token::OpenBracket;
    token "]" = Token::CloseBracket;
    token "{" = Token::OpenBrace;
    token "}" = Token::CloseBrace;
    token "," = Token::Comma;
    token ":" = Token::Colon;

    pub Json: Value<'input> =
        | "null" { Value::Null }
        | "true" { Value::Bool(true) }
        | "false" { Value::Bool(false) }
        | text:NUMBER { Value::Number(text) }
        | text:STRING { Value::String(text) }
        | "[" items:Json* % "," "]" { Value::Array(items) }
        | "{" members:Member* % "," "}" { Value::Object(members) };
    Member: Member<'input> = STRING ":" Json;
}
