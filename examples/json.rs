//! Reads JSON, as RFC 8259 defines it, into a tree that borrows from the input, and prints it.
//!
//! ```text
//! cargo run --example json -- FILE
//! ```

use std::borrow::Cow;
use std::io::{self, Write};
use std::{env, fs, path::Path, process::ExitCode};

use slr::slr_grammar;

#[derive(Debug, PartialEq)]
enum Json<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'a, str>),
    Array(Vec<Json<'a>>),
    /// In the order written, with any repeated keys.
    Object(Vec<(Cow<'a, str>, Json<'a>)>),
}

slr_grammar! {
    // Dropping or printing a `Json` recurses once for each level. Each level holds at least one
    // entry of the parser's stack, and a list's length adds none, so this bounds the recursion.
    #![max_depth(1024)]

    skip r"[ \t\r\n]+";

    #[label("a number")]
    token NUMBER: f64 = text:r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" {
        Some(text.parse::<f64>()?).filter(|number| number.is_finite()).ok_or("number too large")?
    };

    #[label("a string")]
    token STRING: Cow<'input, str> =
        text:r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""# {
            unescape(&text[1..text.len() - 1]).ok_or("unpaired surrogate in a \\u escape")?
        };

    #[label("a value")]
    Json: Json<'input> =
        | "null" { Json::Null }
        | "true" { Json::Bool(true) }
        | "false" { Json::Bool(false) }
        | number:NUMBER { Json::Number(number) }
        | string:STRING { Json::String(string) }
        | "[" items:Json* % "," "]" { Json::Array(items) }
        | "{" members:(STRING ":" Json)* % "," "}" { Json::Object(members) };
}

/// Decodes the inside of a string, whose escapes the lexer has already found well-formed.
fn unescape(mut rest: &str) -> Option<Cow<'_, str>> {
    if !rest.contains('\\') {
        return Some(Cow::Borrowed(rest));
    }
    let mut decoded = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        decoded.push_str(plain);
        rest = &escape[1..];
        decoded.push(match escape.as_bytes()[0] {
            b'b' => '\u{8}',
            b'f' => '\u{c}',
            b'n' => '\n',
            b'r' => '\r',
            b't' => '\t',
            b'u' => take_unicode_escape(&mut rest)?,
            itself => char::from(itself),
        });
    }
    Some(Cow::Owned(decoded + rest))
}

/// Reads what follows `\u`: one UTF-16 code unit, or the two escapes of a surrogate pair.
fn take_unicode_escape(rest: &mut &str) -> Option<char> {
    let first = take_code_unit(rest)?;
    char::from_u32(first.into()).or_else(|| {
        *rest = rest.strip_prefix("\\u")?;
        char::decode_utf16([first, take_code_unit(rest)?]).next()?.ok()
    })
}

fn take_code_unit(rest: &mut &str) -> Option<u16> {
    let digits;
    (digits, *rest) = rest.split_at(4);
    u16::from_str_radix(digits, 16).ok()
}

fn print_file(path: &Path) -> Result<(), String> {
    let name = path.display().to_string();
    // This also refuses a file that is not UTF-8.
    let text = fs::read_to_string(path).map_err(|error| format!("error: {name}: {error}"))?;
    let json = JsonParser::parse(&text).map_err(|error| error.render(&name, &text))?;
    writeln!(io::stdout(), "{json:?}").map_err(|error| format!("error: {error}"))
}

fn main() -> ExitCode {
    let [path] = &env::args_os().skip(1).collect::<Vec<_>>()[..] else {
        eprintln!("usage: json FILE");
        return ExitCode::from(2);
    };
    match print_file(Path::new(path)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_nest() {
        let json = JsonParser::parse(r#" {"a": [1, -2.5e2, true], "b": {}, "a": null} "#).unwrap();
        let array = Json::Array(vec![Json::Number(1.0), Json::Number(-250.0), Json::Bool(true)]);
        let members = [("a", array), ("b", Json::Object(vec![])), ("a", Json::Null)];
        assert_eq!(json, Json::Object(members.map(|(key, value)| (key.into(), value)).into()));
    }

    #[test]
    fn strings_are_copied_only_to_decode_escapes() {
        assert!(matches!(JsonParser::parse(r#""é""#), Ok(Json::String(Cow::Borrowed("é")))));
        let json = JsonParser::parse(r#""a\"\\\/\b\f\n\r\t\u00e9\uD83D\ude00z""#).unwrap();
        assert_eq!(json, Json::String("a\"\\/\u{8}\u{c}\n\r\té😀z".into()));
    }

    #[test]
    fn what_is_not_json_is_refused() {
        let structure = ["", "\u{feff}", "[1,]", "[1 2]", "{1: 2}", "[] []", "nul"];
        let numbers = ["01", "1.", "+1", "1e999"];
        let strings = ["\"\t\"", r#""\x""#, r#""\ud800""#, r#""\ud800\u0041""#, r#""\udc00\n""#];
        for text in [&structure[..], &numbers, &strings].concat() {
            assert!(JsonParser::parse(text).is_err(), "{text}");
        }
    }

    #[test]
    fn depth_is_limited_and_length_is_not() {
        let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
        assert!(format!("{:?}", JsonParser::parse(&nested(1000)).unwrap()).starts_with("Array"));
        assert_eq!(JsonParser::parse(&nested(2000)).unwrap_err().kind(), slr::ErrorKind::TooDeep);
        assert!(JsonParser::parse(&format!("[{}0]", "0,".repeat(10_000))).is_ok());
    }
}
