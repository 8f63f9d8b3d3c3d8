//! `type Token`.

use logos::Logos;
use slr::{ErrorKind, slr_grammar};

use crate::failure;

/// Neither `Copy`, `Clone` nor `Debug`.
enum Tok {
    Word(String),
    Point { x: i32, y: i32 },
    Pair(u8, u8),
    Comma,
    Semicolon,
    Unmatched,
}

fn word(text: &str) -> Tok {
    Tok::Word(text.to_owned())
}

slr_grammar! {
    token "if" = Tok::Word(word) if word == "if" || word == "IF";
    token LOUD: String = Tok::Word(mut word) if word.ends_with('!') { word.pop(); word };
    token WORD: String = Tok::Word(word) { word };
    token ORIGIN = Tok::Point { x: 0, y: 0 };
    token POINT: i32 = Tok::Point { x, y } { x.checked_mul(y).ok_or("too far")? };
    token SMALL: u8 = Tok::Pair(n, _) | Tok::Pair(_, n) if n < 10 { n };
    #[label("a separator")] token "," = Tok::Comma | Tok::Semicolon;
    type Token = Tok;

    List: Vec<String> = Item+ % ",";
    Item: String = WORD
        | unit:"if" { let () = unit; "keyword".to_owned() }
        | w:LOUD { w.to_uppercase() }
        | ORIGIN s:@span { format!("origin at {s:?}") }
        | n:POINT { n.to_string() }
        | n:SMALL { n.to_string() };
}

#[test]
fn patterns_and_guards_are_tried_in_order() {
    for (token, value) in [
        (word("if"), "keyword"),
        (word("IF"), "keyword"),
        (word("hey!"), "HEY"),
        (word("other"), "other"),
        (Tok::Point { x: 0, y: 0 }, "origin at 0..1"),
        (Tok::Point { x: 2, y: 3 }, "6"),
        (Tok::Pair(50, 5), "5"),
    ] {
        assert_eq!(ListParser::parse([token]).unwrap(), [value]);
    }
}

#[test]
fn bare_tokens_have_spans_that_count_them() {
    assert_eq!(ListParser::parse(vec![word("a"), Tok::Semicolon, word("b")]).unwrap(), ["a", "b"]);
    let error = ListParser::parse([word("a"), word("b")]).unwrap_err();
    assert_eq!(error.span(), 1..2);
    assert_eq!(
        error.to_string(),
        "offset 1: unexpected WORD, expected a separator or end of input"
    );
    assert_eq!(
        failure(ListParser::parse([word("a"), Tok::Comma])),
        (ErrorKind::UnexpectedEnd, 2..2)
    );
    assert_eq!(failure(ListParser::parse(Vec::<Tok>::new())), (ErrorKind::UnexpectedEnd, 0..0));
}

#[test]
fn tokens_may_bring_their_spans() {
    let origin = (Tok::Point { x: 0, y: 0 }, 10..15);
    assert_eq!(ListParser::parse([origin]).unwrap(), ["origin at 10..15"]);
    let far = (Tok::Point { x: i32::MAX, y: 2 }, 3..9);
    assert_eq!(failure(ListParser::parse([far])), (ErrorKind::Action, 3..9));
    let tokens = [(word("a"), 2..3), (Tok::Comma, 5..6)];
    assert_eq!(failure(ListParser::parse(tokens)), (ErrorKind::UnexpectedEnd, 6..6));
}

#[test]
fn a_token_that_no_pattern_matches_is_invalid() {
    for token in [Tok::Unmatched, Tok::Pair(50, 50)] {
        assert_eq!(failure(ListParser::parse([word("a"), token])), (ErrorKind::InvalidToken, 1..2));
    }
}

#[test]
fn the_lexers_error_is_kept() {
    #[derive(Debug, PartialEq)]
    struct Stray(char);
    let tokens = || [(Ok(word("a")), 0..1), (Err(Stray('$')), 2..3)];
    let error = ListParser::parse(tokens()).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidToken, 2..3));
    assert_eq!((error.lexer_error(), error.lexer_error::<u8>()), (Some(&Stray('$')), None));
    assert!(error.to_string().contains("Stray('$')"), "{error}");

    let (value, errors) = ListParser::recover(tokens());
    assert_eq!((value.unwrap().len(), errors[0].lexer_error()), (1, Some(&Stray('$'))));
}

#[test]
fn nothing_is_read_past_the_first_error() {
    let endless = std::iter::repeat_with(|| word("a"));
    assert_eq!(failure(ListParser::parse(endless)), (ErrorKind::UnexpectedToken, 1..2));
}

#[test]
fn logos_fits_as_it_is() {
    #[derive(Logos)]
    #[logos(skip " +")]
    enum Lexeme<'a> {
        #[token("+")]
        Plus,
        #[regex("[a-z]+")]
        Name(&'a str),
    }
    slr_grammar! {
        type Token = Lexeme<'input>;
        token "+" = Lexeme::Plus;
        token NAME: &'input str = Lexeme::Name(name) { name };
        Sum: Vec<&'input str> = NAME+ % "+";
    }
    assert_eq!(SumParser::parse(Lexeme::lexer("a + bc").spanned()).unwrap(), ["a", "bc"]);
    assert_eq!(SumParser::expected(Lexeme::lexer("a +").spanned()).unwrap(), ["NAME"]);
    let error = SumParser::parse(Lexeme::lexer("a +\n").spanned()).unwrap_err();
    assert_eq!(error.to_string(), "offset 3: invalid token, expected NAME");
    assert!(error.render("sum", "a +\n").contains("--> sum:1:4"));
}

#[test]
fn tokens_may_be_characters_or_references() {
    slr_grammar! {
        type Token = char;
        token DIGIT: u32 = digit @ '0'..='9' { u32::from(digit) - u32::from('0') };
        token OTHER = _;
        Digits: Vec<u32> = DIGIT* % OTHER;
    }
    assert_eq!(DigitsParser::parse("1a2é3".chars()).unwrap(), [1, 2, 3]);

    slr_grammar! {
        type Token = &Tok;
        token WORD: &str = Tok::Word(word) { word };
        Words: Vec<&str> = WORD*;
    }
    assert_eq!(WordsParser::parse(&[word("a"), word("b")]).unwrap(), ["a", "b"]);
}

#[test]
fn the_token_type_may_be_generic() {
    slr_grammar! {
        #![trace]
        grammar<T, F>(combine: &F) where F: Fn(T, T) -> T, T: PartialOrd + Default;
        type Token = Option<T>;
        token "," = None;
        token ITEM: T = Some(item) if item >= T::default() { item };
        Fold: T = a:Fold "," b:ITEM { combine(a, b) } | ITEM;
    }
    assert_eq!(FoldParser::parse([Some(2), None, Some(3)], &|a: i32, b| a * b).unwrap(), 6);
    assert_eq!(FoldParser::expected([Some(1.5), None]).unwrap(), ["ITEM"]);
    assert!(FoldParser::trace([Some(-1)]).error().is_some());
}
