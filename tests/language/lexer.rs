//! The built-in lexer.

use slr::{ErrorKind, slr_grammar};

use crate::failure;

slr_grammar! {
    skip r"\s+";
    skip r"//[^\n]*";
    token HEX = r"[a-f]+[0-9]";
    token WORD = r"\p{XID_Start}\p{XID_Continue}*";
    token INT = r"[0-9]+";
    token FLOAT = r"[0-9]+\.[0-9]+";
    token STRING = r#""([^"\\]|\\.)*""#;
    token UNIT = r"(?i)#(px|em)";

    Tokens: Vec<String> = Token*;
    Token: String = t:HEX { format!("hex {t}") }
                  | t:WORD { format!("word {t}") }
                  | t:INT { format!("int {t}") }
                  | t:FLOAT { format!("float {t}") }
                  | t:STRING { format!("string of {}", t.len()) }
                  | t:(UNIT | "if" | "a1" | "." | "..." | "/" | "→" | "\\" | "[a]*") { t.to_owned() };
}

#[track_caller]
fn tokens(text: &str) -> String {
    TokensParser::parse(text).unwrap().join(", ")
}

#[test]
fn the_longest_match_wins_then_a_literal_then_the_earlier() {
    assert_eq!(tokens("if iffy i größe / // rest"), "if, word iffy, word i, word größe, /");
    assert_eq!(tokens("a1 a2 a2x"), "a1, hex a2, word a2x");
}

#[test]
fn it_falls_back_to_the_last_full_match() {
    assert_eq!(tokens("1..2.5 3.... "), "int 1, ., ., float 2.5, int 3, ..., .");
}

#[test]
fn a_plain_string_is_no_pattern() {
    assert_eq!(tokens(r"[a]*\→#Px"), r"[a]*, \, →, #Px");
}

#[test]
fn unmatched_text_is_an_invalid_token_of_one_character() {
    assert_eq!(failure(TokensParser::parse("a 😀😀")), (ErrorKind::InvalidToken, 2..6));
    assert_eq!(failure(TokensParser::parse("a \"open")), (ErrorKind::InvalidToken, 2..3));
    assert_eq!(failure(TokensParser::parse("a\0")), (ErrorKind::InvalidToken, 1..2));
}

#[test]
fn a_token_may_be_megabytes_long() {
    assert_eq!(tokens(&format!("\"{}\"", "é\\\"".repeat(500_000))), "string of 2000002");
}

#[test]
fn a_byte_order_mark_is_skipped_only_at_the_start_and_only_if_unmatched() {
    assert_eq!(tokens("\u{feff}if"), "if");
    assert_eq!(tokens("\u{feff}"), "");
    assert_eq!(failure(TokensParser::parse("\u{feff}\u{feff}")), (ErrorKind::InvalidToken, 3..6));
    slr_grammar! {
        token ANY = r"(?s).";
        S: Vec<&'input str> = ANY*;
    }
    assert_eq!(SParser::parse("\u{feff}\n").unwrap(), ["\u{feff}", "\n"]);
}

