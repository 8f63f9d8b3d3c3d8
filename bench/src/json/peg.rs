//! rust-peg.
//!
//! It reads bytes, and passes runs of them without noting failures. Each token takes the white space
//! after it, so backtracking never scans that twice. Choices are tried in order, so the common ones
//! come first.

use super::tree::{Member, Value};
use crate::support::bytes::{is_space, is_unescaped};
use crate::support::peg_input::{Bytes, run};

pub(super) fn parse(input: &str) -> Option<Value<'_>> {
    grammar::input(&Bytes(input)).ok()
}

peg::parser! {
    grammar grammar<'text>() for Bytes<'text> {
        pub rule input() -> Value<'text> = _ value:value() { value }

        rule value() -> Value<'text>
            = text:string() _ { Value::String(text) }
            / text:number() _ { Value::Number(text) }
            / "{" _ members:member() ** ("," _) "}" _ { Value::Object(members) }
            / "[" _ items:value() ** ("," _) "]" _ { Value::Array(items) }
            / "true" _ { Value::Bool(true) }
            / "false" _ { Value::Bool(false) }
            / "null" _ { Value::Null }

        rule member() -> Member<'text> = key:string() _ ":" _ value:value() { (key, value) }

        rule string() -> &'text str = $("\"" plain() ("\"" / (escape() plain())+ "\""))

        rule plain() = #{run(is_unescaped)}

        rule escape()
            = "\\" [b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't']
            / "\\u" [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']*<4>

        rule number() -> &'text str
            = $("-"? ("0" / digits()) ("." digits())? ([b'e' | b'E'] [b'+' | b'-']? digits())?)

        rule digits() = [b'0'..=b'9'] #{run(|byte| byte.is_ascii_digit())}

        rule _ = #{run(is_space)}
    }
}
