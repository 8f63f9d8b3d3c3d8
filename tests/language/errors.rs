//! `slr::Error`, and `expected`.

use slr::{ErrorKind, slr_grammar};

use crate::failure;

slr_grammar! {
    #![max_depth(100)]
    skip r"\s+";
    token NUM: i64 = n:r"[0-9]+" { n.parse()? };
    #[label("a string")] token STRING = r#""[^"]*""#;

    pub Expr: i64 = a:Expr "+" b:Term { a + b } | Term;
    Term: i64 = a:Term "*" b:Factor { a * b } | Factor;
    Factor: i64 = "(" Expr ")" | NUM;
    pub Quote = STRING;
}

#[test]
fn each_kind_has_its_span_and_its_line() {
    let deep = "(".repeat(101);
    for (text, kind, span, line) in [
        (
            "1 + * 2",
            ErrorKind::UnexpectedToken,
            4..5,
            r#"1:5: unexpected "*", expected "(" or NUM"#,
        ),
        (
            "(1 23",
            ErrorKind::UnexpectedToken,
            3..5,
            r#"1:4: unexpected NUM "23", expected ")", "*" or "+""#,
        ),
        (
            "1 +\r\n  ",
            ErrorKind::UnexpectedEnd,
            3..3,
            r#"1:4: unexpected end of input, expected "(" or NUM"#,
        ),
        (
            "  ",
            ErrorKind::UnexpectedEnd,
            0..0,
            r#"1:1: unexpected end of input, expected "(" or NUM"#,
        ),
        (
            "\n\u{2003}é",
            ErrorKind::InvalidToken,
            4..6,
            r#"2:2: invalid token "é", expected "(" or NUM"#,
        ),
        (
            "9999999999999999999",
            ErrorKind::Action,
            0..19,
            "1:1: number too large to fit in target type",
        ),
        (
            &deep,
            ErrorKind::TooDeep,
            100..101,
            "1:101: nested too deeply: the limit is 100 stack entries",
        ),
    ] {
        let error = ExprParser::parse(text).unwrap_err();
        assert_eq!((error.kind(), error.span(), &*error.to_string()), (kind, span, line));
        assert_eq!(error.action_error().is_some(), kind == ErrorKind::Action);
    }
}

#[test]
fn the_message_is_one_short_line_whatever_the_token() {
    let error = QuoteParser::parse(&format!("\"\" \"a\n\x1b{}\"", "b".repeat(1000))).unwrap_err();
    assert_eq!(
        error.to_string(),
        r#"1:4: unexpected string `"a\n\u{1b}bbbbbbbbbbbbbbbbbbbb…`, expected end of input"#
    );
}

#[test]
fn it_borrows_nothing_and_is_an_error_that_threads_can_share() {
    fn boxed(text: &str) -> Result<i64, Box<dyn std::error::Error + Send + Sync>> {
        Ok(ExprParser::parse(text)?)
    }
    let error = boxed(&String::from("99999999999999999999")).unwrap_err();
    let error = error.downcast::<slr::Error>().unwrap();
    assert!(error.action_error().unwrap().is::<std::num::ParseIntError>());
}

#[test]
fn expected_names_what_may_follow_a_prefix() {
    assert_eq!(ExprParser::expected("").unwrap(), [r#""(""#, "NUM"]);
    assert_eq!(ExprParser::expected("1 ").unwrap(), [r#""*""#, r#""+""#, "end of input"]);
    assert_eq!(ExprParser::expected("(1").unwrap(), [r#"")""#, r#""*""#, r#""+""#]);
    assert_eq!(failure(ExprParser::expected("1 )")), (ErrorKind::UnexpectedToken, 2..3));
    assert_eq!(failure(ExprParser::expected("1 $")), (ErrorKind::InvalidToken, 2..3));
}

#[test]
fn max_depth_is_exact() {
    let nested = |depth| format!("{}7{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(ExprParser::parse(&nested(98)).unwrap(), 7);
    assert_eq!(failure(ExprParser::parse(&nested(99))).0, ErrorKind::TooDeep);
}

#[test]
fn the_default_depth_is_a_million_and_uses_no_call_stack() {
    slr_grammar! { Count: u32 = "a" n:Count { n + 1 } | "b" { 1 }; }
    assert_eq!(CountParser::parse(&("a".repeat(999_999) + "b")).unwrap(), 1_000_000);
    assert_eq!(failure(CountParser::parse(&("a".repeat(1_000_000) + "b"))).0, ErrorKind::TooDeep);
}

#[test]
fn threads_parse_side_by_side() {
    std::thread::scope(|scope| {
        for n in 0..8 {
            scope.spawn(move || {
                for m in 0..100 {
                    assert_eq!(
                        ExprParser::parse(&format!("{n} * ({m} + 1)")).unwrap(),
                        n * (m + 1)
                    );
                }
            });
        }
    });
}
