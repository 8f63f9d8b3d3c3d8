//! Python's tokens: indentation, line joining, and f-strings with code inside them. The rules know
//! only as much of the language as the lexer needs to ask them.
//!
//! `.ci/compare-tokenize` also builds this as a program, which prints a line for each file with the
//! name, start and end of each token.

use std::{env, fs, process::ExitCode};

use slr::{NodeKind, slr_grammar};

slr_grammar! {
    #![tree]

    skip r"[ \t\x0c\r\n]+";
    skip r"#[^\r\n]*";
    #[continues_line]
    skip r"\\(?&BREAK)";
    layout NEWLINE INDENT DEDENT except "(" ")", "[" "]", "{" "}";

    pattern BREAK = r"\r\n?|\n";
    pattern DIGITS = r"[0-9](_?[0-9])*";
    pattern ESCAPE = r"\\(?s:.)|\\\r\n";
    pattern SHORT = r#"'([^'\\\r\n]|(?&ESCAPE))*'|"([^"\\\r\n]|(?&ESCAPE))*""#;
    pattern LONG = r#"'''([^\\]|(?&ESCAPE))*?'''|"""([^\\]|(?&ESCAPE))*?""""#;
    // What an f-string may hold besides ordinary characters. Any other backslash is text by itself.
    pattern QUOTED = r"\{\{|\}\}|\\[^{}N]|\\\r\n";

    token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
    token NUMBER = r"(?xi-u) 0x(_?[0-9a-f])+ | 0o(_?[0-7])+ | 0b(_?[01])+
        | ((?&DIGITS) (\. (?&DIGITS)?)? | \. (?&DIGITS)) (e [-+]? (?&DIGITS))? j?";
    token STRING = r"(?i:[rub]|rb|br)?((?&SHORT)|(?&LONG))";
    token OPERATOR = r"([-+*/%@&|^<>=!]|\*\*|//|<<|>>)=?|->|\.\.\.|[~.,;]";

    // Directly in a replacement field, a colon begins the format, even in `{x:=10}`.
    #[contextual] #[pop] #[push(format)] token FORMAT = ":";
    #[contextual] token ":=";
    token COLON = ":";
    #[push(main)] token "{";
    #[pop] token "}";

    #[push(single)] token OPEN_1 = r"[fF]'";
    #[push(double)] token OPEN_2 = r#"[fF]""#;
    #[push(triple_single)] token OPEN_3 = r"[fF]'''";
    #[push(triple_double)] token OPEN_6 = r#"[fF]""""#;
    #[push(single)] token RAW_1 = r"(?i:fr|rf)'";
    #[push(double)] token RAW_2 = r#"(?i:fr|rf)""#;
    #[push(triple_single)] token RAW_3 = r"(?i:fr|rf)'''";
    #[push(triple_double)] token RAW_6 = r#"(?i:fr|rf)""""#;
    mode single {
        token TEXT_1 = r"([^'{}\\\r\n]|(?&QUOTED))+|\\";
        // In a raw f-string the rules do not allow this, and so its braces hold a field.
        #[contextual] token NAMED = r"\\N\{[- \w]+\}";
        token "{";
        #[pop] token CLOSE_1 = "'";
    }
    mode double {
        token TEXT_2 = r#"([^"{}\\\r\n]|(?&QUOTED))+|\\"#;
        token NAMED;
        token "{";
        #[pop] token CLOSE_2 = "\"";
    }
    mode triple_single {
        token TEXT_3 = r"([^'{}\\]|(?&QUOTED))+|[\\']";
        token NAMED;
        token "{";
        #[pop] token CLOSE_3 = "'''";
    }
    mode triple_double {
        token TEXT_6 = r#"([^"{}\\]|(?&QUOTED))+|[\\"]"#;
        token NAMED;
        token "{";
        #[pop] token CLOSE_6 = "\"\"\"";
    }
    mode format {
        token SPECIFIER = r"[^{}\\]+|\\";
        token NAMED;
        token "{";
        token "}";
    }

    pub File: () = Statement* {};
    Statement: () = Piece+ NEWLINE (INDENT Statement+ DEDENT)? {};
    Piece: () = Atom {} | (COLON | ":=") {};
    Atom: () =
        | (NAME | NUMBER | STRING | OPERATOR) {}
        | ("(" Piece* ")" | "[" Piece* "]" | "{" Piece* "}") {}
        | Formatted<OPEN_1, RAW_1, TEXT_1, CLOSE_1>
        | Formatted<OPEN_2, RAW_2, TEXT_2, CLOSE_2>
        | Formatted<OPEN_3, RAW_3, TEXT_3, CLOSE_3>
        | Formatted<OPEN_6, RAW_6, TEXT_6, CLOSE_6>;
    Formatted<Open, Raw, Text, Close>: () =
        | Open (Text | NAMED | Field)* Close {}
        | Raw (Text | Field)* Close {};
    Field: () = "{" Atom+ (FORMAT (SPECIFIER | NAMED | Field)*)? "}" {};
}

/// The tokens of `source`, or its first error.
fn tokens(name: &str, source: &str) -> Result<Vec<String>, String> {
    let tree = FileParser::tree(source);
    if let Some(error) = tree.errors().first() {
        return Err(error.render(name, source));
    }
    let tokens = tree.leaves().filter(|leaf| leaf.kind() == NodeKind::Token);
    Ok(tokens.map(|leaf| format!("{} {:?}", leaf.name(), leaf.span())).collect())
}

fn main() -> ExitCode {
    let mut status = ExitCode::SUCCESS;
    for path in env::args_os().skip(1) {
        let name = path.display().to_string();
        let source = fs::read_to_string(&path).map_err(|error| format!("error: {name}: {error}"));
        let tokens = source.and_then(|source| tokens(&name, &source)).unwrap_or_else(|error| {
            eprintln!("{error}");
            status = ExitCode::FAILURE;
            Vec::new()
        });
        println!("{}", tokens.join(" "));
    }
    status
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(source: &str) -> String {
        let tokens = tokens("test", source).unwrap();
        let names: Vec<_> = tokens.iter().filter_map(|token| token.split(' ').next()).collect();
        names.join(" ").replace('"', "")
    }

    #[test]
    fn brackets_and_backslashes_join_lines() {
        assert_eq!(
            names("if [1,\n2]: # why\n\n  a \\\n b\n"),
            "NAME [ NUMBER OPERATOR NUMBER ] COLON NEWLINE INDENT NAME NAME NEWLINE DEDENT"
        );
    }

    #[test]
    fn a_colon_begins_a_format_only_directly_in_a_field() {
        assert_eq!(
            names("f'{a[1:]:={w}}{(b:=1)!r}'"),
            "OPEN_1 { NAME [ NUMBER COLON ] FORMAT SPECIFIER { NAME } } \
             { ( NAME := NUMBER ) OPERATOR NAME } CLOSE_1 NEWLINE"
        );
    }

    #[test]
    fn a_raw_f_string_has_no_named_characters() {
        assert_eq!(names(r"f'\N{x}'"), "OPEN_1 NAMED CLOSE_1 NEWLINE");
        assert_eq!(names(r"rf'\N{x}'"), "RAW_1 TEXT_1 TEXT_1 { NAME } CLOSE_1 NEWLINE");
    }

    #[test]
    fn no_line_ends_inside_an_f_string() {
        assert_eq!(
            names("f'''\n  it's {\n  f'{1}' # one\n}''' x"),
            "OPEN_3 TEXT_3 TEXT_3 TEXT_3 { OPEN_1 { NUMBER } CLOSE_1 } CLOSE_3 NAME NEWLINE"
        );
    }
}