#[test]
fn nothing_is_skipped_unless_a_skip_says_so() {
    slr_grammar! { S = "a" "\n" "b"; }
    assert!(SParser::parse("a\nb").is_ok());
    assert_eq!(failure(SParser::parse("a \nb")), (ErrorKind::InvalidToken, 1..2));
    assert_eq!(SParser::expected("a").unwrap(), [r#""\n""#]);
}

#[test]
fn a_token_is_spelled_by_its_label_its_literal_or_its_name() {
    slr_grammar! {
        #[label("a name")] token NAME = r"[a-z]+";
        #[label("an operator")] token PLUS = "+";
        #[label("an operator")] token MINUS = "-";
        #[label("a star")] token "*";
        token "/";
        token OPEN = "(";
        token "'" = r"['’]";
        token NUM = r"[0-9]+";
        S = NAME | "+" | MINUS | "*" | "/" | OPEN | "'" | NUM | ();
    }
    let all =
        [r#""'""#, r#""(""#, r#""/""#, "NUM", "a name", "a star", "an operator", "end of input"];
    assert_eq!(SParser::expected("").unwrap(), all);
    assert!(SParser::parse("’").is_ok() && SParser::parse("*").is_ok());
}

#[test]
fn ignore_case_holds_for_ascii_literals_only() {
    slr_grammar! {
        #![ignore_case]
        skip " ";
        token NAME = r"[a-z]+";
        token FROM = "From";
        #[allow(deprecated)]
        S: (&'input str, &'input str, &'input str) = k:"select" n:NAME "FROM" e:"ké" { (k, n, e) };
    }
    assert_eq!(SParser::parse("SeLeCt selects from Ké").unwrap(), ("SeLeCt", "selects", "Ké"));
    for text in ["select A from ké", "select a from kÉ", "select a from \u{212a}é"] {
        assert!(SParser::parse(text).is_err(), "{text}");
    }
}

#[test]
fn modes_nest_and_have_their_own_tokens_and_skips() {
    slr_grammar! {
        skip " ";
        token NAME = r"[a-z]+";
        #[push(string)] token OPEN = "\"";
        #[push(main)] token LBRACE = "{";
        #[pop] token RBRACE = "}";
        #[push(comment)] skip "(*";
        mode string {
            token TEXT = r#"[^"$]+"#;
            #[push(main)] token SPLICE = "${";
            #[push(field)] token DOLLAR = "$";
            #[pop] token CLOSE = "\"";
        }
        mode field {
            #[pop] token NAME;
            token "!";
        }
        mode comment {
            #[push(comment)] skip "(*";
            #[pop] skip "*)";
            skip r"(?s).";
        }

        S: String = all:Value* "}"* last:("!" NAME)? { all.concat() + last.unwrap_or_default() };
        Value: String = n:NAME { n.to_uppercase() } | "{" v:Value RBRACE { v } | OPEN all:Part* CLOSE { all.concat() };
        Part: String = t:TEXT { t.to_owned() } | "${" Value "}" | "$" "!"? n:NAME { format!("<{n}>") };
    }
    let text = r#"a " b ${ { " c${d}" } } $e f$!g" (* " (* *) *) h"#;
    assert_eq!(SParser::parse(text).unwrap(), "A b  cD <e> f<g>H");
    assert_eq!(SParser::parse("a } } ! b").unwrap(), "Ab", "a pop with nothing pushed");
    assert_eq!(failure(SParser::parse(r#""$ a""#)), (ErrorKind::InvalidToken, 2..3));
    assert_eq!(SParser::expected("\"").unwrap(), [r#""$""#, r#""${""#, r#""\"""#, "TEXT"]);
}

fn long_bracket(opening: &str, rest: &str) -> Option<usize> {
    let closing = opening.replace('[', "]");
    Some(rest.find(&closing)? + closing.len())
}

#[test]
fn scan_extends_a_match() {
    slr_grammar! {
        #[scan(|_, rest| rest.find('>').map(|at| at + 1))] skip "<";
        #[scan(self::long_bracket)] token LONG: usize = t:r"\[=*\[" { t.len() };
        S: Vec<usize> = LONG*;
    }
    assert_eq!(SParser::parse("[[]]<[[>[=[]]]=]").unwrap(), [4, 8]);
    assert_eq!(failure(SParser::parse("[[]][=[ ]] ")), (ErrorKind::InvalidToken, 4..11));
    assert_eq!(failure(SParser::parse("<[[]]")), (ErrorKind::InvalidToken, 0..5));
}

#[test]
fn a_bad_length_from_scan_is_an_error() {
    fn counted(matched: &str, _: &str) -> Option<usize> {
        Some(matched.trim_end_matches(':').parse().unwrap_or(usize::MAX))
    }
    slr_grammar! {
        #[scan(counted)] token FIELD = r"[0-9]+:";
        S: Vec<&'input str> = FIELD*;
    }
    assert_eq!(SParser::parse("0:2:é").unwrap(), ["0:", "2:é"]);
    for text in ["1:é", "3:é", "99999999999999999999999:é"] {
        assert_eq!(failure(SParser::parse(text)), (ErrorKind::InvalidToken, 0..text.len()));
    }
}

#[test]
fn a_tokens_action_runs_only_when_it_is_shifted() {
    slr_grammar! {
        token N: u8 = n:r"[0-9]+" { n.parse()? };
        S: u8 = "#" N;
    }
    assert_eq!(failure(SParser::parse("999")), (ErrorKind::UnexpectedToken, 0..3));
    assert_eq!(failure(SParser::parse("#999")), (ErrorKind::Action, 1..4));
    assert_eq!(SParser::expected("#999").unwrap(), ["end of input"]);
}
