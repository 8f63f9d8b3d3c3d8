//! `recover`, by `error` alternatives and by repairs.

use std::ops::Range;

use slr::{Error, ErrorKind, slr_grammar};

fn spans(errors: &[Error]) -> Vec<Range<usize>> {
    errors.iter().map(Error::span).collect()
}

slr_grammar! {
    skip " ";
    token NAME = r"[a-z]+";
    Program: Vec<String> = Stmt*;
    Stmt: String = "let" n:NAME ";" { n.to_owned() }
                 | "{" all:Stmt* "}" { format!("{{{}}}", all.join(" ")) }
                 | error ";" t:@text { format!("<{t}>") };
}

#[test]
fn error_alternatives_keep_the_finished_statements() {
    for (text, value, errors) in [
        ("let a; let b;", "a b", vec![]),
        ("let a; let let; let b;", "a <let let;> b", vec![(11, 14)]),
        ("let a; b c; let d;", "a <b c;> d", vec![(7, 8)]),
        ("let $ a; { let b; ; } let c;", "<let $ a;> {b <;>} c", vec![(4, 5), (18, 19)]),
    ] {
        let (found, reported) = ProgramParser::recover(text);
        assert_eq!(found.unwrap().join(" "), value);
        assert_eq!(spans(&reported), errors.iter().map(|&(a, b)| a..b).collect::<Vec<_>>());
        assert_eq!(ProgramParser::parse(text).is_ok(), errors.is_empty());
    }
}

#[test]
fn it_is_quiet_for_three_tokens() {
    assert_eq!(spans(&ProgramParser::recover("a; b; let c; d;").1), [0..1, 13..14]);
}

#[test]
fn error_is_neither_expected_nor_text() {
    assert_eq!(ProgramParser::expected("").unwrap(), [r#""let""#, r#""{""#, "end of input"]);
    assert!(ProgramParser::parse("error;").is_err());
}

#[test]
fn error_has_no_value() {
    slr_grammar! {
        token N: u8 = n:r"[0-9]" { n.parse()? };
        S: Vec<u8> = ("(" N ")" | "(" error ")" N)*;
    }
    assert_eq!(SParser::recover("(1)(22)3(4)").0.unwrap(), [1, 3, 4]);
}

slr_grammar! {
    skip " ";
    token NAME = r"[a-z]+";
    #[missing(7)] token NUM: u8 = n:r"[0-9]+" { n.parse()? };
    token FLAG: bool = "!" { true };
    Calls: Vec<(&'input str, u8)> = Call*;
    Call: (&'input str, u8) = "." NAME "(" NUM ")" ";" | "?" "?" "?" FLAG "?" "?" "?" { ("flag", 0) };
}

#[test]
fn repairs_insert_and_delete() {
    for (text, value, assumed) in [
        (".f(1; .g(2);", ("f", 1), r#"insert ")""#),
        (".f(); .g(2);", ("f", 7), "insert NUM"),
        (".(1); .g(2);", ("", 1), "insert NAME"),
        (".f(1)); .g(2);", ("f", 1), r#"delete ")""#),
        (".f(1 $); .g(2);", ("f", 1), "delete"),
    ] {
        let (found, errors) = CallsParser::recover(text);
        assert_eq!((found.unwrap(), errors.len()), (vec![value, ("g", 2)], 1), "{text}");
        assert!(errors[0].to_string().contains(assumed), "{}", errors[0]);
    }
}

#[test]
fn without_a_value_later_syntax_errors_are_still_reported() {
    let kinds = |text| {
        let (value, errors) = CallsParser::recover(text);
        assert_eq!(value, None);
        errors.iter().map(Error::kind).collect::<Vec<_>>()
    };
    assert_eq!(kinds("?????? .f(1); .g(2"), [ErrorKind::UnexpectedToken, ErrorKind::UnexpectedEnd]);
    assert_eq!(kinds(".f(999); .g(2;"), [ErrorKind::Action, ErrorKind::UnexpectedToken]);
}

#[test]
fn inserted_tokens_add_no_white_space_to_a_phrase() {
    slr_grammar! {
        skip " ";
        Outer: &str = "a" Inner "z";
        Inner: &str = "[" "b" "c" "d" "]" text:@text { text };
    }
    assert_eq!(OuterParser::recover("a  b c d]  z").0, Some("b c d]"));
    assert_eq!(OuterParser::recover("a  [b c d  z").0, Some("[b c d"));
}

#[test]
fn an_untyped_token_may_have_missing_text() {
    slr_grammar! {
        #[missing("_")] token NAME = r"[a-z]+";
        S: &'input str = "<" NAME ">";
    }
    assert_eq!(SParser::recover("<>").0, Some("_"));
}

#[test]
fn bad_indentation_is_listed_before_the_errors_that_follow_from_it() {
    slr_grammar! {
        skip r"[ \n]+";
        layout NEWLINE INDENT DEDENT;
        Lines = Line+;
        Line = "a" NEWLINE | "if" Block | "try" Block "except" Block;
        Block = NEWLINE INDENT Line+ DEDENT;
    }
    let text = "if\n    if\n        try\n            a\n  a\n";
    let (first, errors) = (LinesParser::parse(text).unwrap_err(), LinesParser::recover(text).1);
    assert_eq!((first.kind(), first.span()), (errors[0].kind(), errors[0].span()), "{errors:?}");
}
