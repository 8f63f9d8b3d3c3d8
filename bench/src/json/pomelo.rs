//! pomelo over logos. The lexer is derived on pomelo's own token type, which saves a conversion.
//! Lists start with room to grow.
#![expect(clippy::diverging_sub_expression, reason = "pomelo emits it for an unlimited stack")]

use logos::Logos;

use super::tree::Value;

pub(super) fn parse(input: &str) -> Option<Value<'_>> {
    let mut parser = parser::Parser::new();
    for token in parser::Token::lexer(input) {
        parser.parse(token.ok()?).ok()?;
    }
    parser.end_of_input().ok()
}

pomelo::pomelo! {
    %include { use crate::json::tree::{Member, Value}; use crate::support::list_of; }
    %stack_size 0;
    %token #[derive(logos::Logos)] #[logos(skip r"[ \t\r\n]+")] pub enum Token<'input> {};

    %type #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
        String &'input str;
    %type #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")] Number &'input str;
    %type #[token("null")] Null;
    %type #[token("true")] True;
    %type #[token("false")] False;
    %type #[token("[")] OpenBracket;
    %type #[token("]")] CloseBracket;
    %type #[token("{")] OpenBrace;
    %type #[token("}")] CloseBrace;
    %type #[token(",")] Comma;
    %type #[token(":")] Colon;

    %type input Value<'input>;
    input ::= value;

    %type value Value<'input>;
    value ::= Null { Value::Null }
    value ::= True { Value::Bool(true) }
    value ::= False { Value::Bool(false) }
    value ::= Number(text) { Value::Number(text) }
    value ::= String(text) { Value::String(text) }
    value ::= OpenBracket CloseBracket { Value::Array(Vec::new()) }
    value ::= OpenBracket items(list) CloseBracket { Value::Array(list) }
    value ::= OpenBrace CloseBrace { Value::Object(Vec::new()) }
    value ::= OpenBrace members(list) CloseBrace { Value::Object(list) }

    %type items Vec<Value<'input>>;
    items ::= value(item) { list_of(item) }
    items ::= items(mut list) Comma value(item) { list.push(item); list }

    %type members Vec<Member<'input>>;
    members ::= String(key) Colon value(item) { list_of((key, item)) }
    members ::= members(mut list) Comma String(key) Colon value(item) {
        list.push((key, item));
        list
    }
}
