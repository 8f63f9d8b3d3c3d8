//! References in a grammar's types imply bounds, as they do in a function's signature.

use slr::slr_grammar;

enum Tok<'s> {
    Word(&'s str),
}

#[test]
fn tokens_that_borrow_twice() {
    slr_grammar! {
        grammar<'t>;
        type Token = &'t Tok<'input>;
        token WORD: &'input str = Tok::Word(word) { word };
        pub Words: Vec<&'input str> = WORD*;
    }
    // The words outlive the tokens.
    fn words(text: &str) -> Vec<&str> {
        let tokens: Vec<_> = text.split(' ').map(Tok::Word).collect();
        WordsParser::parse(&tokens).unwrap()
    }
    assert_eq!(words("a b"), ["a", "b"]);
}

#[test]
fn a_token_that_is_a_reference_to_a_parameter() {
    slr_grammar! {
        grammar<T>;
        type Token = &T;
        token ANY: &T = any { any };
        pub Count: usize = all:ANY* { all.len() };
    }
    assert_eq!(CountParser::parse(&[1, 2, 3]).unwrap(), 3);
    let mut parser = CountParser::push();
    parser.feed(&'x', 0..1).unwrap();
    assert_eq!(parser.finish().unwrap(), 1);
}

#[test]
fn types_of_inner_rules_and_of_arguments() {
    struct Borrowed<'a, T>(&'a T);
    slr_grammar! {
        grammar<'a, T, I: Iterator<Item = u8>>(table: &'a [T], items: &'a [I::Item], _source: &I);
        type Token = usize;
        token INDEX: usize = index { index };
        pub Size: usize = a:Entry (b, c):Both { size_of_val(a.0) + size_of_val(b) + usize::from(*c) };
        Entry: Borrowed<'a, T> = at:INDEX { Borrowed(&table[at]) };
        Both: (&'a T, &'a I::Item) = at:INDEX { (&table[at], &items[at]) };
    }
    assert_eq!(SizeParser::parse([0, 1], &[0_u32; 2], &[5, 7], &(0..1)).unwrap(), 15);
}

#[test]
fn an_elided_reference_in_an_inner_rule() {
    slr_grammar! {
        grammar<T>;
        pub Absent: bool = found:Found { found.is_none() };
        Found: Option<&T> = "x" { None };
    }
    assert!(AbsentParser::parse::<u8>("x").unwrap());
}
