//! slr with its built-in lexer.

use super::tree::{Member, Value};

pub(super) fn parse(input: &str) -> Option<Value<'_>> {
    JsonParser::parse(input).ok()
}

slr::slr_grammar! {
    skip r"[ \t\r\n]+";
    token STRING = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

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
