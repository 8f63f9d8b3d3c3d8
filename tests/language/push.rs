//! `push`.

use slr::{ErrorKind, slr_grammar};

use crate::failure;

enum Tok<'a> {
    Word(&'a str),
    Comma,
    Other,
}

slr_grammar! {
    grammar(log: &mut Vec<String>);
    type Token = Tok<'input>;
    token "," = Tok::Comma;
    token WORD: &'input str = Tok::Word(word) { word };
    List: Vec<&'input str> = Item+ % ",";
    Item: &'input str = w:WORD { if w.is_empty() { Err("empty")? } log.push(w.to_owned()); w };
}

#[test]
fn tokens_arrive_one_at_a_time() {
    let (mut parser, log) = (ListParser::push(), &mut Vec::new());
    assert_eq!(parser.expected(), ["WORD"]);
    parser.feed(Tok::Word("a"), 0..1, log).unwrap();
    assert_eq!(log, &["a"], "a finished phrase does not wait for the next token");
    assert_eq!(parser.expected(), [r#"",""#, "end of input"]);
    parser.feed(Tok::Comma, 1..2, log).unwrap();
    parser.feed(Tok::Word("b"), 2..3, log).unwrap();
    assert_eq!(parser.finish(log).unwrap(), ["a", "b"]);
}

#[test]
fn a_rejected_token_changes_nothing() {
    let (mut parser, log) = (ListParser::push(), &mut Vec::new());
    parser.feed(Tok::Word("a"), 0..1, log).unwrap();
    assert_eq!(failure(parser.feed(Tok::Word("b"), 2..3, log)), (ErrorKind::UnexpectedToken, 2..3));
    assert_eq!(failure(parser.feed(Tok::Other, 4..5, log)), (ErrorKind::InvalidToken, 4..5));
    parser.feed(Tok::Comma, 6..7, log).unwrap();
    assert_eq!(failure(parser.finish(log)), (ErrorKind::UnexpectedEnd, 7..7));
}

#[test]
fn after_an_action_fails_every_call_does() {
    let (mut parser, log) = (ListParser::push(), &mut Vec::new());
    assert_eq!(failure(parser.feed(Tok::Word(""), 3..4, log)), (ErrorKind::Action, 3..4));
    assert!(parser.expected().is_empty());
    assert_eq!(failure(parser.feed(Tok::Comma, 4..5, log)), (ErrorKind::Action, 3..4));
    assert_eq!(failure(parser.finish(log)), (ErrorKind::Action, 3..4));
}

#[test]
fn it_can_be_a_field_and_move_between_threads() {
    #[derive(Debug)]
    struct Session<'a> {
        parser: slr::Push<'a, ListParser>,
    }
    let mut session = Session { parser: ListParser::push() };
    session.parser.feed(Tok::Word("a"), 0..1, &mut Vec::new()).unwrap();
    let finish = move || session.parser.finish(&mut Vec::new());
    assert_eq!(std::thread::spawn(finish).join().unwrap().unwrap(), ["a"]);
}

#[test]
fn its_type_lists_the_grammars_generics() {
    slr_grammar! {
        grammar<'a, T: ToString + ?Sized, const N: usize, const MARK: core::primitive::char>(unit: &'a T);
        type Token = u8;
        token BYTE: u8 = byte { byte };
        S: (String, &'a T) = n:BYTE { (format!("{n}{}{MARK}", unit.to_string()).repeat(N), unit) };
    }
    slr_grammar! {
        grammar<'a, T: ?Sized, U, const N: usize>(unit: &'a T, extra: &U);
        type Token = u8;
        token BYTE = _;
        Units: [&'a T; N] = BYTE { [unit; N] };
    }
    let mut parser = SParser::push::<str, 2, '!'>();
    parser.feed(7, 0..1, "m").unwrap();
    assert_eq!(parser.finish("m").unwrap(), ("7m!7m!".to_owned(), "m"));

    let mut parser: slr::Push<'_, UnitsParser, (&(), *const str, u8, [(); 2])> =
        UnitsParser::push();
    parser.feed(7, 0..1, "m", &0).unwrap();
    assert_eq!(parser.finish("m", &0).unwrap(), ["m", "m"]);
}

#[test]
fn values_need_no_bounds_that_rust_would_imply() {
    struct Holder<'a, 'input>(&'a &'input str);
    slr_grammar! {
        grammar<'a>(words: &'a [&'input str]);
        type Token = usize;
        token WORD: Holder<'a, 'input> = at { Holder(&words[at]) };
        S: Holder<'a, 'input> = WORD;
    }
    assert_eq!(*SParser::parse([1], &["a", "b"]).unwrap().0, "b");
    let mut parser: slr::Push<'_, SParser, (&(),)> = SParser::push();
    parser.feed(0, 0..1, &["c"]).unwrap();
    assert_eq!(*parser.finish(&[]).unwrap().0, "c");
}
