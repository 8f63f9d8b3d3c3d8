//! rust-peg. Each token takes the white space after it, so backtracking never scans that twice.

use super::tree::{Member, Value};

pub(super) fn parse(input: &str) -> Option<Value<'_>> {
    grammar::input(input).ok()
}

peg::parser! {
    grammar grammar() for str {
        pub rule input() -> Value<'input> = _ value:value() { value }

        // Choices are tried in order, so the common ones come first.
        rule value() -> Value<'input>
            = text:string() _ { Value::String(text) }
            / text:number() _ { Value::Number(text) }
            / "{" _ members:member() ** ("," _) "}" _ { Value::Object(members) }
            / "[" _ items:value() ** ("," _) "]" _ { Value::Array(items) }
            / "true" _ { Value::Bool(true) }
            / "false" _ { Value::Bool(false) }
            / "null" _ { Value::Null }

        rule member() -> Member<'input> = key:string() _ ":" _ value:value() { (key, value) }

        rule string() -> &'input str
            = $(quiet! { "\"" ([^ '"' | '\\' | '\0'..='\x1F'] / escape())* "\"" })

        rule escape()
            = "\\" ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't']
            / "\\u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4>

        rule number() -> &'input str = $(quiet! {
            "-"? ("0" / digits()) ("." digits())? (['e' | 'E'] ['+' | '-']? digits())?
        })

        rule digits() = ['0'..='9']+

        rule _ = quiet! { [' ' | '\t' | '\r' | '\n']* }
    }
}
