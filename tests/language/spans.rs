//! `@span` and `@text`.

use std::ops::Range;

use slr::slr_grammar;

type Span = Range<usize>;

#[test]
fn they_cover_the_alternative_wherever_they_stand() {
    slr_grammar! {
        skip " ";
        S: Vec<(Span, Span, &'input str)> = Item*;
        #[allow(deprecated)]
        Item: (Span, Span, &'input str) = a:@span "é" t:@text "x" b:@span { (a, b, t) }
                                        | a:@span t:@text "é" "y" { (a.clone(), a, t) };
    }
    assert_eq!(SParser::parse(" é  x éy ").unwrap(), [(1..6, 1..6, "é  x"), (7..10, 7..10, "éy")]);
}

#[test]
fn empty_parts_at_either_end_add_no_white_space() {
    slr_grammar! {
        skip " ";
        S: &'input str = "(" Item ")";
        Item: &'input str = Before "o"* "x" "p"? After t:@text { t };
        Before = Nothing Nothing | "m";
        After = Nothing | "y" Nothing;
        Nothing = ();
    }
    for inner in ["x", "m  x", "o o x  p", "x  y"] {
        assert_eq!(SParser::parse(&format!("(  {inner}  )")).unwrap(), inner);
    }
}

#[test]
fn an_empty_alternative_sits_at_the_end_of_the_token_before_it() {
    slr_grammar! {
        skip " ";
        S: (Span, Span, Span, Span) = Here "a" Outer Inlined "b" Here;
        Here: Span = @span;
        Outer: Span = Here Here "c"? s:@span { s };
        #[inline] Inlined: Span = "d"? s:@span { s };
    }
    assert_eq!(SParser::parse("  a   b  ").unwrap(), (0..0, 3..3, 3..3, 7..7));
    assert_eq!(SParser::parse("  a c b  ").unwrap(), (0..0, 4..5, 5..5, 7..7));
    assert_eq!(SParser::parse("  a d b  ").unwrap(), (0..0, 3..3, 4..5, 7..7));
}

#[test]
fn an_inlined_rule_has_the_span_that_it_would_have_otherwise() {
    macro_rules! spans {
        ($(#[$inline:meta])?) => {{
            slr_grammar! {
                #![algorithm(lalr)]
                skip " ";
                S: (Span, Vec<Span>, Span, Span) = "<" Part<"a"> "|" (Part<"b"> ",")* "|" Pair ">" @span;
                $(#[$inline])? Part<X>: Span = Before X? "!"* After s:@span { s };
                $(#[$inline])? Pair: Span = Part<"c"> ":" last:Part<"d"> { last };
                Before = ();
                After = ();
            }
            |text: &str| SParser::parse(text).unwrap()
        }};
    }
    let (plain, inlined) = (spans!(), spans!(#[inline]));
    for text in ["< | | : >", " < a ! | b , , ! ! , | c : d ! > ", "<  !  | , | c ! :  ! >"] {
        assert_eq!(plain(text), inlined(text), "{text}");
    }
    assert_eq!(inlined("< a ! | b , , | :  d >"), (2..5, vec![8..9, 11..11], 19..20, 0..22));
}

#[test]
fn in_a_group_they_cover_the_group() {
    slr_grammar! {
        skip " ";
        S: (Vec<&'input str>, Option<Span>) = "[" ("a" "b" @text | "c" @text)* ("d" @span "e")? "]";
    }
    assert_eq!(SParser::parse("[ a b c d  e ]").unwrap(), (vec!["a b", "c"], Some(8..12)));
}

#[test]
fn they_hold_among_many_optional_parts() {
    slr_grammar! {
        skip " ";
        S: (Span, Span, Span) = "(" Many ")";
        Many: (Span, Span, Span)
            = "a"? "b"? "c"? "d"? mid:Mid "e"? "f"? "g"? "h"? end:End all:@span { (mid, end, all) };
        #[inline] Mid: Span = "m"? "n"? s:@span { s };
        #[inline] End: Span = "z"? s:@span { s };
    }
    let parse = |text| SParser::parse(text).unwrap();
    assert_eq!(parse("(  )"), (1..1, 1..1, 1..1));
    assert_eq!(parse("( b m n g z )"), (4..7, 10..11, 2..11));
    assert_eq!(parse("( a d  h )"), (5..5, 8..8, 2..8));
    assert_eq!(parse("(  e  )"), (1..1, 4..4, 3..4));
}

#[test]
fn a_token_may_ask_for_its_span() {
    slr_grammar! {
        skip " ";
        token WORD: (&'input str, Span) = w:r"[a-z]+" s:@span { (w, s) };
        token NUM: (&'input str, Span) = s:@span t:@text r"[0-9]+" { (t, s) };
        S: Vec<(&'input str, Span)> = (WORD | NUM)*;
    }
    assert_eq!(SParser::parse("\u{feff}ab 1").unwrap(), [("ab", 3..5), ("1", 6..7)]);
}
