//! What an error says beyond its place, where the random tests of `slr-core` cannot reach.

use std::borrow::Cow;
use std::fmt;
use std::rc::Rc;

use slr::{Error, ErrorKind, slr_grammar};

#[derive(Clone, Debug, PartialEq)]
struct Unclosed(usize);

impl fmt::Display for Unclosed {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "the string at {} never ends", self.0)
    }
}

#[derive(Debug)]
struct OnlyDebug;

#[test]
fn a_lexers_error_is_displayed_where_its_type_is_known() {
    slr_grammar! { type Token = char; type LexerError = Unclosed; token "a" = 'a'; Named = "a"; }
    slr_grammar! { type Token = char; type Error = Unclosed; token "a" = 'a'; Shared = "a"; }
    slr_grammar! { type Token = char; type Error = OnlyDebug; token "a" = 'a'; Plain = "a"; }
    fn failing<L>(error: L) -> [(Result<char, L>, std::ops::Range<usize>); 1] {
        [(Err(error), 0..1)]
    }
    let shown = r#"offset 0: invalid token (the string at 7 never ends), expected "a""#;
    assert_eq!(NamedParser::parse(failing(Unclosed(7))).unwrap_err().to_string(), shown);
    assert_eq!(
        SharedParser::recover(failing(Unclosed(7))).1[0].message(),
        shown["offset 0: ".len()..]
    );
    assert!(NamedParser::parse(failing("no \"b\"")).unwrap_err().message().contains(r#"(no "b")"#));
    assert!(format!("{:?}", PlainParser::parse(failing(OnlyDebug))).contains("(OnlyDebug)"));

    let error = SharedParser::parse(failing(Unclosed(7))).unwrap_err();
    let copy = error.clone();
    assert_eq!((&copy, copy.lexer_error()), (&error, Some(&Unclosed(7))));
    assert_ne!(error, SharedParser::parse(failing(Unclosed(8))).unwrap_err());
    drop(copy);
    assert_eq!(error.into_lexer_error(), Some(Unclosed(7)));
}

slr_grammar! {
    skip r"\s+";
    skip r"/\*(?s:.)*?\*/";
    token NAME = r"[a-z]+";
    left "/" "*";

    pub Block = Statement*;
    Statement = Head Block "end" | Expr ";";
    Head = "while" Expr "do";
    Expr = Expr ("/" | "*") Expr | Open Expr ")" | NAME;
    Open = "(";
}

fn error(text: &str) -> Error {
    BlockParser::parse(text).unwrap_err()
}

fn noted(text: &str) -> Vec<&str> {
    error(text).notes().iter().map(|note| &text[note.span().start..]).collect()
}

#[test]
fn a_note_is_on_the_first_token_even_inside_another_rule() {
    assert_eq!(error("a; while b do c;").notes()[0].span(), 3..8);
    assert_eq!(noted("while (a * (b) do"), ["(a * (b) do"]);
}

#[test]
fn indentation_blames_the_innermost_block_that_took_anothers_end() {
    let text = "while a do\n  while b do\n    while c do\n      x;\n    y;\n  end\nend\nz;";
    let notes = noted(text);
    assert!(notes[0].starts_with("while a") && notes[1].starts_with("while c"), "{notes:?}");
    assert_eq!(BlockParser::recover(text).1[0].notes(), error(text).notes());
    assert_eq!(noted(&text.replace('\n', "\r")).len(), 2);
    assert_eq!(noted("while a do\n  while b do\n    x;\n  end\nz;").len(), 1);
}

#[test]
fn more_text_may_change_the_tokens_before_the_error() {
    assert!(error("a /* b c").is_incomplete());
    assert!(error("while a d").is_incomplete());
    assert!(!error("while a x").is_incomplete());
    assert!(!error("a / * b").is_incomplete());
}

#[test]
fn render_takes_whatever_dereferences_to_text_or_bytes() {
    let (text, error) = ("a b", error("a b"));
    let shown = error.render("f", text);
    assert_eq!(error.render("f", &Cow::from(text)), shown);
    assert_eq!(error.render("f", &Rc::new(String::from(text))), shown);
    assert_eq!(error.render("f", b"a b"), shown);
    assert!(error.render("f", &b"\xe9 b".to_vec()).ends_with("\\xe9 b\n  |      ^"));
}

#[test]
fn a_default_reduction_does_not_make_a_mistake_of_a_syntax_error() {
    slr_grammar! { pub Line = "a" ";" | #[mistake("no `;`")] "a"; }
    let kind = |text| LineParser::parse(text).unwrap_err().kind();
    assert_eq!((kind("a"), kind("aa")), (ErrorKind::Mistake, ErrorKind::UnexpectedToken));
}

#[test]
fn a_prefix_runs_no_action_for_what_follows_it() {
    slr_grammar! {
        grammar(comments: &mut usize);
        skip "#" { *comments += 1 };
        pub List = "a"+;
    }
    for (text, end) in [("a#a#?", 3), ("a#a#", 3)] {
        let mut comments = 0;
        assert_eq!((ListParser::parse_prefix(text, &mut comments).unwrap().1, comments), (end, 1));
    }
}

#[test]
fn a_finished_mistake_comes_before_the_mistaken_token_after_it() {
    slr_grammar! {
        #[mistake("second")] token BAD = "?";
        pub Line = Word ";" | Word BAD;
        Word = "a" | #[mistake("first")] "b";
    }
    assert_eq!(LineParser::parse("b?").unwrap_err().span(), 0..1);
    assert_eq!(LineParser::parse("a?").unwrap_err().span(), 1..2);
}

/// If reading the text again forgot what it had been refused, this would take hours.
#[test]
fn a_note_after_many_refusals_on_a_deep_stack_takes_linear_time() {
    slr_grammar! {
        token LETTER = r"[a-z]";
        #[contextual] token "k";
        pub Group = "(" Letters ")" | "[" Letters "k";
        Letters = LETTER Letters | LETTER;
    }
    let error = GroupParser::parse(&format!("({}", "k".repeat(100_000))).unwrap_err();
    assert_eq!((error.kind(), error.notes()[0].span()), (ErrorKind::UnexpectedEnd, 0..1));
}

#[test]
fn a_list_that_is_cut_short_begins_with_what_ends_a_phrase() {
    slr_grammar! {
        pub Block = "{" ("+" | "-" | "a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "i" | "j" | "k" | "l" | "m" | "n")* "}" {};
    }
    assert_eq!(
        BlockParser::parse("{").unwrap_err().message(),
        r#"unexpected end of input, expected "}", "a", "b", "c", "d", "e", "f", "g" or one of 9 more"#,
    );
}

#[test]
fn a_note_finds_the_start_of_an_alternative_with_many_optional_parts() {
    slr_grammar! {
        skip " ";
        Item =
            | "pub" Item
            | "pub" "def" "a"? "b"? "c"? "d"? "e"? "f"? "g"? "h"? "i"? "is" "end"
            | "def" "a"? "b"? "c"? "d"? "e"? "f"? "g"? "h"? "i"? "as" "end";
    }
    for (text, start) in [("pub def is", 0), ("pub def as", 4)] {
        assert_eq!(ItemParser::parse(text).unwrap_err().notes()[0].span().start, start, "{text}");
    }
}
