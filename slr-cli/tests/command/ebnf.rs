//! EBNF in its three styles.

use crate::support::{File, assert_mentions, bnf, rust};

pub(crate) const W3C: &str = "\
[1] call ::= name '(' (value (',' value)*)? ')' /* a comment */
[2] value ::= [+-]? [0-1]+ [ WFC: No Overflow ]
            | call
[3] name ::= #x66 | [g-h]
";

pub(crate) const ISO: &str = "\
(* a comment *)
call = name, '(', [ a value, { ',', a value } ], ')' ;
a value = [ '+' | '-' ], { '0' | '1' }- | call ;
name = 'f' .. 'h' ;
";

const TEXTBOOK: &str = "\
Calls
<call> → <name> '(' [<value> {, <value>}] ')'
<value> → [(+ | -)] {0 | 1}+
        → <call>
<name> → f | g | h
";

const MACRO: &str = r#"slr_grammar! {
    call = name "(" (value ("," value)*)? ")";
    value = ("+" | "-")? ("0" | "1")+ | call;
    name = "f" | "g" | "h";
}"#;

fn ebnf(text: &str) -> File {
    File::new("ebnf", text)
}

#[test]
fn each_style_gives_the_macros_automaton() {
    let expected = rust(MACRO).figures(&[]);
    for text in [W3C, ISO, TEXTBOOK] {
        let grammar = ebnf(text);
        assert_eq!(grammar.figures(&[]), expected, "{text}");
        let inputs = ["f()", "g(-10, h(1))", "f(1,)", "f(+)"];
        assert_eq!(
            inputs.map(|input| grammar.accepts(input)),
            [true, true, false, false],
            "{text}"
        );
        assert_eq!(bnf(text).figures(&["--notation", "ebnf"]), expected);
        assert_eq!(rust(&grammar.run(&["import"]).out).figures(&[]), expected);
        assert_eq!(grammar.run(&["check"]).errors.is_empty(), text != TEXTBOOK, "{text}");
    }
}

#[test]
fn marks_are_operators_or_tokens_by_their_place() {
    let cases = [
        ("E -> T {(* | /) T}\nT -> x", "x * x / x", "x *"),
        ("E -> E + T | T\nT -> x+", "x x + x", "+ x"),
        ("s = 3 * 'a', 'b' .", "aaab", "aab"),
        ("s = 'a' / 'b' t\nt = 'c'", "bc", "abc"),
        ("if-stmt ::= 'if' x [else-part]\nelse-part ::= 'else' x", "if x else x", "if x e"),
        ("$S \\to a \\{ b \\}^{+} c^*$", "a b b", "a c"),
        ("s = { 'a' }- ;", "a a", ""),
        ("s: 'a'+ t;\nt: 'b'?;", "a a", "b"),
    ];
    for (text, good, bad) in cases {
        let grammar = ebnf(text);
        assert_eq!([good, bad].map(|input| grammar.accepts(input)), [true, false], "{text}");
    }
}

#[test]
fn doubts_and_mistakes_have_their_place_in_the_file() {
    let cases = [
        ("s ::= t - '.'\nt ::= 'a' | '.'", 0, "1:9", "exception is left out"),
        ("s ::= '\"' [^\"]* '\"'", 0, "1:11", "read as one token"),
        ("s -> x ( y )", 0, "1:8", "as tokens, write `'('`"),
        ("s -> x+y", 0, "1:7", "as a token, write `'+'`"),
        ("s ::= a\nt ::= b", 0, "2:1", "not reached"),
        ("s ::= a\n  | b { [ c ] }", 2, "2:7", "can be empty"),
        ("s ::= a ( b", 2, "1:9", "never closed"),
        ("s ::= t - 'a'\nt ::= 'b'", 0, "1:9", "read `-` as a token"),
        ("s ::= a #xD800", 2, "1:9", "no character"),
        ("s ::= a ]", 2, "1:9", "closes nothing"),
        ("s ::= 'a", 2, "1:7", "not closed"),
        ("s = 999 * (999 * 'a'), '.';", 2, "1:5", "limit"),
    ];
    for (text, status, place, cause) in cases {
        let finished = ebnf(text).run(&["sets"]);
        assert_eq!(finished.status, status, "{text}\n{}", finished.errors);
        assert_mentions(&finished.errors, &[&format!("FILE:{place}\n"), cause]);
    }
    assert_mentions(&ebnf("s ::= t\n\nt ::= x | t t").run(&["check"]).out, &["FILE:3:11"]);
}

#[test]
fn advice_on_the_macros_syntax_is_left_out() {
    assert_eq!(ebnf("s ::= '[a-z]+'").run(&["check"]).errors, "");
}
